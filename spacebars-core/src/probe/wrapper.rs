//! Looks through `Option`, references and smart pointers.

use std::borrow::Cow;
use std::rc::Rc;
use std::sync::Arc;

/// One layer that templates do not see.
pub trait Wrapper {
    type Inner: ?Sized;

    fn inside(&self) -> Option<&Self::Inner>;
}

impl<T> Wrapper for Option<T> {
    type Inner = T;

    #[inline]
    fn inside(&self) -> Option<&T> {
        self.as_ref()
    }
}

macro_rules! pointer {
    ($($pointer:ty $(: $bound:path)?),*) => {$(
        impl<T: ?Sized $(+ $bound)?> Wrapper for $pointer {
            type Inner = T;

            #[inline]
            fn inside(&self) -> Option<&T> {
                Some(self)
            }
        }
    )*};
}

pointer!(&T, &mut T, Box<T>, Rc<T>, Arc<T>, Cow<'_, T>: ToOwned, std::cell::Ref<'_, T>);
pointer!(std::sync::MutexGuard<'_, T>, std::sync::RwLockReadGuard<'_, T>);

#[inline]
pub(crate) fn inside<W: Wrapper + ?Sized>(wrapper: Option<&W>) -> Option<&W::Inner> {
    wrapper?.inside()
}
