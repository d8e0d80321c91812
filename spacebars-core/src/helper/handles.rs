//! Passes a handle, such as `live::Shared`: as its content, or as itself if the parameter has its
//! type.

use std::marker::PhantomData;

use super::convert::{Concrete, Conversion, Maybe, Pass, Passed, Undeclared, passed};
use crate::adapter::{Direct, Handle, Holds, Names, Through};
use crate::value::Printable;

/// The check that a handle's content can be converted, or that the parameter wants the handle.
pub struct OrHandle<'t, K, A, D, H>(Conversion<'t, K, A, D>, Option<&'t H>);

impl<'t, K, A, D> Conversion<'t, K, A, D> {
    #[inline]
    pub fn or_handle<W: Passes<'t, K, A, D>>(self, way: &W) -> W::TypeCheck {
        way.check(self)
    }
}

/// What the table of handles gave for an argument.
pub trait Passes<'t, K, A, D> {
    type TypeCheck;

    fn check(&self, conversion: Conversion<'t, K, A, D>) -> Self::TypeCheck;
}

impl<'t, K, A: 't, D, T: ?Sized> Passes<'t, K, A, D> for Direct<'_, T> {
    type TypeCheck = Conversion<'t, K, A, D>;

    #[inline]
    fn check(&self, conversion: Self::TypeCheck) -> Self::TypeCheck {
        conversion
    }
}

impl<'t, 'a: 't, K, A: 't, D, H: Handle, U: ?Sized> Passes<'t, K, A, D> for Through<'a, H, U> {
    type TypeCheck = OrHandle<'t, K, A, D, H>;

    fn check(&self, conversion: Conversion<'t, K, A, D>) -> Self::TypeCheck {
        OrHandle(conversion, self.0)
    }
}

impl<K, A: Names, D, H> Names for OrHandle<'_, K, A, D, H> {
    type A = A::A;
    type B = ();
}

impl<'t, K: Pass<'t, D, A, P, M>, A: Printable, D, H, P, M> Holds<Passed<P, (M,)>>
    for OrHandle<'t, K, A, D, H>
{
    fn out(self) -> Passed<P, (M,)> {
        Passed(self.0.out().0, PhantomData)
    }
}

/// A kind of parameter whose type is spelled out, and so may be that of a handle.
pub trait TakesHandle<'t, H, P> {
    fn take(handle: Option<&'t H>) -> Option<P>;
}

macro_rules! takes_handle {
    ($($($kind:ty),+ => $wanted:ty, |$handle:ident| $taken:expr;)*) => {$($(
        impl<'t, H: Handle> TakesHandle<'t, H, $wanted> for $kind {
            fn take($handle: Option<&'t H>) -> Option<$wanted> {
                $taken
            }
        }
    )+)*};
}

takes_handle! {
    Concrete, Undeclared => &'t H, |handle| handle;
    Concrete, Undeclared => H, |handle| handle.cloned();
    Maybe<Concrete>, Undeclared => Option<&'t H>, |handle| Some(handle);
    Maybe<Concrete>, Undeclared => Option<H>, |handle| Some(handle.cloned());
}

impl<'t, K: TakesHandle<'t, H, P>, A: Printable, D, H, P> Holds<Passed<P, ()>>
    for OrHandle<'t, K, A, D, H>
{
    fn out(self) -> Passed<P, ()> {
        passed(K::take(self.1), self.0.argument, &self.0.label, self.0.site)
    }
}
