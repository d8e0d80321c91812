//! What a call of a helper or a method comes to. The table `__settle` makes a value of it.

use std::cell::Cell;
use std::marker::PhantomData;

use super::choice::{Kept, Replaced};
use super::probe::{Probe, Val, maybe, null, probe};
use super::sequence::{Collect, Whole};
use super::type_check::{No, TypeCheck, Yes, refuted};
use crate::error::{Error, ErrorKind, Source};
use crate::status::Status;
use crate::value::Nothing;

/// What the fallback returns that stands in for a method which a type does not have.
pub struct NoMethod;

/// An argument of any type, for a call that is checked and never made.
pub fn never_passed<T>() -> T {
    refuted()
}

/// A call's result, and how an iterator in it is kept.
pub struct CallResult<M, Keeping> {
    /// The cell lets a case, which has only a reference, take it.
    result: Cell<Option<M>>,
    /// The type of a provided value, for want of which the call was not made.
    missing: Option<&'static str>,
    keeping: PhantomData<Keeping>,
}

pub type Called<M> = Probe<CallResult<M, Collect>>;

/// `result` is `None` if the call was not made.
#[inline]
pub fn called<M>(result: Option<M>) -> Called<M> {
    probe(CallResult { result: Cell::new(result), missing: None, keeping: PhantomData })
}

/// As [`called`], for a helper that cannot do without a provided value. The error is from
/// [`needed`].
#[inline]
pub fn called_if_provided<M>(result: Option<Result<M, &'static str>>) -> Called<M> {
    let missing = result.as_ref().and_then(|result| result.as_ref().err().copied());
    let result = Cell::new(result.and_then(Result::ok));
    probe(CallResult { result, missing, keeping: PhantomData })
}

/// A provided value, or else the name of its type.
#[inline]
pub fn needed<T>(value: Option<&T>) -> Result<&T, &'static str> {
    value.ok_or(std::any::type_name::<T>())
}

impl<M> Called<M> {
    /// The result as it is, for a call that cannot fail.
    #[inline]
    pub fn returned(self) -> Option<M> {
        self.subject().result.into_inner()
    }

    /// For a tag that keeps the result in another way, as `#each` does an iterator.
    #[inline]
    pub fn keeping<K>(self) -> Probe<CallResult<M, K>> {
        let CallResult { result, missing, .. } = self.subject();
        probe(CallResult { result, missing, keeping: PhantomData })
    }
}

impl<M, Keeping> CallResult<M, Keeping> {
    /// What the call returned, after failing the render if it lacked a provided value.
    #[inline]
    pub(crate) fn take(&self, status: &Status, position: &str) -> Option<M> {
        if let Some(name) = self.missing {
            fail_for_want_of(name, status, position);
        }
        self.result.take()
    }
}

#[cold]
fn fail_for_want_of(name: &str, status: &Status, position: &str) {
    let message = format!(
        "the helper needs a provided `{name}`, and there is none; call `.provide(…)` on the page, \
         or make the parameter an `Option`"
    );
    status.at(position).fail(Error::new(ErrorKind::Helper, message));
}

impl<Keeping> Probe<CallResult<NoMethod, Keeping>> {
    #[inline]
    pub fn __settle(self, _: &Status, _: &str) -> NotFound {
        NotFound
    }
}

impl<T, E> Probe<CallResult<Result<T, E>, Whole>> {
    #[inline]
    pub fn __settle(self, status: &Status, position: &str) -> Produced<Result<T, E>> {
        Produced(self.subject().take(status, position))
    }
}

impl<T, E, Keeping> CallResult<Result<T, E>, Keeping> {
    /// The call's value, after failing the render if there is an error instead.
    pub(crate) fn ok(&self, status: &Status, position: &str, source: fn(E) -> Source) -> Option<T> {
        self.take(status, position)?.map_err(|error| fail(status, position, source(error))).ok()
    }
}

#[cold]
fn fail(status: &Status, position: &str, source: Source) {
    status.at(position).fail(Error::new(ErrorKind::Helper, "the call failed").caused_by(source));
}

/// A value that is no field, and so needs a variable to hold it.
pub struct Produced<U>(pub(crate) Option<U>);

impl<U> Produced<U> {
    #[inline]
    pub fn keeping<K>(self) -> Self {
        self
    }

    #[inline]
    pub fn __settle(self, _: &Status, _: &str) -> Self {
        self
    }

    #[inline]
    pub fn out(self) -> Self {
        self
    }

    /// The name means something of the user's.
    #[inline]
    pub fn answer(&self) -> Replaced {
        Replaced
    }

    #[inline]
    pub fn value(&self) -> Val<'_, U> {
        maybe(self.0.as_ref())
    }
}

impl<U> TypeCheck for Produced<U> {
    type Verdict = Yes;
    type A = ();
    type B = ();
}

/// No helper and no method was found.
pub struct NotFound;

impl NotFound {
    #[inline]
    pub fn answer(&self) -> Kept {
        Kept
    }

    /// What stands in for a helper that does not exist is used in place of this.
    #[inline]
    pub fn value(&self) -> Val<'static, Nothing> {
        null()
    }

    pub fn out<Out>(self) -> Out {
        refuted()
    }
}

impl TypeCheck for NotFound {
    type Verdict = No;
    type A = ();
    type B = ();
}
