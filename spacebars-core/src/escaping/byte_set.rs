//! A quick search for the bytes that an escaper has to look at. Most text has none.

use std::iter::zip;
use std::ops::RangeInclusive;

/// A set of `N` ranges of bytes. None may hold a byte from the middle of a character.
pub(super) struct ByteSet<const N: usize> {
    #[cfg_attr(not(target_arch = "x86_64"), allow(dead_code, reason = "the table does alone"))]
    ranges: [RangeInclusive<u8>; N],
    table: [bool; 256],
    /// For ASCII and for the rest: by the low half of a byte, a bit for each high half that makes
    /// it a member.
    #[cfg_attr(not(target_arch = "x86_64"), allow(dead_code, reason = "the table does alone"))]
    by_halves: [[u8; 16]; 2],
}

impl<const N: usize> ByteSet<N> {
    pub const fn new(ranges: [RangeInclusive<u8>; N]) -> Self {
        let mut table = [false; 256];
        let mut at = 0;
        let mut by_halves = [[0; 16]; 2];
        while at < N {
            let mut byte = *ranges[at].start() as usize;
            while byte <= *ranges[at].end() as usize {
                assert!(byte & 0xC0 != 0x80);
                table[byte] = true;
                by_halves[byte / 128][byte % 16] |= 1 << (byte / 16 % 8);
                byte += 1;
            }
            at += 1;
        }
        Self { ranges, table, by_halves }
    }

    /// A mask of the members in `block`, the first byte lowest.
    ///
    /// The compiler's own vectors for this were twenty times as slow.
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    #[allow(unsafe_code)]
    #[inline(always)]
    fn members(&self, block: [u8; 16]) -> u32 {
        use std::arch::x86_64::{
            __m128i, _mm_add_epi8, _mm_cmpeq_epi8, _mm_cmpgt_epi8, _mm_movemask_epi8, _mm_or_si128,
            _mm_set1_epi8,
        };
        // SAFETY: this is compiled only with SSE2, and any 16 bytes are a vector.
        unsafe {
            let block = std::mem::transmute::<[u8; 16], __m128i>(block);
            let all = |byte: u8| _mm_set1_epi8(byte as i8);
            let mut hits = _mm_set1_epi8(0);
            for range in &self.ranges {
                let first = *range.start();
                let last = *range.end();
                // Comparisons are signed, so the range is moved to end at the highest such byte.
                let moved = _mm_add_epi8(block, all(127_u8.wrapping_sub(last)));
                let inside = match first == last {
                    true => _mm_cmpeq_epi8(block, all(first)),
                    false => _mm_cmpgt_epi8(moved, all(126_u8.wrapping_sub(last - first))),
                };
                hits = _mm_or_si128(hits, inside);
            }
            _mm_movemask_epi8(hits) as u32
        }
    }

    #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
    #[inline(always)]
    fn members(&self, block: [u8; 16]) -> u32 {
        block.iter().rfold(0, |mask, byte| mask << 1 | u32::from(self.has(byte)))
    }

    #[inline(always)]
    fn has(&self, byte: &u8) -> bool {
        self.table[usize::from(*byte)]
    }

    /// The offset of the first member in `text`.
    #[inline(always)]
    pub fn find(&self, text: &str) -> Option<usize> {
        let bytes = text.as_bytes();
        if bytes.len() >= 16 {
            return first_in_blocks(bytes, |block| self.members(block));
        }
        let ends = both_ends::<8>(bytes).or_else(|| both_ends::<4>(bytes));
        if ends.is_some_and(|ends| self.members(ends) == 0) {
            return None;
        }
        bytes.iter().position(|byte| self.has(byte))
    }

    /// As [`Self::find`], with more code, but several times as fast on long text in a set of
    /// many ranges.
    #[inline(always)]
    pub fn find_far(&self, text: &str) -> Option<usize> {
        if text.len() < 32 { self.find(text) } else { self.find_in_long(text) }
    }

    /// This is apart so that short texts do not pay for asking what the processor has.
    #[inline(never)]
    fn find_in_long(&self, text: &str) -> Option<usize> {
        #[cfg(target_arch = "x86_64")]
        #[allow(unsafe_code)]
        if is_x86_feature_detected!("avx2") {
            // SAFETY: AVX2 was just found.
            return unsafe { self.find_with_avx2(text.as_bytes()) };
        }
        self.find(text)
    }

    /// Looks each byte up by its halves, which costs the same for any number of ranges.
    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2")]
    fn find_with_avx2(&self, bytes: &[u8]) -> Option<usize> {
        use std::arch::x86_64::{
            __m256i, _mm256_and_si256, _mm256_cmpeq_epi8, _mm256_movemask_epi8, _mm256_or_si256,
            _mm256_set1_epi8, _mm256_set1_epi64x, _mm256_shuffle_epi8, _mm256_srli_epi16,
            _mm256_xor_si256,
        };
        use std::mem::transmute;

        #[allow(unsafe_code)]
        // SAFETY: any 32 bytes are a vector.
        let table = |half: [u8; 16]| unsafe { transmute::<[[u8; 16]; 2], __m256i>([half; 2]) };
        let ascii = table(self.by_halves[0]);
        let rest = table(self.by_halves[1]);
        let bits = _mm256_set1_epi64x(i64::from_le_bytes([1, 2, 4, 8, 16, 32, 64, 128]));
        first_in_blocks(bytes, |block: [u8; 32]| {
            #[allow(unsafe_code)]
            // SAFETY: any 32 bytes are a vector.
            let block = unsafe { transmute::<[u8; 32], __m256i>(block) };
            // A shuffle gives zero for a byte whose top bit is set, so only one table answers.
            let flipped = _mm256_xor_si256(block, _mm256_set1_epi8(i8::MIN));
            let allowed = _mm256_or_si256(
                _mm256_shuffle_epi8(ascii, block),
                _mm256_shuffle_epi8(rest, flipped),
            );
            let high_half = _mm256_and_si256(_mm256_srli_epi16::<4>(block), _mm256_set1_epi8(7));
            let bit = _mm256_shuffle_epi8(bits, high_half);
            _mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_and_si256(allowed, bit), bit)) as u32
        })
    }
}

/// The offset of the first byte that `members` marks. There must be at least `N` bytes.
#[inline(always)]
fn first_in_blocks<const N: usize>(
    bytes: &[u8],
    members: impl Fn([u8; N]) -> u32,
) -> Option<usize> {
    for (number, block) in bytes.as_chunks().0.iter().enumerate() {
        let found = members(*block);
        if found != 0 {
            return Some(N * number + found.trailing_zeros() as usize);
        }
    }
    let found = members(*bytes.last_chunk()?);
    (found != 0).then(|| bytes.len() - N + found.trailing_zeros() as usize)
}

/// Whether `test` holds for any byte of `text` and the next, which after the last is zero.
///
/// The compiler tests many bytes at once if `test` has no branches: write `&` and `|` in it.
#[inline(always)]
pub(super) fn has_pair(text: &str, test: impl Fn(u8, u8) -> bool) -> bool {
    let Some((last, bytes)) = text.as_bytes().split_last() else { return false };
    test(*last, 0) || any_of_both(bytes, &text.as_bytes()[1..], test)
}

/// Whether `test` holds for the two bytes at any one offset of two slices of one length.
#[inline(never)]
fn any_of_both(left: &[u8], right: &[u8], test: impl Fn(u8, u8) -> bool) -> bool {
    #[cfg(target_arch = "x86_64")]
    #[allow(unsafe_code)]
    if left.len() >= 32 && is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn with_avx2(left: &[u8], right: &[u8], test: impl Fn(u8, u8) -> bool) -> bool {
            any_in_blocks::<32>(left, right, test)
        }
        // SAFETY: AVX2 was just found.
        return unsafe { with_avx2(left, right, test) };
    }
    any_in_blocks::<16>(left, right, test)
}

#[inline(always)]
fn any_in_blocks<const N: usize>(left: &[u8], right: &[u8], test: impl Fn(u8, u8) -> bool) -> bool {
    let Some(last) = left.last_chunk().zip(right.last_chunk()) else {
        return zip(left, right).any(|(left, right)| test(*left, *right));
    };
    let mut found = [0_u8; N];
    let mut look = |(left, right): (&[u8; N], &[u8; N])| {
        for at in 0..N {
            found[at] |= if test(left[at], right[at]) { 0xFF } else { 0 };
        }
    };
    look(last);
    zip(left.as_chunks().0, right.as_chunks().0).for_each(look);
    found.iter().fold(0, |all, one| all | one) != 0
}

/// The first and the last `N` bytes, repeated to fill a block.
#[inline(always)]
fn both_ends<const N: usize>(bytes: &[u8]) -> Option<[u8; 16]> {
    let ends = [*bytes.first_chunk::<N>()?, *bytes.last_chunk()?];
    let mut block = [0; 16];
    block.chunks_exact_mut(2 * N).for_each(|part| part.copy_from_slice(ends.as_flattened()));
    Some(block)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blocks_agree_with_the_table_on_every_byte() {
        let set = ByteSet::new([0..=0x1F, b'"'..=b'"', b'{'..=0x7F, 0xE0..=0xE2]);
        for byte in 0..=255 {
            assert_eq!(set.members([byte; 16]), if set.has(&byte) { 0xFFFF } else { 0 }, "{byte}");
        }
    }

    #[test]
    fn a_far_search_agrees_with_the_table() {
        let set = ByteSet::new([0..=0x1F, b'"'..=b'"', b'{'..=0x7F, 0xE0..=0xE2]);
        let characters = (0..0x800).chain((0x800..0x11_0000).step_by(0x3FF));
        for c in characters.filter_map(char::from_u32) {
            for (before, after) in [(0, 40), (15, 17), (31, 0), (40, 60), (70, 0)] {
                let text = format!("{}{c}{}", "a".repeat(before), "z".repeat(after));
                assert_eq!(set.find_far(&text), text.bytes().position(|byte| set.has(&byte)));
            }
        }
    }

    #[test]
    fn a_pair_is_found_wherever_it_stands() {
        let test = |byte, next| (byte == b'x') & (next != b'-');
        for length in 0..100 {
            for at in 0..=length {
                for (pair, is_found) in [("x", true), ("x-", false)] {
                    let text = " ".repeat(at) + pair + &" ".repeat(length - at);
                    assert_eq!(has_pair(&text, test), is_found, "{text:?}");
                    let next = text[1..].to_owned() + " ";
                    let in_small_blocks =
                        any_in_blocks::<16>(text.as_bytes(), next.as_bytes(), test);
                    assert_eq!(in_small_blocks, is_found, "{text:?}");
                }
            }
        }
    }

    #[test]
    fn the_first_member_is_found_wherever_it_stands() {
        let set = ByteSet::new([0..=0x1F, b'x'..=b'z', 0xE2..=0xE2]);
        for length in 0..70 {
            assert_eq!(set.find(&"w".repeat(length)), None);
            for (at, member) in (0..=length).zip(["\0", "\x1F", "x", "z", "—"].iter().cycle()) {
                let text = format!("{}{member}{}", " ".repeat(at), "{".repeat(length - at));
                assert_eq!(set.find(&text), Some(at), "{text:?}");
                assert_eq!(set.find(&(text + "y")), Some(at));
            }
        }
    }
}
