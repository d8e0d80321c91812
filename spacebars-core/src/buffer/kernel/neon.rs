//! NEON, on little-endian AArch64.

use std::arch::aarch64::{
    vceqq_u8, vdupq_n_u8, vget_lane_u64, vld1q_u8, vorrq_u8, vreinterpret_u64_u8,
    vreinterpretq_u16_u8, vshrn_n_u16,
};

use super::algorithm::{Vector, blocks};

pub(super) struct Baseline;

impl Vector<16> for Baseline {
    const STRIDE: u32 = 4;

    #[inline]
    unsafe fn hits<const WIDE: bool>(bytes: [u8; 16]) -> u64 {
        // SAFETY: this module is compiled only with NEON, and the load reads the 16 bytes given.
        unsafe {
            let bytes = vld1q_u8(bytes.as_ptr());
            // Special bytes come in pairs that differ in one bit, which `ignored` sets.
            let is = |ignored: u8, byte: u8| {
                vceqq_u8(vorrq_u8(bytes, vdupq_n_u8(ignored)), vdupq_n_u8(byte))
            };
            let mut hits = vorrq_u8(is(4, b'&'), is(2, b'>'));
            if WIDE {
                hits = vorrq_u8(vorrq_u8(hits, is(0, b'\'')), vorrq_u8(is(0, b'='), is(0, b'`')));
            }
            // NEON has no movemask; narrowing leaves four bits for each byte.
            let halves = vshrn_n_u16::<4>(vreinterpretq_u16_u8(hits));
            vget_lane_u64::<0>(vreinterpret_u64_u8(halves)) & 0x1111_1111_1111_1111
        }
    }
}

/// # Safety
///
/// As [`super::escape`]; `text` must be at least 32 bytes long.
#[inline(never)]
pub(super) unsafe fn long<const WIDE: bool>(to: *mut u8, text: &[u8]) -> *mut u8 {
    // SAFETY: all of it is the caller's.
    unsafe { blocks::<Baseline, 16, WIDE>(to, text) }
}
