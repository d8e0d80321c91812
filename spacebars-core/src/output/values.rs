//! Writes any value to a buffer. The sink inlines the common cases and leaves the rest to this.

use std::cell::Cell;
use std::fmt;

use spacebars_shared::escape::Escape;

use super::Buffer;
use super::cursor::Cursor;
use crate::error::{Error, ErrorKind};
use crate::escaping;
use crate::status::Status;
use crate::template::{Content, Template};
use crate::trusted::Trust;
use crate::value::{Kind, Value, number};

/// How many templates may be rendered for their text inside each other.
const MAX_APART: u32 = 32;

/// Renders a template whose text is needed as a string, such as in an attribute.
pub(crate) fn render_apart(template: &dyn Template) -> Result<String, Error> {
    /// Each such render has a status of its own, so their depth is counted for the thread.
    struct Level(u32);
    thread_local!(static DEPTH: Cell<u32> = const { Cell::new(0) });
    impl Drop for Level {
        fn drop(&mut self) {
            DEPTH.set(self.0);
        }
    }
    let level = Level(DEPTH.replace(DEPTH.get() + 1));
    if level.0 >= MAX_APART {
        return Err(Error::new(
            ErrorKind::Recursion,
            format!("templates print each other as text more than {MAX_APART} levels deep"),
        ));
    }
    let (mut text, status) = (String::new(), Status::default());
    template.__write(&mut Buffer::new(&mut text, &status), Content::NONE);
    status.result().map(|()| text)
}

/// Escapes what is written through it, if `wide` says how.
struct Through<'b, 'a>(&'b mut Buffer<'a>, Option<bool>);

impl fmt::Write for Through<'_, '_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        match self.1 {
            Some(wide) => self.0.push_escaped(text, wide),
            None => self.0.push(text),
        }
        Ok(())
    }
}

impl Buffer<'_> {
    #[inline]
    fn with_cursor<R>(&mut self, write: impl FnOnce(&mut Cursor<'_, '_>) -> R) -> R {
        let mut cursor = Cursor::new(self);
        let result = write(&mut cursor);
        cursor.with(|_| result)
    }

    pub(crate) fn push_escaped(&mut self, text: &str, wide: bool) {
        self.with_cursor(|cursor| {
            if wide {
                cursor.escaped::<true>("", text, "")
            } else {
                cursor.escaped::<false>("", text, "")
            }
        });
    }

    /// Writes `name="text"`, after a space if it `is_apart`, unless that needs more care or room.
    #[inline]
    pub(crate) fn try_attribute(
        &mut self,
        is_apart: bool,
        name: &str,
        text: &str,
        wide: bool,
    ) -> bool {
        self.with_cursor(|cursor| match wide {
            true => cursor.attribute::<true>(is_apart, name, text),
            false => cursor.attribute::<false>(is_apart, name, text),
        })
    }

    fn push_integer(&mut self, is_negative: bool, size: u64) {
        self.with_cursor(|cursor| cursor.number("", Some(is_negative), size, 0, ""));
    }

    /// Writes a value, as one entry if structure is being recorded.
    #[inline(never)]
    pub(crate) fn print(
        &mut self,
        value: Value<'_>,
        escape: Escape,
        handlebars: bool,
        position: &'static str,
    ) {
        match value.0 {
            Kind::Template(template)
                if escape == Escape::Raw
                    || escape == Escape::Markup && template.__about().is_markup() =>
            {
                self.embed(template, Content::NONE, position);
            }
            _ => self.as_one_value(|buffer| {
                let written = buffer.write_value(value, escape, handlebars);
                buffer.status.at(position).ok(written);
            }),
        }
    }

    pub(crate) fn embed(
        &mut self,
        template: &dyn Template,
        content: Content<'_>,
        position: &'static str,
    ) {
        self.status.nested(position, || {
            if self.is_recording() {
                template.__record(self, content)
            } else {
                template.__write(self, content)
            }
        });
    }

    pub(crate) fn write_value(
        &mut self,
        value: Value<'_>,
        escape: Escape,
        handlebars: bool,
    ) -> Result<(), Error> {
        if !matches!(escape, Escape::Markup | Escape::Text | Escape::Raw) {
            return escaping::write(self, value, escape, handlebars);
        }
        let escaping = (escape != Escape::Raw).then_some(handlebars);
        match value.plain() {
            Kind::Bool(false) if !handlebars => {}
            Kind::Text(text) if escaping.is_some() => self.push_escaped(text, handlebars),
            Kind::Trusted(Trust::Markup, markup) if escape != Escape::Text => self.push(markup),
            Kind::Trusted(Trust::Markup, markup) if handlebars => {
                escaping::html::markup_as_text(markup, &mut |piece| self.push(piece))
            }
            Kind::Trusted(Trust::Json, json) if escape == Escape::Raw => {
                escaping::script::harden(json, &mut |piece| self.push(piece))
            }
            Kind::Signed(number) => self.push_integer(number < 0, number.unsigned_abs()),
            Kind::Unsigned(number) => self.push_integer(false, number),
            Kind::Float(number) => match number::as_whole(number) {
                Some(whole) => self.push_integer(whole < 0, whole.unsigned_abs()),
                None => number::with_text(number, |text| self.push(text)),
            },
            _ => return value.write_text(&mut Through(self, escaping)),
        }
        Ok(())
    }
}
