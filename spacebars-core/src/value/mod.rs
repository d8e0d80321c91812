//! [`Value`]: any piece of data as templates see it, borrowed.

mod character;
pub mod compare;
mod computed;
mod expected;
mod formatting;
mod impls;
mod internals;
#[cfg(feature = "serde")]
pub mod json;
#[cfg(feature = "recording")]
pub mod key;
mod meaning;
#[cfg(feature = "dates")]
pub mod moment;
pub mod number;
pub mod parameter;
mod scratch;
pub mod stringify;
#[cfg(feature = "serde")]
pub mod to_context;
pub mod traits;

use std::fmt;

pub use self::computed::Computed;
pub use self::expected::{Expected, Typed};
pub use self::impls::{NamedArguments, Nothing, Object};
pub use self::internals::ValueInternals;
pub(crate) use self::internals::display_failed;
pub use self::scratch::{Made, Scratch};
use crate::Template;
use crate::trusted::Trust;

/// A borrowed piece of data of any kind.
///
/// A helper's parameter of this type takes whatever can be printed. It prints as
/// `{{{value}}}` does in Spacebars. A number takes a width and a precision as Rust's numbers do, and
/// a precision rounds a string that spells one. Make one with [`AsValue::as_value`].
///
/// ```
/// #[spacebars::helper]
/// fn twice(value: spacebars::Value<'_>) -> String {
///     match value.as_f64() {
///         Some(number) => (2.0 * number).to_string(),
///         None => format!("{value}{value}"),
///     }
/// }
///
/// assert_eq!(spacebars::template!(r#"{{twice 4}} {{twice "ha"}}"#).render()?, "8 haha");
/// # Ok::<(), spacebars::Error>(())
/// ```
#[derive(Clone, Copy, Default)]
pub struct Value<'a>(pub(crate) Kind<'a>);

#[derive(Clone, Copy, Default)]
pub enum Kind<'a> {
    #[default]
    Nothing,
    Bool(bool),
    Signed(i64),
    Unsigned(u64),
    Float(f64),
    /// Kept apart so that `0.1_f32` prints as `0.1`.
    Single(f32),
    Text(&'a str),
    Trusted(Trust, &'a str),
    Display(&'a dyn fmt::Display),
    Template(&'a dyn Template),
    List(&'a dyn List),
    Object(&'a [(&'a str, Value<'a>)]),
    #[cfg(feature = "serde")]
    Json(&'a serde_json::Value),
    /// A value of this Rust type, which has no text.
    Opaque(&'static str),
}

/// A sequence whose items have text.
pub trait List {
    /// Visits each item.
    fn each(&self, visit: &mut dyn FnMut(Value<'_>));

    /// The number of items.
    fn length(&self) -> usize;

    /// The items, if they are kept as values.
    fn as_slice(&self) -> Option<&[Value<'_>]> {
        None
    }
}

/// Makes a type act as a string, number or boolean in templates: in print, in conditions, in
/// comparisons and as a helper's argument. It takes priority over [`Display`](fmt::Display).
///
/// ```
/// use spacebars::{AsValue, Value, template};
///
/// struct Knots(u32);
///
/// impl AsValue for Knots {
///     fn as_value(&self) -> Value<'_> {
///         self.0.as_value()
///     }
/// }
///
/// let speed = Knots(12);
/// assert_eq!(template!("{{#if gt speed 10}}{{speed}} kn{{/if}}").render()?, "12 kn");
/// # Ok::<(), spacebars::Error>(())
/// ```
pub trait AsValue {
    /// What stands for `self`, usually `self.field.as_value()`.
    fn as_value(&self) -> Value<'_>;
}

/// What the sink prints.
pub trait Printable {
    /// It as a value.
    fn value(&self) -> Value<'_>;

    /// What a helper gets for it. That differs for a pointer with a text of its own.
    #[inline]
    fn underlying(&self) -> Value<'_> {
        self.value()
    }
}

impl Printable for Value<'_> {
    #[inline]
    fn value(&self) -> Value<'_> {
        *self
    }
}

impl<'a> Value<'a> {
    /// Whether this is `None`, `null` or missing.
    #[must_use]
    #[inline]
    pub fn is_nothing(&self) -> bool {
        matches!(self.plain(), Kind::Nothing)
    }

    /// The boolean, if it is one.
    #[must_use]
    #[inline]
    pub fn as_bool(&self) -> Option<bool> {
        match self.plain() {
            Kind::Bool(value) => Some(value),
            _ => None,
        }
    }

    /// The string, if it is one.
    #[must_use]
    #[inline]
    pub fn as_str(&self) -> Option<&'a str> {
        match self.plain() {
            Kind::Text(text) | Kind::Trusted(_, text) => Some(text),
            _ => None,
        }
    }

    /// The number, if it is a whole one that fits.
    #[must_use]
    #[inline]
    pub fn as_i64(&self) -> Option<i64> {
        self.as_integer()?.try_into().ok()
    }

    /// The number, if it is a whole one.
    #[inline]
    pub(crate) fn as_integer(self) -> Option<i128> {
        match self.plain() {
            Kind::Signed(number) => Some(number.into()),
            Kind::Unsigned(number) => Some(number.into()),
            _ => self
                .as_f64()
                .filter(|number| number.fract() == 0.0 && number.abs() < 1e38)
                .map(|number| number as i128),
        }
    }

    /// As [`Self::as_integer`], and reads back from its text one that is too large for a `Value`.
    #[inline(always)]
    pub(crate) fn as_wide_integer(self) -> Option<i128> {
        match self.0 {
            Kind::Signed(number) => Some(number.into()),
            Kind::Unsigned(number) => Some(number.into()),
            _ => self.read_wide_integer(),
        }
    }

    fn read_wide_integer(self) -> Option<i128> {
        match self.0 {
            Kind::Display(_) => self.with_text(|text| text.parse().ok()).ok()?,
            _ => self.as_integer(),
        }
    }

    /// A `u128` that only its text can give.
    pub(crate) fn read_widest_integer(self) -> Option<u128> {
        let is_shown = matches!(self.0, Kind::Display(_));
        is_shown.then(|| self.with_text(|text| text.parse().ok()).ok()?)?
    }

    /// The number, if it is one.
    #[must_use]
    #[inline]
    pub fn as_f64(&self) -> Option<f64> {
        match self.plain() {
            Kind::Signed(number) => Some(number as f64),
            Kind::Unsigned(number) => Some(number as f64),
            Kind::Float(number) => Some(number),
            Kind::Single(number) => Some(number::widen(number)),
            _ => None,
        }
    }

    /// The entry `key` of a JSON object or an object specification, or nothing.
    #[must_use]
    pub fn get(&self, key: &str) -> Self {
        match self.0 {
            Kind::Object(entries) => entries
                .iter()
                .find(|(name, _)| *name == key)
                .map(|(_, value)| *value)
                .unwrap_or_default(),
            #[cfg(feature = "serde")]
            Kind::Json(json) => json.get(key).map(AsValue::as_value).unwrap_or_default(),
            _ => Self::default(),
        }
    }

    /// Calls `visit` with each item in order, and says whether this is a list.
    ///
    /// There is no iterator, since a Rust collection may make each item only for its visit.
    ///
    /// ```
    /// use spacebars::AsValue;
    ///
    /// let mut sum = 0;
    /// assert!([1, 2, 3].as_value().for_each_item(|item| sum += item.as_i64().unwrap_or(0)));
    /// assert_eq!(sum, 6);
    /// assert!(!"text".as_value().for_each_item(|_| unreachable!()));
    /// ```
    pub fn for_each_item(&self, mut visit: impl FnMut(Value<'_>)) -> bool {
        let Kind::List(list) = self.plain() else { return false };
        list.each(&mut visit);
        true
    }

    /// Calls `visit` with each key and its value, and says whether this is an object.
    ///
    /// ```
    /// #[spacebars::helper]
    /// fn pairs(object: spacebars::Value<'_>) -> String {
    ///     let mut text = String::new();
    ///     object.for_each_entry(|key, value| text += &format!("{key} is {value}. "));
    ///     text
    /// }
    ///
    /// let page = spacebars::template!("{{#with x=1 y=2}}{{pairs this}}{{/with}}");
    /// assert_eq!(page.render()?, "x is 1. y is 2. ");
    /// # Ok::<(), spacebars::Error>(())
    /// ```
    pub fn for_each_entry(&self, mut visit: impl FnMut(&'a str, Self)) -> bool {
        match self.0 {
            Kind::Object(entries) => entries.iter().for_each(|(key, value)| visit(key, *value)),
            #[cfg(feature = "serde")]
            Kind::Json(serde_json::Value::Object(map)) => {
                map.iter().for_each(|(key, value)| visit(key, value.as_value()))
            }
            _ => return false,
        }
        true
    }
}
