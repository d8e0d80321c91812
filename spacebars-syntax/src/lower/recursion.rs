//! Templates that include themselves, or each other.
//!
//! Where such a circle is first entered, one [`Function`] is defined for all of it, a *group*. Its
//! first parameter picks a *member*: the first level, which is expanded in place, or one of the
//! circle's templates. So each is lowered once, however many tags include it.
//!
//! Rust gives each parameter one type, and the first levels see other contexts than later ones do.
//! So a template has a member for each of those levels, and for each set of names that it is
//! passed.
//!
//! Two tags outside a circle may well pass it different types, so each starts a group. If that
//! makes too much code, the whole template becomes one group, which all its circles share.

use std::mem::discriminant;
use std::rc::Rc;
use std::sync::Arc;

use super::group::{Group, Member};
use super::state::{Lowerer, TagSite};
use crate::ast::{self, Body, TagKind};
use crate::html_parser::{Closable, HtmlState, Indent};
#[cfg(feature = "editor")]
use crate::inspection::Source;
use crate::ir::{Condition, Expr, Function, Name, Node, Reading, Var};
use crate::names::{
    Behind, Context, Contexts, Included, LOOP_NAMES, Loop, PassedContent, RecursionLevel, Scope,
    Stack, budgeted, content_slot, loop_value,
};
use crate::{Diagnostic, Dialect, Result, Span, limits};

/// How many groups one circle may start inside each other before its recursion counts as unsettled.
const ATTEMPTS: usize = 5;

/// A scope with its values replaced by parameters.
#[derive(Default)]
struct ParameterScope {
    /// Spells out which parameter is what. Equal shapes take the same arguments.
    shape: String,
    values: Vec<(Var, Expr)>,
}

impl Group {
    /// Whether `body` in `scope` needs no variable that is out of reach where this group starts.
    fn can_hold(&self, body: &Body, scope: &Scope) -> bool {
        let visible = |scope: &Scope| scope.with_inlines(&body.inlines).visible_inlines();
        let is_passed = matches!(scope.content, PassedContent::Passed(_));
        (!is_passed || is_same(&scope.content, &self.scope.content))
            && (scope.variables.iter().all(Vec::is_empty)
                || scope.variables.is(&self.scope.variables))
            && (scope.inlines.is(&self.scope.inlines) || visible(scope) == visible(&self.scope))
    }
}

impl Lowerer<'_, '_> {
    /// Lowers the included `body` in `scope`.
    pub(super) fn enter(
        &mut self,
        body: &Arc<Body>,
        reach: Closable,
        mut scope: Scope,
        site: TagSite<'_>,
        place: &mut HtmlState,
    ) -> Result<Vec<Node>> {
        let outer = scope.inclusions.clone();
        let earlier = outer.iter().position(|included| Arc::ptr_eq(&included.body, body));
        if let Some(distance) = earlier {
            scope.content = forwarded(scope.content);
            self.cycles.note(body, outer.iter().take(distance).map(|included| &included.body));
            // If this is news, lowering starts again.
            // Until then it can find more that include only themselves.
            if self.cycles.has_changed && distance == 0 {
                return Ok(Vec::new());
            }
            // Where lowering starts again, this error is never shown.
            if self.cycles.has_changed || !place.takes_markup() {
                let error = Diagnostic::new(
                    site.span,
                    "a template can include itself only at element level",
                );
                return Err(error.help("build this text with a helper"));
            }
        }
        scope.inclusions =
            outer.with(Included { body: body.clone(), span: Some(site.span), level: None });
        let chain = scope.chain();
        self.names.weight.add(size_of_val(&chain[..]), site.span)?;
        self.inclusions.push((body.end.file, chain));
        let Some(cycle) = self.cycles.of(body).filter(|_| place.takes_markup()) else {
            return self.body_with(body, reach, &scope, place);
        };
        let levels = outer.iter().filter_map(|included| included.level);
        let mut levels: Vec<RecursionLevel> = levels
            .filter(|level| self.groups[level.group].cycle.is_none_or(|own| own == cycle))
            .collect();
        levels.dedup_by_key(|level| level.group);
        match levels.first() {
            Some(level) if self.groups[level.group].can_hold(body, &scope) => self.call_member(
                self.next_level(*level, cycle, earlier.is_some(), site),
                body,
                &scope,
                site,
                place,
            ),
            _ if levels.len() > self.reach + ATTEMPTS => {
                let error = Diagnostic::new(
                    site.span,
                    "this template passes itself new content each time it includes itself",
                );
                Err(error.help(
                    "move the content into the template, or pass on only `{{> \
                     Template.contentBlock}}`",
                ))
            }
            _ => self.group(Some(cycle), body, reach, scope, site.span, place),
        }
    }

    /// Lowers `body`, the innermost inclusion of `scope`, as the first level of a new group.
    pub(super) fn group(
        &mut self,
        cycle: Option<usize>,
        body: &Arc<Body>,
        reach: Closable,
        mut scope: Scope,
        span: Span,
        place: &mut HtmlState,
    ) -> Result<Vec<Node>> {
        let id = self.groups.len();
        let which = self.names.variable();
        self.groups.push(Group {
            cycle,
            scope: scope.clone(),
            members: Vec::new(),
            parameters: Vec::new(),
        });
        scope.set_level(RecursionLevel { group: id, depth: 0 });
        let mut bodies = vec![self.body_with(body, reach, &scope, place)?];
        // Each is lowered after one that calls it, so rustc knows its parameters' types in time.
        while let Some(mut member) = self.groups[id].members.get(bodies.len() - 1).cloned() {
            let outer = self.markup.move_to(member.surroundings);
            let lowered = self.body(&member.body, &member.scope, &mut member.place);
            self.markup.move_to(outer);
            bodies.push(lowered?);
        }
        let mut bodies = bodies.into_iter().enumerate();
        let last = bodies.next_back().map(|(_, nodes)| nodes).unwrap_or_default();
        if bodies.len() == 0 {
            return Ok(last);
        }
        let pick = |rest, (at, nodes): (usize, _)| {
            vec![Node::If(Condition::Is(Expr::Var(which), at.to_string(), span), nodes, rest)]
        };
        let unset = self.groups[id].parameters.iter().map(|var| (*var, Expr::Unset));
        let parameters = [(which, Expr::Text("0".to_owned()))].into_iter().chain(unset).collect();
        Ok(vec![Node::Define(Box::new(Function {
            id,
            parameters,
            body: bodies.rfold(last, pick),
            span,
        }))])
    }

    /// The level of a member that is called from `caller`, for the first time on this path or
    /// `again`.
    fn next_level(
        &self,
        caller: RecursionLevel,
        cycle: usize,
        again: bool,
        site: TagSite<'_>,
    ) -> RecursionLevel {
        let is_shared = self.groups[caller.group].cycle.is_none();
        // A Handlebars partial sees no context further out.
        let reach = if is_shared && site.dialect == Dialect::Handlebars { 0 } else { self.reach };
        let deepest = reach + self.cycles.count_heads(cycle);
        RecursionLevel {
            depth: if is_shared && !again { 0 } else { deepest.min(caller.depth + 1) },
            ..caller
        }
    }

    /// A call of the member for `body` at `level`. The first such call adds it.
    fn call_member(
        &mut self,
        level: RecursionLevel,
        body: &Arc<Body>,
        scope: &Scope,
        site: TagSite<'_>,
        place: &HtmlState,
    ) -> Result<Vec<Node>> {
        let mut parameters = ParameterScope::default();
        let mut inner = self.parameterise(scope, site, &mut parameters)?;
        let passed = (site.dialect == Dialect::Handlebars).then(|| {
            (self.parameter(self.markup.indent.value(), "indent", &mut parameters), site.span)
        });
        let content = discriminant(&scope.content);
        // The same text is lowered in another way inside `svg` or `noscript`.
        let shape = format!(
            "{:?}",
            (parameters.shape, level.depth, content, place, self.markup.signature())
        );
        let group = &mut self.groups[level.group];
        let is_it = |member: &Member| Arc::ptr_eq(&member.body, body) && member.shape == shape;
        let at = group.members.iter().position(is_it).unwrap_or(group.members.len());
        if at == limits::VARIANTS {
            let message =
                format!("these templates include each other in more ways than the limit of {at}");
            return Err(
                Diagnostic::new(site.span, message).help("pass the same names at each inclusion")
            );
        } else if at == group.members.len() {
            inner.inlines = group.scope.inlines.clone();
            inner.set_level(level);
            let surroundings = self.markup.surroundings(Indent { passed, fixed: String::new() });
            let body = body.clone();
            let offset = group.parameters.len();
            let place = place.clone();
            group.members.push(Member { body, shape, offset, scope: inner, place, surroundings });
            group.parameters.extend(parameters.values.iter().map(|(var, _)| *var));
        }
        let mut arguments = vec![Expr::Text((at + 1).to_string())];
        arguments.resize(1 + group.members[at].offset, Expr::Unset);
        arguments.extend(parameters.values.into_iter().map(|(_, value)| value));
        self.names.weight.add(arguments.len() * size_of::<Expr>() * 2, site.span)?;
        Ok(vec![Node::Recur { id: level.group, arguments, span: site.span }])
    }

    fn parameter(&mut self, value: Expr, role: &str, parameters: &mut ParameterScope) -> Var {
        let var = self.names.variable();
        self.names.note_message(var, &value);
        // These are known to have types of their own.
        let own = match &value {
            Expr::Root => Some(discriminant(&value)),
            Expr::Var(passed) => self.names.literals.get(passed).copied(),
            _ => None,
        };
        self.names.literals.extend(own.map(|kind| (var, kind)));
        parameters.shape.push_str(&format!("{role:?}{own:?}"));
        #[cfg(feature = "editor")]
        if let Some(inquiry) = &mut self.inquiry {
            inquiry.found.sources.insert(var, Source::Value(value.clone()));
        }
        parameters.values.push((var, value));
        var
    }

    fn parameterise(
        &mut self,
        scope: &Scope,
        site: TagSite<'_>,
        parameters: &mut ParameterScope,
    ) -> Result<Scope> {
        let mut inner =
            Scope { contexts: Rc::new(Contexts::End), loops: Stack::EMPTY, ..scope.clone() };
        for up in (0..=self.reach).rev() {
            if let Some(context) = self.names.context_at(scope, up, Reading::This, site.span)? {
                inner = inner.with_context(self.parameterise_context(&context, parameters));
            }
            let values = LOOP_NAMES.map(|text| {
                let name = Name { text: text.to_owned(), exact: false, span: site.span };
                budgeted(site.span, |budget| loop_value(&scope.loops, up, &name, budget))
            });
            if let [Ok(Some(index)), Ok(Some(key)), Ok(Some(first)), Ok(Some(last))] = values {
                let values = [index, key, first, last]
                    .map(|value| self.parameter(value, "loop", parameters));
                inner.loops = inner.loops.with(Loop::Items { values, only_if: None });
            }
        }
        Ok(inner)
    }

    fn parameterise_context(
        &mut self,
        context: &Rc<Context>,
        parameters: &mut ParameterScope,
    ) -> Rc<Context> {
        match &**context {
            Context::Locals => {
                parameters.shape.push_str("locals");
                context.clone()
            }
            Context::Object(fields, base) => {
                let mut fields = fields.clone();
                fields.sort();
                parameters.shape.push('{');
                for (name, var) in &mut fields {
                    *var = self.parameter(Expr::Var(*var), name, parameters);
                }
                parameters.shape.push('|');
                let base = match base {
                    Behind::Context(base) => {
                        Behind::Context(self.parameterise_context(base, parameters))
                    }
                    nothing => nothing.clone(),
                };
                parameters.shape.push('}');
                Rc::new(Context::Object(fields, base))
            }
            Context::Value(_) | Context::Either { .. } => {
                Context::of(Expr::Var(self.parameter(context.value(), "value", parameters)))
            }
        }
    }
}

fn is_same(a: &PassedContent, b: &PassedContent) -> bool {
    match (a, b) {
        (PassedContent::Passed(a), PassedContent::Passed(b)) => Rc::ptr_eq(a, b),
        _ => discriminant(a) == discriminant(b),
    }
}

/// The content that `content` stands for, if all it does is pass its own caller's content on.
fn forwarded(content: PassedContent) -> PassedContent {
    let PassedContent::Passed(passed) = &content else { return content };
    let mut solid = passed
        .main
        .nodes
        .iter()
        .filter(|node| !matches!(node, ast::Piece::Text(text) if text.text.trim().is_empty()));
    let (Some(ast::Piece::Tag(only)), None, None) = (solid.next(), solid.next(), &passed.inverse)
    else {
        return content;
    };
    let TagKind::Inclusion(ast::Inclusion { call, .. }) = &only.kind else { return content };
    let passes_this = match call.positional.as_slice() {
        [ast::Argument::Path(path)] => {
            path.anchor == ast::Anchor::Context(0) && path.steps.is_empty()
        }
        other => other.is_empty(),
    };
    if content_slot(call.name()) == Some(crate::ir::Slot::Main)
        && passes_this
        && call.keywords.is_empty()
        && passed.fills.is_empty()
    {
        passed.scope.content.clone()
    } else {
        content
    }
}
