//! What `#each` loops over. Every sequence becomes an iterator of keys and items, or nothing.

use std::cell::Cell;
use std::ops::Deref;

use super::{Fit, P0, P1, P2, P3, P4, P5, P6, Unfit, unfit};
use crate::data::Dynamic;
use crate::status::Site;
use crate::value::{Kind, Value};
use crate::{Error, Truthy};

/// An iterator that a call returned straight to `#each`.
pub struct Once<I>(Cell<Option<I>>);

impl<I> Once<I> {
    pub(super) fn new(items: I) -> Self {
        Self(Cell::new(Some(items)))
    }
}

/// Gives `@key`.
pub trait KeyOf {
    type Key;

    fn key(self, index: usize) -> Self::Key;
}

/// The key of a list's item is its index.
pub struct Position;

impl KeyOf for Position {
    type Key = usize;

    #[inline(always)]
    fn key(self, index: usize) -> usize {
        index
    }
}

impl<'a, K: ?Sized> KeyOf for &'a K {
    type Key = &'a K;

    #[inline(always)]
    fn key(self, _: usize) -> &'a K {
        self
    }
}

impl<'a> KeyOf for Option<&'a str> {
    type Key = Value<'a>;

    #[inline(always)]
    fn key(self, index: usize) -> Value<'a> {
        Value(self.map_or(Kind::Unsigned(index as u64), Kind::Text))
    }
}

#[inline(always)]
pub fn key_of<K: KeyOf>(key: K, index: usize) -> K::Key {
    key.key(index)
}

/// Pairs each item with whether it is the last.
#[inline(always)]
pub fn with_last<I: Iterator>(items: I) -> impl Iterator<Item = (I::Item, bool)> {
    let mut items = items.peekable();
    std::iter::from_fn(move || Some((items.next()?, items.peek().is_none())))
}

pub struct Positioned<I>(I);

impl<I: Iterator> Iterator for Positioned<I> {
    type Item = (Position, I::Item);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        self.0.next().map(|item| (Position, item))
    }
}

#[inline(always)]
fn positioned<I: Iterator>(items: Option<I>) -> Fit<Option<Positioned<I>>> {
    Fit(items.map(Positioned))
}

impl<'a, T: Dynamic + ?Sized> P0<Option<&'a T>> {
    /// Given a `site`, as in Spacebars, a true value that is no sequence is an error there.
    #[inline(always)]
    pub fn __each(
        &self,
        site: Option<Site<'_>>,
    ) -> Fit<Option<impl Iterator<Item = (Option<&'a str>, &'a T::Item)> + use<'a, T>>> {
        let items = self.inner.and_then(T::items);
        if let (None, Some(site), Some(value)) =
            (&items, site, self.inner.map(T::as_value).filter(Truthy::is_truthy))
        {
            site.fail(Error::data(format!(
                "`#each` needs a list or an object, but this is {}",
                value.describe()
            )));
        }
        Fit(items)
    }
}

impl<I: Iterator> P1<Option<&Once<I>>> {
    #[inline(always)]
    pub fn __each(&self, _: Option<Site<'_>>) -> Fit<Option<Positioned<I>>> {
        positioned(self.inner.and_then(|once| once.0.take()))
    }
}

impl<'a, T: ?Sized, K: ?Sized + 'a, V> P2<Option<&'a T>>
where
    &'a T: IntoIterator<Item = (&'a K, V)>,
{
    #[inline(always)]
    pub fn __each(&self, _: Option<Site<'_>>) -> Fit<Option<<&'a T as IntoIterator>::IntoIter>> {
        Fit(self.inner.map(IntoIterator::into_iter))
    }
}

impl<'a, T: ?Sized> P3<Option<&'a T>>
where
    &'a T: IntoIterator,
{
    #[inline(always)]
    pub fn __each(
        &self,
        _: Option<Site<'_>>,
    ) -> Fit<Option<Positioned<<&'a T as IntoIterator>::IntoIter>>> {
        positioned(self.inner.map(IntoIterator::into_iter))
    }
}

// Ranges, and iterators that are fields.
impl<T: Iterator + Clone> P4<Option<&T>> {
    #[inline(always)]
    pub fn __each(&self, _: Option<Site<'_>>) -> Fit<Option<Positioned<T>>> {
        positioned(self.inner.cloned())
    }
}

impl<'a, T: Deref<Target = U> + ?Sized, U: ?Sized + 'a> P5<Option<&'a T>>
where
    &'a U: IntoIterator,
{
    #[inline(always)]
    pub fn __each(
        &self,
        _: Option<Site<'_>>,
    ) -> Fit<Option<Positioned<<&'a U as IntoIterator>::IntoIter>>> {
        positioned(self.inner.map(|value| (&**value).into_iter()))
    }
}

impl<T: ?Sized> P6<Option<&T>> {
    pub fn __each(&self, _: Option<Site<'_>>) -> Unfit<T> {
        unfit()
    }
}
