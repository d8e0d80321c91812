//! A quick search for the bytes that an escaper has to look at. Most text has none.

use std::ops::RangeInclusive;

/// A set of `N` ranges of bytes. None may hold a byte from the middle of a character.
pub(super) struct ByteSet<const N: usize> {
    #[cfg_attr(not(target_arch = "x86_64"), allow(dead_code, reason = "the table does alone"))]
    ranges: [RangeInclusive<u8>; N],
    table: [bool; 256],
}

impl<const N: usize> ByteSet<N> {
    pub const fn new(ranges: [RangeInclusive<u8>; N]) -> Self {
        let (mut table, mut at) = ([false; 256], 0);
        while at < N {
            let mut byte = *ranges[at].start() as usize;
            while byte <= *ranges[at].end() as usize {
                assert!(byte & 0xC0 != 0x80);
                table[byte] = true;
                byte += 1;
            }
            at += 1;
        }
        Self { ranges, table }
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
            let (all, mut hits) = (|byte: u8| _mm_set1_epi8(byte as i8), _mm_set1_epi8(0));
            for range in &self.ranges {
                let (first, last) = (*range.start(), *range.end());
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
        let Some(last) = bytes.last_chunk() else {
            if both_ends::<8>(bytes)
                .or_else(|| both_ends::<4>(bytes))
                .is_some_and(|ends| self.members(ends) == 0)
            {
                return None;
            }
            return bytes.iter().position(|byte| self.has(byte));
        };
        let first_in = |block: &[u8; 16], start: usize| {
            let members = self.members(*block);
            (members != 0).then(|| start + members.trailing_zeros() as usize)
        };
        for (number, block) in bytes.as_chunks().0.iter().enumerate() {
            if let Some(at) = first_in(block, 16 * number) {
                return Some(at);
            }
        }
        first_in(last, bytes.len() - 16)
    }
}

/// The first and the last `N` bytes, repeated to fill a block.
#[inline(always)]
fn both_ends<const N: usize>(bytes: &[u8]) -> Option<[u8; 16]> {
    let (ends, mut block) = ([*bytes.first_chunk::<N>()?, *bytes.last_chunk()?], [0; 16]);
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
