//! What the macro knows of a step from its name alone.

use std::collections::{BTreeMap, HashMap};
use std::error::Error;

use super::{LookedUp, NoMethod};
use crate::value::traits::{Indexed, Length, Lookup};
use crate::value::{AsValue, Computed, Kind, Value, ValueInternals};

/// A kind of name that itself gives the step's value on a `T`.
pub trait Answers<'a, T: ?Sized>: Copy {
    type Answer;

    fn answer(self, value: Option<&'a T>) -> Option<Self::Answer>;
}

/// A kind of name for which no method of a `T` may be called.
pub trait FieldsOnly<T: ?Sized>: Copy {}

/// A kind of name for which a pointer's own field is meant, if it has one.
pub trait IsExact: Copy {}

/// A kind of name for which the step asks how many items there are.
pub trait AsksSize: Copy {}

/// The name is `length`.
#[derive(Clone, Copy)]
pub struct IsLength;
/// The name is `[length]`.
#[derive(Clone, Copy)]
pub struct IsExactLength;
/// The name is `len`.
#[derive(Clone, Copy)]
pub struct IsLen;
/// The name is a number.
#[derive(Clone, Copy)]
pub struct IsIndex(pub i128);
/// The name is in brackets, or is that of a method which nearly every type has.
#[derive(Clone, Copy)]
pub struct IsField;
/// The name is that of a method of `Ord`.
#[derive(Clone, Copy)]
pub struct IsOrdMethod;
/// The name is that of a method of `Iterator`.
#[derive(Clone, Copy)]
pub struct IsIteratorMethod;
/// The name is `is_empty`, in this spelling.
#[derive(Clone, Copy)]
pub struct IsEmptiness(pub &'static str);
/// The name is that of a method of `Error`, and that trait is in scope.
#[derive(Clone, Copy)]
pub struct IsErrorMethod;

/// The name is `key`, which is also the method of `Keyed`.
#[derive(Clone, Copy)]
pub struct IsKey;

/// The name is the one with this number among the methods of [`Template`](crate::Template) that
/// take arguments. A type's own method comes before those, but its field would not. So the derive
/// implements [`FieldsOnly`] for a struct that has such a field.
#[derive(Clone, Copy)]
pub struct IsTemplateMethod<const NUMBER: usize>;

/// The name is `is_some` or `is_none`, as it is written, on a value that may be missing.
#[derive(Clone, Copy)]
pub struct IsPresence {
    pub wants_some: bool,
    pub written: &'static str,
}
/// The name is `is_some` or `is_none` on JSON, which may also have such a key.
#[derive(Clone, Copy)]
pub struct IsKeyOrPresence(pub IsPresence);

impl<T: ?Sized> Answers<'_, T> for IsPresence {
    type Answer = bool;

    #[inline]
    fn answer(self, value: Option<&T>) -> Option<bool> {
        Some(value.is_some() == self.wants_some)
    }
}

impl<'a, T: AsValue + ?Sized> Answers<'a, T> for IsKeyOrPresence {
    type Answer = Value<'a>;

    fn answer(self, value: Option<&'a T>) -> Option<Value<'a>> {
        Some(self.0.of(value.map(T::as_value).unwrap_or_default()))
    }
}

impl IsPresence {
    /// The step on a value of any kind.
    fn of(self, value: Value<'_>) -> Value<'_> {
        value
            .member(self.written)
            .unwrap_or(Value(Kind::Bool(value.is_nothing() != self.wants_some)))
    }
}

/// What `source` on [`std::fmt::Error`] gives, which tells whether the trait `Error` is in scope.
pub trait ErrorWitness {
    type NameKind;

    fn name_kind(self) -> Self::NameKind;
}

impl ErrorWitness for Option<&(dyn Error + 'static)> {
    type NameKind = IsErrorMethod;

    fn name_kind(self) -> IsErrorMethod {
        IsErrorMethod
    }
}

impl ErrorWitness for NoMethod {
    type NameKind = ();

    fn name_kind(self) {}
}

impl<T: Length + ?Sized> Answers<'_, T> for IsLength {
    type Answer = usize;

    #[inline]
    fn answer(self, value: Option<&T>) -> Option<usize> {
        value.map(T::length)
    }
}

fn length(value: Value<'_>) -> Option<usize> {
    match value.plain() {
        Kind::List(list) => Some(list.length()),
        _ => value.as_str().map(str::length),
    }
}

/// The step `length` on a value of any kind.
pub fn length_of(value: Value<'_>) -> Value<'_> {
    length(value).map_or_else(|| value.get("length"), |length| Value(Kind::Unsigned(length as u64)))
}

impl<'a> Answers<'a, Computed<'_>> for IsLength {
    type Answer = Computed<'a>;

    fn answer(self, value: Option<&'a Computed<'_>>) -> Option<Computed<'a>> {
        Some(Computed(length_of(value?.0)))
    }
}

impl<'a> Answers<'a, Value<'_>> for IsLength {
    type Answer = Value<'a>;

    fn answer(self, value: Option<&'a Value<'_>>) -> Option<Value<'a>> {
        Some(length_of(*value?))
    }
}

#[cfg(feature = "serde")]
impl<'a> Answers<'a, serde_json::Value> for IsLength {
    type Answer = std::borrow::Cow<'a, serde_json::Value>;

    fn answer(self, value: Option<&'a serde_json::Value>) -> Option<Self::Answer> {
        let counted = length(value?.as_value()).map(|length| Self::Answer::Owned(length.into()));
        counted.or_else(|| value?.get("length").map(Self::Answer::Borrowed))
    }
}

impl<T: Length + ?Sized> Answers<'_, T> for IsExactLength {
    type Answer = usize;

    fn answer(self, value: Option<&T>) -> Option<usize> {
        IsLength.answer(value)
    }
}

impl<'a> Answers<'a, Value<'_>> for IsExactLength {
    type Answer = Value<'a>;

    fn answer(self, value: Option<&'a Value<'_>>) -> Option<Value<'a>> {
        IsLength.answer(value)
    }
}

#[cfg(feature = "serde")]
impl<'a> Answers<'a, serde_json::Value> for IsExactLength {
    type Answer = std::borrow::Cow<'a, serde_json::Value>;

    fn answer(self, value: Option<&'a serde_json::Value>) -> Option<Self::Answer> {
        IsLength.answer(value)
    }
}

/// A kind of name that asks for the size of a map which cannot have that under a key.
pub trait OfSize: Copy {
    type Answer;

    fn of(size: usize) -> Self::Answer;
}

impl OfSize for IsEmptiness {
    type Answer = bool;

    fn of(size: usize) -> bool {
        size == 0
    }
}

impl OfSize for IsLength {
    type Answer = usize;

    fn of(size: usize) -> usize {
        size
    }
}

impl OfSize for IsLen {
    type Answer = usize;

    fn of(size: usize) -> usize {
        size
    }
}

/// A map with string keys that knows its size.
pub trait Counted: Lookup {
    fn count(&self) -> usize;
}

/// On a string-keyed map of simple values, `length`, `len` and `is_empty` are a key if there is
/// one, and else about the size.
macro_rules! key_or_size {
    ([$($generics:tt)*] $map:ty, $item:ty) => {
        impl<$($generics)*> Counted for $map where Self: Lookup {
            fn count(&self) -> usize {
                self.len()
            }
        }

        key_or_size!(@ [$($generics)*] $map, $item, IsLength,
            |_, size| ("length", Kind::Unsigned(size as u64)));
        key_or_size!(@ [$($generics)*] $map, $item, IsLen,
            |_, size| ("len", Kind::Unsigned(size as u64)));
        key_or_size!(@ [$($generics)*] $map, $item, IsEmptiness,
            |name_kind, size| (name_kind.0, Kind::Bool(size == 0)));
    };
    (
        @ [$($generics:tt)*] $map:ty, $item:ty, $name_kind:ty,
        |$this:pat_param, $size:ident| $key_and_answer:expr
    ) => {
        impl<'a, $($generics)*> Answers<'a, $map> for $name_kind
        where
            $map: Lookup<Item = $item>,
            $item: AsValue,
        {
            type Answer = Value<'a>;

            fn answer(self, map: Option<&'a $map>) -> Option<Value<'a>> {
                let $this = self;
                let $size = map?.len();
                let (key, answer) = $key_and_answer;
                Some(map?.lookup(key).map_or(Value(answer), AsValue::as_value))
            }
        }
    };
}

key_or_size!([K, V, S] HashMap<K, V, S>, V);
key_or_size!([K, V] BTreeMap<K, V>, V);
#[cfg(feature = "serde")]
key_or_size!([] serde_json::Map<String, serde_json::Value>, serde_json::Value);

impl<'a, T: Indexed<Item: 'a> + ?Sized> Answers<'a, T> for IsIndex {
    type Answer = LookedUp<'a, T::Item>;

    #[inline]
    fn answer(self, value: Option<&'a T>) -> Option<Self::Answer> {
        Some(LookedUp(value?.at(self.0)))
    }
}

impl<T: ?Sized> FieldsOnly<T> for IsIndex {}
impl<T: ?Sized> FieldsOnly<T> for IsField {}
impl<T: Ord + ?Sized> FieldsOnly<T> for IsOrdMethod {}
impl<T: Iterator + Copy> FieldsOnly<T> for IsIteratorMethod {}
impl<T: Error> FieldsOnly<T> for IsErrorMethod {}
#[cfg(feature = "recording")]
impl<T: crate::value::key::Keyed + ?Sized> FieldsOnly<T> for IsKey {}
impl IsExact for IsIndex {}
impl IsExact for IsField {}
impl IsExact for IsExactLength {}
impl<T: ?Sized> FieldsOnly<T> for IsExactLength {}
impl AsksSize for IsLength {}
impl AsksSize for IsLen {}
impl AsksSize for IsEmptiness {}
