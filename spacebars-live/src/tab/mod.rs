//! What a view can do besides answering its bindings, and the children that it can have.
//!
//! A `Tab` only leaves requests in its `mailbox`. `mounted` finds the mailboxes of a view and of its
//! children, and carries the requests out, for a server's session and for a test's visitor alike.

mod callback;
mod child;
pub mod dispatch;
mod handle;
mod mailbox;
pub(crate) mod mounted;
#[cfg(feature = "serde")]
mod query;
pub(crate) mod seats;
#[cfg(feature = "axum")]
mod work;

pub use self::callback::{Callback, Sender};
pub use self::child::Child;
pub use self::handle::Tab;
#[cfg(feature = "axum")]
pub use self::work::{Job, Source};
