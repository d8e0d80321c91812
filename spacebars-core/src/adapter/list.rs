//! A list of values that a template spells, as in `[first, Role::Admin]`.
//!
//! Generated code joins the types of the items one by one. What comes out then converts each item.

use std::marker::PhantomData;

use super::chosen::IsText;
use super::class::Arg;
use crate::value::{Computed, Printable, Value};

/// The items so far are each a `T`, or missing.
pub struct ItemsOf<T: ?Sized>(pub(crate) PhantomData<T>);

impl<T: ?Sized, C> Arg<'_, T, C> {
    /// The kind of a list that starts with this.
    #[inline]
    pub fn as_first_item(&self) -> ItemsOf<T> {
        ItemsOf(PhantomData)
    }
}

impl<T: ?Sized> Clone for ItemsOf<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for ItemsOf<T> {}

/// The items are strings of several types.
#[derive(Clone, Copy)]
pub struct Texts;
/// They are strings, numbers and booleans.
#[derive(Clone, Copy)]
pub struct Scalars;
/// Some are JSON.
#[derive(Clone, Copy)]
pub struct Values;

impl<T: ?Sized> ItemsOf<T> {
    #[inline]
    pub fn item<'a, C>(self, item: &Arg<'a, T, C>) -> Option<&'a T> {
        item.get()
    }
}

impl Texts {
    #[inline]
    pub fn item<'a, T: IsText + ?Sized, C>(self, item: &Arg<'a, T, C>) -> Option<&'a str> {
        item.get().map(T::text)
    }
}

impl Scalars {
    #[inline]
    pub fn item(self, item: &impl Printable) -> Computed<'_> {
        Computed(item.value())
    }
}

impl Values {
    #[inline]
    pub fn item(self, item: &impl Printable) -> Value<'_> {
        item.value()
    }
}
