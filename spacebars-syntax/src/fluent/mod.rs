//! Fluent files to checked messages.
//!
//! `resource` parses one file, `expand` makes a pattern of one message, and `catalogue` does that
//! for all. Their result does not depend on any [`Sources`](crate::Sources), so that many templates
//! can share it. `calls` holds a template's `t` to it.

mod calls;
mod catalogue;
mod expand;
mod flaw;
mod indent;
mod resource;
mod variants;

pub use self::calls::Messages;
pub use self::catalogue::{Catalogue, CatalogueEntry, MessageFile, syntax_errors};
