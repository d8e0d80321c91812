//! Notices when a render reads something that can change unseen, such as the clock.
//!
//! A live view skips a `{{#*tracked}}` block only if its last render did not.

use std::cell::{Cell, RefCell};

thread_local! {
    static READS: Cell<u64> = const { Cell::new(0) };
    /// The addresses of the handles that the innermost block names, and so follows by itself.
    static NAMED: RefCell<Vec<usize>> = const { RefCell::new(Vec::new()) };
}

/// Says that the render on this thread, if there is one, reads such a thing.
pub fn note_read() {
    READS.set(READS.get() + 1);
}

/// How often that has been said.
pub fn reads() -> u64 {
    READS.get()
}

/// Says that the render reads the content of the handle with this `address`.
pub(crate) fn note_handle(address: usize) {
    if NAMED.try_with(|named| named.borrow().contains(&address)) != Ok(true) {
        note_read();
    }
}

/// Sets the handles whose content is no such thing, and gives those that were set before.
pub fn replace_named(addresses: Vec<usize>) -> Vec<usize> {
    NAMED.try_with(|named| named.replace(addresses)).unwrap_or_default()
}
