//! Text to a tree of tags: `lexer` finds them, `whitespace` trims around them, `tree` nests them.

mod expression;
mod failure;
mod grammar;
mod habits;
mod html_comments;
mod lexer;
mod literal;
#[cfg(feature = "editor")]
mod mend;
#[cfg(feature = "editor")]
pub mod outline;
mod tag;
mod tree;
mod whitespace;

use std::cell::Cell;
use std::sync::Arc;

use self::grammar::Grammar;
use crate::ast::Body;
use crate::weight::Weight;
use crate::{Dialect, Result, Span};

/// Parses the part `span` of `text`, and adds to the `weight` of its file.
pub(crate) fn parse(
    text: &str,
    span: Span,
    dialect: Dialect,
    weight: &Cell<Weight>,
) -> Result<Arc<Body>> {
    let grammar = Grammar { text: &text[..span.end], span, dialect, weight, counted: Cell::new(0) };
    let mut tokens = grammar.tokens()?;
    whitespace::trim(&mut tokens, text, dialect);
    tree::build(tokens, &grammar)
}

/// As [`parse`], for as much of the text as can be read.
#[cfg(feature = "editor")]
pub(crate) fn parse_mended(
    text: &str,
    span: Span,
    dialect: Dialect,
    weight: &Cell<Weight>,
) -> Result<Arc<Body>> {
    mend::parse(&Grammar { text: &text[..span.end], span, dialect, weight, counted: Cell::new(0) })
}
