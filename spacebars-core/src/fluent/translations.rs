//! What code outside templates needs of a crate's messages.

use std::fmt;
use std::sync::Arc;

use spacebars_shared::fluent::{Locales, Pattern, own, shorter_tags};

use super::language::{Language, provided_place};
use super::message::Message;
use crate::provided::read_provided;
use crate::value::Value;

/// A key of one of the messages that spacebars itself shows, with its patterns.
pub type OwnMessage = (&'static str, &'static [Pattern]);

/// The languages of a crate, and its translations of what spacebars itself says. `translations!`
/// makes one.
///
/// Provide it beside a [`Language`], and the messages of forms and `formatdate`'s `friendly` are
/// translated too.
///
/// ```
/// use spacebars::{Language, Translations};
///
/// fn language_of(translations: Translations, header: &str) -> Language {
///     translations.negotiate(header).unwrap_or_else(|| Language::new("en"))
/// }
/// ```
#[derive(Clone, Copy)]
pub struct Translations {
    locales: Locales<'static>,
    own: &'static [OwnMessage],
}

/// What `translations!` calls.
pub const fn translations(locales: Locales<'static>, own: &'static [OwnMessage]) -> Translations {
    Translations { locales, own }
}

/// Of a longer `Accept-Language`, no more is read.
const MOST_WISHES: usize = 32;

/// A tag of `Accept-Language`, and how much it is wanted.
fn wish(written: &str) -> Option<(Language, f32)> {
    let (tag, weight) = match written.split_once(';') {
        Some((tag, weight)) => (tag, weight.trim().strip_prefix(['q', 'Q'])?.strip_prefix('=')?),
        None => (written, "1"),
    };
    Some((Language::new(tag), weight.parse().ok().filter(|weight| (0.0..=1.0).contains(weight))?))
}

impl Translations {
    /// The languages that have a folder, with the source language first.
    pub fn languages(&self) -> impl Iterator<Item = Language> + use<> {
        self.locales.all.iter().map(|locale| Language::new(&locale.tag))
    }

    /// The one of [`Self::languages`] that best fits `accepted`, which is one tag or the value of
    /// an `Accept-Language` header. For `pt-PT` that is `pt-PT`, `pt`, or else another such as
    /// `pt-BR`.
    #[must_use]
    pub fn negotiate(&self, accepted: &str) -> Option<Language> {
        let mut wishes: Vec<_> = accepted.split(',').take(MOST_WISHES).filter_map(wish).collect();
        wishes.sort_by(|(_, a), (_, b)| b.total_cmp(a));
        let (wanted, refused) = wishes.split_at(wishes.partition_point(|(_, own)| *own > 0.0));
        let is_offered =
            |own: &&Language| self.locales.all.iter().any(|locale| locale.tag == own.as_str());
        let nearest = |(first, _): &(Language, f32)| {
            let found = Language::new(&self.locales.all[self.locales.find(first.as_str())?].tag);
            // After `pt, pt-PT`, the region that is asked for beats one that we would guess.
            let is_guess = shorter_tags(first.as_str()).all(|tag| tag != found.as_str());
            let language = shorter_tags(first.as_str()).last();
            let is_region = |own: &&Language| shorter_tags(own.as_str()).skip(1).last() == language;
            let listed = wanted.iter().map(|(own, _)| own).filter(is_region).find(is_offered);
            let found = listed.filter(|_| is_guess).cloned().unwrap_or(found);
            refused.iter().all(|(other, _)| *other != found).then_some(found)
        };
        wanted.iter().find_map(nearest)
    }
}

impl fmt::Debug for Translations {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.languages()).finish()
    }
}

/// Translates one of our own messages, with its arguments.
type Translate = dyn Fn(&str, &[Value<'_>]) -> Option<String> + Send + Sync;

/// What a registry provides to its pages, for those of our own messages that its files have.
#[derive(Clone)]
pub struct LoadedMessages(pub Arc<Translate>);

/// The provided translation of one of our own messages. The shared crate lists their `arguments`.
pub fn own_message(key: &str, arguments: &[Value<'_>]) -> Option<String> {
    debug_assert!(own::MESSAGES.iter().any(|(own, _)| *own == key), "{key}");
    let loaded = read_provided(|found: &LoadedMessages| found.clone());
    loaded.and_then(|loaded| loaded.0(key, arguments)).or_else(|| {
        let Translations { locales, own } = read_provided(|found: &Translations| *found)?;
        in_place_of_ours(Message(locales, own.iter().find(|(own, _)| *own == key)?.1), arguments)
    })
}

/// The text of `message`, unless our own words suit the provided language better.
pub fn in_place_of_ours(message: Message<'_>, arguments: &[Value<'_>]) -> Option<String> {
    let Message(locales, _) = message;
    let (pattern, locale) = message.chosen();
    // Our own words are English, and so nearer to that than any other language's.
    let has_nearer = locales.all[provided_place(locales)].is_english() && !locale.is_english();
    if has_nearer || matches!(pattern, Pattern::Missing) {
        return None;
    }
    let mut text = String::new();
    message.write_text(arguments, &mut text).ok().map(|()| text)
}
