//! Translated messages, within the limits of a render.

use spacebars_core::fluent::Message;
use spacebars_core::{AsValue, Value};
use spacebars_shared::fluent::Locales;
use spacebars_syntax::ir::{Landing, Translated};

use super::state::Run;
use crate::code::MessageUse;

/// `translated` as the core writes it.
pub(crate) fn message_of(translated: &Translated) -> Message<'_> {
    let locales = Locales { id: translated.locales_id, all: &translated.locales };
    Message(locales, &translated.patterns)
}

impl MessageUse {
    pub(super) fn message(&self) -> Message<'_> {
        message_of(&self.translated)
    }
}

impl<'a> Run<'a> {
    /// Counts the work of a message, which may repeat its `arguments` many times.
    pub(super) fn has_room_for_message(&self, call: &MessageUse, arguments: &[Value<'_>]) -> bool {
        let sizes: Vec<usize> = arguments.iter().map(|value| self.size_of_answer(*value)).collect();
        let size = call.message().size(&sizes);
        self.has_room(size) && self.work_through(size)
    }

    pub(super) fn message_value(&self, call: &'a MessageUse, arguments: &[Value<'_>]) -> Value<'a> {
        let site = self.status.at(&call.position);
        match call.landing {
            _ if arguments.is_empty() => call.message().fixed().as_value(),
            Landing::Text => self.keep(call.message().text(arguments, site).as_value()),
            _ => self.keep(call.message().value(arguments, site).as_value()),
        }
    }
}
