//! The deserializer for all the fields whose names start alike: a value, a list, a struct or a map.

use std::any::type_name;
use std::borrow::Cow;
use std::cell::RefCell;

use serde_core::de::value::SeqDeserializer;
use serde_core::de::{self, DeserializeSeed, Deserializer, IntoDeserializer, Visitor};

use super::fault::{Fault, NOT_VALID, REQUIRED};
use super::files;
use super::lessons::{Fact, Lessons};
use super::names::{Entry, by_item, by_key};
use super::spelling::{Moment, integer, spellings};
use crate::action::sent::{Sent, bare};
use crate::action::upload::Upload;

#[derive(Clone)]
pub(super) struct Node<'a> {
    /// The start of their names, which is also the name of a message.
    path: Cow<'a, str>,
    entries: Cow<'a, [Entry<'a>]>,
    /// The path of the map that has this as a value.
    map: Option<String>,
    is_root: bool,
    sent: &'a Sent,
    lessons: &'a RefCell<Lessons>,
}

impl<'a> Node<'a> {
    pub fn root(entries: &'a [Entry<'a>], sent: &'a Sent, lessons: &'a RefCell<Lessons>) -> Self {
        Self { path: "".into(), entries: entries.into(), map: None, is_root: true, sent, lessons }
    }

    fn child(&self, path: impl Into<Cow<'a, str>>, entries: Vec<Entry<'a>>) -> Self {
        Self {
            path: path.into(),
            entries: entries.into(),
            map: None,
            is_root: false,
            sent: self.sent,
            lessons: self.lessons,
        }
    }

    /// The whole input as one field, whatever its name.
    fn as_one_field(&self) -> Self {
        let path = self.entries.first().map_or("", |entry| entry.name);
        self.child(path, self.entries.iter().map(|entry| Entry { rest: "", ..*entry }).collect())
    }

    fn values(&self) -> impl DoubleEndedIterator<Item = &'a str> {
        self.entries.iter().filter_map(|entry| entry.value)
    }

    fn is_unticked(&self) -> bool {
        !self.entries.is_empty()
            && self.entries.iter().all(|entry| entry.is_leaf() && entry.value.is_none())
    }

    fn has_file(&self) -> bool {
        self.entries.iter().any(|entry| entry.is_leaf() && entry.file.is_some())
    }

    /// Leaves files out from now on, if this has one. Only a field alone gives its file's name as text.
    fn refuse_files(&self) -> Result<(), Fault> {
        let is_news = self.has_file()
            && self.is_part_of_struct()
            && self.learn(bare(&self.path), Fact::IgnoresFiles);
        if is_news { Err(Fault::Again) } else { Ok(()) }
    }

    fn visit_file<'de, V: Visitor<'de>>(&self, visitor: V) -> Result<V::Value, Fault> {
        if self.is_root {
            return Err(Fault::WantsOneValue);
        } else if self.stand_in().is_some() {
            return files::hand(Upload::default(), visitor);
        }
        let at = self.entries.iter().rev().find_map(|entry| entry.file);
        let at = at.ok_or_else(|| Fault::says(REQUIRED))?;
        let (file, limits) = (&self.sent.files[at].1, self.sent.upload_limits);
        if file.size() > limits.bytes {
            return Err(Fault::Wrong(files::too_large(limits.bytes)));
        } else if self.lessons.borrow().files.len() >= limits.files {
            return Err(Fault::Wrong(format!("has too many files; the most is {}", limits.files)));
        }
        self.lessons.borrow_mut().files.push(at);
        files::hand(file.clone(), visitor)
    }

    fn is_nested(&self) -> bool {
        !self.entries.iter().all(|entry| entry.is_leaf())
    }

    fn stand_in(&self) -> Option<Option<&'static str>> {
        self.lessons.borrow().stand_in(&self.path)
    }

    fn is_left_out(&self) -> bool {
        self.stand_in() == Some(None)
            || self.is_unticked() && self.lessons.borrow().knows(&self.path, Fact::IgnoresUnticked)
    }

    fn learn(&self, path: &str, fact: Fact) -> bool {
        self.lessons.borrow_mut().learn(path, fact)
    }

    /// Reads it, and learns from a failure that nothing inside it has dealt with.
    pub fn read<'de, S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, Fault> {
        let is_one_value = self.is_root && self.lessons.borrow().knows("", Fact::IsOneValue);
        let node = if is_one_value { self.as_one_field() } else { self };
        seed.deserialize(&node).map_err(|fault| node.learn_from(fault))
    }

    fn learn_from(&self, fault: Fault) -> Fault {
        match fault {
            Fault::Again | Fault::Finished => fault,
            Fault::Missing(name) if self.lessons.borrow_mut().require(&self.path, name) => {
                Fault::Again
            }
            Fault::WantsOneValue if self.is_root && self.learn("", Fact::IsOneValue) => {
                Fault::Again
            }
            _ if self.is_unticked() && self.learn(&self.path, Fact::IgnoresUnticked) => {
                Fault::Again
            }
            // With a stand-in inside it, a check of the whole means nothing.
            _ if (self.is_root || self.is_nested()) && self.has_messages() => Fault::Finished,
            Fault::Missing(_) if self.has_messages() => Fault::Finished,
            _ if self.is_root => {
                self.lessons.borrow_mut().invalid.insert("", fault.to_string());
                Fault::Finished
            }
            _ => self.lessons.borrow_mut().refuse(&self.path, fault.to_string()),
        }
    }

    fn has_messages(&self) -> bool {
        self.lessons.borrow().invalid.iter().any(|(name, _)| name.starts_with(&*self.path))
    }

    /// Fails unless this is a plain value.
    fn expect_leaf(&self) -> Result<(), Fault> {
        self.refuse_files()?;
        match &self.map {
            _ if self.is_root => Err(Fault::WantsOneValue),
            _ if !self.is_nested() || self.stand_in().is_some() => Ok(()),
            Some(map) if self.learn(map, Fact::HasWholeKeys) => Err(Fault::Again),
            _ => Err(Fault::says("must be a single value")),
        }
    }

    /// The last value counts, so that a checkbox can overrule a hidden field before it.
    fn text(&self) -> Result<&'a str, Fault> {
        self.expect_leaf()?;
        self.stand_in().flatten().or(self.values().next_back()).ok_or_else(|| Fault::says(REQUIRED))
    }

    fn number(&self) -> Result<&'a str, Fault> {
        let text = self.text()?;
        Some(text.trim()).filter(|text| !text.is_empty()).ok_or_else(|| self.is_blank(text))
    }

    /// The type has no reading of `text`, which is empty or only spaces. Its `Option` is then `None`.
    fn is_blank(&self, text: &str) -> Fault {
        let is_news = !text.is_empty() && self.learn(&self.path, Fact::IgnoresSpaces);
        if is_news { Fault::Again } else { Fault::says(REQUIRED) }
    }

    /// Keeps the words of the form's own crate, and replaces those of a library.
    fn reworded<T>(&self, fault: Fault) -> Fault {
        let is_own = self.is_part_of_struct() && self.lessons.borrow().is_own(type_name::<T>());
        if is_own { fault } else { Fault::of_parser(type_name::<T>()) }
    }

    fn is_part_of_struct(&self) -> bool {
        !self.lessons.borrow().knows("", Fact::IsOneValue)
    }

    fn visit_text<'de, V: Visitor<'de>>(&self, visitor: V) -> Result<V::Value, Fault> {
        let text = self.text()?;
        let (all, at) = (spellings(text), self.lessons.borrow().spelling(&self.path));
        visitor.visit_str(&all[at % all.len()]).map_err(|fault| match text.trim() {
            "" => self.is_blank(text),
            _ if self.lessons.borrow_mut().respell(&self.path, all.len()) => Fault::Again,
            _ => self.reworded::<V::Value>(fault),
        })
    }

    /// `fields` are those of a struct, and absent for a map.
    fn visit_entries<'de, V: Visitor<'de>>(
        &self,
        fields: Option<&[&str]>,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        let is_inside = |entry: &&Entry<'_>| self.is_root || !entry.is_leaf();
        let is_ignored = |entry: &&Entry<'_>| {
            entry.file.is_some()
                && self.lessons.borrow().knows(bare(entry.name), Fact::IgnoresFiles)
        };
        let (inside, own): (Vec<Entry<'a>>, Vec<_>) =
            self.entries.iter().filter(|entry| !is_ignored(entry)).partition(is_inside);
        if self.stand_in().is_none()
            && own.iter().any(|entry| entry.value.is_some_and(|text| !text.is_empty()))
        {
            return Err(Fault::says(NOT_VALID));
        }
        let has_whole_keys = self.lessons.borrow().knows(&self.path, Fact::HasWholeKeys);
        let groups =
            by_key(&inside, |key| fields.map_or(has_whole_keys, |fields| fields.contains(&key)));
        let mut members: Vec<(Cow<'a, str>, Self)> = (groups.into_iter())
            .map(|(key, entries)| (key.into(), self.child(entries[0].path(), entries)))
            .map(|(key, node)| {
                (key, Self { map: fields.is_none().then(|| self.path.to_string()), ..node })
            })
            // A map has only what is ticked. A struct's field must not fall back to its default.
            .filter(|(_, node)| !node.is_left_out() && (fields.is_some() || !node.is_unticked()))
            .collect();
        for name in self.lessons.borrow().required(&self.path) {
            let path = match inside.first() {
                _ if self.is_root => name.clone(),
                Some(sibling) if sibling.rest.starts_with('[') => format!("{}[{name}]", self.path),
                _ => format!("{}.{name}", self.path),
            };
            let node = self.child(path, Vec::new());
            if !node.is_left_out() && members.iter().all(|(key, _)| *key != name) {
                members.push((name.into(), node));
            }
        }
        visitor.visit_map(Members { rest: members.into_iter(), current: None })
    }
}

macro_rules! integers {
    ($($method:ident $visit:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
            visitor.$visit(integer(self.number()?)?)
        }
    )*};
}

macro_rules! floats {
    ($($method:ident $visit:ident $type:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
            let number = self.number()?.parse().ok().filter(|number: &$type| number.is_finite());
            visitor.$visit(number.ok_or_else(|| Fault::says("must be a number"))?)
        }
    )*};
}

macro_rules! texts {
    ($($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
            self.visit_text(visitor)
        }
    )*};
}

impl<'de> Deserializer<'de> for &Node<'_> {
    type Error = Fault;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        let is_index =
            |entry: &Entry<'_>| entry.split().0.bytes().all(|byte| byte.is_ascii_digit());
        let is_list =
            self.entries.iter().any(|entry| !entry.rest.is_empty()) || self.values().count() > 1;
        match self.values().next() {
            _ if self.stand_in().is_some() => self.visit_text(visitor),
            _ if self.is_root || !self.entries.iter().all(is_index) => {
                self.visit_entries(None, visitor)
            }
            _ if is_list => self.deserialize_seq(visitor),
            Some(_) => self.visit_text(visitor),
            None => visitor.visit_bool::<Fault>(false).map_err(|_| Fault::says(REQUIRED)),
        }
    }

    /// A checked box sends its `value`, whatever that is.
    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        self.expect_leaf()?;
        visitor.visit_bool(!matches!(
            self.values().next_back(),
            None | Some("" | "0" | "false" | "off" | "no")
        ))
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        let ignores_spaces = self.lessons.borrow().knows(&self.path, Fact::IgnoresSpaces);
        let is_empty =
            self.values().all(|text| text.is_empty() || ignores_spaces && text.trim().is_empty());
        if is_empty || self.stand_in().is_some() {
            visitor.visit_none()
        } else {
            visitor.visit_some(self)
        }
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_unit()
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(
        self,
        _: &str,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        visitor.visit_unit()
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_unit()
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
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

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        if self.is_root {
            return Err(Fault::WantsOneValue);
        }
        let items = by_item(&self.entries)
            .into_iter()
            .map(|entries| self.child(entries[0].path(), entries));
        let mut items =
            Items(items.filter(|item| !item.is_left_out()).collect::<Vec<_>>().into_iter());
        let list = visitor.visit_seq(&mut items)?;
        if items.0.len() == 0 { Ok(list) } else { Err(de::Error::invalid_length(0, &"")) }
    }

    fn deserialize_tuple<V: Visitor<'de>>(
        self,
        length: usize,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        if !type_name::<V::Value>().starts_with("time::") {
            return self.deserialize_seq(visitor);
        }
        let parts = Moment::read(self.number()?).and_then(|moment| moment.as_tuple(length));
        let read = parts.and_then(|parts| {
            visitor.visit_seq(SeqDeserializer::<_, Fault>::new(parts.into_iter())).ok()
        });
        read.ok_or_else(|| Fault::of_parser(type_name::<V::Value>()))
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _: &str,
        _: usize,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        self.deserialize_seq(visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        self.visit_entries(None, visitor)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        fields: &[&str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        self.visit_entries(Some(fields), visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        variants: &[&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        let stand_in = self.stand_in().and(variants.first().copied());
        visitor.visit_enum(stand_in.map_or_else(|| self.text(), Ok)?.into_deserializer())
    }

    integers! {
        deserialize_i8 visit_i8 deserialize_i16 visit_i16 deserialize_i32 visit_i32
        deserialize_i64 visit_i64 deserialize_i128 visit_i128
        deserialize_u8 visit_u8 deserialize_u16 visit_u16 deserialize_u32 visit_u32
        deserialize_u64 visit_u64 deserialize_u128 visit_u128
    }

    floats!(deserialize_f32 visit_f32 f32 deserialize_f64 visit_f64 f64);
    texts!(deserialize_str deserialize_string deserialize_char deserialize_identifier deserialize_bytes deserialize_byte_buf);
}

struct Items<'a>(std::vec::IntoIter<Node<'a>>);

impl<'de> de::SeqAccess<'de> for Items<'_> {
    type Error = Fault;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Fault> {
        self.0.next().map(|item| item.read(seed)).transpose()
    }
}

struct Members<'a> {
    rest: std::vec::IntoIter<(Cow<'a, str>, Node<'a>)>,
    current: Option<Node<'a>>,
}

impl<'de> de::MapAccess<'de> for Members<'_> {
    type Error = Fault;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Fault> {
        let Some((key, node)) = self.rest.next() else { return Ok(None) };
        // A key is read as a value is, so that it can be a number or an enum.
        let entries = vec![Entry { name: "", rest: "", value: Some(&key), file: None }];
        let as_value = Node {
            path: format!("{}\n", node.path).into(),
            is_root: false,
            ..Node::root(&entries, node.sent, node.lessons)
        };
        let read = seed.deserialize(&as_value).map_err(|fault| match fault {
            Fault::Again => fault,
            _ if node.refuse_files().is_err() => Fault::Again,
            _ => {
                node.lessons.borrow_mut().refuse(&node.path, "is not part of this form".to_owned())
            }
        });
        self.current = Some(node);
        read.map(Some)
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, Fault> {
        self.current.take().ok_or_else(|| Fault::says(NOT_VALID))?.read(seed)
    }
}
