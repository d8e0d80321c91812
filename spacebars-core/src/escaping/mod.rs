//! Text to text: how each language spells what would otherwise mean something in it.

mod byte_set;
pub(crate) mod html;
pub(crate) mod script;
pub(crate) mod spelling;
pub(crate) mod style;
pub(crate) mod url;
