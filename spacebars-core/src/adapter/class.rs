//! What is known of a value at compile time, which decides how it is printed and passed.

use std::any::type_name;
use std::fmt::Display;
use std::marker::PhantomData;
use std::num::NonZero;
use std::ops::Deref;

use super::chosen::Chosen;
use super::probe::{Val, maybe};
use super::type_check::{Names, No, TypeCheck, Yes};
use crate::Template;
use crate::escaping::html::completes_reference;
use crate::trusted::JsonText;
use crate::value::{
    self, AsValue, Expected, Kind, Nothing, Object, Printable, Typed, Value, ValueInternals,
};

pub struct Text;
pub struct Number;
pub struct Boolean;
/// `null`.
pub struct Void;
/// JSON and the like, whose kind is known only while rendering.
pub struct Dynamic;
/// Any other `AsValue`.
pub struct Custom;
/// A [`Chosen`].
pub struct Mixed;
pub struct Nested;
/// `Display` and `AsRef<str>`.
pub struct Stringy;
/// `Display`.
pub struct Shown;
/// `Display`, and a pointer to a simple value. A guard prints as its target does, a newtype may
/// not.
pub struct Forwarded;
/// A pointer to a simple value that has no text of its own.
pub struct Pointed;
/// A `Result` of a simple value.
pub struct Fallible;
pub struct FallibleShown;
/// A pointer to an `Option` of something opaque.
pub type MaybeOpaque = Unprintable<Option<()>>;
/// A text whose pieces are not yet put together.
pub struct InPieces;
pub struct List;
pub struct ShownList;
pub type Opaque = Unprintable<()>;
pub struct Unprintable<Kind>(Kind);

/// A value with its class.
pub struct Arg<'a, T: ?Sized, C>(pub(crate) Option<Held<'a, T, C>>);

/// A sized stand-in for the value, which can be made a trait object.
pub struct Held<'a, T: ?Sized, C>(pub(crate) &'a T, PhantomData<C>);

/// A value that built-in helpers can take. If it has no text, they can still test it and pass it
/// on.
pub trait Readable {
    /// Whether [`Readable::each_piece`] gives its text.
    const IS_IN_PIECES: bool = false;
    /// As [`Typed::EXPECTED`].
    const EXPECTED: Expected = Expected::ANY;

    fn read(&self) -> Value<'_>;

    fn each_piece(&self, _: &mut impl FnMut(Value<'_>)) {}

    /// What a helper gets for it.
    #[inline]
    fn read_underlying(&self) -> Value<'_> {
        self.read()
    }
}

/// A class that has text.
pub trait Visible {}

impl<'a, T: ?Sized, C> Arg<'a, T, C> {
    #[inline]
    // Not `map`, whose closure would be one more function for each type.
    pub fn new(value: Option<&'a T>) -> Self {
        Self(match value {
            Some(value) => Some(Held(value, PhantomData)),
            None => None,
        })
    }

    #[inline]
    pub(crate) fn get(&self) -> Option<&'a T> {
        self.0.as_ref().map(|held| held.0)
    }

    #[inline]
    pub fn val(self) -> Val<'a, T> {
        maybe(self.get())
    }

    /// A reference to the reference, for a generic parameter that must be sized.
    #[inline]
    pub(crate) fn get_sized(&self) -> Option<&&'a T> {
        self.0.as_ref().map(|held| &held.0)
    }
}

impl<'a, T: ?Sized, C> Printable for Arg<'a, T, C>
where
    Held<'a, T, C>: Readable,
{
    #[inline]
    fn value(&self) -> Value<'_> {
        match &self.0 {
            Some(held) => held.read(),
            None => Value(Kind::Nothing),
        }
    }

    #[inline]
    fn underlying(&self) -> Value<'_> {
        match &self.0 {
            Some(held) => held.read_underlying(),
            None => Value(Kind::Nothing),
        }
    }
}

impl<'a, T: ?Sized, C> Typed for Arg<'a, T, C>
where
    Held<'a, T, C>: Readable,
{
    const EXPECTED: Expected = Held::<'a, T, C>::EXPECTED;
}

impl<T: ?Sized, C> Arg<'_, T, C>
where
    Self: Printable,
{
    #[inline]
    pub fn is_zero(&self) -> bool {
        value::compare::number(self.underlying()) == Some(0.0)
    }

    #[inline]
    pub fn is_nothing(&self) -> bool {
        self.value().is_nothing()
    }

    /// Whether an attribute made of it stays.
    #[inline]
    pub fn is_present(&self) -> bool {
        !self.value().is_absent()
    }

    /// Whether the value would make a character reference of an `&` before it.
    pub fn completes_reference(&self) -> bool {
        self.value().with_text(completes_reference).unwrap_or(false)
    }

    /// Whether the value prints as `text`.
    pub fn is(&self, text: &str) -> bool {
        self.value().reads(text)
    }
}

impl<T: ?Sized, C> Names for Arg<'_, T, C> {
    type A = T;
    type B = ();
}

impl<T: ?Sized, C: Visible> TypeCheck for Arg<'_, T, C> {
    type Verdict = Yes;
    type A = ();
    type B = ();
}

impl<T: ?Sized, Kind> TypeCheck for Arg<'_, T, Unprintable<Kind>> {
    type Verdict = No;
    type A = T;
    type B = ();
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
    ($($class:ident: [$($bounds:tt)*] $expected:expr, |$held:ident| $value:expr;)*) => {$(
        impl<T: ?Sized> Readable for Held<'_, T, $class> where $($bounds)* {
            const EXPECTED: Expected = $expected;

            #[inline]
            fn read(&self) -> Value<'_> {
                let $held = self;
                $value
            }
        }

        impl Visible for $class {}
    )*};
}

read! {
    Text: [T: AsValue] Expected::TEXT, |held| held.0.as_value();
    Number: [T: AsValue + FixedClass] T::EXPECTED, |held| held.0.as_value();
    Boolean: [T: AsValue] Expected::BOOLEAN, |held| held.0.as_value();
    Void: [T: AsValue] Expected::NONE, |held| held.0.as_value();
    Dynamic: [T: AsValue] Expected::ANY, |held| held.0.as_value();
    Custom: [T: AsValue] Expected::ANY, |held| held.0.as_value();
    Nested: [T: Template] Expected::NONE, |held| Value(Kind::Template(&held.0));
    Shown: [T: Display] Expected::DISPLAY, |held| Value(Kind::Display(&held.0));
    Pointed: [T: Deref<Target: AsValue>] Expected::ANY, |held| held.0.deref().as_value();
    List: [Self: value::List] Expected::NONE, |held| Value(Kind::List(held));
    ShownList: [Self: value::List] Expected::NONE, |held| Value(Kind::List(held));
}

impl<T: Display + AsRef<str> + ?Sized> Readable for Held<'_, T, Stringy> {
    #[inline]
    fn read(&self) -> Value<'_> {
        Value(Kind::Display(&self.0))
    }

    #[inline]
    fn read_underlying(&self) -> Value<'_> {
        self.0.as_ref().as_value()
    }
}

impl<T: ?Sized> Readable for Held<'_, Chosen<'_, T>, Mixed> {
    #[inline]
    fn read(&self) -> Value<'_> {
        self.0.text
    }

    #[inline]
    fn read_underlying(&self) -> Value<'_> {
        self.0.as_value()
    }
}

impl<T: ?Sized> Readable for Held<'_, T, Opaque> {
    fn read(&self) -> Value<'_> {
        Value(Kind::Opaque(type_name::<T>()))
    }
}

impl<T: Deref<Target = Option<U>> + ?Sized, U> Readable for Held<'_, T, MaybeOpaque> {
    fn read(&self) -> Value<'_> {
        Value(if self.0.is_some() { Kind::Opaque(type_name::<T>()) } else { Kind::Nothing })
    }
}

impl<T: Display + Deref<Target: Display + AsValue + Sized> + ?Sized> Readable
    for Held<'_, T, Forwarded>
{
    fn read(&self) -> Value<'_> {
        let own = Value(Kind::Display(&self.0));
        let target = Value(Kind::Display(&**self.0));
        let is_alike = own.with_text(|text| target.reads(text)).unwrap_or(false);
        if is_alike { self.read_underlying() } else { own }
    }

    fn read_underlying(&self) -> Value<'_> {
        self.0.deref().as_value()
    }
}

impl<T: AsValue, E> Readable for Held<'_, Result<T, E>, Fallible> {
    fn read(&self) -> Value<'_> {
        self.0.as_ref().map_or(FAILED, T::as_value)
    }
}

impl<T: Display, E> Readable for Held<'_, Result<T, E>, FallibleShown> {
    fn read(&self) -> Value<'_> {
        self.0.as_ref().map_or(FAILED, |value| Value(Kind::Display(value)))
    }
}

impl Visible for Stringy {}
impl Visible for InPieces {}
impl Visible for Mixed {}
impl Visible for Forwarded {}
impl Visible for Fallible {}
impl Visible for FallibleShown {}

const FAILED: Value<'static> = Value(Kind::Opaque("Result::Err"));

macro_rules! list {
    ($class:ident: $bound:path, |$item:ident| $value:expr) => {
        impl<'a, T: ?Sized> value::List for Held<'a, T, $class>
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
pub trait FixedClass {
    type Class;
    /// Which kind of number it is, if it is one.
    const EXPECTED: Expected = Expected::ANY;
}

macro_rules! builtin {
    ($class:ident: $($type:ty),*) => {
        builtin!($class, ANY: $($type),*);
    };
    ($class:ident, $expected:ident: $($type:ty),*) => {$(
        impl FixedClass for $type {
            type Class = $class;
            const EXPECTED: Expected = Expected::$expected;
        }
    )*};
}

builtin!(Text: str, String, JsonText, value::Scratch);
builtin!(Number: i128, u128);
builtin!(Number, FLOAT: f32, f64);
builtin!(Number, SIGNED: i8, i16, i32, i64, isize);
builtin!(Number, SIGNED: NonZero<i8>, NonZero<i16>, NonZero<i32>, NonZero<i64>, NonZero<isize>);
builtin!(Number, UNSIGNED: u8, u16, u32, u64, usize);
builtin!(Number, UNSIGNED: NonZero<u8>, NonZero<u16>, NonZero<u32>, NonZero<u64>, NonZero<usize>);
builtin!(Boolean: bool);
builtin!(Custom: value::Computed<'_>);
builtin!(Void: Nothing, ());
builtin!(Dynamic: Value<'_>, Object<'_>);
#[cfg(feature = "serde")]
builtin!(Dynamic: serde_json::Value);

impl<T: AsValue> FixedClass for Vec<T> {
    type Class = List;
}

impl<T: AsValue, const N: usize> FixedClass for [T; N] {
    type Class = List;
}

/// Compared as a string, number or boolean, whatever its Rust type.
pub trait Simple {
    /// Whether it is JSON, whose strings may stand for decimals and dates.
    const IS_DATA: bool = false;
}

impl Simple for Text {}
impl Simple for Number {}
impl Simple for Boolean {}
impl Simple for Void {}
impl Simple for Mixed {}
impl Simple for Custom {}
impl Simple for Dynamic {
    const IS_DATA: bool = true;
}

macro_rules! classes {
    ($($(#[$documentation:meta])* $name:ident: $($class:ident),*;)*) => {$(
        $(#[$documentation])*
        pub trait $name {}
        $(impl $name for $class {})*
    )*};
}

classes! {
    MayBeText: Text, Dynamic, Mixed, Custom, Forwarded, Pointed, Fallible;
    MayBeNumber: Number, Dynamic, Mixed, Custom, Forwarded, Pointed, Fallible;
    MayBeBool: Boolean, Dynamic, Mixed, Custom, Forwarded, Pointed, Fallible;
    MayBeList: List, ShownList, Void, Dynamic, Mixed, Custom;
    /// Classes whose types no other conversion makes.
    Cloned: Custom, Nested, Stringy, Shown, List, ShownList, Opaque, MaybeOpaque, Forwarded,
        Pointed, Fallible, FallibleShown;
    Dereferenced: Nested, Shown, List, ShownList, Opaque, MaybeOpaque, Forwarded, Pointed;
    /// Classes whose content no conversion makes from their value.
    Complex: Nested, Shown, Opaque, MaybeOpaque, FallibleShown;
    /// Every class but that of `null`, which fits any `Option`.
    NotVoid: Text, Number, Boolean, Dynamic, Mixed, Custom, Nested, Stringy, Shown, List, ShownList,
        Opaque, MaybeOpaque, Forwarded, Pointed, Fallible, FallibleShown;
    SimpleOrString: Text, Number, Boolean, Void, Dynamic, Mixed, Custom, Stringy;
    SimpleNumber: Number, Dynamic, Mixed, Custom;
    NeverNumber: Text, Boolean;
    /// Classes that can be compared only by their text, which is no string of their own.
    OnlyShown: Nested, Shown, ShownList, Forwarded, FallibleShown;
    /// Classes that may be a string, so that a comparison of texts is what was asked for.
    Textual: Text, Void, Dynamic, Mixed, Custom, Stringy;
    /// Classes whose text is what their own `Display` writes.
    OwnText: Stringy, Shown, Forwarded;
    /// One attribute's name, or an object.
    NameOrObject: Text, Boolean, Void, Dynamic, Mixed, Custom, Stringy;
    ByValue: Number, Boolean;
    ByReference: Text, Void, Dynamic, Mixed, Custom, Nested, Stringy, Shown, List, ShownList,
        Opaque, MaybeOpaque, Forwarded, Pointed, Fallible, FallibleShown;
}
