//! Scans text with plain loops. A macro is not optimised in its users' debug builds, where the
//! standard library's generic searches cost many times as much.

use std::borrow::Cow;

/// The length of the start of `text` whose characters are all accepted.
pub(crate) fn run_of(text: &str, accept: fn(char) -> bool) -> usize {
    let (bytes, mut at) = (text.as_bytes(), 0);
    while at < bytes.len() {
        if bytes[at] >= 0x80 {
            return text.len() - text[at..].trim_start_matches(accept).len();
        }
        if !accept(bytes[at] as char) {
            break;
        }
        at += 1;
    }
    at
}

/// The length of `text` before its first ASCII `byte`, or else all of it.
pub(crate) fn before(text: &str, byte: u8) -> usize {
    let (bytes, mut at) = (text.as_bytes(), 0);
    while at < bytes.len() && bytes[at] != byte {
        at += 1;
    }
    at
}

/// `text` in ASCII lower case, which it usually is already.
pub(crate) fn lower(text: &str) -> Cow<'_, str> {
    let mut rest = text.as_bytes();
    while let [..b'A' | b'['.., more @ ..] = rest {
        rest = more;
    }
    if rest.is_empty() { Cow::Borrowed(text) } else { Cow::Owned(text.to_ascii_lowercase()) }
}

/// Whether `byte` stands twice in a row in `text`.
pub(crate) fn has_double(text: &str, byte: u8) -> bool {
    let mut rest = text.as_bytes();
    while let [first, more @ ..] = rest {
        if *first == byte && more.first() == Some(first) {
            return true;
        }
        rest = more;
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lengths_are_in_bytes() {
        assert_eq!(run_of("größe=1", char::is_alphabetic), 7);
        assert_eq!(run_of("ab—c", char::is_alphabetic), 2);
        assert_eq!(run_of("", char::is_alphabetic), 0);
        assert_eq!((before("é<b", b'<'), before("é", b'<')), (2, 2));
    }

    #[test]
    fn only_ascii_capitals_are_lowered() {
        assert_eq!([lower("@[É"), lower("xA"), lower("Z")], ["@[É", "xa", "z"]);
    }

    #[test]
    fn a_double_is_found_at_either_end() {
        assert_eq!(
            ["..a", "a..", ".a.", ""].map(|text| has_double(text, b'.')),
            [true, true, false, false]
        );
    }
}
