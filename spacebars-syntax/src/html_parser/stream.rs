//! A position among the texts and tags of one body.

use std::borrow::Cow;

use super::faults::markup_error;
use crate::ast::{Body, Braces, Piece, Tag, TagKind, copy_nodes};
use crate::foreign::ForeignTag;
use crate::languages::references::{self, Within};
use crate::{Diagnostic, Dialect, Result, Span, scan};

#[derive(Clone, Copy)]
pub(super) struct Stream<'a> {
    body: &'a Body,
    index: usize,
    offset: usize,
    /// The text from `offset` on, if the node at `index` is one.
    text: &'a str,
}

/// How much of a place is being read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Extent {
    /// All of it, from where it opens.
    Whole,
    /// A branch inside it.
    Branch,
}

/// Why a reader stopped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stop {
    /// The body is over.
    End,
    /// The stream stands at what closes the place: a quote, a `>`, an end tag.
    Closer,
}

impl<'a> Stream<'a> {
    pub fn new(body: &'a Body) -> Self {
        let mut stream = Self::at(body, 0);
        stream.take(0);
        stream
    }

    fn at(body: &'a Body, index: usize) -> Self {
        let text =
            if let Some(Piece::Text(text)) = body.nodes.get(index) { &*text.text } else { "" };
        Self { body, index, offset: 0, text }
    }

    pub fn dialect(&self) -> Dialect {
        self.body.dialect
    }

    pub fn is_over(&self) -> bool {
        self.index == self.body.nodes.len()
    }

    /// Whether nothing was read since the last tag, or since the body began.
    pub fn is_fresh(&self) -> bool {
        self.offset == 0
    }

    /// The fixed text up to the next tag.
    pub fn text(&self) -> &'a str {
        self.text
    }

    pub fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.text.split_at(length);
        self.offset += length;
        self.text = rest;
        if rest.is_empty() && matches!(self.body.nodes.get(self.index), Some(Piece::Text(_))) {
            *self = Self::at(self.body, self.index + 1);
        }
        taken
    }

    pub fn take_while(&mut self, accept: fn(char) -> bool) -> &'a str {
        self.take(scan::run_of(self.text, accept))
    }

    /// The tag that comes next, with no text before it.
    pub fn peek_tag(&self) -> Option<&'a Tag> {
        match self.body.nodes.get(self.index) {
            Some(Piece::Tag(tag)) => Some(tag),
            _ => None,
        }
    }

    pub fn take_tag(&mut self) -> Option<&'a Tag> {
        self.peek_tag().inspect(|_| *self = Self::at(self.body, self.index + 1))
    }

    /// A stream that stands at the first offset that `find` gives in one of the texts ahead.
    pub fn ahead(mut self, mut find: impl FnMut(&str) -> Option<usize>) -> Option<Self> {
        while !self.is_over() {
            if self.take_tag().is_none() {
                let found = find(self.text);
                self.take(found.unwrap_or(self.text.len()));
                if found.is_some() {
                    return Some(self);
                }
            }
        }
        None
    }

    /// A body of what lies between here and `end`.
    pub fn body_until(&self, end: &Self) -> Body {
        let mut nodes = Vec::new();
        copy_nodes(
            &self.body.nodes,
            (self.index, self.offset),
            (end.index, end.offset),
            &mut nodes,
        );
        Body { nodes, inlines: Default::default(), dialect: self.dialect(), end: end.span_at(0, 0) }
    }

    /// The `length` bytes of text that start `ahead`, or else what comes next.
    pub fn span_at(&self, ahead: usize, length: usize) -> Span {
        match self.body.nodes.get(self.index) {
            Some(Piece::Text(text)) => text.span(self.offset + ahead, length),
            Some(Piece::Tag(tag)) => tag.span,
            None => self.body.end,
        }
    }

    /// The mistake in each tag of another language that starts in the next `length` bytes.
    pub fn foreign_tags(&self, length: usize) -> impl Iterator<Item = Diagnostic> {
        let places = match self.body.nodes.get(self.index) {
            Some(Piece::Text(text)) => text.foreign.as_deref(),
            _ => None,
        };
        places.into_iter().flat_map(move |places| {
            (0..length).filter(move |at| self.text.as_bytes()[*at] == b'{').filter_map(move |at| {
                let span = self.span_at(at, 0);
                let found = places.binary_search_by_key(&span.start, |place| place.start).ok()?;
                let span = Span { end: places[found].end, ..span };
                Some(ForeignTag::found_at(&self.text[at..]).mistake(span, self.dialect()))
            })
        })
    }

    /// The next character or tag.
    pub fn here(&self) -> Span {
        self.span_at(0, self.text().chars().next().map_or(0, char::len_utf8))
    }

    /// Fails with an error in the markup.
    pub fn fail<T>(&self, diagnostic: Diagnostic) -> Result<T> {
        Err(markup_error(self.dialect(), diagnostic))
    }

    /// The next `length` bytes with their character references decoded.
    pub fn decoded(&self, length: usize, within: Within) -> Result<Cow<'a, str>> {
        references::decode(&self.text()[..length], within).or_else(|fault| {
            self.fail(
                Diagnostic::new(self.span_at(fault.start, fault.length), fault.message)
                    .help(fault.help),
            )
        })
    }

    /// `text`, which was just taken, with a last `&` spelled out if what follows could make it a
    /// reference. `end` says what follows the body.
    pub fn sealed<'t>(&self, text: &'t str, end: BodyEnd) -> Cow<'t, str> {
        let Some(at) = references::unfinished(text).filter(|_| self.is_fresh()) else {
            return Cow::Borrowed(text);
        };
        // Handlebars keeps its bytes where it can.
        let can_stay = self.dialect() == Dialect::Handlebars
            && (!references::could_become_one(&text[at..])
                || text.ends_with('&') && self.only_a_value_could_complete(end));
        if can_stay {
            Cow::Borrowed(text)
        } else {
            format!("{}&amp;{}", &text[..at], &text[at + 1..]).into()
        }
    }

    /// Whether a value comes next, and then nothing that a reference could go on with. Such a value
    /// is looked at while rendering.
    fn only_a_value_could_complete(mut self, end: BodyEnd) -> bool {
        let Some(Tag { kind: TagKind::Value { braces, .. }, .. }) = self.take_tag() else {
            return false;
        };
        *braces == Braces::Triple
            || self.text().starts_with(|c: char| !c.is_ascii_alphanumeric() && c != '#' && c != ';')
            || self.is_over() && end == BodyEnd::OfOutput
    }
}

/// What follows the last node of a body.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum BodyEnd {
    /// Nothing: this is the outermost template.
    OfOutput,
    Unknown,
}
