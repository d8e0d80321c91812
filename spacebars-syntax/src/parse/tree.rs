//! Nests the lexer's tokens into blocks.

use std::ops::Range;
use std::rc::Rc;

use super::grammar::Grammar;
use super::lexer::Token;
use super::tag::{self, Form, Kind, Opening};
use crate::ast::{Block, Body, Inclusion, Match, Node, Tag, TagKind, Text};
use crate::{Diagnostic, Result, Span, limits};

pub(super) fn build(tokens: Vec<Token>, grammar: &Grammar<'_>) -> Result<Rc<Body>> {
    let mut builder = Builder { tokens: tokens.into_iter(), grammar };
    match builder.body(0)? {
        (body, None) => Ok(body),
        (_, Some(tag)) => {
            let written = builder.written(tag.span);
            Err(match tag.kind {
                Kind::Close(_) => Diagnostic::new(tag.span, format!("`{written}` closes no block"))
                    .help("remove it, or open the block before it"),
                _ => Diagnostic::new(tag.span, format!("`{written}` stands outside any block"))
                    .help("move it into a block, or write `{{[else]}}` for a field of that name"),
            })
        }
    }
}

struct Builder<'a> {
    tokens: std::vec::IntoIter<Token>,
    grammar: &'a Grammar<'a>,
}

/// The block that a closing tag must name.
struct Opened {
    name: String,
    span: Span,
}

/// A body, and the tag that ended it.
type Ended = (Rc<Body>, Option<tag::Tag>);

impl Builder<'_> {
    fn written(&self, span: Span) -> &str {
        &self.grammar.text[span.start..span.end]
    }

    fn empty(&self, at: usize) -> Body {
        let end = Span::new(self.grammar.span.file, at, at);
        Body { nodes: Vec::new(), inlines: Vec::new(), dialect: self.grammar.dialect, end }
    }

    fn body(&mut self, depth: usize) -> Result<Ended> {
        let mut body = self.empty(self.grammar.span.end);
        while let Some(token) = self.tokens.next() {
            let tag = match token {
                Token::Text { kept, .. } => {
                    self.text(&mut body, kept);
                    continue;
                }
                Token::Tag(tag) => *tag,
            };
            let span = tag.span;
            match tag.kind {
                Kind::Comment => {}
                Kind::Value { call, braces } => {
                    push(&mut body, TagKind::Value { call, braces }, span)
                }
                Kind::Inclusion { call, indent } => push(
                    &mut body,
                    TagKind::Inclusion(Inclusion { call, indent, content: None }),
                    span,
                ),
                Kind::Open(opening) => {
                    // handlebars.js wants this very word after a partial's block whose name is computed.
                    let name = opening.call.path().map_or("undefined", |path| &path.written);
                    let opened = Opened { name: name.to_owned(), span };
                    self.block(&mut body, opening, span, &opened, depth + 1)?;
                }
                Kind::Else(_) | Kind::When(_) | Kind::Close(_) => {
                    body.end = span;
                    return Ok((Rc::new(body), Some(tag)));
                }
            }
        }
        Ok((Rc::new(body), None))
    }

    fn text(&self, body: &mut Body, range: Range<usize>) {
        let piece = &self.grammar.text[range.clone()];
        match body.nodes.last_mut() {
            _ if piece.is_empty() => {}
            Some(Node::Text(text)) => {
                text.pieces.push((text.text.len(), range.start));
                text.text.push_str(piece);
            }
            _ => body.nodes.push(Node::Text(Text {
                text: piece.to_owned(),
                file: self.grammar.span.file,
                pieces: vec![(0, range.start)],
            })),
        }
    }

    /// Reads a block up to its closing tag and adds it to `parent`.
    fn block(
        &mut self,
        parent: &mut Body,
        opening: Opening,
        span: Span,
        opened: &Opened,
        depth: usize,
    ) -> Result<()> {
        if depth > limits::NESTING {
            let error = Diagnostic::new(
                span,
                format!("blocks nest deeper than the limit of {}", limits::NESTING),
            );
            return Err(error
                .help("move the inner part into a template of its own and pass it in as a value"));
        }
        let Opening { form, call, parameters } = opening;
        let (main, mut end) = self.body(depth)?;
        let mut arms = Vec::new();
        while let Some(tag::Tag { kind: Kind::When(patterns), .. }) = end {
            let (body, next) = self.body(depth)?;
            arms.push((patterns, body));
            end = next;
        }
        let inverse = self.inverse(end, opened, depth)?;
        if let (Some(_), Form::Partial | Form::Inline(_)) = (&inverse, &form) {
            return Err(Diagnostic::new(main.end, "a partial's block has no `{{else}}`")
                .help("put an `{{#if}}` inside it"));
        }
        let kind = match form {
            Form::Inline(name) => {
                parent.inlines.push((name, main));
                return Ok(());
            }
            Form::Partial => {
                TagKind::Inclusion(Inclusion { call, indent: String::new(), content: Some(main) })
            }
            Form::Raw => match (call.name(), main.nodes.first()) {
                ("raw", Some(Node::Text(text))) => {
                    let Span { start, end, .. } = text.span(0, text.text.len());
                    self.text(parent, start..end);
                    return Ok(());
                }
                ("raw", _) => return Ok(()),
                (_, Some(Node::Text(text))) => TagKind::RawBlock { text: text.text.clone(), call },
                _ => TagKind::RawBlock { text: String::new(), call },
            },
            _ if !arms.is_empty() => {
                require_blank(&main)?;
                TagKind::Match(Match { call, arms, otherwise: inverse })
            }
            Form::Inverted => {
                let (main, inverse) =
                    (inverse.unwrap_or_else(|| Rc::new(self.empty(span.end))), Some(main));
                TagKind::Block(Block { call, parameters, main, inverse })
            }
            Form::Block => TagKind::Block(Block { call, parameters, main, inverse }),
        };
        push(parent, kind, span);
        Ok(())
    }

    /// Reads from the tag that ended a block's main branch to the block's closing tag.
    fn inverse(
        &mut self,
        end: Option<tag::Tag>,
        opened: &Opened,
        depth: usize,
    ) -> Result<Option<Rc<Body>>> {
        match end {
            Some(tag::Tag { kind: Kind::Else(Some(opening)), span, .. }) => {
                let mut chained = self.empty(span.end);
                self.block(&mut chained, opening, span, opened, depth + 1)?;
                Ok(Some(Rc::new(chained)))
            }
            Some(tag::Tag { kind: Kind::Else(None), span, .. }) => match self.body(depth)? {
                (_, Some(second @ tag::Tag { kind: Kind::Else(_) | Kind::When(_), .. })) => {
                    let error = Diagnostic::new(
                        second.span,
                        "nothing can follow a block's `{{else}}` branch",
                    );
                    Err(error.also(span, "that branch starts here").help("put the plain `{{else}}` last, and write `{{else if condition}}` before it"))
                }
                (body, end) => self.close(end, opened).map(|()| Some(body)),
            },
            end => self.close(end, opened).map(|()| None),
        }
    }

    fn close(&self, end: Option<tag::Tag>, opened: &Opened) -> Result<()> {
        let wanted = format!("{{{{/{}}}}}", opened.name);
        match end {
            Some(tag::Tag { kind: Kind::Close(name), .. }) if name == opened.name => Ok(()),
            Some(tag) => {
                let error = Diagnostic::new(
                    tag.span,
                    format!("expected `{wanted}`, found `{}`", self.written(tag.span)),
                );
                Err(error
                    .also(opened.span, "this block is still open")
                    .help(format!("close the inner block first, with `{wanted}`")))
            }
            None => Err(Diagnostic::new(
                opened.span,
                format!("the block `{}` is never closed", opened.name),
            )
            .help(format!("add `{wanted}` where it ends"))),
        }
    }
}

fn push(body: &mut Body, kind: TagKind, span: Span) {
    body.nodes.push(Node::Tag(Box::new(Tag { kind, span })));
}

/// What stands before the first `{{when}}` would never be rendered.
fn require_blank(body: &Body) -> Result<()> {
    let stray = body.nodes.iter().find_map(|node| match node {
        Node::Text(text) => text.text.find(|c: char| !c.is_whitespace()).map(|at| text.span(at, 1)),
        Node::Tag(tag) => Some(tag.span),
    });
    match stray {
        Some(span) => Err(Diagnostic::new(span, "nothing can stand before the first `{{when}}`")
            .help("move it into a branch, or before the `{{#match}}`")),
        None => Ok(()),
    }
}
