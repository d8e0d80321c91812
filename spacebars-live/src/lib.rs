//! Pages that update themselves as their data changes, and that answer events.
//!
//! `action` is what a binding such as `{{on "click" save}}` compiles to. It is always built, since
//! a template with bindings can also be rendered as a plain page. With the feature `views`, `view`
//! compares two renders, `tab` runs a view with its children, `visitor` stands in for a browser in
//! tests, and `server` talks to real ones.
//!
//! Use the `spacebars` crate, which re-exports everything here that is meant for people. This
//! crate makes no promise of stability.

#[doc(hidden)]
pub mod action;
#[cfg(feature = "views")]
#[cfg_attr(not(feature = "axum"), allow(dead_code, reason = "only a server sends cookies"))]
mod cookie;
#[cfg(feature = "views")]
mod json;
mod lock;
#[cfg(all(feature = "views", feature = "axum"))]
mod server;
#[cfg(all(feature = "views", feature = "axum"))]
mod shared;
#[cfg(feature = "views")]
#[doc(hidden)]
pub mod tab;
#[cfg(feature = "views")]
mod turn;
#[cfg(feature = "views")]
mod view;
#[cfg(feature = "views")]
mod visitor;

#[cfg(all(feature = "views", feature = "serde"))]
pub use self::action::form::rules::Rules;
pub use self::action::invalid::{Input, Invalid};
pub use self::action::prepared::Action;
pub use self::action::upload::Upload;
#[cfg(feature = "views")]
pub use self::cookie::{Cookie, SameSite};
#[cfg(all(feature = "views", feature = "axum"))]
pub use self::server::{
    Flash, Live, client, end_pages, events, limit_connections, limit_uploads, route, shutdown,
    with_script,
};
#[cfg(all(feature = "views", feature = "axum"))]
pub use self::shared::{Presence, Shared};
#[cfg(feature = "views")]
pub use self::tab::{Callback, Child, NotTaken, Sender, Tab};
#[cfg(all(feature = "views", feature = "axum"))]
pub use self::tab::{Job, JobResult, Source};
#[cfg(feature = "views")]
pub use self::view::{Patch, View};
#[cfg(feature = "views")]
pub use self::visitor::{Target, Visitor};

/// The browser client: a script without dependencies that adopts every view on its page.
///
/// Serve it as `text/javascript`, and load it with `<script src="…" defer>`.
#[cfg(feature = "views")]
pub const CLIENT: &str = include_str!("client.min.js");
