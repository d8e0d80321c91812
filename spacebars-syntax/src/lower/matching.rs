//! `#match`. On an enum it becomes Rust's own, and on anything else a chain of conditions.

use std::sync::Arc;

use spacebars_shared::builtins::WHEN;

use super::state::{Lowerer, TagSite};
use crate::ast::{Argument, Body, Case, Literal, MatchTag};
use crate::html_parser::HtmlState;
use crate::ir::{self, Condition, Expr, Name, Node, Pattern, Var};
use crate::names::Context;
use crate::{Diagnostic, Result, Span};

/// The variant's name, if `case` is one that has no path before it.
fn bare_name(case: &Case) -> Option<&str> {
    match case {
        Case::Variant(Pattern { variant, .. }) if variant.len() == 1 => Some(&variant[0]),
        _ => None,
    }
}

fn cases(block: &MatchTag) -> impl Iterator<Item = &Case> {
    block.arms.iter().flat_map(|(cases, _)| cases)
}

/// Whether a template can tell `case` from the value alone.
/// It sees an `Option` as its content, or as `null`.
fn is_of_value(case: &Case) -> bool {
    matches!(case, Case::Literal(..)) || matches!(bare_name(case), Some("Some" | "None"))
}

/// The path of `case`, if that is spelled as a constant is.
/// A variant such as `Currency::EUR` is too.
fn in_capitals(case: &Case) -> Option<&[String]> {
    let Pattern { variant, fields, .. } = case.variant()?;
    let last = variant.last()?;
    let is_numbered = last.ends_with(|c: char| c.is_ascii_digit()) && !last.contains('_');
    let is_variant = last.len() == 1 || last.contains(char::is_lowercase) || is_numbered;
    (fields.is_empty() && !is_variant).then_some(variant)
}

/// Whether `case` is a constant that is compared as `eq` does, so that its type need not be the
/// subject's.
fn is_constant(case: &Case) -> bool {
    match in_capitals(case) {
        Some([.., owner, _]) => owner == "Self" || !owner.starts_with(char::is_uppercase),
        other => other.is_some(),
    }
}

impl Lowerer<'_, '_> {
    pub(super) fn match_block(
        &mut self,
        block: &MatchTag,
        site: TagSite<'_>,
        place: &mut HtmlState,
    ) -> Result<Vec<Node>> {
        if block.call.positional.is_empty() {
            return Err(Diagnostic::new(site.span, "`#match` needs an argument")
                .help("write `{{#match status}}`"));
        }
        let subject =
            self.value_argument(&block.call.positional, &block.call.keywords, site.scope)?;
        let start = place.clone();
        let (otherwise, end) = self.branch(block.otherwise.as_ref(), site.scope, &start)?;
        *place = end;
        let mut arm = |this: &mut Self, body: &Arc<Body>, variables| {
            let (nodes, end) =
                this.branch(Some(body), &site.scope.with_variables(variables), &start)?;
            place.join(end, site.span, this.markup.checks).map(|()| nodes)
        };
        // Constants never cover every value, so without an `{{else}}` these are variants.
        let may_have_constants = block.otherwise.is_some();
        let has_literal = cases(block).any(is_of_value);
        let is_compared = |case| {
            may_have_constants && (is_constant(case) || has_literal && in_capitals(case).is_some())
        };
        if cases(block).all(|case| is_of_value(case) || is_compared(case)) {
            require_all_values(block, site.span)?;
            let var = self.names.variable();
            self.names.note_message(var, &subject);
            let mut arms = Vec::new();
            for (cases, body) in &block.arms {
                let names = cases.iter().flat_map(Case::fields).map(|(_, name)| name.text.clone());
                let nodes = arm(
                    self,
                    body,
                    names.map(|name| (name, Context::of(Expr::Var(var)))).collect(),
                )?;
                arms.push((self.any_case(cases, var, site)?, nodes));
            }
            let chain = arms
                .into_iter()
                .rfold(otherwise, |rest, (test, nodes)| vec![Node::If(test, nodes, rest)]);
            let subject =
                match cases(block).find(|case| matches!(bare_name(case), Some("Some" | "None"))) {
                    Some(case) => {
                        let has_some = cases(block).any(|case| bare_name(case) == Some("Some"));
                        Expr::Optional(Box::new(subject), case.span(), has_some)
                    }
                    None => subject,
                };
            return Ok(vec![Node::Let(vec![(var, subject)], chain)]);
        }

        let is_of_result = |case| matches!(bare_name(case), Some("Ok" | "Err"));
        // Where an enum's variants are imported, one of them may well be called `None`.
        let has_imports = cases(block)
            .any(|case| bare_name(case).is_some() && !is_of_value(case) && !is_of_result(case));
        let may_be_constant =
            may_have_constants && cases(block).all(|case| in_capitals(case).is_some());
        let mut arms = Vec::new();
        for (cases, body) in &block.arms {
            let mut variables = Vec::new();
            let mut patterns = Vec::new();
            for case in cases {
                let Some(Pattern { variant, span, fields, .. }) =
                    case.variant().filter(|_| has_imports || !is_of_value(case))
                else {
                    let error = Diagnostic::new(
                        case.span(),
                        "this cannot stand beside an enum's variants in one `#match`",
                    );
                    return Err(error.help(
                        "a missing value goes to `{{else}}`; or match the `Option` first, and its \
                         content in a second `#match`",
                    ));
                };
                let bind = |(field, name): &(String, Name)| {
                    let var = self.names.variable();
                    variables.push((name.text.clone(), Context::of(Expr::Var(var))));
                    (field.clone(), var)
                };
                patterns.push(Pattern {
                    variant: variant.clone(),
                    may_be_constant: may_be_constant || is_constant(case) && variant.len() > 1,
                    span: *span,
                    fields: fields.iter().map(bind).collect(),
                });
            }
            arms.push((patterns, arm(self, body, variables)?));
        }
        let subject =
            if cases(block).any(is_of_result) { Expr::Whole(Box::new(subject)) } else { subject };
        let otherwise = block.otherwise.is_some().then_some(otherwise);
        Ok(vec![Node::Match(Box::new(ir::Match { subject, arms, otherwise, span: site.span }))])
    }

    /// Whether the value in `var` is one of `cases`.
    fn any_case(&mut self, cases: &[Case], var: Var, site: TagSite<'_>) -> Result<Condition> {
        let mut any = Expr::Bool(false);
        for (at, case) in cases.iter().rev().enumerate() {
            let span = case.span();
            let name = Name { text: WHEN.to_owned(), exact: false, span };
            let mut call = self.names.helper(&name, &[], &[], site.scope)?;
            let wanted = match (case, in_capitals(case)) {
                (Case::Literal(literal, _), _) => {
                    self.names.argument(&Argument::Literal(literal.clone(), span), site.scope)?
                }
                (_, Some(path)) => {
                    Expr::Constant(Name { text: path.join("::"), exact: false, span }, None)
                }
                _ => Expr::Nothing,
            };
            call.positional = vec![Expr::Var(var), wanted];
            let is_equal = Expr::Call(Box::new(call));
            let is_some = bare_name(case) == Some("Some");
            any = match (at, is_some) {
                (0, false) => is_equal,
                (_, false) => Expr::Choose(Box::new([is_equal, Expr::Bool(true), any]), span),
                (_, true) => Expr::Choose(Box::new([is_equal, any, Expr::Bool(true)]), span),
            };
        }
        Ok(Condition::Truthy(any, site.span))
    }
}

/// Fails unless every value has a branch, as Rust does for an enum.
fn require_all_values(block: &MatchTag, span: Span) -> Result<()> {
    let has = |name| cases(block).any(|case| bare_name(case) == Some(name));
    let has_bool = |wanted| {
        cases(block)
            .any(|case| matches!(case, Case::Literal(Literal::Bool(own), _) if *own == wanted))
    };
    if let Some(case) =
        cases(block).find(|case| case.fields().len() > usize::from(bare_name(case) == Some("Some")))
    {
        let error = Diagnostic::new(case.span(), "this has no field for that name");
        return Err(error.help("write `{{when Some value}}` or `{{when None}}`"));
    }
    let (missing, fix) = match (has("Some"), has("None")) {
        _ if block.otherwise.is_some() || has_bool(true) && has_bool(false) => return Ok(()),
        (true, true) => return Ok(()),
        (true, false) => ("`None`", "add `{{when None}}`, or an `{{else}}`"),
        (false, _) => ("every value", "add an `{{else}}`"),
    };
    Err(Diagnostic::new(span, format!("this `#match` does not cover {missing}")).help(fix))
}
