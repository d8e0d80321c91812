//! Grows the stack, so that no template can overflow it.

/// The limits on nesting are set for the stack that rustc gives a macro.
const COMPILERS_STACK: usize = 16 << 20;

/// Runs `work`, which parses, lowers or prepares templates, with the stack that this needs.
pub(crate) fn with_compilers_stack<R>(work: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(COMPILERS_STACK / 4 * 3, COMPILERS_STACK, work)
}

/// Runs `work`, with a new stack if this one is nearly used up.
#[inline]
pub(crate) fn with_room<R>(work: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(512 << 10, 4 << 20, work)
}
