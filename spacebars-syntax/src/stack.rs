//! Grows the stack where templates are read at run time.
//! A macro has rustc's, which the limits on nesting fit.

/// Runs `work`, with a new stack if this one is nearly used up. Each step into a block, an
/// inclusion or a sub-expression calls this. What is left is enough for the small recursions, such
/// as dropping a tree.
#[inline]
pub fn with_room<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(feature = "stacker")]
    return stacker::maybe_grow(768 << 10, 4 << 20, work);
    #[cfg(not(feature = "stacker"))]
    work()
}
