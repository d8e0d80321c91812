//! How a value is read for printing or for a helper: its [`class`].

use std::fmt::Display;
use std::marker::PhantomData;
use std::num::NonZero;

use super::{Claim, Names, No, P0, P1, P2, P3, P4, P5, P6, P7, Val, Yes, maybe};
use crate::Template;
use crate::trusted::JsonText;
use crate::value::{AsValue, Kind, List, Nothing, Object, Value};

/// What is known of a value at compile time.
pub mod class {
    pub struct Text;
    pub struct Number;
    pub struct Boolean;
    /// `null`.
    pub struct Void;
    /// JSON and the like, whose kind is known only while rendering.
    pub struct Dynamic;
    /// Any other `AsValue`.
    pub struct Custom;
    pub struct Nested;
    /// `Display` and `AsRef<str>`.
    pub struct Stringy;
    /// `Display`.
    pub struct Shown;
    pub struct List;
    pub struct ShownList;
    pub struct Opaque;
}

/// A value with its class.
pub struct Arg<'a, T: ?Sized, C>(Option<Held<'a, T, C>>);

/// A sized stand-in for the value, which can be made a trait object.
pub struct Held<'a, T: ?Sized, C>(&'a T, PhantomData<C>);

/// A value that can be made a [`Value`], if only an opaque one.
pub trait Read {
    fn read(&self) -> Value<'_>;
}

/// What the sink prints.
pub trait Printable {
    fn value(&self) -> Value<'_>;
}

impl Printable for Value<'_> {
    #[inline(always)]
    fn value(&self) -> Value<'_> {
        *self
    }
}

/// A class that has text.
pub trait Visible {}

impl<'a, T: ?Sized, C> Arg<'a, T, C> {
    #[inline(always)]
    fn new(value: Option<&'a T>) -> Self {
        Self(value.map(|value| Held(value, PhantomData)))
    }

    #[inline(always)]
    pub(crate) fn get(&self) -> Option<&'a T> {
        self.0.as_ref().map(|held| held.0)
    }

    #[inline(always)]
    pub fn val(self) -> Val<'a, T> {
        maybe(self.get())
    }

    /// A reference to the reference, for a generic parameter that must be sized.
    #[inline(always)]
    pub(crate) fn get_sized(&self) -> Option<&&'a T> {
        self.0.as_ref().map(|held| &held.0)
    }
}

impl<'a, T: ?Sized, C> Printable for Arg<'a, T, C>
where
    Held<'a, T, C>: Read,
{
    #[inline(always)]
    fn value(&self) -> Value<'_> {
        match &self.0 {
            Some(held) => held.read(),
            None => Value(Kind::Nothing),
        }
    }
}

impl<T: ?Sized, C> Names for Arg<'_, T, C> {
    type A = T;
    type B = ();
}

impl<T: ?Sized, C: Visible> Claim<Self> for Arg<'_, T, C> {
    type Verdict = Yes;
    type Subject = ();
    type Other = ();

    #[inline(always)]
    fn out(self) -> Self {
        self
    }
}

impl<T: ?Sized> Claim<Self> for Arg<'_, T, class::Opaque> {
    type Verdict = No;
    type Subject = T;
    type Other = ();

    fn out(self) -> Self {
        self
    }
}

impl<T: ?Sized, C> Clone for Held<'_, T, C> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized, C> Copy for Held<'_, T, C> {}

impl<T: ?Sized, C> Clone for Arg<'_, T, C> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized, C> Copy for Arg<'_, T, C> {}

macro_rules! read {
    ($($class:ident),+: [$($bounds:tt)*] |$held:ident| $value:expr) => {
        read!(@ [$($bounds)*] $held $value; $($class)+);
    };
    (@ [$($bounds:tt)*] $held:ident $value:expr; $class:ident $($rest:ident)*) => {
        impl<'a, T: ?Sized> Read for Held<'a, T, class::$class> where $($bounds)* {
            #[inline(always)]
            fn read(&self) -> Value<'_> {
                let $held = self;
                $value
            }
        }

        impl Visible for class::$class {}

        read!(@ [$($bounds)*] $held $value; $($rest)*);
    };
    (@ [$($bounds:tt)*] $held:ident $value:expr;) => {};
}

read!(Text, Number, Boolean, Void, Dynamic, Custom: [T: AsValue] |held| held.0.as_value());
read!(Nested: [T: Template] |held| Value(Kind::Template(&held.0)));
read!(Stringy, Shown: [T: Display] |held| Value(Kind::Display(&held.0)));
read!(List, ShownList: [Self: List] |held| Value(Kind::List(held)));

impl<T: ?Sized> Read for Held<'_, T, class::Opaque> {
    fn read(&self) -> Value<'_> {
        Value(Kind::Opaque(std::any::type_name::<T>()))
    }
}

macro_rules! list {
    ($class:ident: $bound:path, |$item:ident| $value:expr) => {
        impl<'a, T: ?Sized> List for Held<'a, T, class::$class>
        where
            &'a T: IntoIterator<Item: $bound>,
        {
            fn each(&self, visit: &mut dyn FnMut(Value<'_>)) {
                self.0.into_iter().for_each(|$item| visit($value));
            }

            fn length(&self) -> usize {
                self.0.into_iter().count()
            }
        }
    };
}

list!(List: AsValue, |item| item.as_value());
list!(ShownList: Display, |item| Value(Kind::Display(&item)));

/// A type whose class is fixed.
pub trait Builtin {
    type Class;
}

macro_rules! builtin {
    ($class:ident: $($type:ty),*) => {$(
        impl Builtin for $type {
            type Class = class::$class;
        }
    )*};
}

builtin!(Text: str, String, JsonText);
builtin!(Number: i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize, f32, f64, NonZero<u32>, NonZero<u64>, NonZero<usize>);
builtin!(Boolean: bool);
builtin!(Void: Nothing, ());
builtin!(Dynamic: Value<'_>, Object<'_>);
#[cfg(feature = "serde")]
builtin!(Dynamic: serde_json::Value);

impl<T: AsValue> Builtin for Vec<T> {
    type Class = class::List;
}

impl<T: AsValue, const N: usize> Builtin for [T; N] {
    type Class = class::List;
}

macro_rules! arg {
    ($($level:ident [$($bounds:tt)*] => $class:ty;)*) => {$(
        impl<'a, T: ?Sized> $level<Option<&'a T>> where $($bounds)* {
            #[inline(always)]
            pub fn __arg(&self) -> Arg<'a, T, $class> {
                Arg::new(self.inner)
            }
        }
    )*};
}

arg! {
    P0 [T: Builtin] => T::Class;
    P1 [T: AsValue] => class::Custom;
    P2 [T: Template] => class::Nested;
    P3 [T: Display + AsRef<str>] => class::Stringy;
    P4 [T: Display] => class::Shown;
    P5 [&'a T: IntoIterator<Item: AsValue>] => class::List;
    P6 [&'a T: IntoIterator<Item: Display>] => class::ShownList;
    P7 [] => class::Opaque;
}
