//! Lets serde read a value as it would read its JSON, but with an object's keys in their order.

use serde_core::de::value::{MapAccessDeserializer, MapDeserializer, SeqDeserializer};
use serde_core::de::{Deserializer, Error as _, IntoDeserializer, Visitor};
use serde_core::forward_to_deserialize_any;
use serde_json::{Error, Value as Json};
use spacebars_core::trusted::Trust;
use spacebars_core::value::{Kind, ValueInternals};
use spacebars_core::{AsValue, Value};

use crate::run::arena::items_of;
use crate::run::json::JSON_TEXT;

#[derive(Clone, Copy)]
pub(super) struct Reader<'a, 'de> {
    value: Value<'a>,
    /// A key is always a string, which may stand for a number or a boolean.
    is_key: bool,
    /// Gives a string back if the result may borrow it.
    lend: fn(&'a str) -> Option<&'de str>,
}

impl<'a, 'de> Reader<'a, 'de> {
    pub fn new(value: Value<'a>, lend: fn(&'a str) -> Option<&'de str>) -> Self {
        Self { value, is_key: false, lend }
    }

    fn json(self) -> Result<Json, Error> {
        self.value.to_json().map_err(|cause| Error::custom(format_args!("{cause:#}")))
    }

    fn entries(
        self,
        entries: &'a [(&'a str, Value<'a>)],
    ) -> MapDeserializer<'de, impl Iterator<Item = (Self, Self)>, Error> {
        MapDeserializer::new(entries.iter().map(move |(key, value)| {
            (Self { value: key.as_value(), is_key: true, ..self }, Self::new(*value, self.lend))
        }))
    }
}

impl<'de> IntoDeserializer<'de, Error> for Reader<'_, 'de> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

macro_rules! scalars {
    ($($method:ident => $visit:ident,)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
            let is_spelled = self.is_key || matches!(self.value.kind(), Kind::Display(_));
            match is_spelled.then(|| self.value.with_text(|text| text.parse())) {
                Some(Ok(Ok(scalar))) => visitor.$visit(scalar),
                _ => self.deserialize_any(visitor),
            }
        }
    )*};
}

impl<'de> Deserializer<'de> for Reader<'_, 'de> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.value.kind() {
            Kind::Signed(number) if number < 0 => visitor.visit_i64(number),
            Kind::Signed(number) => visitor.visit_u64(number.unsigned_abs()),
            Kind::Unsigned(number) => visitor.visit_u64(number),
            Kind::Float(number) if !number.is_finite() => visitor.visit_f64(number),
            Kind::Single(number) if !number.is_finite() => visitor.visit_f32(number),
            Kind::Trusted(Trust::Json, _) => self.json()?.deserialize_any(visitor),
            Kind::Text(text) | Kind::Trusted(_, text) => match (self.lend)(text) {
                Some(text) => visitor.visit_borrowed_str(text),
                None => visitor.visit_str(text),
            },
            Kind::Object(entries) => self.entries(entries).deserialize_any(visitor),
            _ if let Some(items) = items_of(self.value) => {
                let items = items.iter().map(|item| Self::new(*item, self.lend));
                SeqDeserializer::new(items).deserialize_any(visitor)
            }
            _ => self.json()?.deserialize_any(visitor),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.value.is_nothing() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value, Error> {
        if name.starts_with(JSON_TEXT) {
            return self.json()?.deserialize_newtype_struct(name, visitor);
        }
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        match self.value.kind() {
            Kind::Object(one @ [_]) => {
                visitor.visit_enum(MapAccessDeserializer::new(self.entries(one)))
            }
            _ => self.json()?.deserialize_enum(name, variants, visitor),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_unit()
    }

    scalars! {
        deserialize_bool => visit_bool,
        deserialize_i8 => visit_i8,
        deserialize_i16 => visit_i16,
        deserialize_i32 => visit_i32,
        deserialize_i64 => visit_i64,
        deserialize_i128 => visit_i128,
        deserialize_u8 => visit_u8,
        deserialize_u16 => visit_u16,
        deserialize_u32 => visit_u32,
        deserialize_u64 => visit_u64,
        deserialize_u128 => visit_u128,
        deserialize_f32 => visit_f32,
        deserialize_f64 => visit_f64,
    }

    forward_to_deserialize_any! {
        char str string bytes byte_buf unit unit_struct seq tuple tuple_struct map struct identifier
    }
}
