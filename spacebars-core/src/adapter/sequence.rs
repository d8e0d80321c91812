//! What `#each` loops over. Every sequence becomes an iterator of keys and items, or nothing.

use std::cell::Cell;

use super::type_check::Fit;
use crate::error::ErrorInternals;
use crate::status::Site;
use crate::value::traits::Dynamic;
use crate::value::{Kind, Value, ValueInternals};
use crate::{Error, Truthy};

/// An iterator that a call returned straight to `#each`.
pub struct Once<I>(pub(crate) Cell<Option<I>>);

/// What is done with an iterator `I` that a call returns.
pub trait Keep<I> {
    type Kept;

    fn keep(items: I) -> Self::Kept;
}

/// An iterator that a call returns becomes a list, which can be read any number of times.
pub struct Collect;
/// An iterator that a call returns is looped over once.
pub struct Stream;

/// As [`Collect`], and a `Result` stays whole, for a `#match` on `Ok` and `Err`.
pub struct Whole;

impl<I: Iterator> Keep<I> for Whole {
    type Kept = Vec<I::Item>;

    fn keep(items: I) -> Self::Kept {
        items.collect()
    }
}

impl<I: Iterator> Keep<I> for Collect {
    type Kept = Vec<I::Item>;

    fn keep(items: I) -> Self::Kept {
        items.collect()
    }
}

impl<I> Keep<I> for Stream {
    type Kept = Once<I>;

    #[inline]
    fn keep(items: I) -> Once<I> {
        Once(Cell::new(Some(items)))
    }
}

/// Gives `@key`.
pub trait KeyOf {
    type Key;

    fn key(self, index: usize) -> Self::Key;
}

/// The key of a list's item is its index.
#[derive(Clone, Copy)]
pub struct ByPosition;

impl KeyOf for ByPosition {
    type Key = usize;

    #[inline]
    fn key(self, index: usize) -> usize {
        index
    }
}

impl<'a, K: ?Sized> KeyOf for &'a K {
    type Key = &'a K;

    #[inline]
    fn key(self, _: usize) -> &'a K {
        self
    }
}

impl<'a> KeyOf for Option<&'a str> {
    type Key = Value<'a>;

    #[inline]
    fn key(self, index: usize) -> Value<'a> {
        Value(self.map_or(Kind::Unsigned(index as u64), Kind::Text))
    }
}

#[inline]
pub fn key_of<K: KeyOf>(key: K, index: usize) -> K::Key {
    key.key(index)
}

/// An item's `@key`.
pub trait ItemKey {
    /// Whether it is only an index.
    fn is_position(&self) -> bool;
}

impl ItemKey for usize {
    fn is_position(&self) -> bool {
        true
    }
}

impl<K: ?Sized> ItemKey for &K {
    fn is_position(&self) -> bool {
        false
    }
}

impl ItemKey for Value<'_> {
    fn is_position(&self) -> bool {
        matches!(self.0, Kind::Unsigned(_))
    }
}

/// What identifies an item in a live view if it has no key of its own: the `hash` of its map's
/// `key`, or else 0. By that a page knows that the item becomes another when its list shifts.
#[inline]
pub fn unless_position(key: &impl ItemKey, hash: u64) -> u64 {
    if key.is_position() { 0 } else { hash }
}

/// Pairs each item with whether it is the last.
#[inline]
pub fn with_last<I: Iterator>(items: I) -> impl Iterator<Item = (I::Item, bool)> {
    let mut items = items.peekable();
    std::iter::from_fn(move || Some((items.next()?, items.peek().is_none())))
}

/// Pairs each item with whether it is the last, if `is_wanted`. Otherwise no item is taken before
/// its turn, and none counts as the last.
#[inline]
pub fn with_last_if<I: Iterator>(
    items: I,
    is_wanted: bool,
) -> impl Iterator<Item = (I::Item, bool)> {
    let mut items = items;
    let mut next = None;
    std::iter::from_fn(move || {
        if !is_wanted {
            return Some((items.next()?, false));
        }
        let item = next.take().unwrap_or_else(|| items.next())?;
        Some((item, next.insert(items.next()).is_none()))
    })
}

pub struct Positioned<I>(I);

impl<I: Iterator> Iterator for Positioned<I> {
    type Item = (ByPosition, I::Item);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.0.next().map(|item| (ByPosition, item))
    }
}

#[inline]
pub(crate) fn positioned<I: Iterator>(items: Option<I>) -> Fit<Option<Positioned<I>>> {
    Fit(items.map(Positioned))
}

/// The items of `data`. Given a `site`, as in Spacebars, a true value that has none is an error.
#[inline]
pub fn dynamic_items<'a, T: Dynamic + ?Sized>(
    data: Option<&'a T>,
    site: Option<Site<'_>>,
) -> Option<T::Items<'a>> {
    let data = data?;
    let items = data.items();
    if let (None, Some(site)) = (&items, site)
        && data.as_value().is_truthy()
    {
        let found = data.as_value().describe();
        site.fail(Error::data(format!("`#each` needs a list or an object, but this is {found}")));
    }
    items
}

pub(crate) fn count(items: impl IntoIterator) -> usize {
    let items = items.into_iter();
    match items.size_hint() {
        (least, Some(most)) if least == most => least,
        _ => items.count(),
    }
}

pub(crate) fn nth<I: IntoIterator>(items: I, index: i128) -> Option<I::Item> {
    items.into_iter().nth(index.try_into().ok()?)
}

/// What the first key of `map` that `is_wanted` holds.
pub(crate) fn entry<'a, K: 'a, V: 'a>(
    map: impl IntoIterator<Item = (&'a K, &'a V)>,
    is_wanted: impl Fn(&K) -> bool,
) -> Option<&'a V> {
    map.into_iter().find(|(key, _)| is_wanted(key)).map(|(_, value)| value)
}
