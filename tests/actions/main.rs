//! Bindings and their actions: with no browser, and over real sockets.

#![cfg(all(feature = "live", feature = "axum", feature = "serde"))]

mod bindings;
mod children;
#[cfg(feature = "cookies")]
mod cookies;
mod deployment;
mod forms;
mod later;
mod lists;
mod navigation;
#[cfg(feature = "multipart")]
mod plain;
mod provided;
mod queries;
#[cfg_attr(not(feature = "multipart"), allow(dead_code, reason = "lists need only numbers"))]
#[path = "../support/random.rs"]
mod random;
mod rows;
mod senders;
mod sessions;
mod shared;
#[path = "../support/site.rs"]
mod site;
mod sockets;
mod swaps;
#[path = "../support/tab.rs"]
mod tab;
mod tracked;
mod traffic;
mod uploads;
mod validation;
mod work;
