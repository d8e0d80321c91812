//! Values in the places that take more than text: scripts, attribute maps and inclusions.

use std::fmt::Display;

use super::{Arg, Fit, P0, P1, P2, P3, P4, Unfit, Visible, class, unfit};
use crate::Error;
use crate::data::Dynamic;
use crate::escaping::spread::Attributes;
use crate::trusted::{JsonText, TrustedScript};
use crate::value::{AsValue, Kind, Nothing, Value};

/// A value that is about to be put in such a place.
pub struct Placed<A>(A);

impl<T: ?Sized, C> Arg<'_, T, C> {
    #[inline(always)]
    pub fn placed(self) -> P0<Placed<Self>> {
        P0::new(Placed(self))
    }
}

/// Declares the method `$name` on `$level`, which takes the value as it is.
macro_rules! as_it_is {
    ($name:ident on $level:ident [$($generics:tt)*] $type:ty, $class:ty) => {
        impl<'a, $($generics)*> $level<Placed<Arg<'a, $type, $class>>> {
            #[inline(always)]
            pub fn $name(&self) -> Fit<Arg<'a, $type, $class>> {
                Fit(self.inner.0)
            }
        }
    };
}

macro_rules! otherwise_unfit {
    ($($name:ident),*) => {
        impl<T: ?Sized, C> P4<Placed<Arg<'_, T, C>>> {$(
            pub fn $name(&self) -> Unfit<T> {
                unfit()
            }
        )*}
    };
}

otherwise_unfit!(__json, __attributes, __embedded);

/// A type that may hold code or ready JSON, which serialising it would turn into a string.
pub trait Scripted {}
impl Scripted for TrustedScript {}
impl Scripted for JsonText {}
impl Scripted for Value<'_> {}

as_it_is!(__json on P0 [T: Scripted, C] T, C);
as_it_is!(__json on P2 [T: ?Sized, C: Visible] T, C);

#[cfg(feature = "serde")]
pub struct Serialized<'a, T: ?Sized>(Option<&'a T>);

#[cfg(feature = "serde")]
impl<T: serde_core::Serialize + ?Sized> crate::escaping::script::ToJson for Serialized<'_, T> {
    fn write_json(&self, out: &mut String) -> Result<(), Error> {
        crate::json::serialize(&self.0, out)
    }
}

#[cfg(feature = "serde")]
impl<'a, T: serde_core::Serialize + ?Sized, C> P1<Placed<Arg<'a, T, C>>> {
    #[inline(always)]
    pub fn __json(&self) -> Fit<Serialized<'a, T>> {
        Fit(Serialized(self.inner.0.get()))
    }
}

as_it_is!(__embedded on P0 [T: ?Sized] T, class::Nested);
as_it_is!(__embedded on P1 [T: ?Sized] T, class::Void);
as_it_is!(__embedded on P2 ['v] Value<'v>, class::Dynamic);

/// A class that may be one attribute's name, or an object.
pub trait NameOrObject {}
impl NameOrObject for class::Text {}
impl NameOrObject for class::Boolean {}
impl NameOrObject for class::Void {}
impl NameOrObject for class::Dynamic {}
impl NameOrObject for class::Custom {}
impl NameOrObject for class::Stringy {}

as_it_is!(__attributes on P0 [T: ?Sized, C: NameOrObject] T, C);

/// A name and a value, from a map or from a list of tuples.
pub trait Pair {
    type Value;

    fn parts(&self) -> (&str, &Self::Value);
}

impl<K: AsRef<str>, V> Pair for (K, V) {
    type Value = V;

    fn parts(&self) -> (&str, &V) {
        (self.0.as_ref(), &self.1)
    }
}

impl<P: Pair> Pair for &P {
    type Value = P::Value;

    fn parts(&self) -> (&str, &P::Value) {
        P::parts(self)
    }
}

macro_rules! pairs {
    ($name:ident on $level:ident: $bound:path, |$value:ident| $read:expr) => {
        pub struct $name<'a, T: ?Sized>(Option<&'a T>);

        impl<'a, T: ?Sized> Attributes for $name<'a, T>
        where
            &'a T: IntoIterator<Item: Pair<Value: $bound>>,
        {
            #[inline]
            fn each(&self, visit: &mut impl FnMut(&str, Option<Value<'_>>)) -> Result<(), Error> {
                let Some(pairs) = self.0 else { return Ok(()) };
                for pair in pairs {
                    let (name, $value) = pair.parts();
                    visit(name, Some($read));
                }
                Ok(())
            }
        }

        impl<'a, T: ?Sized, C> $level<Placed<Arg<'a, T, C>>>
        where
            &'a T: IntoIterator<Item: Pair<Value: $bound>>,
        {
            #[inline(always)]
            pub fn __attributes(&self) -> Fit<$name<'a, T>> {
                Fit($name(self.inner.0.get()))
            }
        }
    };
}

pairs!(Pairs on P1: AsValue, |value| value.as_value());
pairs!(ShownPairs on P2: Display, |value| Value(Kind::Display(value)));

// What is missing from a template, such as `..` at its root, is nothing only on data like JSON.

impl<T: Dynamic + ?Sized> P0<Option<&T>> {
    #[inline(always)]
    pub fn __missing(&self) -> Fit<super::Val<'static, Nothing>> {
        Fit(super::null())
    }
}

impl<T: ?Sized> P3<Option<&T>> {
    pub fn __missing(&self) -> Unfit<T> {
        unfit()
    }
}
