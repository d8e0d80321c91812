//! A copy of a page's data that outlasts the render, for a page that may be rendered again.

use serde_core::ser::{Serialize, SerializeMap, SerializeSeq, Serializer};
use spacebars_core::Value;
use spacebars_core::value::{Kind, ValueInternals};

use crate::stack::with_room;

/// The values in the order that they are written in. It is flat, so that dropping it cannot
/// overflow the stack.
pub(super) struct SavedData(Vec<SavedValue>);

enum SavedValue {
    Nothing,
    Bool(bool),
    Signed(i64),
    Unsigned(u64),
    WideSigned(i128),
    WideUnsigned(u128),
    Float(f64),
    Single(f32),
    Text(String),
    /// Its items are in so many places after it.
    List(usize),
    /// Its keys and their values take turns in so many places after it.
    Object(usize),
}

impl SavedData {
    /// Saves a value that `data` has put in an arena.
    pub fn of(value: Value<'_>) -> Self {
        let mut saved = Self(Vec::new());
        saved.add(value);
        saved
    }

    fn add(&mut self, value: Value<'_>) {
        let at = self.0.len();
        self.0.push(SavedValue::Nothing);
        self.0[at] = match value.kind() {
            Kind::Bool(value) => SavedValue::Bool(value),
            Kind::Signed(number) => SavedValue::Signed(number),
            Kind::Unsigned(number) => SavedValue::Unsigned(number),
            Kind::Float(number) => SavedValue::Float(number),
            Kind::Single(number) => SavedValue::Single(number),
            Kind::Text(text) => SavedValue::Text(text.to_owned()),
            Kind::List(list) => {
                with_room(|| list.each(&mut |item| self.add(item)));
                SavedValue::List(self.0.len() - at - 1)
            }
            Kind::Object(entries) => {
                for (key, item) in entries {
                    self.0.push(SavedValue::Text((*key).to_owned()));
                    with_room(|| self.add(*item));
                }
                SavedValue::Object(self.0.len() - at - 1)
            }
            _ => (value.as_exactly().map(SavedValue::WideSigned))
                .or_else(|| value.as_exactly().map(SavedValue::WideUnsigned))
                .unwrap_or(SavedValue::Nothing),
        };
    }
}

/// One value, followed by all that it holds.
struct Subtree<'a>(&'a [SavedValue]);

impl<'a> Subtree<'a> {
    fn children(&self) -> impl Iterator<Item = Self> {
        let mut rest = &self.0[1..];
        std::iter::from_fn(move || {
            let held = match rest.first()? {
                SavedValue::List(held) | SavedValue::Object(held) => *held,
                _ => 0,
            };
            rest.split_off(..=held).map(Subtree)
        })
    }
}

impl Serialize for SavedData {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        Subtree(&self.0).serialize(to)
    }
}

impl Serialize for Subtree<'_> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        match &self.0[0] {
            SavedValue::Nothing => to.serialize_none(),
            SavedValue::Bool(value) => value.serialize(to),
            SavedValue::Signed(number) => number.serialize(to),
            SavedValue::Unsigned(number) => number.serialize(to),
            SavedValue::WideSigned(number) => number.serialize(to),
            SavedValue::WideUnsigned(number) => number.serialize(to),
            SavedValue::Float(number) => number.serialize(to),
            SavedValue::Single(number) => number.serialize(to),
            SavedValue::Text(text) => text.serialize(to),
            SavedValue::List(_) => {
                let mut list = to.serialize_seq(None)?;
                self.children().try_for_each(|item| list.serialize_element(&item))?;
                list.end()
            }
            SavedValue::Object(_) => {
                let mut object = to.serialize_map(Some(self.children().count() / 2))?;
                let mut children = self.children();
                while let (Some(key), Some(value)) = (children.next(), children.next()) {
                    object.serialize_entry(&key, &value)?;
                }
                object.end()
            }
        }
    }
}
