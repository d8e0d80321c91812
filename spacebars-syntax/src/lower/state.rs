//! The state of the walk, and its way into bodies and branches.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

use super::crossing::spread_over_branches;
use super::cycles::Cycles;
use super::group::Group;
use super::offers::{Offers, require_rendered, slots_of};
use crate::ast::{self, Body, Invocation, Tag};
use crate::html_parser::{self, Closable, HtmlState, Indent, Markup, Tags};
use crate::ir::{Escape, Expr, Name, Node, Turn, Var};
use crate::names::{Resolver, Scope};
use crate::options::{Balance, Checks, Options, Output};
use crate::weight::{BYTE, WORD};
use crate::{Diagnostic, Dialect, FileId, Result, Span, Template, limits, with_room};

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

    /// The templates that the dynamic inclusion at `tag` has been seen to name, if it may name any.
    /// Otherwise the options must list them.
    fn choices(&mut self, _tag: Span) -> Option<Vec<String>> {
        None
    }

    /// The messages that make `t` built in, if there are any, or why they cannot be read.
    #[cfg(feature = "fluent")]
    fn messages(&mut self) -> Option<Result<crate::fluent::Messages>> {
        None
    }
}

pub(super) struct Lowerer<'a, 'l> {
    pub options: &'a Options,
    /// Absent while no name is followed.
    pub loader: Option<&'a mut (dyn Loader + 'l)>,
    pub markup: Markup<'a>,
    pub names: Resolver<'a>,
    pub inclusions: Vec<(FileId, Vec<Span>)>,
    /// What is inside each `#each item in items`, and the item's name.
    pub named_loops: HashMap<Span, String>,
    /// The slots of the outermost template, if it is a component.
    pub slots: Offers,
    /// By their names, the partials whose blocks have rendered their fallbacks.
    pub missing_partials: BTreeMap<String, (Name, Diagnostic)>,
    /// Whether a fragment or a `#let` has been met.
    pub has_regions: bool,
    pub groups: Vec<Group>,
    pub cycles: Cycles,
    pub reach: usize,
    #[cfg(feature = "editor")]
    pub inquiry: Option<crate::inspection::Inquiry<'a>>,
    /// The `Arc` keeps the address from being used again.
    lowered: HashMap<*const Body, Arc<Body>>,
    repeated: usize,
    /// The files that have been counted against the limit on memory.
    files: HashSet<FileId>,
    /// How many tags have been repeated for templates that include themselves.
    tags_in_groups: usize,
}

/// A tag with what it needs to know of its surroundings.
#[derive(Clone, Copy)]
pub(super) struct TagSite<'a> {
    pub span: Span,
    pub dialect: Dialect,
    pub scope: &'a Scope,
}

impl TagSite<'_> {
    /// Handlebars pastes a partial's text in, so that it may close what another one opened.
    pub fn reach_of(self, included: &Body) -> Closable {
        match (self.dialect, included.dialect) {
            (Dialect::Handlebars, Dialect::Handlebars) => Closable::Shared,
            _ => Closable::Own,
        }
    }
}

struct InScope<'s, 'a, 'l>(&'s mut Lowerer<'a, 'l>, &'s Scope);

impl<'a> Tags<'a> for InScope<'_, 'a, '_> {
    fn markup(&self) -> &Markup<'a> {
        &self.0.markup
    }

    fn markup_mut(&mut self) -> &mut Markup<'a> {
        &mut self.0.markup
    }

    fn tag(
        &mut self,
        tag: &Tag,
        dialect: Dialect,
        place: &mut HtmlState,
        out: &mut Vec<Node>,
    ) -> Result<()> {
        let site = TagSite { span: tag.span, dialect, scope: self.1 };
        #[cfg(feature = "editor")]
        if self.0.is_for_editor() {
            self.0.inspect(tag, site, place);
            return Ok(());
        }
        self.0.tag(tag, site, place, out)
    }

    fn value(&mut self, call: &Invocation) -> Result<Expr> {
        self.0.names.call(call, self.1)
    }

    fn variable(&mut self) -> Var {
        self.0.names.variable()
    }

    fn weigh(&mut self, bytes: usize, span: Span) -> Result<()> {
        self.0.names.weight.add(bytes, span)
    }
}

impl<'a, 'l> Lowerer<'a, 'l> {
    pub fn new(
        options: &'a Options,
        loader: Option<&'a mut (dyn Loader + 'l)>,
        checks: Checks<'a>,
        reach: usize,
        cycles: Cycles,
    ) -> Self {
        Self {
            options,
            loader,
            markup: Markup::new(options, checks),
            names: Resolver::new(&options.helpers, checks),
            inclusions: Vec::new(),
            named_loops: HashMap::new(),
            slots: Offers::new(),
            missing_partials: BTreeMap::new(),
            has_regions: false,
            groups: Vec::new(),
            cycles,
            reach,
            #[cfg(feature = "editor")]
            inquiry: None,
            lowered: HashMap::new(),
            repeated: 0,
            files: HashSet::new(),
            tags_in_groups: 0,
        }
    }

    /// Whether it only looks for what an editor asks about.
    pub fn is_for_editor(&self) -> bool {
        #[cfg(feature = "editor")]
        return self.inquiry.is_some();
        #[cfg(not(feature = "editor"))]
        false
    }

    pub fn template(&mut self, template: &Template) -> Result<Vec<Node>> {
        self.weigh_file_of(template, template.end())?;
        if self.options.is_component {
            self.names.fills.is_component = true;
            self.slots = slots_of(&template.body);
            require_rendered(&self.slots)?;
        }
        let scope = Scope::outermost(self.options.root, template);
        let mut place = match self.options.output {
            Output::Html => HtmlState::Content,
            Output::UncheckedHtml => HtmlState::Plain(Escape::Markup),
            Output::Text => HtmlState::Plain(Escape::Raw),
        };
        let body = &template.body;
        let nodes = match self.cycles.of(body) {
            _ if self.cycles.is_shared => {
                self.group(None, body, Closable::Own, scope, body.end, &mut place)?
            }
            None => self.body(body, &scope, &mut place)?,
            cycle => self.group(cycle, body, Closable::Own, scope, body.end, &mut place)?,
        };
        Ok(if place == HtmlState::Content { nodes } else { vec![Node::Opaque(nodes)] })
    }

    /// Counts the file of `template`, which `span` names, unless that has been done.
    pub fn weigh_file_of(&mut self, template: &Template, span: Span) -> Result<()> {
        let is_new = self.files.insert(template.file());
        self.names.weight.add(if is_new { template.weight.0 } else { 0 }, span)
    }

    /// Lowers a whole branch or template, which must end in the kind of place where it starts.
    pub fn body(
        &mut self,
        body: &Arc<Body>,
        scope: &Scope,
        place: &mut HtmlState,
    ) -> Result<Vec<Node>> {
        self.body_with(body, Closable::Own, scope, place)
    }

    /// Lowers a body that may share its elements with what includes it.
    pub fn body_with(
        &mut self,
        body: &Arc<Body>,
        reach: Closable,
        scope: &Scope,
        place: &mut HtmlState,
    ) -> Result<Vec<Node>> {
        if self.markup.depth > limits::NESTING {
            let message =
                format!("blocks and inclusions nest deeper than the limit of {}", limits::NESTING);
            return Err(
                Diagnostic::new(body.end, message).help("pass an inner template in as a value")
            );
        }
        if self.lowered.insert(Arc::as_ptr(body), body.clone()).is_some() {
            if scope.inclusions.iter().any(|included| included.level.is_some()) {
                self.tags_in_groups +=
                    body.nodes.iter().filter(|node| matches!(node, ast::Piece::Tag(_))).count();
            }
            self.charge(body.nodes.iter().map(ast::Piece::cost).sum(), scope, body.end)?;
        }
        // Each line of a partial gets a copy of the indentation before its tag.
        let Indent { passed, fixed } = &self.markup.indent;
        if let each @ 1.. = fixed.len() * BYTE + passed.map_or(0, |_| 2 * WORD) {
            self.names.weight.add(body.line_count().saturating_mul(each), body.end)?;
        }
        let scope = scope.with_inlines(&body.inlines);
        let may_cross =
            self.options.balance == Balance::Unchecked && body.dialect == Dialect::Handlebars;
        let spread = (may_cross && *place == HtmlState::Content)
            .then(|| spread_over_branches(body))
            .flatten();
        if let Some((_, copied)) = &spread {
            self.charge(*copied, &scope, body.end)?;
        }
        let body = spread.as_ref().map_or(&**body, |(body, _)| body);
        with_room(|| html_parser::read(body, reach, place, &mut InScope(self, &scope)))
            .map_err(|error| error.included_from(|| scope.chain()))
    }

    /// The variables of a new loop or block.
    pub fn turn(&mut self) -> Turn {
        Turn {
            item: self.names.variable(),
            index: self.names.variable(),
            key: self.names.variable(),
            first: self.names.variable(),
            last: self.names.variable(),
        }
    }

    /// Counts repeated work against the limit on expansion.
    fn charge(&mut self, cost: usize, scope: &Scope, fallback: Span) -> Result<()> {
        self.repeated += cost;
        self.names.weight.add(cost * 2, fallback)?;
        if self.groups.len() > 1
            && !self.cycles.is_shared
            && self.tags_in_groups > limits::UNSHARED_TAGS
        {
            // Lowering starts again, and the error below is never shown.
            self.cycles.is_shared = true;
            self.cycles.has_changed = true;
        } else if self.repeated <= limits::EXPANSION {
            return Ok(());
        }
        let bytes = limits::EXPANSION >> 20;
        let tags = limits::EXPANSION / limits::TAG_COST;
        let message = format!(
            "inclusions expand past the limit of {bytes} MB of repeated text or {tags} repeated \
             tags"
        );
        Err(Diagnostic::new(scope.chain().first().copied().unwrap_or(fallback), message).help(
            "include the template once in a loop, or derive `Template` for it and pass it in as a \
             value",
        ))
    }

    /// Lowers one branch from `start`, and gives the place where it ends.
    pub fn branch(
        &mut self,
        body: Option<&Arc<Body>>,
        scope: &Scope,
        start: &HtmlState,
    ) -> Result<(Vec<Node>, HtmlState)> {
        match body {
            Some(body) => self.optionally(start, |this, place| this.body(body, scope, place)),
            None => Ok((Vec::new(), start.clone())),
        }
    }

    /// Lowers something that may not be rendered, so that its attributes are not relied on.
    pub fn optionally(
        &mut self,
        start: &HtmlState,
        lower: impl FnOnce(&mut Self, &mut HtmlState) -> Result<Vec<Node>>,
    ) -> Result<(Vec<Node>, HtmlState)> {
        let mut place = start.clone();
        self.markup.enter_branch(start, self.names.variable().0);
        let nodes = lower(self, &mut place)?;
        self.markup.leave_branch(start);
        Ok((nodes, place))
    }

    /// Lowers branches that may run any number of times, so that each can follow itself.
    pub fn repeatedly<T>(
        &mut self,
        place: &mut HtmlState,
        block: Span,
        mut lower: impl FnMut(&mut Self, &mut HtmlState) -> Result<T>,
    ) -> Result<T> {
        loop {
            let start = place.clone();
            let mut end = place.clone();
            let lowered = lower(self, &mut end)?;
            place.join(end, block, self.markup.checks)?;
            if *place == start {
                return Ok(lowered);
            }
        }
    }

    /// Checks a branch that is never rendered, so that its mistakes do not wait for its first use.
    pub fn check_unused(
        &mut self,
        body: &Arc<Body>,
        scope: &Scope,
        place: &HtmlState,
    ) -> Result<()> {
        if self.lowered.contains_key(&Arc::as_ptr(body)) {
            return Ok(());
        }
        let loader = self.loader.take();
        let checks = self.names.checks;
        self.names.checks = Checks::Unused;
        self.markup.checks = Checks::Unused;
        let result = self.branch(Some(body), scope, place);
        self.loader = loader;
        self.names.checks = checks;
        self.markup.checks = checks;
        result.map(drop)
    }
}
