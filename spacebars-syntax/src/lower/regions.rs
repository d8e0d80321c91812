//! The blocks that can be rendered by themselves: fragments, and `#let`, which may await.

use super::state::{Lowerer, TagSite};
use crate::ast::{BlockTag, NamedBody};
use crate::html_parser::HtmlState;
use crate::ir::{Awaited, Expr, LetPlace, Node, Provenance};
use crate::names::Context;
use crate::nodes::bound;
use crate::{Diagnostic, Result};

impl Lowerer<'_, '_> {
    /// `{{#*fragment "name"}}`
    pub(super) fn fragment(
        &mut self,
        fragment: &NamedBody,
        site: TagSite<'_>,
        place: &mut HtmlState,
    ) -> Result<Vec<Node>> {
        if !place.takes_markup() {
            let error = Diagnostic::new(site.span, "a fragment must stand between elements");
            self.names.checks.reject(error.help("put it around the whole element"), ())?;
        }
        self.has_regions = true;
        let body = self.body(&fragment.body, site.scope, place)?;
        // It is numbered once the whole page is known.
        Ok(vec![Node::Fragment(fragment.name.clone(), 0, body)])
    }

    pub(super) fn let_block(
        &mut self,
        block: &BlockTag,
        site: TagSite<'_>,
        place: &mut HtmlState,
    ) -> Result<Vec<Node>> {
        if let Some(argument) = block.call.positional.first() {
            return Err(Diagnostic::new(argument.span(), "`#let` takes only `name=value` pairs")
                .help("write `{{#let name=value}}`, and put a call in parentheses"));
        }
        if block.inverse.is_some() {
            self.names.checks.reject(
                Diagnostic::new(block.main.end, "`#let` has no `{{else}}`")
                    .help("put an `{{#if}}` inside it"),
                (),
            )?;
        }
        self.has_regions = true;
        let is_between_elements = *place == HtmlState::Content;
        let displaced = self.markup.displaced;
        let is_in_html = self.markup.is_in_plain_html();
        let mut bindings = Vec::new();
        let variables =
            self.names.bind_keywords(&block.call.keywords, site.scope, &mut bindings)?;
        variables.iter().for_each(|(_, var)| self.names.begin_let(*var));
        let inner = site.scope.with_variables(
            variables.into_iter().map(|(name, var)| (name, Context::of(Expr::Var(var)))).collect(),
        );
        let body = self.body(&block.main, &inner.with_parameters(block, [])?, place)?;
        let let_place = match is_between_elements {
            // What a browser has moved away could not be found and replaced.
            true if is_in_html && self.markup.displaced == displaced => LetPlace::Html,
            true => LetPlace::Elements,
            false => LetPlace::Text,
        };
        // A value whose state is asked for gets a second variable, which holds it as it is.
        let mut unawaited = Vec::new();
        for ((name, _), (var, value)) in block.call.keywords.iter().zip(&mut bindings) {
            let asked = self.names.lets.remove(var).filter(|asked| asked.is_asked);
            if let Some(asked) = asked {
                unawaited.push((asked.held, std::mem::replace(value, Expr::Var(asked.held))));
            } else if !self.may_be_later(value) {
                continue;
            }
            let asks = asked.map(|asked| asked.asks).unwrap_or_default();
            let awaited = Awaited { name: name.clone(), asks, place: let_place };
            let inner = std::mem::replace(value, Expr::Nothing);
            *value = Expr::Awaited(Box::new(inner), Box::new(awaited));
        }
        Ok(bound(unawaited, bound(bindings, body)))
    }

    /// A `Later` must be kept in the data, since a helper would make another for each render.
    fn may_be_later(&self, value: &Expr) -> bool {
        match value {
            Expr::Call(call) => matches!(&*call.name.text, "lookup" | "default"),
            Expr::Var(var) if self.names.literals.contains_key(var) => false,
            Expr::Var(_) | Expr::Choose(..) => self.names.provenance(value) == Provenance::Data,
            Expr::Nothing | Expr::WideInteger(_) | Expr::List(_) | Expr::Items(..) => false,
            Expr::Object(_) | Expr::Binding(..) | Expr::Message(_) => false,
            _ => !value.is_literal(),
        }
    }
}
