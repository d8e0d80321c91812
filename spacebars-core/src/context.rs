//! Any `Serialize` value as JSON data.

use std::io::{self, Write};

use serde_core::Serialize;
use serde_json::Value as Json;

use crate::Error;
use crate::json::not_json;

/// Turns any `Serialize` value into data whose names are looked up while rendering.
///
/// Structs need no such step, and are faster and checked without it. This is for templates that
/// are written against serde's names and enum layout. A `u128` or `i128` that 64 bits cannot hold
/// becomes a string of its digits.
///
/// # Errors
///
/// The value has no JSON form, such as a map whose keys are not strings or numbers.
pub fn to_context<T: Serialize + ?Sized>(value: &T) -> Result<Json, Error> {
    serde_json::to_value(value).or_else(|_| by_way_of_text(value)).map_err(not_json)
}

/// serde_json writes integers of any size, though it cannot hold them.
fn by_way_of_text<T: Serialize + ?Sized>(value: &T) -> serde_json::Result<Json> {
    let (mut text, mut floats) = (Vec::new(), Vec::new());
    let formatter = Lossless { floats: &mut floats, in_string: false };
    value.serialize(&mut serde_json::Serializer::with_formatter(&mut text, formatter))?;
    let mut json = serde_json::from_slice(&text)?;
    restore(&mut json, &floats);
    Ok(json)
}

/// Quotes wide integers. For a float it writes an index into `floats`, since reading one can round it.
struct Lossless<'a> {
    floats: &'a mut Vec<f64>,
    /// Numbers stand in strings as the keys of maps.
    in_string: bool,
}

fn restore(json: &mut Json, floats: &[f64]) {
    match json {
        Json::Array(items) => items.iter_mut().for_each(|item| restore(item, floats)),
        Json::Object(entries) => entries.values_mut().for_each(|item| restore(item, floats)),
        Json::Number(index) if index.is_f64() => {
            *json = index.as_f64().and_then(|index| floats.get(index as usize)).copied().into();
        }
        _ => {}
    }
}

impl serde_json::ser::Formatter for Lossless<'_> {
    fn begin_string<W: Write + ?Sized>(&mut self, writer: &mut W) -> io::Result<()> {
        self.in_string = true;
        writer.write_all(b"\"")
    }

    fn end_string<W: Write + ?Sized>(&mut self, writer: &mut W) -> io::Result<()> {
        self.in_string = false;
        writer.write_all(b"\"")
    }

    fn write_i128<W: Write + ?Sized>(&mut self, writer: &mut W, value: i128) -> io::Result<()> {
        match u128::try_from(value) {
            Ok(positive) => self.write_u128(writer, positive),
            Err(_) if self.in_string || i64::try_from(value).is_ok() => write!(writer, "{value}"),
            Err(_) => write!(writer, "\"{value}\""),
        }
    }

    fn write_u128<W: Write + ?Sized>(&mut self, writer: &mut W, value: u128) -> io::Result<()> {
        let quote = if self.in_string || u64::try_from(value).is_ok() { "" } else { "\"" };
        write!(writer, "{quote}{value}{quote}")
    }

    fn write_f32<W: Write + ?Sized>(&mut self, writer: &mut W, value: f32) -> io::Result<()> {
        self.write_f64(writer, value.into())
    }

    fn write_f64<W: Write + ?Sized>(&mut self, writer: &mut W, value: f64) -> io::Result<()> {
        if self.in_string {
            return write!(writer, "{value:?}");
        }
        self.floats.push(value);
        write!(writer, "{}.0", self.floats.len() - 1)
    }
}
