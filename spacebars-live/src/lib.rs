//! Pages that update themselves as their data changes, and that answer events.
//!
//! `action` is what a binding such as `{{on "click" save}}` compiles to. It is always built, since
//! a template with bindings can also be rendered as a plain page. With the feature `views`, `view`
//! compares two renders, `tab` runs a view with its children, `visitor` stands in for a browser in
//! tests, and `server` talks to real ones. With `forms`, `plain` reads forms that come in
//! ordinary requests.
//!
//! Use the `spacebars` crate, which re-exports everything here that is meant for people. This
//! crate makes no promise of stability.

#[doc(hidden)]
pub mod action;
#[cfg(any(feature = "views", feature = "forms"))]
#[cfg_attr(
    not(all(feature = "views", feature = "axum")),
    allow(dead_code, reason = "only a live server needs all of it")
)]
mod cookie;
#[cfg(feature = "views")]
mod json;
mod lock;
#[cfg(feature = "views")]
mod offloaded;
#[cfg(any(feature = "multipart", all(feature = "views", feature = "axum")))]
mod per_runtime;
#[cfg(feature = "forms")]
mod plain;
#[cfg(feature = "views")]
mod rows;
#[cfg(all(feature = "views", feature = "axum"))]
mod server;
#[cfg(all(feature = "views", feature = "axum"))]
mod shared;
#[cfg(any(feature = "multipart", all(feature = "views", feature = "axum")))]
mod storage;
#[cfg(feature = "views")]
#[doc(hidden)]
pub mod tab;
#[cfg(feature = "views")]
#[doc(hidden)]
pub mod tracked;
#[cfg(feature = "views")]
mod turn;
#[cfg(feature = "views")]
mod view;
#[cfg(feature = "views")]
mod visitor;

#[cfg(any(feature = "forms", all(feature = "views", feature = "serde")))]
pub use self::action::form::rules::Rules;
pub use self::action::invalid::{Input, Invalid};
pub use self::action::prepared::Action;
#[cfg(any(feature = "forms", all(feature = "views", feature = "serde")))]
pub use self::action::problem::{FieldProblem, Wording};
pub use self::action::upload::Upload;
#[cfg(any(feature = "views", feature = "forms"))]
pub use self::cookie::{Cookie, SameSite};
#[cfg(feature = "views")]
pub use self::offloaded::Offloaded;
#[cfg(feature = "forms")]
pub use self::plain::{Entered, FormLimits, Submitted, Zone};
#[cfg(feature = "views")]
pub use self::rows::Rows;
#[cfg(feature = "cookies")]
pub use self::server::set_cookie_secret;
#[cfg(all(feature = "views", feature = "axum"))]
pub use self::server::{
    Flash, Live, client, end_pages, events, limit_connections, route, shutdown, with_script,
};
#[cfg(all(feature = "views", feature = "axum"))]
pub use self::shared::{Presence, Shared};
#[cfg(any(feature = "multipart", all(feature = "views", feature = "axum")))]
pub use self::storage::limit_uploads;
#[cfg(feature = "views")]
pub use self::tab::{Callback, Child, NotTaken, Sender, Tab};
#[cfg(all(feature = "views", feature = "axum"))]
pub use self::tab::{Job, JobResult, Source};
#[cfg(feature = "views")]
pub use self::tracked::Tracked;
#[cfg(feature = "views")]
#[doc(hidden)]
pub use self::view::recorder::TrackedBlock;
#[cfg(feature = "views")]
pub use self::view::{Patch, View};
#[cfg(feature = "views")]
pub use self::visitor::{Target, Visitor};

/// The browser client: a script without dependencies that adopts every view on its page.
///
/// Serve it as `text/javascript`, and load it with `<script src="…" defer>`.
#[cfg(feature = "views")]
pub const CLIENT: &str = include_str!("client.min.js");
