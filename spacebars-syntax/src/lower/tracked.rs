//! `{{#*tracked rows}}`: a block that reads only the values that it names.
//!
//! Those are its context, so any other name that stands alone is unknown, unless rustc finds a
//! helper. Every further way out, such as `..` or an outer variable, is found in the lowered nodes.
//! So it makes no difference which partials, layouts and slots lead there.

use std::collections::HashSet;
use std::rc::Rc;

use super::state::{Lowerer, TagSite};
use crate::ast::{Argument, BlockTag};
use crate::html_parser::HtmlState;
use crate::ir::{Condition, Expr, Name, Node, Recipient, SlotValue, Var};
use crate::names::{Behind, Context};
use crate::nodes::bound;
use crate::{Diagnostic, Result, Span, with_room};

impl Lowerer<'_, '_> {
    pub(super) fn tracked_block(
        &mut self,
        block: &BlockTag,
        site: TagSite<'_>,
        place: &mut HtmlState,
    ) -> Result<Vec<Node>> {
        if block.inverse.is_some() {
            let error = Diagnostic::new(block.main.end, "`#*tracked` has no `{{else}}`");
            self.names.checks.reject(error.help("put an `{{#if}}` inside it"), ())?;
        }
        let mut named: Vec<(Name, Argument)> = Vec::new();
        for argument in &block.call.positional {
            match argument {
                Argument::Path(path) if let Some(name) = path.single() => {
                    named.push((name.clone(), argument.clone()));
                }
                _ => {
                    let error = Diagnostic::new(argument.span(), "this value needs a name");
                    let help = "write `name=` before it, and read it by that name in the block";
                    self.names.checks.reject(error.help(help), ())?;
                }
            }
        }
        let positional = named.len();
        named.extend(block.call.keywords.iter().cloned());
        let mut bindings = Vec::new();
        let fields = self.names.bind_keywords(&named, site.scope, &mut bindings)?;
        // A name stays what it was outside, so an item's field of that name still comes first.
        let variables = (fields.iter().enumerate())
            .filter(|(at, (name, _))| *at >= positional || site.scope.variable(name).is_some())
            .map(|(_, (name, var))| (name.clone(), Context::of(Expr::Var(*var))))
            .collect();
        let context = Context::Object(fields, Behind::Nothing(Recipient::Tracked));
        let inner = site.scope.with_context(Rc::new(context)).with_variables(variables);
        let mut fence = Fence {
            named: bindings.iter().map(|(var, _)| *var).collect(),
            first_inside: self.names.variable(),
            passed_in: HashSet::new(),
            functions: Vec::new(),
        };
        let (body, _) = self.branches(block, &inner.with_parameters(block, [])?, site, place)?;
        if let Err(error) = fence.check(&body, site.span) {
            self.names.checks.refuse(error.also(site.span, "the block starts here"), ())?;
        }
        let inputs = (bindings.iter().zip(&named))
            .filter(|((_, value), _)| !value.is_literal())
            .map(|((var, _), (_, argument))| (Expr::Var(*var), argument.span()));
        let condition = Condition::Truthy(Expr::Tracked(inputs.collect()), site.span);
        Ok(bound(bindings, vec![Node::If(condition, body, Vec::new())]))
    }
}

/// What the nodes of one block may read.
struct Fence {
    named: Vec<Var>,
    /// Variables are numbered in order, so those before this one are set outside.
    first_inside: Var,
    /// The parameters of recursive templates that are passed something from outside. Most of them
    /// are never read.
    passed_in: HashSet<Var>,
    /// The recursive templates that start inside, each with its parameters.
    functions: Vec<(usize, Vec<Var>)>,
}

/// Why a value is there.
#[derive(Clone, Copy, PartialEq)]
enum ValueRole {
    /// The template spells it.
    Written,
    /// Every call is given its context.
    Context,
}

fn unnamed(span: Span) -> Diagnostic {
    Diagnostic::new(span, "this reads a value that its `#*tracked` block does not name").help(
        "name the value in the block's tag, as in `{{#*tracked rows user=@root.user}}`, and \
         read it by that name; or move this out of the block",
    )
}

fn of_caller(span: Span) -> Diagnostic {
    Diagnostic::new(span, "a `#*tracked` block cannot tell when its caller's content changes")
        .help("move the content or the slot out of the block")
}

impl Fence {
    fn check(&mut self, nodes: &[Node], span: Span) -> Result<()> {
        loop {
            let known = self.passed_in.len();
            self.functions.clear();
            self.nodes(nodes, span)?;
            if self.passed_in.len() == known {
                return Ok(());
            }
        }
    }

    /// `span` is that of the nearest tag that has one.
    fn nodes(&mut self, nodes: &[Node], span: Span) -> Result<()> {
        nodes.iter().try_for_each(|node| with_room(|| self.node(node, span)))
    }

    fn node(&mut self, node: &Node, span: Span) -> Result<()> {
        match node {
            Node::Print(print) => self.value(&print.value, print.span)?,
            Node::Embed(value, name) => self.value(value, name.span)?,
            Node::Spread { value, span, .. } | Node::UnknownTemplate(value, span) => {
                self.value(value, *span)?;
            }
            Node::Indented(_, value, _) => self.value(value, span)?,
            Node::Content(_) => return Err(of_caller(span)),
            Node::If(condition, ..) => {
                let (value, _, span) = condition.question();
                self.value(value, span)?;
            }
            Node::Let(bindings, _) => {
                bindings.iter().try_for_each(|(_, value)| self.value(value, span))?;
            }
            Node::Each(each) => self.value(&each.sequence, each.span)?,
            Node::Match(block) => self.value(&block.subject, block.span)?,
            Node::Block(block) => self.value(&block.value, block.span)?,
            Node::Define(function) => {
                let parameters = function.parameters.iter().map(|(var, _)| *var).collect();
                self.functions.push((function.id, parameters));
            }
            Node::Recur { id, arguments, span } => self.recur(*id, arguments, *span)?,
            // No `_`, so that a new kind of node cannot read unseen.
            Node::Text(_)
            | Node::Capture(..)
            | Node::Element { .. }
            | Node::Opaque(_)
            | Node::Xml(..)
            | Node::Attribute(_)
            | Node::Merge { .. }
            | Node::KeepNewline(_)
            | Node::DroppedNewline
            | Node::Control(_)
            | Node::Rearranged(..)
            | Node::Enclosed(..)
            | Node::Fragment(..)
            | Node::Await(..)
            | Node::Guarded(..)
            | Node::Fragile(..) => {}
        }
        node.branches().into_iter().try_for_each(|nodes| self.nodes(nodes, span))
    }

    fn recur(&mut self, id: usize, arguments: &[Expr], span: Span) -> Result<()> {
        let Some((_, parameters)) = self.functions.iter().find(|(known, _)| *known == id) else {
            let message = "a template cannot include itself from inside its `#*tracked` block";
            return Err(Diagnostic::new(span, message)
                .help("put the block around the template's first inclusion"));
        };
        for (parameter, value) in parameters.iter().zip(arguments) {
            if self.value(value, span).is_err() {
                self.passed_in.insert(*parameter);
            }
        }
        Ok(())
    }

    fn is_outside(&self, var: Var) -> bool {
        var < self.first_inside && !self.named.contains(&var) || self.passed_in.contains(&var)
    }

    /// Whether `value` is the block's own context.
    fn is_context(&self, value: &Expr) -> bool {
        let is_named = |value: &Expr| matches!(value, Expr::Var(var) if self.named.contains(var));
        matches!(value, Expr::Object(_)) && value.parts().into_iter().all(is_named)
    }

    fn value(&self, value: &Expr, span: Span) -> Result<()> {
        self.read(value, ValueRole::Written, span)
    }

    fn read(&self, value: &Expr, role: ValueRole, span: Span) -> Result<()> {
        let span = match value {
            Expr::Step(_, name, _) | Expr::Local(name) | Expr::Global(name, _) => name.span,
            _ => value.call().map_or(span, |call| call.name.span),
        };
        match value {
            Expr::Root | Expr::Local(_) | Expr::Global(..) => return Err(unnamed(span)),
            Expr::Var(var) | Expr::Indent(var, _) if self.is_outside(*var) => {
                return Err(unnamed(span));
            }
            Expr::Either(keeps, _) | Expr::Gate(_, keeps, _) if self.is_outside(keeps.block) => {
                return Err(unnamed(span));
            }
            Expr::Object(_) if role == ValueRole::Written && self.is_context(value) => {
                let message = "in a `#*tracked` block, `this` is not the data outside";
                return Err(Diagnostic::new(span, message)
                    .help("name that in the block's tag, as in `{{#*tracked row=this}}`"));
            }
            Expr::HasContent(_) => return Err(of_caller(span)),
            Expr::Slot(kind, _) if matches!(**kind, SlotValue::Fills(_) | SlotValue::Fill(_)) => {
                return Err(of_caller(span));
            }
            _ => {}
        }
        if let Some(call) = value.call() {
            self.read(&call.context, ValueRole::Context, span)?;
        }
        value.parts().into_iter().try_for_each(|part| with_room(|| self.read(part, role, span)))
    }
}
