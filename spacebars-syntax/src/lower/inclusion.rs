//! Inclusions and partials, and the content that they are passed. Each is expanded in place.

use std::rc::Rc;
use std::sync::Arc;

use super::fills::require_slots;
use super::offers::may_use_content;
use super::state::{Lowerer, TagSite};
use crate::ast::{Argument, BlockTag, Body, Inclusion, Invocation, Path};
use crate::html_parser::{Closable, HtmlState};
use crate::ir::{Name, Node, Reading, Recipient, Slot};
use crate::names::{Bound, Context, Contexts, Passed, PassedContent, Scope, Stack, content_slot};
use crate::nodes::bound;

use crate::{Diagnostic, Dialect, Result, Span};

/// A template that a name was found to mean.
pub(super) struct FoundTemplate {
    pub body: Arc<Body>,
    /// Where an inline partial was written.
    home: Option<Scope>,
}

/// What an inclusion passes.
#[derive(Clone, Default)]
pub(super) struct Handover {
    /// The new data context, if there is one.
    pub context: Option<Rc<Context>>,
    pub content: Option<Rc<Passed>>,
}

fn is_dynamic(call: &Invocation) -> bool {
    matches!(call.name(), "Template.dynamic" | "UI.dynamic")
}

impl Lowerer<'_, '_> {
    pub(super) fn inclusion(
        &mut self,
        inclusion: &Inclusion,
        site: TagSite<'_>,
        place: &mut HtmlState,
    ) -> Result<Vec<Node>> {
        if let Some(nodes) = self.included_fill(&inclusion.call, site, place)? {
            return Ok(nodes);
        }
        let content = inclusion.content.as_ref().map(|main| {
            Rc::new(Passed {
                main: main.clone(),
                inverse: None,
                has_content: true,
                fills: Vec::new(),
                scope: site.scope.clone(),
            })
        });
        self.markup.indent.fixed.push_str(&inclusion.indent);
        let nodes = match (self.expand(&inclusion.call, content.clone(), site, place)?, &content) {
            (Some(nodes), _) => nodes,
            (None, Some(fallback)) => {
                self.note_missing_partial(&inclusion.call);
                self.with_data(&inclusion.call, Recipient::Content, site, |this, context| {
                    this.body_with(
                        &fallback.main,
                        site.reach_of(&fallback.main),
                        &site.scope.with_any(context),
                        place,
                    )
                })?
            }
            (None, None) => self.embed(&inclusion.call, site, place)?,
        };
        Ok(match inclusion.indent.as_str() {
            "" => nodes,
            more => self.markup.indent.finish(more, nodes),
        })
    }

    fn note_missing_partial(&mut self, call: &Invocation) {
        if let Some(name) = call.path().and_then(Path::single).filter(|_| self.loader.is_some()) {
            let text = &name.text;
            let error =
                Diagnostic::new(name.span, format!("`{text}` is a component, and no partial"))
                    .help(format!("write its block without the `>`: `{{{{#{text}}}}}`"));
            self.missing_partials.entry(text.clone()).or_insert((name.clone(), error));
        }
    }

    /// `{{#name}}`, if that names a template.
    pub(super) fn template_block(
        &mut self,
        block: &BlockTag,
        site: TagSite<'_>,
        place: &mut HtmlState,
    ) -> Result<Option<Vec<Node>>> {
        if site.dialect == Dialect::Handlebars {
            return Ok(None);
        }
        let mut bindings = Vec::new();
        let content = Rc::new(Passed {
            main: block.main.clone(),
            inverse: block.inverse.clone(),
            has_content: block.has_content(),
            fills: self.passed_fills(block, site, &mut bindings)?,
            scope: site.scope.clone(),
        });
        let Some(nodes) = self.expand(&block.call, Some(content.clone()), site, place)? else {
            return Ok(None);
        };
        site.scope.with_parameters(block, [])?;
        // For an editor, the tags that would read them are passed over.
        if !self.is_for_editor() {
            self.require_read(block.call.name(), &content.fills)?;
        }
        Ok(Some(bound(bindings, nodes)))
    }

    /// Expands what `call` names, or gives nothing if it names no template.
    fn expand(
        &mut self,
        call: &Invocation,
        content: Option<Rc<Passed>>,
        site: TagSite<'_>,
        place: &mut HtmlState,
    ) -> Result<Option<Vec<Node>>> {
        if let Some(slot) = content_slot(call.name()) {
            if content.is_some() && !matches!(site.scope.content, PassedContent::Passed(_)) {
                return Ok(None);
            }
            return self
                .with_data(call, Recipient::Content, site, |this, context| {
                    this.passed_content(slot, context, site, place)
                })
                .map(Some);
        }
        let nodes = match call.path() {
            Some(_) if is_dynamic(call) => {
                self.meteor_dynamic(call, content.clone(), site, place)?
            }
            _ if self.loader.is_none() => return Ok(None),
            Some(path) => match self.find(path, site)? {
                Some(target) => self.with_data(
                    call,
                    Recipient::Template(target.body.end),
                    site,
                    |this, context| {
                        let fills = content.as_ref().map_or(&[][..], |passed| &passed.fills);
                        if !this.is_for_editor() {
                            require_slots(&target.body, call.name(), fills)?;
                        }
                        this.include(
                            &target,
                            Handover { context, content: content.clone() },
                            site.reach_of(&target.body),
                            site,
                            place,
                        )
                    },
                )?,
                None => return Ok(None),
            },
            None => {
                let name = self.names.argument(&call.head, site.scope)?;
                self.with_data(call, Recipient::Content, site, |this, context| {
                    this.choose(name, &Handover { context, content: content.clone() }, site, place)
                })?
            }
        };
        for body in
            content.iter().flat_map(|passed| [&passed.main].into_iter().chain(&passed.inverse))
        {
            self.check_unused(body, site.scope, place)?;
        }
        Ok(Some(nodes))
    }

    pub(super) fn find(&mut self, path: &Path, site: TagSite<'_>) -> Result<Option<FoundTemplate>> {
        let is_variable =
            path.steps.first().is_some_and(|first| site.scope.variable(&first.text).is_some());
        if site.dialect == Dialect::Spacebars && (is_variable || path.written.starts_with("this."))
            || path.steps.is_empty()
        {
            return Ok(None);
        }
        self.find_named(path.template_name(), path.span, site.scope)
    }

    pub(super) fn find_named(
        &mut self,
        name: &str,
        span: Span,
        scope: &Scope,
    ) -> Result<Option<FoundTemplate>> {
        if let Some((body, home)) = scope.inline(name) {
            return Ok(Some(FoundTemplate { body: body.clone(), home: Some(home.clone()) }));
        }
        let Some(loader) = &mut self.loader else { return Ok(None) };
        let chain = || [span].into_iter().chain(scope.chain()).collect();
        let Some(template) = loader.find(name, span).map_err(|error| error.included_from(chain))?
        else {
            return Ok(None);
        };
        self.reach = self.reach.max(template.reach);
        self.weigh_file_of(&template, span)?;
        Ok(Some(FoundTemplate { body: template.body, home: None }))
    }

    /// Lowers with the context that the arguments of `call` make, if it has any.
    fn with_data(
        &mut self,
        call: &Invocation,
        recipient: Recipient,
        site: TagSite<'_>,
        lower: impl FnOnce(&mut Self, Option<Rc<Context>>) -> Result<Vec<Node>>,
    ) -> Result<Vec<Node>> {
        if !call.has_arguments() {
            return lower(self, None);
        }
        let extends = site.dialect == Dialect::Handlebars
            && call.positional.len() <= 1
            && !call.keywords.is_empty();
        let (bindings, context) = if extends {
            self.extended(call, site)?
        } else {
            self.names.data_argument(&call.positional, &call.keywords, recipient, site.scope)?
        };
        Ok(bound(bindings, lower(self, Some(context))?))
    }

    fn extended(&mut self, call: &Invocation, site: TagSite<'_>) -> Result<Bound> {
        let (mut bindings, base) = match call.positional.as_slice() {
            [] => (Vec::new(), self.names.context(site.scope, 0, Reading::This, site.span)?),
            given => self.names.data_argument(given, &[], Recipient::Content, site.scope)?,
        };
        let fields = self.names.bind_keywords(&call.keywords, site.scope, &mut bindings)?;
        let context = base.extended(fields);
        if let Context::Object(fields, _) = &context {
            self.names.weight.add(size_of_val(&fields[..]), site.span)?;
        }
        Ok((bindings, Rc::new(context)))
    }

    pub(super) fn include(
        &mut self,
        target: &FoundTemplate,
        passing: Handover,
        reach: Closable,
        site: TagSite<'_>,
        place: &mut HtmlState,
    ) -> Result<Vec<Node>> {
        let mut scope = Scope { variables: Stack::EMPTY, ..site.scope.clone() };
        if let Some(context) = &passing.context {
            scope = scope.with_context(context.clone());
        }
        match &target.home {
            Some(home) => {
                scope.contexts = self.moved_into(home, &scope, site.span)?;
                scope.variables = home.variables.clone();
            }
            None if site.dialect == Dialect::Handlebars => {
                scope.contexts = Rc::new(Contexts::Sealed(scope.contexts))
            }
            None => {}
        }
        if site.dialect == Dialect::Spacebars {
            scope.loops = Stack::EMPTY;
            scope.content = PassedContent::None;
        }
        if let Some(passed) = passing.content {
            scope.inlines = site.scope.with_inlines(&passed.main.inlines).inlines;
            // A fallback that the partial cannot reach must not keep it from including itself.
            let is_unused = site.dialect == Dialect::Handlebars
                && target.body.dialect == Dialect::Handlebars
                && !may_use_content(&target.body);
            scope.content =
                if is_unused { PassedContent::None } else { PassedContent::Passed(passed) };
        }
        self.enter(&target.body, reach, scope, site, place)
    }

    /// The contexts of Handlebars text that was written in `home` and is rendered from `here`.
    fn moved_into(&mut self, home: &Scope, here: &Scope, span: Span) -> Result<Rc<Contexts>> {
        let mut innermost = &here.contexts;
        while let Contexts::Sealed(inner) = &**innermost {
            innermost = inner;
        }
        let mut original = &home.contexts;
        while let Contexts::Sealed(inner) = &**original {
            original = inner;
        }
        if Rc::ptr_eq(innermost, original) {
            return Ok(home.contexts.clone());
        }
        Ok(home.with_context(self.names.context(here, 0, Reading::This, span)?).contexts)
    }

    /// `{{> Template.contentBlock}}` and its relatives.
    fn passed_content(
        &mut self,
        slot: Slot,
        context: Option<Rc<Context>>,
        site: TagSite<'_>,
        place: &mut HtmlState,
    ) -> Result<Vec<Node>> {
        let passed = match &site.scope.content {
            PassedContent::Passed(passed) => passed,
            PassedContent::Caller if context.is_none() && place.takes_markup() => {
                return Ok(vec![self.markup.enclosed(self.markup.fit_for_xml(
                    Node::Content(slot),
                    place,
                    site.span,
                ))]);
            }
            PassedContent::Caller => {
                let error = Diagnostic::new(
                    site.span,
                    "a derived template renders its content at element level, and with no data of \
                     its own",
                );
                return self.names.checks.require(
                    error.help(
                        "include this template by name instead, or write a block helper with a \
                         `Block<T>`",
                    ),
                    Vec::new(),
                );
            }
            PassedContent::None => return Ok(Vec::new()),
        };
        let Some(body) =
            (if slot == Slot::Main { Some(&passed.main) } else { passed.inverse.as_ref() })
        else {
            return Ok(Vec::new());
        };
        let mut scope = passed.scope.clone();
        match context {
            Some(context) => scope = scope.with_context(context),
            None if site.dialect == Dialect::Handlebars => {
                scope.contexts = self.moved_into(&passed.scope, site.scope, site.span)?
            }
            None => {}
        }
        if site.dialect == Dialect::Handlebars {
            scope.loops = site.scope.loops.clone();
        }
        self.body_with(body, site.reach_of(body), &scope, place)
    }

    /// An inclusion of a field or of a helper's result.
    fn embed(
        &mut self,
        call: &Invocation,
        site: TagSite<'_>,
        place: &HtmlState,
    ) -> Result<Vec<Node>> {
        let span = call.head.span();
        let text = call.path().map_or("", Path::template_name);
        let is_file_name =
            text.contains('/') && !text.starts_with('.') && !text.starts_with("this/");
        let starts_with_value = !matches!(call.positional[..], [] | [Argument::Path(_), ..]);
        match &mut self.loader {
            Some(loader) if is_file_name || !place.takes_markup() => {
                return self.names.checks.refuse(loader.not_found(text, span), Vec::new());
            }
            Some(_) => {}
            // A template is passed one value or a call. `{{> button "Save" wide=true}}` is neither,
            // so it can only be a component.
            None if starts_with_value && call.positional.len() + call.keywords.len() > 1 => {
                return self.names.helper_or_data(call, site.scope).map(|_| Vec::new());
            }
            None => return self.with_data(call, Recipient::Content, site, |_, _| Ok(Vec::new())),
        }
        let value = self.names.helper_or_data(call, site.scope)?;
        let embed = Node::Embed(value, Name { text: text.to_owned(), exact: false, span });
        Ok(vec![self.markup.enclosed(self.markup.fit_for_xml(embed, place, span))])
    }
}
