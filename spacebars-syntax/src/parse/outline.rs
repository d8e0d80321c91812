//! The tags of a text as they are written, for a tool that rewrites the white space around them.

use std::cell::Cell;
use std::ops::Range;

use super::grammar::Grammar;
use super::lexer::Token;
use super::tag::{BlockForm, LexedKind, LexedTag, OpeningTag};
use super::whitespace;
use crate::ast::{Argument, Case, Invocation, Literal};
use crate::names::content_slot;
use crate::weight::Weight;
use crate::{Dialect, FileId, Span, with_room};

/// One pair of braces, and what is between them.
#[derive(Debug)]
pub struct WrittenTag {
    /// What it does.
    pub role: TagRole,
    /// Where it is.
    pub range: Range<usize>,
    /// `range`, with the white space beside it that a `~` or a standalone line removes.
    pub silenced: Range<usize>,
    /// Whether it starts with a `~`.
    pub trims_before: bool,
    /// Whether it ends with a `~`.
    pub trims_after: bool,
    /// The helper, block or template that it names. It is empty if data chooses the template.
    pub name: String,
    /// What a Handlebars partial puts before each of its lines.
    pub indent: String,
    /// Its paths, literals, lists and keywords, in order. White space in them is significant.
    pub words: Vec<Range<usize>>,
}

/// What a tag does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TagRole {
    /// `{{! note}}`
    Comment,
    /// `{{name}}`
    Value,
    /// `{{> name}}`
    Inclusion,
    /// `{{#name}}`, `{{^name}}` or `{{#> name}}`
    Block,
    /// `{{#*inline "name"}}`
    Inline,
    /// `{{#*slot "name"}}`
    Slot,
    /// `{{#*fill "name"}}`
    Fill,
    /// `{{#*fragment "name"}}`
    Fragment,
    /// `{{{{name}}}}`
    Raw,
    /// `{{else}}`, or `{{else name}}`
    Else,
    /// `{{when pattern}}`
    When,
    /// `{{/name}}`
    Close,
}

impl WrittenTag {
    /// Whether a closing tag belongs to it.
    pub fn opens(&self) -> bool {
        use TagRole::{Block, Fill, Fragment, Inline, Raw, Slot};
        matches!(self.role, Block | Fill | Fragment | Inline | Raw | Slot)
    }

    /// Whether it shows what the template's caller has passed as content.
    pub fn shows_content(&self) -> bool {
        content_slot(&self.name).is_some()
    }
}

/// The tags of `text`, or nothing if one of them is faulty. Their nesting is not checked.
pub fn outline(text: &str, dialect: Dialect) -> Option<Vec<WrittenTag>> {
    let span = Span::new(FileId::NONE, 0, text.len());
    let weight = &Cell::new(Weight(0));
    let grammar = Grammar { text, span, dialect, weight, counted: Cell::new(0) };
    let mut tokens = with_room(|| grammar.tokens()).ok()?;
    whitespace::trim(&mut tokens, text, dialect);

    let mut tags = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        let Token::Tag(lexed) = token else { continue };
        let mut tag = written(lexed, text);
        if let [.., Token::Text { written, kept }] = &tokens[..at] {
            tag.silenced.start -= written.end - kept.end;
        }
        if let [Token::Text { written, kept }, ..] = &tokens[at + 1..] {
            tag.silenced.end += kept.start - written.start;
        }
        tags.push(tag);
    }
    Some(tags)
}

fn written(lexed: &LexedTag, text: &str) -> WrittenTag {
    let range = lexed.span.start..lexed.span.end;
    let mut tag = WrittenTag {
        role: TagRole::Comment,
        silenced: range.clone(),
        range,
        trims_before: lexed.trims_before,
        trims_after: lexed.trims_after,
        name: String::new(),
        indent: String::new(),
        words: Vec::new(),
    };
    match &lexed.kind {
        LexedKind::Comment => {}
        LexedKind::Value { call, .. } => tag.read_call(TagRole::Value, call),
        LexedKind::Inclusion { call, indent } => {
            tag.read_call(TagRole::Inclusion, call);
            tag.indent.clone_from(indent);
        }
        LexedKind::Open(opening) => tag.read_opening(opening),
        LexedKind::Else(opening) => {
            opening.iter().for_each(|opening| tag.read_opening(opening));
            tag.role = TagRole::Else;
        }
        LexedKind::When(cases) => {
            tag.role = TagRole::When;
            cases.iter().map(Case::span).for_each(|span| tag.add_word(span));
            cases.iter().flat_map(Case::fields).for_each(|(_, name)| tag.add_word(name.span));
        }
        LexedKind::Close(name) => {
            tag.role = TagRole::Close;
            let start = text[tag.range.clone()].rfind(name).map(|at| tag.range.start + at);
            tag.words.extend(start.map(|start| start..start + name.len()));
        }
    }
    tag.words.sort_by_key(|word| word.start);
    tag
}

impl WrittenTag {
    fn add_word(&mut self, span: Span) {
        self.words.push(span.start..span.end);
    }

    fn read_opening(&mut self, opening: &OpeningTag) {
        let role = match opening.form {
            BlockForm::Block | BlockForm::Inverted | BlockForm::Partial => TagRole::Block,
            BlockForm::Inline(_) => TagRole::Inline,
            BlockForm::Slot => TagRole::Slot,
            BlockForm::Fill => TagRole::Fill,
            BlockForm::Fragment => TagRole::Fragment,
            BlockForm::Raw => TagRole::Raw,
        };
        self.read_call(role, &opening.call);
        opening.parameters.iter().for_each(|name| self.add_word(name.span));
        if let BlockForm::Inline(name) = &opening.form {
            self.name.clone_from(name);
        }
    }

    fn read_call(&mut self, role: TagRole, call: &Invocation) {
        self.role = role;
        self.name = template_of(call).to_owned();
        let mut calls = vec![call];
        while let Some(call) = calls.pop() {
            call.keywords.iter().for_each(|(key, _)| self.add_word(key.span));
            let values = call.keywords.iter().map(|(_, value)| value);
            for argument in [&call.head].into_iter().chain(&call.positional).chain(values) {
                match argument {
                    Argument::Call(inner, _) => calls.push(inner),
                    _ => self.add_word(argument.span()),
                }
            }
        }
    }
}

fn template_of(call: &Invocation) -> &str {
    if !matches!(call.name(), "Template.dynamic" | "UI.dynamic") {
        return call.path().map_or("", |path| path.template_name());
    }
    match call.keywords.iter().find(|(key, _)| key.text == "template") {
        Some((_, Argument::Literal(Literal::Text(name), _))) => name,
        _ => "",
    }
}
