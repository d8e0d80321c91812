//! Locks that a panic does not poison.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// What these locks guard is whole between statements, so a panic in a user's code poisons nothing.
pub(crate) fn lock<T: ?Sized>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
