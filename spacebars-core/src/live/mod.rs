//! Pages that update themselves as their data changes.

mod attributes;
mod diff;
mod entries;
mod moves;
#[cfg(feature = "axum")]
mod server;
mod shape;
mod view;
mod wire;

#[cfg(feature = "axum")]
pub use self::server::{events, route};
pub use self::view::{Patch, View};

/// The browser client: a script without dependencies that adopts every view on its page.
///
/// Serve it as `text/javascript`, and load it with `<script src="…" defer>`.
pub const CLIENT: &str = include_str!("client.js");

/// Says what identifies an item of an `#each`, so that a live view moves its nodes rather than
/// rewriting them. Without it, a Rust struct is identified by its position.
pub trait Keyed {
    /// What stays the same while the item changes, such as its id.
    fn key(&self) -> impl std::hash::Hash;
}
