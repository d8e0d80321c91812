//! A failure inside `Display`, which cannot return it, since `to_string` would panic.
//!
//! The text says only where it failed. If a render is under way around it, as when a helper formats
//! a template, that fails too.

use std::cell::Cell;
use std::fmt;

use crate::Error;
use crate::buffer::Buffer;
use crate::status::Status;

thread_local! {
    static COUNT: Cell<u32> = const { Cell::new(0) };
    static LAST: Cell<Option<Error>> = const { Cell::new(None) };
}

/// Logs `error`, and writes what a page may show of it. Its message and its source may hold
/// secrets.
pub(crate) fn report(error: Error, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    error.log();
    let written = match error.position() {
        Some(position) => write!(f, "[template error at {}]", crate::escape(position)),
        None => f.write_str("[template error]"),
    };
    if LAST.try_with(|last| last.set(Some(error))).is_ok() {
        COUNT.set(COUNT.get().wrapping_add(1));
    }
    written
}

/// Runs `render`, and fails it with the last error that was reported meanwhile, if any was.
#[inline]
pub fn watching<'a>(buffer: &mut Buffer<'a>, render: impl FnOnce(&mut Buffer<'a>)) {
    let before = COUNT.get();
    render(buffer);
    if COUNT.get() != before {
        pass_on(buffer.status, before);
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
