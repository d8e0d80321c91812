//! Template files on disk: which one a name means, and what is wrong with those of a folder.
//!
//! This crate is internal to `spacebars` and makes no promise of stability.

mod check;
mod disk;
mod library;
mod outermost;

pub use check::{Findings, check};
pub use library::Library;
pub use outermost::Outermost;

type Result<T> = std::result::Result<T, spacebars_syntax::Diagnostic>;
