//! Rules that the compiler applies to fixed text and the run time applies to data.
//!
//! They live in one crate so that the two cannot drift apart. This crate is internal to
//! `spacebars` and makes no promise of stability.

mod any_case;
pub mod attribute;
pub mod awaiting;
pub mod builtins;
pub mod date_pattern;
pub mod dialect;
pub mod elements;
pub mod escape;
#[cfg(feature = "fluent")]
pub mod fluent;
pub mod libraries;
pub mod media;
mod role;
pub mod url;
pub mod xml;
