//! A value as JSON.

use super::{Kind, Printable, Value};
use crate::Error;
use crate::escaping::script::write_string;
use crate::trusted::Trust;

/// Something that can stand in a script.
pub trait ToJson {
    /// Appends its JSON.
    fn write_json(&self, out: &mut String) -> Result<(), Error>;

    /// Its code, if it is trusted script.
    fn code(&self) -> Option<&str> {
        None
    }
}

impl<P: Printable> ToJson for P {
    fn write_json(&self, out: &mut String) -> Result<(), Error> {
        write_json(self.value(), out)
    }

    fn code(&self) -> Option<&str> {
        match self.value().0 {
            Kind::Trusted(Trust::Script, code) => Some(code),
            _ => None,
        }
    }
}

/// Writes `value` as `JSON.stringify` would.
pub(crate) fn write_json(value: Value<'_>, out: &mut String) -> Result<(), Error> {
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
            value.entries(&mut |key, item| member(out, Some(key), item));
            out.push('}');
        }
    }
    result
}
