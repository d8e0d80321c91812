//! SSE2, which every x86-64 processor has, and AVX2 where it is found at run time.

use std::arch::x86_64::{
    __m128i, __m256i, _mm_cmpeq_epi8, _mm_movemask_epi8, _mm_or_si128, _mm_set1_epi8,
    _mm256_cmpeq_epi8, _mm256_movemask_epi8, _mm256_shuffle_epi8,
};
use std::mem::transmute;

use super::algorithm::{Vector, blocks, dialect};
use crate::escaping::spelling::entity;

pub(super) struct Baseline;

impl Vector<16> for Baseline {
    #[inline]
    unsafe fn hits<const WIDE: bool>(bytes: [u8; 16]) -> u64 {
        // SAFETY: this module is compiled only with SSE2, and any 16 bytes are a vector.
        unsafe {
            let bytes = transmute::<[u8; 16], __m128i>(bytes);
            // Special bytes come in pairs that differ in one bit, which `ignored` sets.
            let is = |ignored: i8, byte: u8| {
                _mm_cmpeq_epi8(
                    _mm_or_si128(bytes, _mm_set1_epi8(ignored)),
                    _mm_set1_epi8(byte as i8),
                )
            };
            let mut hits = _mm_or_si128(is(4, b'&'), is(2, b'>'));
            if WIDE {
                hits = _mm_or_si128(
                    _mm_or_si128(hits, is(0, b'\'')),
                    _mm_or_si128(is(0, b'='), is(0, b'`')),
                );
            }
            u64::from(_mm_movemask_epi8(hits) as u32)
        }
    }
}

struct Avx2;

/// For each low half of a byte, the special byte that has it. No two share one.
const fn by_low_half<const WIDE: bool>() -> [u8; 32] {
    let mut table = [0xFF; 32];
    let mut byte = 0;
    while byte < 128 {
        if entity(byte, dialect::<WIDE>()).is_some() {
            (table[byte as usize % 16], table[byte as usize % 16 + 16]) = (byte, byte);
        }
        byte += 1;
    }
    table
}

impl Vector<32> for Avx2 {
    #[inline(always)]
    unsafe fn hits<const WIDE: bool>(bytes: [u8; 32]) -> u64 {
        // SAFETY: the caller vouches for AVX2, and any 32 bytes are a vector.
        unsafe {
            let bytes = transmute::<[u8; 32], __m256i>(bytes);
            let table = transmute::<[u8; 32], __m256i>(const { by_low_half::<WIDE>() });
            u64::from(_mm256_movemask_epi8(_mm256_cmpeq_epi8(
                _mm256_shuffle_epi8(table, bytes),
                bytes,
            )) as u32)
        }
    }
}

/// # Safety
///
/// As [`blocks`]; the processor must have AVX2 and BMI1.
#[target_feature(enable = "avx2,bmi1")]
pub(super) unsafe fn avx2<const WIDE: bool>(to: *mut u8, text: &[u8]) -> *mut u8 {
    // SAFETY: all of it is the caller's.
    unsafe { blocks::<Avx2, 32, WIDE>(to, text) }
}

/// # Safety
///
/// As [`blocks`].
#[inline(never)]
pub(super) unsafe fn sse2<const WIDE: bool>(to: *mut u8, text: &[u8]) -> *mut u8 {
    // SAFETY: all of it is the caller's.
    unsafe { blocks::<Baseline, 16, WIDE>(to, text) }
}

#[inline(always)]
pub(super) fn has_avx2() -> bool {
    is_x86_feature_detected!("avx2") && is_x86_feature_detected!("bmi1")
}

/// # Safety
///
/// As [`super::escape`]; `text` must be at least 32 bytes long.
#[inline(never)]
pub(super) unsafe fn long<const WIDE: bool>(to: *mut u8, text: &[u8]) -> *mut u8 {
    // SAFETY: AVX2 is used only where it was found. The rest is the caller's.
    unsafe { if has_avx2() { avx2::<WIDE>(to, text) } else { sse2::<WIDE>(to, text) } }
}
