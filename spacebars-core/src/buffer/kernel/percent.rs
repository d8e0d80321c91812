//! Percent-encoding without a branch for each byte.

use crate::escaping::url::is_unreserved;

/// For each byte: what is written for it, and last how long that is. All of it is ASCII.
static SPELLINGS: [[u8; 4]; 256] = {
    let mut table = [[0; 4]; 256];
    let mut byte = 0;
    let digits = b"0123456789ABCDEF";
    while byte < 256 {
        table[byte] = match is_unreserved(byte as u8) {
            true => [byte as u8, 0, 0, 1],
            false => [b'%', digits[byte / 16], digits[byte % 16], 3],
        };
        byte += 1;
    }
    table
};

/// Writes `text` percent-encoded at `to`, and gives the end of what it wrote.
///
/// # Safety
///
/// `to` must have room for `3 * text.len() + 1` bytes.
#[inline(never)]
pub(super) unsafe fn encode(to: *mut u8, text: &[u8]) -> *mut u8 {
    text.iter().fold(to, |to, byte| {
        let spelling = &SPELLINGS[usize::from(*byte)];
        // SAFETY: each byte uses up at most three bytes of room, and overhangs by one.
        unsafe {
            to.cast::<[u8; 4]>().write(*spelling);
            to.add(usize::from(spelling[3]))
        }
    })
}
