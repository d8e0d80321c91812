//! The values of one name: none for an unchecked box, and several for a repeated name.

use std::num::{IntErrorKind, ParseIntError};

use serde_core::de::value::SeqDeserializer;
use serde_core::de::{Deserializer, Error, IntoDeserializer, Visitor};

use super::{Fault, REQUIRED};

#[derive(Clone, Copy)]
pub(super) struct Field<'a>(pub &'a [&'a str]);

impl<'a> Field<'a> {
    /// Whether nothing was chosen or typed.
    pub fn is_empty(self) -> bool {
        self.0.iter().all(|value| value.is_empty())
    }

    /// The last value counts, so that a checkbox can overrule a hidden field before it.
    fn text(self) -> Result<&'a str, Fault> {
        self.0.last().copied().ok_or_else(|| Fault::custom(REQUIRED))
    }

    fn number(self) -> Result<&'a str, Fault> {
        Some(self.text()?.trim())
            .filter(|text| !text.is_empty())
            .ok_or_else(|| Fault::custom(REQUIRED))
    }
}

fn no_integer(text: &str, error: &ParseIntError) -> Fault {
    Fault::custom(match error.kind() {
        IntErrorKind::PosOverflow => "is too large",
        IntErrorKind::NegOverflow => "is too small",
        _ if text.parse::<i128>().is_ok() => "cannot be negative",
        _ => "must be a whole number",
    })
}

macro_rules! integers {
    ($($method:ident $visit:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
            let text = self.number()?;
            visitor.$visit(text.parse().map_err(|error| no_integer(text, &error))?)
        }
    )*};
}

macro_rules! floats {
    ($($method:ident $visit:ident $type:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
            let number = self.number()?.parse().ok().filter(|number: &$type| number.is_finite());
            visitor.$visit(number.ok_or_else(|| Fault::custom("must be a number"))?)
        }
    )*};
}

impl<'de> Deserializer<'de> for Field<'_> {
    type Error = Fault;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        match self.0 {
            [] => visitor.visit_bool::<Fault>(false).map_err(|_| Fault::custom(REQUIRED)),
            [text] => visitor.visit_str(text),
            _ => self.deserialize_seq(visitor),
        }
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        let text = self.text()?;
        // A date, say, would call an empty field malformed.
        visitor
            .visit_str(text)
            .map_err(|fault| if text.is_empty() { Fault::custom(REQUIRED) } else { fault })
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        self.deserialize_str(visitor)
    }

    /// A checked box sends its `value`, whatever that is.
    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor
            .visit_bool(!matches!(self.0.last(), None | Some(&("" | "0" | "false" | "off" | "no"))))
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        if self.is_empty() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_unit()
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &str,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        SeqDeserializer::new(self.0.chunks(1).map(Field)).deserialize_any(visitor)
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value, Fault> {
        self.deserialize_seq(visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        _: &[&str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        visitor.visit_enum(self.text()?.into_deserializer())
    }

    integers! {
        deserialize_i8 visit_i8 deserialize_i16 visit_i16 deserialize_i32 visit_i32
        deserialize_i64 visit_i64 deserialize_i128 visit_i128
        deserialize_u8 visit_u8 deserialize_u16 visit_u16 deserialize_u32 visit_u32
        deserialize_u64 visit_u64 deserialize_u128 visit_u128
    }

    floats!(deserialize_f32 visit_f32 f32 deserialize_f64 visit_f64 f64);

    serde_core::forward_to_deserialize_any! {
        char bytes byte_buf unit_struct tuple_struct map struct identifier ignored_any
    }
}

impl IntoDeserializer<'_, Fault> for Field<'_> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}
