//! Slots, as the layout or the component that has them sees them.
//!
//! A layout's fills are known, and are expanded in place. A component's come while rendering.

use std::rc::Rc;
use std::sync::Arc;

use super::offers::is_required;
use super::state::{Lowerer, TagSite};
use crate::ast::{Argument, BlockTag, Body, Invocation, NamedBody};
use crate::html_parser::HtmlState;
use crate::ir::{Each, Expr, Name, Node, Recipient, SlotValue, Turn, Var};
use crate::names::{Behind, Context, LoopFill, Passed, PassedContent, Scope};
use crate::nodes::{append, bound};
use crate::weight::NODE;
use crate::{Diagnostic, Result};

/// The error for a fill that names more values than the `count` that its slot hands to it.
fn too_many_names(fill: &NamedBody, count: usize) -> Option<Diagnostic> {
    let extra = fill.parameters.get(count)?;
    let message =
        format!("the slot `{}` hands its fill nothing for `{}`", fill.name.text, extra.text);
    let help =
        format!("remove it, or give the slot a value: `{{{{#*slot {:?} value}}}}`", fill.name.text);
    Some(Diagnostic::new(extra.span, message).help(help))
}

impl Lowerer<'_, '_> {
    /// `{{#*slot "name"}}`: each of its fills, or else its default.
    pub(super) fn slot(
        &mut self,
        slot: &NamedBody,
        site: TagSite<'_>,
        place: &mut HtmlState,
    ) -> Result<Vec<Node>> {
        let is_required = is_required(slot)?;
        if self.names.fills.are_callers(site.scope) {
            return self.slot_of_component(slot, site, place);
        }
        if let PassedContent::Passed(passed) = &site.scope.content
            && !passed.fills_of(&slot.name.text).is_empty()
        {
            self.check_unused(&slot.body, site.scope, place)?;
            let mut nodes = Vec::new();
            for index in passed.fills_of(&slot.name.text) {
                append(&mut nodes, self.written_fill(passed, index, &slot.values, site, place)?);
            }
            return Ok(nodes);
        }
        if is_required {
            let name = &slot.name.text;
            let tag = site.scope.chain().first().copied().unwrap_or(site.span);
            let error = Diagnostic::new(tag, format!("the slot `{name}` needs a fill"))
                .also(site.span, "it is required here")
                .help(format!(
                    "write `{{{{#*fill {name:?}}}}}…{{{{/fill}}}}` in the layout's block"
                ));
            self.names.checks.require(error, ())?;
        }
        for value in &slot.values {
            self.names.argument(value, site.scope)?;
        }
        self.body(&slot.body, site.scope, place)
    }

    fn slot_of_component(
        &mut self,
        slot: &NamedBody,
        site: TagSite<'_>,
        place: &mut HtmlState,
    ) -> Result<Vec<Node>> {
        let turn = self.turn();
        let body = self.callers_fill(&slot.name, turn.index, &slot.values, site, place)?;
        let otherwise = self.body(&slot.body, site.scope, place)?;
        if body.is_empty() {
            return Ok(otherwise);
        }
        let sequence = self.names.fills_of(&slot.name, &[], site.scope)?;
        let TagSite { dialect, span, .. } = site;
        Ok(vec![Node::Each(Box::new(Each { sequence, turn, body, otherwise, dialect, span }))])
    }

    /// `{{> fill value}}`, if `call` names the item of a loop over a slot.
    pub(super) fn included_fill(
        &mut self,
        call: &Invocation,
        site: TagSite<'_>,
        place: &mut HtmlState,
    ) -> Result<Option<Vec<Node>>> {
        let Some(fill) = self.names.fill_named(&call.head, site.scope)? else { return Ok(None) };
        if let Some((keyword, _)) = call.keywords.first() {
            return Err(Diagnostic::new(keyword.span, "a fill is handed its values in order")
                .help(format!("remove `{}=`; the fill names them with `as |…|`", keyword.text)));
        }
        Ok(Some(match fill {
            LoopFill::Written(passed, index) => {
                self.written_fill(&passed, index, &call.positional, site, place)?
            }
            LoopFill::OfCaller(slot, index) => {
                self.callers_fill(&slot, index, &call.positional, site, place)?
            }
        }))
    }

    /// A layout's fill. It reads the data of where it is written, as content does.
    fn written_fill(
        &mut self,
        passed: &Passed,
        index: usize,
        values: &[Argument],
        site: TagSite<'_>,
        place: &mut HtmlState,
    ) -> Result<Vec<Node>> {
        let fill = &passed.fills[index].written;
        self.names.weight.add(NODE, site.span)?;
        if let Some(error) = too_many_names(fill, values.len()) {
            return Err(error.also(site.span, "the fill is rendered here"));
        }
        let mut bindings = Vec::new();
        let mut variables = Vec::new();
        for (at, value) in values.iter().enumerate() {
            let value = std::slice::from_ref(value);
            let (own, context) =
                self.names.data_argument(value, &[], Recipient::Content, site.scope)?;
            if let Some(name) = fill.parameters.get(at) {
                bindings.extend(own);
                variables.push((name.text.clone(), context));
            }
        }
        let scope = match variables.is_empty() {
            true => passed.scope.clone(),
            false => passed.scope.with_variables(variables),
        };
        Ok(bound(bindings, self.body(&fill.body, &scope, place)?))
    }

    /// A component's fill. There are no nodes for it where it cannot be given.
    fn callers_fill(
        &mut self,
        slot: &Name,
        index: Var,
        values: &[Argument],
        site: TagSite<'_>,
        place: &HtmlState,
    ) -> Result<Vec<Node>> {
        if let Some(offer) = self.slots.get_mut(&slot.text) {
            offer.is_in_text |= !place.takes_markup();
            offer.handed.push((site.span, values.len()));
        }
        let mut operands = vec![Expr::Var(index)];
        for value in values {
            operands.push(self.names.argument(value, site.scope)?);
        }
        if !place.takes_markup() {
            return Ok(Vec::new());
        }
        let name = Name { span: site.span, ..slot.clone() };
        let embed =
            Node::Embed(Expr::Slot(Box::new(SlotValue::Fill(name.clone())), operands), name);
        Ok(vec![self.markup.enclosed(self.markup.fit_for_xml(embed, place, site.span))])
    }

    /// `{{#each Template.slots.name}}`, unless it stays a loop, as in a component.
    /// `enter` gives the scope of the `block`'s body for one item.
    pub(super) fn each_fill(
        &mut self,
        block: &BlockTag,
        (slot, item, turn): (&Name, &Rc<Context>, Turn),
        enter: &dyn Fn(Rc<Context>, Turn) -> Result<Scope>,
        site: TagSite<'_>,
        place: &mut HtmlState,
    ) -> Result<Option<Vec<Node>>> {
        let passed = match &site.scope.content {
            PassedContent::Passed(passed) if !passed.fills_of(&slot.text).is_empty() => passed,
            _ => {
                self.names.fills.note_item(item, LoopFill::OfCaller(slot.clone(), turn.index));
                if self.names.fills.are_callers(site.scope) {
                    return Ok(None);
                }
                self.check_unused(&block.main, &enter(item.clone(), turn)?, place)?;
                return self.optional_body(block.inverse.as_ref(), site.scope, place).map(Some);
            }
        };
        if let Some(otherwise) = &block.inverse {
            self.check_unused(otherwise, site.scope, place)?;
        }
        let all = passed.fills_of(&slot.text);
        let mut nodes = Vec::new();
        for (number, index) in (0..).zip(all.clone()) {
            self.names.weight.add(NODE, site.span)?;
            let arguments = passed.fills[index].arguments.clone();
            let item = Rc::new(Context::Object(arguments, Behind::Nothing(Recipient::Slot)));
            self.names.fills.note_item(&item, LoopFill::Written(passed.clone(), index));
            let turn = self.turn();
            let bindings = vec![
                (turn.index, Expr::Integer(number)),
                (turn.key, Expr::Integer(number)),
                (turn.first, Expr::Bool(number == 0)),
                (turn.last, Expr::Bool(index + 1 == all.end)),
            ];
            let body = self.body(&block.main, &enter(item, turn)?, place)?;
            append(&mut nodes, bound(bindings, body));
        }
        Ok(Some(nodes))
    }

    fn optional_body(
        &mut self,
        body: Option<&Arc<Body>>,
        scope: &Scope,
        place: &mut HtmlState,
    ) -> Result<Vec<Node>> {
        body.map_or(Ok(Vec::new()), |body| self.body(body, scope, place))
    }
}
