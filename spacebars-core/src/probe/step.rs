//! One step of a path: a helper, a map's entry, a method or a field.
//!
//! Generated code always spells both a method call and a field access, and types make all but one
//! reading harmless:
//!
//! ```text
//! let (mut receiver, base) = value.step("name", helper, hint).__open()?;
//! let found = base.or(receiver.name()).__settle(status, position);
//! found.finish(&found.holder(&names).name)
//! ```
//!
//! The template declares a trait that gives every type a method `name` of the lowest priority, which
//! returns its receiver, and the struct `names` with a field `name` for when no real one is wanted.

use std::cell::Cell;
use std::marker::PhantomData;

use super::claim::{Claim, No, Yes, refuted};
use super::levels::{Probe, Val, maybe, null, probe, some};
use super::sequence::{Collect, Stream};
use crate::data::{Indexed, Length};
use crate::error::{Error, ErrorKind, Source};
use crate::status::Status;
use crate::value::{AsValue, Kind, Nothing, Value};

/// A value, the name to read from it, the helper of that name, and a hint.
pub type Step<'a, T, Helper, Hint> = (Option<&'a T>, &'static str, Helper, Hint);

impl<'a, T: ?Sized> Val<'a, T> {
    #[inline]
    pub fn step<Helper, Hint>(
        self,
        name: &'static str,
        helper: Helper,
        hint: Hint,
    ) -> Probe<Step<'a, T, Helper, Hint>> {
        probe((self.subject(), name, helper, hint))
    }
}

/// A helper that needs no arguments in a context of type `C`.
///
/// Its result may be an `impl Trait`, which no associated type can name. So the receiver calls it
/// in an inherent method of the helper's name, and in `__call`.
pub trait Bare<'a, C: ?Sized>: Copy {
    type Receiver;

    fn receiver(self, context: Option<&'a C>) -> Self::Receiver;
}

/// A hint that gives the step's value on a `T`.
pub trait Answers<'a, T: ?Sized>: Copy {
    type Answer;

    fn answer(self, value: Option<&'a T>) -> Option<Self::Answer>;
}

/// A hint that no method of a `T` may be called.
pub trait FieldsOnly<T: ?Sized> {}

/// The name is `length`.
#[derive(Clone, Copy)]
pub struct IsLength;
/// The name is a number.
#[derive(Clone, Copy)]
pub struct IsIndex(pub i128);
/// The name is in brackets, or is that of a method which nearly every type has.
#[derive(Clone, Copy)]
pub struct IsField;
/// The name is that of a method of `Ord`.
#[derive(Clone, Copy)]
pub struct IsOrdMethod;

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

impl<'a> Answers<'a, Value<'_>> for IsLength {
    type Answer = Value<'a>;

    fn answer(self, value: Option<&'a Value<'_>>) -> Option<Value<'a>> {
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

    fn answer(self, value: Option<&'a serde_json::Value>) -> Option<Self::Answer> {
        let counted = length(value?.as_value()).map(|length| Self::Answer::Owned(length.into()));
        counted.or_else(|| value?.get("length").map(Self::Answer::Borrowed))
    }
}

impl<'a, T: Indexed<Item: 'a> + ?Sized> Answers<'a, T> for IsIndex {
    type Answer = &'a T::Item;

    #[inline]
    fn answer(self, value: Option<&'a T>) -> Option<Self::Answer> {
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

/// A receiver with no methods of its own.
pub struct Blank;

/// What a fallback method with arguments returns.
pub struct NoMethod;

/// A call's result, what its step has without it, and how an iterator is kept.
pub struct Outcome<M, Base, Keeping> {
    /// The cell lets a case, which has only a reference, take it.
    pub(crate) result: Cell<Option<M>>,
    pub(crate) base: Base,
    keeping: PhantomData<Keeping>,
}

#[inline]
fn outcome<M, Base, Keeping>(result: Option<M>, base: Base) -> Probe<Outcome<M, Base, Keeping>> {
    probe(Outcome { result: Cell::new(result), base, keeping: PhantomData })
}

/// The outcome of a call that nothing can stand in for.
pub type Called<M> = Probe<Outcome<M, (), Collect>>;

/// `result` is `None` if the call was not made.
#[inline]
pub fn called<M>(result: Option<M>) -> Called<M> {
    outcome(result, ())
}

impl<M, Base> Probe<Outcome<M, Base, Collect>> {
    /// For the sequence of an `#each`, where an iterator need not be collected.
    #[inline]
    pub fn streamed(self) -> Probe<Outcome<M, Base, Stream>> {
        let Outcome { result, base, .. } = self.subject();
        outcome(result.into_inner(), base)
    }
}

impl<Keeping> Probe<Outcome<NoMethod, (), Keeping>> {
    #[inline]
    pub fn __settle(self, _: &Status, _: &str) -> NotFound {
        NotFound
    }
}

impl<T, E, Base, Keeping> Outcome<Result<T, E>, Base, Keeping> {
    /// The call's value, after failing the render if there is an error instead.
    pub(crate) fn ok(
        &self,
        status: &Status,
        position: &'static str,
        source: fn(E) -> Source,
    ) -> Option<T> {
        self.result.take()?.map_err(|error| fail(status, position, source(error))).ok()
    }
}

#[cold]
fn fail(status: &Status, position: &'static str, source: Source) {
    status.at(position).fail(Error::new(ErrorKind::Helper, "the call failed").caused_by(source));
}

/// The step reads a field of this, unless there is a method.
pub struct Fields<'a, T: ?Sized>(pub(crate) &'a T);

impl<'a, T: ?Sized> Fields<'a, T> {
    #[inline]
    pub fn or<M>(self, result: M) -> Probe<Outcome<M, Self, Collect>> {
        outcome(Some(result), self)
    }

    #[inline]
    pub fn holder<Names>(&self, _: &Names) -> &'a T {
        self.0
    }

    #[inline]
    pub fn finish<'f, F: ?Sized>(&self, field: &'f F) -> Val<'f, F> {
        some(field)
    }
}

/// The step is a helper.
pub struct Helped;

impl Helped {
    #[inline]
    pub fn or<M>(self, called: Called<M>) -> Called<M> {
        called
    }
}

/// A value that is no field.
pub struct Found<U>(pub(crate) Option<U>);

impl<U> Found<U> {
    /// The step's value was known before any method was tried.
    #[inline]
    pub fn or<R>(self, _: &mut R) -> Self {
        self
    }

    #[inline]
    pub fn streamed(self) -> Self {
        self
    }

    #[inline]
    pub fn __settle(self, _: &Status, _: &str) -> Self {
        self
    }

    #[inline]
    pub fn holder<'n, Names>(&self, names: &'n Names) -> &'n Names {
        names
    }

    #[inline]
    pub fn finish(&self, _: &()) -> Val<'_, U> {
        self.value()
    }

    #[inline]
    pub fn value(&self) -> Val<'_, U> {
        maybe(self.0.as_ref())
    }
}

/// A field that the macro sees, and that no helper replaces. It passes through a helper's calls.
pub struct Known<'a, F: ?Sized>(pub(crate) &'a F);

impl<'a, F: ?Sized> Known<'a, F> {
    #[inline]
    pub fn __call(&self) -> Self {
        Self(self.0)
    }

    #[inline]
    pub fn streamed(self) -> Self {
        self
    }

    #[inline]
    pub fn __settle(self, _: &Status, _: &str) -> Self {
        self
    }

    #[inline]
    pub fn value(&self) -> Val<'a, F> {
        some(self.0)
    }
}

/// No helper and no method was found.
pub struct NotFound;

impl NotFound {
    #[inline]
    pub fn value(&self) -> Val<'static, Nothing> {
        null()
    }
}

impl<U> Claim<Self> for Found<U> {
    type Verdict = Yes;
    type Subject = ();
    type Other = ();

    #[inline]
    fn out(self) -> Self {
        self
    }
}

impl<Out> Claim<Out> for NotFound {
    type Verdict = No;
    type Subject = ();
    type Other = ();

    fn out(self) -> Out {
        refuted()
    }
}

// This is claimed only of the derive's own struct, when none of its fields has the name.
impl<T: ?Sized, Out> Claim<Out> for Fields<'_, T> {
    type Verdict = No;
    type Subject = ();
    type Other = ();

    fn out(self) -> Out {
        refuted()
    }
}
