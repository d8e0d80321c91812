//! Nests the lexer's tokens into blocks.

use std::ops::Range;
use std::sync::Arc;

use super::grammar::Grammar;
use super::lexer::Token;
use super::tag::{self, BlockForm, LexedKind, OpeningTag};
use crate::ast::{
    Argument, BlockTag, Body, FixedText, Inclusion, Inlines, Invocation, Literal, MatchTag,
    NamedBody, Piece, Tag, TagKind,
};
use crate::ir::Name;
use crate::{Diagnostic, Dialect, Result, Span, advice, foreign, limits, with_room};

pub(super) fn build(tokens: Vec<Token>, grammar: &Grammar<'_>) -> Result<Arc<Body>> {
    let foreign = foreign::find(grammar.text, grammar.span, texts(&tokens));
    let foreign = (!foreign.is_empty()).then(|| foreign.into());
    let mut builder = Builder { tokens: tokens.into_iter(), grammar, fills: Vec::new(), foreign };
    match builder.body(0)? {
        (body, None) => builder.refuse_fills(0).map(|()| body),
        (_, Some(tag)) => Err(builder.stray(&tag)),
    }
}

/// Where the texts among `tokens` are, apart from those of raw blocks.
fn texts(tokens: &[Token]) -> impl Iterator<Item = Range<usize>> {
    let mut is_raw = false;
    tokens.iter().filter_map(move |token| match token {
        Token::Text { written, .. } => (!is_raw).then(|| written.clone()),
        Token::Tag(tag) => {
            is_raw = matches!(tag.kind, LexedKind::Open(OpeningTag { form: BlockForm::Raw, .. }));
            None
        }
    })
}

struct Builder<'a> {
    tokens: std::vec::IntoIter<Token>,
    grammar: &'a Grammar<'a>,
    /// The fills that no block has taken yet.
    fills: Vec<NamedBody>,
    /// Where tags of other template languages are, if there are any.
    foreign: Option<Arc<[Range<usize>]>>,
}

/// The block that a closing tag must name.
struct OpenBlock {
    name: String,
    span: Span,
}

/// A body, and the tag that ended it.
type Ended = (Arc<Body>, Option<tag::LexedTag>);

impl Builder<'_> {
    fn written(&self, span: Span) -> &str {
        &self.grammar.text[span.start..span.end]
    }

    /// The first of `spellings` that the template has in `range`, up to its closing braces.
    fn spelled(&self, range: Range<usize>, spellings: &[String]) -> Option<Span> {
        let text = &self.grammar.text[range.clone()];
        let is_whole = |&(at, found): &(usize, &str)| {
            !text[..at].ends_with('{')
                && !text[at + found.len()..].starts_with(char::is_alphanumeric)
        };
        let found = |spelling| text.match_indices::<&String>(spelling).find(is_whole);
        let (at, found) = spellings.iter().find_map(found)?;
        let start = range.start + at;
        Some(Span::new(self.grammar.span.file, start, start + found.len()))
    }

    /// The error for an `{{else}}` or a closing `tag` that is in no block.
    fn stray(&self, tag: &tag::LexedTag) -> Diagnostic {
        let written = self.written(tag.span);
        let LexedKind::Close(name) = &tag.kind else {
            return Diagnostic::new(tag.span, format!("`{written}` stands outside any block"))
                .help(
                    "move it into a block, such as `{{#if condition}}`, or write `{{[else]}}` for \
                     a field of that name",
                );
        };
        let error = Diagnostic::new(tag.span, format!("`{written}` closes no block"));
        let starts = ["{#", "{{", "{{ ", "{% "].map(|start| format!("{start}{name}"));
        match self.spelled(self.grammar.span.start..tag.span.start, &starts) {
            Some(start) => error
                .also(start, "this opens no block")
                .help(format!("a block starts with two braces and a `#`: `{{{{#{name} …}}}}`")),
            None => error.help(
                "remove it, or open the block before it with a `#`, as in `{{#if condition}}`",
            ),
        }
    }

    fn empty(&self, at: usize) -> Body {
        let end = Span::new(self.grammar.span.file, at, at);
        Body { nodes: Vec::new(), inlines: Inlines::default(), dialect: self.grammar.dialect, end }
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
                LexedKind::Comment => {}
                LexedKind::Value { call, braces } => {
                    push(&mut body, TagKind::Value { call, braces }, span)
                }
                LexedKind::Inclusion { call, indent } => push(
                    &mut body,
                    TagKind::Inclusion(Inclusion { call, indent, content: None }),
                    span,
                ),
                LexedKind::Open(opening) => {
                    let opened = OpenBlock { name: opening.closing_name().to_owned(), span };
                    with_room(|| self.block(&mut body, opening, span, &opened, depth + 1))?;
                }
                LexedKind::Else(_) | LexedKind::When(_) | LexedKind::Close(_) => {
                    body.end = span;
                    return Ok((Arc::new(body), Some(tag)));
                }
            }
        }
        Ok((Arc::new(body), None))
    }

    fn text(&self, body: &mut Body, range: Range<usize>) {
        let piece = &self.grammar.text[range.clone()];
        match body.nodes.last_mut() {
            _ if piece.is_empty() => {}
            Some(Piece::Text(text)) => {
                text.pieces.push((text.text.len(), range.start));
                text.text.push_str(piece);
            }
            _ => body.nodes.push(Piece::Text(FixedText {
                text: piece.to_owned(),
                file: self.grammar.span.file,
                pieces: vec![(0, range.start)],
                foreign: self.foreign.clone(),
            })),
        }
    }

    /// Reads a block up to its closing tag and adds it to `parent`.
    fn block(
        &mut self,
        parent: &mut Body,
        opening: OpeningTag,
        span: Span,
        opened: &OpenBlock,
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
        let OpeningTag { form, call, parameters } = opening;
        let outer_fills = self.fills.len();
        let (main, mut end) = self.body(depth)?;
        let is_plain = form == BlockForm::Block && call.name() != "match";
        let fills = if is_plain { self.fills.split_off(outer_fills) } else { Vec::new() };
        let mut arms = Vec::new();
        while let Some(tag::LexedTag { kind: LexedKind::When(patterns), .. }) = end {
            let (body, next) = self.body(depth)?;
            arms.push((patterns, body));
            end = next;
        }
        let inverse = self.inverse(end, opened, depth)?;
        self.refuse_fills(outer_fills)?;
        if let (Some(_), BlockForm::Slot | BlockForm::Fill) = (&inverse, &form) {
            return Err(Diagnostic::new(
                main.end,
                format!("`#*{}` has no `{{{{else}}}}`", call.name()),
            )
            .help("what a slot holds is its default"));
        }
        if let (Some(_), BlockForm::Fragment) = (&inverse, &form) {
            return Err(Diagnostic::new(main.end, "`#*fragment` has no `{{else}}`")
                .help("put an `{{#if}}` inside it"));
        }
        if let (Some(_), BlockForm::Partial | BlockForm::Inline(_)) = (&inverse, &form) {
            return Err(Diagnostic::new(main.end, "a partial's block has no `{{else}}`")
                .help("put an `{{#if}}` inside it"));
        }
        let kind = match form {
            BlockForm::Inline(name) => {
                parent.inlines.add(name, main);
                return Ok(());
            }
            BlockForm::Slot => TagKind::Slot(named(call, parameters, main)),
            BlockForm::Fragment => TagKind::Fragment(named(call, parameters, main)),
            BlockForm::Fill => {
                self.fills.push(named(call, parameters, main));
                return Ok(());
            }
            BlockForm::Partial => {
                TagKind::Inclusion(Inclusion { call, indent: String::new(), content: Some(main) })
            }
            BlockForm::Raw => match (call.name(), main.nodes.first()) {
                ("raw", Some(Piece::Text(text))) => {
                    let Span { start, end, .. } = text.span(0, text.text.len());
                    self.text(parent, start..end);
                    return Ok(());
                }
                ("raw", _) => return Ok(()),
                (_, Some(Piece::Text(text))) => TagKind::RawBlock { text: text.text.clone(), call },
                _ => TagKind::RawBlock { text: String::new(), call },
            },
            _ if !arms.is_empty() => {
                require_blank(&main)?;
                TagKind::Match(MatchTag { call, arms, otherwise: inverse })
            }
            BlockForm::Inverted => {
                let otherwise = inverse.unwrap_or_else(|| Arc::new(self.empty(span.end)));
                let inverse = Some(main);
                let main = otherwise;
                TagKind::Block(BlockTag { call, parameters, main, inverse, fills })
            }
            BlockForm::Block => TagKind::Block(BlockTag { call, parameters, main, inverse, fills }),
        };
        push(parent, kind, span);
        Ok(())
    }

    fn refuse_fills(&self, start: usize) -> Result<()> {
        self.fills.get(start).map_or(Ok(()), |fill| {
            let error = Diagnostic::new(
                fill.name.span,
                "this fill stands in no block of a layout or a component",
            );
            Err(error.help(match self.grammar.dialect {
Dialect::Spacebars => "put it directly between `{{#layout}}` and `{{/layout}}`, before any `{{else}}`",
Dialect::Handlebars => "in Handlebars only a component has fills; for a partial, write `{{#*inline \"name\"}}`",
}))
        })
    }

    /// Reads from the tag that ended a block's main branch to the block's closing tag.
    fn inverse(
        &mut self,
        end: Option<tag::LexedTag>,
        opened: &OpenBlock,
        depth: usize,
    ) -> Result<Option<Arc<Body>>> {
        match end {
            Some(tag::LexedTag { kind: LexedKind::Else(Some(opening)), span, .. }) => {
                let mut chained = self.empty(span.end);
                with_room(|| self.block(&mut chained, opening, span, opened, depth + 1))?;
                Ok(Some(Arc::new(chained)))
            }
            Some(tag::LexedTag { kind: LexedKind::Else(None), span, .. }) => match self
                .body(depth)?
            {
                (
                    _,
                    Some(
                        second @ tag::LexedTag {
                            kind: LexedKind::Else(_) | LexedKind::When(_), ..
                        },
                    ),
                ) => {
                    let error = Diagnostic::new(
                        second.span,
                        "nothing can follow a block's `{{else}}` branch",
                    );
                    Err(error.also(span, "that branch starts here").help(
                        "put the plain `{{else}}` last, and write `{{else if condition}}` before \
                         it",
                    ))
                }
                (body, end) => self.close(end, opened).map(|()| Some(body)),
            },
            end => self.close(end, opened).map(|()| None),
        }
    }

    fn close(&self, end: Option<tag::LexedTag>, opened: &OpenBlock) -> Result<()> {
        let wanted = format!("{{{{/{}}}}}", opened.name);
        match end {
            Some(tag::LexedTag { kind: LexedKind::Close(name), .. }) if name == opened.name => {
                Ok(())
            }
            Some(tag) => {
                let found = self.written(tag.span);
                let is_foreign_end = |name: &str| name.starts_with("end") || name == "for";
                let is_branch =
                    matches!(&*opened.name, "else" | "elif" | "elseif" | "when" | "case");
                let help = match (advice::on_keyword(&opened.name), &tag.kind) {
                    (Some(help), _) if is_branch => help.to_owned(),
                    (_, LexedKind::Close(name)) if is_foreign_end(name) => {
                        format!("a block ends with its own name: `{wanted}`")
                    }
                    _ => format!("close the inner block first, with `{wanted}`"),
                };
                let error =
                    Diagnostic::new(tag.span, format!("expected `{wanted}`, found `{found}`"));
                Err(error.also(opened.span, "this block is still open").help(help))
            }
            None => {
                let name = &opened.name;
                let error =
                    Diagnostic::new(opened.span, format!("the block `{name}` is never closed"));
                let ends = ["{{end", "{{ end", "{% end"]
                    .iter()
                    .flat_map(|start| [name, "for", ""].map(|word| format!("{start}{word}")));
                let ends: Vec<String> = [format!("{{/{name}")].into_iter().chain(ends).collect();
                Err(match self.spelled(opened.span.end..self.grammar.span.end, &ends) {
                    Some(end) => error
                        .also(end, "this does not close it")
                        .help(format!("write `{wanted}` there")),
                    None => error.help(format!("add `{wanted}` where it ends")),
                })
            }
        }
    }
}

/// `body` under the name that `call` has in quotes.
fn named(call: Invocation, parameters: Vec<Name>, body: Arc<Body>) -> NamedBody {
    let (text, span) = match call.positional.first() {
        Some(Argument::Literal(Literal::Text(text), span)) => (text.clone(), *span),
        _ => (String::new(), call.head.span()),
    };
    let values = call.positional.into_iter().skip(1).collect();
    NamedBody {
        name: Name { text, exact: true, span },
        values,
        parameters,
        keywords: call.keywords,
        body,
    }
}

fn push(body: &mut Body, kind: TagKind, span: Span) {
    body.nodes.push(Piece::Tag(Box::new(Tag { kind, span })));
}

/// What stands before the first `{{when}}` would never be rendered.
fn require_blank(body: &Body) -> Result<()> {
    let stray = body.nodes.iter().find_map(|node| match node {
        Piece::Text(text) => {
            text.text.find(|c: char| !c.is_whitespace()).map(|at| text.span(at, 1))
        }
        Piece::Tag(tag) => Some(tag.span),
    });
    match stray {
        Some(span) => Err(Diagnostic::new(span, "nothing can stand before the first `{{when}}`")
            .help("move it into a branch, or before the `{{#match}}`")),
        None => Ok(()),
    }
}
