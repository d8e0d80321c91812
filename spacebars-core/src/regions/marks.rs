//! The marks that say where a region starts and ends in rendered text.
//!
//! They stand in the text, since that may yet be changed, as a `select` with a `value` is or what a
//! helper captures. Each is a comment that no data can spell, and none is ever sent.

use std::hash::{BuildHasher, RandomState};
use std::sync::LazyLock;

use crate::buffer::Buffer;

const OPENER: &str = "<!--";
/// A character that is rare and valid anywhere, so that marks are found at the speed of `memchr`.
const SIGN: char = '\x7f';

#[derive(Clone, Copy, PartialEq)]
pub(super) enum RegionMark {
    FragmentStart,
    FragmentEnd,
    LetStart,
    LetEnd,
    /// What is left of one that a helper has escaped.
    Damaged,
}

use RegionMark::{Damaged, FragmentEnd, FragmentStart, LetEnd, LetStart};

/// What follows [`SIGN`] in every mark.
static SECRET: LazyLock<String> = LazyLock::new(|| RandomState::new().hash_one(()).to_string());

static TEXTS: LazyLock<[(RegionMark, String); 4]> = LazyLock::new(|| {
    [FragmentStart, FragmentEnd, LetStart, LetEnd]
        .map(|mark| (mark, format!("{OPENER}{SIGN}{}{}-->", *SECRET, mark as u8)))
});

impl RegionMark {
    fn text(self) -> &'static str {
        TEXTS.get(self as usize).map_or("", |(_, text)| text)
    }

    pub fn write(self, buffer: &mut Buffer<'_>) {
        buffer.push(self.text());
    }

    /// Removes it if it was the last thing written, and says whether it was.
    pub fn take_back(self, buffer: &mut Buffer<'_>) -> bool {
        let rest = buffer.text.strip_suffix(self.text()).filter(|_| !buffer.has_offsets());
        rest.map(str::len).map(|length| buffer.text.truncate(length)).is_some()
    }
}

/// Each stretch of `text` with the mark that ends it. The last has none, or a damaged one.
pub(super) fn split(text: &str) -> impl Iterator<Item = (&str, Option<RegionMark>)> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let text = rest.take()?;
        let mut signs = text.match_indices(SIGN).map(|(at, _)| at);
        let Some(sign) = signs.find(|at| text[at + 1..].starts_with(&*SECRET)) else {
            return Some((text, None));
        };
        let (before, after) =
            text.split_at(text.floor_char_boundary(sign.saturating_sub(OPENER.len())));
        let found = TEXTS.iter().find(|(_, own)| after.starts_with(own));
        rest = found.map(|(_, own)| &after[own.len()..]);
        Some((before, Some(found.map_or(Damaged, |(mark, _)| *mark))))
    })
}
