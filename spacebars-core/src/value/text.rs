//! A value's text, before any escaping.

use std::fmt::{self, Write};

use super::{Kind, Scratch, Value, number};
use crate::Error;

pub(crate) fn display_failed(cause: fmt::Error) -> Error {
    Error::data("a value's `Display` failed").because(cause)
}

impl Value<'_> {
    /// Writes what JavaScript's `String(value)` would, but nothing for `null`.
    #[doc(hidden)]
    pub fn write_text(self, out: &mut dyn Write) -> Result<(), Error> {
        let written = match self.plain() {
            Kind::Nothing => Ok(()),
            Kind::Bool(value) => out.write_str(if value { "true" } else { "false" }),
            Kind::Signed(number) => write!(out, "{number}"),
            Kind::Unsigned(number) => write!(out, "{number}"),
            Kind::Float(number) => out.write_str(number::Digits::default().of(number)),
            Kind::Single(number) => out.write_str(number::Digits::default().of_single(number)),
            Kind::Text(text) | Kind::Trusted(_, text) => out.write_str(text),
            Kind::Display(value) => write!(out, "{value}"),
            Kind::Template(template) => out.write_str(&crate::template::render_apart(template)?),
            Kind::List(list) => {
                let (mut result, mut separator) = (Ok(()), "");
                list.each(&mut |item| {
                    if result.is_ok() {
                        result = Value(Kind::Text(separator))
                            .write_text(out)
                            .and_then(|()| item.write_text(out));
                        separator = ",";
                    }
                });
                return result;
            }
            Kind::Opaque(name) => return Err(Error::data(format!("a `{name}` cannot be printed"))),
            _ => out.write_str("[object Object]"),
        };
        written.map_err(display_failed)
    }

    /// Whether the value prints as `text`.
    #[doc(hidden)]
    pub fn reads(self, text: &str) -> bool {
        self.with_text(|own| own == text).unwrap_or(false)
    }

    /// Runs `work` on the value's text.
    #[doc(hidden)]
    pub fn with_text<R>(self, work: impl FnOnce(&str) -> R) -> Result<R, Error> {
        match self.as_str() {
            Some(text) => Ok(work(text)),
            None => {
                let mut text = Scratch::default();
                self.write_text(&mut text.0).map(|()| work(&text.0))
            }
        }
    }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_absent() {
            return f.pad("");
        }
        // Failing here would make a helper's `format!` panic.
        self.with_text(|text| f.pad(text))
            .unwrap_or_else(|error| crate::failed_text::report(error, f))
    }
}
