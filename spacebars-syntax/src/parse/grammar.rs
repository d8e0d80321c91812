//! What every rule needs to know.

use std::cell::Cell;

use crate::weight::{WORD, Weight};
use crate::{Dialect, Result, Span};

/// A rule's input is always an end of `text`.
pub(super) struct Grammar<'a> {
    pub(super) text: &'a str,
    pub(super) span: Span,
    pub(super) dialect: Dialect,
    /// The memory that the file has taken so far.
    pub(super) weight: &'a Cell<Weight>,
    /// Where the next word can start. A rule that reads a word again does not count it again.
    pub(super) counted: Cell<usize>,
}

impl Grammar<'_> {
    pub(super) fn offset(&self, rest: &str) -> usize {
        self.text.len() - rest.len()
    }

    /// What was read from `from` until `rest` was left.
    pub(super) fn between(&self, from: &str, rest: &str) -> Span {
        Span::new(self.span.file, self.offset(from), self.offset(rest))
    }

    /// Counts the tag, name or argument that starts `rest`, and fails if the file has too many.
    pub(super) fn count_word(&self, rest: &str) -> Result<()> {
        let at = self.offset(rest);
        let mut weight = self.weight.get();
        let is_new = at >= self.counted.get();
        let result = weight.add(if is_new { WORD } else { 0 }, self.between(rest, rest));
        self.counted.set(self.counted.get().max(at + 1));
        self.weight.set(weight);
        result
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
