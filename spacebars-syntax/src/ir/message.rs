//! `{{t "key" name=value}}`. Only the feature `fluent` makes any.

#[cfg(feature = "fluent")]
use std::sync::Arc;

#[cfg(feature = "fluent")]
use spacebars_shared::fluent::{Locale, Pattern};

use super::name::Name;
use crate::Span;

/// What a message is wanted as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Landing {
    /// As a value: markup if an argument is, and otherwise text.
    Value,
    /// As text, whatever its arguments are.
    Text,

    /// Between the elements of HTML. Only here are arguments isolated for their direction.
    Prose,
}

/// One message in all languages.
#[cfg(feature = "fluent")]
pub struct Translated {
    /// One for each language.
    pub patterns: Vec<Pattern>,
    /// The languages.
    pub locales: Arc<[Locale]>,
    /// A hash of their tags.
    pub locales_id: u64,
    /// A hash of all this.
    pub checksum: u64,
}

/// Fingerprints are made of this text.
#[cfg(feature = "fluent")]
impl std::fmt::Debug for Translated {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.checksum.fmt(f)
    }
}

/// A call of `t` whose arguments, each a `V`, are known to fit its message.
#[derive(Clone, Debug)]
pub struct CallOfMessage<V> {
    /// The `t`.
    pub span: Span,
    /// The message's key.
    pub key: String,
    /// In the order of the message's slots.
    pub arguments: Vec<(Name, V)>,
    /// What it is wanted as.
    pub landing: Landing,
    /// The message.
    #[cfg(feature = "fluent")]
    pub translated: Arc<Translated>,
}

impl<V> CallOfMessage<V> {
    /// What differs once the message has been edited.
    pub fn checksum(&self) -> u64 {
        #[cfg(feature = "fluent")]
        return self.translated.checksum;
        #[cfg(not(feature = "fluent"))]
        0
    }
}
