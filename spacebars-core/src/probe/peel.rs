//! Looks through `Option`, references and smart pointers.

use std::borrow::Cow;
use std::rc::Rc;
use std::sync::Arc;

use super::{Builtin, Owned, P0, P1, P2, P3, P4, P5, P6, Val, maybe};

/// One layer that templates do not see.
pub trait Wrapper {
    type Inner: ?Sized;

    fn inside(&self) -> Option<&Self::Inner>;
}

impl<T> Wrapper for Option<T> {
    type Inner = T;

    #[inline(always)]
    fn inside(&self) -> Option<&T> {
        self.as_ref()
    }
}

macro_rules! pointer {
    ($($pointer:ty $(: $bound:path)?),*) => {$(
        impl<T: ?Sized $(+ $bound)?> Wrapper for $pointer {
            type Inner = T;

            #[inline(always)]
            fn inside(&self) -> Option<&T> {
                Some(self)
            }
        }
    )*};
}

pointer!(&T, &mut T, Box<T>, Rc<T>, Arc<T>, Cow<'_, T>: ToOwned, std::cell::Ref<'_, T>);
pointer!(std::sync::MutexGuard<'_, T>, std::sync::RwLockReadGuard<'_, T>);

/// Declares `__peel` on `$level`, for a value and for what a call gave.
macro_rules! peel {
    ($level:ident $(if $bound:ident)?: $($outer:ident > $inner:ident),* => $last:ident) => {
        impl<'a, A: ?Sized $(+ $bound)?, $($inner: ?Sized + 'a),*> $level<Option<&'a A>>
        where
            $($outer: Wrapper<Inner = $inner>),*
        {
            #[inline(always)]
            pub fn __peel(&self) -> Val<'a, $last> {
                maybe(self.inner$(.and_then($outer::inside))*)
            }
        }

        impl<A $(: $bound)?, $($inner: ?Sized),*> $level<Owned<A>>
        where
            $($outer: Wrapper<Inner = $inner>),*
        {
            #[inline(always)]
            pub fn __peel<'a>(&'a self) -> Val<'a, $last>
            where
                $($inner: 'a),*
            {
                maybe(self.inner.0.as_ref()$(.and_then($outer::inside))*)
            }
        }
    };
}

// The commonest values come first, since each level that is passed is a call for rustc to check.
peel!(P0 if Builtin: => A);
peel!(P1: A > B, B > C, C > D, D > E, E > F => F);
peel!(P2: A > B, B > C, C > D, D > E => E);
peel!(P3: A > B, B > C, C > D => D);
peel!(P4: A > B, B > C => C);
peel!(P5: A > B => B);
peel!(P6: => A);
