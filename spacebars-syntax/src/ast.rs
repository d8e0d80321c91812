//! The tree of tags. It knows nothing of HTML: markup is still text here.

use std::collections::HashMap;
use std::sync::Arc;

use crate::ir::{Name, Pattern};
use crate::limits::TAG_COST;
use crate::{Dialect, FileId, Span};

/// A template, or one branch of a block.
#[derive(Clone, Debug)]
pub(crate) struct Body {
    /// Neighbouring texts are joined, so that HTML is read as it will be written.
    pub nodes: Vec<Piece>,
    /// The inline partials defined here. They are visible in the whole body.
    pub inlines: Inlines,
    pub dialect: Dialect,
    /// The empty span where the body ends.
    pub end: Span,
}

impl Body {
    /// The lines of its own texts.
    pub fn line_count(&self) -> usize {
        let lines = |node: &Piece| match node {
            Piece::Text(text) => text.text.split('\n').count(),
            Piece::Tag(_) => 0,
        };
        self.nodes.iter().map(lines).sum()
    }
}

/// The inline partials of one body. Copies share them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Inlines(Option<Arc<InlineTable>>);

#[derive(Clone, Debug, Default)]
struct InlineTable {
    in_order: Vec<(String, Arc<Body>)>,
    /// The last one of each name.
    by_name: HashMap<String, Arc<Body>>,
}

impl Inlines {
    pub fn add(&mut self, name: String, body: Arc<Body>) {
        let table = Arc::make_mut(self.0.get_or_insert_default());
        table.by_name.insert(name.clone(), body.clone());
        table.in_order.push((name, body));
    }

    pub fn get(&self, name: &str) -> Option<&Arc<Body>> {
        self.0.as_ref()?.by_name.get(name)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    pub fn iter(&self) -> impl Iterator<Item = &(String, Arc<Body>)> {
        self.0.iter().flat_map(|table| &table.in_order)
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Piece {
    Text(FixedText),
    Tag(Box<Tag>),
}

impl Piece {
    /// The block, if this is an `#if` or an `#unless`.
    pub fn condition(&self) -> Option<&BlockTag> {
        match self {
            Self::Tag(tag) => tag.condition(),
            Self::Text(_) => None,
        }
    }

    /// What a copy of it counts for against the limit on expansion.
    pub fn cost(&self) -> usize {
        match self {
            Self::Text(text) => text.text.len(),
            Self::Tag(tag) => {
                let held = match &tag.kind {
                    TagKind::RawBlock { text, .. } => text.len(),
                    TagKind::Match(block) => {
                        let cases = block.arms.iter().flat_map(|(cases, _)| cases);
                        cases.map(|case| TAG_COST / 4 + case.span().end - case.span().start).sum()
                    }
                    _ => 0,
                };
                TAG_COST.max(tag.span.end - tag.span.start + held)
            }
        }
    }
}

/// A node's number, and an offset in its text.
pub(crate) type Position = (usize, usize);

/// Adds a part of `nodes` to `out`, joining texts where they meet.
pub(crate) fn copy_nodes(nodes: &[Piece], from: Position, to: Position, out: &mut Vec<Piece>) {
    for (at, node) in nodes.iter().enumerate().take(to.0 + 1).skip(from.0) {
        let Piece::Text(text) = node else {
            out.extend((at < to.0).then(|| node.clone()));
            continue;
        };
        let start = if at == from.0 { from.1 } else { 0 };
        let end = if at == to.0 { to.1 } else { text.text.len() };
        match out.last_mut() {
            _ if start == end => {}
            Some(Piece::Text(last)) => last.append(&text.slice(start..end)),
            _ => out.push(Piece::Text(text.slice(start..end))),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Tag {
    pub kind: TagKind,
    /// The tag, or a block's opening tag.
    pub span: Span,
}

impl Tag {
    /// The block, if this is an `#if` or an `#unless`.
    pub fn condition(&self) -> Option<&BlockTag> {
        let TagKind::Block(block) = &self.kind else { return None };
        matches!(block.call.name(), "if" | "unless").then_some(block)
    }

    /// The bodies that are directly inside it.
    pub fn bodies(&self) -> Vec<&Arc<Body>> {
        match &self.kind {
            TagKind::Block(BlockTag { main, inverse, fills, .. }) => [main]
                .into_iter()
                .chain(inverse)
                .chain(fills.iter().map(|fill| &fill.body))
                .collect(),
            TagKind::Match(block) => {
                block.arms.iter().map(|(_, body)| body).chain(&block.otherwise).collect()
            }
            TagKind::Inclusion(inclusion) => inclusion.content.iter().collect(),
            TagKind::Slot(NamedBody { body, .. })
            | TagKind::Fragment(NamedBody { body, .. })
            | TagKind::Part(body) => vec![body],
            TagKind::Value { .. } | TagKind::RawBlock { .. } => Vec::new(),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum TagKind {
    Value {
        call: Invocation,
        braces: Braces,
    },
    Inclusion(Inclusion),
    Block(BlockTag),
    Match(MatchTag),
    /// `{{#*slot "name"}}`, with its default.
    Slot(NamedBody),
    /// `{{#*fragment "name"}}`
    Fragment(NamedBody),
    RawBlock {
        call: Invocation,
        text: String,
    },
    /// One file's share of a page that is joined from several.
    Part(Arc<Body>),
}

/// How a value is written: escaped, or as it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Braces {
    Double,
    Triple,
}

/// Fixed text, joined across comments and escapes.
#[derive(Clone, Debug)]
pub(crate) struct FixedText {
    pub text: String,
    pub file: FileId,
    /// Where each joined piece starts, in `text` and in the file.
    pub pieces: Vec<(usize, usize)>,
    /// Where tags of other template languages are in the file, if there are any.
    pub foreign: Option<Arc<[std::ops::Range<usize>]>>,
}

impl FixedText {
    pub fn slice(&self, range: std::ops::Range<usize>) -> Self {
        let inside =
            self.pieces.iter().filter(|(here, _)| range.start < *here && *here < range.end);
        let inside = inside.map(|(here, there)| (here - range.start, *there));
        let pieces = [(0, self.span(range.start, 0).start)].into_iter().chain(inside).collect();
        Self {
            text: self.text[range].to_owned(),
            file: self.file,
            pieces,
            foreign: self.foreign.clone(),
        }
    }

    pub fn append(&mut self, more: &Self) {
        self.pieces
            .extend(more.pieces.iter().map(|(here, there)| (self.text.len() + here, *there)));
        self.text.push_str(&more.text);
    }

    pub fn span(&self, offset: usize, length: usize) -> Span {
        let (here, there) =
            self.pieces[self.pieces.partition_point(|(here, _)| *here <= offset) - 1];
        let start = there + offset - here;
        Span::new(self.file, start, start + length)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Inclusion {
    pub call: Invocation,
    /// The whitespace before a Handlebars partial that is alone on its line.
    pub indent: String,
    /// The content of `{{#> name}}`.
    pub content: Option<Arc<Body>>,
}

/// The name of the block `{{#*tracked}}`. No path is written so.
pub(crate) const TRACKED: &str = "*tracked";

#[derive(Clone, Debug)]
pub(crate) struct BlockTag {
    pub call: Invocation,
    pub parameters: Vec<Name>,
    pub main: Arc<Body>,
    pub inverse: Option<Arc<Body>>,
    /// The `{{#*fill "name"}}` blocks that stood directly in `main`.
    pub fills: Vec<NamedBody>,
}

impl BlockTag {
    /// Whether it passes content. The white space between fills is none.
    pub fn has_content(&self) -> bool {
        let is_blank =
            |piece: &Piece| matches!(piece, Piece::Text(text) if text.text.trim_ascii().is_empty());
        self.fills.is_empty() || !self.main.nodes.iter().all(is_blank)
    }
}

/// A slot, what fills one, or a fragment.
#[derive(Clone, Debug)]
pub(crate) struct NamedBody {
    pub name: Name,
    /// The values that a slot hands to its fill.
    pub values: Vec<Argument>,
    /// What a fill calls those.
    pub parameters: Vec<Name>,
    /// A fill's arguments, or a slot's options.
    pub keywords: Vec<(Name, Argument)>,
    pub body: Arc<Body>,
}

/// One alternative of a `{{when}}`.
#[derive(Clone, Debug)]
pub(crate) enum Case {
    Variant(Pattern<Name>),
    Literal(Literal, Span),
}

impl Case {
    pub fn variant(&self) -> Option<&Pattern<Name>> {
        if let Self::Variant(pattern) = self { Some(pattern) } else { None }
    }

    pub fn fields(&self) -> &[(String, Name)] {
        self.variant().map_or(&[], |pattern| &pattern.fields)
    }

    pub fn span(&self) -> Span {
        match self {
            Self::Variant(Pattern { span, .. }) | Self::Literal(_, span) => *span,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct MatchTag {
    pub call: Invocation,
    pub arms: Vec<(Vec<Case>, Arc<Body>)>,
    pub otherwise: Option<Arc<Body>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Invocation {
    pub head: Argument,
    pub positional: Vec<Argument>,
    pub keywords: Vec<(Name, Argument)>,
}

impl Invocation {
    pub fn path(&self) -> Option<&Path> {
        match &self.head {
            Argument::Path(path) => Some(path),
            _ => None,
        }
    }

    /// The head as it was written, or nothing when it is no path.
    pub fn name(&self) -> &str {
        self.path().map_or("", |path| &path.written)
    }

    pub fn has_arguments(&self) -> bool {
        !self.positional.is_empty() || !self.keywords.is_empty()
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Argument {
    Path(Path),
    Literal(Literal, Span),
    Call(Box<Invocation>, Span),
    List(Vec<Argument>, Span),
}

impl Argument {
    pub fn span(&self) -> Span {
        match self {
            Self::Path(Path { span, .. })
            | Self::Literal(_, span)
            | Self::Call(_, span)
            | Self::List(_, span) => *span,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Literal {
    Null,
    Bool(bool),
    Integer(i64),
    WideInteger(crate::ir::Wide),
    Float(f64),
    Text(String),
}

#[derive(Clone, Debug)]
pub(crate) struct Path {
    pub anchor: Anchor,
    pub steps: Vec<Name>,
    pub written: String,
    pub span: Span,
}

impl Path {
    /// The path as the name of a template.
    pub fn template_name(&self) -> &str {
        self.single().map_or(&self.written, |name| &name.text)
    }

    /// The path's only name, when it is a plain one such as `title`.
    pub fn single(&self) -> Option<&Name> {
        match (self.anchor, self.steps.as_slice()) {
            (Anchor::None, [name]) => Some(name),
            _ => None,
        }
    }
}

/// Where a path starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Anchor {
    /// At a variable, a helper or the data context.
    None,
    /// At the data context so many levels out: `this` is 0 and `..` is 1.
    Context(usize),
    /// At an `@` variable so many loops out.
    Data(usize),
}
