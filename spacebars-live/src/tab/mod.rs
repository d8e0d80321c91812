//! What a view can do besides answering its bindings, and the children that it can have.
//!
//! A `Tab` only leaves requests in its `mailbox`. `mounted` finds the mailboxes of a view and of
//! its children, and carries the requests out, for a server's session and for a test's visitor
//! alike.

mod callback;
mod child;
pub mod dispatch;
mod effect;
mod handle;
mod mailbox;
mod messages;
pub(crate) mod mounted;
pub(crate) mod parameters;
#[cfg(feature = "serde")]
mod query;
pub(crate) mod seats;
mod sender;
mod tasks;
#[cfg(feature = "axum")]
mod work;

pub use self::callback::Callback;
pub use self::child::Child;
pub use self::handle::Tab;
#[cfg(feature = "forms")]
pub(crate) use self::handle::show_messages;
pub use self::sender::{NotTaken, Sender};
#[cfg(feature = "axum")]
pub use self::work::{Job, JobResult, Source};
