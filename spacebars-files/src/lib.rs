//! Template files: which one a name means, and what is wrong with those of a folder.
//!
//! This crate is internal to `spacebars` and makes no promise of stability.

mod callers;
mod check;
mod disk;
#[cfg(feature = "editor")]
mod editing;
mod index;
mod library;
#[cfg(feature = "fluent")]
mod messages;
mod outermost;
mod search;
mod store;

pub use callers::Callers;
pub use check::{Findings, check};
pub use disk::dialect_of;
pub use library::{Library, Origin};
#[cfg(feature = "fluent")]
pub use messages::is_message_file;
pub use outermost::Outermost;
pub use store::{Contents, Store};

type Result<T> = std::result::Result<T, spacebars_syntax::Diagnostic>;
