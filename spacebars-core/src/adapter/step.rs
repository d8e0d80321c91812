//! One step of a path: a helper, a map's entry, a method or a field.
//!
//! Generated code always spells both a method call and a field access, and types make all but one
//! reading harmless:
//!
//! ```text
//! let (mut receiver, base) = value.step("name", helper, name_kind).__open()?;
//! let own = base.or(receiver.name()).__settle(status, position);
//! let (mut receiver, base) = own.__further().__behind(site).__open()?;
//! let found = base.or(receiver.name()).__settle(status, position);
//! (&found, &found.holder(&names).name).__value()
//! ```
//!
//! The template declares a trait that gives every type a method `name` of the lowest priority, which
//! returns its receiver, and the struct `names` with a field `name` for when no real one is wanted.
//! That method keeps rustc from looking behind a pointer, which is what the second attempt is for.

use std::cell::Cell;
use std::marker::PhantomData;

use super::choice::{Kept, Replaced};
use super::probe::{Probe, Third, Val, maybe, null, probe, some};
use super::sequence::{Collect, Whole};
use super::type_check::{No, TypeCheck, Yes, refuted};
use crate::error::{Error, ErrorKind, Source};
use crate::status::{Site, Status};
use crate::value::Nothing;

/// A name to read from a value. One struct is cheaper for rustc to check than a tuple of references.
pub struct Step<'a, T: ?Sized, Helper, Owner: ?Sized, NameKind> {
    pub(crate) value: Option<&'a T>,
    pub(crate) helper: Helper,
    /// Whose field to read.
    owner: Option<&'a Owner>,
    pub(crate) name: &'static str,
    pub(crate) name_kind: NameKind,
}

impl<T: ?Sized, H: Copy, O: ?Sized, I: Copy> Clone for Step<'_, T, H, O, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized, H: Copy, O: ?Sized, I: Copy> Copy for Step<'_, T, H, O, I> {}

impl<'a, T: ?Sized, H, O: ?Sized, I: Copy> Step<'a, T, H, O, I> {
    #[inline]
    pub(crate) fn fields(&self) -> Option<Fields<'a, O, I>> {
        Some(Fields { owner: self.owner?, name: self.name, name_kind: self.name_kind })
    }
}

impl<'a, T: ?Sized> Val<'a, T> {
    #[inline]
    pub fn step<H, I>(
        self,
        name: &'static str,
        helper: H,
        name_kind: I,
    ) -> Probe<Step<'a, T, H, T, I>> {
        probe(Step { value: self.subject(), helper, owner: self.subject(), name, name_kind })
    }

    /// A step with no helper and an ordinary name, which starts past the cases for those.
    #[inline]
    pub fn plain_step(self, name: &'static str) -> Third<Step<'a, T, (), T, ()>> {
        self.step(name, (), ()).0.0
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
pub(crate) fn outcome<M, Base, Keeping>(
    result: Option<M>,
    base: Base,
) -> Probe<Outcome<M, Base, Keeping>> {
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
    /// For a tag that keeps the result in another way, as `#each` does an iterator.
    #[inline]
    pub fn keeping<K>(self) -> Probe<Outcome<M, Base, K>> {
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

impl<T, E, Base> Probe<Outcome<Result<T, E>, Base, Whole>> {
    #[inline]
    pub fn __settle(self, _: &Status, _: &str) -> Found<Result<T, E>> {
        Found(self.subject().result.into_inner())
    }
}

impl<T, E, Base, Keeping> Outcome<Result<T, E>, Base, Keeping> {
    /// The call's value, after failing the render if there is an error instead.
    pub(crate) fn ok(&self, status: &Status, position: &str, source: fn(E) -> Source) -> Option<T> {
        self.result.take()?.map_err(|error| fail(status, position, source(error))).ok()
    }
}

#[cold]
fn fail(status: &Status, position: &str, source: Source) {
    status.at(position).fail(Error::new(ErrorKind::Helper, "the call failed").caused_by(source));
}

/// The step reads a field of `owner`, unless there is a method.
pub struct Fields<'a, O: ?Sized, NameKind> {
    pub(crate) owner: &'a O,
    pub(crate) name: &'static str,
    pub(crate) name_kind: NameKind,
}

impl<O: ?Sized, NameKind: Copy> Clone for Fields<'_, O, NameKind> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<O: ?Sized, NameKind: Copy> Copy for Fields<'_, O, NameKind> {}

/// A second attempt on a `T`, or else a field of an `O`.
pub type Again<'a, T, O, NameKind> = Probe<Step<'a, T, (), O, NameKind>>;
/// No second attempt.
pub type OwnField<'a, O, NameKind> = Passing<Probe<Fields<'a, O, NameKind>>>;

impl<'a, O: ?Sized, NameKind: Copy> Fields<'a, O, NameKind> {
    #[inline]
    pub fn or<M>(self, result: M) -> Probe<Outcome<M, Self, Collect>> {
        outcome(Some(result), self)
    }

    #[inline]
    pub(crate) fn own(self) -> OwnField<'a, O, NameKind> {
        Passing(probe(self))
    }

    /// The step on `inner`, fields and all.
    #[inline]
    pub(crate) fn within<T: ?Sized>(self, inner: Option<&'a T>) -> Again<'a, T, T, NameKind> {
        maybe(inner).step(self.name, (), self.name_kind)
    }

    /// The step on `target`. A field is read from the owner, so that its own come first.
    #[inline]
    pub(crate) fn through<T: ?Sized>(self, target: Option<&'a T>) -> Again<'a, T, O, NameKind> {
        probe(Step {
            value: target,
            helper: (),
            owner: Some(self.owner),
            name: self.name,
            name_kind: self.name_kind,
        })
    }
}

impl<'a, O: ?Sized, NameKind: Copy> Probe<Fields<'a, O, NameKind>> {
    #[inline]
    pub fn holder<Names>(&self, _: &Names) -> &'a O {
        self.subject().owner
    }
}

/// A step that is settled, and passes through the calls of the second attempt.
pub struct Passing<Settled>(Settled);

#[inline]
pub(crate) fn found<U>(value: Option<U>) -> Passing<Found<U>> {
    Passing(Found(value))
}

impl<Settled> Passing<Settled> {
    #[inline]
    pub fn __behind(self, _: Site<'_>) -> Self {
        self
    }

    #[inline]
    pub fn __open(self) -> Option<(Blank, Self)> {
        Some((Blank, self))
    }

    #[inline]
    pub fn or<R>(self, _: R) -> Self {
        self
    }

    #[inline]
    pub fn keeping<K>(self) -> Self {
        self
    }

    #[inline]
    pub fn __unless_identity(self) -> Self {
        self
    }

    #[inline]
    pub fn __settle(self, _: &Status, _: &str) -> Settled {
        self.0
    }
}

/// A second attempt that is already chosen.
pub struct Forward<Attempt>(pub(crate) Attempt);

impl<Attempt> Forward<Attempt> {
    #[inline]
    pub fn __behind(self, _: Site<'_>) -> Attempt {
        self.0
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
    pub fn keeping<K>(self) -> Self {
        self
    }

    #[inline]
    pub fn __settle(self, _: &Status, _: &str) -> Self {
        self
    }

    #[inline]
    pub fn __unless_identity(self) -> Self {
        self
    }

    #[inline]
    pub fn __further(self) -> Passing<Self> {
        Passing(self)
    }

    /// This is what the name means, and no built-in.
    #[inline]
    pub fn answer(&self) -> Replaced {
        Replaced
    }

    #[inline]
    pub fn holder<'n, Names>(&self, names: &'n Names) -> &'n Names {
        names
    }

    #[inline]
    pub fn value(&self) -> Val<'_, U> {
        maybe(self.0.as_ref())
    }
}

/// The value of a constant, or of a step with its field.
///
/// A name that rustc does not know makes a receiver's type an error, which ends all checks of the tag.
/// As an argument its type would be guessed, and one mistake would give two errors.
#[allow(non_camel_case_types, reason = "it is imported beside the user's own names")]
pub trait __value {
    type Output;

    fn __value(self) -> Self::Output;
}

impl<'a, T: ?Sized> __value for (&'a T,) {
    type Output = Val<'a, T>;

    #[inline]
    fn __value(self) -> Val<'a, T> {
        some(self.0)
    }
}

impl<'a, S, F: ?Sized> __value for (&Probe<S>, &'a F) {
    type Output = Val<'a, F>;

    #[inline]
    fn __value(self) -> Val<'a, F> {
        some(self.1)
    }
}

impl<'a, U> __value for (&'a Found<U>, &()) {
    type Output = Val<'a, U>;

    #[inline]
    fn __value(self) -> Val<'a, U> {
        self.0.value()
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
    pub fn keeping<K>(self) -> Self {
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
    pub fn answer(&self) -> Kept {
        Kept
    }

    #[inline]
    pub fn value(&self) -> Val<'static, Nothing> {
        null()
    }
}

impl<U> TypeCheck<Self> for Found<U> {
    type Verdict = Yes;
    type Subject = ();
    type Other = ();

    #[inline]
    fn out(self) -> Self {
        self
    }
}

impl<Out> TypeCheck<Out> for NotFound {
    type Verdict = No;
    type Subject = ();
    type Other = ();

    fn out(self) -> Out {
        refuted()
    }
}

// This is checked only of the derive's own struct, when none of its fields has the name.
impl<O: ?Sized, NameKind, Out> TypeCheck<Out> for Probe<Fields<'_, O, NameKind>> {
    type Verdict = No;
    type Subject = ();
    type Other = ();

    fn out(self) -> Out {
        refuted()
    }
}
