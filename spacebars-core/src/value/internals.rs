//! What only the crates of this project do with a [`Value`].

use std::fmt::{self, Write};

#[cfg(feature = "serde")]
use serde_json::Value as Json;

#[cfg(feature = "serde")]
use super::{AsValue, traits::Lookup};
use super::{Kind, Scratch, Value, number};
use crate::error::{Error, ErrorInternals, quoted};

/// The methods of [`Value`] that are not for users.
pub trait ValueInternals<'a>: Copy {
    /// What the value is made of.
    fn kind(self) -> Kind<'a>;

    /// The kind, with JSON's scalars unpacked.
    fn plain(self) -> Kind<'a>;

    /// Whether Spacebars prints nothing for it, and leaves out an attribute made of it.
    fn is_absent(self) -> bool;

    /// The number as an `N`, if it is a whole one that fits.
    fn as_exactly<N: TryFrom<i128> + TryFrom<u128>>(self) -> Option<N>;

    /// What `key` holds in an object, or the item with that number in a list of values.
    fn member(self, key: &str) -> Option<Self>;

    /// What this is, for an error message.
    fn describe(self) -> String;

    /// Writes what JavaScript's `String(value)` would, but nothing for `null`.
    fn write_text(self, out: &mut dyn Write) -> Result<(), Error>;

    /// Whether the value prints as `text`.
    fn reads(self, text: &str) -> bool;

    /// Runs `work` on the value's text.
    fn with_text<R>(self, work: impl FnOnce(&str) -> R) -> Result<R, Error>;

    /// The JSON, if the value is borrowed from some.
    #[cfg(feature = "serde")]
    fn json(self) -> Option<&'a Json>;

    /// A copy as JSON.
    #[cfg(feature = "serde")]
    fn to_json(self) -> Result<Json, Error>;
}

impl<'a> ValueInternals<'a> for Value<'a> {
    #[inline(always)]
    fn kind(self) -> Kind<'a> {
        self.0
    }

    #[inline]
    fn plain(self) -> Kind<'a> {
        match self.0 {
            #[cfg(feature = "serde")]
            Kind::Json(json) => unpack(json),
            other => other,
        }
    }

    #[inline]
    fn is_absent(self) -> bool {
        matches!(self.plain(), Kind::Nothing | Kind::Bool(false))
    }

    #[inline(always)]
    fn as_exactly<N: TryFrom<i128> + TryFrom<u128>>(self) -> Option<N> {
        match self.as_wide_integer() {
            Some(number) => number.try_into().ok(),
            None => self.read_widest_integer()?.try_into().ok(),
        }
    }

    fn member(self, key: &str) -> Option<Self> {
        match self.0 {
            Kind::Object(entries) => {
                entries.iter().find(|(name, _)| *name == key).map(|entry| entry.1)
            }
            Kind::List(list) => list.as_slice()?.get(key.parse::<usize>().ok()?).copied(),
            #[cfg(feature = "serde")]
            Kind::Json(json) => Lookup::lookup(json, key).map(AsValue::as_value),
            _ => None,
        }
    }

    fn describe(self) -> String {
        match self.plain() {
            Kind::Nothing => "null or missing".to_owned(),
            Kind::Bool(value) => format!("`{value}`"),
            Kind::Signed(_) | Kind::Unsigned(_) | Kind::Float(_) | Kind::Single(_) => {
                format!("the number {self}")
            }
            Kind::Text(text) | Kind::Trusted(_, text) => format!("the string {}", quoted(text)),
            Kind::Display(_) => "a Rust value".to_owned(),
            Kind::Template(_) => "a template".to_owned(),
            Kind::List(_) => "a list".to_owned(),
            Kind::Opaque(name) => format!("a `{name}`"),
            _ => "an object".to_owned(),
        }
    }

    fn write_text(self, out: &mut dyn Write) -> Result<(), Error> {
        let written = match self.plain() {
            Kind::Nothing => Ok(()),
            Kind::Bool(value) => out.write_str(if value { "true" } else { "false" }),
            Kind::Signed(number) => write!(out, "{number}"),
            Kind::Unsigned(number) => write!(out, "{number}"),
            Kind::Float(number) => out.write_str(number::Digits::default().of(number)),
            Kind::Single(number) => out.write_str(number::Digits::default().of_single(number)),
            Kind::Text(text) | Kind::Trusted(_, text) => out.write_str(text),
            Kind::Display(value) => write!(out, "{value}"),
            Kind::Template(template) => out.write_str(&crate::template::render_apart(template)?),
            Kind::List(list) => {
                let mut result = Ok(());
                let mut separator = "";
                list.each(&mut |item| {
                    if result.is_ok() {
                        result = Value(Kind::Text(separator))
                            .write_text(out)
                            .and_then(|()| item.write_text(out));
                        separator = ",";
                    }
                });
                return result;
            }
            Kind::Opaque(name) => return Err(Error::data(format!("a `{name}` cannot be printed"))),
            _ => out.write_str("[object Object]"),
        };
        written.map_err(display_failed)
    }

    fn reads(self, text: &str) -> bool {
        self.with_text(|own| own == text).unwrap_or(false)
    }

    fn with_text<R>(self, work: impl FnOnce(&str) -> R) -> Result<R, Error> {
        match self.as_str() {
            Some(text) => Ok(work(text)),
            None => {
                let mut text = Scratch::default();
                self.write_text(&mut text.0).map(|()| work(&text.0))
            }
        }
    }

    #[cfg(feature = "serde")]
    fn json(self) -> Option<&'a Json> {
        match self.0 {
            Kind::Json(json) => Some(json),
            _ => None,
        }
    }

    #[cfg(feature = "serde")]
    fn to_json(self) -> Result<Json, Error> {
        if let Some(json) = self.json() {
            return Ok(json.clone());
        }
        // Going through text would be slower, and serde_json reads only 128 levels of that.
        Ok(match self.0 {
            Kind::Text(text) => text.into(),
            Kind::Object(entries) => {
                let entry =
                    |(key, value): &(&str, Value<'_>)| Ok(((*key).to_owned(), value.to_json()?));
                Json::Object(entries.iter().map(entry).collect::<Result<_, Error>>()?)
            }
            Kind::List(list) if let Some(items) = list.as_slice() => {
                items.iter().map(|item| item.to_json()).collect::<Result<_, _>>()?
            }
            Kind::Float(number) if number.fract() != 0.0 => number.into(),
            _ => super::json::parsed(&self)?,
        })
    }
}

impl<'a> Kind<'a> {
    /// The value that is made of this.
    #[inline(always)]
    pub const fn into_value(self) -> Value<'a> {
        Value(self)
    }
}

pub(crate) fn display_failed(cause: fmt::Error) -> Error {
    Error::data("a value's `Display` failed").because(cause)
}

#[cfg(feature = "serde")]
#[inline]
fn unpack(json: &Json) -> Kind<'_> {
    match json {
        Json::Null => Kind::Nothing,
        Json::Bool(value) => Kind::Bool(*value),
        Json::String(text) => Kind::Text(text),
        Json::Array(items) => Kind::List(items),
        Json::Object(_) => Kind::Json(json),
        Json::Number(number) => {
            let whole =
                number.as_u64().map(Kind::Unsigned).or_else(|| number.as_i64().map(Kind::Signed));
            whole.or_else(|| number.as_f64().map(Kind::Float)).unwrap_or(Kind::Display(number))
        }
    }
}
