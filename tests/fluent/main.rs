//! Translations: in compiled templates, in a registry, and beside fluent-bundle.

#![cfg(feature = "fluent")]

mod compiled;
#[cfg(feature = "registry")]
mod generated;
#[cfg(feature = "registry")]
mod loaded;
#[cfg(feature = "registry")]
mod plurals;
#[cfg(feature = "registry")]
#[path = "../support/random.rs"]
#[allow(dead_code, reason = "other tests use the rest")]
mod random;
#[cfg(all(feature = "axum", feature = "live", feature = "serde"))]
mod web;
