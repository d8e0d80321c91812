//! Text in JavaScript and JSON.

use spacebars_shared::escape::Host;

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
    NOTABLE.find_far(text)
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

pub(crate) fn write_string(text: &str, out: &mut String) {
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

/// Whether the library that reads `host` would take `c` for more than a character of a string.
fn misleads(host: Host, c: char) -> bool {
    match host {
        Host::Element | Host::Attribute => false,
        Host::Htmx => c == '"',
        Host::Filter => matches!(c, '"' | '[' | ']' | '(' | ')' | ','),
        // It also has marks of its own, which end in `JS_DS` or `DS_JS` and an emoji.
        Host::Datastar => matches!(c, '$' | '@' | '\u{1F595}' | '\u{1F680}'),
    }
}

/// Respells what [`misleads`] in `code`: in the strings of JSON, or all through the content of one
/// string.
pub(crate) fn respelled_for(host: Host, code: &str, mut is_in_string: bool) -> String {
    let mut out = String::with_capacity(code.len());
    let mut chars = code.chars();
    while let Some(first) = chars.next() {
        let escaped = (first == '\\').then(|| chars.next()).flatten();
        is_in_string ^= first == '"';
        match escaped.unwrap_or(first) {
            c if is_in_string && first != '"' && misleads(host, c) => {
                c.encode_utf16(&mut [0; 2])
                    .iter()
                    .for_each(|unit| out += &format!("\\u{unit:04X}"));
            }
            _ => out.extend([first].into_iter().chain(escaped)),
        }
    }
    out
}

/// Writes text into a string with either kind of quote, in an element or an attribute.
pub(crate) fn string_content(text: &str, out: &mut dyn FnMut(&str)) {
    replace_found(text, next_notable, out, |_, c| {
        if is_risky(c) || c == '"' || c == '`' { Some(Spelling::Script) } else { short_escape(c) }
    });
}
