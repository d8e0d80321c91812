//! Answers what serde asks of a [`Node`].

use std::cell::Cell;
use std::vec;

use serde_core::de::value::{BorrowedStrDeserializer, MapAccessDeserializer, SeqDeserializer};
use serde_core::de::{self, DeserializeSeed, Deserializer, Visitor};

use super::fault::{Fault, NO_NUMBER, NOT_VALID, REQUIRED};
use super::files;
use super::key::Key;
use super::lessons::Fact;
use super::names::{Entry, by_item};
use super::node::{Member, Node};
use super::numbers::integer;
use super::offers::is_ticked;
use crate::action::control::Kind;
use crate::action::upload::Upload;

/// The most items that serde reads as a tuple.
const LONGEST_TUPLE: usize = 16;

impl<'a> Node<'_, 'a> {
    fn text(&self) -> Result<&'a str, Fault> {
        self.leaf()?.text().ok_or_else(|| Fault::says(REQUIRED))
    }

    fn number(&self) -> Result<&'a str, Fault> {
        let text = self.text()?.trim();
        if text.is_empty() { Err(Fault::says(REQUIRED)) } else { Ok(text) }
    }

    /// A type that refuses the text itself gets its other spellings. One that takes it as a
    /// `String`, and refuses that later, has had the last word.
    fn visit_text<V: Visitor<'a>>(&self, visitor: V) -> Result<V::Value, Fault> {
        let field = self.leaf()?;
        let ways = field.text_ways();
        let offer = self.lessons.borrow_mut().offer(&self.path, field, ways);
        let read = offer.ok_or_else(|| Fault::says(REQUIRED))?.deserialize_any(visitor);
        let offered = self.lessons.borrow_mut().offered.pop();
        read.map_err(|fault| match offered {
            Some(offered) => self.offer_again(&offered, &fault),
            None => fault,
        })
    }

    fn visit_items<V: Visitor<'a>>(&self, items: Vec<Self>, visitor: V) -> Result<V::Value, Fault> {
        if self.is_root {
            return Err(Fault::WANTS_ONE_VALUE);
        }
        let mut items = Items(items.into_iter());
        let list = visitor.visit_seq(&mut items)?;
        if items.0.len() == 0 { Ok(list) } else { Err(de::Error::invalid_length(0, &"")) }
    }

    fn visit_members<V: Visitor<'a>>(
        &self,
        members: Vec<Member<'_, 'a>>,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        visitor.visit_map(Members {
            rest: members.into_iter(),
            current: None,
            has_named_fields: &self.has_named_fields,
        })
    }

    fn visit_file<V: Visitor<'a>>(&self, visitor: V) -> Result<V::Value, Fault> {
        if self.is_root {
            return Err(Fault::WANTS_ONE_VALUE);
        } else if self.has_stand_in() {
            return files::hand(Upload::default(), visitor);
        }
        let file = |entry: &Entry<'a>| Some((entry.at, entry.control.file.as_ref()?));
        let (at, file) =
            self.entries.iter().rev().find_map(file).ok_or_else(|| Fault::says(REQUIRED))?;
        let limits = self.sent.upload_limits;
        if file.size() > limits.bytes {
            return Err(Fault::Wrong(files::too_large(limits.bytes)));
        } else if self.lessons.borrow().files.len() >= limits.files {
            return Err(Fault::Wrong(format!("has too many files; the most is {}", limits.files)));
        }
        self.lessons.borrow_mut().files.push(at);
        files::hand(file.clone(), visitor)
    }
}

macro_rules! integers {
    ($($method:ident $visit:ident)*) => {$(
        fn $method<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Fault> {
            visitor.$visit(integer(self.number()?)?)
        }
    )*};
}

macro_rules! floats {
    ($($method:ident $visit:ident $type:ident)*) => {$(
        fn $method<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Fault> {
            let number = self.number()?.parse().ok().filter(|number: &$type| number.is_finite());
            visitor.$visit(number.ok_or_else(|| Fault::says(NO_NUMBER))?)
        }
    )*};
}

macro_rules! texts {
    ($($method:ident)*) => {$(
        fn $method<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Fault> {
            self.visit_text(visitor)
        }
    )*};
}

impl<'a> Deserializer<'a> for &Node<'_, 'a> {
    type Error = Fault;

    fn deserialize_any<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Fault> {
        let is_item = |entry: &Entry<'_>| entry.split().0.bytes().all(|byte| byte.is_ascii_digit());
        if self.is_root || self.is_nested() && !self.has_stand_in() {
            let is_list = !self.is_root && self.entries.iter().all(is_item);
            if !is_list {
                return self.visit_members(self.members()?, visitor);
            }
            // Under `flatten` nothing tells a tuple from a list, and a short one may be either.
            let is_short = by_item(&self.entries).len() <= LONGEST_TUPLE;
            let items = if is_short { self.tuple_items()? } else { self.items() };
            return self.visit_items(items, visitor);
        }
        let field = self.leaf()?;
        let ways = field.any_ways();
        self.takes_anything.set(true);
        let offer = self.lessons.borrow_mut().offer(&self.path, field, ways);
        offer.ok_or_else(|| Fault::says(REQUIRED))?.deserialize_any(visitor)
    }

    /// A checked box sends its `value`, whatever that is.
    fn deserialize_bool<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_bool(is_ticked(self.leaf()?.text()))
    }

    fn deserialize_option<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Fault> {
        let ignores_spaces = self.knows(Fact::IgnoresSpaces);
        let is_empty = |text: &&str| text.is_empty() || ignores_spaces && text.trim().is_empty();
        if self.has_stand_in() || self.field().values.iter().all(is_empty) {
            visitor.visit_none()
        } else {
            visitor.visit_some(self)
        }
    }

    fn deserialize_unit<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_unit()
    }

    fn deserialize_unit_struct<V: Visitor<'a>>(
        self,
        _: &str,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        visitor.visit_unit()
    }

    fn deserialize_ignored_any<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_unit()
    }

    fn deserialize_newtype_struct<V: Visitor<'a>>(
        self,
        name: &str,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        if name == files::NAME {
            self.visit_file(visitor)
        } else {
            visitor.visit_newtype_struct(self)
        }
    }

    fn deserialize_seq<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Fault> {
        self.visit_items(self.items(), visitor)
    }

    /// One value cannot be a tuple, unless it is a date or a time, which has its own parts.
    fn deserialize_tuple<V: Visitor<'a>>(
        self,
        length: usize,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        let field = self.field();
        if self.is_root || self.is_nested() || length < 2 || field.values.len() > 1 {
            return self.visit_items(self.tuple_items()?, visitor);
        }
        let parts = field.moment().and_then(|moment| moment.as_tuple(length));
        let parts = parts.map(|parts| SeqDeserializer::<_, Fault>::new(parts.into_iter()));
        let read = parts.and_then(|parts| visitor.visit_seq(parts).ok());
        read.ok_or_else(|| Fault::Wrong(field.message(Some(NOT_VALID.to_owned()))))
    }

    fn deserialize_tuple_struct<V: Visitor<'a>>(
        self,
        _: &str,
        _: usize,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        self.visit_items(self.tuple_items()?, visitor)
    }

    /// The defaults of a query complete a struct. A map that is given replaces its default.
    fn deserialize_map<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Fault> {
        let is_given = |node: &Node<'_, '_>| {
            node.entries.iter().any(|entry| entry.control.kind != Kind::Default)
        };
        let mut members = self.members()?;
        if !self.is_root && is_given(self) {
            members.retain(|(_, node)| node.entries.is_empty() || is_given(node));
        }
        self.visit_members(members, visitor)
    }

    fn deserialize_struct<V: Visitor<'a>>(
        self,
        _: &str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        self.declared.set(Some(fields));
        self.visit_members(self.members()?, visitor)
    }

    fn deserialize_enum<V: Visitor<'a>>(
        self,
        _: &str,
        variants: &[&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        if self.is_nested() && !self.is_root && !self.has_stand_in() {
            let members = Members {
                rest: self.members()?.into_iter(),
                current: None,
                has_named_fields: &Cell::default(),
            };
            return visitor.visit_enum(MapAccessDeserializer::new(members));
        }
        let stand_in = variants.first().copied().filter(|_| self.has_stand_in());
        visitor.visit_enum(BorrowedStrDeserializer::new(stand_in.map_or_else(|| self.text(), Ok)?))
    }

    integers! {
        deserialize_i8 visit_i8 deserialize_i16 visit_i16 deserialize_i32 visit_i32
        deserialize_i64 visit_i64 deserialize_i128 visit_i128
        deserialize_u8 visit_u8 deserialize_u16 visit_u16 deserialize_u32 visit_u32
        deserialize_u64 visit_u64 deserialize_u128 visit_u128
    }

    floats!(deserialize_f32 visit_f32 f32 deserialize_f64 visit_f64 f64);
    texts!(deserialize_str deserialize_string deserialize_char);
    texts!(deserialize_identifier deserialize_bytes deserialize_byte_buf);
}

struct Items<'n, 'a>(vec::IntoIter<Node<'n, 'a>>);

impl<'a> de::SeqAccess<'a> for Items<'_, 'a> {
    type Error = Fault;

    fn next_element_seed<S: DeserializeSeed<'a>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Fault> {
        self.0.next().map(|item| item.read_as_row(self.0.as_slice().iter(), seed)).transpose()
    }
}

struct Members<'n, 'a> {
    rest: vec::IntoIter<Member<'n, 'a>>,
    current: Option<Node<'n, 'a>>,
    has_named_fields: &'n Cell<bool>,
}

impl<'a> de::MapAccess<'a> for Members<'_, 'a> {
    type Error = Fault;

    fn next_key_seed<K: DeserializeSeed<'a>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Fault> {
        let Some((key, node)) = self.rest.next() else { return Ok(None) };
        let read =
            seed.deserialize(Key { text: key, is_name: self.has_named_fields }).map_err(|_| {
                match node.refuse_files() {
                    Ok(()) => node.refuse("is not part of this form".to_owned()),
                    Err(again) => again,
                }
            });
        self.current = Some(node);
        read.map(Some)
    }

    fn next_value_seed<V: DeserializeSeed<'a>>(&mut self, seed: V) -> Result<V::Value, Fault> {
        let node = self.current.take().ok_or_else(|| Fault::says(NOT_VALID))?;
        // Under `flatten` the values are only gathered here, and judged when all have been.
        if !node.is_in_map() || self.has_named_fields.get() {
            return node.read(seed);
        }
        node.read_as_row(self.rest.as_slice().iter().map(|(_, later)| later), seed)
    }
}
