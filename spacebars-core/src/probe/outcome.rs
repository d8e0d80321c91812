//! What a call returned: nothing, an error, an iterator or a value.

use std::cell::Cell;
use std::fmt::Display;
use std::marker::PhantomData;

use super::{Count, Found, Named, NotFound, Once, P0, P1, P2, P3, P4, P5, P6, P7, Tag};
use crate::error::{Error, ErrorKind, Source};
use crate::status::Status;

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

/// A file: the render's status, the file's name, and a struct with each field that the file reads.
pub type File<'s, Names> = (&'s Status, &'static str, Names);

/// Where a call stands.
#[derive(Clone, Copy)]
enum Position {
    Whole(&'static str),
    Parts(&'static str, usize, usize),
}

#[cold]
fn fail((status, position): (&Status, Position), source: Source) {
    let error = Error::new(ErrorKind::Helper, "the call failed").caused_by(source);
    status.fail(match position {
        Position::Whole(position) => error.at(position),
        Position::Parts(file, line, column) => error.at(format!("{file}:{line}:{column}")),
    });
}

fn report<T, E>(
    result: Option<Result<T, E>>,
    site: (&Status, Position),
    source: impl FnOnce(E) -> Source,
) -> Option<T> {
    result?.map_err(|error| fail(site, source(error))).ok()
}

/// Declares `__settle`, and `__stream` for the sequence of an `#each`, where an iterator need not be
/// collected. Each has a form for a name that may also be a field.
macro_rules! level {
    ($level:ident [$($generics:tt)*] $result:ty, $base:ty, |$outcome:ident, $site:pat_param| -> $kept:ty $value:block) => {
        level!(@ __settle __settle_at $level [$($generics)*] $result, $base, |$outcome, $site| -> $kept $value);
        level!(@ __stream __stream_at $level [$($generics)*] $result, $base, |$outcome, $site| -> $kept $value);
    };
    ($level:ident [$($generics:tt)*] $result:ty, |$outcome:ident, $site:pat_param| iterator $value:block) => {
        level!(@ __settle __settle_at $level [$($generics)*] $result, B, |$outcome, $site| -> Vec<I::Item> { $value.map(Iterator::collect) });
        level!(@ __stream __stream_at $level [$($generics)*] $result, B, |$outcome, $site| -> Once<I> { $value.map(Once::new) });
    };
    (@ $name:ident $name_at:ident $level:ident [$($generics:tt)*] $result:ty, $base:ty, |$outcome:ident, $site:pat_param| -> $kept:ty $value:block) => {
        impl<$($generics)*> $level<Outcome<$result, $base>> {
            #[inline(always)]
            pub fn $name(&self, status: &Status, position: &'static str) -> Found<$kept> {
                let ($outcome, $site) = (&self.inner, (status, Position::Whole(position)));
                Found($value)
            }

            #[inline(always)]
            pub fn $name_at<'n, Names, const L: usize, const C: usize>(
                &self,
                file: &'n File<'_, Names>,
                _: Count<L>,
                _: Count<C>,
            ) -> Named<'n, $kept, Names> {
                let ($outcome, $site) = (&self.inner, (file.0, Position::Parts(file.1, L, C)));
                Named(Found($value), &file.2)
            }
        }
    };
}

macro_rules! no_method {
    ($($name:ident $name_at:ident),*) => {$(
        impl<'a, T: ?Sized, R> P0<Outcome<&mut R, Fields<&'a T>>> {
            #[inline(always)]
            pub fn $name(&self, _: &Status, _: &str) -> Fields<&'a T> {
                Fields(self.inner.1.0)
            }

            #[inline(always)]
            pub fn $name_at<Names, const L: usize, const C: usize>(
                &self,
                _: &File<'_, Names>,
                _: Count<L>,
                _: Count<C>,
            ) -> Tag<Names, L, C, &'a T> {
                Tag(self.inner.1.0, PhantomData)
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

no_method!(__settle __settle_at, __stream __stream_at);
level!(P0 [U] NoMethod, Entry<U>, |outcome, _| -> U { outcome.1.0.take() });
level!(P1 [I: Iterator, E: Into<Source>, B] Result<I, E>, |outcome, site| iterator { report(outcome.0.take(), site, E::into) });
level!(P2 [T, E: Into<Source>, B] Result<T, E>, B, |outcome, site| -> T { report(outcome.0.take(), site, E::into) });
level!(P3 [T, E: Display, B] Result<T, E>, B, |outcome, site| -> T { report(outcome.0.take(), site, |error| error.to_string().into()) });
level!(P4 [T, E: std::fmt::Debug, B] Result<T, E>, B, |outcome, site| -> T { report(outcome.0.take(), site, |error| format!("{error:?}").into()) });
level!(P5 [I: Iterator, B] Option<I>, |outcome, _| iterator { outcome.0.take().flatten() });
level!(P6 [I: Iterator, B] I, |outcome, _| iterator { outcome.0.take() });
level!(P7 [T, B] T, B, |outcome, _| -> T { outcome.0.take() });
