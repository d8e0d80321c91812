//! Whether a value counts as true.

use std::ops::Deref;

use super::{Arg, P0, P1, P2, P3, Printable};
use crate::{AsValue, Truthy};

impl<T: Truthy + ?Sized> P0<Option<&T>> {
    #[inline(always)]
    pub fn __truthy(&self) -> bool {
        self.inner.is_some_and(T::is_truthy)
    }
}

impl<T: AsValue + ?Sized> P1<Option<&T>> {
    #[inline(always)]
    pub fn __truthy(&self) -> bool {
        self.inner.is_some_and(|value| value.as_value().is_truthy())
    }
}

// Other crates' strings and vectors.
impl<T: Deref<Target: Truthy> + ?Sized> P2<Option<&T>> {
    #[inline(always)]
    pub fn __truthy(&self) -> bool {
        self.inner.is_some_and(|value| (**value).is_truthy())
    }
}

impl<T: ?Sized> P3<Option<&T>> {
    #[inline(always)]
    pub fn __truthy(&self) -> bool {
        self.inner.is_some()
    }
}

impl<T: ?Sized, C> Arg<'_, T, C>
where
    Self: Printable,
{
    #[inline(always)]
    pub fn is_zero(&self) -> bool {
        self.value().as_f64() == Some(0.0)
    }

    /// Whether an attribute made of it stays.
    #[inline(always)]
    pub fn is_present(&self) -> bool {
        !self.value().is_absent()
    }

    /// Whether the value would make a character reference of an `&` before it.
    pub fn completes_reference(&self) -> bool {
        self.value().with_text(crate::escaping::html::completes_reference).unwrap_or(false)
    }

    /// Whether the value prints as `text`.
    #[inline]
    pub fn is(&self, text: &str) -> bool {
        self.value().with_text(|own| own == text).unwrap_or(false)
    }
}
