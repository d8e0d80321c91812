//! The tables that choose, by type, whether a value can pass between the interpreter and an
//! accessor.

use spacebars_core::adapter::{Arg, FixedClass};
use spacebars_core::buffer::Buffer;
use spacebars_core::helper::lend::StandIn;
use spacebars_core::value::Printable;
use spacebars_core::value::parameter::FromValue;
use spacebars_core::{Error, ErrorKind, Value, cases};

use super::accessors::{Request, lasting};

cases! {
    /// Answers with the value, if its type has no behaviour of its own.
    fn __plain(request: &Request<'_>, buffer: &mut Buffer<'_>) {
        plain [T: FixedClass + ?Sized] Option<&'a T> where [Arg<'a, T, T::Class>: Printable]
            => (), |&value| request.value(buffer, Arg::<T, T::Class>::new(value));
        other [T: ?Sized] Option<&'a T> => (), |_| request.not_plain(buffer);
    }
}

/// How an argument that stands in for the compiled one is declared.
#[allow(non_upper_case_globals, reason = "it is imported beside the user's own names")]
pub const __StandIn: StandIn = StandIn(|status| {
    super::dev::ask_for_build();
    let message = "an argument for a `&Option` or a `&Tracked` needs a new build";
    status.fail(Error::new(ErrorKind::Edit, message));
});

/// A type of argument that can be made from a plain value.
#[allow(non_camel_case_types, reason = "it is imported beside the user's own names")]
pub trait __FromValue {
    fn __from_value(value: Value<'_>) -> Option<Box<Self>>;
}

macro_rules! from_value {
    ($($type:ty),*) => {$(
        impl __FromValue for $type {
            fn __from_value(value: Value<'_>) -> Option<Box<Self>> {
                FromValue::of_value(value)
            }
        }
    )*};
}

from_value!(String, bool, f64, i8, i16, i32, i64, isize, u8, u16, u32, u64, usize);

#[cfg(feature = "serde")]
impl __FromValue for serde_json::Value {
    fn __from_value(value: Value<'_>) -> Option<Box<Self>> {
        spacebars_core::value::ValueInternals::to_json(value).ok().map(Box::new)
    }
}

cases! {
    /// `value` in the type of the argument that a call was compiled with, if it has such a form.
    fn __stand_in(value: Value<'_>) {
        text [] Option<&'a str> => Option<Option<&'static str>>, |_| match value.as_str() {
            Some(text) => Some(Some(lasting(text))),
            None => value.is_nothing().then_some(None),
        };
        simple [T: __FromValue + ?Sized] Option<&'a T>
            => Option<Option<Box<T>>>, |_| match value.is_nothing() {
                true => Some(None),
                false => T::__from_value(value).map(Some),
            };
        other [T: ?Sized] Option<&'a T> => Option<Option<&'a T>>, |_| None;
    }
}
