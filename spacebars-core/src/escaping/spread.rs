//! Attribute maps: `<div {{attributes}}>`.

use std::ops::Range;

use spacebars_shared::attribute::{Role, is_name_char, role};
use spacebars_shared::escape::{Escape, Host};

use super::attribute;
use crate::Error;
use crate::error::quoted;
use crate::output::Buffer;
use crate::probe::Printable;
use crate::trusted::Trust;
use crate::value::{AsValue, Kind, Value};

/// Something that gives attributes.
pub trait Attributes {
    /// Visits each name, with its value unless it stands alone.
    fn each(&self, visit: &mut dyn FnMut(&str, Option<Value<'_>>)) -> Result<(), Error>;
}

impl<P: Printable> Attributes for P {
    fn each(&self, visit: &mut dyn FnMut(&str, Option<Value<'_>>)) -> Result<(), Error> {
        let value = self.value();
        match value.as_str() {
            Some("") => {}
            Some(name) => visit(name, None),
            None if value.is_absent()
                || value.entries(&mut |name, value| visit(name, Some(value))) => {}
            None => {
                return Err(Error::data(format!(
                    "attributes must be a map or one name, but this is {}",
                    value.describe()
                )));
            }
        }
        Ok(())
    }
}

/// Writes `attributes`. Spacebars gives `merged`, the offset where the tag's attributes start.
pub(crate) fn write(
    buffer: &mut Buffer<'_>,
    attributes: &dyn Attributes,
    element: &str,
    merged: Option<usize>,
    position: &'static str,
) {
    let site = buffer.status.at(position);
    let mut separator = if merged.is_some() { " " } else { "" };
    let result = attributes.each(&mut |name, value| {
        if name.is_empty() || !name.chars().all(is_name_char) {
            return site.fail(Error::data(format!("{} is not an attribute name", quoted(name))));
        }
        if value.is_some_and(|value| value.is_nothing()) {
            return;
        }
        let start = buffer.hold();
        if !value.is_some_and(Value::is_absent) {
            buffer.push(std::mem::replace(&mut separator, " "));
            buffer.push(name);
            site.ok(write_value(buffer, element, name, value, merged.is_none()));
        }
        if let Some(earlier) = merged.and_then(|merged| find(&buffer.text[..start], merged, name)) {
            Value::with_scratch(|written| {
                written.push_str(&buffer.text[start..]);
                buffer.text.truncate(start);
                buffer.text.replace_range(earlier, written);
            });
        }
        buffer.release();
    });
    site.ok(result);
}

fn write_value(
    buffer: &mut Buffer<'_>,
    element: &str,
    name: &str,
    given: Option<Value<'_>>,
    handlebars: bool,
) -> Result<(), Error> {
    let value = given.unwrap_or("".as_value());
    let role = role(element, name);
    let escape = match (role, value.0) {
        (Role::Script, Kind::Trusted(Trust::Script, _)) => Escape::Text,
        (Role::Script | Role::Document, _) => {
            return Err(Error::data(format!(
                "an attribute map cannot set `{name}`, which runs script; write that attribute in the template"
            )));
        }
        _ if handlebars && given.is_none() => return Ok(()),
        (Role::Style, _) => Escape::StyleDeclarations(Host::Attribute),
        (Role::Text | Role::Url(_), _) => Escape::Text,
    };
    let start = buffer.hold();
    buffer.push("=\"");
    let mark = attribute::begin_value(buffer, start);
    attribute::note(buffer, value);
    let written = buffer.write_value(value, escape, handlebars);
    attribute::end(buffer, mark, false, if let Role::Url(rule) = role { Some(rule) } else { None });
    buffer.push("\"");
    written
}

/// The attribute `name` among the normalised attributes from `start` to the end of `text`.
fn find(text: &str, mut start: usize, name: &str) -> Option<Range<usize>> {
    let bytes = text.as_bytes();
    while start < bytes.len() {
        let until = |from: usize, is_end: fn(&u8) -> bool| {
            bytes[from..].iter().position(is_end).map_or(bytes.len(), |length| from + length)
        };
        let name_end = until(start + 1, |byte| matches!(byte, b' ' | b'='));
        let end = if bytes[name_end..].starts_with(b"=\"") {
            bytes.len().min(until(name_end + 2, |byte| *byte == b'"') + 1)
        } else {
            name_end
        };
        if bytes[start + 1..name_end].eq_ignore_ascii_case(name.as_bytes()) {
            return Some(start..end);
        }
        start = end;
    }
    None
}
