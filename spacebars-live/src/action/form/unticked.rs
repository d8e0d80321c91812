//! A field that a plain form has not sent. A browser sends nothing for a box that is not ticked, or
//! for a `select multiple` with no choice, so those must not fall back to their defaults.

use std::iter;

use serde_core::de::value::{MapDeserializer, SeqDeserializer};
use serde_core::de::{Deserializer, IntoDeserializer, Visitor};
use serde_core::forward_to_deserialize_any;

use super::fault::Fault;

/// It is `false`, an empty list or map, or a struct of those. Any other type fails.
#[derive(Clone, Copy)]
pub(super) struct Unticked;

fn visit_fields<'de, V: Visitor<'de>>(
    fields: &'static [&'static str],
    visitor: V,
) -> Result<V::Value, Fault> {
    visitor.visit_map(MapDeserializer::new(fields.iter().map(|name| (*name, Unticked))))
}

impl<'de> Deserializer<'de> for Unticked {
    type Error = Fault;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Fault> {
        Err(Fault::Finished)
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_bool(false)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_seq(SeqDeserializer::new(iter::empty::<Self>()))
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visit_fields(&[], visitor)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        visit_fields(fields, visitor)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &str,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        visitor.visit_newtype_struct(self)
    }

    forward_to_deserialize_any! {
        i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf option unit
        unit_struct tuple tuple_struct enum identifier ignored_any
    }
}

impl IntoDeserializer<'_, Fault> for Unticked {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}
