//! One step of a path: a helper, a map's entry, a method or a field.
//!
//! Generated code always spells both a method call and a field access, and types make all but one
//! reading harmless:
//!
//! ```text
//! let (receiver, rest) = value.__receiver_for("name")?;
//! let (receiver, rest) =
//!     receiver.name().__or(rest).__if_no_method().__deref_once(status, position).__receiver()?;
//! let found = receiver.name().__or(rest).__settle(status, position);
//! (&found, &found.holder(&any_field).name).__value()
//! ```
//!
//! The template declares a trait that gives every type a method `name` of the lowest priority,
//! which returns [`NoMethod`]. That method keeps rustc from looking behind a pointer, which is what
//! the second attempt is for. `any_field` has a field `name`, for when no real one is wanted.

use super::outcome::{Called, NoMethod, Produced, called};
use super::probe::{Fourth, Probe, Val, maybe, probe, some};
use super::type_check::{No, TypeCheck, refuted};
use crate::status::Status;

/// A name to read from a value. One struct is cheaper for rustc to check than a tuple of
/// references.
pub struct PathStep<'a, T: ?Sized, Helper, Owner: ?Sized, NameKind> {
    pub(crate) value: Option<&'a T>,
    pub(crate) helper: Helper,
    /// Whose field to read.
    owner: Option<&'a Owner>,
    pub(crate) name: &'static str,
    pub(crate) name_kind: NameKind,
}

impl<T: ?Sized, H: Copy, O: ?Sized, I: Copy> Clone for PathStep<'_, T, H, O, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized, H: Copy, O: ?Sized, I: Copy> Copy for PathStep<'_, T, H, O, I> {}

impl<'a, T: ?Sized, H, O: ?Sized, I: Copy> PathStep<'a, T, H, O, I> {
    #[inline]
    pub(crate) fn field(&self) -> Option<FieldOf<'a, O, I>> {
        Some(FieldOf { owner: self.owner?, name: self.name, name_kind: self.name_kind })
    }
}

impl<'a, T: ?Sized> Val<'a, T> {
    /// A step whose name is one of `special_names`.
    #[inline]
    pub fn special_step<H, I>(
        self,
        name: &'static str,
        helper: H,
        name_kind: I,
    ) -> Probe<PathStep<'a, T, H, T, I>> {
        probe(PathStep { value: self.subject(), helper, owner: self.subject(), name, name_kind })
    }

    /// A step whose name may be a helper's. It starts past the cases for special names.
    #[inline]
    pub fn step<H>(self, name: &'static str, helper: H) -> Fourth<PathStep<'a, T, H, T, ()>> {
        self.special_step(name, helper, ()).0.0.0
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
pub trait MethodsOfTarget: std::ops::Deref {}
impl MethodsOfTarget for String {}
impl MethodsOfTarget for std::path::PathBuf {}
impl<T> MethodsOfTarget for Vec<T> {}

/// A receiver with no methods of its own.
pub struct Blank;

/// Joins what a method returned with what the step is if there was no such method.
#[allow(non_camel_case_types, reason = "it is imported beside the user's own names")]
pub trait __or: Sized {
    #[inline]
    fn __or<Rest>(self, _: Rest) -> Called<Self> {
        called(Some(self))
    }
}

impl<M> __or for M {}

impl NoMethod {
    #[inline]
    pub fn __or<Rest>(self, rest: Rest) -> Rest {
        rest
    }
}

impl<M> Called<M> {
    /// The method was that of a [`Bare`] helper's receiver.
    #[inline]
    pub fn __or(self, (): ()) -> Self {
        self
    }

    #[inline]
    pub fn __if_no_method(self) -> Certain<Self> {
        Certain(self)
    }
}

/// The field of `owner` that the step reads, unless there is a method.
pub struct FieldOf<'a, O: ?Sized, NameKind> {
    pub(crate) owner: &'a O,
    pub(crate) name: &'static str,
    pub(crate) name_kind: NameKind,
}

impl<O: ?Sized, NameKind: Copy> Clone for FieldOf<'_, O, NameKind> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<O: ?Sized, NameKind: Copy> Copy for FieldOf<'_, O, NameKind> {}

/// A second attempt on a `T`, or else a field of an `O`.
pub type Again<'a, T, O, NameKind> = Probe<PathStep<'a, T, (), O, NameKind>>;

impl<'a, O: ?Sized, NameKind: Copy> FieldOf<'a, O, NameKind> {
    /// The step on `inner`, fields and all.
    #[inline]
    pub(crate) fn within<T: ?Sized>(self, inner: Option<&'a T>) -> Again<'a, T, T, NameKind> {
        maybe(inner).special_step(self.name, (), self.name_kind)
    }

    /// The step on what the owner points to. A field is read from the owner, so that its own come
    /// first.
    #[inline]
    pub(crate) fn through<T: ?Sized>(self, target: Option<&'a T>) -> Again<'a, T, O, NameKind> {
        let Self { owner, name, name_kind } = self;
        probe(PathStep { value: target, helper: (), owner: Some(owner), name, name_kind })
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
    pub fn holder<AnyField>(&self, _: &AnyField) -> &'a O {
        self.owner
    }

    /// The check fails: it is made only of the derive's own struct, when no field has the name.
    pub fn out<Out>(self) -> Out {
        refuted()
    }
}

impl<O: ?Sized, NameKind> TypeCheck for FieldOf<'_, O, NameKind> {
    type Verdict = No;
    type A = ();
    type B = ();
}

/// A type that holds another in a way of its own: a `Result`, a choice or a handle.
pub trait Container {}

impl<T, E> Container for Result<T, E> {}
impl<T: ?Sized> Container for super::Chosen<'_, T> {}
impl<H: super::Handle> Container for H {}

/// The step of a [`FieldOf`] whose owner is a [`Container`].
#[derive(Clone, Copy)]
pub struct InContainer<F>(pub(crate) F);

/// A step that needs no second attempt, and passes through the calls of that.
pub struct Certain<Reading>(pub(crate) Reading);

impl<Reading> Certain<Reading> {
    #[inline]
    pub fn __deref_once(self, _: &Status, _: &str) -> Self {
        self
    }

    #[inline]
    pub fn __receiver(self) -> Option<(Blank, Reading)> {
        Some((Blank, self.0))
    }
}

impl<U> Produced<U> {
    #[inline]
    pub fn __if_no_method(self) -> Certain<Self> {
        Certain(self)
    }

    #[inline]
    pub fn holder<'n, AnyField>(&self, any_field: &'n AnyField) -> &'n AnyField {
        any_field
    }
}

/// The value of a constant, or of a step with its field.
///
/// A name that rustc does not know makes a receiver's type an error, which ends all checks of the
/// tag. As an argument its type would be guessed, and one mistake would give two errors.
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

impl<'a, O: ?Sized, I, F: ?Sized> __value for (&FieldOf<'_, O, I>, &'a F) {
    type Output = Val<'a, F>;

    #[inline]
    fn __value(self) -> Val<'a, F> {
        some(self.1)
    }
}

impl<'a, U> __value for (&'a Produced<U>, &()) {
    type Output = Val<'a, U>;

    #[inline]
    fn __value(self) -> Val<'a, U> {
        self.0.value()
    }
}

/// A field of the template's own struct, with the context and the helper that may replace it.
pub struct Member<'a, T: ?Sized, Helper, F: ?Sized>(pub Val<'a, T>, pub Helper, pub &'a F);

/// A [`Member`] that no helper replaces. It passes through the calls that a helper would need.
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
