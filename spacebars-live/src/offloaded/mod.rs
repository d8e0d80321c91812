//! HTML that a session hands over to its page, and then forgets.

#![cfg_attr(not(feature = "axum"), allow(dead_code, reason = "only a server forgets"))]

mod content;
mod handle;
#[cfg(feature = "fluent")]
mod language;
pub(crate) mod ledger;

pub use self::handle::Offloaded;
