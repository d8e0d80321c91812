//! HTML escaping for helpers that build markup.

use std::fmt::{self, Write};

use super::{Spelling, replace_chars};
use crate::output::entity;

/// Escapes `text` for HTML text or a quoted attribute value, as it is printed.
///
/// It replaces `& < > " ' =` and the backtick. That does not make a value safe in a URL, a script
/// or a style; a `template!` does.
pub fn escape<T: fmt::Display>(text: T) -> Escaped<T> {
    Escaped(text)
}

/// What [`escape`] gives. It prints as escaped text.
#[derive(Clone, Copy, Debug)]
#[must_use = "this escapes only when it is printed"]
pub struct Escaped<T>(T);

pub(super) fn pieces(text: &str, out: &mut dyn FnMut(&str)) {
    replace_chars(text, out, |_, c| entity(u8::try_from(c).ok()?, true).map(Spelling::Fixed));
}

struct Escaping<'a, 'f>(&'a mut fmt::Formatter<'f>);

impl Write for Escaping<'_, '_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let mut result = Ok(());
        pieces(text, &mut |piece| result = result.and_then(|()| self.0.write_str(piece)));
        result
    }
}

impl<T: fmt::Display> fmt::Display for Escaped<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(Escaping(f), "{}", self.0)
    }
}
