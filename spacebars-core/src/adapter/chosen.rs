//! What `default`, `or`, `and` and `if` give when their two sides have different types.
//!
//! The value must act as it would have on its own. So generated code asks each side the questions
//! that a tag could ask, through the usual tables, and [`Chosen`] keeps the answers of the side
//! that is there.

use crate::error::ErrorInternals;
use crate::value::traits::Length;
use std::fmt;
use std::num::NonZero;

use super::choice::{Choice, Kept, Replaced};
use super::probe::{Val, maybe, none};
use super::special_names::{Answers, IsExactLength, IsLength};
use super::type_check::{Fit, Unfit};
use crate::status::Site;
use crate::trusted::JsonText;
use crate::value::stringify::ToJson;
use crate::value::traits::{Dynamic, Lookup, Truthy};
use crate::value::{
    AsValue, Computed, Kind, Nothing, Object, Printable, Scratch, Value, ValueInternals,
};
use crate::{Error, SafeString, TrustedScript, TrustedStyle, TrustedUrl};

/// A type that loses nothing as a [`Value`].
pub trait Lossless: AsValue {}

/// A [`Lossless`] type that has no names to read.
pub trait Nameless: Lossless {}

macro_rules! scalar {
    ($($type:ty),*) => {$(
        impl Lossless for $type {}
        impl Nameless for $type {}
    )*};
}

scalar!(Nothing, (), bool, char, str, String, Scratch, JsonText, f32, f64);
scalar!(i8, i16, i32, i64, isize, u8, u16, u32, u64, usize);
scalar!(
    NonZero<i32>,
    NonZero<i64>,
    NonZero<u8>,
    NonZero<u16>,
    NonZero<u32>,
    NonZero<u64>,
    NonZero<usize>
);
scalar!(SafeString, TrustedScript, TrustedStyle, TrustedUrl);
// The last is the type of `[]`, which takes on that of any list beside it.
scalar!(Computed<'_>, [Value<'_>; 0]);
impl<T: Nameless + ?Sized> Lossless for &T {}
impl<T: Nameless + ?Sized> Nameless for &T {}
impl Lossless for Value<'_> {}
impl Lossless for Object<'_> {}
#[cfg(feature = "serde")]
impl Lossless for serde_json::Value {}

/// A plain string.
pub trait IsText {
    fn text(&self) -> &str;
}

impl IsText for str {
    #[inline]
    fn text(&self) -> &str {
        self
    }
}

impl IsText for String {
    #[inline]
    fn text(&self) -> &str {
        self
    }
}

impl IsText for Scratch {
    #[inline]
    fn text(&self) -> &str {
        &self.0
    }
}

impl<T: IsText + ?Sized> IsText for &T {
    #[inline]
    fn text(&self) -> &str {
        T::text(self)
    }
}

/// The answers of one side.
pub struct Side<P, J> {
    pub text: P,
    /// A [`Fit`] or an [`Unfit`].
    pub json: J,
    pub is_truthy: bool,
}

/// What the table for scripts gave.
pub trait MayBeJson {
    fn json(&self) -> Option<&dyn ToJson>;
}

impl<X: ToJson> MayBeJson for Fit<X> {
    fn json(&self) -> Option<&dyn ToJson> {
        Some(&self.0)
    }
}

impl<A: ?Sized, B: ?Sized> MayBeJson for Unfit<A, B> {
    fn json(&self) -> Option<&dyn ToJson> {
        None
    }
}

impl<P: Printable, J: MayBeJson> Side<P, J> {
    #[inline]
    fn chosen<'a, T: ?Sized>(&'a self, object: Option<&'a T>) -> Option<Chosen<'a, T>> {
        let text = self.text.value();
        (!matches!(text.0, Kind::Nothing)).then(|| Chosen {
            object,
            text,
            printable: &self.text,
            json: self.json.json(),
            is_truthy: self.is_truthy,
        })
    }
}

/// The chosen one of two values. `T` is the side that is more than a string, a number or a boolean.
pub struct Chosen<'a, T: ?Sized> {
    /// Nothing if the other side was chosen.
    pub(crate) object: Option<&'a T>,
    pub(crate) text: Value<'a>,
    printable: &'a dyn Printable,
    json: Option<&'a dyn ToJson>,
    is_truthy: bool,
}

/// The `T` of a choice between two Rust types. It has no names, since they would differ.
pub struct EitherOfTwoTypes;

/// The two sides have one type, or a [`Value`] holds either.
pub struct OneType<X>(pub(crate) Option<X>);

/// The two sides need a [`Chosen`].
pub struct Unlike;

impl<X> OneType<X> {
    /// No side is asked anything.
    #[inline]
    pub fn asks(&self) -> Kept {
        Kept
    }

    #[inline]
    pub fn finish<A, B, O>(self, _: &A, _: &B, _: O) -> Option<X> {
        self.0
    }

    #[inline]
    pub fn or_value<A, B>(self, _: Choice<A, B>, _: bool) -> Option<X> {
        self.0
    }
}

impl Unlike {
    #[inline]
    pub fn asks(&self) -> Replaced {
        Replaced
    }

    #[inline]
    pub fn finish<'a, T: ?Sized>(
        self,
        first: &'a Side<impl Printable, impl MayBeJson>,
        second: &'a Side<impl Printable, impl MayBeJson>,
        object: Option<&'a T>,
    ) -> Option<Chosen<'a, T>> {
        first.chosen(object).or_else(|| second.chosen(object))
    }

    /// For a name with two readings, of which one is JSON. Asking the sides would slow every build.
    #[inline]
    pub fn or_value<'a>(
        self,
        sides: Choice<&'a impl Printable, &'a impl Printable>,
        is_truthy: bool,
    ) -> Option<Value<'a>> {
        // As a `Value`, these would count as true.
        let hides_truth =
            |kind| matches!(kind, Kind::Opaque(_) | Kind::Display(_) | Kind::Template(_));
        sides.value().filter(|value| is_truthy || !hides_truth(value.0))
    }
}

impl<'a, T: ?Sized> Chosen<'a, T> {
    /// The collection, after failing the render if a true value was chosen that is none.
    pub(crate) fn collection(&self, site: Site<'_>) -> Val<'a, T> {
        if self.object.is_none() && self.is_truthy {
            site.fail(Error::data(format!("this needs a list, but is {}", self.text.describe())));
            return none();
        }
        maybe(self.object)
    }
}

impl<T: Length + ?Sized> Chosen<'_, T> {
    /// The length of the collection, whose items need have no text, or else of the other side.
    pub(crate) fn length(&self) -> Value<'_> {
        self.object.map_or_else(
            || super::special_names::length_of(self.text),
            |all| Value(Kind::Unsigned(all.length() as u64)),
        )
    }
}

/// A [`Chosen`] in a script.
pub struct ChosenJson<'a>(Option<&'a dyn ToJson>, Value<'a>);

impl<'a> ChosenJson<'a> {
    pub(crate) fn of<T: ?Sized>(chosen: Option<&Chosen<'a, T>>) -> Self {
        chosen.map_or(Self(None, Value::default()), |chosen| Self(chosen.json, chosen.text))
    }
}

impl ToJson for ChosenJson<'_> {
    fn write_json(&self, out: &mut String) -> Result<(), Error> {
        self.0.unwrap_or(&self.1).write_json(out)
    }

    fn known(&self) -> Option<Value<'_>> {
        self.0.unwrap_or(&self.1).known()
    }
}

#[cfg(feature = "serde")]
impl<T: ?Sized> serde_core::Serialize for Chosen<'_, T> {
    fn serialize<S: serde_core::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let json = crate::value::json::parsed(&ChosenJson::of(Some(self)));
        json.map_err(|error| serde_core::ser::Error::custom(format_args!("{error:#}")))?
            .serialize(serializer)
    }
}

impl<T: ?Sized> AsValue for Chosen<'_, T> {
    #[inline]
    fn as_value(&self) -> Value<'_> {
        self.printable.underlying()
    }
}

impl<T: ?Sized> Truthy for Chosen<'_, T> {
    #[inline]
    fn is_truthy(&self) -> bool {
        self.is_truthy
    }
}

impl<T: ?Sized> fmt::Display for Chosen<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.text.fmt(f)
    }
}

impl<T: ?Sized> fmt::Debug for Chosen<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.text.fmt(f)
    }
}

impl<T: Lookup + ?Sized> Lookup for Chosen<'_, T> {
    type Item = T::Item;

    fn lookup(&self, key: &str) -> Option<&T::Item> {
        self.object?.lookup(key)
    }
}

impl<T: Dynamic + ?Sized> Dynamic for Chosen<'_, T> {
    type Items<'a>
        = T::Items<'a>
    where
        Self: 'a;

    fn items(&self) -> Option<T::Items<'_>> {
        self.object?.items()
    }

    fn itself(&self) -> Option<&T::Item> {
        self.object?.itself()
    }
}

macro_rules! length {
    ($($name_kind:ty),*) => {$(
        impl<'a, T: ?Sized> Answers<'a, Chosen<'_, T>> for $name_kind {
            type Answer = Value<'a>;

            fn answer(self, chosen: Option<&'a Chosen<'_, T>>) -> Option<Value<'a>> {
                Some(super::special_names::length_of(chosen?.as_value()))
            }
        }
    )*};
}

length!(IsLength, IsExactLength);
