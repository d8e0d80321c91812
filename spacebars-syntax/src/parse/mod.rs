//! Text to a tree of tags: `lexer` finds the tags, `whitespace` trims around them, `tree` nests them.

mod expression;
mod failure;
mod html_comments;
mod lexer;
mod literal;
mod tag;
mod tree;
mod whitespace;

use std::rc::Rc;

use crate::ast::Body;
use crate::{Dialect, Result, Span};

/// Parses the part `span` of `text`.
pub(crate) fn parse(text: &str, span: Span, dialect: Dialect) -> Result<Rc<Body>> {
    let grammar = Grammar { text: &text[..span.end], span, dialect };
    let mut tokens = grammar.tokens()?;
    whitespace::trim(&mut tokens, text, dialect);
    tree::build(tokens, &grammar)
}

/// What every rule needs to know. A rule's input is always an end of `text`.
struct Grammar<'a> {
    text: &'a str,
    span: Span,
    dialect: Dialect,
}

impl Grammar<'_> {
    fn offset(&self, rest: &str) -> usize {
        self.text.len() - rest.len()
    }

    /// What was read from `from` until `rest` was left.
    fn between(&self, from: &str, rest: &str) -> Span {
        Span::new(self.span.file, self.offset(from), self.offset(rest))
    }

    fn is_handlebars(&self) -> bool {
        self.dialect == Dialect::Handlebars
    }
}

/// Whitespace as JavaScript sees it.
fn is_space(c: char) -> bool {
    c.is_whitespace() && c != '\u{85}' || c == '\u{feff}'
}

fn skip_space(input: &str) -> &str {
    &input[crate::scan::run_of(input, is_space)..]
}
