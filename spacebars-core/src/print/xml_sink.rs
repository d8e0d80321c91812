//! What generated code calls to print in an XML document.

use spacebars_shared::dialect::Dialect;
use spacebars_shared::escape::{Escape, XmlContext};

use super::quick::is_plain_xml;
use super::sink::{Out, Sink, TextSink};
use super::xml::finish;
use crate::buffer::Buffer;
use crate::escaping::xml::is_plain;
use crate::value::{Printable, Typed, Value};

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
    pub fn print_xml<V: Typed>(
        &mut self,
        before: &str,
        value: V,
        after: &str,
        (escape, place): (Escape, XmlContext),
        dialect: Dialect,
        position: &str,
    ) {
        let value = value.value();
        if is_plain_xml(value, place) {
            return self.print_value::<V, true>(before, value, after, escape, dialect, position);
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
