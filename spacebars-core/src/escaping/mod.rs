//! Text to text: how each language spells what would otherwise mean something in it.

mod byte_set;
pub mod html;
pub mod script;
pub mod spelling;
pub mod style;
pub mod url;
pub(crate) mod xml;
