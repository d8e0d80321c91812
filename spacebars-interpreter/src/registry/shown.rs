//! What a loaded template passes for a generic parameter that asks for `Display`.

use std::fmt;

use serde_core::{Serialize, Serializer};
use spacebars_core::value::parameter::FromValue;
use spacebars_core::value::{Kind, ValueInternals};
use spacebars_core::{AsValue, Truthy, Value};

/// A value that prints `false` and floats as Rust does. A [`Value`] prints them as a tag does.
#[derive(Clone, Copy)]
pub struct Shown<'a>(Value<'a>);

impl<'a> FromValue<'a> for Shown<'a> {
    fn of_value(value: Value<'a>) -> Option<Self> {
        Some(Self(value))
    }
}

impl fmt::Display for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.plain() {
            Kind::Bool(flag) => flag.fmt(f),
            Kind::Float(number) => number.fmt(f),
            Kind::Single(number) => number.fmt(f),
            _ => self.0.fmt(f),
        }
    }
}

impl fmt::Debug for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl AsValue for Shown<'_> {
    fn as_value(&self) -> Value<'_> {
        self.0
    }
}

impl Truthy for Shown<'_> {
    fn is_truthy(&self) -> bool {
        self.0.is_truthy()
    }
}

impl Serialize for Shown<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}
