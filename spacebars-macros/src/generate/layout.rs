//! Lays one branch out as a flat run, so that fixed text joins across elements and variables.

use spacebars_syntax::ir::{Enclosure, Expr, Node, Var};

pub(super) enum Item<'a> {
    Text(String),
    /// Something that is computed, and whether it stands in a start tag or an element's text.
    Node(&'a Node, bool),
    /// Variables come into scope until the matching [`Item::Leave`].
    Enter(&'a [(Var, Expr)]),
    Leave,
    /// What follows may print templates so enclosed, until [`Item::Disclose`].
    Enclose(Enclosure),
    Disclose,
    /// The first tag of a `pre` follows, until [`Item::KeepNewline`].
    WatchNewline,
    KeepNewline,
}

#[derive(Default)]
pub(super) struct Layout<'a> {
    pub items: Vec<Item<'a>>,
    /// What a render may have to refuse. It is kept apart so that it splits no text.
    pub refusals: Vec<&'a Node>,
    /// The fixed text with its slots marked, as `Shape` in the core crate describes.
    pub shape: String,
    wants_shape: bool,
}

impl<'a> Layout<'a> {
    pub fn of(nodes: &'a [Node], wants_shape: bool) -> Self {
        let mut layout = Self { wants_shape, ..Self::default() };
        layout.add(nodes, false);
        layout
    }

    fn mark(&mut self, marks: &str) {
        if self.wants_shape {
            self.shape.push_str(marks);
        }
    }

    fn add(&mut self, nodes: &'a [Node], in_group: bool) {
        for node in nodes {
            match node {
                Node::Text(text) => self.text(text),
                Node::Let(bindings, body) => {
                    let text = self.items.pop_if(|last| matches!(last, Item::Text(_)));
                    self.items.push(Item::Enter(bindings));
                    self.items.extend(text);
                    self.add(body, in_group);
                    self.items.push(Item::Leave);
                }
                Node::Element { start, text } if in_group => {
                    [start, text].into_iter().for_each(|nodes| self.add(nodes, true))
                }
                Node::Element { start, text } => {
                    self.group(if text.is_empty() { "\0a" } else { "\0b" }, start);
                    if !text.is_empty() {
                        self.group("\0t", text);
                    }
                }
                Node::KeepNewline(body) if !in_group => {
                    self.items.push(Item::WatchNewline);
                    self.add(body, false);
                    self.items.push(Item::KeepNewline);
                }
                Node::Enclosed(enclosure, body) => {
                    self.items.push(Item::Enclose(*enclosure));
                    self.add(body, in_group);
                    self.items.push(Item::Disclose);
                }
                Node::Rearranged(..) | Node::Fragile(..) => self.refusals.push(node),
                _ => {
                    self.mark(slots(node, in_group));
                    self.items.push(Item::Node(node, in_group));
                }
            }
        }
    }

    fn group(&mut self, start: &str, nodes: &'a [Node]) {
        self.mark(start);
        self.add(nodes, true);
        self.mark("\0e");
    }

    /// Fixed text needs no variables, so it moves into scopes that have just ended.
    fn text(&mut self, text: &str) {
        if self.wants_shape {
            self.shape.push_str(&text.replace('\0', "\x000"));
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

/// The marks for the entries that `node` puts on the tape.
fn slots(node: &Node, in_group: bool) -> &'static str {
    match node {
        Node::Unindent(..) | Node::UnknownTemplate(..) => "",
        _ if in_group => "\0v",
        Node::Each(each) if !each.otherwise.is_empty() => "\0r\0r",
        _ => "\0r",
    }
}
