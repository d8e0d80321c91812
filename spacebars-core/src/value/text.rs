//! A value's text, before any escaping.

use std::cell::Cell;
use std::fmt::{self, Write};

use super::{Kind, Value};
use crate::Error;

/// The largest scratch string that a thread keeps between uses.
const KEPT_SCRATCH: usize = 64 << 10;

impl Value<'_> {
    /// Runs `work` with an empty string that is reused, so that steady rendering does not allocate.
    pub(crate) fn with_scratch<R>(work: impl FnOnce(&mut String) -> R) -> R {
        thread_local!(static SCRATCH: Cell<String> = const { Cell::new(String::new()) });
        // Both fail only while the thread is ending, when a new string does as well.
        let mut scratch = SCRATCH.try_with(Cell::take).unwrap_or_default();
        let result = work(&mut scratch);
        if scratch.capacity() <= KEPT_SCRATCH {
            scratch.clear();
            SCRATCH.try_with(|kept| kept.set(scratch)).ok();
        }
        result
    }

    /// Writes what JavaScript's `String(value)` would, but nothing for `null`.
    pub(crate) fn write_text(self, out: &mut dyn Write) -> Result<(), Error> {
        let written = match self.plain() {
            Kind::Nothing => Ok(()),
            Kind::Bool(value) => out.write_str(if value { "true" } else { "false" }),
            Kind::Signed(number) => write!(out, "{number}"),
            Kind::Unsigned(number) => write!(out, "{number}"),
            Kind::Float(number) => out.write_str(ryu_js::Buffer::new().format(number)),
            Kind::Single(number) => out.write_str(ryu_js::Buffer::new().format(number)),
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
        written.map_err(|error| Error::data("a value's `Display` failed").caused_by(error))
    }

    /// Whether the value prints as `text`.
    pub(crate) fn reads(self, text: &str) -> bool {
        self.with_text(|own| own == text).unwrap_or(false)
    }

    /// Runs `work` on the value's text.
    pub(crate) fn with_text<R>(self, work: impl FnOnce(&str) -> R) -> Result<R, Error> {
        match self.as_str() {
            Some(text) => Ok(work(text)),
            None => Self::with_scratch(|text| self.write_text(text).map(|()| work(text))),
        }
    }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_absent() {
            return f.pad("");
        }
        // Failing here would make a helper's `format!` panic.
        self.with_text(|text| f.pad(text)).unwrap_or_else(|error| write!(f, "[{error}]"))
    }
}
