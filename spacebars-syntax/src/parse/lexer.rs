//! Splits a template into texts and tags.

use std::ops::Range;

use super::failure::Parsed;
use super::grammar::Grammar;
use super::habits;
use super::html_comments::HtmlComments;
use super::tag::{Enclosing, LexedKind, LexedTag};
use crate::report::Code;
use crate::{Diagnostic, Result};

/// How many broken tags are passed over. Each may have been read to the end of the text.
#[cfg(feature = "editor")]
const SKIPPED_TAGS: usize = 64;

pub(super) enum Token {
    Text {
        written: Range<usize>,
        /// What whitespace control leaves of it.
        kept: Range<usize>,
    },
    Tag(Box<LexedTag>),
}

struct Lexer<'a> {
    grammar: &'a Grammar<'a>,
    rest: &'a str,
    tokens: Vec<Token>,
    open: Vec<Enclosing>,
    comments: HtmlComments,
}

impl Grammar<'_> {
    pub(super) fn tokens(&self) -> Result<Vec<Token>> {
        let mut lexer = Lexer::new(self);
        lexer.read()?;
        Ok(lexer.tokens)
    }

    /// The tokens, with whatever `stand_in` gives for each tag that does not parse.
    #[cfg(feature = "editor")]
    pub(super) fn tokens_despite_faults(
        &self,
        stand_in: impl Fn(&str) -> Option<LexedTag>,
    ) -> Vec<Token> {
        let mut lexer = Lexer::new(self);
        for _ in 0..SKIPPED_TAGS {
            if lexer.read().is_ok() {
                break;
            }
            stand_in(lexer.rest).into_iter().for_each(|tag| lexer.push(tag));
            lexer.rest = lexer.rest.strip_prefix("{{").unwrap_or(lexer.rest);
        }
        lexer.tokens
    }
}

impl<'a> Lexer<'a> {
    fn new(grammar: &'a Grammar<'a>) -> Self {
        Self {
            grammar,
            rest: &grammar.text[grammar.span.start..],
            tokens: Vec::new(),
            open: Vec::new(),
            comments: HtmlComments::default(),
        }
    }

    /// Reads to the end, or up to the first tag that does not parse.
    fn read(&mut self) -> Result<()> {
        while !self.rest.is_empty() {
            if self.grammar.is_handlebars() { self.handlebars()? } else { self.spacebars()? }
        }
        Ok(())
    }

    /// Takes `length` bytes as text and drops the `skipped` after them.
    fn text(&mut self, length: usize, skipped: usize) {
        let start = self.grammar.offset(self.rest);
        if length > 0 {
            self.tokens
                .push(Token::Text { written: start..start + length, kept: start..start + length });
        }
        self.rest = &self.rest[length + skipped..];
    }

    fn spacebars(&mut self) -> Result<()> {
        self.text_before_tag();
        let after_braces = self.rest.trim_start_matches('{');
        if after_braces.starts_with('|') {
            self.grammar.count_word(self.rest)?;
            self.text(self.rest.len() - after_braces.len(), 1);
            return Ok(());
        }
        self.tag()
    }

    fn text_before_tag(&mut self) {
        let length = self.comments.text_before_tag(self.rest);
        self.text(length, 0);
    }

    fn handlebars(&mut self) -> Result<()> {
        let before = self.rest.find("{{").map(|at| &self.rest[..at]);
        match before {
            None => self.text(self.rest.len(), 0),
            Some(text) if text.ends_with("\\\\") => self.text(text.len() - 1, 1),
            Some(text) if text.ends_with('\\') => {
                self.grammar.count_word(self.rest)?;
                self.text(text.len() - 1, 1);
                let escaped = self.rest[2..].find("{{").map_or(self.rest, |at| {
                    let text = &self.rest[..at + 2];
                    text.strip_suffix("\\\\").or(text.strip_suffix('\\')).unwrap_or(text)
                });
                self.text(escaped.len(), 0);
                return Ok(());
            }
            Some(text) => self.text(text.len(), 0),
        }
        self.tag()
    }

    fn tag(&mut self) -> Result<()> {
        if self.rest.is_empty() {
            return Ok(());
        }
        self.grammar.count_word(self.rest)?;
        if self.rest.starts_with("{{{{") {
            return self.raw_block();
        }
        let tag = self.accept(
            self.grammar.tag(self.rest, self.open.last().copied().unwrap_or(Enclosing::Other)),
        )?;
        self.push(tag);
        Ok(())
    }

    fn push(&mut self, tag: LexedTag) {
        match &tag.kind {
            LexedKind::Open(opening) if opening.call.name() == "match" => {
                self.open.push(Enclosing::Match)
            }
            LexedKind::Open(_) => self.open.push(Enclosing::Other),
            LexedKind::Close(_) => drop(self.open.pop()),
            _ => {}
        }
        self.tokens.push(Token::Tag(Box::new(tag)));
    }

    fn accept(&mut self, parsed: Parsed<'a, LexedTag>) -> Result<LexedTag> {
        match parsed {
            Ok((rest, tag)) => {
                self.rest = rest;
                Ok(tag)
            }
            Err(nom::Err::Failure(super::failure::Failure(Some(diagnostic)))) => {
                Err(self.with_habit(diagnostic))
            }
            Err(_) => Err(self.grammar.expected(self.rest, "a tag")),
        }
    }

    /// `error`, or a better one if the tag that it is in follows another language.
    fn with_habit(&self, error: Diagnostic) -> Diagnostic {
        let in_words =
            error.span().filter(|_| *error.code() == Code::Unexpected).and_then(|span| {
                let at = span.start.checked_sub(self.grammar.offset(self.rest))?;
                let (message, help) = habits::find(self.rest, at)?;
                Some(Diagnostic::new(span, message).help(help))
            });
        in_words.unwrap_or(error)
    }

    fn raw_block(&mut self) -> Result<()> {
        let open = self.accept(self.grammar.raw_opening(self.rest))?;
        let span = open.span;
        let name = match &open.kind {
            LexedKind::Open(opening) => opening.call.name().to_owned(),
            _ => String::new(),
        };
        self.tokens.push(Token::Tag(Box::new(open)));
        let close = format!("{{{{{{{{/{name}}}}}}}}}");
        let mut depth = 0_usize;
        let end = self.rest.match_indices("{{{{").map(|(at, _)| at).find(|&at| {
            let closes = self.rest[at + 4..].starts_with('/');
            let ends = closes && depth == 0;
            depth = if closes { depth.saturating_sub(1) } else { depth + 1 };
            ends
        });
        let Some(end) = end.filter(|&end| self.rest[end..].starts_with(&close)) else {
            return Err(Diagnostic::new(span, "this raw block is never closed")
                .help(format!("end it with `{close}`")));
        };
        self.text(end, 0);
        let span = self.grammar.between(self.rest, &self.rest[close.len()..]);
        self.tokens.push(Token::Tag(Box::new(LexedTag {
            kind: LexedKind::Close(name),
            span,
            trims_before: false,
            trims_after: false,
        })));
        self.text(0, close.len());
        Ok(())
    }
}
