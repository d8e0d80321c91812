//! Patches, as the client reads them. `marked` explains their paths.
//!
//! A patch is an array of operations, each an array that starts with an [`Operation`]. New content
//! is a *tree*: a value's HTML as a string, `[shape, key, ...slots]` for a fragment, or
//! `["", "", ...items]` for a list.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use spacebars_core::escaping::script::write_string;

use super::entries::Entry;

pub(crate) type Shapes = BTreeMap<u64, Cow<'static, str>>;

#[derive(Clone, Copy)]
pub(crate) enum Operation {
    /// `shape, text`: fixed markup that later trees refer to.
    Define,
    /// `path, tree`
    Replace,
    /// `path, attributes to set as HTML, ...names to remove`
    Attributes,
    /// `path, the element's text as HTML`
    Text,
    /// `path, ...runs`: the list's new items in order. A run is a tree, or `[first, count]` of the
    /// old items, with the count negative if they move. Other old items are removed.
    List,
    /// `[], tree`: the whole view, to be compared with the page.
    Sync,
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

/// A value's HTML, in which no comment can pass for the value's end.
pub(crate) fn value_html(html: &str) -> Cow<'_, str> {
    if html.contains("<!--sb)") { html.replace("<!--sb)", "<!-- sb)").into() } else { html.into() }
}

/// A patch that is being written.
pub(crate) struct Wire<'a> {
    pub shapes: &'a Shapes,
    sent: &'a mut BTreeSet<u64>,
    /// Each operation in these two ends in a comma.
    definitions: String,
    operations: String,
}

impl<'a> Wire<'a> {
    pub fn new(shapes: &'a Shapes, sent: &'a mut BTreeSet<u64>) -> Self {
        Self { shapes, sent, definitions: String::new(), operations: String::new() }
    }

    pub fn finish(self) -> String {
        let all = self.definitions + &self.operations;
        format!("[{}]", all.trim_end_matches(','))
    }

    /// Writes an array whose items each end in a comma.
    pub fn array(&mut self, items: impl FnOnce(&mut Self)) {
        self.operations.push('[');
        items(self);
        self.operations.truncate(self.operations.trim_end_matches(',').len());
        self.operations.push_str("],");
    }

    pub fn number(&mut self, number: impl std::fmt::Display) {
        self.operations.extend([&number.to_string(), ","]);
    }

    pub fn string(&mut self, text: &str) {
        write_string(text, &mut self.operations);
        self.operations.push(',');
    }

    pub fn operation(
        &mut self,
        operation: Operation,
        path: &[usize],
        rest: impl FnOnce(&mut Self),
    ) {
        self.array(|wire| {
            wire.number(operation as u8);
            wire.array(|wire| path.iter().for_each(|part| wire.number(part)));
            rest(wire);
        });
    }

    pub fn sync(&mut self, root: Entry<'_>) {
        self.operation(Operation::Sync, &[], |wire| wire.tree(root));
    }

    pub fn tree(&mut self, entry: Entry<'_>) {
        let shape = match entry.shape() {
            Some(id) => self.define(id),
            None if entry.is_list() => String::new(),
            None => return self.string(&value_html(entry.text)),
        };
        self.array(|wire| {
            wire.string(&shape);
            wire.string(&key_label(entry.key()));
            entry.entries().for_each(|inner| wire.tree(inner));
        });
    }

    /// The label of a shape, whose text is sent if the client lacks it.
    fn define(&mut self, id: u64) -> String {
        let label = shape_label(id);
        if let Some(text) = self.shapes.get(&id).filter(|_| self.sent.insert(id)) {
            self.definitions += &format!("[{},\"{label}\",", Operation::Define as u8);
            write_string(text, &mut self.definitions);
            self.definitions += "],";
        }
        label
    }
}
