//! HTML escaping apart from the fast path: for helpers that build markup, and for rare places.

use std::fmt::{self, Write};

use spacebars_shared::dialect::Dialect;

use super::spelling::{Spelling, entity, replace_chars};

/// Escapes `text` for HTML text or a quoted attribute value, as it is printed.
///
/// It replaces `& < > " ' =` and the backtick. That does not make a value safe in a URL, a script
/// or a style; a `template!` does.
pub fn escape<T: fmt::Display>(text: T) -> Escaped<T> {
    Escaped(text)
}

/// What [`escape`] gives. It prints as escaped text.
///
/// ```
/// let name = spacebars::escape("Salt & Rope");
/// assert_eq!(format!("<b>{name}</b>"), "<b>Salt &amp; Rope</b>");
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use = "this escapes only when it is printed"]
pub struct Escaped<T>(T);

pub(crate) fn pieces(text: &str, out: &mut dyn FnMut(&str)) {
    replace_chars(text, out, |_, c| {
        entity(u8::try_from(c).ok()?, Dialect::Handlebars).map(Spelling::Fixed)
    });
}

/// As [`pieces`], and also whatever could call a function, or leave a string or comment, in code.
pub(crate) fn pieces_for_code(text: &str, out: &mut dyn FnMut(&str)) {
    replace_chars(text, out, |_, c| match c {
        '\\' | '(' | ')' | '{' | '}' | '*' | '\n' | '\r' | '\u{2028}' | '\u{2029}' => {
            Some(Spelling::Reference)
        }
        _ => entity(u8::try_from(c).ok()?, Dialect::Handlebars).map(Spelling::Fixed),
    });
}

/// Writes `markup` where no tag or quote may stand, with its character references kept.
pub(crate) fn markup_as_text(markup: &str, out: &mut dyn FnMut(&str)) {
    let before_word = markup.trim_end_matches(|c: char| c.is_ascii_alphanumeric() || c == '#');
    replace_chars(markup, out, |at, c| match c {
        // What follows could complete a reference that is left unfinished.
        '&' if at + 1 == before_word.len() => Some(Spelling::Fixed("&amp;")),
        '<' | '>' | '"' | '\'' => entity(c as u8, Dialect::Handlebars).map(Spelling::Fixed),
        _ => None,
    });
}

/// The references that browsers read without a `;`.
const LEGACY_REFERENCES: &str = "\
    AElig AMP Aacute Acirc Agrave Aring Atilde Auml COPY Ccedil ETH Eacute Ecirc Egrave Euml GT \
    Iacute Icirc Igrave Iuml LT Ntilde Oacute Ocirc Ograve Oslash Otilde Ouml QUOT REG THORN \
    Uacute Ucirc Ugrave Uuml Yacute aacute acirc acute aelig agrave amp aring atilde auml brvbar \
    ccedil cedil cent copy curren deg divide eacute ecirc egrave eth euml frac12 frac14 frac34 \
    gt iacute icirc iexcl igrave iquest iuml laquo lt macr micro middot nbsp not ntilde oacute \
    ocirc ograve ordf ordm oslash otilde ouml para plusmn pound quot raquo reg sect shy sup1 \
    sup2 sup3 szlig thorn times uacute ucirc ugrave uml uuml yacute yen yuml";

/// Whether browsers could read a character reference in an `&` and `text`.
pub fn completes_reference(text: &str) -> bool {
    text.starts_with('#')
        || text.trim_start_matches(|c: char| c.is_ascii_alphanumeric()).starts_with(';')
        || LEGACY_REFERENCES.split(' ').any(|name| text.starts_with(name))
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
