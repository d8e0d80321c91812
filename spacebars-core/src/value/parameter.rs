//! Makes a helper's parameter from a value of any kind.
//!
//! Compiled calls, a registry and reloading all convert through this, so they take the same values.

use std::borrow::Cow;
use std::fmt::Display;
use std::num::NonZero;

use super::number::FromNumber;
use super::{Kind, Value, ValueInternals};
use crate::Error;
use crate::error::ErrorInternals;
use crate::trusted::{SafeString, Trust, TrustedScript, TrustedStyle, TrustedUrl};

/// A parameter's type that can be made from a [`Value`] alone.
pub trait FromValue<'a>: Sized {
    /// Nothing if `value` is missing, of the wrong kind, or out of range.
    fn of_value(value: Value<'a>) -> Option<Self>;
}

macro_rules! from_value {
    ($($($type:ty),+ => |$value:ident| $made:expr;)*) => {$($(
        impl<'a> FromValue<'a> for $type {
            #[inline]
            fn of_value($value: Value<'a>) -> Option<Self> {
                $made
            }
        }
    )+)*};
}

from_value! {
    Value<'a> => |value| Some(value);
    &'a [Value<'a>] => |value| match value.0 {
        Kind::List(items) => items.as_slice(),
        _ => None,
    };
    &'a str => |value| value.as_str();
    String, Cow<'a, str> => |value| value.as_str().map(Self::from);
    char => |value| value.as_str()?.parse().ok();
    bool => |value| value.as_bool();
    f32, f64 => |value| Self::from_value(value);
    i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize => |value| value.as_exactly();
    NonZero<i8>, NonZero<i16>, NonZero<i32>, NonZero<i64>, NonZero<isize>, NonZero<u8>,
    NonZero<u16>, NonZero<u32>, NonZero<u64>, NonZero<usize>
        => |value| Self::new(value.as_exactly()?);
    SafeString => |value| trusted_as(Trust::Markup, value).map(Self::new);
    TrustedUrl => |value| trusted_as(Trust::Url, value).map(Self::new);
    TrustedScript => |value| trusted_as(Trust::Script, value).map(Self::new);
    TrustedStyle => |value| trusted_as(Trust::Style, value).map(Self::new);
}

/// The text of `value`, if it has been vouched for as `wanted`. No plain string ever is.
fn trusted_as(wanted: Trust, value: Value<'_>) -> Option<&str> {
    match value.0 {
        Kind::Trusted(trust, text) if trust == wanted => Some(text),
        _ => None,
    }
}

impl<'a, T: FromValue<'a>> FromValue<'a> for Option<T> {
    fn of_value(value: Value<'a>) -> Option<Self> {
        if value.is_nothing() { Some(None) } else { T::of_value(value).map(Some) }
    }
}

impl<'a, T: FromValue<'a>> FromValue<'a> for Box<T> {
    fn of_value(value: Value<'a>) -> Option<Self> {
        T::of_value(value).map(Box::new)
    }
}

/// The modules of the types that every reader knows by their names alone.
const WELL_KNOWN: [&str; 6] = [
    "alloc::borrow::",
    "alloc::string::",
    "alloc::vec::",
    "core::num::nonzero::",
    "core::option::",
    "spacebars_core::trusted::",
];

/// The error for a `value` that the type named `wanted` cannot be made from.
///
/// `label` says which argument it is. `more` ends the message.
#[cold]
pub fn mismatch(label: &dyn Display, wanted: &str, value: Value<'_>, more: &str) -> Error {
    let wanted = WELL_KNOWN.iter().fold(wanted.to_owned(), |name, path| name.replace(path, ""));
    Error::data(format!("{label} must be `{wanted}`, but it is {}{more}", value.describe()))
}
