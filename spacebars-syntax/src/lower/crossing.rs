//! Start tags that begin or end in the branches of an `#if`, as in
//! `{{#if a}}<a{{else}}<b{{/if}} id="x">`.
//!
//! The rest of the tag is copied into each branch, which renders the same. The branches then hold
//! whole tags, and are checked and escaped as any others are. So the rough reading here decides
//! nothing of safety.

use std::sync::Arc;

use crate::ast::{BlockTag, Body, Piece, Tag, TagKind, copy_nodes};
use crate::languages::elements::{is_end_tag, is_start_tag};

#[derive(Clone, Copy, PartialEq)]
enum CrossingState {
    Text,
    /// After a `<`.
    Angle,
    Tag,
    Quoted(char),
    Comment,
    /// From the start of this element to its end tag.
    Raw(&'static str),
}

impl CrossingState {
    /// The state after the first character of `rest`.
    fn after(self, c: char, rest: &str) -> Self {
        match (self, c) {
            (Self::Text, '<') if rest.starts_with("<!--") => Self::Comment,
            (Self::Text, '<') => {
                let raw = ["script", "style", "textarea", "title"]
                    .into_iter()
                    .find(|name| is_start_tag(rest, name));
                raw.map_or(Self::Angle, Self::Raw)
            }
            (Self::Angle, '/' | 'a'..='z' | 'A'..='Z') => Self::Tag,
            (Self::Angle, _) | (Self::Tag, '>') => Self::Text,
            (Self::Tag, '"' | '\'') => Self::Quoted(c),
            (Self::Quoted(quote), _) if c == quote => Self::Tag,
            (Self::Comment, _) if rest.starts_with("-->") => Self::Text,
            (Self::Raw(name), _) if is_end_tag(rest, name) => Self::Tag,
            _ => self,
        }
    }

    /// The state after each character, with the offset after it.
    fn through(mut self, text: &str) -> impl Iterator<Item = (usize, Self)> {
        text.char_indices().map(move |(at, c)| {
            self = self.after(c, &text[at..]);
            (at + c.len_utf8(), self)
        })
    }

    fn is_in_tag(self) -> bool {
        matches!(self, Self::Angle | Self::Tag | Self::Quoted(_))
    }
}

/// The state after `node`, and whether the node leaves the tag or the value that it starts in.
fn read(node: &Piece, start: CrossingState) -> (CrossingState, bool) {
    if let Piece::Text(text) = node {
        let leaves = |state| {
            start.is_in_tag()
                && state != start
                && (start != CrossingState::Tag || state == CrossingState::Text)
        };
        return start
            .through(&text.text)
            .fold((start, false), |(_, has_left), (_, state)| (state, has_left || leaves(state)));
    }
    let branch = |body: &Arc<Body>| {
        body.nodes.iter().fold((start, false), |(state, has_left), node| {
            let (end, leaves) = read(node, state);
            (
                end,
                has_left
                    || leaves
                        && (state == start || end == CrossingState::Text && start.is_in_tag()),
            )
        })
    };
    let Some(block) = node.condition() else { return (start, false) };
    let (end, main_leaves) = branch(&block.main);
    let inverse = block.inverse.as_ref().map_or((start, false), branch);
    (if end == start { inverse.0 } else { end }, main_leaves || inverse.1)
}

/// `body` with whole tags in the branches of its conditions, and the cost of the copies. Nothing if
/// it has them already.
pub(super) fn spread_over_branches(body: &Body) -> Option<(Body, usize)> {
    let nodes = &body.nodes[..];
    let mut out = Vec::new();
    let mut cost = 0;
    // Where the text was last between tags, how far it has been copied, and the block that crosses.
    let mut state = CrossingState::Text;
    let mut outside = (0, 0);
    let mut done = (0, 0);
    let mut crossing = None;
    for (at, node) in nodes.iter().enumerate() {
        let mut ends = Vec::new();
        if let Piece::Text(text) = node {
            ends.extend(
                state
                    .through(&text.text)
                    .filter(|(_, state)| *state == CrossingState::Text)
                    .map(|(end, _)| (at, end)),
            );
        }
        let (end, leaves) = read(node, state);
        if let (Piece::Tag(tag), Some(block)) = (node, node.condition())
            && (leaves || end != state)
            && [state, end].iter().all(|state| state.is_in_tag() || *state == CrossingState::Text)
        {
            crossing = crossing.or(Some((at, tag.span, block)));
        }
        ends.extend((end == CrossingState::Text).then_some((at + 1, 0)));
        if let Some(&tag_end) = ends.first()
            && let Some((own, span, block)) = crossing.take()
        {
            let mut whole = |branch: Option<&Arc<Body>>| {
                let inner = branch.map_or(&[][..], |branch| &branch.nodes);
                let mut all = Vec::new();
                copy_nodes(nodes, outside, (own, 0), &mut all);
                copy_nodes(inner, (0, 0), (inner.len(), 0), &mut all);
                copy_nodes(nodes, (own + 1, 0), tag_end, &mut all);
                cost += all.iter().map(Piece::cost).sum::<usize>();
                let inlines = branch.map(|branch| branch.inlines.clone()).unwrap_or_default();
                Arc::new(Body {
                    nodes: all,
                    inlines,
                    dialect: body.dialect,
                    end: branch.unwrap_or(&block.main).end,
                })
            };
            let block = BlockTag {
                main: whole(Some(&block.main)),
                inverse: Some(whole(block.inverse.as_ref())),
                ..block.clone()
            };
            copy_nodes(nodes, done, outside, &mut out);
            out.push(Piece::Tag(Box::new(Tag { kind: TagKind::Block(block), span })));
            done = tag_end;
        }
        state = end;
        outside = ends.last().copied().unwrap_or(outside);
    }
    (!out.is_empty()).then(|| {
        copy_nodes(nodes, done, (nodes.len(), 0), &mut out);
        (
            Body {
                nodes: out,
                inlines: body.inlines.clone(),
                dialect: body.dialect,
                end: body.end,
            },
            cost,
        )
    })
}
