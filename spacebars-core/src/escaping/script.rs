//! Text in JavaScript and JSON.

use super::byte_set::ByteSet;
use super::spelling::{Spelling, replace_found};

/// The first bytes of all that is respelled in a string, by a script or by HTML.
const NOTABLE: ByteSet<7> = ByteSet::new([
    0..=0x1F,
    b'"'..=b'"',
    b'&'..=b'\'',
    b'<'..=b'>',
    b'\\'..=b'\\',
    b'`'..=b'`',
    0xE2..=0xE2,
]);

/// The first bytes of all for which [`is_risky`] holds.
const RISKY: ByteSet<3> = ByteSet::new([b'&'..=b'\'', b'<'..=b'>', 0xE2..=0xE2]);

#[inline(never)]
fn next_notable(text: &str) -> Option<usize> {
    NOTABLE.find(text)
}

/// Whether `text` is sure to stand unchanged in any string, in an element or an attribute.
#[inline]
pub(crate) fn is_plain(text: &str) -> bool {
    next_notable(text).is_none()
}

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

fn json_escape(c: char) -> Option<Spelling> {
    if c == '"' { Some(Spelling::Fixed("\\\"")) } else { short_escape(c) }
}

pub fn write_string(text: &str, out: &mut String) {
    out.push('"');
    replace_found(text, next_notable, &mut |piece| out.push_str(piece), |_, c| json_escape(c));
    out.push('"');
}

/// [`write_string`] and [`harden`] in one pass.
pub(crate) fn hardened_string(text: &str, out: &mut dyn FnMut(&str)) {
    out("\"");
    replace_found(text, next_notable, out, |_, c| {
        if is_risky(c) { Some(Spelling::Script) } else { json_escape(c) }
    });
    out("\"");
}

/// Respells JSON so that HTML finds nothing in it. Such characters occur only in its strings.
pub(crate) fn harden(json: &str, out: &mut dyn FnMut(&str)) {
    replace_found(
        json,
        |rest| RISKY.find(rest),
        out,
        |_, c| is_risky(c).then_some(Spelling::Script),
    );
}

/// Writes text into a string with either kind of quote, in an element or an attribute.
pub(crate) fn string_content(text: &str, out: &mut dyn FnMut(&str)) {
    replace_found(text, next_notable, out, |_, c| {
        if is_risky(c) || c == '"' || c == '`' { Some(Spelling::Script) } else { short_escape(c) }
    });
}
