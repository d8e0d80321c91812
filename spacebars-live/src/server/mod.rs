//! Live views over axum.

mod app;
mod early;
mod edits;
mod ending;
mod feed;
mod origin;
mod page;
mod routes;
mod runtime;
mod script;
mod session;
mod shared;
mod socket;
mod stream;
mod ticket;

pub use self::app::Live;
pub use self::ending::shutdown;
pub use self::routes::{client, route, with_script};
pub use self::runtime::limit_connections;
pub use self::shared::Shared;
pub use self::stream::events;

use std::sync::{Mutex, MutexGuard, PoisonError};

/// What these locks guard is whole between statements, so a panic in a user's code poisons nothing.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
