//! A value as JSON.

use super::{Kind, Printable, Value};
use crate::Error;
use crate::escaping::script::write_string;
use crate::trusted::Trust;
use crate::value::ValueInternals;

/// Something that can stand in a script.
pub trait ToJson {
    /// Appends its JSON.
    fn write_json(&self, out: &mut String) -> Result<(), Error>;

    /// The value that has the same JSON, if that is known without writing it.
    #[inline]
    fn known(&self) -> Option<Value<'_>> {
        None
    }
}

impl<P: Printable> ToJson for P {
    fn write_json(&self, out: &mut String) -> Result<(), Error> {
        write_json(self.value(), out)
    }

    #[inline]
    fn known(&self) -> Option<Value<'_>> {
        Some(self.value())
    }
}

/// A type that serde writes just as [`write_json`] does.
pub trait Primitive {}

macro_rules! primitive {
    ($($type:ty),*) => {$(impl Primitive for $type {})*};
}

primitive!(str, String, bool, i8, i16, i32, i64, isize, u8, u16, u32, u64, usize, f32, f64);

/// Writes `value` as `JSON.stringify` would.
pub fn write_json(value: Value<'_>, out: &mut String) -> Result<(), Error> {
    let mut result = Ok(());
    let mut separator = "";
    let mut member = |out: &mut String, key: Option<&str>, value: Value<'_>| {
        out.push_str(std::mem::replace(&mut separator, ","));
        if let Some(key) = key {
            write_string(key, out);
            out.push(':');
        }
        if result.is_ok() {
            result = write_json(value, out);
        }
    };
    match value.plain() {
        Kind::Nothing => out.push_str("null"),
        Kind::Float(_) | Kind::Single(_) if !value.as_f64().is_some_and(f64::is_finite) => {
            out.push_str("null")
        }
        Kind::Bool(_)
        | Kind::Signed(_)
        | Kind::Unsigned(_)
        | Kind::Float(_)
        | Kind::Single(_)
        | Kind::Trusted(Trust::Json, _) => value.write_text(out)?,
        Kind::Text(_)
        | Kind::Trusted(..)
        | Kind::Display(_)
        | Kind::Template(_)
        | Kind::Opaque(_) => value.with_text(|text| write_string(text, out))?,
        Kind::List(list) => {
            out.push('[');
            list.each(&mut |item| member(out, None, item));
            out.push(']');
        }
        _ => {
            out.push('{');
            value.for_each_entry(|key, item| member(out, Some(key), item));
            out.push('}');
        }
    }
    result
}
