//! Lines and columns as types, so that rustc can print them in its errors.
//!
//! rustc checks every number in angle brackets as a body of its own, which is slow. So generated
//! code writes a small number as a byte string of that length.

/// The number `N`. A byte string coerces to it, and it is never read.
pub type Count<const N: usize> = *const [u8; N];

/// A number that nothing needs.
pub type AnyCount = *const [u8];

/// A number that is too large for a byte string.
#[inline(always)]
pub fn count<const N: usize>() -> Count<N> {
    std::ptr::null()
}
