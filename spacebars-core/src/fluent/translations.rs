//! What code outside templates needs of a crate's messages.

use std::fmt;

use spacebars_shared::fluent::{Locales, Pattern};

use super::language::Language;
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
        let nearest = |(wanted, _): &(Language, f32)| {
            let found = Language::new(&self.locales.all[self.locales.find(wanted.as_str())?].tag);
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

/// The provided translation of one of our own messages. The shared crate lists their `arguments`.
pub fn own_message(key: &str, arguments: &[Value<'_>]) -> Option<String> {
    let Translations { locales, own } = read_provided(|found: &Translations| *found)?;
    let message = Message(locales, own.iter().find(|(own, _)| *own == key)?.1);
    let mut text = String::new();
    message.write_text(arguments, &mut text).ok()?;
    (!matches!(message.chosen().0, Pattern::Missing)).then_some(text)
}
