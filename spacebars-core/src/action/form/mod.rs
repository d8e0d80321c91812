//! Reads what a browser sent as a typed value.
//!
//! serde stops at its first error, and says which fields are missing only by failing. So a form is
//! read again after each: without a field that was wrong, or with no values for one that was missing.

mod field;

use std::collections::BTreeMap;
use std::{error, fmt};

use serde_core::de::{
    self, DeserializeOwned, DeserializeSeed, Deserializer, IntoDeserializer, Visitor,
};

use self::field::Field;
use super::invalid::Invalid;
use super::method::Sent;

/// How often a form is read.
const MAX_READINGS: usize = 256;
const REQUIRED: &str = "is required";

#[derive(Debug)]
enum Fault {
    Missing(&'static str),
    /// A message, and the field that it is about if that is known.
    Wrong(String, Option<String>),
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Missing(name) => write!(f, "{name} {REQUIRED}"),
            Self::Wrong(message, _) => f.write_str(message),
        }
    }
}

impl error::Error for Fault {}

impl de::Error for Fault {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self::Wrong(message.to_string(), None)
    }

    fn missing_field(name: &'static str) -> Self {
        Self::Missing(name)
    }

    fn unknown_variant(given: &str, _: &'static [&'static str]) -> Self {
        Self::custom(if given.is_empty() { REQUIRED } else { "is not one of the choices" })
    }
}

impl Fault {
    fn about(self, name: &str) -> Self {
        Self::Wrong(self.to_string(), Some(name.to_owned()))
    }
}

type Fields<'a> = BTreeMap<&'a str, Vec<&'a str>>;

pub(super) fn read<T: DeserializeOwned>(sent: &Sent) -> Result<T, Invalid> {
    let (mut fields, mut invalid) = (Fields::new(), Invalid::default());
    sent.iter().for_each(|(name, value)| fields.entry(name).or_default().push(value));
    let values: Vec<&str> = sent.iter().map(|(_, value)| value.as_str()).collect();
    let only_name = sent.first().map_or("", |(name, _)| name);
    for _ in 0..MAX_READINGS {
        let is_first = invalid == Invalid::default();
        match T::deserialize(Form { fields: &fields, values: &values, only_name }) {
            Ok(value) if is_first => return Ok(value),
            Err(Fault::Missing(name)) if invalid.get(name).is_none() => {
                drop(fields.insert(name, Vec::new()))
            }
            Err(Fault::Wrong(message, Some(name))) if invalid.get(&name).is_none() => {
                fields.remove(name.as_str());
                invalid.insert(name, message);
            }
            // Without a field that was wrong, a check of the whole form means nothing.
            Err(Fault::Wrong(message, None)) if is_first => return Err(Invalid::new("", message)),
            _ => return Err(invalid),
        }
    }
    invalid.insert("", "has too many mistakes");
    Err(invalid)
}

/// All that was sent: `fields` for a struct or a map, and otherwise the `values` of one field.
struct Form<'a> {
    fields: &'a Fields<'a>,
    values: &'a [&'a str],
    only_name: &'a str,
}

macro_rules! as_one_field {
    ($($method:ident($($argument:ident: $type:ty),*))*) => {$(
        fn $method<V: Visitor<'de>>(self, $($argument: $type,)* visitor: V) -> Result<V::Value, Fault> {
            Field(self.values).$method($($argument,)* visitor).map_err(|fault| fault.about(self.only_name))
        }
    )*};
}

impl<'de> Deserializer<'de> for Form<'_> {
    type Error = Fault;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_map(Entries { rest: self.fields.iter(), current: ("", &[]) })
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        if Field(self.values).is_empty() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &str,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        visitor.visit_newtype_struct(self)
    }

    as_one_field! {
        deserialize_bool() deserialize_char() deserialize_str() deserialize_string() deserialize_unit()
        deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64() deserialize_i128()
        deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64() deserialize_u128()
        deserialize_f32() deserialize_f64() deserialize_seq() deserialize_tuple(length: usize)
        deserialize_enum(name: &'static str, variants: &'static [&'static str])
    }

    serde_core::forward_to_deserialize_any! {
        bytes byte_buf unit_struct tuple_struct map struct identifier ignored_any
    }
}

struct Entries<'a> {
    rest: std::collections::btree_map::Iter<'a, &'a str, Vec<&'a str>>,
    current: (&'a str, &'a [&'a str]),
}

impl<'de> de::MapAccess<'de> for Entries<'_> {
    type Error = Fault;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Fault> {
        let Some((name, values)) = self.rest.next() else { return Ok(None) };
        self.current = (name, values);
        seed.deserialize(name.into_deserializer())
            .map(Some)
            .map_err(|fault: Fault| fault.about(name))
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, Fault> {
        let (name, values) = self.current;
        seed.deserialize(Field(values)).map_err(|fault| fault.about(name))
    }
}
