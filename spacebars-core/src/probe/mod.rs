//! Chooses by type, on stable Rust, what a tag does with a value that has no derive.
//!
//! A value is wrapped as `P0<V>`, which dereferences to `P1<V>`, and so on. One operation is a
//! method of one name on several of these levels, each with its own bounds. Method lookup takes
//! the first level whose bounds hold, so the levels read as a list of cases in order. It all
//! happens in rustc; at run time only the chosen case is left.
//!
//! These methods start with two underscores because a method of one of the user's traits would
//! otherwise be found before the second level.
//!
//! Each level that is passed is a call for rustc to check, so a probe starts as late as it can, and
//! types that differ from tag to tag are kept out of the long ones.
//!
//! Every value in generated code is a [`Val`]: a reference that may be missing.

mod argument;
mod bare;
mod choice;
mod claim;
mod count;
mod each;
mod found;
#[cfg(feature = "live")]
mod key;
mod name;
mod outcome;
mod peel;
mod places;
mod section;
mod step;
mod truth;

pub use self::argument::*;
pub use self::bare::*;
pub use self::choice::*;
pub use self::claim::*;
pub use self::count::*;
pub use self::each::*;
pub use self::found::*;
pub use self::name::*;
pub use self::outcome::*;
pub use self::peel::Wrapper;
pub use self::section::*;
pub use self::step::*;
use crate::value::Nothing;

macro_rules! levels {
    ($($level:ident => $next:ident),*) => {$(
        #[derive(Clone, Copy)]
        pub struct $level<V>($next<V>);

        impl<V> $level<V> {
            #[inline(always)]
            pub(crate) fn new(value: V) -> Self {
                Self($next::new(value))
            }
        }

        impl<V> std::ops::Deref for $level<V> {
            type Target = $next<V>;

            #[inline(always)]
            fn deref(&self) -> &$next<V> {
                &self.0
            }
        }
    )*};
}

levels!(P0 => P1, P1 => P2, P2 => P3, P3 => P4, P4 => P5, P5 => P6, P6 => P7);

#[derive(Clone, Copy)]
pub struct P7<V> {
    pub(crate) inner: V,
}

impl<V> P7<V> {
    #[inline(always)]
    fn new(inner: V) -> Self {
        Self { inner }
    }
}

/// A value of a template, or nothing.
pub type Val<'a, T> = P0<Option<&'a T>>;

#[inline(always)]
pub fn some<T: ?Sized>(value: &T) -> Val<'_, T> {
    P0::new(Some(value))
}

#[inline(always)]
pub fn none<'a, T: ?Sized>() -> Val<'a, T> {
    P0::new(None)
}

#[inline(always)]
pub fn null() -> Val<'static, Nothing> {
    none()
}

#[inline(always)]
pub fn maybe<T: ?Sized>(value: Option<&T>) -> Val<'_, T> {
    P0::new(value)
}

impl<'a, T: ?Sized> Val<'a, T> {
    #[inline(always)]
    pub fn option(self) -> Option<&'a T> {
        self.inner
    }
}

/// A variable that `template!` is about to hold.
#[inline(always)]
pub fn local<T: ?Sized>(value: &T) -> P6<(&T,)> {
    P6::new((value,))
}

// A copy lets the template outlive the variable, as when a function returns it.
impl<T: Copy> P6<(&T,)> {
    #[inline(always)]
    pub fn __captured(&self) -> T {
        *self.inner.0
    }
}

impl<'a, T: ?Sized> P7<(&'a T,)> {
    #[inline(always)]
    pub fn __captured(&self) -> &'a T {
        self.inner.0
    }
}
