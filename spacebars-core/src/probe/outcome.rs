//! What a call returned: nothing, an error, an iterator or a value.

use std::cell::Cell;
use std::fmt::Display;
use std::marker::PhantomData;
use std::ops::Deref;

use super::numbers::Place;
use super::{
    Entry, Fields, Holds, Names, NoMethod, Once, P0, P1, P2, P3, P4, P5, P6, P7, Val, maybe, some,
};
use crate::error::{Error, ErrorKind, Source};
use crate::status::Site;

/// The cell lets a level, which has only a reference, take the result.
pub struct Outcome<M, Base>(Cell<Option<M>>, Base);

#[inline(always)]
pub fn outcome<M, Base>(result: M, base: Base) -> P0<Outcome<M, Base>> {
    P0::new(Outcome(Cell::new(Some(result)), base))
}

/// Data whose field is about to be read. Its type carries the tag's position into rustc's error
/// for a field that does not exist.
pub struct Tag<File, const LINE: u32, const COLUMN: u32, Data>(Data, PhantomData<File>);

impl<File, const LINE: u32, const COLUMN: u32, Data> Deref for Tag<File, LINE, COLUMN, Data> {
    type Target = Data;

    #[inline(always)]
    fn deref(&self) -> &Data {
        &self.0
    }
}

impl<File, const LINE: u32, const COLUMN: u32, Data> Tag<File, LINE, COLUMN, Data> {
    #[inline(always)]
    pub fn finish<'a, F: ?Sized>(&self, field: &'a F) -> Val<'a, F> {
        some(field)
    }
}

/// A value that is no field. It dereferences to the template's struct of all names.
pub struct Found<'n, U, File>(Option<U>, &'n File);

impl<U, File> Found<'_, U, File> {
    #[inline(always)]
    pub fn finish(&self, _: &()) -> Val<'_, U> {
        self.found()
    }

    #[inline(always)]
    pub fn found(&self) -> Val<'_, U> {
        maybe(self.0.as_ref())
    }
}

impl<U, File> Deref for Found<'_, U, File> {
    type Target = File;

    #[inline(always)]
    fn deref(&self) -> &File {
        self.1
    }
}

/// No helper and no method was found.
#[derive(Default)]
pub struct NotFound;

impl<U> Default for Found<'_, U, ()> {
    #[inline(always)]
    fn default() -> Self {
        Self(None, &())
    }
}

impl<U, File> Names for Found<'_, U, File> {
    type A = ();
    type B = ();
}

impl<U, File, Place> Holds<Self, Place> for Found<'_, U, File> {
    #[inline(always)]
    fn out(self) -> Self {
        self
    }
}

impl NotFound {
    #[inline(always)]
    pub fn found(&self) -> Val<'static, crate::value::Nothing> {
        super::null()
    }
}

impl Names for NotFound {
    type A = ();
    type B = ();
}

/// What a call gives when it is not made.
#[inline(always)]
pub fn skipped<T: Default>() -> T {
    T::default()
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
            pub fn $name<'n, File, const L: u32, const C: u32>(&self, names: &'n File, _: Place<L, C>, $site: Site<'_>) -> Found<'n, $kept, File> {
                let $outcome = &self.inner;
                Found($value, names)
            }
        }
    };
}

macro_rules! no_method {
    ($($name:ident),*) => {$(
        impl<'a, T: ?Sized> P0<Outcome<NoMethod, Fields<&'a T>>> {
            #[inline(always)]
            pub fn $name<File, const L: u32, const C: u32>(&self, _: &File, _: Place<L, C>, _: Site<'_>) -> Tag<File, L, C, &'a T> {
                Tag(self.inner.1.0, PhantomData)
            }
        }

        impl P0<Outcome<NoMethod, ()>> {
            #[inline(always)]
            pub fn $name<File, const L: u32, const C: u32>(&self, _: &File, _: Place<L, C>, _: Site<'_>) -> NotFound {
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
