//! The stretch by which two long texts differ.

/// How many bytes two texts must have in common, for it to be worth saying so.
pub(crate) const LONG: usize = 64;

/// Makes a new text of an old one. The lengths count UTF-16 units, as JavaScript does.
#[derive(Debug, PartialEq)]
pub(crate) struct Splice<'a> {
    /// How much of the old text's start stays.
    pub start: usize,
    /// How much of its end stays.
    pub end: usize,
    /// What now stands between those.
    pub middle: &'a str,
}

impl<'a> Splice<'a> {
    /// Nothing if the texts have little in common.
    pub fn between(old: &str, new: &'a str) -> Option<Self> {
        let start = new.floor_char_boundary(common_length(old.bytes(), new.bytes()));
        let (start, rest) = new.split_at(start);
        let end = common_length(old[start.len()..].bytes().rev(), rest.bytes().rev());
        let (middle, end) = rest.split_at(rest.ceil_char_boundary(rest.len() - end));
        let is_worth_it = start.len() + end.len() >= LONG;
        is_worth_it.then(|| Self { start: utf16_length(start), end: utf16_length(end), middle })
    }
}

fn common_length(old: impl Iterator<Item = u8>, new: impl Iterator<Item = u8>) -> usize {
    old.zip(new).take_while(|(old, new)| old == new).count()
}

fn utf16_length(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.encode_utf16().count() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_splice_gives_the_new_text_in_utf16() {
        // These share leading bytes, trailing bytes, or one half of a surrogate pair.
        let pieces = ["", "a", "aa", "é", "è", "©", "😀", "😁", "🐀", "a😀", "😀a"];
        let padding = "é😀a".repeat(10);
        for (before, after) in [(&*padding, ""), ("", &*padding), (&*padding, &*padding)] {
            for (old, new) in pieces.iter().flat_map(|old| pieces.map(|new| (old, new))) {
                let [old, new] = [old, new].map(|piece| [before, piece, after].concat());
                let Splice { start, end, middle } = Splice::between(&old, &new).unwrap();
                let mut units: Vec<u16> = old.encode_utf16().collect();
                units.splice(start..units.len() - end, middle.encode_utf16());
                assert_eq!(String::from_utf16(&units).unwrap(), new);
                assert!(middle.chars().count() <= 2, "{middle}");
            }
        }
    }
}
