//! A component and helpers for another crate, in the edition before ours.

/// A box with a heading.
#[derive(renamed::Template)]
#[template(crate = renamed, component, path = "card.html")]
pub struct Card<'a> {
    title: &'a str,
    width: Option<u16>,
}

/// The words of `text`.
#[renamed::helper(crate = renamed)]
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(' ')
}

/// Renders its content once for each number below `count`.
#[renamed::helper(crate = renamed)]
pub fn times(count: u8, block: &mut renamed::Block<'_, u8>) {
    (0..count).for_each(|n| block.render(&n));
}
