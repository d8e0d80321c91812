//! Bindings and their actions: with no browser, and over real sockets.

#![cfg(all(feature = "live", feature = "axum", feature = "serde"))]

mod bindings;
mod forms;
mod sockets;
#[path = "../support/tab.rs"]
mod tab;
