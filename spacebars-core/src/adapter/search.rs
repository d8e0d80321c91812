//! Steps into other crates' collections, which share no trait for it but those of iteration.
//!
//! `FromIterator` and `Index` tell a collection from a struct that merely has items, whose fields
//! must stay in reach.

use std::ops::Index;

use super::sequence::{count, entry, nth};
use super::special_names::{
    IsErrorMethod, IsField, IsIndex, IsIteratorMethod, IsKey, IsLength, IsOrdMethod,
    IsTemplateMethod,
};
use crate::value::{AsValue, ValueInternals};

/// A kind of name for which the step `name` has an answer in the collection `T`.
pub trait Searches<'a, T: ?Sized>: Copy {
    type Answer;

    fn search(self, collection: &'a T, name: &str) -> Option<Self::Answer>;
}

/// What a collection's iterator gives by reference.
pub trait BorrowedItem {
    /// What the collection is made from.
    type Owned;
}

impl<U> BorrowedItem for &U {
    type Owned = U;
}

impl<K, V> BorrowedItem for (&K, &V) {
    type Owned = (K, V);
}

impl<'a, T: FromIterator<X> + 'a, X> Searches<'a, T> for IsLength
where
    &'a T: IntoIterator<Item: BorrowedItem<Owned = X>>,
{
    type Answer = usize;

    fn search(self, collection: &'a T, _: &str) -> Option<usize> {
        Some(count(collection))
    }
}

/// What a kind of name finds in a collection `T` that a number can search.
pub trait Numbered<'a, T> {
    type Answer;

    fn at(collection: &'a T, index: i128, spelled: &str) -> Option<Self::Answer>;
}

impl<'a, T: FromIterator<U> + Index<usize> + 'a, U> Numbered<'a, T> for &'a U
where
    &'a T: IntoIterator<Item = Self>,
{
    type Answer = Self;

    fn at(list: &'a T, index: i128, _: &str) -> Option<Self> {
        nth(list, index)
    }
}

impl<'a, T: FromIterator<(K, V)> + Index<&'a K> + 'a, K: AsValue, V> Numbered<'a, T>
    for (&'a K, &'a V)
where
    &'a T: IntoIterator<Item = Self>,
{
    type Answer = &'a V;

    fn at(map: &'a T, _: i128, spelled: &str) -> Option<&'a V> {
        entry(map, |key| key.as_value().reads(spelled))
    }
}

impl<'a, T: 'a, Item: Numbered<'a, T>> Searches<'a, T> for IsIndex
where
    &'a T: IntoIterator<Item = Item>,
{
    type Answer = Item::Answer;

    fn search(self, collection: &'a T, name: &str) -> Option<Item::Answer> {
        Item::at(collection, self.0, name)
    }
}

macro_rules! by_name {
    ($($name_kind:ty),*) => {$(
        impl<'a, T: FromIterator<(K, V)> + Index<&'a K> + 'a, K: AsRef<str> + 'a, V: 'a>
            Searches<'a, T> for $name_kind
        where
            &'a T: IntoIterator<Item = (&'a K, &'a V)>,
        {
            type Answer = &'a V;

            fn search(self, map: &'a T, name: &str) -> Option<&'a V> {
                entry(map, |key| key.as_ref() == name)
            }
        }
    )*};
}

by_name!((), IsField, IsOrdMethod, IsIteratorMethod, IsErrorMethod, IsKey);
by_name!(IsTemplateMethod<0>, IsTemplateMethod<1>);
