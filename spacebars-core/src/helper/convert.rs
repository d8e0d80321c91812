//! Turns an argument into what its parameter wants, so that templates need no `&` and no casts.
//!
//! rustc infers the parameter's type `P` from the call. Each way of converting has a marker `M`
//! that keeps the impls apart, and for real types at most one way applies.

use std::any::type_name;
use std::borrow::Cow;
use std::fmt::Display;
use std::marker::PhantomData;
use std::num::NonZero;
use std::ops::Deref;

use crate::adapter::class::{
    self, ByReference, ByValue, Cloned, Complex, Dereferenced, MayBeBool, MayBeNumber, MayBeText,
    NotVoid, Visible,
};
use crate::adapter::{Arg, Chosen, Holds, Names, Wrapper, inside, target};
use crate::status::{Site, Status};
#[cfg(feature = "serde")]
use crate::value::ValueInternals;
use crate::value::parameter::{FromValue, mismatch};
use crate::value::{Computed, Printable, Value};

/// A converted argument, or nothing after an error.
pub struct Passed<P, M>(pub Option<P>, pub(super) PhantomData<M>);

/// The check that `argument` can be converted as `K` says.
pub struct Conversion<'t, K, A, D> {
    pub(super) argument: &'t A,
    /// The argument as its field or its function declares it, with any `Option` around it.
    pub(super) declared: D,
    /// The truth of an argument that is an `and` or an `or`. A `bool` parameter gets that.
    pub(super) truth: Option<bool>,
    pub(super) label: &'static str,
    pub(super) site: Site<'t>,
    pub(super) kind: PhantomData<K>,
}

impl<K, A, D> Conversion<'_, K, A, D> {
    #[inline]
    pub fn with_truth(self, truth: bool) -> Self {
        Self { truth: Some(truth), ..self }
    }
}

impl<K, A: Names, D> Names for Conversion<'_, K, A, D> {
    type A = A::A;
    type B = ();
}

impl<'t, K: Pass<'t, D, A, P, M>, A: Printable, D, P, M> Holds<Passed<P, M>>
    for Conversion<'t, K, A, D>
{
    #[inline]
    fn out(self) -> Passed<P, M> {
        let converted = K::pass(self.argument, self.declared, self.site.0)
            .or_else(|| K::pass_truth(self.truth?));
        passed(converted, self.argument, &self.label, self.site)
    }
}

/// Fails the render at `site` if `argument` was not `converted`.
#[inline]
pub(super) fn passed<P, M>(
    converted: Option<P>,
    argument: &impl Printable,
    label: &dyn Display,
    site: Site<'_>,
) -> Passed<P, M> {
    if converted.is_none() {
        site.fail(mismatch(label, type_name::<P>(), argument.value(), ""));
    }
    Passed(converted, PhantomData)
}

/// Gives nothing if the value is missing, of the wrong kind, or out of range.
pub trait Convert<'t, A, P, M> {
    fn convert(argument: &'t A, status: &'t Status) -> Option<P>;

    /// The parameter for a truth, if it is a `bool`.
    #[inline]
    fn of_truth(_: bool) -> Option<P> {
        None
    }
}

/// [`Convert`], and the ways of `lend`, which need the argument as it is declared.
pub trait Pass<'t, D, A, P, M> {
    fn pass(argument: &'t A, declared: D, status: &'t Status) -> Option<P>;

    #[inline]
    fn pass_truth(_: bool) -> Option<P> {
        None
    }
}

impl<'t, K: Convert<'t, A, P, M>, D, A, P, M> Pass<'t, D, A, P, (M,)> for K {
    #[inline]
    fn pass(argument: &'t A, _: D, status: &'t Status) -> Option<P> {
        K::convert(argument, status)
    }

    #[inline]
    fn pass_truth(truth: bool) -> Option<P> {
        K::of_truth(truth)
    }
}

/// The parameter's type is not a bare type parameter.
pub struct Concrete;
/// The parameter is an `Option`.
pub struct Maybe<K>(K);
/// The parameter is `T` or `impl Trait`.
pub struct Generic;
/// The parameter is `&T`, `&impl Trait` or `&dyn Trait`.
pub struct GenericRef;
/// The parameter is `impl AsRef<str>` or `impl Into<String>`, and gets a `&str`.
pub struct GenericText;
/// The parameter is a `&'static str`.
pub struct StaticText;
/// The parameter is any index of a slice, and gets a `usize`.
pub struct GenericIndex;
/// The parameter belongs to a method of the data, and may be an `Option`.
pub struct Undeclared;
/// There is no such parameter, which is reported elsewhere.
pub struct Surplus;
/// The parameter of a fallback method.
#[derive(Clone, Hash)]
pub struct Ignored;

/// No parameter's type. If a reference were all that a struct could become, rustc would settle on
/// that before it had seen the parameter, and give an error in its own words.
pub struct NoParameter;

/// Declares conversions, each written as
///
/// ```text
/// Kind, way, [generics] ArgumentType, Class => Parameter, |argument| converted;
/// ```
macro_rules! convert {
    ($(
        $kind:ty, $marker:literal, [$($generics:tt)*] $type:ty, $class:ty
            => $wanted:ty, |$argument:pat_param| $converted:expr;
    )*) => {$(
        impl<'t, 'a: 't, $($generics)*> Convert<'t, Arg<'a, $type, $class>, $wanted, Way<$marker>>
            for $kind
        where
            Arg<'a, $type, $class>: Printable,
        {
            #[inline]
            fn convert($argument: &'t Arg<'a, $type, $class>, _: &'t Status) -> Option<$wanted> {
                $converted
            }
        }
    )*};
}

pub struct Way<const N: u8>;

impl<'t, 'a: 't, T: ?Sized, C: MayBeBool> Convert<'t, Arg<'a, T, C>, bool, Way<4>> for Concrete
where
    Arg<'a, T, C>: Printable,
{
    #[inline]
    fn convert(argument: &'t Arg<'a, T, C>, _: &'t Status) -> Option<bool> {
        bool::of_value(argument.underlying())
    }

    #[inline]
    fn of_truth(truth: bool) -> Option<bool> {
        Some(truth)
    }
}

convert! {
    Concrete, 0, [T: ?Sized, C: NotVoid] T, C => &'a T, |argument| argument.get();
    Concrete, 1, [T: Clone, C: Cloned] T, C => T, |argument| argument.get().cloned();
    Concrete, 2, [T: Deref + ?Sized, C: Dereferenced] T, C
        => &'t T::Target, |argument| argument.get().map(T::deref);
    Concrete, 3, [T, C, const N: usize] [T; N], C
        => &'t [T], |argument| argument.get().map(|array| &array[..]);
    Concrete, 5, [T: AsRef<str>] T, class::Stringy
        => &'t str, |argument| argument.get().map(T::as_ref);
    Concrete, 5, [T: AsRef<str>] T, class::Stringy
        => String, |argument| argument.get().map(|text| text.as_ref().into());
    Concrete, 4, [T: ?Sized, C: Visible] T, C => Value<'t>, |argument| Some(argument.value());
    Concrete, 7, [T: Deref<Target = U> + ?Sized, U: Clone, C: Complex] T, C
        => U, |argument| target(argument.get()).cloned();
    Concrete, 8, [T: Deref<Target = Vec<U>> + ?Sized, U: 't, C] T, C
        => &'t [U], |argument| target(argument.get()).map(Vec::as_slice);
    Concrete, 9, [T: Deref<Target = W> + ?Sized, W: Wrapper + 't, C: Complex] T, C
        => &'t W::Inner, |argument| inside(target(argument.get()));
    Concrete, 10, [T, E, C] Result<T, E>, C => &'t T, |argument| argument.get()?.as_ref().ok();
    Concrete, 11, [T: Clone, E, C: Complex] Result<T, E>, C
        => T, |argument| argument.get()?.as_ref().ok().cloned();
    Concrete, 12, [T, E, C] Result<Vec<T>, E>, C
        => &'t [T], |argument| argument.get()?.as_deref().ok();
    Concrete, 13, ['c: 't, T: ?Sized] Chosen<'c, T>, class::Mixed
        => &'t T, |argument| argument.get()?.object;
    Concrete, 15, ['c: 't, T: ?Sized] Chosen<'c, T>, class::Mixed
        => &'t Value<'c>, |argument| Some(&argument.get()?.text);
    Concrete, 15, ['c: 't] Computed<'c>, class::Custom
        => &'t Value<'c>, |argument| Some(&argument.get()?.0);
    StaticText, 0, [C] str, C => &'a str, |argument| argument.get();
    StaticText, 1, [T] T, class::Void => &'static str, |_| None;
    GenericIndex, 0, [T: ?Sized, C: MayBeNumber] T, C => usize,
        |argument| Some(argument.underlying().as_integer()?.try_into().unwrap_or(usize::MAX));
    Generic, 0, [T: ?Sized, C: ByReference] T, C => &'t T, |argument| argument.get();
    Generic, 1, [T: Copy, C: ByValue] T, C => T, |argument| argument.get().copied();
    GenericRef, 0, [T, C] T, C => &'t T, |argument| argument.get();
    GenericRef, 1, [C] str, C => &'t &'a str, |argument| argument.get_sized();
    GenericRef, 1, [T, C] [T], C => &'t &'a [T], |argument| argument.get_sized();
    Concrete, 14, [T: ?Sized] T, class::Opaque => NoParameter, |_| None;
    Surplus, 0, [T: ?Sized, C] T, C => (), |_| Some(());
    Undeclared, 0, [T: ?Sized, C] T, C => Ignored, |_| Some(Ignored);
}

#[cfg(feature = "serde")]
convert! {
    Concrete, 6, [T: ?Sized, C: Visible] T, C
        => serde_json::Value, |argument| argument.value().to_json().ok();
    Concrete, 6, [C] serde_json::Value, C
        => &'t [serde_json::Value], |argument| argument.get()?.as_array().map(Vec::as_slice);
    Concrete, 6, [C] serde_json::Value, C
        => &'t serde_json::Map<String, serde_json::Value>, |argument| argument.get()?.as_object();
}

/// A type that is made into JSON for a parameter that borrows some. Other types lend their own.
#[cfg(feature = "serde")]
pub trait MakesJson<Class> {}

#[cfg(feature = "serde")]
mod json {
    use super::{Arg, Concrete, Convert, MakesJson, Printable, Status, Value, Way, class};
    use crate::value::ValueInternals;

    impl<T: ?Sized> MakesJson<class::Text> for T {}
    impl<T: ?Sized> MakesJson<class::Number> for T {}
    impl<T: ?Sized> MakesJson<class::List> for T {}
    impl MakesJson<class::Boolean> for bool {}
    impl MakesJson<class::Custom> for crate::value::Computed<'_> {}
    impl MakesJson<class::Dynamic> for Value<'_> {}
    impl MakesJson<class::Dynamic> for crate::value::Object<'_> {}

    impl<'t, 'a: 't, T: MakesJson<C> + ?Sized, C>
        Convert<'t, Arg<'a, T, C>, &'t serde_json::Value, Way<16>> for Concrete
    where
        Arg<'a, T, C>: Printable,
    {
        fn convert(
            argument: &'t Arg<'a, T, C>,
            status: &'t Status,
        ) -> Option<&'t serde_json::Value> {
            let value = argument.value();
            value.json().or_else(|| status.store().keep(value.to_json().ok()?))
        }
    }
}

/// The parameters that [`FromValue`] makes, from the arguments that may be of the right kind.
macro_rules! from_value {
    ($($generics:tt $type:ty, $class:ty => $($wanted:ty),+;)*) => {
        convert! {$($(
            Concrete, 4, $generics $type, $class
                => $wanted, |argument| FromValue::of_value(argument.underlying());
        )+)*}
    };
}

from_value! {
    [T, C: MayBeText] T, C => &'t str;
    [T: ?Sized, C: MayBeText] T, C => String, Cow<'t, str>;
    [T: ?Sized] T, class::Text => char;
    [T: ?Sized] T, class::Dynamic => char;
    [T: ?Sized] T, class::Mixed => char;
    ['c] Computed<'c>, class::Custom => char;
    [T: ?Sized, C: MayBeNumber] T, C
        => f32, f64, i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize,
        NonZero<i8>, NonZero<i16>, NonZero<i32>, NonZero<i64>, NonZero<isize>,
        NonZero<u8>, NonZero<u16>, NonZero<u32>, NonZero<u64>, NonZero<usize>;
}

impl<'t, 'a, K, T: ?Sized, C, P, M> Convert<'t, Arg<'a, T, C>, Option<P>, (M,)> for Maybe<K>
where
    K: Convert<'t, Arg<'a, T, C>, P, M>,
    Arg<'a, T, C>: Printable,
    C: NotVoid,
{
    #[inline]
    fn convert(argument: &'t Arg<'a, T, C>, status: &'t Status) -> Option<Option<P>> {
        if argument.value().is_nothing() {
            Some(None)
        } else {
            K::convert(argument, status).map(Some)
        }
    }

    #[inline]
    fn of_truth(truth: bool) -> Option<Option<P>> {
        K::of_truth(truth).map(Some)
    }
}

impl<'t, K, T: ?Sized, P> Convert<'t, Arg<'_, T, class::Void>, Option<P>, ()> for Maybe<K> {
    #[inline]
    fn convert(_: &'t Arg<'_, T, class::Void>, _: &'t Status) -> Option<Option<P>> {
        Some(None)
    }
}

// A name that an object specification lacks is `null` by its type. The tag may well stand in an
// `#if` that is then false, so this is an error only if it is reached.
impl<'t, T: ?Sized, P> Convert<'t, Arg<'_, T, class::Void>, P, ()> for Concrete
where
    P: Plain,
{
    #[inline]
    fn convert(_: &'t Arg<'_, T, class::Void>, _: &'t Status) -> Option<P> {
        None
    }
}

impl<'t, A, M> Convert<'t, A, &'t str, M> for GenericText
where
    Concrete: Convert<'t, A, &'t str, M>,
{
    #[inline]
    fn convert(argument: &'t A, status: &'t Status) -> Option<&'t str> {
        Concrete::convert(argument, status)
    }
}

/// A parameter's type that no other conversion makes from `null`.
pub trait Plain {}
impl<T: ?Sized> Plain for &T {}

macro_rules! plain {
    ($($type:ty),*) => {$(impl Plain for $type {})*};
}

plain! { String, Cow<'_, str>, bool, f32, f64 }
plain! { i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize }

impl<'t, A, P, M> Convert<'t, A, P, (M,)> for Undeclared
where
    Concrete: Convert<'t, A, P, M>,
{
    #[inline]
    fn convert(argument: &'t A, status: &'t Status) -> Option<P> {
        Concrete::convert(argument, status)
    }

    #[inline]
    fn of_truth(truth: bool) -> Option<P> {
        Concrete::of_truth(truth)
    }
}

impl<'t, A, P, M> Convert<'t, A, Option<P>, (M, M)> for Undeclared
where
    Maybe<Concrete>: Convert<'t, A, Option<P>, M>,
{
    #[inline]
    fn convert(argument: &'t A, status: &'t Status) -> Option<Option<P>> {
        Maybe::<Concrete>::convert(argument, status)
    }

    #[inline]
    fn of_truth(truth: bool) -> Option<Option<P>> {
        Maybe::<Concrete>::of_truth(truth)
    }
}
