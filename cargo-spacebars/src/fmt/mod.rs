//! The formatter. It changes only white space, and none that a reader could see.
//!
//! `document` reads a template, and `project` the files around it. From those, `kept` finds what is
//! text, and `edges` and `spacing` where white space may change. `layout` and `tags` write the
//! result, and `verify` compares it with the original.

pub mod command;
mod document;
mod edges;
mod kept;
mod layout;
mod project;
mod spacing;
mod tags;
mod template;
mod verify;

pub use self::project::{Project, RustCache, ScanCache, root_of};
pub use self::template::{Refusal, format};
