//! Translated messages, in the provided language.

mod isolation;
mod language;
mod message;
mod passage;
mod translations;

pub use self::isolation::{fit_marks, may_have_marks};
pub use self::language::{Language, noting_messages};
pub use self::message::{Message, MessageValue};
pub use self::passage::Passage;
pub use self::translations::{
    LoadedMessages, OwnMessage, Translations, in_place_of_ours, own_message, translations,
};
