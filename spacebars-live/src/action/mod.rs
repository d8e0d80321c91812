//! What the code of a binding such as `{{on "click" remove id}}` calls.
//!
//! `method` has rustc find what the view's method takes, and the arguments are converted as for any
//! call. If the render is for a live page, `kept` makes them owned, and `bindings` notes them under an
//! id, which is all that the page gets. In any other render a binding writes nothing.

#![cfg_attr(not(feature = "views"), allow(dead_code, reason = "only live pages run actions"))]

mod bindings;
pub mod dispatch;
#[cfg(all(feature = "views", feature = "serde"))]
mod form;
pub(crate) mod invalid;
mod kept;
mod method;
mod sent;

pub use self::bindings::*;
pub use self::kept::*;
pub use self::method::*;
pub use self::sent::Sent;
