//! Which elements an end tag closes, and which may stay open.
//!
//! Escaping depends on the open elements only in SVG, MathML, XML and `noscript`. Everywhere else,
//! markup that does not balance is the author's affair, but a live view cannot find its places in
//! it.

use super::element::{End, OpenElement};
use super::faults::{balance_error, unbalanced, unclosed};
use super::state::Markup;
use crate::ir::Node;
use crate::languages::elements;
use crate::languages::namespace::Namespace;
use crate::{Diagnostic, Dialect, Result, Span, limits};

/// Which elements a body may close, and leave open.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Closable {
    /// None but its own. A branch may not be rendered, or be rendered many times.
    Own,
    /// The elements of what includes it too, as if its text stood there.
    Shared,
}

impl Markup<'_> {
    /// Whether the element `name`, which is about to be opened, needs its end tag.
    pub(super) fn end_of(&self, name: &str, namespace: Namespace, dialect: Dialect) -> End {
        if namespace.is_foreign() || self.is_inside_foreign() || elements::may_hold_text(name) {
            End::Vital
        } else if !self.checks_balance()
            || dialect == Dialect::Handlebars && elements::has_optional_end(name)
        {
            End::Optional
        } else {
            End::Required
        }
    }

    fn is_inside_foreign(&self) -> bool {
        self.elements.iter().any(|open| open.namespace.is_foreign())
    }

    pub(super) fn open(&mut self, element: OpenElement, out: &mut Vec<Node>) -> Result<()> {
        if self.elements.len() >= limits::ELEMENTS {
            // A long list of items without end tags is not deep.
            self.close_optional_above(self.floor, out);
        }
        if self.elements.len() >= limits::ELEMENTS {
            let message = format!("elements nest deeper than the limit of {}", limits::ELEMENTS);
            return Err(Diagnostic::new(element.span, message)
                .help("browsers flatten deeper markup; look for end tags that are missing"));
        }
        self.elements.push(element);
        Ok(())
    }

    /// Closes elements that need no end tag, from the innermost on, and leaves at least `count`.
    fn close_optional_above(&mut self, count: usize, out: &mut Vec<Node>) {
        while self.elements.len() > count
            && let Some(open) = self.elements.pop_if(|open| open.end == End::Optional)
        {
            let reason = format!("`<{0}>` needs its `</{0}>`, in the same branch", open.spelling);
            self.rearranged(reason, open.span, out);
        }
    }

    /// The element that the end tag `name` closes, or nothing if it may stand though it closes
    /// none.
    pub(super) fn close(
        &mut self,
        name: &str,
        span: Span,
        dialect: Dialect,
        out: &mut Vec<Node>,
    ) -> Result<Option<OpenElement>> {
        let own = &self.elements[self.floor..];
        if let Some(at) = own.iter().rposition(|open| open.name == name) {
            self.close_optional_above(self.floor + at + 1, out);
            if let Some(element) = self.elements.pop_if(|open| open.name == name) {
                return Ok(Some(element));
            }
        }
        let is_vital = self.namespace.is_foreign()
            || self.is_inside_foreign()
            || elements::changes_escaping(name);
        // Browsers pass over this. The end tag of an HTML element could close one around the `svg`.
        let is_ignored = elements::is_svg(name)
            && name != "svg"
            && self.elements.iter().all(|open| open.name != name);
        if !self.checks_balance() && (!is_vital || is_ignored) {
            self.rearranged(format!("`</{name}>` closes nothing in its branch"), span, out);
            return Ok(None);
        }
        let error = unbalanced(name, span, &self.elements, self.floor, self.namespace);
        Err(balance_error(dialect, if is_vital { End::Vital } else { End::Required }, error))
    }

    /// Ends a body that must leave only the first `count` elements open.
    pub(super) fn close_all_above(
        &mut self,
        count: usize,
        end: Span,
        dialect: Dialect,
        out: &mut Vec<Node>,
    ) -> Result<()> {
        self.close_optional_above(count, out);
        match self.elements.get(count..).and_then(<[_]>::last) {
            Some(open) => Err(balance_error(dialect, open.end, unclosed(open, end))),
            None => Ok(()),
        }
    }
}
