//! Facts about HTML and the languages inside it. Nothing here knows of tags or scopes.

pub(crate) mod elements;
pub(crate) mod language;
pub(crate) mod nesting;
pub(crate) mod references;
mod script;
mod style;
mod url;
