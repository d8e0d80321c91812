//! How a value can be missing, which decides what `{{when None}}` and `is_none` mean on it.

use std::marker::PhantomData;

use super::special_names::{IsKeyOrPresence, IsPresence};
use super::type_check::{Fit, Unfit, unfit};
use super::wrapper::Wrapper;
use super::{Val, none};
use crate::value::Nothing;

/// The value is an `Option`, or its type leaves no doubt about what is asked.
pub struct MayBeMissing;
/// The value is a `T` that may be missing, so that `None` alone could mean that or a variant.
pub struct MayBeAbsent<T: ?Sized>(pub(crate) PhantomData<T>);
/// The value is JSON.
pub struct MayBeNull;
/// The value is a `T` and no `Option`, so `None` may well be a variant of its own.
pub struct IsThere<T: ?Sized>(pub(crate) PhantomData<T>);

impl MayBeMissing {
    #[inline]
    pub fn has_none(self) -> Fit<()> {
        Fit(())
    }

    #[inline]
    pub fn has_some(self) -> Fit<()> {
        Fit(())
    }

    #[inline]
    pub fn name_kind(self, name: IsPresence) -> IsPresence {
        name
    }
}

impl MayBeNull {
    #[inline]
    pub fn has_none(self) -> Fit<()> {
        Fit(())
    }

    #[inline]
    pub fn has_some(self) -> Fit<()> {
        Fit(())
    }

    #[inline]
    pub fn name_kind(self, name: IsPresence) -> IsKeyOrPresence {
        IsKeyOrPresence(name)
    }
}

impl<T: ?Sized> IsThere<T> {
    pub fn has_none(self) -> Unfit<T> {
        unfit()
    }

    pub fn has_some(self) -> Unfit<T> {
        unfit()
    }

    /// Here `is_some` or `is_none` is an ordinary name.
    #[inline]
    pub fn name_kind(self, _: IsPresence) {}
}

impl<T: ?Sized> MayBeAbsent<T> {
    pub fn has_none(self) -> Unfit<T> {
        unfit()
    }

    #[inline]
    pub fn has_some(self) -> Fit<()> {
        Fit(())
    }

    #[inline]
    pub fn name_kind(self, name: IsPresence) -> IsPresence {
        name
    }
}

/// What a key or an index finds. It may be missing, though nobody declared an `Option`.
pub struct LookedUp<'a, T: ?Sized>(pub Option<&'a T>);

impl<'a, T: ?Sized> Wrapper for LookedUp<'a, T> {
    type Inner = &'a T;

    #[inline]
    fn inside(&self) -> Option<&&'a T> {
        self.0.as_ref()
    }
}

/// Stands for the declaration of a value whose declaration is not known.
#[inline]
pub fn undeclared() -> Val<'static, LookedUp<'static, Nothing>> {
    none()
}
