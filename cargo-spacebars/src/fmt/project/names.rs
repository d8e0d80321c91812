//! What the tags of one source refer to.

use std::collections::HashSet;

use spacebars_syntax::BUILTIN_BLOCKS;
use spacebars_syntax::outline::{TagRole, WrittenTag};

use super::graph::Node;
use super::sources::{Source, key, other_kind};
use crate::fmt::document::Document;

pub struct Names<'p> {
    pub number: usize,
    /// The names that any template has.
    pub known: &'p HashSet<String>,
    /// `txt`, in `mail.txt.hbs`, which prefers partials of that kind.
    kind: Option<String>,
    /// The templates that a text in Rust source defines. No other source can name them.
    private: HashSet<String>,
}

/// The templates that `document` defines inside itself.
pub fn defined_in(document: &Document) -> impl Iterator<Item = String> {
    (0..document.pieces.len()).filter_map(|at| document.defined_name(at)).map(|name| key(&name))
}

impl<'p> Names<'p> {
    pub fn new(
        number: usize,
        source: &Source,
        document: Option<&Document>,
        known: &'p HashSet<String>,
    ) -> Self {
        let in_rust = document.filter(|_| source.path.is_none());
        let private = in_rust.into_iter().flat_map(defined_in).collect();
        Self { number, known, kind: source.path.as_deref().and_then(other_kind), private }
    }

    pub fn resolve(&self, name: &str) -> String {
        let name = key(name);
        if self.private.contains(&name) {
            return format!("{name} in {}", self.number);
        }
        let of_kind = self.kind.as_ref().map(|kind| format!("{name}.{kind}"));
        of_kind.filter(|name| self.known.contains(name)).unwrap_or(name)
    }

    /// Whether the tag opens a block of a template or a helper.
    pub fn is_call(tag: &WrittenTag) -> bool {
        tag.role == TagRole::Block && !BUILTIN_BLOCKS.contains(&&*tag.name) && tag.name != "match"
    }

    /// What the content of the piece is, if it is rendered somewhere else.
    pub fn opened_by(&self, document: &Document, at: usize) -> Option<Node> {
        if let Some(name) = document.defined_name(at) {
            return Some(Node::Template(self.resolve(&name)));
        }
        let tag = document.tag(at)?;
        match tag.role {
            TagRole::Fill => Some(slot_of(document.text, tag)),
            _ => Self::is_call(tag).then(|| Node::Content(self.resolve(&tag.name))),
        }
    }

    /// What the tag renders, if it is written inside `regions`.
    pub fn rendered_by(&self, text: &str, tag: &WrittenTag, regions: &[Node]) -> Vec<Node> {
        match tag.role {
            TagRole::Slot => vec![slot_of(text, tag)],
            _ if tag.role != TagRole::Inclusion && !Self::is_call(tag) => Vec::new(),
            _ if tag.shows_content() => regions.iter().filter_map(content_of).collect(),
            _ => vec![Node::Template(self.resolve(&tag.name))],
        }
    }
}

/// What is passed as content to `node`, if that is a template.
pub fn content_of(node: &Node) -> Option<Node> {
    match node {
        Node::Source(number) => Some(Node::ContentOfSource(*number)),
        Node::Template(name) => Some(Node::Content(name.clone())),
        Node::ContentOfSource(_) | Node::Content(_) | Node::Fill(_) => None,
    }
}

fn slot_of(text: &str, tag: &WrittenTag) -> Node {
    let name = tag.words.get(1).map_or("", |name| &text[name.clone()]);
    Node::Fill(name.trim_matches(['"', '\'']).to_owned())
}
