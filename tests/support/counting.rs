//! An allocator that counts, for each thread.

#![allow(unsafe_code, reason = "an allocator cannot be written without it")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

#[derive(Clone, Copy, Debug)]
#[allow(dead_code, reason = "each program reads its own figures")]
pub struct Usage {
    pub allocations: usize,
    /// The bytes of all those.
    pub bytes: usize,
    /// The most bytes that were held at once.
    pub peak: isize,
    held: isize,
}

const NONE: Usage = Usage { allocations: 0, bytes: 0, peak: 0, held: 0 };

thread_local!(static USAGE: Cell<Usage> = const { Cell::new(NONE) });

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn count(allocations: usize, bytes: isize) {
    let before = USAGE.get();
    let held = before.held + bytes;
    USAGE.set(Usage {
        allocations: before.allocations + allocations,
        bytes: before.bytes + bytes.max(0).cast_unsigned(),
        peak: before.peak.max(held),
        held,
    });
}

// SAFETY: every request goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(1, layout.size().cast_signed());
        // SAFETY: the caller's promises are passed on.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        count(0, -layout.size().cast_signed());
        // SAFETY: the caller's promises are passed on.
        unsafe { System.dealloc(pointer, layout) }
    }
}

pub fn measure(work: impl FnOnce()) -> Usage {
    USAGE.set(NONE);
    work();
    USAGE.get()
}
