//! [`AsValue`] for the types that templates know.

use std::borrow::Cow;
use std::num::NonZero;
use std::rc::Rc;
use std::sync::Arc;

use super::{AsValue, Kind, List, Value};
use crate::trusted::{JsonText, SafeString, Trust, TrustedScript, TrustedStyle, TrustedUrl};

/// The type of `null`. Every name on it gives nothing.
#[derive(Clone, Copy)]
pub struct Nothing;

/// An object specification, where a name is read that it does not have.
pub struct NamedArguments;

/// An object specification as one value.
pub struct Object<'a>(pub &'a [(&'a str, Value<'a>)]);

macro_rules! as_value {
    ($($type:ty),+ => |$this:ident| $kind:expr) => {$(
        impl AsValue for $type {
            #[inline]
            fn as_value(&self) -> Value<'_> {
                let $this = self;
                Value($kind)
            }
        }
    )+};
}

as_value!(Nothing, () => |_this| Kind::Nothing);
as_value!(bool => |this| Kind::Bool(*this));
as_value!(i8, i16, i32, i64, isize => |this| Kind::Signed(*this as _));
as_value!(u8, u16, u32, u64, usize => |this| Kind::Unsigned(*this as _));
as_value!(NonZero<i8>, NonZero<i16>, NonZero<i32>, NonZero<i64>, NonZero<isize>
    => |this| Kind::Signed(this.get() as _));
as_value!(NonZero<u8>, NonZero<u16>, NonZero<u32>, NonZero<u64>, NonZero<usize>
    => |this| Kind::Unsigned(this.get() as _));
as_value!(i128 => |this| i64::try_from(*this).map_or(Kind::Display(this), Kind::Signed));
as_value!(u128 => |this| u64::try_from(*this).map_or(Kind::Display(this), Kind::Unsigned));
as_value!(f64 => |this| Kind::Float(*this));
as_value!(f32 => |this| Kind::Single(*this));
as_value!(char => |this| Kind::Text(super::character::spell(*this)));
as_value!(str, String => |this| Kind::Text(this));
as_value!(SafeString => |this| Kind::Trusted(Trust::Markup, this.as_str()));
as_value!(TrustedUrl => |this| Kind::Trusted(Trust::Url, this.as_str()));
as_value!(TrustedScript => |this| Kind::Trusted(Trust::Script, this.as_str()));
as_value!(TrustedStyle => |this| Kind::Trusted(Trust::Style, this.as_str()));
as_value!(JsonText => |this| Kind::Trusted(Trust::Json, &this.0));
as_value!(Object<'_> => |this| Kind::Object(this.0));
as_value!(Value<'_> => |this| this.0);
#[cfg(feature = "serde")]
as_value!(serde_json::Value => |this| Kind::Json(this));

macro_rules! look_through {
    ($($pointer:ty $(: $bound:path)?),*) => {$(
        impl<T: AsValue + ?Sized $(+ $bound)?> AsValue for $pointer {
            #[inline]
            fn as_value(&self) -> Value<'_> {
                T::as_value(self)
            }
        }
    )*};
}

look_through!(&T, &mut T, Box<T>, Rc<T>, Arc<T>, Cow<'_, T>: ToOwned);

impl<T: AsValue> AsValue for Option<T> {
    #[inline]
    fn as_value(&self) -> Value<'_> {
        self.as_ref().map(T::as_value).unwrap_or_default()
    }
}

macro_rules! list {
    ($($list:ty $([$($size:tt)*])?),*) => {$(
        impl<T: AsValue $(, $($size)*)?> List for $list {
            fn each(&self, visit: &mut dyn FnMut(Value<'_>)) {
                self.iter().for_each(|item| visit(item.as_value()));
            }

            fn length(&self) -> usize {
                self.len()
            }
        }

        impl<T: AsValue $(, $($size)*)?> AsValue for $list {
            fn as_value(&self) -> Value<'_> {
                Value(Kind::List(self))
            }
        }
    )*};
}

list!(Vec<T>, [T; N] [const N: usize]);
