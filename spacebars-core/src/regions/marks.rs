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
}

const ALL: [RegionMark; 4] =
    [RegionMark::FragmentStart, RegionMark::FragmentEnd, RegionMark::LetStart, RegionMark::LetEnd];

static TEXTS: LazyLock<[String; 4]> = LazyLock::new(|| {
    let secret = RandomState::new().hash_one(());
    ALL.map(|mark| format!("{OPENER}{SIGN}{}{secret}-->", mark as u8))
});

impl RegionMark {
    pub fn write(self, buffer: &mut Buffer<'_>) {
        buffer.push(&TEXTS[self as usize]);
    }
}

/// Each stretch of `text` with the mark that ends it. The last has none.
pub(super) fn split(text: &str) -> impl Iterator<Item = (&str, Option<RegionMark>)> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let text = rest.take()?;
        let found = text.match_indices(SIGN).find_map(|(sign, _)| {
            let mark = *ALL.get(usize::from(text.as_bytes().get(sign + 1)?.checked_sub(b'0')?))?;
            let (before, after) = text.split_at_checked(sign.checked_sub(OPENER.len())?)?;
            rest = Some(after.strip_prefix(&TEXTS[mark as usize])?);
            Some((before, Some(mark)))
        });
        found.or(Some((text, None)))
    })
}

/// Whether `text` has what is left of a mark that was escaped or cut.
pub(super) fn has_remains(text: &str) -> bool {
    let secret = TEXTS[0].trim_matches(|c: char| !c.is_ascii_digit());
    text.contains(SIGN) && text.contains(&secret[1..])
}
