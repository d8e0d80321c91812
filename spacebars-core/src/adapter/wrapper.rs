//! Looks through `Option`, `Result`, references and smart pointers.

use std::borrow::Cow;
use std::fmt::Display;
use std::ops::Deref;
use std::rc::Rc;
use std::sync::Arc;

use crate::error::{Error, ErrorKind};
use crate::status::Site;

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

#[inline]
pub(crate) fn target<T: Deref + ?Sized>(pointer: Option<&T>) -> Option<&T::Target> {
    pointer.map(T::deref)
}

/// What `result` holds, after failing the render with the text of an error.
#[inline]
pub(crate) fn ok_or_tell<'a, T, E: Display>(
    result: Option<&'a Result<T, E>>,
    site: Site<'_>,
) -> Option<&'a T> {
    result?.as_ref().map_err(|error| fail(error, site)).ok()
}

/// What `result` holds, after failing the render if it is an error that has no text.
#[inline]
pub(crate) fn ok_or_fail<'a, T, E>(
    result: Option<&'a Result<T, E>>,
    site: Site<'_>,
) -> Option<&'a T> {
    result?.as_ref().map_err(|_| fail(&std::any::type_name::<E>(), site)).ok()
}

#[cold]
fn fail(error: &dyn Display, site: Site<'_>) {
    let text = crate::Value(crate::value::Kind::Display(error)).to_string();
    site.fail(Error::new(ErrorKind::Helper, "the value is an error").caused_by(text));
}
