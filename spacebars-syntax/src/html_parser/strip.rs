//! `whitespace = "strip"`: drops the line breaks that only lay markup out, and joins no words.

use super::stream::Stream;
use crate::ast::{Body, Piece, Tag, TagKind};
use crate::languages::elements::{self, is_space};

/// What stands beside some whitespace.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Neighbour {
    /// A place where a space would not show: beside a block element, or beside another space.
    Edge,
    /// What shows nothing, or only block elements.
    Wordless,
    /// The start or end of a branch or an inclusion, beyond which anything may stand.
    Boundary,
    /// Markup that flows with text.
    Inline,
    Text,
}

impl Neighbour {
    pub fn of_tag(tag: &Tag) -> Self {
        match &tag.kind {
            TagKind::Value { .. } => Self::Text,
            TagKind::Block(block)
                if matches!(block.call.name(), "if" | "unless" | "each" | "with" | "let")
                    && [&block.main]
                        .into_iter()
                        .chain(&block.inverse)
                        .all(|body| is_wordless(body)) =>
            {
                Self::Wordless
            }
            _ => Self::Inline,
        }
    }

    /// The element `name`, from outside.
    pub fn of_element(name: &str) -> Self {
        match () {
            () if elements::is_block(name) => Self::Edge,
            () if elements::is_hidden(name) => Self::Wordless,
            () => Self::Inline,
        }
    }

    /// One end of the element `name`, from inside. `beyond` is what stands outside that end.
    pub fn inside(name: &str, beyond: Self) -> Self {
        let hides_spaces = Self::of_element(name) != Self::Inline || elements::is_boxed(name);
        if hides_spaces || beyond == Self::Edge { Self::Edge } else { Self::Inline }
    }

    /// What `stream` stands at, or `end` at its end.
    pub fn next(stream: &Stream<'_>, end: Self) -> Self {
        let mut text = stream.text();
        if text.is_empty() {
            return stream.peek_tag().map_or(end, Self::of_tag);
        }
        // The end tag of an inline element hides nothing, so what follows it decides.
        while let Some((name, rest)) = text.strip_prefix("</").and_then(|tag| tag.split_once('>')) {
            if Self::inside(&name.trim_end().to_ascii_lowercase(), Self::Inline) == Self::Edge
                || rest.starts_with(is_space)
            {
                return Self::Edge;
            }
            text = rest;
        }
        Self::of_markup(text)
    }

    /// The element or comment whose start or end tag `text` starts with.
    fn of_markup(text: &str) -> Self {
        match text.strip_prefix('<') {
            Some(markup) if markup.starts_with(['!', '?']) => Self::Wordless,
            Some(markup) => {
                let name =
                    markup.trim_start_matches('/').split(|c| !elements::is_name_char(c)).next();
                Self::of_element(&name.unwrap_or_default().to_ascii_lowercase())
            }
            None => Self::Inline,
        }
    }
}

/// Whether `body` starts and ends with something that no word can join.
fn is_wordless(body: &Body) -> bool {
    let is_blank = |node: &&Piece| matches!(node, Piece::Text(text) if text.text.trim().is_empty());
    let mut solid = body.nodes.iter().filter(|node| !is_blank(node));
    let Some(first) = solid.next() else { return true };
    let last = solid.next_back();
    let starts_so = match first {
        Piece::Tag(tag) => Neighbour::of_tag(tag) == Neighbour::Wordless,
        Piece::Text(text) => Neighbour::of_markup(text.text.trim_start()) == Neighbour::Edge,
    };
    starts_so
        && match last.unwrap_or(first) {
            Piece::Tag(tag) => last.is_none() || Neighbour::of_tag(tag) == Neighbour::Wordless,
            Piece::Text(text) => {
                let start = text.text.rfind('<').unwrap_or(0);
                let text = text.text.trim_end();
                text.ends_with('>') && Neighbour::of_markup(&text[start..]) == Neighbour::Edge
            }
        }
}

/// `text` between its neighbours, as a child of the element `parent`.
pub(super) fn strip(text: &str, before: Neighbour, after: Neighbour, parent: &str) -> String {
    let from_words = text.trim_start_matches(is_space);
    let words = from_words.trim_end_matches(is_space);
    if words.is_empty() {
        let is_layout =
            elements::holds_no_words(parent) && ![before, after].contains(&Neighbour::Text);
        return reduce(text, if is_layout { Neighbour::Edge } else { before }, after).to_owned();
    }
    let leading = reduce(&text[..text.len() - from_words.len()], before, Neighbour::Text);
    [leading, words, reduce(&from_words[words.len()..], Neighbour::Text, after)].concat()
}

fn reduce(space: &str, before: Neighbour, after: Neighbour) -> &str {
    use Neighbour::{Boundary, Edge, Wordless};
    match (before, after) {
        _ if !space.contains('\n') => space,
        (Edge, _) | (_, Edge) | (Wordless, Wordless | Boundary) | (Boundary, Wordless) => "",
        _ => " ",
    }
}
