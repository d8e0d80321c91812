//! Compares a formatted text with the original, by what the parser makes of each.
//!
//! The layout predicts what `~` and standalone lines will remove. This asks the parser instead.

use std::ops::Range;

use super::document::{Kind, Part, ScannedText, is_space};
use super::spacing::Spacing;

/// Where in the original the first difference is that could matter, if there is one.
pub fn difference(spacing: &Spacing, new: &ScannedText) -> Option<usize> {
    let old = spacing.document;
    let differs = |&at: &usize| {
        at >= new.pieces.len() || !is_same_piece(old, new, at) || !is_same_gap(spacing, new, at)
    };
    (0..old.pieces.len()).find(differs).map(|at| old.pieces[at].range.start)
}

/// What the pieces `before` and `after` leave of `range`, which lies between them.
fn shown<'t>(
    document: &ScannedText<'t>,
    range: Range<usize>,
    before: usize,
    after: usize,
) -> &'t str {
    let start = document.tag(before).map_or(0, |tag| tag.silenced.end).max(range.start);
    let end = document.tag(after).map_or(usize::MAX, |tag| tag.silenced.start).min(range.end);
    document.text.get(start..end).unwrap_or_default()
}

fn is_same_gap(spacing: &Spacing, new: &ScannedText, at: usize) -> bool {
    let [(old_gap, old_indent), (new_gap, new_indent)] = [spacing.document, new].map(|document| {
        let gap = shown(document, document.pieces[at].gap.clone(), at.wrapping_sub(1), at);
        (gap.to_owned(), document.tag(at).map(|tag| tag.indent.clone()).unwrap_or_default())
    });
    if old_indent != new_indent && !spacing.around.included[at].can_be_indented {
        return false;
    }
    if spacing.is_kept(at) {
        return old_gap == new_gap;
    }
    spacing.hides_space(at)
        || (old_gap + &old_indent).is_empty() == (new_gap + &new_indent).is_empty()
}

fn is_same_piece(old: &ScannedText, new: &ScannedText, at: usize) -> bool {
    let solid = |document: &ScannedText| document.written(at).replace(is_space, "");
    solid(old) == solid(new)
        && old.pieces[at].parent == new.pieces[at].parent
        && significant(old, at) == significant(new, at)
}

/// The parts of the piece in which white space counts. An empty one parts attributes.
fn significant<'t>(document: &ScannedText<'t>, at: usize) -> Vec<&'t str> {
    let piece = &document.pieces[at];
    let words =
        |tag: usize| document.tags[tag].words.iter().map(|word| &document.text[word.clone()]);
    match &piece.kind {
        Kind::End(_) => Vec::new(),
        Kind::Start(tag) => {
            let mut parts = Vec::new();
            for part in &tag.parts {
                match part {
                    // Spaces around a `=` split a text, so it is compared by characters.
                    Part::Text(range) => {
                        parts.extend(document.text[range.clone()].split_inclusive(|_| true));
                    }
                    Part::Tag(tag) => parts.extend(words(*tag)),
                    Part::Space { .. } => parts.push(""),
                }
            }
            parts.pop_if(|part| part.is_empty());
            parts
        }
        _ => {
            let texts = document.texts_and_tags(at).map(|(text, _)| text);
            let texts = texts.map(|text| shown(document, text, at.wrapping_sub(1), at + 1));
            texts.chain(piece.tags.clone().flat_map(words)).collect()
        }
    }
}
