//! Answers what serde asks of a [`Node`].

use std::any::type_name;
use std::cell::Cell;
use std::vec;

use serde_core::de::value::{BorrowedStrDeserializer, MapAccessDeserializer, SeqDeserializer};
use serde_core::de::{self, DeserializeSeed, Deserializer, Visitor};

use super::fault::Fault;
use super::files;
use super::lessons::Fact;
use super::members::Members;
use super::moment::{Moment, has_short_year};
use super::names::{Entry, by_item};
use super::node::{Member, Node};
use super::numbers::integer;
use super::offers::{Offer, is_ticked};
use crate::action::control::Kind;
use crate::action::problem::FieldProblem;
use crate::action::sent::Medium;
use crate::action::upload::Upload;

/// The most items that serde reads as a tuple.
pub(super) const LONGEST_TUPLE: usize = 16;

/// What is wrong with an instant that has no offset.
pub(super) fn zone_problem(medium: Medium) -> FieldProblem {
    if medium == Medium::PlainInZone { FieldProblem::UnclearTime } else { FieldProblem::NoZone }
}

impl<'a> Node<'_, 'a> {
    fn text(&self) -> Result<&'a str, Fault> {
        self.leaf()?.text().ok_or(Fault::Wrong(FieldProblem::Required))
    }

    /// Notes that its type would also take it as a box, which is not sent unless it is ticked.
    fn note_box(&self) {
        if !self.sent.row_markers.is_empty() && !self.is_nested() {
            self.lessons.borrow_mut().boxes.extend(self.entries.iter().map(|entry| entry.at));
        }
    }

    fn number(&self) -> Result<&'a str, Fault> {
        let text = self.text()?.trim();
        if text.is_empty() { Err(Fault::Wrong(FieldProblem::Required)) } else { Ok(text) }
    }

    /// A type that refuses the text itself gets its other spellings. One that takes it as a
    /// `String`, and refuses that later, has had the last word.
    fn visit_text<V: Visitor<'a>>(&self, visitor: V) -> Result<V::Value, Fault> {
        let field = self.leaf()?;
        // chrono alone takes `27-01-02`, as a day of the year 27.
        if field.text().is_some_and(has_short_year) && type_name::<V>().starts_with("chrono::") {
            return Err(Fault::Wrong(FieldProblem::NotADate));
        }
        let ways = field.text_ways();
        let offer = self.lessons.borrow_mut().offer(&self.path, field, ways);
        let read = offer.ok_or(Fault::Wrong(FieldProblem::Required))?.deserialize_any(visitor);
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
        let mut members = Members::new(members, &self.has_named_fields);
        members.absent = self.absent_fields();
        let read = visitor.visit_map(&mut members);
        match members.presumed {
            Some(name) if read.is_err() && self.learn(&self.inner(name), Fact::IsNoBox) => {
                Err(Fault::Again)
            }
            _ => read,
        }
    }

    fn inner(&self, name: &str) -> String {
        format!("{}.{name}", self.path)
    }

    /// The fields of its struct that a plain form lacks, and that may be unticked boxes.
    fn absent_fields(&self) -> Vec<&'static str> {
        let declared = self.declared.get().filter(|_| self.sent.medium != Medium::Live);
        let Some(declared) = declared else { return Vec::new() };
        let members = self.all_members();
        let may_be_box = |name: &&str| {
            members.iter().all(|(key, _)| key != name)
                && !self.lessons.borrow().knows(&self.inner(name), Fact::IsNoBox)
        };
        declared.iter().copied().filter(may_be_box).collect()
    }

    fn visit_file<V: Visitor<'a>>(&self, visitor: V) -> Result<V::Value, Fault> {
        if self.is_root {
            return Err(Fault::WANTS_ONE_VALUE);
        } else if self.has_stand_in() {
            return files::hand(Upload::default(), visitor);
        }
        let file = |entry: &Entry<'a>| Some((entry.at, entry.control.file.as_ref()?));
        let Some((at, file)) = self.entries.iter().rev().find_map(file) else {
            #[cfg(feature = "forms")]
            if self.sent.medium != Medium::Live && !self.field().is_blank() {
                log::warn!(
                    target: "spacebars",
                    "the field {:?} has sent text in place of a file; give its form \
                     `method=\"post\" enctype=\"multipart/form-data\"`",
                    &self.path[..self.path.floor_char_boundary(100)]
                );
            }
            return Err(Fault::Wrong(FieldProblem::Required));
        };
        let limits = self.sent.upload_limits;
        if file.size() > limits.bytes {
            return Err(Fault::Wrong(FieldProblem::FileTooLarge { bytes: limits.bytes }));
        } else if self.lessons.borrow().files.len() >= limits.files {
            return Err(Fault::Wrong(FieldProblem::TooManyFiles { most: limits.files }));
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
            visitor.$visit(number.ok_or(Fault::Wrong(FieldProblem::NotANumber))?)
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
        let is_on = field.text() == Some("on");
        let offer = self.lessons.borrow_mut().offer(&self.path, field, ways);
        if is_on || matches!(offer, Some(Offer::Bool(_))) {
            self.note_box();
        }
        offer.ok_or(Fault::Wrong(FieldProblem::Required))?.deserialize_any(visitor)
    }

    /// A checked box sends its `value`, whatever that is.
    fn deserialize_bool<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Fault> {
        self.note_box();
        visitor.visit_bool(is_ticked(self.leaf()?.text()))
    }

    fn deserialize_option<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Fault> {
        self.note_box();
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
        if self.entries.iter().all(|entry| entry.value() == Some("on")) {
            self.note_box();
        }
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
        self.note_box();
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
        if length == Moment::PARTS_OF_INSTANT && field.lacks_zone() {
            return Err(Fault::Wrong(zone_problem(self.sent.medium)));
        }
        let parts = field.moment().and_then(|moment| moment.as_tuple(length));
        let parts = parts.map(|parts| SeqDeserializer::<_, Fault>::new(parts.into_iter()));
        let read = parts.and_then(|parts| visitor.visit_seq(parts).ok());
        read.ok_or_else(|| Fault::Wrong(field.problem(Some(FieldProblem::NotValid))))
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
            let has_named_fields = Cell::default();
            let members = Members::new(self.members()?, &has_named_fields);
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
