//! Reads a recorded tape.

use spacebars_core::buffer::tape::{FRAGMENT, LIST, MEMO, VALUE};
use spacebars_core::value::key::hash;

use super::memo::Memos;

/// The words of a fragment before its entries: the first, its shape's id, and its key.
const FRAGMENT_HEAD: usize = 3;

/// The words and the bytes of text that the entry with this first word covers.
#[inline]
fn lengths(first: &u64) -> (usize, usize) {
    (*first as u32 as usize >> 2, (first >> 32) as usize)
}

/// The words of the entry with this first word, without those of the entries inside it.
fn own_length(first: u64) -> usize {
    match first & 3 {
        FRAGMENT => FRAGMENT_HEAD,
        MEMO => lengths(&first).0,
        _ => 1,
    }
}

/// The shape of each fragment among `words`.
pub(super) fn shape_ids(words: &[u64]) -> impl Iterator<Item = u64> {
    let rests = std::iter::successors(Some(words), |rest| rest.get(own_length(*rest.first()?)..));
    rests.filter_map(|rest| match rest {
        [first, shape, ..] if first & 3 == FRAGMENT => Some(*shape),
        _ => None,
    })
}

/// Follows which entries are open, on a tape that is being written. Those have no lengths yet.
#[derive(Default)]
pub(super) struct OpenEntries {
    /// Where each starts, outermost first.
    starts: Vec<usize>,
    /// How many words have been looked at.
    read: usize,
}

impl OpenEntries {
    /// Minds only the entries from the word `start` on.
    pub fn from(start: usize) -> Self {
        Self { starts: Vec::new(), read: start }
    }

    /// A hash of the shapes and the keys of those that are open at the end of `words`.
    pub fn hash_at_end(&mut self, words: &[u64]) -> u64 {
        while let Some(start) = self.starts.pop_if(|start| lengths(&words[*start]).0 > 0) {
            self.read = start;
        }
        while let Some(first) = words.get(self.read) {
            let (length, _) = lengths(first);
            self.starts.extend((length == 0).then_some(self.read));
            self.read += length.max(own_length(*first));
        }
        let head = |start: &usize| &words[*start..][..own_length(words[*start])];
        self.starts.iter().map(head).fold(0, |outer, head| hash((outer, head)))
    }
}

/// A recorded value, fragment, list or memo.
#[derive(Clone, Copy)]
pub(crate) struct Entry<'a> {
    words: &'a [u64],
    pub text: &'a str,
    /// Those that its words refer to.
    memos: &'a Memos,
}

/// The words of a memo have its serial number, which stands for all that it holds.
impl PartialEq for Entry<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.words == other.words && self.text == other.text
    }
}

/// The entries inside an entry.
#[derive(Clone, PartialEq)]
pub(crate) struct Entries<'a>(Entry<'a>);

impl<'a> Entry<'a> {
    /// The entry that a whole tape holds.
    pub fn root(words: &'a [u64], text: &'a str, memos: &'a Memos) -> Self {
        Self { words, text, memos }
    }

    /// The fragment that a memo stands for, or else this entry.
    #[inline]
    pub fn content(self) -> Self {
        match (self.kind() == MEMO).then(|| self.memos.get(self.words[1])).flatten() {
            Some(memo) => Self::root(&memo.words, &memo.text, &memo.memos),
            None => self,
        }
    }

    #[inline]
    fn split(self, words: usize, bytes: usize) -> Option<(Self, Self)> {
        let words = self.words.split_at_checked(words)?;
        let text = self.text.split_at_checked(bytes)?;
        let first = Self { words: words.0, text: text.0, ..self };
        Some((first, Self { words: words.1, text: text.1, ..self }))
    }

    fn kind(self) -> u64 {
        self.words.first().map_or(VALUE, |first| first & 3)
    }

    pub fn is_value(self) -> bool {
        self.kind() == VALUE
    }

    pub fn is_list(self) -> bool {
        self.kind() == LIST
    }

    /// The id of the shape, if this is a fragment.
    pub fn shape(self) -> Option<u64> {
        (self.kind() == FRAGMENT).then(|| self.words[1])
    }

    /// What identifies a list's item: 0 if only its position does.
    pub fn key(self) -> u64 {
        if self.kind() == FRAGMENT { self.words[2] } else { 0 }
    }

    pub fn entries(self) -> Entries<'a> {
        let skipped = if self.kind() == FRAGMENT { FRAGMENT_HEAD } else { 1 };
        Entries(Self { words: self.words.get(skipped..).unwrap_or_default(), ..self })
    }
}

impl Entries<'_> {
    /// Passes the next `count` entries of both if they are equal, which takes two comparisons.
    pub fn skip_if_equal(&mut self, other: &mut Entries<'_>, count: usize) -> bool {
        let mut words = 0;
        let mut bytes = 0;
        for _ in 0..count {
            let Some(more) = self.0.words.get(words).map(lengths) else { return false };
            (words, bytes) = (words + more.0, bytes + more.1);
        }
        let (Some(mine), Some(theirs)) = (self.0.split(words, bytes), other.0.split(words, bytes))
        else {
            return false;
        };
        let is_equal = mine.0 == theirs.0;
        if is_equal {
            (self.0, other.0) = (mine.1, theirs.1);
        }
        is_equal
    }
}

impl<'a> Iterator for Entries<'a> {
    type Item = Entry<'a>;

    #[inline]
    fn next(&mut self) -> Option<Entry<'a>> {
        let (words, bytes) = lengths(self.0.words.first()?);
        let (entry, later) = self.0.split(words, bytes)?;
        self.0 = later;
        Some(entry)
    }
}

/// A list's items, any run of which can be reached at once.
pub(crate) struct KeyedEntries<'a> {
    pub keys: Vec<u64>,
    /// Where each item starts, in words and bytes, and where the last ends.
    starts: Vec<(u32, u32)>,
    all: Entry<'a>,
}

impl<'a> KeyedEntries<'a> {
    pub fn new(Entries(all): Entries<'a>) -> Self {
        let likely = all.words.first().map_or(0, |first| all.words.len() / lengths(first).0.max(1));
        let mut keys = Vec::with_capacity(likely);
        let mut starts = Vec::with_capacity(likely + 1);
        let mut words = 0;
        let mut bytes = 0;
        while let Some(rest @ [first, ..]) = all.words.get(words..) {
            keys.push(Entry { words: rest, text: "", ..all }.key());
            starts.push((words as u32, bytes as u32));
            (words, bytes) = (words + lengths(first).0, bytes + lengths(first).1);
        }
        starts.push((words as u32, bytes as u32));
        Self { keys, starts, all }
    }

    pub fn run(&self, first: usize, count: usize) -> Entries<'a> {
        let start = self.starts[first];
        let end = self.starts[first + count];
        let words = &self.all.words[start.0 as usize..end.0 as usize];
        let text = &self.all.text[start.1 as usize..end.1 as usize];
        Entries(Entry { words, text, ..self.all })
    }
}
