//! The built-in blocks, and those that Rust code runs.

use std::rc::Rc;

use super::offers::looped_slot;
use super::state::{Lowerer, TagSite};
use crate::ast::{Argument, BlockTag, Literal, TRACKED};
use crate::html_parser::HtmlState;
use crate::ir::{self, Accepts, Condition, Escape, Expr, Name, Node, Recipient, Turn};
use crate::names::{Context, Loop, Scope, Setter, slips};
use crate::nodes::bound;
use crate::{Diagnostic, Dialect, Result, Span};

/// The blocks of the language. A helper replaces one only if it is listed.
pub const BUILTIN_BLOCKS: [&str; 6] = ["each", "if", "let", "unless", "with", TRACKED];

impl Lowerer<'_, '_> {
    pub(super) fn block(
        &mut self,
        block: &BlockTag,
        site: TagSite<'_>,
        place: &mut HtmlState,
    ) -> Result<Vec<Node>> {
        let name = block.call.name();
        let is_handlebars = site.dialect == Dialect::Handlebars;
        // To handlebars.js, `{{#let}}` is a section.
        let is_section = is_handlebars && name == "let" && !block.call.has_arguments();
        let is_built_in = BUILTIN_BLOCKS.contains(&name);
        if is_section || is_built_in && self.names.is_listed_helper(name) {
            return self.helper_block(block, site, place);
        }
        if is_built_in && name != TRACKED {
            self.names.note_builtin_block(name, site.span, site.scope);
            if let Some(slip) = slips::in_builtin_block(&block.call, site.scope) {
                self.names.checks.refuse(slip, ())?;
            }
        }
        if is_built_in && !block.call.has_arguments() {
            let example = if name == "let" { "name=value" } else { "value" };
            return Err(Diagnostic::new(site.span, format!("`#{name}` needs an argument"))
                .help(format!("write `{{{{#{name} {example}}}}}`")));
        }
        if !is_built_in && let Some(nodes) = self.template_block(block, site, place)? {
            return Ok(nodes);
        }
        if !is_built_in
            && !block.fills.is_empty()
            && self.loader.is_some()
            && (*place == HtmlState::Content || self.is_for_editor())
        {
            return self.filled_block(block, site, place);
        }
        self.refuse_fills(block, is_built_in, site, place)?;
        match name {
            "if" | "unless" => self.if_block(block, site, place),
            "with" => self.with_block(block, site, place),
            "each" => self.each_block(block, site, place),
            "let" => self.let_block(block, site, place),
            TRACKED => self.tracked_block(block, site, place),
            "markdown" if !is_handlebars => self.markdown(block, site, place),
            _ => self.helper_block(block, site, place),
        }
    }

    /// Lowers a block's two branches, the first of them in `inner`.
    pub(super) fn branches(
        &mut self,
        block: &BlockTag,
        inner: &Scope,
        site: TagSite<'_>,
        place: &mut HtmlState,
    ) -> Result<(Vec<Node>, Vec<Node>)> {
        let (main, main_end) = self.branch(Some(&block.main), inner, place)?;
        let (inverse, inverse_end) = self.branch(block.inverse.as_ref(), site.scope, place)?;
        *place = main_end;
        place.join(inverse_end, site.span, self.markup.checks)?;
        Ok((main, inverse))
    }

    fn if_block(
        &mut self,
        block: &BlockTag,
        site: TagSite<'_>,
        place: &mut HtmlState,
    ) -> Result<Vec<Node>> {
        let mut keywords = block.call.keywords.clone();
        let includes_zero = keywords.extract_if(.., |(key, _)| key.text == "includeZero").next();
        let value = self.value_argument(&block.call.positional, &keywords, site.scope)?;
        let span = block.call.positional.first().map_or(site.span, Argument::span);
        let condition = match includes_zero {
            None | Some((_, Argument::Literal(Literal::Bool(false), _))) => {
                Condition::Truthy(value, span)
            }
            Some((_, Argument::Literal(Literal::Bool(true), _))) => {
                Condition::TruthyOrZero(value, span)
            }
            Some((_, other)) => {
                return Err(Diagnostic::new(
                    other.span(),
                    "`includeZero` must be `true` or `false`",
                )
                .help("write `includeZero=true`"));
            }
        };
        let inner = site.scope.with_parameters(block, [])?;
        let (main, inverse) = self.branches(block, &inner, site, place)?;
        Ok(vec![if block.call.name() == "if" {
            Node::If(condition, main, inverse)
        } else {
            Node::If(condition, inverse, main)
        }])
    }

    /// A block's data argument, when only its value matters.
    pub(super) fn value_argument(
        &mut self,
        positional: &[Argument],
        keywords: &[(Name, Argument)],
        scope: &Scope,
    ) -> Result<Expr> {
        match positional.split_first() {
            Some((head, rest)) => self.names.apply(head, rest, keywords, scope),
            None => keywords
                .iter()
                .map(|(key, value)| Ok((key.text.clone(), self.names.argument(value, scope)?)))
                .collect::<Result<_>>()
                .map(Expr::Object),
        }
    }

    /// `value`, whose name the data must have in strict mode.
    pub(super) fn required(&self, value: Expr, tag: Span) -> Expr {
        if self.options.is_strict { Expr::Required(Box::new(value), tag) } else { value }
    }

    fn with_block(
        &mut self,
        block: &BlockTag,
        site: TagSite<'_>,
        place: &mut HtmlState,
    ) -> Result<Vec<Node>> {
        let (mut bindings, context) = self.names.data_argument(
            &block.call.positional,
            &block.call.keywords,
            Recipient::With(site.span),
            site.scope,
        )?;
        if let (Context::Value(_), [(_, value)]) = (&*context, &mut bindings[..]) {
            *value = self.required(value.clone(), site.span);
        }
        let value = if matches!(*context, Context::Object(..)) {
            Expr::Bool(true)
        } else {
            context.value()
        };
        let span = block.call.positional.first().map_or(site.span, Argument::span);
        let condition = if site.dialect == Dialect::Handlebars {
            Condition::TruthyOrZero(value, span)
        } else {
            Condition::Truthy(value, span)
        };
        let inner = site.scope.with_context(context.clone()).with_parameters(block, [context])?;
        let (main, inverse) = self.branches(block, &inner, site, place)?;
        Ok(bound(bindings, vec![Node::If(condition, main, inverse)]))
    }

    /// What an `#each` loops over.
    fn sequence(
        &mut self,
        positional: &[Argument],
        keywords: &[(Name, Argument)],
        scope: &Scope,
    ) -> Result<Expr> {
        let Some(slip) = slips::keyword_of_each(positional, keywords) else {
            return self.value_argument(positional, keywords, scope);
        };
        if let [Argument::Path(path)] = positional
            && let Some(name) = path.single()
        {
            let call = self.names.helper(name, &[], keywords, scope)?;
            return Ok(Expr::Call(Box::new(ir::Call { slip: Some(slip), ..call })));
        }
        self.names.checks.refuse(slip, ())?;
        self.value_argument(positional, &[], scope)
    }

    fn each_block(
        &mut self,
        block: &BlockTag,
        site: TagSite<'_>,
        place: &mut HtmlState,
    ) -> Result<Vec<Node>> {
        let turn = self.turn();
        let item = Context::of(Expr::Var(turn.item));
        let (variable, positional) = match block.call.positional.as_slice() {
            [variable, Argument::Path(word), rest @ ..] if word.written == "in" => {
                let name = match variable {
                    Argument::Path(path) if !rest.is_empty() => path.single(),
                    _ => None,
                };
                let Some(name) = name else {
                    return Err(Diagnostic::new(
                        variable.span().to(word.span),
                        "`#each … in` needs one plain name and a sequence",
                    )
                    .help("write `{{#each item in items}}`, or `{{#each items as |item key|}}`"));
                };
                let inside = Span { start: site.span.end, ..block.main.end };
                self.named_loops.entry(inside).or_insert_with(|| name.text.clone());
                (Some(name), rest)
            }
            all => (None, all),
        };
        let enter = |item: Rc<Context>, turn: Turn| {
            let mut inner = match variable {
                Some(name) => site.scope.with_variables(vec![(name.text.clone(), item.clone())]),
                None => site.scope.with_context(item.clone()),
            };
            inner.loops = inner.loops.with(Loop::new(turn, None));
            inner.with_parameters(block, [item, Context::of(Expr::Var(turn.key))])
        };
        if let Some(slot) = looped_slot(positional)
            .filter(|_| site.dialect == Dialect::Spacebars && block.call.keywords.is_empty())
            && let Some(nodes) = self.each_fill(block, (slot, &item, turn), &enter, site, place)?
        {
            return Ok(nodes);
        }
        let inner = enter(item, turn)?;
        let sequence = self.sequence(positional, &block.call.keywords, site.scope)?;
        let sequence = self.required(sequence, site.span);
        self.names.note_message(turn.item, &sequence);
        let (otherwise, otherwise_end) = self.branch(block.inverse.as_ref(), site.scope, place)?;
        let body = self.repeatedly(place, site.span, |this, place| {
            let (nodes, end) = this.branch(Some(&block.main), &inner, place)?;
            *place = end;
            Ok(nodes)
        })?;
        place.join(otherwise_end, site.span, self.markup.checks)?;
        let span = positional.first().map_or(site.span, Argument::span);
        Ok(vec![Node::Each(Box::new(ir::Each {
            sequence,
            turn,
            body,
            otherwise,
            dialect: site.dialect,
            span,
        }))])
    }

    /// Meteor reads this block's content as text, which the `markdown` helper is then given.
    fn markdown(
        &mut self,
        block: &BlockTag,
        site: TagSite<'_>,
        place: &mut HtmlState,
    ) -> Result<Vec<Node>> {
        if block.inverse.is_some() {
            self.names.checks.reject(
                Diagnostic::new(block.main.end, "`#markdown` has no `{{else}}`")
                    .help("put an `{{#if}}` around it"),
                (),
            )?;
        }
        let text = self.body(&block.main, site.scope, &mut HtmlState::Plain(Escape::Markup))?;
        let var = self.names.variable();
        let mut nodes = Vec::new();
        self.pass_text(&block.call, Expr::Var(var), site, place, &mut nodes)?;
        Ok(vec![Node::Capture(var, text, nodes)])
    }

    /// A Rust block helper, a component, or a Handlebars section. Only types tell which.
    fn helper_block(
        &mut self,
        block: &BlockTag,
        site: TagSite<'_>,
        place: &mut HtmlState,
    ) -> Result<Vec<Node>> {
        if let [_, Argument::Path(word), _, ..] = block.call.positional.as_slice()
            && word.written == "in"
        {
            let error =
                Diagnostic::new(site.span, format!("there is no `#{} … in`", block.call.name()));
            self.names
                .checks
                .reject(error.help("a loop is written `{{#each item in items}}`"), ())?;
        }
        let value = self.names.helper_or_data(&block.call, site.scope)?;
        let accepts = match site.dialect {
            // As blocks these are conditions, and one that printed their value would mislead.
            _ if block.call.has_arguments() && matches!(block.call.name(), "and" | "or") => {
                Accepts::Bool
            }
            Dialect::Handlebars if block.call.has_arguments() => Accepts::Value,
            _ if block.call.has_arguments() => Accepts::Bool,
            Dialect::Spacebars => Accepts::NoData,
            Dialect::Handlebars => Accepts::AnyData,
        };
        let turn = self.turn();
        let in_list = self.names.variable();
        let variables = self.names.variable();
        let is_section = accepts == Accepts::AnyData;
        let mut inner = site.scope.clone();
        let mut bindings = Vec::new();
        let fresh = [self.names.variable(), self.names.variable()];
        let setter = if is_section { Setter::Section } else { Setter::Helper };
        let (contexts, inside) = inner.contexts.maybe_set(turn.item, setter, fresh, &mut bindings);
        inner.contexts = Rc::new(contexts);
        if is_section {
            inner.loops = inner.loops.with(Loop::new(turn, Some(in_list)));
        }
        inner.loops = inner.loops.with(Loop::Helper(variables));
        let inner = inner
            .with_parameters(block, [turn.item, turn.key].map(|var| Context::of(Expr::Var(var))))?;
        let escape = match &mut *place {
            HtmlState::Content => Some(Escape::Markup),
            HtmlState::Plain(escape) => Some(*escape),
            other => other.language().and_then(|language| language.written()),
        };
        let (body, otherwise) = self.repeatedly(place, site.span, |this, place| {
            this.branches(block, &inner, site, place)
        })?;
        let name = block.call.name().to_owned();
        let otherwise = block.inverse.is_some().then_some(otherwise);
        let TagSite { dialect, span, .. } = site;
        let block = Node::Block(Box::new(ir::Block {
            name,
            value,
            accepts,
            turn,
            inside,
            in_list,
            variables,
            body: bound(bindings, body),
            otherwise,
            escape,
            dialect,
            span,
        }));
        let block = self.markup.fit_for_xml(block, place, span);
        Ok(vec![if *place == HtmlState::Content { self.markup.enclosed(block) } else { block }])
    }
}
