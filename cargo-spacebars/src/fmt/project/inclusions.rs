//! Finds in each source what it includes, and where.

use spacebars_syntax::outline::{TagRole, WrittenTag};
use spacebars_syntax::{File, elements};

use super::graph::{Graph, Node};
use super::names::{Names, content_of};
use super::spelling::key;
use crate::fmt::document::{Kind, Nesting, Part, ScannedText};
use crate::fmt::kept::{self, Kept};

/// Why something is text.
#[derive(Clone, Copy)]
pub enum TextReason {
    /// The source with this number is plain text or XML, or has formatting turned off.
    Plain(usize),
    /// The source with this number has a tag where white space counts.
    PlacedBy(usize),
    /// The source with this number cannot be followed.
    Broken(usize),
    /// A `pre` or the like starts and ends in different files.
    OpenEnded,
    /// It is a Handlebars file with no sign of HTML.
    NoMarkup,
}

/// What reading the sources finds.
#[derive(Default)]
pub struct Inclusions {
    pub graph: Graph,
    /// What is directly rendered where white space counts, and why.
    pub texts: Vec<(Node, TextReason)>,
    /// Pairs whose second may be rendered inside the first as data, and so with its own options.
    pub through_data: Vec<(Node, Node)>,
    /// The sources that leave a `pre` open, or close one.
    pub open_ended: Vec<Node>,
    /// The sources that have an HTML tag.
    pub with_markup: Vec<Node>,
}

pub fn has_markup(document: &ScannedText) -> bool {
    let has_words = document.pieces.iter().any(|piece| matches!(piece.kind, Kind::Words));
    document.pieces.iter().any(|piece| match &piece.kind {
        Kind::Start(tag) => {
            // Plain text may mention an element, as in `type <code> here`.
            let has_attributes = tag.parts.iter().any(|part| matches!(part, Part::Space { .. }));
            let is_mention = has_words && piece.nesting == Nesting::Opens && !has_attributes;
            (elements::is_html(&tag.name) || tag.name == "svg") && !is_mention
        }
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
        let names = words.chain(tag.split(['"', '\'', '[', ']'])).filter(|name| !name.is_empty());
        // The empty name stands for a template that data chooses.
        let is_chosen = tag.trim_start_matches(['#', '>', ' ']).starts_with('(');
        names.chain((is_chosen || tag.contains(".dynamic")).then_some(""))
    })
}

/// The fills that `path` lists, if it is one such as `Template.slots.column`.
fn listed_slot(path: &str) -> Option<Node> {
    let name = path.split_once("slots.")?.1.split('.').next()?;
    Some(Node::Fill(name.trim_matches(['[', ']']).to_owned()))
}

/// The templates that `tag`, which is in the piece `at`, may find in its data.
fn data_shown(names: &Names, document: &ScannedText, at: usize, tag: &WrittenTag) -> Vec<Node> {
    let fields = |tag: &WrittenTag| -> Vec<Node> {
        tag.words.iter().filter_map(|word| names.field(&document.text[word.clone()])).collect()
    };
    match tag.role {
        TagRole::Value if document.tag(at).is_some() => fields(tag),
        // In an attribute or a `title`, a name that several structs have means the plain value.
        TagRole::Value => fields(tag).into_iter().filter(|it| !names.may_be_plain(it)).collect(),
        // It may name a variable that a block around it has set.
        TagRole::Inclusion if !tag.shows_content() && !names.is_known(&tag.name) => {
            let blocks = document.ancestors(at).filter_map(|outer| document.tag(outer));
            blocks.chain([tag]).flat_map(fields).chain([Node::ListedFills]).collect()
        }
        _ => Vec::new(),
    }
}

impl Inclusions {
    /// Adds a source whose HTML cannot be followed. Anything that it renders may be in a text.
    fn add_broken(&mut self, names: &Names, text: &str) {
        let mut texts = vec![Node::ContentOfSource(names.number)];
        for name in possible_names(text) {
            texts.extend([Node::Template(names.resolve(name)), Node::Fill(name.to_owned())]);
            texts.extend(listed_slot(name).into_iter().chain(names.field(name)));
        }
        texts.extend(File::names(text).iter().map(|name| Node::Content(key(name))));
        self.texts.extend(texts.into_iter().map(|node| (node, TextReason::Broken(names.number))));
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
            self.texts.push((own.clone(), TextReason::Plain(number)));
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
                let words = tag.words.iter().map(|word| &text[word.clone()]);
                self.through_data
                    .extend(words.filter_map(listed_slot).map(|fill| (Node::ListedFills, fill)));
                let data = data_shown(names, document, at, tag);
                for inner in &data {
                    self.through_data.extend(regions.iter().map(|it| (it.clone(), inner.clone())));
                }
                let texts = rendered.into_iter().chain(data).filter(|_| is_text);
                self.texts.extend(texts.map(|node| (node, TextReason::PlacedBy(number))));
            }
        });
    }
}
