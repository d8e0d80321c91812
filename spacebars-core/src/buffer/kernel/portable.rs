//! Plain Rust, for every other processor.

use super::algorithm::{Vector, blocks, dialect};
use crate::escaping::spelling::entity;

pub(super) struct Baseline;

impl Vector<16> for Baseline {
    #[inline(always)]
    unsafe fn hits<const WIDE: bool>(bytes: [u8; 16]) -> u64 {
        bytes
            .iter()
            .rev()
            .fold(0, |mask, byte| mask << 1 | u64::from(entity(*byte, dialect::<WIDE>()).is_some()))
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
