//! What the lowered form says of the regions that can be rendered by themselves: fragments, and
//! the content of each `#let` that may have to wait.

use spacebars_shared::awaiting::{Asks, LetPlace};

use super::name::Name;
use crate::snake_case;

/// What a `#let` knows of one of its values, which rustc may find to be a `Later`.
#[derive(Clone, Debug)]
pub struct Awaited {
    /// The variable that it is given to.
    pub name: Name,
    /// What the content asks about it.
    pub asks: Asks,
    /// Where the `#let` stands.
    pub place: LetPlace,
}

/// The name of the constant that a derive declares for `fragment`: `ROW_COUNT` for `rowCount`.
pub fn constant_name(fragment: &str) -> String {
    snake_case(fragment).to_ascii_uppercase()
}
