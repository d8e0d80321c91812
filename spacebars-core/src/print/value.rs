//! Writes any value to a buffer. The sink inlines the common cases and leaves the rest to this.

use std::fmt;

use spacebars_shared::dialect::Dialect;
use spacebars_shared::escape::{Enclosure, Escape};

use super::{context, controls};
use crate::buffer::{Buffer, Cursor, Kernel};
use crate::error::Error;
use crate::escaping;
use crate::template::Content;
use crate::trusted::Trust;
use crate::value::{AsValue, Kind, Scratch, Value, ValueInternals, display_failed};

/// Escapes what is written through it, if it has a kernel.
struct EscapingWriter<'b, 'a>(Cursor<'b, 'a>, Option<Kernel>);

impl fmt::Write for EscapingWriter<'_, '_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        match self.1 {
            Some(kernel) => self.0.escaped("", text, "", kernel),
            None => self.0.push(text),
        }
        Ok(())
    }
}

/// The kernel for a place whose escaping is the same however a text is cut into pieces.
#[inline(always)]
pub(super) fn kernel(escape: Escape, dialect: Dialect) -> Option<Kernel> {
    match escape {
        Escape::Markup | Escape::Text | Escape::Choice => Some(Kernel::Html(dialect)),
        Escape::Query => Some(Kernel::Percent),
        _ => None,
    }
}

impl Buffer<'_> {
    /// Writes what `value` prints, straight through `kernel` if there is one.
    #[inline(never)]
    pub(super) fn show(
        &mut self,
        value: &dyn fmt::Display,
        kernel: Option<Kernel>,
        position: &str,
    ) {
        let mut out = EscapingWriter(Cursor::new(self), kernel);
        let written = fmt::write(&mut out, format_args!("{value}"));
        out.0.with(|buffer| buffer.status.at(position).ok(written.map_err(display_failed)));
    }

    /// Writes the text of `value`, whatever it was trusted with, through `kernel`.
    #[inline(never)]
    pub(super) fn show_text(&mut self, value: Value<'_>, kernel: Kernel, position: &str) {
        let mut out = EscapingWriter(Cursor::new(self), Some(kernel));
        let written = value.write_text(&mut out);
        out.0.with(|buffer| buffer.status.at(position).ok(written));
    }

    /// As [`Buffer::show`], for a place that must see the whole text, and mostly leaves it as it
    /// is.
    #[inline(never)]
    pub(super) fn show_whole(
        &mut self,
        value: &dyn fmt::Display,
        escape: Escape,
        dialect: Dialect,
        position: &str,
    ) {
        let start = self.hold();
        self.show(value, None, position);
        self.release();
        if !context::is_plain(&self.text[start..], escape) {
            let Scratch(text) = &mut Scratch::default();
            text.extend(self.text.drain(start..));
            let written = self.write_value(text.as_value(), escape, dialect);
            self.status.at(position).ok(written);
        }
    }

    /// Writes a value, as one entry if structure is being recorded.
    #[inline(never)]
    pub fn print(&mut self, value: Value<'_>, escape: Escape, dialect: Dialect, position: &str) {
        match value.0 {
            Kind::Template(template)
                if escape == Escape::Raw
                    || escape == Escape::Markup && template.__about().is_markup() =>
            {
                let outer = self.enclosure;
                // Three braces may stand anywhere, also in a script or an attribute.
                if escape == Escape::Raw {
                    self.enclosure = outer.with(Enclosure::FIELD);
                }
                self.with_cursor(|cursor| cursor.embed(template, Content::NONE, position));
                self.enclosure = outer;
            }
            _ => self.as_one_value(|buffer| {
                let written = buffer.write_value(value, escape, dialect);
                buffer.status.at(position).ok(written);
            }),
        }
    }

    pub fn write_value(
        &mut self,
        value: Value<'_>,
        escape: Escape,
        dialect: Dialect,
    ) -> Result<(), Error> {
        let kernel = kernel(escape, dialect);
        if kernel.is_none() && escape != Escape::Raw {
            return context::write(self, value, escape, dialect);
        }
        match value.plain() {
            _ if escape == Escape::Choice => return controls::write_choice(self, value, dialect),
            Kind::Bool(false) if dialect == Dialect::Spacebars => {}
            Kind::Text(text) | Kind::Trusted(_, text) if escape == Escape::Query => {
                self.push_percent_encoded(text)
            }
            Kind::Text(text) if kernel.is_some() => self.push_escaped(text, dialect),
            Kind::Trusted(Trust::Markup, markup) if escape != Escape::Text => self.push(markup),
            Kind::Trusted(Trust::Markup, markup) if dialect == Dialect::Handlebars => {
                escaping::html::markup_as_text(markup, &mut |piece| self.push(piece))
            }
            Kind::Trusted(Trust::Json, json) if escape == Escape::Raw => {
                escaping::script::harden(json, &mut |piece| self.push(piece))
            }
            Kind::Signed(number) => self.push_integer(number.into()),
            Kind::Unsigned(number) => self.push_integer(number.into()),
            _ => {
                let mut out = EscapingWriter(Cursor::new(self), kernel);
                let written = value.write_text(&mut out);
                return out.0.with(|_| written);
            }
        }
        Ok(())
    }
}
