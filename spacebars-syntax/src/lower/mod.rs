//! The tree of tags to the lowered form.
//!
//! One walk does it. Fixed text is read as HTML by the module for the [`Place`] it stands in
//! (`content`, `start_tag`, `attribute`, `raw_text`, `comment`), and each tag that is met goes to
//! `tag`, `block` or `inclusion`, which lower its branches in that same place.

mod attribute;
mod block;
mod comment;
mod content;
mod context;
mod enclosure;
mod expression;
mod inclusion;
mod indent;
mod lookahead;
mod place;
mod raw_text;
mod recursion;
mod scope;
mod start_tag;
mod stream;
mod strip;
mod tag;

use std::collections::HashSet;
use std::rc::Rc;

use self::content::OpenElement;
use self::indent::Indent;
use self::place::Place;
use self::scope::Scope;
use self::start_tag::TagFacts;
use self::stream::{BodyEnd, Stream};
use crate::ast::{self, Body};
use crate::html::namespace::Namespace;
use crate::ir::{Escape, Media, Node, Program, Var};
use crate::{Diagnostic, Dialect, File, FileId, Result, Span, Template, limits};

/// Finds the templates that inclusions name.
pub trait Loader {
    /// The template that `name` means at `from`, if any.
    ///
    /// # Errors
    ///
    /// The template's file is faulty, or the name is ambiguous.
    fn find(&mut self, name: &str, from: Span) -> Result<Option<Template>>;

    /// The error for a name that [`Loader::find`] did not find.
    fn not_found(&mut self, name: &str, from: Span) -> Diagnostic;
}

/// What a template produces.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Output {
    /// HTML, checked and escaped by context.
    #[default]
    Html,
    /// HTML that is not checked, with every value escaped alike.
    UncheckedHtml,
    /// Text, with nothing escaped.
    Text,
}

/// What the outermost data context is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Root {
    /// One Rust value.
    #[default]
    Value,
    /// The Rust variables in scope.
    Locals,
}

/// The choices that lowering depends on.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// What the template produces.
    pub output: Output,
    /// What the outermost data context is.
    pub root: Root,
    /// Whether whitespace that only indents markup is dropped.
    pub strip_whitespace: bool,
    /// Names that mean a helper even without arguments.
    pub helpers: Vec<String>,
    /// The templates that a dynamic inclusion may choose from.
    pub dynamic: Vec<String>,
}

/// Checks and lowers `template`.
///
/// # Errors
///
/// The first mistake in it or in a template that it includes.
pub fn lower(template: &Template, options: &Options, loader: &mut dyn Loader) -> Result<Program> {
    let mut reach = template.reach;
    loop {
        let mut lowerer = Lowerer::new(options, Some(loader), reach);
        let body = lowerer.template(template)?;
        // A recursive template is passed as many contexts as any path reaches, and a file that
        // was loaded later may reach further.
        if lowerer.functions == 0 || lowerer.reach == reach {
            return Ok(Program { body, media: lowerer.media, inclusions: lowerer.inclusions });
        }
        reach = lowerer.reach;
    }
}

/// Checks the tags and the HTML of every template in `file`, without following any name.
pub fn check(file: &File, options: &Options) -> Vec<Diagnostic> {
    match file.templates() {
        Ok(all) => all
            .iter()
            .filter_map(|template| Lowerer::new(options, None, 0).template(template).err())
            .collect(),
        Err(diagnostic) => vec![diagnostic],
    }
}

struct Lowerer<'a, 'l> {
    options: &'a Options,
    /// Absent while only syntax and HTML are checked.
    loader: Option<&'a mut (dyn Loader + 'l)>,
    elements: Vec<OpenElement>,
    namespace: Namespace,
    media: Media,
    /// The [`Node::Fragile`]s of the markup that is being read.
    fragile: Vec<Node>,
    tag: TagFacts,
    indent: Indent,
    inclusions: Vec<(FileId, Vec<Span>)>,
    variables: usize,
    functions: usize,
    reach: usize,
    depth: usize,
    lowered: HashSet<*const Body>,
    repeated: usize,
}

impl<'a, 'l> Lowerer<'a, 'l> {
    fn new(options: &'a Options, loader: Option<&'a mut (dyn Loader + 'l)>, reach: usize) -> Self {
        Self {
            options,
            loader,
            elements: Vec::new(),
            namespace: Namespace::OUTERMOST,
            media: if options.output == Output::Text { Media::Text } else { Media::Html },
            fragile: Vec::new(),
            tag: TagFacts::default(),
            indent: Indent::default(),
            inclusions: Vec::new(),
            variables: 0,
            functions: 0,
            reach,
            depth: 0,
            lowered: HashSet::new(),
            repeated: 0,
        }
    }

    fn template(&mut self, template: &Template) -> Result<Vec<Node>> {
        let scope = Scope::outermost(self.options.root, template);
        let mut place = match self.options.output {
            Output::Html => Place::Content,
            Output::UncheckedHtml => Place::Plain(Escape::Markup),
            Output::Text => Place::Plain(Escape::Raw),
        };
        let nodes = self.body(&template.body, &scope, &mut place)?;
        Ok(if place == Place::Content { nodes } else { vec![Node::Opaque(nodes)] })
    }

    /// Lowers a whole branch or template, which must end in the kind of place where it starts.
    fn body(&mut self, body: &Rc<Body>, scope: &Scope, place: &mut Place) -> Result<Vec<Node>> {
        if self.depth > limits::NESTING {
            let message =
                format!("blocks and inclusions nest deeper than the limit of {}", limits::NESTING);
            return Err(
                Diagnostic::new(body.end, message).help("pass an inner template in as a value")
            );
        }
        if !self.lowered.insert(Rc::as_ptr(body)) {
            let cost = |node: &ast::Node| match node {
                ast::Node::Text(text) => text.text.len(),
                ast::Node::Tag(_) => limits::TAG_COST,
            };
            self.charge(body.nodes.iter().map(cost).sum(), scope, body.end)?;
        }
        let scope = scope.with_inlines(&body.inlines);
        let mut out = Vec::new();
        self.depth += 1;
        let result = self.read(&mut Stream::new(body), &scope, place, &mut out);
        self.depth -= 1;
        result.map_err(|error| error.included_from(|| scope.chain()))?;
        Ok(out)
    }

    /// Counts repeated work against the limit on expansion.
    fn charge(&mut self, cost: usize, scope: &Scope, fallback: Span) -> Result<()> {
        self.repeated += cost;
        if self.repeated <= limits::EXPANSION {
            return Ok(());
        }
        let (bytes, tags) = (limits::EXPANSION >> 20, limits::EXPANSION / limits::TAG_COST);
        let message = format!(
            "inclusions expand past the limit of {bytes} MB of repeated text or {tags} repeated tags"
        );
        Err(Diagnostic::new(scope.chain().first().copied().unwrap_or(fallback), message)
            .help("include the template once in a loop, or derive `Template` for it and pass it in as a value"))
    }

    fn body_end(&self) -> BodyEnd {
        if self.depth == 1 { BodyEnd::OfOutput } else { BodyEnd::Unknown }
    }

    fn variable(&mut self) -> Var {
        self.variables += 1;
        Var(self.variables)
    }

    /// Fails with an error that is beyond syntax and HTML, unless only those are being checked.
    fn refuse<T>(&self, diagnostic: Diagnostic, when_checking: T) -> Result<T> {
        if self.loader.is_some() { Err(diagnostic) } else { Ok(when_checking) }
    }

    /// Checks a branch that is never rendered, so that its mistakes do not wait for its first use.
    fn check_unused(&mut self, body: &Rc<Body>, scope: &Scope, place: &Place) -> Result<()> {
        if self.lowered.contains(&Rc::as_ptr(body)) {
            return Ok(());
        }
        let loader = self.loader.take();
        let result = self.branch(Some(body), scope, place);
        self.loader = loader;
        result.map(drop)
    }
}

/// An error in markup, with the way out that Handlebars has.
fn markup_error(dialect: Dialect, diagnostic: Diagnostic) -> Diagnostic {
    match dialect {
        Dialect::Spacebars => diagnostic,
        Dialect::Handlebars => {
            diagnostic.help("if the markup is meant to be like this, set `check_html = false`")
        }
    }
}

/// Adds `nodes` to `out`, joining fixed text where they meet.
fn append(out: &mut Vec<Node>, nodes: Vec<Node>) {
    for node in nodes {
        match (out.last_mut(), node) {
            (Some(Node::Text(last)), Node::Text(text)) => last.push_str(&text),
            (_, node) => out.push(node),
        }
    }
}

fn is_fixed(nodes: &[Node]) -> bool {
    nodes.iter().all(|node| matches!(node, Node::Text(_)))
}
