//! What every rule needs to know.

use crate::{Dialect, Span};

/// A rule's input is always an end of `text`.
pub(super) struct Grammar<'a> {
    pub(super) text: &'a str,
    pub(super) span: Span,
    pub(super) dialect: Dialect,
}

impl Grammar<'_> {
    pub(super) fn offset(&self, rest: &str) -> usize {
        self.text.len() - rest.len()
    }

    /// What was read from `from` until `rest` was left.
    pub(super) fn between(&self, from: &str, rest: &str) -> Span {
        Span::new(self.span.file, self.offset(from), self.offset(rest))
    }

    pub(super) fn is_handlebars(&self) -> bool {
        self.dialect == Dialect::Handlebars
    }
}

/// Whitespace as JavaScript sees it.
pub(super) fn is_space(c: char) -> bool {
    c.is_whitespace() && c != '\u{85}' || c == '\u{feff}'
}

pub(super) fn skip_space(input: &str) -> &str {
    &input[crate::scan::run_of(input, is_space)..]
}
