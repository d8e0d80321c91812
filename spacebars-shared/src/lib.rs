//! Rules that the compiler applies to fixed text and the run time applies to data.
//!
//! They live in one crate so that the two cannot drift apart. This crate is internal to
//! `spacebars` and makes no promise of stability.

pub mod attribute;
pub mod builtins;
pub mod date_pattern;
pub mod dialect;
pub mod escape;
pub mod media;
pub mod url;
pub mod xml;
