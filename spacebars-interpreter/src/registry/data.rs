//! Copies what a template needs of any `Serialize` value into an arena, laid out as its JSON would
//! be.

use std::cell::Cell;

use bumpalo::Bump;
use bumpalo::collections::Vec as BumpVec;
use serde_core::ser::{self, Error as _, Serialize};
use serde_json::Error;
use spacebars_core::value::{Kind, ValueInternals};
use spacebars_core::{AsValue, Value};

use super::needs::{EVERYTHING, Need, OUTERMOST};
use crate::run::arena::list;
use crate::run::json::{JSON_TEXT, last_of_each_key};
use crate::stack::{SHALLOW, with_room};

type Copied<'a> = Result<Value<'a>, Error>;
type Name = &'static str;

/// What all parts of one copy share.
pub(super) struct Copier<'a> {
    arena: &'a Bump,
    needs: &'a [Need],
    /// Whether the names of fields that are not read are kept, for a "did you mean".
    keeps_names: bool,
    /// How many lists and objects are open, the most that have been, and the most that may be.
    open: Cell<usize>,
    levels: Cell<usize>,
    most_levels: usize,
}

impl<'a> Copier<'a> {
    pub fn new(arena: &'a Bump, needs: &'a [Need], keeps_names: bool, most_levels: usize) -> Self {
        Self { arena, needs, keeps_names, open: Cell::new(0), levels: Cell::new(0), most_levels }
    }

    /// How deep the copy nests. Past the limit, copying has failed.
    pub fn levels(&self) -> usize {
        self.levels.get()
    }

    /// Enters a list or an object, and the object around it if it belongs to a `variant`.
    #[inline]
    fn enter(&self, variant: Option<Name>) -> Result<(), Error> {
        let open = self.open.get() + 1 + usize::from(variant.is_some());
        self.open.set(open);
        self.levels.set(self.levels.get().max(open));
        if open <= self.most_levels {
            Ok(())
        } else {
            Err(Error::custom("the data nests too deep"))
        }
    }

    #[inline]
    fn leave(&self, variant: Option<Name>) {
        self.open.set(self.open.get() - 1 - usize::from(variant.is_some()));
    }

    pub fn copy<T: Serialize + ?Sized>(&self, data: &T) -> Copied<'a> {
        with_room(|| data.serialize(self.part(OUTERMOST)))
    }

    #[inline]
    fn part(&self, need: usize) -> Part<'_, 'a> {
        Part { copier: self, need: &self.needs[need] }
    }
}

/// The serializer for one place in the data.
#[derive(Clone, Copy)]
struct Part<'c, 'a> {
    copier: &'c Copier<'a>,
    need: &'a Need,
}

impl<'c, 'a> Part<'c, 'a> {
    /// Copies a `value` that is inside another.
    #[inline]
    fn copy<T: Serialize + ?Sized>(self, value: &T) -> Copied<'a> {
        if self.copier.open.get() <= SHALLOW {
            value.serialize(self)
        } else {
            copy_deep(&|| value.serialize(self))
        }
    }

    /// The part under `key` if it is read, and the template's own copy of that name if it has one.
    #[inline(always)]
    fn entry(self, key: &str) -> (Option<&'a str>, Option<Self>) {
        let field = self.need.fields.iter().find(|(name, _)| **name == *key);
        let need = match (field, self.need.items.filter(|_| self.need.is_iterated)) {
            _ if self.need.is_whole => Some(EVERYTHING),
            (Some(_), Some(_)) => Some(EVERYTHING),
            (Some((_, need)), None) => Some(*need),
            (None, items) => items,
        };
        (field.map(|(name, _)| &**name), need.map(|need| self.copier.part(need)))
    }

    fn items(self, length: Option<usize>, variant: Option<Name>) -> Result<Items<'c, 'a>, Error> {
        self.copier.enter(variant)?;
        let inner = self.inside(variant);
        let need = if inner.need.is_whole { Some(EVERYTHING) } else { inner.need.items };
        let items = BumpVec::with_capacity_in(length.unwrap_or(0).min(1 << 16), self.copier.arena);
        Ok(Items { outer: self, part: need.map(|need| self.copier.part(need)), items, variant })
    }

    #[inline]
    fn entries(
        self,
        length: Option<usize>,
        variant: Option<Name>,
    ) -> Result<Entries<'c, 'a>, Error> {
        self.copier.enter(variant)?;
        let part = self.inside(variant);
        let takes_all = part.need.is_whole || part.need.is_iterated || self.copier.keeps_names;
        let most = if takes_all { 1 << 16 } else { part.need.fields.len() };
        let entries = BumpVec::with_capacity_in(length.unwrap_or(0).min(most), self.copier.arena);
        Ok(Entries {
            part,
            entries,
            variant,
            next: None,
            is_json_text: false,
            may_repeat: length.is_none(),
        })
    }

    /// An enum's content stands under the name of its variant.
    #[inline]
    fn inside(self, variant: Option<Name>) -> Self {
        variant
            .map_or(self, |variant| self.entry(variant).1.unwrap_or(self.copier.part(EVERYTHING)))
    }

    #[inline]
    fn tagged(self, variant: Option<Name>, content: Value<'a>) -> Copied<'a> {
        Ok(variant.map_or(content, |name| {
            Kind::Object(self.copier.arena.alloc([(name, content)])).into_value()
        }))
    }
}

#[inline(never)]
fn copy_deep<'a>(copy: &dyn Fn() -> Copied<'a>) -> Copied<'a> {
    with_room(copy)
}

macro_rules! scalars {
    ($($method:ident($type:ty) => |$value:ident| $kind:expr;)*) => {$(
        #[inline]
        fn $method(self, $value: $type) -> Copied<'a> {
            Ok($kind.into_value())
        }
    )*};
}

impl<'c, 'a> ser::Serializer for Part<'c, 'a> {
    type Ok = Value<'a>;
    type Error = Error;
    type SerializeSeq = Items<'c, 'a>;
    type SerializeTuple = Items<'c, 'a>;
    type SerializeTupleStruct = Items<'c, 'a>;
    type SerializeTupleVariant = Items<'c, 'a>;
    type SerializeMap = Entries<'c, 'a>;
    type SerializeStruct = Entries<'c, 'a>;
    type SerializeStructVariant = Entries<'c, 'a>;

    scalars! {
        serialize_bool(bool) => |value| Kind::Bool(value);
        serialize_i8(i8) => |value| Kind::Signed(value.into());
        serialize_i16(i16) => |value| Kind::Signed(value.into());
        serialize_i32(i32) => |value| Kind::Signed(value.into());
        serialize_i64(i64) => |value| Kind::Signed(value);
        serialize_u8(u8) => |value| Kind::Unsigned(value.into());
        serialize_u16(u16) => |value| Kind::Unsigned(value.into());
        serialize_u32(u32) => |value| Kind::Unsigned(value.into());
        serialize_u64(u64) => |value| Kind::Unsigned(value);
        serialize_f32(f32) => |value| Kind::Single(value);
        serialize_f64(f64) => |value| Kind::Float(value);
        serialize_unit_struct(Name) => |_name| Kind::Nothing;
    }

    fn serialize_i128(self, number: i128) -> Copied<'a> {
        Ok(AsValue::as_value(&*self.copier.arena.alloc(number)))
    }

    fn serialize_u128(self, number: u128) -> Copied<'a> {
        Ok(AsValue::as_value(&*self.copier.arena.alloc(number)))
    }

    fn serialize_char(self, character: char) -> Copied<'a> {
        self.serialize_str(character.encode_utf8(&mut [0; 4]))
    }

    #[inline]
    fn serialize_str(self, text: &str) -> Copied<'a> {
        Ok(Kind::Text(self.copier.arena.alloc_str(text)).into_value())
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Copied<'a> {
        self.collect_seq(bytes)
    }

    fn serialize_none(self) -> Copied<'a> {
        Ok(Value::default())
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Copied<'a> {
        value.serialize(self)
    }

    fn serialize_unit(self) -> Copied<'a> {
        Ok(Value::default())
    }

    fn serialize_unit_variant(self, _: Name, _: u32, variant: Name) -> Copied<'a> {
        Ok(variant.as_value())
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: Name, value: &T) -> Copied<'a> {
        // These may nest with no list or object between them.
        copy_deep(&|| value.serialize(self))
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: Name,
        _: u32,
        variant: Name,
        value: &T,
    ) -> Copied<'a> {
        self.copier.enter(None)?;
        let content = self.inside(Some(variant)).copy(value)?;
        self.copier.leave(None);
        self.tagged(Some(variant), content)
    }

    fn serialize_seq(self, length: Option<usize>) -> Result<Items<'c, 'a>, Error> {
        self.items(length, None)
    }

    fn serialize_tuple(self, length: usize) -> Result<Items<'c, 'a>, Error> {
        self.items(Some(length), None)
    }

    fn serialize_tuple_struct(self, _: Name, length: usize) -> Result<Items<'c, 'a>, Error> {
        self.items(Some(length), None)
    }

    fn serialize_tuple_variant(
        self,
        _: Name,
        _: u32,
        variant: Name,
        length: usize,
    ) -> Result<Items<'c, 'a>, Error> {
        self.items(Some(length), Some(variant))
    }

    fn serialize_map(self, length: Option<usize>) -> Result<Entries<'c, 'a>, Error> {
        self.entries(length, None)
    }

    #[inline]
    fn serialize_struct(self, name: Name, length: usize) -> Result<Entries<'c, 'a>, Error> {
        Ok(Entries {
            is_json_text: name.starts_with(JSON_TEXT),
            ..self.entries(Some(length), None)?
        })
    }

    fn serialize_struct_variant(
        self,
        _: Name,
        _: u32,
        variant: Name,
        length: usize,
    ) -> Result<Entries<'c, 'a>, Error> {
        self.entries(Some(length), Some(variant))
    }
}

/// A list that is being copied.
struct Items<'c, 'a> {
    outer: Part<'c, 'a>,
    /// Absent if the items are only counted.
    part: Option<Part<'c, 'a>>,
    items: BumpVec<'a, Value<'a>>,
    variant: Option<Name>,
}

macro_rules! lists {
    ($($compound:ident::$method:ident),*) => {$(
        impl<'a> ser::$compound for Items<'_, 'a> {
            type Ok = Value<'a>;
            type Error = Error;

            #[inline]
            fn $method<T: Serialize + ?Sized>(&mut self, item: &T) -> Result<(), Error> {
                self.items.push(self.part.map_or(Ok(Value::default()), |part| part.copy(item))?);
                Ok(())
            }

            fn end(self) -> Copied<'a> {
                self.outer.copier.leave(self.variant);
                let items = list(self.items.into_bump_slice(), self.outer.copier.arena);
                self.outer.tagged(self.variant, items)
            }
        }
    )*};
}

lists!(
    SerializeSeq::serialize_element,
    SerializeTuple::serialize_element,
    SerializeTupleStruct::serialize_field,
    SerializeTupleVariant::serialize_field
);

/// An object that is being copied.
struct Entries<'c, 'a> {
    part: Part<'c, 'a>,
    entries: BumpVec<'a, (&'a str, Value<'a>)>,
    variant: Option<Name>,
    /// The key whose value comes next.
    next: Option<&'a str>,
    is_json_text: bool,
    /// Whether a key may come twice, as where a field overrides a flattened one.
    may_repeat: bool,
}

impl<'a> Entries<'_, 'a> {
    #[inline(always)]
    fn add<T: Serialize + ?Sized>(&mut self, key: &'a str, value: &T) -> Result<(), Error> {
        match self.part.entry(key) {
            _ if self.is_json_text => self.next = value.serialize(self.part)?.as_str(),
            (name, Some(part)) => self.entries.push((name.unwrap_or(key), part.copy(value)?)),
            _ if self.part.copier.keeps_names => self.entries.push((key, Value::default())),
            _ => {}
        }
        Ok(())
    }

    #[inline]
    fn finish(self) -> Copied<'a> {
        self.part.copier.leave(self.variant);
        match self.next.filter(|_| self.is_json_text) {
            Some(text) => of_json_text(text, self.part),
            None => self
                .part
                .tagged(self.variant, Kind::Object(self.entries.into_bump_slice()).into_value()),
        }
    }
}

#[cold]
fn of_json_text<'a>(text: &'a str, part: Part<'_, 'a>) -> Copied<'a> {
    match serde_json::from_str(text)? {
        serde_json::Value::Number(number) => {
            Ok(match (number.as_u64(), number.as_i64(), number.as_f64()) {
                (Some(number), ..) => Kind::Unsigned(number).into_value(),
                (_, Some(number), _) => Kind::Signed(number).into_value(),
                (.., number) => {
                    number.map_or(text.as_value(), |number| Kind::Float(number).into_value())
                }
            })
        }
        json => json.serialize(part),
    }
}

impl<'a> ser::SerializeMap for Entries<'_, 'a> {
    type Ok = Value<'a>;
    type Error = Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<(), Error> {
        let copier = self.part.copier;
        let key = key.serialize(self.part)?;
        self.next = Some(match key.kind() {
            Kind::Text(text) => text,
            Kind::Nothing | Kind::List(_) | Kind::Object(_) => {
                return Err(Error::custom("a key must be a string or a number"));
            }
            _ => key.with_text(|text| copier.arena.alloc_str(text)).map_err(Error::custom)?,
        });
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
        let key = self.next.take().ok_or_else(|| Error::custom("a value came before its key"))?;
        self.add(key, value)
    }

    fn end(mut self) -> Copied<'a> {
        if self.may_repeat {
            let entries = last_of_each_key(&self.entries);
            self.entries.clear();
            self.entries.extend(entries);
        }
        self.finish()
    }
}

macro_rules! structs {
    ($($compound:ident),*) => {$(
        impl<'a> ser::$compound for Entries<'_, 'a> {
            type Ok = Value<'a>;
            type Error = Error;

            // With a constant name, comparing it takes a few instructions.
            #[inline(always)]
            fn serialize_field<T: Serialize + ?Sized>(
                &mut self,
                key: Name,
                value: &T,
            ) -> Result<(), Error> {
                self.add(key, value)
            }

            #[inline]
            fn end(self) -> Copied<'a> {
                self.finish()
            }
        }
    )*};
}

structs!(SerializeStruct, SerializeStructVariant);
