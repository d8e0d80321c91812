//! What a step or a call came to: a value, a field that is still to be read, or nothing.

use std::marker::PhantomData;
use std::ops::Deref;

use super::{Claim, Fields, No, Val, Yes, maybe, null, refuted, some};
use crate::value::Nothing;

/// A value that is no field.
pub struct Found<U>(pub(super) Option<U>);

/// No helper and no method was found.
#[derive(Default)]
pub struct NotFound;

impl<U> Default for Found<U> {
    #[inline(always)]
    fn default() -> Self {
        Self(None)
    }
}

/// What a call gives when it is not made.
#[inline(always)]
pub fn skipped<T: Default>() -> T {
    T::default()
}

impl<U> Found<U> {
    #[inline(always)]
    pub fn found(&self) -> Val<'_, U> {
        maybe(self.0.as_ref())
    }
}

impl NotFound {
    #[inline(always)]
    pub fn found(&self) -> Val<'static, Nothing> {
        null()
    }
}

/// Data whose field is about to be read. Its type carries the tag's position into rustc's error
/// for a field that does not exist.
pub struct Tag<File, const LINE: usize, const COLUMN: usize, Data>(
    pub(super) Data,
    pub(super) PhantomData<File>,
);

impl<File, const LINE: usize, const COLUMN: usize, Data> Deref for Tag<File, LINE, COLUMN, Data> {
    type Target = Data;

    #[inline(always)]
    fn deref(&self) -> &Data {
        &self.0
    }
}

impl<File, const LINE: usize, const COLUMN: usize, Data> Tag<File, LINE, COLUMN, Data> {
    #[inline(always)]
    pub fn finish<'a, F: ?Sized>(&self, field: &'a F) -> Val<'a, F> {
        some(field)
    }
}

/// A found value in the place of a field. It dereferences to the template's struct of all names.
pub struct Named<'n, U, File>(pub(super) Found<U>, pub(super) &'n File);

impl<U, File> Named<'_, U, File> {
    #[inline(always)]
    pub fn finish(&self, _: &()) -> Val<'_, U> {
        self.0.found()
    }
}

impl<U, File> Deref for Named<'_, U, File> {
    type Target = File;

    #[inline(always)]
    fn deref(&self) -> &File {
        self.1
    }
}

impl<U> Claim<Self> for Found<U> {
    type Verdict = Yes;
    type Subject = ();
    type Other = ();

    #[inline(always)]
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
impl<R, Out> Claim<Out> for Fields<R> {
    type Verdict = No;
    type Subject = ();
    type Other = ();

    fn out(self) -> Out {
        refuted()
    }
}
