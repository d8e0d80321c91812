//! How a value can be missing, which decides what `{{when None}}` and `is_none` mean on it.

use std::marker::PhantomData;

use super::special_names::{IsKeyOrPresence, IsPresence};
use super::type_check::{Fit, Unfit, unfit};

/// It is an `Option`, or its type leaves no doubt about what is asked.
pub struct MayBeMissing;
/// It is JSON.
pub struct MayBeNull;
/// It is a `T` and no `Option`, so `None` may well be a variant of its own.
pub struct IsThere<T: ?Sized>(pub(crate) PhantomData<T>);

impl MayBeMissing {
    #[inline]
    pub fn has_none(self) -> Fit<()> {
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
    pub fn name_kind(self, name: IsPresence) -> IsKeyOrPresence {
        IsKeyOrPresence(name)
    }
}

impl<T: ?Sized> IsThere<T> {
    pub fn has_none(self) -> Unfit<T> {
        unfit()
    }

    /// It is an ordinary name.
    #[inline]
    pub fn name_kind(self, _: IsPresence) {}
}
