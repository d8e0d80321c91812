//! Finds in each source what it includes, and where.

use spacebars_syntax::elements;
use spacebars_syntax::outline::{TagRole, outline};

use super::graph::{Graph, Node};
use super::names::{Names, content_of};
use crate::fmt::document::{Document, Kind};
use crate::fmt::kept::{self, Kept};

/// What reading the sources finds.
#[derive(Default)]
pub struct Links {
    pub graph: Graph,
    /// What is directly rendered where white space counts.
    pub texts: Vec<Node>,
    /// The sources that leave a `pre` open, or close one.
    pub open_ended: Vec<Node>,
    /// The sources that have an HTML tag.
    pub with_markup: Vec<Node>,
}

pub fn has_markup(document: &Document) -> bool {
    document.pieces.iter().any(|piece| match &piece.kind {
        Kind::Start(tag) => elements::is_html(&tag.name) || tag.name == "svg",
        Kind::End(_) | Kind::Doctype => true,
        _ => false,
    })
}

/// Whether the text is an XML document, whose white space is data to the program that reads it.
fn is_xml(document: &Document) -> bool {
    (0..document.pieces.len()).any(|at| match &document.pieces[at].kind {
        Kind::Comment => document.written(at).starts_with("<?xml"),
        Kind::Start(tag) => matches!(&*tag.name, "feed" | "rss" | "sitemapindex" | "urlset"),
        _ => false,
    })
}

impl Links {
    /// Adds what one source includes. `document` is absent if its HTML cannot be followed.
    pub fn add(&mut self, names: &Names, text: &str, document: Option<&Document>) {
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
            // Anything that it includes may be in a text.
            let tags = outline(text, source.dialect).unwrap_or_default();
            let regions = [own];
            self.texts.extend(tags.iter().flat_map(|tag| names.rendered_by(text, tag, &regions)));
            return;
        };
        self.open_ended.extend(kept::has_open_ended_text(document).then(|| own.clone()));
        self.with_markup.extend(has_markup(document).then_some(own));

        let kept = Kept::of(document, |at| names.reads_prose(document, at));
        names.each_piece(document, |at, regions| {
            let piece = &document.pieces[at];
            let is_text = kept.text[at] || matches!(piece.kind, Kind::Start(_));
            for tag in &document.tags[piece.tags.clone()] {
                let rendered = names.rendered_by(text, tag, regions);
                for inner in &rendered {
                    regions.iter().for_each(|outer| self.graph.add(outer, inner));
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
