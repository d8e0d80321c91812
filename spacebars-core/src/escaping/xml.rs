//! Text that is already escaped for HTML, in an XML document.

use spacebars_shared::escape::XmlContext;
use spacebars_shared::xml::{as_comment, is_allowed};

use super::byte_set::{ByteSet, has_pair};

/// The first bytes of all characters that XML forbids, and the white space among them.
const NOTABLE: ByteSet<2> = ByteSet::new([0..=0x1F, 0xEF..=0xEF]);

/// Whether U+FFFE or U+FFFF may start here. The first byte alone would find every Chinese comma.
#[inline(always)]
fn starts_forbidden(byte: u8, next: u8) -> bool {
    (byte == 0xEF) & (next == 0xBF)
}

/// Whether `byte` may start a character that XML forbids, or is a control character that text
/// cannot hold as it is.
#[inline(always)]
fn is_unfit_for_text(byte: u8, next: u8) -> bool {
    (byte < b' ') & (byte != b'\t') & (byte != b'\n') | starts_forbidden(byte, next)
}

/// Whether a quick look shows that `text` may stand at `place` as it is.
#[inline(always)]
pub(crate) fn is_plain(text: &str, place: XmlContext) -> bool {
    // A short value needs no call.
    let is_short_and_plain = || text.len() <= 32 && NOTABLE.find(text).is_none();
    match place {
        XmlContext::Markup | XmlContext::Text => {
            is_short_and_plain() || !has_pair(text, is_unfit_for_text)
        }
        XmlContext::Attribute => {
            is_short_and_plain()
                || !has_pair(text, |byte, next| (byte < b' ') | starts_forbidden(byte, next))
        }
        XmlContext::Section => !has_pair(text, |byte, next| {
            is_unfit_for_text(byte, next) | (byte == b']') & (next == b']')
        }),
        XmlContext::Comment => {
            !has_pair(text, |byte, next| is_unfit_for_text(byte, next) | (byte == b'-'))
        }
        XmlContext::Attributes | XmlContext::ConditionalComment => false,
    }
}

/// `text` as it must be spelled at `place`.
pub(crate) fn respell(text: &str, place: XmlContext) -> String {
    let text = text.replace(|c| !is_allowed(c), "\u{fffd}");
    match place {
        // With a `<` it is markup, whose tags may have line ends in them.
        XmlContext::Text if !text.contains('<') => text.replace('\r', "&#13;"),
        XmlContext::Attribute => {
            text.replace('\r', "&#13;").replace('\n', "&#10;").replace('\t', "&#9;")
        }
        XmlContext::Section => {
            text.replace("]]>", "]]]]><![CDATA[>").replace('\r', "]]>&#13;<![CDATA[")
        }
        XmlContext::Comment => as_comment(&text),
        _ => text,
    }
}

#[cfg(test)]
mod tests {
    use XmlContext::{Attribute, Comment, Markup, Section, Text};

    use super::*;

    /// Texts of many lengths, with `part` at each place in them.
    fn around(part: &str) -> impl Iterator<Item = String> {
        (0..100).flat_map(move |length| {
            (0..=length).map(move |at| "a".repeat(at) + part + &"z".repeat(length - at))
        })
    }

    #[test]
    fn nothing_that_is_respelled_counts_as_plain() {
        let parts =
            ["\0", "\x0B", "\x1F", "\t", "\n", "\r", "\u{fffe}", "\u{ffff}", "]]>", "--", "-"];
        for text in parts.into_iter().flat_map(around) {
            for place in [Markup, Text, Attribute, Section, Comment] {
                let is_right = !is_plain(&text, place) || respell(&text, place) == text;
                assert!(is_right, "{text:?} in {place:?}");
            }
        }
    }

    #[test]
    fn usual_text_is_plain() {
        for text in ["", "\n\t", "[1]", "по", "，"].into_iter().flat_map(around) {
            assert!(is_plain(&text, Text) && is_plain(&text, Section), "{text:?}");
        }
    }
}
