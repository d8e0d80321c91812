//! How much room a template's next render gets.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Room beyond the page, since the fast path asks for the worst case of each value.
const SLACK: usize = 320;
/// Below this, spare room costs less than a write that other threads would have to fetch.
const SMALL: usize = 1024;

/// The expected length. It is written only when it was well off, so that threads which render
/// the same template share it without contention.
pub struct SizeHint(AtomicUsize);

impl SizeHint {
    pub const fn new(fixed: usize) -> Self {
        Self(AtomicUsize::new(fixed))
    }

    #[inline]
    pub fn capacity(&self) -> usize {
        self.0.load(Relaxed) + SLACK
    }

    #[inline]
    pub fn learn(&self, page: &mut String) {
        let expected = self.0.load(Relaxed);
        if page.len() > expected || expected > SMALL && page.len() < expected / 4 {
            self.correct(page, expected);
        }
    }

    #[cold]
    fn correct(&self, page: &mut String, expected: usize) {
        self.0.store(page.len() + page.len() / 8, Relaxed);
        if page.len() < expected {
            page.shrink_to(self.capacity());
        }
    }
}
