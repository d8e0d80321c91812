//! Renders templates that are read while the program runs.
//!
//! `prepare` turns the lowered form into `code`, once, and `run` renders that through the sink and
//! the built-in helpers that compiled templates use. It knows only plain values. For anything else
//! it calls its `host`, of which there are two: `reload` answers with the accessors that were
//! compiled for a template's Rust data, and `registry` with the helpers that were registered.
//!
//! Use the `spacebars` crate, which re-exports everything here that is meant for people. This
//! crate makes no promise of stability.

#![cfg(any(feature = "reload", feature = "registry"))]
#![cfg_attr(
    not(all(feature = "reload", feature = "registry")),
    allow(dead_code, reason = "each host uses a part of the interpreter")
)]

mod code;
mod host;
mod limits;
mod mistake;
mod prepare;
#[cfg(feature = "registry")]
pub mod registry;
#[cfg(feature = "reload")]
#[doc(hidden)]
pub mod reload;
mod run;
mod stack;
