//! Elements that change how browsers read what is inside them: `svg`, `math` and `noscript`.
//!
//! Within one template they are known. What another template prints inside them is checked while
//! rendering: the outer one notes its enclosure, and the inner one marks what that would break.

use super::state::Markup;
use super::stream::Stream;
use crate::ir::{Enclosure, Media, Node};
use crate::languages::elements::{self, MAY_HOLD_TEXT};
use crate::{Diagnostic, Result};

/// The length of the longest end tag that matters, and a little more.
const END_TAG: usize = 16;

impl Markup<'_> {
    pub fn enclosure(&self) -> Enclosure {
        let in_text = self.elements.iter().any(|open| elements::may_hold_text(&open.name));
        let is_inert = self.elements.iter().any(|open| open.name == "template");
        let when = |holds, enclosure| if holds { enclosure } else { Enclosure::NONE };
        let own = when(in_text, Enclosure::TEXT).with(when(is_inert, Enclosure::INERT));
        // Elements that HTML lacks, as in a sitemap without an XML declaration, are a program's.
        let is_read =
            |name: &str| name == "option" || !name.contains('-') && !elements::is_html(name);
        let is_field =
            cfg!(feature = "fluent") && self.elements.iter().any(|open| is_read(&open.name));
        self.namespace.enclosure().with(own).with(when(is_field, Enclosure::FIELD))
    }

    /// Whether an element here is HTML, and is in the document that a browser shows, and may be a script.
    pub fn is_in_plain_html(&self) -> bool {
        let is_enclosed = self.enclosure().meets(Enclosure::FOREIGN.with(Enclosure::INERT));
        // A script would end a `colgroup`.
        let is_among_columns = self.elements.last().is_some_and(|open| open.name == "colgroup");
        self.media == Media::Html && !self.in_comment && !is_enclosed && !is_among_columns
    }

    /// `node`, which may print another template.
    pub fn enclosed(&self, node: Node) -> Node {
        match self.enclosure() {
            Enclosure::NONE => node,
            enclosure => Node::Enclosed(enclosure, vec![node]),
        }
    }

    /// Looks at the next `length` bytes, in which we see no tags, for one that a browser would see.
    pub(super) fn require_no_end_tag(&mut self, stream: &Stream<'_>, length: usize) -> Result<()> {
        if !stream.text()[..length].contains('<') {
            return Ok(());
        }
        let text = &stream.text()[..stream.text().floor_char_boundary(length + END_TAG)];
        for name in MAY_HOLD_TEXT {
            let Some(at) = elements::possible_end_tag(text, name).filter(|at| *at < length) else {
                continue;
            };
            let span = stream.span_at(at, 1);
            if let Some(open) = self.elements.iter().find(|open| open.name == name) {
                let error =
                    Diagnostic::new(span, format!("browsers could end the `<{name}>` here"))
                        .also(open.span, "they may read what this holds as plain text");
                return stream.fail(error.help("write `&lt;` for the `<`, or `\\x3C` in a script"));
            }
            self.fragile.push(Node::Fragile(Enclosure::TEXT, span));
        }
        Ok(())
    }
}
