//! The marks that keep an argument of one direction from reordering the words around it.

use std::borrow::Cow;

use spacebars_shared::escape::Enclosure;

use crate::buffer::Buffer;

const FIRST_STRONG_ISOLATE: &str = "\u{2068}";
const POP_ISOLATE: &str = "\u{2069}";

/// Whether `text` has a letter of a script that runs from right to left, or a mark that says so.
fn has_right_to_left(text: &str) -> bool {
    let is_one = |c| {
        matches!(c, '\u{590}'..='\u{8ff}' | '\u{200f}' | '\u{202b}' | '\u{202e}' | '\u{2067}'
            | '\u{fb1d}'..='\u{fdff}' | '\u{fe70}'..='\u{fefc}' | '\u{10800}'..='\u{10fff}'
            | '\u{1e800}'..='\u{1efff}')
    };
    !text.is_ascii() && text.chars().any(is_one)
}

/// How many isolates `text` closes that it has not opened, and how many it leaves open. Either
/// would let it reorder the rest of its sentence.
fn unmatched_marks(text: &str) -> (usize, usize) {
    text.chars().fold((0, 0), |(unopened, open), c| match c {
        '\u{2066}'..='\u{2068}' => (unopened, open + 1),
        '\u{2069}' if open == 0 => (unopened + 1, 0),
        '\u{2069}' => (unopened, open - 1),
        _ => (unopened, open),
    })
}

/// Whether only people read what is written to `buffer` between elements.
pub fn may_have_marks(buffer: &Buffer<'_>) -> bool {
    // XML counts as `svg`.
    !buffer.is_captured && !buffer.enclosure.meets(Enclosure::FIELD.with(Enclosure::SVG))
}

/// Runs `write`, and puts marks around its text if that or its message runs from right to left.
pub(super) fn isolated(
    buffer: &mut Buffer<'_>,
    is_right_to_left: bool,
    write: impl FnOnce(&mut Buffer<'_>),
) {
    let start = buffer.hold();
    write(buffer);
    if is_right_to_left || has_right_to_left(&buffer.text[start..]) {
        let (unopened, unclosed) = unmatched_marks(&buffer.text[start..]);
        buffer.text.insert_str(start, &FIRST_STRONG_ISOLATE.repeat(1 + unopened));
        buffer.text.push_str(&POP_ISOLATE.repeat(1 + unclosed));
    }
    buffer.release();
}

/// A finished `page` without its marks, if `buffer` may have none.
pub fn fit_marks<'p>(page: &'p str, buffer: &Buffer<'_>) -> Cow<'p, str> {
    match may_have_marks(buffer) {
        true => page.into(),
        false => page.replace(FIRST_STRONG_ISOLATE, "").replace(POP_ISOLATE, "").into(),
    }
}
