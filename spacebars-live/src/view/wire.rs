//! Patches, as the client reads them. `marked` explains their paths.
//!
//! A patch is a JSON array of [`Operation`]s.

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde_core::ser::{Serialize, SerializeSeq, Serializer};

use super::delivered::Delivered;
use super::entries::Entry;
use super::splice::Splice;
use super::unclosed::closed;
use crate::json::Array;

pub(crate) type Shapes = BTreeMap<u64, Cow<'static, str>>;

/// One change to a page. It is sent as an array of its [`Opcode`] and its fields, with `removed`
/// and `items` spread at the end.
pub(crate) enum Operation<'a> {
    /// Gives the fixed markup that later trees refer to.
    Define { shape: u64, text: &'a str },
    /// Puts new content in a place.
    Replace { path: &'a [usize], tree: Tree<'a> },
    /// Changes a start tag. `set` is the HTML of attributes, and `removed` has names.
    Attributes { path: &'a [usize], set: &'a str, removed: &'a [&'a str] },
    /// Changes the text of an element that holds only text.
    Text { path: &'a [usize], html: &'a str },
    /// Gives a list's items in their new order. Old items that are not named are removed.
    List { path: &'a [usize], items: &'a [Placed<'a>] },
    /// Gives the whole view, to be compared with the page. It is sent with an empty path.
    Sync { tree: Tree<'a> },
    /// Changes a stretch of the HTML that a value, or an element's text, was last given.
    Splice { path: &'a [usize], splice: Splice<'a> },
}

/// The number by which the client knows each [`Operation`].
enum Opcode {
    Define,
    Replace,
    Attributes,
    Text,
    List,
    Sync,
    Splice,
}

/// New content. It is sent as a value's HTML, as `[shape, key, ...slots]` for a fragment, or as
/// `["", "", ...items]` for a list.
#[derive(Clone, Copy)]
pub(crate) struct Tree<'a>(pub Entry<'a>);

/// Neighbours in a list's new order.
pub(crate) enum Placed<'a> {
    /// Sent as `[first, count]`, with the count negative if they move.
    Old {
        first: usize,
        count: usize,
        stays: bool,
    },
    New(Tree<'a>),
}

impl Serialize for Operation<'_> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self::Define { shape, text } => {
                (Opcode::Define as u8, shape_label(shape), text).serialize(to)
            }
            Self::Replace { path, tree } => (Opcode::Replace as u8, path, tree).serialize(to),
            Self::Attributes { path, set, removed } => {
                spread(to, Opcode::Attributes as u8, path, [&set].into_iter().chain(removed))
            }
            Self::Text { path, html } => (Opcode::Text as u8, path, html).serialize(to),
            Self::List { path, items } => spread(to, Opcode::List as u8, path, items),
            Self::Sync { tree } => (Opcode::Sync as u8, [0_usize; 0], tree).serialize(to),
            Self::Splice { path, splice: Splice { start, end, middle } } => {
                (Opcode::Splice as u8, path, start, end, middle).serialize(to)
            }
        }
    }
}

impl Serialize for Tree<'_> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let entry = self.0.content();
        let shape = match entry.shape() {
            Some(id) => shape_label(id),
            None if entry.is_list() => String::new(),
            None => return to.serialize_str(&value_html(entry.text)),
        };
        spread(to, shape, key_label(entry.key()), entry.entries().map(Tree))
    }
}

impl Serialize for Placed<'_> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self::Old { first, count, stays: true } => (first, count).serialize(to),
            Self::Old { first, count, stays: false } => (first, -count.cast_signed()).serialize(to),
            Self::New(tree) => tree.serialize(to),
        }
    }
}

/// Writes `[first, second, ...rest]`.
fn spread<S: Serializer>(
    to: S,
    first: impl Serialize,
    second: impl Serialize,
    rest: impl IntoIterator<Item: Serialize>,
) -> Result<S::Ok, S::Error> {
    let mut array = to.serialize_seq(None)?;
    array.serialize_element(&first)?;
    array.serialize_element(&second)?;
    rest.into_iter().try_for_each(|item| array.serialize_element(&item))?;
    array.end()
}

/// The top `bits` of `id` in base 36, or nothing for 0.
fn label(id: u64, bits: u32) -> String {
    let places = std::iter::successors(Some(id >> (64 - bits)), |rest| Some(rest / 36))
        .take_while(|rest| *rest > 0);
    places.filter_map(|rest| char::from_digit((rest % 36) as u32, 36)).collect()
}

pub(crate) fn shape_label(id: u64) -> String {
    label(id | 1 << 63, 51)
}

pub(crate) fn key_label(key: u64) -> String {
    label(key, 36)
}

/// A value's HTML, which leaves nothing open, and in which no comment can pass for its end.
pub(crate) fn value_html(html: &str) -> Cow<'_, str> {
    let html = closed(html);
    if html.contains("<!--sb)") { html.replace("<!--sb)", "<!-- sb)").into() } else { html }
}

/// A patch that is being written.
pub(crate) struct Wire<'a> {
    pub shapes: &'a Shapes,
    pub delivered: &'a mut Delivered,
    definitions: Array,
    operations: Array,
}

impl<'a> Wire<'a> {
    pub fn new(shapes: &'a Shapes, delivered: &'a mut Delivered) -> Self {
        Self { shapes, delivered, definitions: Array::new(), operations: Array::new() }
    }

    pub fn finish(mut self) -> String {
        self.definitions.append(self.operations);
        self.definitions.finish()
    }

    pub fn push(&mut self, operation: Operation<'_>) {
        match operation {
            Operation::Replace { tree, .. } | Operation::Sync { tree } => self.define(tree.0),
            Operation::List { items, .. } => items.iter().for_each(|item| {
                if let Placed::New(tree) = item {
                    self.define(tree.0);
                }
            }),
            Operation::Define { .. }
            | Operation::Attributes { .. }
            | Operation::Text { .. }
            | Operation::Splice { .. } => {}
        }
        self.operations.push(operation);
    }

    /// Sends the text of each shape in `entry` that the client lacks.
    fn define(&mut self, entry: Entry<'_>) {
        let entry = entry.content();
        if let Some(shape) = entry.shape()
            && let Some(text) = self.shapes.get(&shape)
            && self.delivered.shapes.insert(shape)
        {
            self.definitions.push(Operation::Define { shape, text });
        }
        if !entry.is_value() {
            entry.entries().for_each(|inner| self.define(inner));
        }
    }
}
