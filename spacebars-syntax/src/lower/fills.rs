//! Fills, as the page that writes them sees them.

use std::collections::BTreeMap;

use super::offers::{require_rendered, slots_of};
use super::state::{Lowerer, TagSite};
use crate::ast::{BlockTag, Body, NamedBody};
use crate::html_parser::HtmlState;
use crate::ir::{
    self, Accepts, Condition, Escape, Expr, FilledComponent, GivenFill, Name, Node, SlotValue, Var,
};
use crate::names::{Context, PassedFill};
use crate::nodes::bound;
use crate::{Diagnostic, Result, limits, nearest};

/// Fails unless `layout`, which is called `name`, has a slot for each of `fills`, which are sorted.
pub(super) fn require_slots(layout: &Body, name: &str, fills: &[PassedFill]) -> Result<()> {
    if fills.is_empty() {
        return Ok(());
    }
    let slots = slots_of(layout);
    require_rendered(&slots)?;
    for alike in fills.chunk_by(|a, b| a.written.name.text == b.written.name.text) {
        let Name { text, span, .. } = &alike[0].written.name;
        match (slots.get(text), alike.get(1)) {
            (None, _) => {
                let help = match nearest(text, slots.keys().map(String::as_str)) {
                    Some(near) => format!("did you mean `{near}`?"),
                    None => format!(
                        "write `{{{{#*slot {text:?}}}}}{{{{/slot}}}}` in `{name}` itself, where \
                         this is to stand"
                    ),
                };
                let error = Diagnostic::new(*span, format!("`{name}` has no slot `{text}`"));
                return Err(error.help(help));
            }
            (Some(slot), Some(second)) if !slot.is_repeated => {
                let message = format!("the slot `{text}` is filled twice");
                return Err(Diagnostic::new(second.written.name.span, message).help(format!(
                    "join the two, or let `{name}` loop over `Template.slots.{text}`"
                )));
            }
            _ => {}
        }
    }
    Ok(())
}

/// Whether the block's `item` asks for a fill of `slot` whose index is below `end`.
fn asks(item: Var, slot: &Name, end: usize) -> Condition {
    let kind = Box::new(SlotValue::Asks(slot.clone(), end));
    Condition::Truthy(Expr::Slot(kind, vec![Expr::Var(item)]), slot.span)
}

/// Runs the one of these `bodies` that `item` asks for. The first has the index `start`.
fn search(mut bodies: Vec<Vec<Node>>, start: usize, item: Var, slot: &Name) -> Vec<Node> {
    if bodies.len() <= 1 {
        return bodies.concat();
    }
    let later = bodies.split_off(bodies.len() / 2);
    let middle = start + bodies.len();
    let [earlier, later] =
        [(bodies, start), (later, middle)].map(|(half, start)| search(half, start, item, slot));
    vec![Node::If(asks(item, slot, middle), earlier, later)]
}

impl Lowerer<'_, '_> {
    /// The fills of a layout's `block`. What computes their arguments is added to `bindings`.
    pub(super) fn passed_fills(
        &mut self,
        block: &BlockTag,
        site: TagSite<'_>,
        bindings: &mut Vec<(Var, Expr)>,
    ) -> Result<Vec<PassedFill>> {
        let mut fills = Vec::new();
        for fill in &block.fills {
            let arguments = self.names.bind_keywords(&fill.keywords, site.scope, bindings)?;
            self.names.fills.unread.extend(arguments.iter().map(|(_, var)| *var));
            fills.push(PassedFill { written: fill.clone(), arguments });
        }
        fills.sort_by(|a, b| a.written.name.text.cmp(&b.written.name.text));
        Ok(fills)
    }

    /// Fails at an argument of `fills` that the layout `name` has not read.
    pub(super) fn require_read(&mut self, name: &str, fills: &[PassedFill]) -> Result<()> {
        for PassedFill { written, arguments } in fills {
            for ((keyword, _), (_, var)) in written.keywords.iter().zip(arguments) {
                if self.names.fills.unread.remove(var) {
                    let slot = &written.name.text;
                    let message = format!("the slot `{slot}` has no argument `{}`", keyword.text);
                    let help = format!(
                        "correct the name, or let `{name}` read it in `{{{{#each fill in \
                         Template.slots.{slot}}}}}`"
                    );
                    return Err(Diagnostic::new(keyword.span, message).help(help));
                }
            }
        }
        Ok(())
    }

    /// Refuses the fills of a `block` that can have none, and checks what they hold.
    pub(super) fn refuse_fills(
        &mut self,
        block: &BlockTag,
        is_built_in: bool,
        site: TagSite<'_>,
        place: &HtmlState,
    ) -> Result<()> {
        for fill in &block.fills {
            let name = block.call.name();
            let error = Diagnostic::new(fill.name.span, format!("`#{name}` has no slots here")).help(
                "a fill stands directly in the block of a layout or a component; to make it depend \
                 on a condition, pass that as an argument, or put the `#if` inside it",
            );
            // Whether any other name has slots is known only where the block is rendered.
            if is_built_in {
                return Err(error);
            }
            self.names.checks.require(error, ())?;
            self.check_fill(fill, site, place)?;
        }
        Ok(())
    }

    /// Checks a fill that may never be rendered.
    fn check_fill(&mut self, fill: &NamedBody, site: TagSite<'_>, place: &HtmlState) -> Result<()> {
        let names =
            fill.parameters.iter().map(|name| (name.text.clone(), Context::of(Expr::Nothing)));
        self.check_unused(&fill.body, &site.scope.with_variables(names.collect()), place)
    }

    /// A fill of a component, whose values come with the block's `item`.
    fn fill_body(
        &mut self,
        fill: &NamedBody,
        item: Var,
        site: TagSite<'_>,
        place: &HtmlState,
    ) -> Result<Vec<Node>> {
        let mut bindings = Vec::new();
        let mut variables = Vec::new();
        for (at, name) in fill.parameters.iter().enumerate() {
            let var = self.names.variable();
            let handed = SlotValue::Handed(fill.name.clone(), at, name.clone());
            bindings.push((var, Expr::Slot(Box::new(handed), vec![Expr::Var(item)])));
            variables.push((name.text.clone(), Context::of(Expr::Var(var))));
        }
        let (body, _) =
            self.branch(Some(&fill.body), &site.scope.with_variables(variables), place)?;
        Ok(bound(bindings, body))
    }

    /// A block with fills that names no template, and so must be a component's.
    pub(super) fn filled_block(
        &mut self,
        block: &BlockTag,
        site: TagSite<'_>,
        place: &HtmlState,
    ) -> Result<Vec<Node>> {
        let mut slots: BTreeMap<&str, Vec<&NamedBody>> = BTreeMap::new();
        block.fills.iter().for_each(|fill| slots.entry(&fill.name.text).or_default().push(fill));
        if slots.len() > limits::EXPRESSION {
            let message =
                format!("this block fills more slots than the limit of {}", limits::EXPRESSION);
            return Err(Diagnostic::new(site.span, message).help("split the component"));
        }
        site.scope.with_parameters(block, [])?;
        let mut component = self.names.helper_or_data(&block.call, site.scope)?;
        if let Expr::Call(call) | Expr::CallOr(call, _) = &mut component {
            let names = slots.keys().map(|name| (*name).to_owned()).collect();
            call.context = Expr::Slot(Box::new(SlotValue::Names(names)), Vec::new());
        }
        let turn = self.turn();
        let mut operands = vec![component];
        let mut given = Vec::new();
        let (mut body, _) = self.branch(Some(&block.main), site.scope, place)?;
        for fills in slots.into_values() {
            let mut bodies = Vec::new();
            for fill in &fills {
                for (_, value) in &fill.keywords {
                    operands.push(self.names.argument(value, site.scope)?);
                }
                let keywords = fill.keywords.iter().map(|(name, _)| name.clone()).collect();
                given.push(GivenFill { slot: fill.name.clone(), keywords });
                bodies.push(self.fill_body(fill, turn.item, site, place)?);
            }
            let slot = &fills[0].name;
            let is_asked = asks(turn.item, slot, fills.len());
            body = vec![Node::If(is_asked, search(bodies, 0, turn.item, slot), body)];
        }
        let (otherwise, _) = self.branch(block.inverse.as_ref(), site.scope, place)?;
        let name = block.call.name().to_owned();
        let block = Node::Block(Box::new(ir::Block {
            value: Expr::Slot(
                Box::new(SlotValue::Filled(FilledComponent {
                    name: name.clone(),
                    fills: given,
                    has_content: block.has_content(),
                })),
                operands,
            ),
            name,
            accepts: Accepts::NoData,
            turn,
            inside: None,
            in_list: self.names.variable(),
            variables: self.names.variable(),
            body,
            otherwise: block.inverse.is_some().then_some(otherwise),
            escape: Some(Escape::Markup),
            dialect: site.dialect,
            span: site.span,
        }));
        Ok(vec![self.markup.enclosed(self.markup.fit_for_xml(block, place, site.span))])
    }
}
