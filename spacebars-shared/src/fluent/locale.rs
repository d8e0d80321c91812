//! A language that has messages: its tag, its direction and its plural forms.

use std::borrow::Cow;
use std::sync::OnceLock;

use intl_pluralrules::{PluralCategory, PluralRuleType, PluralRules};
use unic_langid::{CharacterDirection, LanguageIdentifier};

use super::corrections;
use super::numeral::Numeral;

/// `nb-NO` for `NB_no`, or nothing if `tag` is no language tag.
pub fn canonical_tag(tag: &str) -> Option<String> {
    let parsed: LanguageIdentifier = tag.parse().ok()?;
    // Longer ones are allowed for, but none exists. It would be a word such as "polish".
    (!parsed.language.is_empty() && parsed.language.as_str().len() <= 3).then(|| parsed.to_string())
}

/// `zh-Hant-TW`, `zh-Hant` and `zh`, for the first of those.
pub fn shorter_tags(tag: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(tag), |tag| Some(tag.rsplit_once(['-', '_'])?.0))
}

/// `tag` with its likely script and region, so `zh-Hant-TW` for `zh-TW`.
pub(super) fn spelled_out(tag: &str) -> LanguageIdentifier {
    let mut parsed: LanguageIdentifier = tag.parse().unwrap_or_default();
    parsed.maximize();
    parsed
}

/// One language that has a folder of messages.
pub struct Locale {
    /// Its canonical tag.
    pub tag: Cow<'static, str>,
    /// Whether it is written from right to left.
    pub is_right_to_left: bool,
    /// The place of the language that has the messages which this one lacks. In the end that is
    /// the source language, which is the first.
    pub fallback: usize,
    /// Those for counting, and those for ordering.
    rules: [OnceLock<Option<PluralRules>>; 2],
}

impl Locale {
    /// A language with these fields.
    pub const fn new(tag: Cow<'static, str>, is_right_to_left: bool, fallback: usize) -> Self {
        Self { tag, is_right_to_left, fallback, rules: [OnceLock::new(), OnceLock::new()] }
    }

    /// The language `tag`, which is one of `all`.
    pub fn among(tag: &str, all: &[&str]) -> Self {
        let full = spelled_out(tag);
        let mut alike =
            shorter_tags(tag).skip(1).filter(|other| spelled_out(other).script == full.script);
        let fallback = alike.find_map(|other| all.iter().position(|own| *own == other));
        let is_right_to_left = full.character_direction() == CharacterDirection::RTL;
        Self::new(tag.to_owned().into(), is_right_to_left, fallback.unwrap_or(0))
    }

    /// Its tag without any script or region.
    fn language(&self) -> &str {
        self.tag.split_once('-').map_or(&self.tag, |(language, _)| language)
    }

    /// Whether it is the language of what spacebars itself says.
    pub fn is_english(&self) -> bool {
        self.language() == "en"
    }

    fn rules(&self, is_ordinal: bool) -> Option<&PluralRules> {
        let kind = if is_ordinal { PluralRuleType::ORDINAL } else { PluralRuleType::CARDINAL };
        let of_tag =
            |tag: &str| PluralRules::create(tag.parse::<LanguageIdentifier>().ok()?, kind).ok();
        let find = || shorter_tags(&self.tag).find_map(of_tag);
        self.rules[usize::from(is_ordinal)].get_or_init(find).as_ref()
    }

    /// The plural form of the whole number `count`.
    pub fn form_of(&self, count: u64, is_ordinal: bool) -> &'static str {
        self.plural_form(&Numeral::whole(count, false), is_ordinal)
    }

    /// Whether its plural forms are known.
    pub fn has_plural_rules(&self, is_ordinal: bool) -> bool {
        self.rules(is_ordinal).is_some()
    }

    pub(super) fn plural_form(&self, number: &Numeral, is_ordinal: bool) -> &'static str {
        let language = self.language();
        let operands = number.operands();
        let corrected = match is_ordinal {
            true => corrections::ordinal(language, operands.i),
            false => corrections::cardinal(language, &operands),
        };
        if let Some(form) = corrected {
            return form;
        }
        match self.rules(is_ordinal).and_then(|rules| rules.select(operands).ok()) {
            Some(PluralCategory::ZERO) => "zero",
            Some(PluralCategory::ONE) => "one",
            Some(PluralCategory::TWO) => "two",
            Some(PluralCategory::FEW) => "few",
            Some(PluralCategory::MANY) => "many",
            Some(PluralCategory::OTHER) | None => "other",
        }
    }
}
