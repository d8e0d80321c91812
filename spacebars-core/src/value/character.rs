//! A `char` as a string that needs no buffer, so that it can go wherever a string can.

use std::sync::OnceLock;

/// How many characters are spelled at a time.
const PAGE: usize = 4096;

/// Each page has four bytes for each of its characters. It is filled when one of them is first
/// used.
static PAGES: [OnceLock<Box<str>>; char::MAX as usize / PAGE + 1] =
    [const { OnceLock::new() }; char::MAX as usize / PAGE + 1];

pub(super) fn spell(character: char) -> &'static str {
    let page = character as usize / PAGE;
    let start = character as usize % PAGE * 4;
    let text = PAGES[page].get_or_init(|| {
        let codes = (page * PAGE..(page + 1) * PAGE).map(|code| code as u32);
        let characters = codes.map(|code| char::from_u32(code).unwrap_or_default());
        characters
            .flat_map(|one| [one, ' ', ' ', ' '].into_iter().take(5 - one.len_utf8()))
            .collect()
    });
    &text[start..start + character.len_utf8()]
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_character_is_spelled() {
        assert!(
            (char::MIN..=char::MAX).all(|one| super::spell(one) == one.encode_utf8(&mut [0; 4]))
        );
    }
}
