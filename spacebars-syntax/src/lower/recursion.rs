//! Templates that include themselves.
//!
//! Such a template is first expanded in place, until every context that it can reach comes from
//! its own loop and so has its final type. The next inclusion becomes a function, and those inside
//! that become calls.

use std::rc::Rc;

use super::state::{Lowerer, Site};
use crate::ast::{self, Body, TagKind};
use crate::ir::{Expr, Function, Name, Node, Reading, Var};
use crate::markup::{Indent, Place, Reach};
use crate::names::{
    Content, Context, Contexts, Defined, Included, LOOP_NAMES, Loop, Scope, Stack, budgeted,
    content_slot, loop_value,
};
use crate::{Diagnostic, Dialect, Result};

/// How many functions one template may become before its recursion counts as unsettled.
const ATTEMPTS: usize = 5;

/// A scope with its values replaced by parameters.
struct Parameters {
    /// Spells out which parameter is what. Equal shapes take the same arguments.
    shape: String,
    values: Vec<(Var, Expr)>,
}

impl Lowerer<'_, '_> {
    /// Lowers the included `body` in `scope`.
    pub(super) fn enter(
        &mut self,
        body: &Rc<Body>,
        reach: Reach,
        mut scope: Scope,
        site: Site<'_>,
        place: &mut Place,
    ) -> Result<Vec<Node>> {
        let inclusions = scope.inclusions.clone();
        let earlier: Vec<&Included> =
            inclusions.iter().filter(|included| Rc::ptr_eq(&included.body, body)).collect();
        if !earlier.is_empty() {
            scope.content = forwarded(scope.content);
        }
        let included = |function| {
            inclusions.with(Included { body: body.clone(), span: Some(site.span), function })
        };
        if earlier.len() <= self.reach {
            scope.inclusions = included(None);
            self.inclusions.push((body.end.file, scope.chain()));
            return self.body_with(body, reach, &scope, place);
        }
        // The same text is lowered in another way inside `svg` or `noscript`.
        let shape = format!("{:?}{:?}", self.markup.namespace, self.markup.enclosure());
        let mut parameters = Parameters { shape, values: Vec::new() };
        let mut inner = self.parameterise(&scope, site, &mut parameters)?;
        let passed = (site.dialect == Dialect::Handlebars).then(|| {
            (self.parameter(self.markup.indent.value(), "indent", &mut parameters), site.span)
        });
        let mut functions = earlier.iter().filter_map(|included| included.function.as_ref());
        if let Some(function) = functions.find(|function| {
            function.shape == parameters.shape && is_same(&function.content, &scope.content)
        }) {
            let arguments = parameters.values.into_iter().map(|(_, value)| value).collect();
            return Ok(vec![Node::Recur { id: function.id, arguments, span: site.span }]);
        }
        if !place.takes_markup() {
            return Err(Diagnostic::new(
                site.span,
                "a template can include itself only at element level",
            )
            .help("build this text with a helper"));
        }
        if earlier.len() > self.reach + ATTEMPTS {
            let error = Diagnostic::new(
                site.span,
                "this template passes itself new content each time it includes itself",
            );
            return Err(error.help(
                "move the content into the template, or pass on only `{{> Template.contentBlock}}`",
            ));
        }
        self.functions += 1;
        let id = self.functions;
        inner.inclusions =
            included(Some(Defined { id, shape: parameters.shape, content: scope.content }));
        self.inclusions.push((body.end.file, inner.chain()));
        let outer =
            std::mem::replace(&mut self.markup.indent, Indent { passed, fixed: String::new() });
        let body = self.body(body, &inner, place);
        self.markup.indent = outer;
        Ok(vec![Node::Define(Box::new(Function {
            id,
            parameters: parameters.values,
            body: body?,
            span: site.span,
        }))])
    }

    fn parameter(&mut self, value: Expr, role: &str, parameters: &mut Parameters) -> Var {
        let var = self.names.variable();
        parameters.shape.push_str(&format!("{role:?}"));
        parameters.values.push((var, value));
        var
    }

    fn parameterise(
        &mut self,
        scope: &Scope,
        site: Site<'_>,
        parameters: &mut Parameters,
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
        parameters: &mut Parameters,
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
                let base = base.as_ref().map(|base| self.parameterise_context(base, parameters));
                parameters.shape.push('}');
                Rc::new(Context::Object(fields, base))
            }
            Context::Value(_) | Context::Either { .. } => {
                Context::of(Expr::Var(self.parameter(context.value(), "value", parameters)))
            }
        }
    }
}

fn is_same(a: &Content, b: &Content) -> bool {
    match (a, b) {
        (Content::Passed(a), Content::Passed(b)) => Rc::ptr_eq(a, b),
        _ => std::mem::discriminant(a) == std::mem::discriminant(b),
    }
}

/// The content that `content` stands for, if all it does is pass its own caller's content on.
fn forwarded(content: Content) -> Content {
    let Content::Passed(passed) = &content else { return content };
    let mut solid = passed
        .main
        .nodes
        .iter()
        .filter(|node| !matches!(node, ast::Node::Text(text) if text.text.trim().is_empty()));
    let (Some(ast::Node::Tag(only)), None, None) = (solid.next(), solid.next(), &passed.inverse)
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
    {
        passed.scope.content.clone()
    } else {
        content
    }
}
