//! Pages that update themselves as their data changes.

mod attributes;
mod diff;
mod entries;
mod marked;
mod moves;
#[cfg(feature = "axum")]
mod server;
mod shape;
mod snapshot;
mod view;
mod visitor;
mod wire;

#[cfg(feature = "axum")]
pub use self::server::{
    Live, Shared, client, events, limit_connections, route, shutdown, with_script,
};
pub use self::view::{Patch, View};
pub use self::visitor::{Target, Visitor};
pub use crate::action::invalid::{Input, Invalid};
pub use crate::value::key::Keyed;

/// The browser client: a script without dependencies that adopts every view on its page.
///
/// Serve it as `text/javascript`, and load it with `<script src="…" defer>`.
pub const CLIENT: &str = include_str!("client.min.js");
