//! One step of a path: a map's entry, a method or a field.
//!
//! Generated code always spells both a method call and a field access, and this module makes all
//! but one of them harmless:
//!
//! ```text
//! let (receiver, base) = value.step("name").__open()?;
//! let found = base.or(receiver.name()).__settle_at(..);
//! found.finish(&found.name)
//! ```
//!
//! The template declares a trait that gives every type a method `name` of the lowest priority,
//! returning its receiver, and a struct with a field `name` for `found` to dereference to when no
//! real field is wanted.

use std::cell::Cell;

use super::{Entry, Fields, P0, P1, P2, P3, P4, P5, P6, P7, Val};
use crate::data::{Indexed, Length, Lookup};
use crate::value::{AsValue, Kind, Value};

/// A receiver with no methods of its own.
pub struct Blank;

pub struct Step<'a, T: ?Sized, Hint> {
    value: Option<&'a T>,
    text: &'static str,
    hint: Hint,
}

impl<'a, T: ?Sized> Val<'a, T> {
    #[inline(always)]
    pub fn step(self, text: &'static str) -> P4<Step<'a, T, ()>> {
        P4::new(Step { value: self.inner, text, hint: () })
    }

    #[inline(always)]
    pub fn step_with<Hint>(self, text: &'static str, hint: Hint) -> P2<Step<'a, T, (Hint,)>> {
        P2::new(Step { value: self.inner, text, hint: (hint,) })
    }
}

/// A hint that gives the step's value on a `T`.
pub trait Answers<'a, T: ?Sized> {
    type Answer;

    fn answer(&self, value: Option<&'a T>) -> Option<Self::Answer>;
}

/// A hint that no method of a `T` may be called.
pub trait FieldsOnly<T: ?Sized> {}

/// The name is `length`.
pub struct IsLength;
/// The name is a number.
pub struct IsIndex(pub i128);
/// The name is in brackets, or is that of a method which nearly every type has.
pub struct IsField;
/// The name is that of a method of `Ord`.
pub struct IsOrdMethod;

impl<T: Length + ?Sized> Answers<'_, T> for IsLength {
    type Answer = usize;

    #[inline(always)]
    fn answer(&self, value: Option<&T>) -> Option<usize> {
        value.map(T::length)
    }
}

fn length(value: Value<'_>) -> Option<usize> {
    match value.plain() {
        Kind::List(list) => Some(list.length()),
        _ => value.as_str().map(str::length),
    }
}

impl<'a> Answers<'a, Value<'_>> for IsLength {
    type Answer = Value<'a>;

    fn answer(&self, value: Option<&'a Value<'_>>) -> Option<Value<'a>> {
        let value = value?.as_value();
        Some(
            length(value)
                .map_or_else(|| value.get("length"), |length| Value(Kind::Unsigned(length as u64))),
        )
    }
}

#[cfg(feature = "serde")]
impl<'a> Answers<'a, serde_json::Value> for IsLength {
    type Answer = std::borrow::Cow<'a, serde_json::Value>;

    fn answer(&self, value: Option<&'a serde_json::Value>) -> Option<Self::Answer> {
        let counted = length(value?.as_value()).map(|length| Self::Answer::Owned(length.into()));
        counted.or_else(|| value?.get("length").map(Self::Answer::Borrowed))
    }
}

impl<'a, T: Indexed<Item: 'a> + ?Sized> Answers<'a, T> for IsIndex {
    type Answer = &'a T::Item;

    #[inline(always)]
    fn answer(&self, value: Option<&'a T>) -> Option<Self::Answer> {
        value?.at(self.0)
    }
}

impl<T: ?Sized> FieldsOnly<T> for IsIndex {}
impl<T: ?Sized> FieldsOnly<T> for IsField {}
impl<T: Ord + ?Sized> FieldsOnly<T> for IsOrdMethod {}

/// A type whose useful methods are those of what it dereferences to.
pub trait Owner: std::ops::Deref {}
impl Owner for String {}
impl Owner for std::path::PathBuf {}
impl<T> Owner for Vec<T> {}

impl<'a, T: ?Sized, H: Answers<'a, T>> P2<Step<'a, T, (H,)>> {
    #[inline(always)]
    pub fn __open(&self) -> Option<(Blank, Entry<H::Answer>)> {
        Some((Blank, Entry(Cell::new(self.inner.hint.0.answer(self.inner.value)))))
    }
}

impl<'a, T: Lookup + ?Sized, H> P3<Step<'a, T, H>> {
    #[inline(always)]
    pub fn __open(&self) -> Option<(Blank, Entry<&'a T::Item>)> {
        self.inner.entry()
    }
}

impl<'a, T: Lookup + ?Sized, H> Step<'a, T, H> {
    #[inline(always)]
    fn entry(&self) -> Option<(Blank, Entry<&'a T::Item>)> {
        Some((Blank, Entry(Cell::new(self.value?.lookup(self.text)))))
    }
}

// A step without a hint starts here.
impl<'a, T: Lookup + ?Sized> P4<Step<'a, T, ()>> {
    #[inline(always)]
    pub fn __open(&self) -> Option<(Blank, Entry<&'a T::Item>)> {
        self.inner.entry()
    }
}

impl<'a, T: ?Sized, H: FieldsOnly<T>> P4<Step<'a, T, (H,)>> {
    #[inline(always)]
    pub fn __open(&self) -> Option<(Blank, Fields<&'a T>)> {
        Some((Blank, Fields(self.inner.value?)))
    }
}

impl<'a, T: Owner, H> P5<Step<'a, T, H>> {
    #[inline(always)]
    pub fn __open(&self) -> Option<(&'a T::Target, Fields<&'a T>)> {
        self.inner.value.map(|value| (&**value, Fields(value)))
    }
}

// A copy also finds the methods that take `self`.
impl<'a, T: Copy, H> P6<Step<'a, T, H>> {
    #[inline(always)]
    pub fn __open(&self) -> Option<(T, Fields<&'a T>)> {
        self.inner.value.map(|value| (*value, Fields(value)))
    }
}

impl<'a, T: ?Sized, H> P7<Step<'a, T, H>> {
    #[inline(always)]
    pub fn __open(&self) -> Option<(&'a T, Fields<&'a T>)> {
        self.inner.value.map(|value| (value, Fields(value)))
    }
}

// The receiver for a bare name with arguments that is no helper.

impl<'a, T: Lookup + ?Sized> P0<Option<&'a T>> {
    #[inline(always)]
    pub fn __receiver(&self) -> Option<&'a Blank> {
        None
    }
}

impl<'a, T: ?Sized> P1<Option<&'a T>> {
    #[inline(always)]
    pub fn __receiver(&self) -> Option<&'a T> {
        self.inner
    }
}
