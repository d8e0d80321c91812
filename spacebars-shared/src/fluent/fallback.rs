//! The order in which languages stand in for each other.

use unic_langid::LanguageIdentifier;

use super::locale::{Locale, shorter_tags, spelled_out};
use super::pattern::Pattern;

/// All the languages of one folder `locales`, with the source language first.
#[derive(Clone, Copy)]
pub struct Locales<'a> {
    /// A hash of their tags.
    pub id: u64,
    /// A message has a pattern for each, in this order.
    pub all: &'a [Locale],
}

/// The language of `tag`, by the one code that stands for all of that language's here.
fn language_of(tag: &str) -> &str {
    match tag.split_once('-').map_or(tag, |(language, _)| language) {
        "nn" | "no" => "nb",
        "iw" => "he",
        "in" => "id",
        "tl" => "fil",
        language => language,
    }
}

/// How well one tag of a language serves for another. An earlier field counts for more.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Fit {
    has_script: bool,
    names_region: bool,
    /// Its length, if it is the wanted tag or a shorter form of that.
    shared_length: Option<usize>,
    has_usual_region: bool,
}

impl Fit {
    fn of(offered: &str, wanted: &str) -> Option<Self> {
        let full = spelled_out(offered);
        let region = wanted.parse().ok().and_then(|tag: LanguageIdentifier| tag.region);
        let fit = Self {
            has_script: full.script == spelled_out(wanted).script,
            names_region: region.is_some_and(|own| offered.split('-').any(|part| own == part)),
            shared_length: shorter_tags(wanted).find(|tag| *tag == offered).map(str::len),
            has_usual_region: full.region == spelled_out(language_of(offered)).region,
        };
        (fit.has_script || fit.shared_length.is_some()).then_some(fit)
    }
}

impl<'a> Locales<'a> {
    /// The place of the language that serves best for `tag`. For `pt-PT` that is `pt-PT`, `pt`, or
    /// else another in the same script, such as `pt-BR`.
    pub fn find(self, tag: &str) -> Option<usize> {
        self.all.iter().position(|own| own.tag == tag).or_else(|| {
            // Of equally good ones, the last that is looked at wins.
            let all = self.all.iter().enumerate().rev();
            let related = all.filter(|(_, own)| language_of(&own.tag) == language_of(tag));
            let fits = related.filter_map(|(place, own)| Some((place, Fit::of(&own.tag, tag)?)));
            fits.max_by(|(_, a), (_, b)| a.cmp(b)).map(|(place, _)| place)
        })
    }

    /// The pattern that `message` has for the language at `place`, and the language whose rules it
    /// follows.
    #[inline]
    pub fn pattern(self, message: &'a [Pattern], place: usize) -> (&'a Pattern, &'a Locale) {
        match &message[place] {
            Pattern::Missing => self.inherited(message, place),
            own => (own, &self.all[place]),
        }
    }

    fn inherited(self, message: &'a [Pattern], mut place: usize) -> (&'a Pattern, &'a Locale) {
        let wanted = &self.all[place];
        while place != 0 && matches!(message[place], Pattern::Missing) {
            place = self.all[place].fallback;
        }
        // Portugal counts in its own way, also with the words that it shares with Brazil.
        let is_shorter = place != 0 || shorter_tags(&wanted.tag).any(|tag| tag == self.all[0].tag);
        (&message[place], if is_shorter { wanted } else { &self.all[place] })
    }
}
