//! `serde_json::Value` as data, and serialisation for scripts.

use std::io;

use serde_core::ser::{Error as _, Serialize, Serializer};
use serde_json::{Map, Value as Json};

use crate::Error;
use crate::error::ErrorInternals;
use crate::value::number::Digits;
use crate::value::stringify::ToJson;
use crate::value::traits::{Dynamic, Lookup};
use crate::value::{AsValue, Kind, Value, ValueInternals};

pub(crate) fn not_json(cause: impl std::fmt::Display) -> Error {
    Error::data("the value cannot be written as JSON").because(cause)
}

/// Up to this many entries, comparing each key beats hashing or ordering it.
const SMALL_OBJECT: usize = 8;

impl Lookup for Map<String, Json> {
    type Item = Json;

    #[inline]
    fn lookup(&self, key: &str) -> Option<&Json> {
        if self.len() > SMALL_OBJECT {
            return self.get(key);
        }
        self.iter().find(|(name, _)| *name == key).map(|(_, value)| value)
    }
}

impl Lookup for Json {
    type Item = Self;

    fn lookup(&self, key: &str) -> Option<&Self> {
        match self {
            Self::Object(map) => map.lookup(key),
            Self::Array(items) => items.get(key.parse::<usize>().ok()?),
            _ => None,
        }
    }
}

impl Dynamic for Json {
    type Items<'a> = JsonItems<'a>;

    #[inline]
    fn items(&self) -> Option<JsonItems<'_>> {
        match self {
            Self::Array(items) => Some(JsonItems::List(items.iter())),
            Self::Object(map) => Some(JsonItems::Object(map.iter())),
            _ => None,
        }
    }

    fn itself(&self) -> Option<&Self> {
        Some(self)
    }
}

pub enum JsonItems<'a> {
    List(std::slice::Iter<'a, Json>),
    Object(serde_json::map::Iter<'a>),
}

impl<'a> Iterator for JsonItems<'a> {
    type Item = (Option<&'a str>, &'a Json);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        match self {
            Self::List(items) => items.next().map(|item| (None, item)),
            Self::Object(entries) => entries.next().map(|(key, item)| (Some(key.as_str()), item)),
        }
    }
}

pub fn parsed(value: &impl ToJson) -> Result<Json, Error> {
    let mut text = String::new();
    value.write_json(&mut text)?;
    serde_json::from_str(&text).map_err(not_json)
}

impl Lookup for Value<'_> {
    type Item = Json;

    fn lookup(&self, key: &str) -> Option<&Json> {
        self.json()?.lookup(key)
    }
}

impl Dynamic for Value<'_> {
    type Items<'a>
        = JsonItems<'a>
    where
        Self: 'a;

    fn items(&self) -> Option<JsonItems<'_>> {
        self.json()?.items()
    }

    fn itself(&self) -> Option<&Json> {
        self.json()
    }
}

impl Serialize for Value<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            // serde_json's own map may sort its keys.
            Kind::Object(entries) => serializer.collect_map(entries.iter().copied()),
            Kind::List(list) if let Some(items) = list.as_slice() => serializer.collect_seq(items),
            _ => (self.to_json())
                .map_err(|error| S::Error::custom(format_args!("{error:#}")))?
                .serialize(serializer),
        }
    }
}

impl Serialize for crate::value::Object<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.as_value().serialize(serializer)
    }
}

/// A value that stands in a script as serde writes it.
pub struct Serialized<'a, T: ?Sized>(pub(crate) Option<&'a T>);

impl<T: Serialize + ?Sized> ToJson for Serialized<'_, T> {
    fn write_json(&self, out: &mut String) -> Result<(), Error> {
        serialize(&self.0, out)
    }
}

/// Spares the strings, numbers and booleans in it the way through serde.
pub struct Document<'a>(pub(crate) Option<&'a Json>);

impl ToJson for Document<'_> {
    fn write_json(&self, out: &mut String) -> Result<(), Error> {
        serialize(&self.0, out)
    }

    #[inline]
    fn known(&self) -> Option<Value<'_>> {
        match self.0 {
            // With `arbitrary_precision`, any other number may have digits that a float lacks.
            Some(Json::Number(number)) if !number.is_i64() => None,
            Some(Json::Array(_) | Json::Object(_)) => None,
            _ => Some(self.0.as_value()),
        }
    }
}

/// Writes `value` as `JSON.stringify` would.
fn serialize<T: Serialize + ?Sized>(value: &T, out: &mut String) -> Result<(), Error> {
    let mut bytes = std::mem::take(out).into_bytes();
    value
        .serialize(&mut serde_json::Serializer::with_formatter(&mut bytes, JavaScriptNumbers))
        .map_err(not_json)?;
    *out = String::from_utf8(bytes).map_err(not_json)?;
    Ok(())
}

struct JavaScriptNumbers;

impl serde_json::ser::Formatter for JavaScriptNumbers {
    fn write_f32<W: io::Write + ?Sized>(&mut self, writer: &mut W, value: f32) -> io::Result<()> {
        writer.write_all(Digits::default().of_single(value).as_bytes())
    }

    fn write_f64<W: io::Write + ?Sized>(&mut self, writer: &mut W, value: f64) -> io::Result<()> {
        writer.write_all(Digits::default().of(value).as_bytes())
    }
}
