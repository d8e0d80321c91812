//! A template as a flat list of pieces, with the white space between them.

use std::ops::Range;

use spacebars_syntax::Dialect;
use spacebars_syntax::outline::{TagRole, WrittenTag};

/// How deep elements and blocks may nest. It bounds each search outwards, and the indentation.
pub const DEEPEST: usize = 256;

/// A template's text, split up and nested.
pub struct ScannedText<'t> {
    pub text: &'t str,
    pub dialect: Dialect,
    pub tags: Vec<WrittenTag>,
    /// The last one is always [`Kind::EndOfFile`].
    pub pieces: Vec<Piece>,
    /// Whether it is a Meteor file, with a `<template name>`.
    pub has_sections: bool,
}

pub struct Piece {
    pub kind: Kind,
    pub range: Range<usize>,
    /// The white space before it.
    pub gap: Range<usize>,
    /// The numbers of the tags that are in it.
    pub tags: Range<usize>,
    pub nesting: Nesting,
    /// The piece that opens what it stands in, divides or closes.
    pub parent: Option<usize>,
    /// The last piece of what it opens, or else itself.
    pub last: usize,
}

pub enum Kind {
    /// Text on one line.
    Words,
    /// The content of a script, a raw block or the like.
    RawText,
    /// An HTML comment, a CDATA section or a processing instruction.
    Comment,
    Doctype,
    Start(StartTag),
    /// An end tag, with its name in lower case.
    End(String),
    /// A tag in braces, between elements.
    Tag,
    EndOfFile,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Nesting {
    Leaf,
    Opens,
    /// A `{{when}}` or an `{{else}}` of a `#match`, which holds what follows it.
    Arm,
    /// Any other `{{else}}`.
    Divides,
    Closes,
}

pub struct StartTag {
    /// In lower case.
    pub name: String,
    /// All of it but the closing `>` or `/>`.
    pub parts: Vec<Part>,
    pub closes_itself: bool,
    /// Whether its white space may reach a value, and so must stay.
    pub is_rigid: bool,
    /// Whether a tag may add attributes to it.
    pub has_unknown_attributes: bool,
}

pub enum Part {
    Text(Range<usize>),
    /// The number of a tag.
    Tag(usize),
    /// White space between attributes, inside so many blocks.
    Space {
        range: Range<usize>,
        depth: usize,
    },
}

/// White space as Handlebars and `~` see it. That includes some which HTML shows.
pub fn is_space(c: char) -> bool {
    c.is_whitespace() && c != '\u{85}' || c == '\u{feff}'
}

impl<'t> ScannedText<'t> {
    /// The same pieces, for another copy of the text.
    pub fn with_text(self, text: &str) -> ScannedText<'_> {
        let Self { dialect, tags, pieces, has_sections, .. } = self;
        ScannedText { text, dialect, tags, pieces, has_sections }
    }

    pub fn is_handlebars(&self) -> bool {
        self.dialect == Dialect::Handlebars
    }

    pub fn written(&self, at: usize) -> &'t str {
        &self.text[self.pieces[at].range.clone()]
    }

    pub fn gap(&self, at: usize) -> &'t str {
        &self.text[self.pieces[at].gap.clone()]
    }

    /// Whether a line ends in the gap before the piece.
    pub fn starts_line(&self, at: usize) -> bool {
        let gap = self.gap(at);
        gap.contains('\n') || !self.is_handlebars() && gap.contains('\r')
    }

    /// Whether the gap before the piece has only spaces, tabs and line ends.
    pub fn has_plain_gap(&self, at: usize) -> bool {
        let gap = self.gap(at);
        let is_lone = |(at, _): (usize, &str)| !gap[at..].starts_with("\r\n");
        gap.bytes().all(|byte| b" \t\r\n".contains(&byte))
            && !(self.is_handlebars() && gap.match_indices('\r').any(is_lone))
    }

    /// The piece, if it is a tag in braces.
    pub fn tag(&self, at: usize) -> Option<&WrittenTag> {
        let piece = self.pieces.get(at)?;
        matches!(piece.kind, Kind::Tag).then(|| &self.tags[piece.tags.start])
    }

    /// Each fixed text of the piece, with the tag that follows it. Some of the texts are empty.
    pub fn texts_and_tags(
        &self,
        at: usize,
    ) -> impl Iterator<Item = (Range<usize>, Option<&WrittenTag>)> {
        let piece = &self.pieces[at];
        let mut start = piece.range.start;
        self.tags[piece.tags.clone()].iter().map(Some).chain([None]).map(move |tag| {
            let text = start..tag.map_or(piece.range.end, |tag| tag.range.start);
            start = tag.map_or(start, |tag| tag.range.end);
            (text, tag)
        })
    }

    pub fn role(&self, at: usize) -> Option<TagRole> {
        self.tag(at).map(|tag| tag.role)
    }

    pub fn start_tag(&self, at: usize) -> Option<&StartTag> {
        if let Kind::Start(tag) = &self.pieces[at].kind { Some(tag) } else { None }
    }

    /// What the piece stands in, from the inside out.
    pub fn ancestors(&self, at: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(self.pieces[at].parent, |&parent| self.pieces[parent].parent)
    }

    /// The pieces directly inside what `opener` opens, with those that divide and close it.
    pub fn children(&self, opener: usize) -> impl Iterator<Item = usize> {
        let last = self.pieces[opener].last;
        let within = move |at: usize| (at <= last).then_some(at);
        std::iter::successors(within(opener + 1), move |&at| within(self.pieces[at].last + 1))
    }

    /// The end tag or closing tag of `opener`, if it has one.
    pub fn closer(&self, opener: usize) -> Option<usize> {
        let last = self.pieces[opener].last;
        let piece = &self.pieces[last];
        (piece.nesting == Nesting::Closes && piece.parent == Some(opener)).then_some(last)
    }

    /// The name of the `<template name>` or the inline partial that the piece opens.
    pub fn defined_name(&self, at: usize) -> Option<String> {
        if let Some(tag) = self.tag(at) {
            return (tag.role == TagRole::Inline).then(|| tag.name.clone());
        }
        let piece = &self.pieces[at];
        let is_section = self.has_sections && piece.parent.is_none();
        self.start_tag(at).filter(|_| is_section)?;
        spacebars_syntax::File::names(&[self.written(at), "</template>"].concat()).pop()
    }

    /// Whether a `~` removes the gap before the piece.
    pub fn is_trimmed(&self, at: usize) -> bool {
        self.tag(at).is_some_and(|tag| tag.trims_before)
            || at > 0 && self.tag(at - 1).is_some_and(|tag| tag.trims_after)
    }

    /// Whether Handlebars removes the piece's line if nothing else is on it.
    pub fn may_stand_alone(&self, at: usize) -> bool {
        self.is_handlebars() && self.role(at).is_some_and(|role| role != TagRole::Value)
    }

    /// Whether the piece closes a block with an `{{else if}}`. Handlebars has its own rules for
    /// the line of such a tag.
    pub fn closes_chain(&self, at: usize) -> bool {
        let is_link = |child| {
            self.tag(child).is_some_and(|tag| tag.role == TagRole::Else && !tag.words.is_empty())
        };
        self.role(at) == Some(TagRole::Close)
            && self.pieces[at].parent.is_some_and(|opener| self.children(opener).any(is_link))
    }
}

impl StartTag {
    /// Its fixed text, without the white space between attributes.
    pub fn texts<'t>(&self, text: &'t str) -> impl Iterator<Item = &'t str> {
        self.parts.iter().filter_map(move |part| match part {
            Part::Text(range) => Some(&text[range.clone()]),
            Part::Tag(_) | Part::Space { .. } => None,
        })
    }
}
