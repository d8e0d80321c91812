//! Escaping, many bytes at a time: the algorithms, and the kernel that this processor runs.

mod algorithm;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
mod neon;
mod percent;
#[cfg(any(
    test,
    not(any(
        all(target_arch = "x86_64", target_feature = "sse2"),
        all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
    ))
))]
mod portable;
#[cfg(test)]
mod tests;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod x86;

use spacebars_shared::dialect::Dialect;

pub(super) use self::algorithm::OVERHANG;
use self::algorithm::short;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
use self::neon::{Baseline, long};
#[cfg(not(any(
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
)))]
use self::portable::{Baseline, long};
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
use self::x86::{Baseline, long};

/// A way to escape that keeps UTF-8 valid, and writes at most six bytes for each.
#[derive(Clone, Copy)]
pub(crate) enum Kernel {
    Html(Dialect),
    Percent,
}

impl Kernel {
    /// Writes `text` escaped at `to`, and gives the end of what it wrote.
    ///
    /// # Safety
    ///
    /// `to` must have room for `6 * text.len() + OVERHANG` bytes, apart from `text`.
    #[inline(always)]
    pub(super) unsafe fn run(self, to: *mut u8, text: &str) -> *mut u8 {
        // SAFETY: the room is the caller's.
        unsafe {
            match self {
                Self::Html(Dialect::Spacebars) => escape::<false>(to, text.as_bytes()),
                Self::Html(Dialect::Handlebars) => escape::<true>(to, text.as_bytes()),
                Self::Percent => percent::encode(to, text.as_bytes()),
            }
        }
    }
}

/// # Safety
///
/// As [`Kernel::run`].
#[inline(always)]
unsafe fn escape<const WIDE: bool>(to: *mut u8, text: &[u8]) -> *mut u8 {
    // SAFETY: the room is the caller's, and the length is checked for `long`.
    unsafe {
        if text.len() < 32 { short::<Baseline, WIDE>(to, text) } else { long::<WIDE>(to, text) }
    }
}
