//! Parameters and fields of the type `&Tracked<T>`. A template sees only the content, so these get
//! the argument as it is declared.

use spacebars_core::adapter::{Arg, Val};
use spacebars_core::helper::convert::{Concrete, Pass, Way};
use spacebars_core::helper::lend::StandIn;
use spacebars_core::status::Status;

use super::value::Tracked;

macro_rules! lend {
    ($($declared:ty),*) => {$(
        impl<'t, 'a, 'b: 'a, 'c, U: ?Sized, C, T>
            Pass<'t, Val<'a, $declared>, Arg<'c, U, C>, &'a Tracked<T>, Way<0>> for Concrete
        {
            fn pass(
                _: &'t Arg<'c, U, C>,
                declared: Val<'a, $declared>,
                _: &'t Status,
            ) -> Option<&'a Tracked<T>> {
                let tracked: &Tracked<T> = declared.subject()?;
                Some(tracked)
            }
        }
    )*};
}

lend!(Tracked<T>, &'b Tracked<T>);

impl<'t, 'c, U: ?Sized, C, T> Pass<'t, StandIn, Arg<'c, U, C>, &'t Tracked<T>, ()> for Concrete {
    fn pass(
        _: &'t Arg<'c, U, C>,
        StandIn(fail): StandIn,
        status: &'t Status,
    ) -> Option<&'t Tracked<T>> {
        fail(status);
        None
    }
}
