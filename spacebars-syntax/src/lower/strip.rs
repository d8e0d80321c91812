//! `whitespace = "strip"`: drops the line breaks that only lay markup out, and joins no words.

use super::content::is_name_char;
use super::stream::Stream;
use crate::ast::{Tag, TagKind};
use crate::html::elements::{is_inline, is_space};

/// What stands beside some whitespace.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Neighbour {
    /// A place where a space would not show: the inside edge of an element, or a block element.
    Edge,
    /// Markup that flows with text, or a block's tag.
    Inline,
    Text,
}

impl Neighbour {
    pub fn of_tag(tag: &Tag) -> Self {
        if matches!(tag.kind, TagKind::Value { .. }) { Self::Text } else { Self::Inline }
    }

    pub fn of_element(name: &str) -> Self {
        if is_inline(name) { Self::Inline } else { Self::Edge }
    }

    /// What `stream` stands at, or `edge` at its end.
    pub fn next(stream: &Stream<'_>, edge: Self) -> Self {
        match (stream.peek_tag(), stream.text().strip_prefix('<')) {
            (Some(tag), _) => Self::of_tag(tag),
            (_, Some(markup)) if markup.starts_with('!') => Self::Inline,
            (_, Some(markup)) => Self::of_element(
                &markup.split(|c| !is_name_char(c)).next().unwrap_or("").to_ascii_lowercase(),
            ),
            (None, None) => edge,
        }
    }
}

pub(super) fn strip(text: &str, before: Neighbour, after: Neighbour) -> String {
    let from_words = text.trim_start_matches(is_space);
    let words = from_words.trim_end_matches(is_space);
    if words.is_empty() {
        return reduce(text, before, after).to_owned();
    }
    let leading = reduce(&text[..text.len() - from_words.len()], before, Neighbour::Text);
    [leading, words, reduce(&from_words[words.len()..], Neighbour::Text, after)].concat()
}

fn reduce(space: &str, before: Neighbour, after: Neighbour) -> &str {
    match (before, after) {
        _ if !space.contains('\n') => space,
        (Neighbour::Edge, _) | (_, Neighbour::Edge) | (Neighbour::Inline, Neighbour::Inline) => "",
        _ => " ",
    }
}
