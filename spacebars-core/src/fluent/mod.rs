//! Translated messages, in the provided language.

mod language;
mod message;
mod translations;

pub use self::language::Language;
pub use self::message::{Message, MessageValue};
pub use self::translations::{OwnMessage, Translations, own_message, translations};
