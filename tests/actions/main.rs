//! Bindings and their actions: with no browser, and over real sockets.

#![cfg(all(feature = "live", feature = "axum", feature = "serde"))]

mod bindings;
mod deployment;
mod forms;
mod sessions;
mod shared;
#[path = "../support/site.rs"]
mod site;
mod sockets;
#[path = "../support/tab.rs"]
mod tab;
