//! A failure inside `Display`, which cannot return it, since `to_string` would panic.
//!
//! The text says only where it failed. If a render is under way around it, as when a helper formats
//! a template, that fails too.

use std::cell::Cell;
use std::fmt;

use crate::Error;
use crate::status::Status;

thread_local! {
    static COUNT: Cell<u32> = const { Cell::new(0) };
    static LAST: Cell<Option<Error>> = const { Cell::new(None) };
}

/// Logs `error`, and writes what a page may show of it. Its message and its source may hold secrets.
pub(crate) fn report(error: Error, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    log::error!(target: "spacebars", "a template was not rendered: {error:#}");
    let written = match error.position() {
        Some(position) => write!(f, "[template error at {}]", crate::escape(position)),
        None => f.write_str("[template error]"),
    };
    if LAST.try_with(|last| last.set(Some(error))).is_ok() {
        COUNT.set(COUNT.get().wrapping_add(1));
    }
    written
}

/// Notices the failures that are reported on this thread from now on.
pub(crate) struct Watch(u32);

impl Watch {
    #[inline]
    pub fn start() -> Self {
        Self(COUNT.get())
    }

    /// Passes the last of them on to `status`.
    #[inline]
    pub fn finish(self, status: &Status) {
        if COUNT.get() != self.0 {
            pass_on(status, self.0);
        }
    }
}

#[cold]
fn pass_on(status: &Status, count: u32) {
    // From here on it is this render's error, which its caller may handle.
    COUNT.set(count);
    if let Some(error) = LAST.take() {
        status.fail(error);
    }
}
