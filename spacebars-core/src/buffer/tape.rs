//! The structure of a render, recorded for live views.
//!
//! While recording, fixed text is not written. The buffer holds only the values, end to end, and
//! the tape holds their lengths and the blocks around them. Nothing on it is an absolute offset,
//! so two renders of a row are equal exactly when two runs of memory are.

#![cfg_attr(not(feature = "recording"), allow(dead_code, reason = "only live views read a tape"))]

use std::any::Any;
use std::borrow::Cow;
use std::collections::BTreeMap;

/// The fixed text of one branch, and an id that differs for every branch.
///
/// In the text, a zero byte and a character mark each of: a slot between elements (`r`), a slot
/// inside the group that is open (`v`), the start of a start tag's group (`a`, or `b` if a `t`
/// follows), the start of the group of the element's text (`t`), the end of a group (`e`), and a
/// zero byte itself (`0`). Three marks are hints for the browser's client: where browsers would
/// drop a line feed (`^`), and before a field whose value is computed (`=`) or may come from a map
/// (`?`).
#[derive(Clone, Copy, Debug)]
pub struct Shape(pub u64, pub &'static str);

/// The low two bits of an entry's first word.
pub const VALUE: u64 = 0;
pub const FRAGMENT: u64 = 1;
pub const LIST: u64 = 2;
/// Stands for a fragment that is kept apart. Its other words are its place and its serial number.
pub const MEMO: u64 = 3;

/// An entry's first word holds its kind, its length in words, and its length in bytes of text.
const fn head(kind: u64, words: usize, bytes: usize) -> u64 {
    kind | (words as u64) << 2 | (bytes as u64) << 32
}

pub struct Tape {
    pub words: Vec<u64>,
    pub shapes: BTreeMap<u64, Cow<'static, str>>,
    /// What the live crate needs while it records memos.
    pub attachment: Option<Box<dyn Any>>,
    /// Shapes that are known to be in `shapes`, so that a loop does not look each row up.
    recent: [u64; 16],
    /// Where the text of the last entry ended.
    end: usize,
}

/// An entry that has been begun.
#[derive(Clone, Copy, Default)]
pub struct Opened {
    word: usize,
    byte: usize,
}

impl Tape {
    /// The most that the lengths in an entry's first word can count.
    pub const LIMIT: usize = 1 << 30;

    pub fn with_capacity(words: usize) -> Self {
        Self {
            words: Vec::with_capacity(words),
            shapes: BTreeMap::new(),
            attachment: None,
            recent: [0; 16],
            end: 0,
        }
    }

    /// Makes the text up to `end` one value.
    #[inline(always)]
    pub fn value(&mut self, end: usize) {
        self.words.push(head(VALUE, 1, end - self.end));
        self.end = end;
    }

    #[inline(always)]
    pub fn open_fragment(&mut self, shape: Shape, key: u64) -> Opened {
        if self.recent[shape.0 as usize % 16] != shape.0 {
            self.remember(shape);
        }
        let opened = Opened { word: self.words.len(), byte: self.end };
        self.words.extend_from_slice(&[FRAGMENT, shape.0, key]);
        opened
    }

    #[cold]
    fn remember(&mut self, Shape(id, text): Shape) {
        self.recent[id as usize % 16] = id;
        self.shapes.entry(id).or_insert(Cow::Borrowed(text));
    }

    /// Copies the text of a shape that is not compiled in. Its [`Shape`] can then have an empty
    /// one.
    pub fn define(&mut self, id: u64, text: &str) {
        self.shapes.entry(id).or_insert_with(|| Cow::Owned(text.to_owned()));
    }

    #[inline]
    pub fn open_list(&mut self) -> Opened {
        self.words.push(LIST);
        Opened { word: self.words.len() - 1, byte: self.end }
    }

    /// Where the next entry starts.
    pub fn here(&self) -> Opened {
        Opened { word: self.words.len(), byte: self.end }
    }

    /// Takes the entries from `start` on off the tape, and their values out of `text`.
    pub fn cut(&mut self, start: Opened, text: &mut String) -> (Box<[u64]>, Box<str>) {
        self.end = start.byte;
        (self.words.split_off(start.word).into(), text.split_off(start.byte).into())
    }

    pub fn memo(&mut self, place: u64, serial: u64) {
        self.words.extend_from_slice(&[head(MEMO, 3, 0), place, serial]);
    }

    #[inline(always)]
    pub fn close(&mut self, opened: Opened) {
        let lengths = head(0, self.words.len() - opened.word, self.end - opened.byte);
        self.words[opened.word] |= lengths;
    }
}
