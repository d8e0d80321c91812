//! What the code of a binding such as `{{on "click" remove id}}` calls.
//!
//! `method` has rustc find what the view's method takes, and the arguments are converted as for any
//! call. If the render is for a live page, `kept` makes them owned and `binder` makes an action of
//! both. `trigger` notes that among the `bindings` under an id, which is all that the page gets. In
//! any other render a binding writes nothing.

#![cfg_attr(not(feature = "views"), allow(dead_code, reason = "only live pages run actions"))]

mod binder;
pub(crate) mod bindings;
pub(crate) mod control;
pub mod dispatch;
#[cfg(any(feature = "forms", all(feature = "views", feature = "serde")))]
pub(crate) mod form;
pub(crate) mod invalid;
mod kept;
mod method;
pub(crate) mod owner;
pub(crate) mod prepared;
#[cfg(any(feature = "forms", all(feature = "views", feature = "serde")))]
pub(crate) mod problem;
pub(crate) mod rows;
pub(crate) mod sent;
pub mod shape;
mod trigger;
#[cfg(feature = "forms")]
mod unclear_rows;
pub(crate) mod upload;

#[cfg(feature = "views")]
pub(crate) use self::binder::hasher;
pub use self::binder::{Binder, binder};
#[cfg(feature = "views")]
pub(crate) use self::bindings::{ATTRIBUTE, Binding, Bindings};
pub use self::kept::*;
pub use self::method::*;
pub use self::sent::Sent;
pub use self::trigger::Trigger;
