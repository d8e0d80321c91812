//! Looks through `Option`, references and smart pointers.

use std::borrow::Cow;
use std::rc::Rc;
use std::sync::Arc;

use super::{Builtin, P0, P1, P2, P3, P4, P5, P6, Val, maybe};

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

macro_rules! peel {
    ($level:ident: $($outer:ident > $inner:ident),* => $last:ident) => {
        impl<'a, A: ?Sized, $($inner: ?Sized + 'a),*> $level<Option<&'a A>>
        where
            $($outer: Wrapper<Inner = $inner>),*
        {
            #[inline(always)]
            pub fn __peel(&self) -> Val<'a, $last> {
                maybe(self.inner$(.and_then($outer::inside))*)
            }
        }
    };
}

// The commonest values come first, since each level that is passed is a call for rustc to check.
impl<'a, T: Builtin + ?Sized> P0<Option<&'a T>> {
    #[inline(always)]
    pub fn __peel(&self) -> Val<'a, T> {
        maybe(self.inner)
    }
}

peel!(P1: A > B, B > C, C > D, D > E, E > F => F);
peel!(P2: A > B, B > C, C > D, D > E => E);
peel!(P3: A > B, B > C, C > D => D);
peel!(P4: A > B, B > C => C);
peel!(P5: A > B => B);
peel!(P6: => A);
