//! The order in which languages stand in for each other.

use super::locale::{Locale, shorter_tags};
use super::pattern::Pattern;

/// All the languages of one folder `locales`, with the source language first.
#[derive(Clone, Copy)]
pub struct Locales<'a> {
    /// A hash of their tags.
    pub id: u64,
    /// A message has a pattern for each, in this order.
    pub all: &'a [Locale],
}

impl<'a> Locales<'a> {
    /// The place of the language `tag`, or of the nearest one with a shorter tag.
    pub fn find(self, tag: &str) -> Option<usize> {
        shorter_tags(tag).find_map(|tag| self.all.iter().position(|locale| locale.tag == tag))
    }

    /// The pattern that `message` has for the language at `place`, and the language that it is in.
    #[inline]
    pub fn pattern(self, message: &'a [Pattern], mut place: usize) -> (&'a Pattern, &'a Locale) {
        while place != 0 && matches!(message[place], Pattern::Missing) {
            place = self.all[place].fallback;
        }
        (&message[place], &self.all[place])
    }
}
