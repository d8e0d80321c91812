//! What the tags of one source refer to.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::path::Path;

use spacebars_syntax::outline::{TagRole, WrittenTag};
use spacebars_syntax::{BUILTIN_BLOCKS, Dialect};

use super::graph::Node;
use super::rust_names::RustNames;
use super::sources::Source;
use super::spelling::{full_name, key, other_kind};
use crate::fmt::document::ScannedText;
use crate::fmt::kept::holds_prose;

/// The names that templates have.
#[derive(Default)]
pub struct Known {
    pub all: HashSet<String>,
    /// Those of Handlebars' inline partials, which can take the place of any file.
    pub inline: HashSet<String>,
    /// Absent outside a Rust package.
    pub rust: Option<RustNames>,
}

pub struct Names<'p> {
    pub number: usize,
    pub source: &'p Source,
    known: &'p Known,
    /// The templates that the source defines inside itself.
    own: HashSet<String>,
    resolved: RefCell<HashMap<String, String>>,
}

impl<'p> Names<'p> {
    pub fn new(
        number: usize,
        source: &'p Source,
        document: Option<&ScannedText>,
        known: &'p Known,
    ) -> Self {
        let defined = |document: &ScannedText| {
            let names = (0..document.pieces.len()).filter_map(|at| document.defined_name(at));
            names.map(|name| key(&name)).collect()
        };
        let own = document.map(defined).unwrap_or_default();
        Self { number, source, known, own, resolved: RefCell::default() }
    }

    /// The templates that the source defines inside itself.
    pub fn defined(&self) -> Vec<String> {
        self.own.iter().map(|name| self.resolve(name)).collect()
    }

    /// The name of the templates that `written` may mean here.
    pub fn resolve(&self, written: &str) -> String {
        let mut resolved = self.resolved.borrow_mut();
        resolved.entry(written.to_owned()).or_insert_with(|| self.search(written)).clone()
    }

    fn search(&self, written: &str) -> String {
        let name = key(written);
        let Some(path) = &self.source.path else {
            // No other source can name what a text in Rust source defines.
            return if self.own.contains(&name) {
                format!("{name} in {}", self.number)
            } else {
                name
            };
        };
        let is_inline =
            self.source.dialect == Dialect::Handlebars && self.known.inline.contains(&name);
        if is_inline || self.own.contains(&name) || name.is_empty() {
            return name;
        }
        // `mail.txt.hbs` prefers partials of its own kind.
        let find = |name: String| {
            let of_kind = other_kind(path).map(|kind| format!("{name}.{kind}"));
            of_kind.into_iter().chain([name]).find(|name| self.known.all.contains(name))
        };
        let find_in = |folder: &Path| find(full_name(&folder.join(written)));
        let folder = path.parent().unwrap_or(path);
        // At a theme's top, `partials` may win over a neighbour.
        (find_in(folder).filter(|_| find_in(&folder.join("partials")).is_none()))
            .or_else(|| find(name.clone()))
            .or_else(|| folder.ancestors().find_map(find_in))
            .unwrap_or(name)
    }

    pub fn is_known(&self, written: &str) -> bool {
        self.known.all.contains(&self.resolve(written))
    }

    pub fn is_component(&self, written: &str) -> bool {
        self.known.rust.as_ref().is_some_and(|rust| rust.is_component(written))
    }

    /// Whether some field of this name holds no template.
    pub fn may_be_plain(&self, field: &Node) -> bool {
        let Node::Field(name) = field else { return false };
        self.known.rust.as_ref().is_some_and(|rust| rust.plain.contains(name))
    }

    /// The node for `path`, if it ends in a field that holds a template.
    pub fn field(&self, path: &str) -> Option<Node> {
        let rust = self.known.rust.as_ref().filter(|rust| !rust.held.is_empty())?;
        let name = key(path.rsplit(['.', '/']).next()?);
        rust.held.contains_key(&name).then_some(Node::Field(name))
    }

    /// Whether the piece opens a block whose content a helper may take as text.
    pub fn may_read_content(&self, document: &ScannedText, at: usize) -> bool {
        let Some(opener) = document.tag(at).filter(|tag| tag.role == TagRole::Block) else {
            return false;
        };
        let is_link = |tag: &&WrittenTag| tag.role == TagRole::Else && !tag.words.is_empty();
        let links = document.children(at).filter_map(|child| document.tag(child)).filter(is_link);
        let mut tags = links.chain([opener]).filter(|tag| !tag.shows_content());
        match &self.known.rust {
            Some(rust) => tags.any(|tag| !self.has_known_use(document, tag, rust)),
            // Nothing tells what a theme's helpers do, so their content is judged by its look.
            None => {
                tags.any(|tag| !is_built_in(&tag.name) && !self.is_known(&tag.name))
                    && holds_prose(document, at)
            }
        }
    }

    /// Whether the block is built in, a section, or one of a template that has been read.
    fn has_known_use(&self, document: &ScannedText, tag: &WrittenTag, rust: &RustNames) -> bool {
        let name = &tag.name;
        let is_template = || !self.source.is_foreign && self.is_known(name);
        let written = &document.text[tag.range.clone()];
        if written.trim_start_matches(['{', '~', '#', ' ']).starts_with('>') {
            return is_template();
        }
        if rust.is_helper(name) {
            return false;
        }
        if is_built_in(name) {
            return true;
        }
        // The content after `{{else name}}` is not followed into that template.
        if tag.role == TagRole::Else {
            return false;
        }
        if !document.is_handlebars() {
            return rust.is_component(name) || is_template();
        }
        let head = tag.words.first().map_or("", |word| &document.text[word.clone()]);
        rust.is_component(name) || rust.is_data(head)
    }

    /// Calls `visit` for each piece, with the templates and the passed contents that it is part of.
    pub fn each_piece(&self, document: &ScannedText, mut visit: impl FnMut(usize, &[Node])) {
        let mut regions = vec![Node::Source(self.number)];
        let mut ends = Vec::new();
        for at in 0..document.pieces.len() {
            while ends.pop_if(|last| *last < at).is_some() {
                regions.pop();
            }
            visit(at, &regions);
            if let Some(region) = self.opened_by(document, at) {
                regions.push(region);
                ends.push(document.pieces[at].last);
            }
        }
    }

    /// Whether the tag opens a block of a template or a helper.
    fn is_call(tag: &WrittenTag) -> bool {
        tag.role == TagRole::Block && !is_built_in(&tag.name)
    }

    /// What the content of the piece is, if it is rendered somewhere else.
    pub fn opened_by(&self, document: &ScannedText, at: usize) -> Option<Node> {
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

fn is_built_in(name: &str) -> bool {
    BUILTIN_BLOCKS.contains(&name) || name == "match"
}

/// What is passed as content to `node`, if that is a template.
pub fn content_of(node: &Node) -> Option<Node> {
    match node {
        Node::Source(number) => Some(Node::ContentOfSource(*number)),
        Node::Template(name) => Some(Node::Content(name.clone())),
        _ => None,
    }
}

fn slot_of(text: &str, tag: &WrittenTag) -> Node {
    let name = tag.words.get(1).map_or("", |name| &text[name.clone()]);
    Node::Fill(name.trim_matches(['"', '\'']).to_owned())
}
