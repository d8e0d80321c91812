//! Scans text with plain loops. A macro is not optimised in its users' debug builds, where the
//! standard library's generic searches cost many times as much.

/// The length of the start of `text` whose characters are all accepted.
pub(crate) fn run_of(text: &str, accept: fn(char) -> bool) -> usize {
    let bytes = text.as_bytes();
    let mut at = 0;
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
    let bytes = text.as_bytes();
    let mut at = 0;
    while at < bytes.len() && bytes[at] != byte {
        at += 1;
    }
    at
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
}
