//! The marks that say where a region starts and ends in rendered text.
//!
//! They stand in the text, since that may yet be changed, as a `select` with a `value` is.
//! Each is a comment that no data can spell, and none is ever sent.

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

use RegionMark::{FragmentEnd, FragmentStart, LetEnd, LetStart};

static TEXTS: LazyLock<[(RegionMark, String); 4]> = LazyLock::new(|| {
    let secret = RandomState::new().hash_one(());
    [FragmentStart, FragmentEnd, LetStart, LetEnd]
        .map(|mark| (mark, format!("{OPENER}{SIGN}{}{secret}-->", mark as u8)))
});

impl RegionMark {
    fn text(self) -> &'static str {
        &TEXTS[self as usize].1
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

/// Each stretch of `text` with the mark that ends it. The last has none.
pub(super) fn split(text: &str) -> impl Iterator<Item = (&str, Option<RegionMark>)> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let text = rest.take()?;
        let found = text.match_indices(SIGN).find_map(|(sign, _)| {
            let (before, after) = text.split_at_checked(sign.checked_sub(OPENER.len())?)?;
            let (mark, own) = TEXTS.iter().find(|(_, own)| after.starts_with(own))?;
            rest = Some(&after[own.len()..]);
            Some((before, Some(*mark)))
        });
        found.or(Some((text, None)))
    })
}
