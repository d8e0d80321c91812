//! Any `Serialize` value as JSON data.

use serde_core::ser::{self, Serialize, Serializer};
use serde_json::Value as Json;

use crate::Error;
use crate::value::json::not_json;
use crate::value::number::widen;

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
    serde_json::to_value(Exact(value)).map_err(not_json)
}

/// Wraps a value, and each serializer on its way, to change the numbers that serde_json would get
/// wrong: it adds digits to an `f32`, and refuses a wide integer.
struct Exact<T>(T);

impl<T: Serialize + ?Sized> Serialize for Exact<&T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(Exact(serializer))
    }
}

type Name = &'static str;

/// Methods that pass their arguments on. One in brackets is a nested value.
macro_rules! forward {
    ($($method:ident($($name:ident: $type:ty),*) $([$value:ident])?;)*) => {$(
        forward!(@ $method($($name: $type),*) $($value)?);
    )*};
    (@ $method:ident($($name:ident: $type:ty),*)) => {
        fn $method(self, $($name: $type),*) -> Result<S::Ok, S::Error> {
            self.0.$method($($name),*)
        }
    };
    (@ $method:ident($($name:ident: $type:ty),*) $value:ident) => {
        fn $method<T: Serialize + ?Sized>(
            self,
            $($name: $type,)*
            $value: &T,
        ) -> Result<S::Ok, S::Error> {
            self.0.$method($($name,)* &Exact($value))
        }
    };
}

/// Methods that start a sequence, a map or the like.
macro_rules! start {
    ($($method:ident($($name:ident: $type:ty),*) -> $compound:ident;)*) => {$(
        type $compound = Exact<S::$compound>;

        fn $method(self, $($name: $type),*) -> Result<Self::$compound, S::Error> {
            self.0.$method($($name),*).map(Exact)
        }
    )*};
}

impl<S: Serializer> Serializer for Exact<S> {
    type Ok = S::Ok;
    type Error = S::Error;

    fn serialize_f32(self, number: f32) -> Result<S::Ok, S::Error> {
        self.0.serialize_f64(widen(number))
    }

    fn serialize_i128(self, number: i128) -> Result<S::Ok, S::Error> {
        match (u128::try_from(number), i64::try_from(number)) {
            (Ok(positive), _) => self.serialize_u128(positive),
            (_, Ok(small)) => self.0.serialize_i64(small),
            _ => self.0.collect_str(&number),
        }
    }

    fn serialize_u128(self, number: u128) -> Result<S::Ok, S::Error> {
        match u64::try_from(number) {
            Ok(small) => self.0.serialize_u64(small),
            Err(_) => self.0.collect_str(&number),
        }
    }

    forward! {
        serialize_bool(value: bool);
        serialize_i8(value: i8);
        serialize_i16(value: i16);
        serialize_i32(value: i32);
        serialize_i64(value: i64);
        serialize_u8(value: u8);
        serialize_u16(value: u16);
        serialize_u32(value: u32);
        serialize_u64(value: u64);
        serialize_f64(value: f64);
        serialize_char(value: char);
        serialize_str(value: &str);
        serialize_bytes(value: &[u8]);
        serialize_none();
        serialize_some() [value];
        serialize_unit();
        serialize_unit_struct(name: Name);
        serialize_unit_variant(name: Name, index: u32, variant: Name);
        serialize_newtype_struct(name: Name) [value];
        serialize_newtype_variant(name: Name, index: u32, variant: Name) [value];
    }

    start! {
        serialize_seq(length: Option<usize>) -> SerializeSeq;
        serialize_tuple(length: usize) -> SerializeTuple;
        serialize_tuple_struct(name: Name, length: usize) -> SerializeTupleStruct;
        serialize_tuple_variant(name: Name, index: u32, variant: Name, length: usize)
            -> SerializeTupleVariant;
        serialize_map(length: Option<usize>) -> SerializeMap;
        serialize_struct(name: Name, length: usize) -> SerializeStruct;
        serialize_struct_variant(name: Name, index: u32, variant: Name, length: usize)
            -> SerializeStructVariant;
    }
}

macro_rules! compound {
    ($($compound:ident::$method:ident($($name:ident)?) $({ $($more:tt)* })?;)*) => {$(
        impl<S: ser::$compound> ser::$compound for Exact<S> {
            type Ok = S::Ok;
            type Error = S::Error;

            fn $method<T: Serialize + ?Sized>(
                &mut self,
                $($name: Name,)?
                value: &T,
            ) -> Result<(), S::Error> {
                self.0.$method($($name,)? &Exact(value))
            }

            fn end(self) -> Result<S::Ok, S::Error> {
                self.0.end()
            }

            $($($more)*)?
        }
    )*};
}

compound! {
    SerializeSeq::serialize_element();
    SerializeTuple::serialize_element();
    SerializeTupleStruct::serialize_field();
    SerializeTupleVariant::serialize_field();
    SerializeStruct::serialize_field(name);
    SerializeStructVariant::serialize_field(name);
    SerializeMap::serialize_value() {
        // serde_json spells a key's number exactly.
        fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<(), S::Error> {
            self.0.serialize_key(key)
        }
    };
}
