//! Fixed text with messages that have no arguments, which is written as one piece.

use std::sync::OnceLock;

use spacebars_shared::dialect::Dialect;

use super::language::provided_place;
use super::message::Message;
use crate::buffer::{Buffer, Cursor};
use crate::print::{Out, Sink};
use crate::status::Status;

/// A stretch of HTML that depends only on the language. Copying it whole is ten times as quick as
/// escaping each message.
pub struct Passage {
    start: &'static str,
    /// At least one message, each with the fixed text after it.
    rest: &'static [(&'static Message<'static>, &'static str)],
    dialect: Dialect,
    /// For each language, once it has been asked for.
    html: OnceLock<Box<[OnceLock<String>]>>,
}

impl Passage {
    /// One that has not been written yet.
    pub const fn new(
        start: &'static str,
        rest: &'static [(&'static Message<'static>, &'static str)],
        dialect: Dialect,
    ) -> Self {
        Self { start, rest, dialect, html: OnceLock::new() }
    }

    fn in_provided_language(&self) -> &str {
        let Message(locales, _) = *self.rest[0].0;
        let all = self.html.get_or_init(|| locales.all.iter().map(|_| OnceLock::new()).collect());
        all[provided_place(locales)].get_or_init(|| {
            let mut html = self.start.to_owned();
            let status = Status::default();
            let mut buffer = Buffer::new(&mut html, &status);
            for (message, after) in self.rest {
                buffer.push_escaped(message.fixed(), self.dialect);
                buffer.push(after);
            }
            html
        })
    }

    #[inline(never)]
    fn write(&self, cursor: &mut Cursor<'_, '_>) {
        if !cursor.buffer().is_recording() {
            return cursor.push(self.in_provided_language());
        }
        // A live view has the fixed texts in its shape.
        cursor.with(|buffer| {
            for (message, _) in self.rest {
                buffer.as_one_value(|buffer| buffer.push_escaped(message.fixed(), self.dialect));
            }
        });
    }
}

impl<S: Sink> Out<'_, '_, S> {
    /// A passage, where an element could stand.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn passage(&mut self, passage: &Passage) {
        self.lend_cursor(|cursor| passage.write(cursor));
    }
}
