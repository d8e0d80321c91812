//! Writes any value to a buffer. The sink inlines the common cases and leaves the rest to this.

use std::fmt;

use spacebars_shared::dialect::Dialect;
use spacebars_shared::escape::Escape;

use super::context;
use crate::error::Error;
use crate::escaping;
use crate::output::Buffer;
use crate::template::{Content, Template};
use crate::trusted::Trust;
use crate::value::{Kind, Value, number};

/// Escapes what is written through it, if a dialect says how.
struct Through<'b, 'a>(&'b mut Buffer<'a>, Option<Dialect>);

impl fmt::Write for Through<'_, '_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        match self.1 {
            Some(dialect) => self.0.push_escaped(text, dialect),
            None => self.0.push(text),
        }
        Ok(())
    }
}

impl Buffer<'_> {
    /// Writes a value, as one entry if structure is being recorded.
    #[inline(never)]
    pub(crate) fn print(
        &mut self,
        value: Value<'_>,
        escape: Escape,
        dialect: Dialect,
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
                let written = buffer.write_value(value, escape, dialect);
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
        dialect: Dialect,
    ) -> Result<(), Error> {
        if !matches!(escape, Escape::Markup | Escape::Text | Escape::Raw) {
            return context::write(self, value, escape, dialect);
        }
        let escaping = (escape != Escape::Raw).then_some(dialect);
        match value.plain() {
            Kind::Bool(false) if dialect == Dialect::Spacebars => {}
            Kind::Text(text) if escaping.is_some() => self.push_escaped(text, dialect),
            Kind::Trusted(Trust::Markup, markup) if escape != Escape::Text => self.push(markup),
            Kind::Trusted(Trust::Markup, markup) if dialect == Dialect::Handlebars => {
                escaping::html::markup_as_text(markup, &mut |piece| self.push(piece))
            }
            Kind::Trusted(Trust::Json, json) if escape == Escape::Raw => {
                escaping::script::harden(json, &mut |piece| self.push(piece))
            }
            Kind::Signed(number) => self.push_integer(number.into()),
            Kind::Unsigned(number) => self.push_integer(number.into()),
            Kind::Float(number) => match number::as_whole(number) {
                Some(whole) => self.push_integer(whole.into()),
                None => number::with_text(number, |text| self.push(text)),
            },
            _ => return value.write_text(&mut Through(self, escaping)),
        }
        Ok(())
    }
}
