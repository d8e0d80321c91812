//! An attribute whose name a condition chooses, as in `{{#if lazy}}data-{{/if}}src="{{url}}"`.
//!
//! The rest of the attribute is copied into each branch, which renders the same. Each then holds a
//! whole attribute, whose value is escaped for its own name.

use std::sync::Arc;

use spacebars_shared::attribute::is_name_char;

use super::stream::Stream;
use crate::ast::{BlockTag, Body, Piece, Tag, TagKind, copy_nodes};
use crate::languages::elements::is_space;
use crate::{Diagnostic, Dialect, Result};

/// How many names the conditions of one attribute may give. Each is a copy of its value.
const MOST_NAMES: usize = 32;

/// Each text that `block` can give, if all of them are parts of a name.
fn spellings(block: &BlockTag) -> Option<Vec<&str>> {
    let mut all = Vec::new();
    for branch in [Some(&block.main), block.inverse.as_ref()] {
        match branch.map_or(&[][..], |body| &body.nodes) {
            [] => all.push(""),
            [Piece::Text(text)] if text.text.chars().all(is_name_char) => all.push(&*text.text),
            [only] => all.extend(spellings(only.condition()?)?),
            _ => return None,
        }
    }
    Some(all)
}

/// Moves past the `=` and the value that follow a name, if any do.
fn after_value(mut stream: Stream<'_>) -> Option<Stream<'_>> {
    let Some(value) = stream.text().trim_start_matches(is_space).strip_prefix('=') else {
        return Some(stream);
    };
    stream.take(stream.text().len() - value.trim_start_matches(is_space).len());
    match stream.text().chars().next().filter(|c| matches!(c, '"' | '\'')) {
        Some(quote) => {
            stream.take(1);
            stream.ahead(|text| text.find(quote).map(|at| at + 1))
        }
        None => stream.ahead(|text| text.find(|c| is_space(c) || c == '>')),
    }
}

/// If such an attribute comes next, moves past it and gives its first condition with all the rest
/// inside.
pub(super) fn take_branching_name(stream: &mut Stream<'_>) -> Result<Option<Tag>> {
    let mut at_block = *stream;
    let prefix = at_block.take_while(is_name_char);
    let mut after_block = at_block;
    let Some((span, block)) =
        after_block.take_tag().and_then(|tag| Some((tag.span, tag.condition()?)))
    else {
        return Ok(None);
    };
    let Some(own) = spellings(block) else { return Ok(None) };

    let mut rest = after_block;
    let mut count = own.len();
    let suffix = rest.take_while(is_name_char);
    while let Some(more) = rest.peek_tag().and_then(Tag::condition).and_then(spellings) {
        count = count.saturating_mul(more.len());
        rest.take_tag();
        rest.take_while(is_name_char);
    }
    let has_value = rest.text().trim_start_matches(is_space).starts_with('=');
    // Spacebars puts a space between attributes, so `{{#if a}}checked{{/if}}class="b"` is two.
    let joins = ['-', ':', '.', '_', '@'];
    let is_one_name = has_value && (stream.dialect() == Dialect::Handlebars || suffix.is_empty())
        || prefix.ends_with(joins)
        || suffix.starts_with(['-', '_'])
        || own
            .iter()
            .any(|text| text.ends_with(joins) || !prefix.is_empty() && text.starts_with(joins));
    let Some(end) = after_value(rest).filter(|_| is_one_name) else { return Ok(None) };
    if count > MOST_NAMES {
        let message = format!("this attribute has more names than the limit of {MOST_NAMES}");
        return Err(Diagnostic::new(span, message).help("pass a map of attributes"));
    }

    let before = stream.body_until(&at_block);
    let after = after_block.body_until(&end);
    let whole = |branch: Option<&Arc<Body>>| {
        let mut nodes = Vec::new();
        for part in [Some(&before), branch.map(|body| &**body), Some(&after)].into_iter().flatten()
        {
            copy_nodes(&part.nodes, (0, 0), (part.nodes.len(), 0), &mut nodes);
        }
        Arc::new(Body { nodes, inlines: Default::default(), ..after })
    };
    let main = whole(Some(&block.main));
    let inverse = Some(whole(block.inverse.as_ref()));
    *stream = end;
    Ok(Some(Tag { kind: TagKind::Block(BlockTag { main, inverse, ..block.clone() }), span }))
}
