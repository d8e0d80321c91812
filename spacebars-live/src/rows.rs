//! The part of a long list that is in the page.

use std::collections::{HashMap, VecDeque, vec_deque};
use std::fmt;
use std::hash::{BuildHasher, RandomState};

use spacebars_core::value::key::Keyed;
use spacebars_core::value::traits::{Indexed, Length};

/// The rows of a long list that are in the page, such as the end of a chat or of a log.
///
/// It holds at most `limit` rows, each key once. Rows that are added at one end push others out at
/// the other, and those are forgotten. To a template it is a list like any other.
///
/// ```
/// use spacebars::live::{Keyed, Rows};
///
/// #[derive(Keyed)]
/// struct Line { id: u32, text: &'static str }
///
/// let mut lines = Rows::new(2);
/// lines.append([Line { id: 1, text: "Ahoy" }, Line { id: 2, text: "Hello" }]);
/// assert_eq!(lines.append([Line { id: 3, text: "Bye" }]), 1);
/// lines.update(Line { id: 2, text: "Hi" });
/// assert_eq!(spacebars::template!("{{#each lines}}{{text}}!{{/each}}").render()?, "Hi!Bye!");
/// # Ok::<(), spacebars::Error>(())
/// ```
#[derive(Clone)]
pub struct Rows<T> {
    rows: VecDeque<T>,
    limit: usize,
    /// Absent after a change that may have moved rows or changed their keys.
    numbers: Option<RowNumbers>,
}

/// Finds a row by its key. A row's number stays the same while others come and go at the ends.
#[derive(Clone, Default)]
struct RowNumbers {
    /// By the hash of each key. That hash is secret, so nobody can choose keys that collide.
    all: HashMap<u64, usize, RandomState>,
    /// The number of the first row. Numbers wrap around.
    first: usize,
}

impl RowNumbers {
    fn of<T: Keyed>(rows: &VecDeque<T>) -> Self {
        let mut numbers = Self::default();
        rows.iter().enumerate().for_each(|(index, row)| numbers.add(row, index));
        numbers
    }

    fn hash(&self, row: &impl Keyed) -> u64 {
        self.all.hasher().hash_one(row.key())
    }

    fn index_of(&self, row: &impl Keyed) -> Option<usize> {
        Some(self.all.get(&self.hash(row))?.wrapping_sub(self.first))
    }

    fn add(&mut self, row: &impl Keyed, index: usize) {
        self.all.insert(self.hash(row), self.first.wrapping_add(index));
    }

    fn remove(&mut self, row: &impl Keyed) {
        self.all.remove(&self.hash(row));
    }
}

impl<T: Keyed> Rows<T> {
    /// Adds `rows` at the end. One whose key is there already replaces that row, where it stands.
    ///
    /// Gives how many rows the limit has pushed out at the start.
    pub fn append(&mut self, rows: impl IntoIterator<Item = T>) -> usize {
        let mut numbers = self.take_numbers();
        for row in rows {
            if let Some(old) = numbers.index_of(&row).and_then(|at| self.rows.get_mut(at)) {
                *old = row;
            } else {
                numbers.add(&row, self.rows.len());
                self.rows.push_back(row);
            }
        }
        let excess = self.rows.len().saturating_sub(self.limit);
        self.rows.drain(..excess).for_each(|row| numbers.remove(&row));
        numbers.first = numbers.first.wrapping_add(excess);
        self.finish(numbers);
        excess
    }

    /// Adds `rows` at the start, in the order in which they are given. One whose key is there
    /// already replaces that row, where it stands.
    ///
    /// Gives how many rows the limit has pushed out at the end.
    pub fn prepend(&mut self, rows: impl IntoIterator<Item = T>) -> usize {
        let mut numbers = self.take_numbers();
        let mut batch = Self::new(usize::MAX);
        batch.append(rows);
        for row in batch.rows.into_iter().rev() {
            if let Some(old) = numbers.index_of(&row).and_then(|at| self.rows.get_mut(at)) {
                *old = row;
            } else {
                numbers.first = numbers.first.wrapping_sub(1);
                numbers.add(&row, 0);
                self.rows.push_front(row);
            }
        }
        let excess = self.rows.len().saturating_sub(self.limit);
        self.rows.drain(self.rows.len() - excess..).for_each(|row| numbers.remove(&row));
        self.finish(numbers);
        excess
    }

    /// Puts `row` in place of the one with its key, and says whether there was one. If not, it is
    /// dropped.
    pub fn update(&mut self, row: T) -> bool {
        let numbers = self.numbers.get_or_insert_with(|| RowNumbers::of(&self.rows));
        let old = numbers.index_of(&row).and_then(|at| self.rows.get_mut(at));
        old.map(|old| *old = row).is_some()
    }

    /// They are out while rows are added, so that a panic leaves no wrong ones behind.
    fn take_numbers(&mut self) -> RowNumbers {
        self.numbers.take().unwrap_or_else(|| RowNumbers::of(&self.rows))
    }

    /// Gives back the room that a large batch has taken.
    fn finish(&mut self, mut numbers: RowNumbers) {
        let room = self.limit.saturating_mul(2);
        self.rows.shrink_to(room);
        numbers.all.shrink_to(room);
        self.numbers = Some(numbers);
    }
}

impl<T> Rows<T> {
    /// An empty list that holds at most `limit` rows.
    #[must_use]
    pub fn new(limit: usize) -> Self {
        Self { rows: VecDeque::new(), limit, numbers: None }
    }

    /// Removes the rows that `is_meant` holds for, and gives how many those were.
    pub fn remove(&mut self, mut is_meant: impl FnMut(&T) -> bool) -> usize {
        let before = self.rows.len();
        self.numbers = None;
        self.rows.retain(|row| !is_meant(row));
        before - self.rows.len()
    }

    /// Removes all rows.
    pub fn clear(&mut self) {
        self.numbers = None;
        self.rows.clear();
    }

    /// The row at the start.
    #[must_use]
    pub fn first(&self) -> Option<&T> {
        self.rows.front()
    }

    /// The row at the end.
    #[must_use]
    pub fn last(&self) -> Option<&T> {
        self.rows.back()
    }

    /// How many rows it holds now.
    #[must_use]
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// Whether it holds none.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// The rows, from the start.
    pub fn iter(&self) -> vec_deque::Iter<'_, T> {
        self.rows.iter()
    }

    /// The same, to change them in place.
    pub fn iter_mut(&mut self) -> vec_deque::IterMut<'_, T> {
        self.numbers = None;
        self.rows.iter_mut()
    }
}

impl<'a, T> IntoIterator for &'a Rows<T> {
    type Item = &'a T;
    type IntoIter = vec_deque::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

#[doc(hidden)]
impl<T> Length for Rows<T> {
    fn length(&self) -> usize {
        self.len()
    }
}

#[doc(hidden)]
impl<T> Indexed for Rows<T> {
    type Item = T;

    fn at(&self, index: i128) -> Option<&T> {
        self.rows.at(index)
    }
}

impl<T: PartialEq> PartialEq for Rows<T> {
    fn eq(&self, other: &Self) -> bool {
        self.limit == other.limit && self.rows == other.rows
    }
}

impl<T: fmt::Debug> fmt::Debug for Rows<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.rows.fmt(f)
    }
}
