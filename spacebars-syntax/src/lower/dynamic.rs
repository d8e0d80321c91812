//! Inclusions whose template is chosen while rendering.

use std::rc::Rc;

use super::inclusion::Handover;
use super::state::{Lowerer, TagSite};
use crate::ast::{Argument, Invocation, Literal};
use crate::html_parser::{Closable, HtmlState};
use crate::ir::{Condition, Expr, Node, Recipient, Var};
use crate::names::Passed;
use crate::nodes::bound;
use crate::weight::{BYTE, NODE};
use crate::{Diagnostic, Dialect, Result, Span};

/// Runs the one of these sorted `cases` that `name` gives.
/// There may be thousands, so each test halves them.
fn search(mut cases: Vec<(String, Vec<Node>)>, name: Var, span: Span) -> Vec<Node> {
    if cases.len() <= 1 {
        let only = |(choice, body)| {
            Node::If(Condition::Is(Expr::Var(name), choice, span), body, Vec::new())
        };
        return cases.into_iter().map(only).collect();
    }
    let later = cases.split_off(cases.len() / 2);
    let is_earlier = Condition::Precedes(Expr::Var(name), later[0].0.clone(), span);
    vec![Node::If(is_earlier, search(cases, name, span), search(later, name, span))]
}

impl Lowerer<'_, '_> {
    /// `{{> Template.dynamic template=name data=value}}`
    pub(super) fn meteor_dynamic(
        &mut self,
        call: &Invocation,
        content: Option<Rc<Passed>>,
        site: TagSite<'_>,
        place: &mut HtmlState,
    ) -> Result<Vec<Node>> {
        let keyword = |wanted: &str| {
            call.keywords.iter().find(|(key, _)| key.text == wanted).map(|(_, value)| value)
        };
        let known = usize::from(keyword("data").is_some()) + 1;
        let Some(template) = keyword("template")
            .filter(|_| call.positional.is_empty() && call.keywords.len() == known)
        else {
            let error = Diagnostic::new(
                site.span,
                "`Template.dynamic` takes `template=` and, if wanted, `data=`",
            );
            let error = error.help("write `{{> Template.dynamic template=name data=value}}`");
            return self.names.checks.require(error, Vec::new());
        };
        let data = keyword("data")
            .map(|data| {
                self.names.data_argument(
                    std::slice::from_ref(data),
                    &[],
                    Recipient::Content,
                    site.scope,
                )
            })
            .transpose()?;
        let (bindings, context) =
            data.map_or((Vec::new(), None), |(bindings, context)| (bindings, Some(context)));
        let passing = Handover { context, content };
        let nodes = match template {
            Argument::Literal(Literal::Text(name), span) => {
                self.include_named(name, *span, passing, site, place)?
            }
            other => {
                let name = self.names.argument(other, site.scope)?;
                self.choose(name, &passing, site, place)?
            }
        };
        Ok(bound(bindings, nodes))
    }

    fn include_named(
        &mut self,
        name: &str,
        span: Span,
        passing: Handover,
        site: TagSite<'_>,
        place: &mut HtmlState,
    ) -> Result<Vec<Node>> {
        match (self.find_named(name, span, site.scope)?, &mut self.loader) {
            (Some(target), _) => self.include(&target, passing, Closable::Own, site, place),
            (None, Some(loader)) => {
                self.names.checks.refuse(loader.not_found(name, span), Vec::new())
            }
            (None, None) => Ok(Vec::new()),
        }
    }

    /// Includes the one of the `dynamic(...)` templates that `name` gives.
    pub(super) fn choose(
        &mut self,
        name: Expr,
        passing: &Handover,
        site: TagSite<'_>,
        place: &mut HtmlState,
    ) -> Result<Vec<Node>> {
        let seen = self.loader.as_mut().and_then(|loader| loader.choices(site.span));
        if seen.is_none() && self.options.dynamic.is_empty() {
            let error = Diagnostic::new(
                site.span,
                "this inclusion is chosen while rendering, so the choices must be listed",
            );
            let error = error.help("add `dynamic(one, two)` to the template's options");
            self.names.checks.require(error, ())?;
        }
        let var = self.names.variable();
        let start = place.clone();
        let mut nodes = vec![Node::UnknownTemplate(Expr::Var(var), site.span)];
        if let (Some(fallback), Dialect::Handlebars) = (&passing.content, site.dialect) {
            let scope = site.scope.with_any(passing.context.clone());
            (nodes, *place) = self.branch(Some(&fallback.main), &scope, &start)?;
        }
        let mut cases = Vec::new();
        for choice in seen.as_ref().unwrap_or(&self.options.dynamic).iter().rev() {
            self.names.weight.add(NODE + choice.len(), site.span)?;
            let (body, end) = self.optionally(&start, |this, place| {
                this.include_named(choice, site.span, passing.clone(), site, place)
            })?;
            place.join(end, site.span, self.markup.checks)?;
            cases.push((choice.clone(), body));
        }
        nodes = if seen.is_some() {
            let inlines: Vec<String> = site.scope.visible_inlines().into_keys().collect();
            let size: usize = inlines.iter().map(|name| size_of_val(name) + name.len()).sum();
            self.names.weight.add(size * BYTE, site.span)?;
            let exists = Condition::NamesTemplate(Expr::Var(var), inlines, site.span);
            cases.sort_by(|(a, _), (b, _)| a.cmp(b));
            vec![Node::If(exists, search(cases, var, site.span), nodes)]
        } else {
            cases.into_iter().fold(nodes, |rest, (choice, body)| {
                vec![Node::If(Condition::Is(Expr::Var(var), choice, site.span), body, rest)]
            })
        };
        Ok(vec![Node::Let(vec![(var, name)], nodes)])
    }
}
