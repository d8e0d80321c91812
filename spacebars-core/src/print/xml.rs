//! Prints values in an XML document, and makes what was written fit for its place there.

use std::collections::BTreeSet;

use spacebars_shared::dialect::Dialect;
use spacebars_shared::escape::{Escape, XmlContext};
use spacebars_shared::xml::is_name;

use super::quick::is_plain_xml;
use super::sink::{Out, Sink, TextSink};
use crate::buffer::Buffer;
use crate::error::{Error, ErrorInternals, ErrorKind, quoted};
use crate::escaping::xml::{is_plain, respell};
use crate::value::{Printable, Value};

impl<S: Sink> Out<'_, '_, S> {
    /// Makes what was written since [`Out::hold`] fit for its place in an XML document.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn end_xml(&mut self, start: usize, place: XmlContext, position: &str) {
        self.at.cursor.release();
        if !is_plain(self.at.cursor.text_from(start), place) {
            self.at.cursor.with(|buffer| {
                let finished = finish(buffer, start, place);
                buffer.status.at(position).ok(finished);
            });
        }
    }

    /// As [`Out::print`] and [`Out::end_xml`], for a value that is escaped as HTML. It looks at the
    /// value instead of the output, which is slow to read back so soon.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn print_xml(
        &mut self,
        before: &str,
        value: impl Printable,
        after: &str,
        (escape, place): (Escape, XmlContext),
        dialect: Dialect,
        position: &str,
    ) {
        let value = value.value();
        if is_plain_xml(value, place) {
            return self.print(before, value, after, escape, dialect, position);
        }
        self.print_xml_apart(before, value, after, (escape, place), dialect, position);
    }

    /// As [`Out::print_xml`], for any value, through one copy of its code.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn print_xml_apart(
        &mut self,
        before: &str,
        value: impl Printable,
        after: &str,
        (escape, place): (Escape, XmlContext),
        dialect: Dialect,
        position: &str,
    ) {
        let value = value.value();
        self.fixed(before);
        self.lend(|buffer| Self::print_xml_to(buffer, value, (escape, place), dialect, position));
        self.fixed(after);
    }

    #[inline(never)]
    fn print_xml_to(
        buffer: &mut Buffer<'_>,
        value: Value<'_>,
        (escape, place): (Escape, XmlContext),
        dialect: Dialect,
        position: &str,
    ) {
        buffer.as_one_value(|buffer| {
            let mut out = Out::<TextSink>::new(buffer);
            let start = out.hold();
            out.print("", value, "", escape, dialect, position);
            out.end_xml(start, place, position);
            out.finish();
        });
    }
}

/// Respells or checks the text from `start` on.
#[inline(never)]
pub(super) fn finish(
    buffer: &mut Buffer<'_>,
    start: usize,
    place: XmlContext,
) -> Result<(), Error> {
    let text = buffer.text.get(start..).unwrap_or_default();
    if place == XmlContext::ConditionalComment {
        let ends_it = ["-->", "--!>"].iter().any(|closer| text.contains(closer));
        let message =
            "this conditional comment would end early, since what is printed in it holds a `-->`";
        return if ends_it { Err(Error::new(ErrorKind::Markup, message)) } else { Ok(()) };
    }
    if place == XmlContext::Attributes {
        return check_attributes(text);
    }
    let respelled = respell(text, place);
    buffer.text.truncate(start);
    buffer.text.push_str(&respelled);
    Ok(())
}

fn check_attributes(mut rest: &str) -> Result<(), Error> {
    let mut names = BTreeSet::new();
    while !rest.trim().is_empty() {
        let (name, value) = rest.split_once('=').unwrap_or((rest, ""));
        let name = name.trim_ascii();
        let value = value.trim_ascii_start();
        let after = value.split_at_checked(1).and_then(|(quote, value)| value.split_once(quote));
        match after.filter(|_| is_name(name) && rest.starts_with(char::is_whitespace)) {
            _ if !names.insert(name) => {
                return Err(Error::data(format!("the attribute {} is given twice", quoted(name))));
            }
            Some((_, after)) => rest = after,
            None => {
                return Err(Error::data(format!(
                    "in XML, {} is not a name with a value",
                    quoted(name)
                )));
            }
        }
    }
    Ok(())
}
