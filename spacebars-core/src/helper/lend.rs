//! Parameters of the type `&Option<T>`. A template sees only an `Option`'s content, so these get
//! the argument as it is declared.

use crate::adapter::LookedUp;
use std::ops::Deref;

use super::convert::{Concrete, Convert, Maybe, Pass, Undeclared, Way};
use crate::adapter::{Arg, Val, class};
use crate::status::Status;

/// The parameter is a `&Option<T>`.
pub struct Lent;

/// The declaration of an argument that an edited template gives, which has nothing to lend. The
/// function fails the render.
#[derive(Clone, Copy)]
pub struct StandIn(pub fn(&Status));

macro_rules! lend {
    ($($kind:ty),*) => {$(
        impl<'t, A, T> Pass<'t, StandIn, A, &'t Option<T>, ()> for $kind {
            fn pass(_: &'t A, StandIn(fail): StandIn, status: &'t Status) -> Option<&'t Option<T>> {
                fail(status);
                None
            }
        }

        impl<'t, 'a, A, T> Pass<'t, Val<'a, Option<T>>, A, &'a Option<T>, Way<0>> for $kind {
            #[inline]
            fn pass(
                _: &'t A,
                declared: Val<'a, Option<T>>,
                _: &'t Status
            ) -> Option<&'a Option<T>> {
                Some(declared.subject().unwrap_or(&None))
            }
        }

        impl<'t, 'a, 'b: 'a, A, T> Pass<'t, Val<'a, &'b Option<T>>, A, &'a Option<T>, Way<0>>
            for $kind
        {
            #[inline]
            fn pass(
                _: &'t A,
                declared: Val<'a, &'b Option<T>>,
                _: &'t Status
            ) -> Option<&'a Option<T>> {
                Some(declared.subject().map_or(&None, |option| option))
            }
        }
    )*};
}

lend!(Lent, Undeclared);

/// A pointer to an `Option` that is not seen through at once, such as a `LazyLock`.
impl<'t, 'a, W: Deref<Target = Option<T>> + ?Sized, C, T: 'a>
    Pass<'t, Val<'a, W>, Arg<'a, W, C>, &'a Option<T>, Way<1>> for Lent
{
    fn pass(_: &'t Arg<'a, W, C>, declared: Val<'a, W>, _: &'t Status) -> Option<&'a Option<T>> {
        Some(declared.subject().map_or(&None, |pointer| pointer))
    }
}

/// Where there is no `Option` to lend, the render holds one that is made of the value.
macro_rules! make {
    ($($declared:ty),*) => {$(
        impl<'t, 'a, U: ?Sized, C: class::Simple, T: 'static, M>
            Pass<'t, Val<'a, $declared>, Arg<'a, U, C>, &'t Option<T>, (M, M)> for Lent
        where
            Maybe<Concrete>: Convert<'t, Arg<'a, U, C>, Option<T>, M>,
        {
            fn pass(
                argument: &'t Arg<'a, U, C>,
                _: Val<'a, $declared>,
                status: &'t Status
            ) -> Option<&'t Option<T>> {
                status.store().keep(Maybe::<Concrete>::convert(argument, status)?)
            }
        }
    )*};
}

make!(U, &'a U, Option<&'a U>, LookedUp<'a, U>);
