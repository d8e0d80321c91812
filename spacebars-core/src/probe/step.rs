//! One step of a path: a helper, a map's entry, a method or a field.
//!
//! Generated code always spells both a method call and a field access, and this module makes all
//! but one of them harmless:
//!
//! ```text
//! let (receiver, base) = value.step(hint).__open("name")?;
//! let found = outcome(receiver.name(), base).__settle(..);
//! found.finish(&found.name)
//! ```
//!
//! The template declares a trait that gives every type a method `name` of the lowest priority,
//! returning [`NoMethod`], and a struct with a field `name` for `found` to dereference to when no
//! real field is wanted.

use std::cell::Cell;
use std::marker::PhantomData;

use super::{P0, P1, P2, P3, P4, P5, P6, P7, Val};
use crate::data::{Indexed, Length, Lookup};
use crate::value::{AsValue, Kind, Value};

/// What the fallback methods return.
pub struct NoMethod;
/// A receiver with no methods of its own.
pub struct Blank;
/// The step reads a field of this, unless there is a method.
pub struct Fields<R>(pub(super) R);
/// The step's value is already known.
pub struct Entry<U>(pub(super) Cell<Option<U>>);
/// A step on the derive's own struct, when none of its fields has the name.
pub trait WithoutFields {
    type Base;

    fn without_fields(self) -> Self::Base;
}

impl<R> WithoutFields for Fields<R> {
    type Base = ();

    #[inline(always)]
    fn without_fields(self) {}
}

impl WithoutFields for () {
    type Base = ();

    #[inline(always)]
    fn without_fields(self) {}
}

impl<U> WithoutFields for Entry<U> {
    type Base = Self;

    #[inline(always)]
    fn without_fields(self) -> Self {
        self
    }
}

/// The hash of a name.
#[derive(Clone, Copy)]
pub struct Key<const NAME: u64>;

/// A template's own helper that needs no arguments, in a context of type `C`.
pub trait OwnBare<const NAME: u64, C: ?Sized> {
    type Receiver<'a>
    where
        Self: 'a,
        C: 'a;

    fn receiver<'a>(&'a self, context: Option<&'a C>) -> Option<Self::Receiver<'a>>;
}

/// A global helper that needs no arguments. `M` is a type of its crate, found by inference.
pub trait GlobalBare<M, C: ?Sized> {
    type Receiver<'a>
    where
        C: 'a;

    fn receiver(context: Option<&C>) -> Option<Self::Receiver<'_>>;
}

pub struct Step<'a, T: ?Sized, Hint, Root: ?Sized, const NAME: u64, M> {
    value: Option<&'a T>,
    hint: Hint,
    root: &'a Root,
    marker: PhantomData<M>,
}

impl<'a, T: ?Sized> Val<'a, T> {
    /// A path's first name, which may also be a helper.
    #[inline(always)]
    pub fn bare<Hint, Root: ?Sized, const NAME: u64, M>(
        self,
        hint: Hint,
        root: &'a Root,
        _: Key<NAME>,
    ) -> P0<Step<'a, T, Hint, Root, NAME, M>> {
        P0::new(Step { value: self.inner, hint, root, marker: PhantomData })
    }

    #[inline(always)]
    pub fn step<Hint>(self, hint: Hint) -> P2<Step<'a, T, Hint, (), 0, ()>> {
        P2::new(Step { value: self.inner, hint, root: &(), marker: PhantomData })
    }
}

/// A hint that gives the step's value on a `T`.
pub trait Answers<'a, T: ?Sized> {
    type Answer;

    fn answer(&self, value: Option<&'a T>) -> Option<Self::Answer>;
}

/// A hint that no method of a `T` may be called.
pub trait FieldsOnly<T: ?Sized> {}

/// The derive saw this field.
pub struct Known<'a, F: ?Sized>(pub Val<'a, F>);
/// The name is `length`.
pub struct IsLength;
/// The name is a number.
pub struct IsIndex(pub i128);
/// The name is in brackets, or is that of a method which nearly every type has.
pub struct IsField;
/// The name is that of a method of `Ord`.
pub struct IsOrdMethod;

impl<'a, T: ?Sized, F: ?Sized> Answers<'a, T> for Known<'a, F> {
    type Answer = &'a F;

    #[inline(always)]
    fn answer(&self, _: Option<&'a T>) -> Option<&'a F> {
        self.0.inner
    }
}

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

impl<'a, T: ?Sized, H, Root: OwnBare<NAME, T> + ?Sized, const NAME: u64>
    P0<Step<'a, T, H, Root, NAME, ()>>
{
    #[inline(always)]
    pub fn __open(&self, _: &str) -> Option<(Root::Receiver<'a>, ())> {
        Some((self.inner.root.receiver(self.inner.value)?, ()))
    }
}

impl<'a, T: ?Sized, H, Root: ?Sized, const NAME: u64, M> P1<Step<'a, T, H, Root, NAME, M>>
where
    Key<NAME>: GlobalBare<M, T>,
{
    #[inline(always)]
    pub fn __open(&self, _: &str) -> Option<(<Key<NAME> as GlobalBare<M, T>>::Receiver<'a>, ())> {
        Some((<Key<NAME>>::receiver(self.inner.value)?, ()))
    }
}

impl<'a, T: ?Sized, H: Answers<'a, T>, Root: ?Sized, const NAME: u64>
    P2<Step<'a, T, H, Root, NAME, ()>>
{
    #[inline(always)]
    pub fn __open(&self, _: &str) -> Option<(Blank, Entry<H::Answer>)> {
        Some((Blank, Entry(Cell::new(self.inner.hint.answer(self.inner.value)))))
    }
}

impl<'a, T: Lookup + ?Sized, H, Root: ?Sized, const NAME: u64> P3<Step<'a, T, H, Root, NAME, ()>> {
    #[inline(always)]
    pub fn __open(&self, key: &str) -> Option<(Blank, Entry<&'a T::Item>)> {
        Some((Blank, Entry(Cell::new(self.inner.value?.lookup(key)))))
    }
}

impl<'a, T: ?Sized, H: FieldsOnly<T>, Root: ?Sized, const NAME: u64>
    P4<Step<'a, T, H, Root, NAME, ()>>
{
    #[inline(always)]
    pub fn __open(&self, _: &str) -> Option<(Blank, Fields<&'a T>)> {
        Some((Blank, Fields(self.inner.value?)))
    }
}

impl<'a, T: Owner, H, Root: ?Sized, const NAME: u64> P5<Step<'a, T, H, Root, NAME, ()>> {
    #[inline(always)]
    pub fn __open(&self, _: &str) -> Option<(&'a T::Target, Fields<&'a T>)> {
        self.inner.value.map(|value| (&**value, Fields(value)))
    }
}

// A copy also finds the methods that take `self`.
impl<'a, T: Copy, H, Root: ?Sized, const NAME: u64> P6<Step<'a, T, H, Root, NAME, ()>> {
    #[inline(always)]
    pub fn __open(&self, _: &str) -> Option<(T, Fields<&'a T>)> {
        self.inner.value.map(|value| (*value, Fields(value)))
    }
}

impl<'a, T: ?Sized, H, Root: ?Sized, const NAME: u64> P7<Step<'a, T, H, Root, NAME, ()>> {
    #[inline(always)]
    pub fn __open(&self, _: &str) -> Option<(&'a T, Fields<&'a T>)> {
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
