//! Reads the JSON of a host's answer into the arena, with each object's keys in their order.

use std::collections::HashMap;
use std::fmt;

use serde_core::de::{DeserializeSeed, Deserializer, Error as _, MapAccess, SeqAccess, Visitor};
use spacebars_core::error::ErrorInternals;
use spacebars_core::value::Kind;
use spacebars_core::value::stringify::ToJson;
use spacebars_core::{AsValue, Error, Value};

use super::arena::list;
use super::state::Run;

/// serde_json passes raw JSON, and numbers of any precision, as a struct with a name like this.
pub(crate) const JSON_TEXT: &str = "$serde_json::private::";

/// As in JSON, a key stays where it first came, and has the value that it was given last.
pub(crate) fn last_of_each_key<'a>(entries: &[(&'a str, Value<'a>)]) -> Vec<(&'a str, Value<'a>)> {
    let mut last: HashMap<&str, Value<'a>> = entries.iter().copied().collect();
    entries.iter().filter_map(|(key, _)| last.remove_entry(key)).collect()
}

impl<'a> Run<'a> {
    pub(super) fn keep_json(&self, json: &impl ToJson) -> Result<Value<'a>, Error> {
        let mut text = String::new();
        json.write_json(&mut text)?;
        Keeper(self)
            .deserialize(&mut serde_json::Deserializer::from_str(&text))
            .map_err(|cause| Error::data("the value cannot be written as JSON").because(cause))
    }
}

#[derive(Clone, Copy)]
struct Keeper<'r, 'a>(&'r Run<'a>);

impl<'de, 'a> DeserializeSeed<'de> for Keeper<'_, 'a> {
    type Value = Value<'a>;

    fn deserialize<D: Deserializer<'de>>(self, json: D) -> Result<Value<'a>, D::Error> {
        json.deserialize_any(self)
    }
}

macro_rules! scalars {
    ($($method:ident($type:ty)),*) => {$(
        fn $method<E>(self, scalar: $type) -> Result<Value<'a>, E> {
            Ok(self.0.keep(scalar.as_value()))
        }
    )*};
}

impl<'de, 'a> Visitor<'de> for Keeper<'_, 'a> {
    type Value = Value<'a>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("JSON")
    }

    scalars!(visit_bool(bool), visit_i64(i64), visit_u64(u64), visit_f64(f64), visit_str(&str));

    fn visit_unit<E>(self) -> Result<Value<'a>, E> {
        Ok(Value::default())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut json: A) -> Result<Value<'a>, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = json.next_element_seed(self)? {
            items.push(item);
        }
        if !self.0.reserve(items.len(), 0) {
            return Ok(Value::default());
        }
        Ok(list(self.0.arena.alloc_slice_copy(&items), self.0.arena))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut json: A) -> Result<Value<'a>, A::Error> {
        let mut entries = Vec::new();
        while let Some((key, value)) = json.next_entry_seed(self, self)? {
            entries.push((key.as_str().unwrap_or_default(), value));
        }
        if let [(key, digits)] = entries[..]
            && key.starts_with(JSON_TEXT)
            && let Some(digits) = digits.as_str()
        {
            let number = serde_json::Value::Number(digits.parse().map_err(A::Error::custom)?);
            return Ok(self.0.keep(number.as_value()));
        }
        if !self.0.reserve(2 * entries.len(), 0) {
            return Ok(Value::default());
        }
        Ok(Kind::Object(self.0.arena.alloc_slice_copy(&last_of_each_key(&entries))).into_value())
    }
}
