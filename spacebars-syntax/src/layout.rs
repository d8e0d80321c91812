//! Lays one branch out as a flat run, so that fixed text joins across elements and variables.

use std::iter::Peekable;
use std::ops::Range;

use crate::field_value::FieldValue;
use crate::ir::{Enclosure, Expr, Node, Var};

/// One piece of a branch.
pub enum Item<'a> {
    /// Fixed text.
    Text(String),
    /// Something that is computed.
    Node(&'a Node, Position),
    /// A scope starts, and lasts until the matching [`Item::Leave`] or [`Item::End`].
    Enter(Scope<'a>),
    /// The end of a scope that has no effect on fixed text.
    Leave,
    /// The end of any other.
    End,
}

/// The items of a branch that are still to be read.
pub type Items<'a> = Peekable<std::vec::IntoIter<Item<'a>>>;

/// Takes the fixed text that comes next in `items`. It is empty if something else does.
pub fn next_text(items: &mut Items<'_>) -> String {
    match items.next_if(|item| matches!(item, Item::Text(_))) {
        Some(Item::Text(text)) => text,
        _ => String::new(),
    }
}

/// What holds for some items.
pub enum Scope<'a> {
    /// Variables with their values.
    Variables(&'a [(Var, Expr)]),
    /// A variable for the text of these nodes.
    Capture(Var, &'a [Node]),
    /// The first tag of a `pre`.
    FirstLine,
    /// An indented partial, with the whole indentation and the length of its own.
    Indented(&'a Expr, usize),
    /// A `select` or a `textarea` that may have a `value`.
    Control,
    /// What encloses the templates that are printed.
    Enclosed(Enclosure),
    /// A fragment, with its number as a region.
    Fragment(u32),
    /// What is skipped unless it is wanted, or holds one of these regions that is.
    Guarded(&'a Range<u32>),
}

/// Where a node stands, as a live view sees it.
#[derive(Clone, Copy, PartialEq)]
pub enum Position {
    /// Where a child node could.
    BetweenElements,
    /// In a start tag, or in an element's text.
    InGroup,
}

/// One branch.
#[derive(Default)]
pub struct Layout<'a> {
    /// What it writes.
    pub items: Vec<Item<'a>>,
    /// What a render may have to refuse. It is kept apart so that it splits no text.
    pub refusals: Vec<&'a Node>,
    /// The fixed text with its slots marked, as `Shape` in the core crate describes.
    pub shape: String,
    /// Whether that is left empty, since no live view will ask for it.
    skips_shape: bool,
}

impl<'a> Layout<'a> {
    /// The layout of the branch `nodes`.
    pub fn of(nodes: &'a [Node]) -> Self {
        let mut layout = Self::default();
        layout.add(nodes, Position::BetweenElements);
        layout
    }

    /// The layout of a branch that is never recorded, and so needs no shape.
    pub fn without_shape(nodes: &'a [Node]) -> Self {
        let mut layout = Self { skips_shape: true, ..Self::default() };
        layout.add(nodes, Position::BetweenElements);
        layout
    }

    fn mark(&mut self, mark: &str) {
        if !self.skips_shape {
            self.shape.push_str(mark);
        }
    }

    fn add(&mut self, nodes: &'a [Node], position: Position) {
        for node in nodes {
            match node {
                Node::Text(text) => self.text(text),
                Node::Let(bindings, body) => {
                    let text = self.items.pop_if(|last| matches!(last, Item::Text(_)));
                    self.items.push(Item::Enter(Scope::Variables(bindings)));
                    self.items.extend(text);
                    self.add(body, position);
                    self.items.push(Item::Leave);
                }
                Node::Capture(var, text, body) => {
                    self.scope(Scope::Capture(*var, text), body, position)
                }
                Node::KeepNewline(body) if position == Position::BetweenElements => {
                    self.scope(Scope::FirstLine, body, position)
                }
                Node::Enclosed(enclosure, body) => {
                    self.scope(Scope::Enclosed(*enclosure), body, position)
                }
                Node::Indented(body, whole, own) => {
                    self.scope(Scope::Indented(whole, *own), body, position)
                }
                Node::Fragment(_, number, body) => {
                    self.scope(Scope::Fragment(*number), body, position)
                }
                Node::Guarded(regions, body) => self.scope(Scope::Guarded(regions), body, position),
                Node::Control(body) => self.scope(Scope::Control, body, position),
                Node::Element { start, text } if position == Position::InGroup => {
                    [start, text].into_iter().for_each(|nodes| self.add(nodes, position))
                }
                Node::Element { start, text } => self.element(start, text),
                Node::DroppedNewline if position == Position::InGroup => {}
                Node::DroppedNewline => self.mark("\0^"),
                Node::Rearranged(..) | Node::Fragile(..) => self.refusals.push(node),
                _ => self.node(node, position),
            }
        }
    }

    fn node(&mut self, node: &'a Node, position: Position) {
        self.mark(match node {
            Node::UnknownTemplate(..) => "",
            _ if position == Position::InGroup => "\0v",
            Node::Each(each) if !each.otherwise.is_empty() => "\0r\0r",
            _ => "\0r",
        });
        self.items.push(Item::Node(node, position));
    }

    fn element(&mut self, start: &'a [Node], text: &'a [Node]) {
        if !self.skips_shape {
            self.mark(match FieldValue::of(start, text) {
                FieldValue::Fixed => "",
                FieldValue::Computed => "\0=",
                FieldValue::Map => "\0?",
            });
        }
        if text.is_empty() {
            self.group("\0a", start);
        } else {
            self.group("\0b", start);
            self.group("\0t", text);
        }
    }

    fn scope(&mut self, scope: Scope<'a>, body: &'a [Node], position: Position) {
        self.items.push(Item::Enter(scope));
        self.add(body, position);
        self.items.push(Item::End);
    }

    fn group(&mut self, start: &str, nodes: &'a [Node]) {
        self.mark(start);
        self.add(nodes, Position::InGroup);
        self.mark("\0e");
    }

    /// Fixed text needs no variables, so it moves into scopes that have just ended.
    fn text(&mut self, text: &str) {
        if !self.skips_shape {
            self.mark(&text.replace('\0', "\x000"));
        }
        let end = self
            .items
            .iter()
            .rposition(|item| !matches!(item, Item::Leave))
            .map_or(0, |last| last + 1);
        match self.items[..end].last_mut() {
            Some(Item::Text(before)) => before.push_str(text),
            _ => self.items.insert(end, Item::Text(text.to_owned())),
        }
    }
}
