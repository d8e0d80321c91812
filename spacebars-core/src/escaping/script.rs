//! Text in JavaScript and JSON.

use super::spelling::{Spelling, replace_chars};

fn short_escape(c: char) -> Option<Spelling> {
    match c {
        '\\' => Some(Spelling::Fixed("\\\\")),
        '\n' => Some(Spelling::Fixed("\\n")),
        '\r' => Some(Spelling::Fixed("\\r")),
        '\t' => Some(Spelling::Fixed("\\t")),
        _ => (c < ' ').then_some(Spelling::Script),
    }
}

/// Whether `c` means something to HTML, or ends a line in older JavaScript.
fn is_risky(c: char) -> bool {
    matches!(c, '<' | '>' | '&' | '\'' | '\u{2028}' | '\u{2029}')
}

pub(crate) fn write_string(text: &str, out: &mut String) {
    out.push('"');
    replace_chars(text, &mut |piece| out.push_str(piece), |_, c| {
        if c == '"' { Some(Spelling::Fixed("\\\"")) } else { short_escape(c) }
    });
    out.push('"');
}

/// Respells JSON so that HTML finds nothing in it. Such characters occur only in its strings.
pub(crate) fn harden(json: &str, out: &mut dyn FnMut(&str)) {
    replace_chars(json, out, |_, c| is_risky(c).then_some(Spelling::Script));
}

/// Writes text into a string with either kind of quote, in an element or an attribute.
pub(crate) fn string_content(text: &str, out: &mut dyn FnMut(&str)) {
    replace_chars(text, out, |_, c| {
        if is_risky(c) || c == '"' || c == '`' { Some(Spelling::Script) } else { short_escape(c) }
    });
}
