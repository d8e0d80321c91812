//! Finds in each source what it includes, and where.

use spacebars_syntax::outline::TagRole;
use spacebars_syntax::{File, elements};

use super::graph::{Graph, Node};
use super::names::{Names, content_of};
use super::spelling::key;
use crate::fmt::document::{Kind, ScannedText};
use crate::fmt::kept::{self, Kept};

/// What reading the sources finds.
#[derive(Default)]
pub struct Inclusions {
    pub graph: Graph,
    /// What is directly rendered where white space counts.
    pub texts: Vec<Node>,
    /// The sources that leave a `pre` open, or close one.
    pub open_ended: Vec<Node>,
    /// The sources that have an HTML tag.
    pub with_markup: Vec<Node>,
}

pub fn has_markup(document: &ScannedText) -> bool {
    document.pieces.iter().any(|piece| match &piece.kind {
        Kind::Start(tag) => elements::is_html(&tag.name) || tag.name == "svg",
        Kind::End(_) | Kind::Doctype => true,
        _ => false,
    })
}

/// Whether the text is an XML document, whose white space is data to the program that reads it.
fn is_xml(document: &ScannedText) -> bool {
    (0..document.pieces.len()).any(|at| match &document.pieces[at].kind {
        Kind::Comment => document.written(at).starts_with("<?xml"),
        Kind::Start(tag) => matches!(&*tag.name, "feed" | "rss" | "sitemapindex" | "urlset"),
        _ => false,
    })
}

/// The words and the strings in each tag that may include something, however faulty it is. The
/// lexer would pass over the very tag that is being typed, and all after an open comment.
fn possible_names(text: &str) -> impl Iterator<Item = &str> {
    let tags = text.split("{{").skip(1).filter_map(|rest| rest.split("}}").next());
    let tags = tags.map(|tag| tag.trim_start_matches(|c: char| c == '~' || c.is_whitespace()));
    let calls = tags.filter(|tag| tag.starts_with(['>', '#', '^']) || tag.starts_with("else"));
    calls.flat_map(|tag| {
        let words = tag.split(|c: char| c.is_whitespace() || "#^<>~(){}=\"'[]".contains(c));
        words.chain(tag.split(['"', '\'', '[', ']']))
    })
}

impl Inclusions {
    /// Adds a source whose HTML cannot be followed. Anything that it renders may be in a text.
    fn add_broken(&mut self, names: &Names, text: &str) {
        for name in possible_names(text) {
            self.texts.push(Node::Template(names.resolve(name)));
            self.texts.push(Node::Fill(name.to_owned()));
        }
        self.texts.push(Node::ContentOfSource(names.number));
        self.texts.extend(File::names(text).iter().map(|name| Node::Content(key(name))));
        let count = |start: &str, name: &str| text.matches(&format!("{start}{name}")).count();
        if ["pre", "textarea"].iter().any(|name| count("<", name) != count("</", name)) {
            self.open_ended.push(Node::Source(names.number));
        }
    }

    /// Adds what one source includes. `document` is absent if its HTML cannot be followed.
    pub fn add(&mut self, names: &Names, text: &str, document: Option<&ScannedText>) {
        let Names { number, source, .. } = *names;
        let own = Node::Source(number);
        for name in &source.names {
            self.graph.add(&Node::Template(name.clone()), &own);
            self.graph.add(&Node::ContentOfSource(number), &Node::Content(name.clone()));
        }
        if source.is_text || kept::is_exempt(text) || document.is_some_and(is_xml) {
            self.texts.push(own.clone());
        }
        let Some(document) = document else {
            return self.add_broken(names, text);
        };
        self.open_ended.extend(kept::has_open_ended_text(document).then(|| own.clone()));
        self.with_markup.extend(has_markup(document).then_some(own));

        let kept = Kept::of(document, |at| names.may_read_content(document, at));
        names.each_piece(document, |at, regions| {
            let piece = &document.pieces[at];
            let is_text = kept.text[at] || matches!(piece.kind, Kind::Start(_));
            for tag in &document.tags[piece.tags.clone()] {
                let rendered = names.rendered_by(text, tag, regions);
                for inner in &rendered {
                    regions.iter().for_each(|outer| self.graph.add(outer, inner));
                }
                // A block may mean a component, although a file nearby has the same name.
                if tag.role == TagRole::Block && names.is_component(&tag.name) {
                    let content = Node::Content(names.resolve(&tag.name));
                    self.graph.add(&Node::Content(key(&tag.name)), &content);
                }
                // A Handlebars partial can show the content that its includer was passed.
                if document.is_handlebars() && tag.role == TagRole::Inclusion {
                    for place in rendered.iter().filter_map(content_of) {
                        let passed = regions.iter().filter_map(content_of);
                        passed.for_each(|passed| self.graph.add(&place, &passed));
                    }
                }
                self.texts.extend(rendered.into_iter().filter(|_| is_text));
            }
        });
    }
}
