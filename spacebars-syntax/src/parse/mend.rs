//! Reads the broken text that an editor has while its user types.
//!
//! A tag that does not parse is left out, and a block that is not closed ends with the one around
//! it. Everything else keeps its place in the text.

use std::collections::HashMap;
use std::sync::Arc;

use super::grammar::{Grammar, skip_space};
use super::lexer::Token;
use super::tag::{BlockForm, LexedKind, LexedTag, OpeningTag};
use super::tree;
use crate::ast::{Argument, Body, Invocation};
use crate::{Dialect, Result, Span, limits};

/// How many misplaced tags are left out before the text is given up.
const ATTEMPTS: usize = 16;

pub(super) fn parse(grammar: &Grammar<'_>) -> Result<Arc<Body>> {
    let mut misplaced: Vec<usize> = Vec::new();
    loop {
        let mut tokens = grammar.tokens_despite_faults(|rest| bare_opening(grammar, rest));
        tokens.retain(|token| {
            let place = match token {
                Token::Text { written, .. } => written.clone(),
                Token::Tag(tag) => tag.span.start..tag.span.end,
            };
            !misplaced.iter().any(|at| place.contains(at))
        });
        let (tokens, depth) = balanced(tokens, grammar.span);
        let built = tree::build(tokens, grammar);
        match built.as_ref().err().and_then(|error| error.span()) {
            Some(span) if misplaced.len() < ATTEMPTS && depth <= limits::NESTING => {
                misplaced.push(span.start)
            }
            _ => return built,
        }
    }
}

/// The block that a broken tag opens, without arguments. If it were left out, its content would
/// seem to have the data of the block around it.
fn bare_opening(grammar: &Grammar<'_>, tag: &str) -> Option<LexedTag> {
    let name = skip_space(tag.strip_prefix("{{")?.trim_start_matches('~')).strip_prefix('#')?;
    let (rest, path) = grammar.path(skip_space(name), Dialect::Handlebars).ok()?;
    let call =
        Invocation { head: Argument::Path(path), positional: Vec::new(), keywords: Vec::new() };
    let opening = OpeningTag { form: BlockForm::Block, call, parameters: Vec::new() };
    Some(untrimmed(LexedKind::Open(opening), grammar.between(tag, rest)))
}

fn untrimmed(kind: LexedKind, span: Span) -> LexedTag {
    LexedTag { kind, span, trims_before: false, trims_after: false }
}

/// `tokens`, with each block closed and no closing tag to spare, and how deep they nest.
fn balanced(tokens: Vec<Token>, whole: Span) -> (Vec<Token>, usize) {
    let close = |name: String, at: usize| {
        Token::Tag(Box::new(untrimmed(LexedKind::Close(name), Span::new(whole.file, at, at))))
    };
    let mut open: Vec<String> = Vec::new();
    // Where each name is in `open`, so that a closing tag to spare costs no search.
    let mut depths: HashMap<String, Vec<usize>> = HashMap::new();
    let mut kept = Vec::new();
    let mut deepest = 0;
    for token in tokens {
        if let Token::Tag(tag) = &token {
            match &tag.kind {
                LexedKind::Open(opening) => {
                    let name = opening.closing_name();
                    depths.entry(name.to_owned()).or_default().push(open.len());
                    open.push(name.to_owned());
                }
                LexedKind::Close(name) => {
                    let Some(depth) = depths.get_mut(name).and_then(Vec::pop) else { continue };
                    for inner in open.drain(depth + 1..).rev() {
                        depths.get_mut(&inner).and_then(Vec::pop);
                        kept.push(close(inner, tag.span.start));
                    }
                    open.pop();
                }
                _ => {}
            }
        }
        deepest = deepest.max(open.len());
        kept.push(token);
    }
    kept.extend(open.into_iter().rev().map(|name| close(name, whole.end)));
    (kept, deepest)
}
