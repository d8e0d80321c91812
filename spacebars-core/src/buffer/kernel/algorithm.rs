//! The algorithm is written once, over a [`Vector`]. Each platform supplies only a way to find
//! the special bytes. `WIDE` adds Handlebars' `'`, `=` and backtick to `& < > "`.

use spacebars_shared::dialect::Dialect;

use crate::escaping::spelling::entity;

/// How far a kernel may write past the worst case of six bytes for each byte.
pub(in crate::buffer) const OVERHANG: usize = 32;

/// For each byte: what is written for it, and last how long that is.
const fn replacements(dialect: Dialect) -> [[u8; 8]; 256] {
    let mut table = [[0; 8]; 256];
    let mut byte = 0;
    while byte < 256 {
        table[byte] = [byte as u8, 0, 0, 0, 0, 0, 0, 1];
        if let Some(text) = entity(byte as u8, dialect) {
            table[byte].split_at_mut(text.len()).0.copy_from_slice(text.as_bytes());
            table[byte][7] = text.len() as u8;
        }
        byte += 1;
    }
    table
}

static REPLACEMENTS: [[[u8; 8]; 256]; 2] =
    [replacements(dialect::<false>()), replacements(dialect::<true>())];

/// The dialect that `WIDE` stands for. A const parameter cannot be an enum.
pub(super) const fn dialect<const WIDE: bool>() -> Dialect {
    if WIDE { Dialect::Handlebars } else { Dialect::Spacebars }
}

/// A way to look at `N` bytes at once.
pub(super) trait Vector<const N: usize> {
    /// How many bits of a mask belong to each byte. Only one of them is ever set.
    const STRIDE: u32 = 1;

    /// A mask of the special bytes, the first byte lowest.
    ///
    /// # Safety
    ///
    /// The processor must have the instructions that the implementation uses.
    unsafe fn hits<const WIDE: bool>(bytes: [u8; N]) -> u64;
}

/// # Safety
///
/// `to` must have room for eight bytes.
#[inline(always)]
unsafe fn replace<const WIDE: bool>(to: *mut u8, byte: u8) -> *mut u8 {
    // As an array, this would be written in three pieces.
    let replacement = u64::from_le_bytes(REPLACEMENTS[usize::from(WIDE)][usize::from(byte)]);
    // SAFETY: the room is the caller's, and at most six of the eight bytes are kept.
    unsafe {
        to.cast::<u64>().write_unaligned(replacement.to_le());
        to.add((replacement >> 56) as usize)
    }
}

/// # Safety
///
/// As [`super::escape`].
#[inline(never)]
unsafe fn bytewise<const WIDE: bool>(to: *mut u8, text: &[u8]) -> *mut u8 {
    // SAFETY: each byte uses up at most six bytes of room, and overhangs by at most seven.
    text.iter().fold(to, |to, byte| unsafe { replace::<WIDE>(to, *byte) })
}

/// The first and the last `N` bytes of `text`, which overlap unless it is `2 * N` long.
#[inline]
fn ends<const N: usize>(text: &[u8]) -> Option<([u8; N], [u8; N])> {
    text.first_chunk().copied().zip(text.last_chunk().copied())
}

/// Copies a text of `length` bytes by its [`ends`].
///
/// # Safety
///
/// `to` must have room for `length` bytes, which must be between `N` and `2 * N`.
#[inline]
unsafe fn copy_ends<const N: usize>(
    to: *mut u8,
    (first, last): ([u8; N], [u8; N]),
    length: usize,
) -> *mut u8 {
    // SAFETY: both writes lie within the `length` bytes, and together they cover them.
    unsafe {
        to.cast::<[u8; N]>().write(first);
        to.add(length - N).cast::<[u8; N]>().write(last);
        to.add(length)
    }
}

#[inline]
fn joined<const N: usize>((first, last): ([u8; N], [u8; N])) -> [u8; 16] {
    let mut bytes = [0; 16];
    bytes[..N].copy_from_slice(&first);
    bytes[N..2 * N].copy_from_slice(&last);
    bytes
}

/// Most short strings hold nothing special, and take two loads, one test and two stores.
///
/// # Safety
///
/// As [`super::escape`] and [`Vector::hits`]; `text` must be at most 32 bytes long.
#[inline(always)]
pub(super) unsafe fn short<V: Vector<16>, const WIDE: bool>(to: *mut u8, text: &[u8]) -> *mut u8 {
    // SAFETY: each branch is taken only when the text is too short for the one before, so its
    // length is at most twice that of its ends. The rest is the caller's.
    unsafe {
        if let Some(ends) = ends::<16>(text) {
            if V::hits::<WIDE>(ends.0) | V::hits::<WIDE>(ends.1) == 0 {
                return copy_ends(to, ends, text.len());
            }
        } else if let Some(ends) = ends::<8>(text) {
            if V::hits::<WIDE>(joined(ends)) == 0 {
                return copy_ends(to, ends, text.len());
            }
        } else if let Some(ends) = ends::<4>(text) {
            if V::hits::<WIDE>(joined(ends)) == 0 {
                return copy_ends(to, ends, text.len());
            }
        } else if let Some(ends) = ends::<2>(text)
            && V::hits::<WIDE>(joined(ends)) == 0
        {
            return copy_ends(to, ends, text.len());
        }
        bytewise::<WIDE>(to, text)
    }
}

/// Writes `length` bytes from `from`, of which those in `hits` are special.
///
/// # Safety
///
/// `length` must be at most `N`, and `hits` may mark only bytes within it. `from` must be
/// readable for `length + N` bytes, and `to` must have room for `6 * length + N`.
#[inline(always)]
unsafe fn block<const N: usize, const WIDE: bool>(
    mut to: *mut u8,
    from: *const u8,
    length: usize,
    mut hits: u64,
    stride: u32,
) -> *mut u8 {
    let mut done = 0;
    // SAFETY: `done` never passes `length`, so each copy of `N` bytes stays within what the
    // caller vouches for. Bytes copied past a special one are overwritten or left unused.
    unsafe {
        to.cast::<[u8; N]>().write(from.cast::<[u8; N]>().read());
        while hits != 0 {
            let at = (hits.trailing_zeros() / stride) as usize;
            hits &= hits - 1;
            to = replace::<WIDE>(to.add(at - done), from.add(at).read());
            done = at + 1;
            to.cast::<[u8; N]>().write(from.add(done).cast::<[u8; N]>().read());
        }
        to.add(length - done)
    }
}

/// # Safety
///
/// As [`super::escape`] and [`Vector::hits`]; `text` must be at least `N` bytes long, and `N` at
/// most [`OVERHANG`].
#[inline(always)]
pub(super) unsafe fn blocks<V: Vector<N>, const N: usize, const WIDE: bool>(
    mut to: *mut u8,
    mut text: &[u8],
) -> *mut u8 {
    // SAFETY: a block is taken only while `2 * N` bytes are left, which leaves between `N` and
    // `2 * N` for the end. That is read from a copy which is long enough for `block`.
    unsafe {
        while text.len() >= 2 * N {
            let hits = V::hits::<WIDE>(text.as_ptr().cast::<[u8; N]>().read());
            to = block::<N, WIDE>(to, text.as_ptr(), N, hits, V::STRIDE);
            text = &text[N..];
        }
        let Some(ends) = ends::<N>(text) else { return bytewise::<WIDE>(to, text) };
        let first = V::hits::<WIDE>(ends.0);
        let last = V::hits::<WIDE>(ends.1);
        if first | last == 0 {
            return copy_ends(to, ends, text.len());
        }
        let mut padded = [0; 3 * OVERHANG];
        let from = padded.as_mut_ptr();
        copy_ends(from, ends, text.len());
        let rest = text.len() - N;
        let last = last.checked_shr((N - rest) as u32 * V::STRIDE).unwrap_or(0);
        to = block::<N, WIDE>(to, from, N, first, V::STRIDE);
        block::<N, WIDE>(to, from.add(N), rest, last, V::STRIDE)
    }
}
