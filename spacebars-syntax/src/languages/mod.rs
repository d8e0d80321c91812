//! Facts about HTML and the languages inside it. Nothing here knows of tags or scopes.

mod document;
mod dormant;
pub mod elements;
pub(crate) mod language;
pub(crate) mod namespace;
pub(crate) mod nesting;
mod readings;
pub(crate) mod references;
mod refusal;
pub(crate) mod script;
mod style;
mod trigger;
mod url;
pub(crate) mod xml;
