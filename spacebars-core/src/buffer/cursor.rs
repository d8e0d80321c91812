//! Writes into a buffer's spare capacity through two pointers that can live in registers.
//!
//! Each run of fixed text, value and fixed text costs one capacity check. Slow paths get the
//! buffer and never the cursor, so that the cursor's address is never taken.

use std::hint::cold_path;
use std::{ptr, slice};

use spacebars_shared::dialect::Dialect;
use spacebars_shared::escape::Enclosure;

use super::{AttributeState, Buffer, Kernel, kernel};

/// The most that a number writes: a sign, twenty digits, and a point with three more.
const NUMBER_ROOM: usize = 25;
/// The shortest piece of a string that is worth escaping before more room is made.
const PIECE: usize = 16;

/// Where a template is writing.
///
/// Invariant: `at..end` is the unused end of the string's allocation, and the bytes from the
/// string's start to `at` are initialised UTF-8. The string's length may lag behind `at`, so
/// a cursor that is dropped, or unwound past, loses text but leaves a valid string.
///
/// The one exception: both pointers are null while a `Fork` has them. If that never gives them
/// back, the cursor has no room, and so gets new pointers before it writes.
pub struct Cursor<'b, 'a> {
    at: *mut u8,
    end: *mut u8,
    buffer: &'b mut Buffer<'a>,
}

/// A cursor in a function's own variables, which goes on from another cursor or from a buffer.
pub(crate) struct Fork<'b, 'a> {
    pub cursor: Cursor<'b, 'a>,
    parent: Option<[&'b mut *mut u8; 2]>,
}

impl<'b, 'a> Fork<'b, 'a> {
    #[inline(always)]
    pub fn of_buffer(buffer: &'b mut Buffer<'a>) -> Self {
        Self { cursor: Cursor::new(buffer), parent: None }
    }

    #[inline(always)]
    pub fn of(Cursor { at, end, buffer }: &'b mut Cursor<'_, 'a>) -> Self {
        let cursor = Cursor { at: *at, end: *end, buffer };
        (*at, *end) = (ptr::null_mut(), ptr::null_mut());
        Self { cursor, parent: Some([at, end]) }
    }

    /// Hands what was written back to where this came from.
    #[inline(always)]
    pub fn join(mut self) {
        match self.parent {
            Some([at, end]) => (*at, *end) = (self.cursor.at, self.cursor.end),
            None => self.cursor.with(|_| ()),
        }
    }
}

#[inline]
fn spare(buffer: &mut Buffer<'_>) -> (*mut u8, *mut u8) {
    // SAFETY: nothing is written here; the pointers only cover bytes past the string's length.
    let bytes = unsafe { buffer.text.as_mut_vec() };
    let start = bytes.as_mut_ptr();
    (start.wrapping_add(bytes.len()), start.wrapping_add(bytes.capacity()))
}

/// Renews a cursor's pointers when its buffer comes back, since the string may have moved. That
/// must also happen after a panic: a `Display` impl can catch one, and then write more.
struct BufferLoan<'c, 'b, 'a>(&'c mut Cursor<'b, 'a>);

impl Drop for BufferLoan<'_, '_, '_> {
    #[inline(always)]
    fn drop(&mut self) {
        (self.0.at, self.0.end) = spare(self.0.buffer);
    }
}

impl<'b, 'a> Cursor<'b, 'a> {
    #[inline(always)]
    pub(crate) fn new(buffer: &'b mut Buffer<'a>) -> Self {
        let (at, end) = spare(buffer);
        Self { at, end, buffer }
    }

    /// The buffer, whose text may lag behind.
    #[inline(always)]
    pub fn buffer(&self) -> &Buffer<'a> {
        self.buffer
    }

    /// The buffer's tape, and how long its text is.
    #[inline(always)]
    pub(crate) fn tape(&mut self) -> Option<(&mut super::tape::Tape, usize)> {
        let length = self.length();
        self.buffer.tape.as_deref_mut().map(|tape| (tape, length))
    }

    /// What the outer templates have opened around this one.
    #[inline(always)]
    pub(crate) fn enclosure(&mut self) -> &mut Enclosure {
        &mut self.buffer.enclosure
    }

    /// What has been seen of the attribute value that is being written.
    #[inline(always)]
    pub(crate) fn attribute_state(&mut self) -> &mut AttributeState {
        &mut self.buffer.attribute
    }

    /// As [`Buffer::hold`].
    #[inline(always)]
    pub(crate) fn hold(&mut self) -> usize {
        match self.buffer.try_hold() {
            true => self.length(),
            false => self.with(Buffer::hold),
        }
    }

    #[inline(always)]
    pub(crate) fn release(&mut self) {
        self.buffer.release();
    }

    /// The text from the offset `start` on, or nothing if there is no such place.
    #[inline(always)]
    pub(crate) fn text_from(&self, start: usize) -> &str {
        let length = self.length();
        let text = match self.at.is_null() {
            true => self.buffer.text.as_str(),
            // SAFETY: by the invariant, this many bytes before `at` are allocated and hold UTF-8.
            false => unsafe {
                str::from_utf8_unchecked(slice::from_raw_parts(self.at.sub(length), length))
            },
        };
        text.get(start..).unwrap_or_default()
    }

    /// Lends a copy of this cursor, so that this one's own address is never taken.
    #[inline(always)]
    pub fn lend(&mut self, work: impl FnOnce(&mut Cursor<'_, 'a>)) {
        // Taken apart, so that nothing which `work` can reach points at this cursor.
        let Fork { mut cursor, parent } = Fork::of(self);
        work(&mut cursor);
        Fork { cursor, parent }.join();
    }

    #[inline(always)]
    pub(crate) fn length(&self) -> usize {
        match self.end.is_null() {
            true => self.buffer.text.len(),
            false => self.buffer.text.capacity() - self.room(),
        }
    }

    #[inline(always)]
    fn room(&self) -> usize {
        self.end.addr() - self.at.addr()
    }

    /// Brings the buffer up to date.
    #[inline(always)]
    pub(crate) fn save(&mut self) {
        let length = self.length();
        // SAFETY: by the invariant, this many bytes are allocated and hold UTF-8.
        unsafe { self.buffer.text.as_mut_vec().set_len(length) };
    }

    /// Brings the buffer up to date and lends it out.
    #[inline(always)]
    pub fn with<R>(&mut self, work: impl FnOnce(&mut Buffer<'a>) -> R) -> R {
        self.save();
        let loan = BufferLoan(self);
        work(loan.0.buffer)
    }

    /// # Safety
    ///
    /// There must be room for `text`.
    #[inline(always)]
    unsafe fn put(&mut self, text: &str) {
        // SAFETY: the caller has checked the room, which no borrowed string can overlap.
        unsafe {
            ptr::copy_nonoverlapping(text.as_ptr(), self.at, text.len());
            self.at = self.at.add(text.len());
        }
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, text: &str) {
        if self.room() < text.len() {
            cold_path();
            return self.with(|buffer| push_slowly(buffer, text));
        }
        // SAFETY: the room was just checked.
        unsafe { self.put(text) }
    }

    /// Writes a short text that needs no escaping between two fixed ones.
    #[inline(always)]
    pub(crate) fn word(&mut self, before: &str, word: &str, after: &str) {
        let needed = before.len() + word.len() + after.len();
        if self.room() < needed {
            cold_path();
            self.with(|buffer| grow(buffer, needed));
        }
        // SAFETY: there is room for all three.
        unsafe {
            self.put(before);
            self.put(word);
            self.put(after);
        }
    }

    /// Writes `value` escaped between two fixed texts.
    #[inline(always)]
    pub(crate) fn escaped(&mut self, before: &str, value: &str, after: &str, kernel: Kernel) {
        // Eight rather than six bytes for each, because a shift cannot overflow.
        if self.room() / 8
            < value.len() + (before.len() + after.len() + kernel::OVERHANG).div_ceil(8)
        {
            cold_path();
            return self.with(|buffer| escape_slowly(buffer, [before, after], value, kernel));
        }
        // SAFETY: there is room for both texts, six bytes for each of the value's, and the
        // overhang. Every kernel gives UTF-8.
        unsafe {
            self.put(before);
            self.at = kernel.run(self.at, value);
            self.put(after);
        }
    }

    /// Writes ` name="value"`, and says whether it did: only if there is room, and the name is all
    /// letters, digits and hyphens, as nearly all are.
    #[inline(always)]
    fn attribute(&mut self, gap: Gap, name: &str, value: &str, dialect: Dialect) -> bool {
        if name.is_empty()
            || self.room() / 8 < value.len() + name.len() / 8 + 2 + kernel::OVERHANG / 8
        {
            return false;
        }
        // SAFETY: there is room for the name, four more bytes, six for each of the value's, and the
        // overhang. Nothing is kept unless the whole name is ASCII.
        unsafe {
            self.at.write(b' ');
            let mut at = self.at.add(usize::from(gap == Gap::Space));
            for byte in name.bytes() {
                if !USUAL_IN_NAME[usize::from(byte)] {
                    return false;
                }
                at.write(byte);
                at = at.add(1);
            }
            self.at = at;
            self.put("=\"");
            self.at = Kernel::Html(dialect).run(self.at, value);
            self.put("\"");
        }
        true
    }

    /// Writes a number between two fixed texts. An unsigned type has no `is_negative`, and
    /// `thousandths` are the fraction.
    #[inline(always)]
    pub(crate) fn number(
        &mut self,
        before: &str,
        is_negative: Option<bool>,
        whole: u64,
        thousandths: u64,
        after: &str,
    ) {
        let needed = before.len() + NUMBER_ROOM + after.len();
        if self.room() < needed {
            cold_path();
            self.with(|buffer| grow(buffer, needed));
        }
        // SAFETY: there is room for both texts and any number, whose bytes are all ASCII. The
        // sign is always written but only sometimes kept, which spares a branch.
        unsafe {
            self.put(before);
            if let Some(is_negative) = is_negative {
                self.at.write(b'-');
                self.at = self.at.add(usize::from(is_negative));
            }
            self.at = if whole < 1000 {
                leading_digits(self.at, whole)
            } else {
                long_integer(self.at, whole)
            };
            if thousandths != 0 {
                let [tenths, hundredths, last, _] = DIGITS[(thousandths % 1000) as usize];
                self.at.cast::<[u8; 4]>().write([b'.', tenths, hundredths, last]);
                self.at = self.at.add(
                    2 + usize::from(last != b'0') + usize::from(last != b'0' || hundredths != b'0'),
                );
            }
            self.put(after);
        }
    }
}

/// What is written before an attribute.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Gap {
    Space,
    Nothing,
}

impl<'a> Buffer<'a> {
    /// Runs `write` with a cursor at the end of the text.
    #[inline]
    pub fn with_cursor<R>(&mut self, write: impl FnOnce(&mut Cursor<'_, 'a>) -> R) -> R {
        let mut cursor = Cursor::new(self);
        let result = write(&mut cursor);
        cursor.with(|_| result)
    }

    pub(crate) fn push_escaped(&mut self, text: &str, dialect: Dialect) {
        self.with_cursor(|cursor| cursor.escaped("", text, "", Kernel::Html(dialect)));
    }

    pub(crate) fn push_percent_encoded(&mut self, text: &str) {
        self.with_cursor(|cursor| cursor.escaped("", text, "", Kernel::Percent));
    }

    /// Writes `name="text"`, unless that needs more care or room.
    #[inline]
    pub(crate) fn try_attribute(
        &mut self,
        gap: Gap,
        name: &str,
        text: &str,
        dialect: Dialect,
    ) -> bool {
        self.with_cursor(|cursor| cursor.attribute(gap, name, text, dialect))
    }

    /// Writes an `i64` or a `u64`.
    pub(crate) fn push_integer(&mut self, number: i128) {
        let size = number.unsigned_abs() as u64;
        self.with_cursor(|cursor| cursor.number("", Some(number < 0), size, 0, ""));
    }
}

#[cold]
#[inline(never)]
fn grow(buffer: &mut Buffer<'_>, length: usize) {
    buffer.reserve(length);
}

#[cold]
#[inline(never)]
fn push_slowly(buffer: &mut Buffer<'_>, text: &str) {
    buffer.push(text);
}

/// Escapes as much at a time as is sure to fit, so that the worst case is never allocated.
#[cold]
#[inline(never)]
fn escape_slowly(
    buffer: &mut Buffer<'_>,
    [before, after]: [&str; 2],
    mut value: &str,
    kernel: Kernel,
) {
    buffer.push(before);
    while !value.is_empty() {
        buffer.reserve(6 * PIECE + kernel::OVERHANG);
        let mut cursor = Cursor::new(buffer);
        let (piece, rest) =
            value.split_at(value.floor_char_boundary((cursor.room() - kernel::OVERHANG) / 6));
        // SAFETY: the piece was cut so that its worst case fits, and at a character's end.
        cursor.at = unsafe { kernel.run(cursor.at, piece) };
        cursor.with(|_| ());
        value = rest;
    }
    buffer.push(after);
}

/// The bytes that are valid in an attribute's name and that escaping leaves alone.
static USUAL_IN_NAME: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0_u8;
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'-';
        byte += 1;
    }
    table
};

/// For each number under 1000: its three digits, padded so that one store writes them.
static DIGITS: [[u8; 4]; 1000] = {
    let mut table = [[0; 4]; 1000];
    let mut n = 0;
    while n < 1000 {
        table[n] = [b'0' + (n / 100) as u8, b'0' + (n / 10 % 10) as u8, b'0' + (n % 10) as u8, 0];
        n += 1;
    }
    table
};

/// For each number under 1000: its digits without leading zeros, and last their count.
static LEADING: [[u8; 4]; 1000] = {
    let mut table = DIGITS;
    let mut n = 0;
    while n < 1000 {
        let [hundreds, tens, ones, _] = table[n];
        table[n] = match n {
            0..10 => [ones, 0, 0, 1],
            10..100 => [tens, ones, 0, 2],
            _ => [hundreds, tens, ones, 3],
        };
        n += 1;
    }
    table
};

/// # Safety
///
/// `at` must have room for four bytes, and `number` must be under 1000.
#[inline(always)]
unsafe fn leading_digits(at: *mut u8, number: u64) -> *mut u8 {
    // SAFETY: the caller vouches for the index and the room; at most three bytes are kept.
    unsafe {
        let digits = LEADING.get_unchecked(number as usize);
        at.cast::<[u8; 4]>().write(*digits);
        at.add(usize::from(digits[3]))
    }
}

/// # Safety
///
/// `at` must have room for [`NUMBER_ROOM`] bytes less the sign.
#[inline(never)]
unsafe fn long_integer(at: *mut u8, number: u64) -> *mut u8 {
    let group = |at: *mut u8, number: u64| {
        // SAFETY: no `u64` has more than twenty digits, and each store overhangs by one byte.
        unsafe {
            at.cast::<[u8; 4]>().write(DIGITS[(number % 1000) as usize]);
            at.add(3)
        }
    };
    // SAFETY: each first group is under 1000, and the room is the caller's.
    unsafe {
        match number {
            0..1000 => leading_digits(at, number),
            1000..1_000_000 => group(leading_digits(at, number / 1000), number),
            1_000_000..1_000_000_000 => {
                group(group(leading_digits(at, number / 1_000_000), number / 1000), number)
            }
            _ => {
                let low = number % 1_000_000_000;
                group(
                    group(
                        group(long_integer(at, number / 1_000_000_000), low / 1_000_000),
                        low / 1000,
                    ),
                    low,
                )
            }
        }
    }
}
