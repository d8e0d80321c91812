//! What a call returned: nothing, an error, an iterator or a value.

use std::cell::Cell;
use std::fmt::Display;

use super::{Found, NotFound, Once, P0, P1, P2, P3, P4, P5, P6, P7};
use crate::error::{Error, ErrorKind, Source};
use crate::status::{Site, Status};

/// What a fallback method with arguments returns. One without returns its receiver, a `&mut`, which
/// is less code.
pub struct NoMethod;

/// A call's result, and what its step has without it.
///
/// The cell lets a level, which has only a reference, take the result.
pub struct Outcome<M, Base>(Cell<Option<M>>, Base);

/// The outcome of a call that nothing can stand in for.
pub type Called<M> = P0<Outcome<M, ()>>;

/// `result` is `None` if the call was not made.
#[inline(always)]
pub fn called<M>(result: Option<M>) -> Called<M> {
    P0::new(Outcome(Cell::new(result), ()))
}

#[inline(always)]
pub fn outcome<M>(result: M) -> Called<M> {
    called(Some(result))
}

/// The step reads a field of this, unless there is a method.
pub struct Fields<R>(pub(super) R);
/// The step's value is already known.
pub struct Entry<U>(pub(super) Cell<Option<U>>);

impl<R> Fields<R> {
    #[inline(always)]
    pub fn or<M>(self, result: M) -> P0<Outcome<M, Self>> {
        P0::new(Outcome(Cell::new(Some(result)), self))
    }
}

impl<U> Entry<U> {
    #[inline(always)]
    pub fn or<R>(self, _: &mut R) -> P0<Outcome<NoMethod, Self>> {
        P0::new(Outcome(Cell::new(None), self))
    }
}

fn report<T, E>(
    result: Option<Result<T, E>>,
    site: Site<'_>,
    source: impl FnOnce(E) -> Source,
) -> Option<T> {
    site.ok(result?
        .map_err(|error| Error::new(ErrorKind::Helper, "the call failed").caused_by(source(error))))
}

/// Declares `__settle`, and `__stream` for the sequence of an `#each`, where an iterator need not be
/// collected.
macro_rules! level {
    ($level:ident [$($generics:tt)*] $result:ty, $base:ty, |$outcome:ident, $site:pat_param| -> $kept:ty $value:block) => {
        level!(@ __settle $level [$($generics)*] $result, $base, |$outcome, $site| -> $kept $value);
        level!(@ __stream $level [$($generics)*] $result, $base, |$outcome, $site| -> $kept $value);
    };
    ($level:ident [$($generics:tt)*] $result:ty, |$outcome:ident, $site:pat_param| iterator $value:block) => {
        level!(@ __settle $level [$($generics)*] $result, B, |$outcome, $site| -> Vec<I::Item> { $value.map(Iterator::collect) });
        level!(@ __stream $level [$($generics)*] $result, B, |$outcome, $site| -> Once<I> { $value.map(Once::new) });
    };
    (@ $name:ident $level:ident [$($generics:tt)*] $result:ty, $base:ty, |$outcome:ident, $site:pat_param| -> $kept:ty $value:block) => {
        impl<$($generics)*> $level<Outcome<$result, $base>> {
            #[inline(always)]
            pub fn $name(&self, status: &Status, position: &'static str) -> Found<$kept> {
                let ($outcome, $site) = (&self.inner, Site(status, position));
                Found($value)
            }
        }
    };
}

macro_rules! no_method {
    ($($name:ident),*) => {$(
        impl<'a, T: ?Sized, R> P0<Outcome<&mut R, Fields<&'a T>>> {
            #[inline(always)]
            pub fn $name(&self, _: &Status, _: &str) -> Fields<&'a T> {
                Fields(self.inner.1.0)
            }
        }

        impl Called<NoMethod> {
            #[inline(always)]
            pub fn $name(&self, _: &Status, _: &str) -> NotFound {
                NotFound
            }
        }
    )*};
}

no_method!(__settle, __stream);
level!(P0 [U] NoMethod, Entry<U>, |outcome, _| -> U { outcome.1.0.take() });
level!(P1 [I: Iterator, E: Into<Source>, B] Result<I, E>, |outcome, site| iterator { report(outcome.0.take(), site, E::into) });
level!(P2 [T, E: Into<Source>, B] Result<T, E>, B, |outcome, site| -> T { report(outcome.0.take(), site, E::into) });
level!(P3 [T, E: Display, B] Result<T, E>, B, |outcome, site| -> T { report(outcome.0.take(), site, |error| error.to_string().into()) });
level!(P4 [T, E: std::fmt::Debug, B] Result<T, E>, B, |outcome, site| -> T { report(outcome.0.take(), site, |error| format!("{error:?}").into()) });
level!(P5 [I: Iterator, B] Option<I>, |outcome, _| iterator { outcome.0.take().flatten() });
level!(P6 [I: Iterator, B] I, |outcome, _| iterator { outcome.0.take() });
level!(P7 [T, B] T, B, |outcome, _| -> T { outcome.0.take() });
