//! A Spacebars layout's named slots, and what its caller fills them with.

use super::state::{Lowerer, TagSite};
use crate::ast::{Argument, BlockTag, Body, Inclusion, Invocation, NamedBody, Piece, TagKind};
use crate::html_parser::HtmlState;
use crate::names::{PassedContent, content_slot};
use crate::{Diagnostic, Result, ir, nearest};

impl Lowerer<'_, '_> {
    /// `{{#*slot "name"}}`. A fill is rendered as content is, with the data of where it is written.
    pub(super) fn slot(
        &mut self,
        slot: &NamedBody,
        site: TagSite<'_>,
        place: &mut HtmlState,
    ) -> Result<Vec<ir::Node>> {
        if let PassedContent::Passed(passed) = &site.scope.content
            && let Some(fill) = passed.fills.iter().find(|fill| fill.name.text == slot.name.text)
        {
            self.check_unused(&slot.body, site.scope, place)?;
            return self.body(&fill.body, &passed.scope, place);
        }
        self.body(&slot.body, site.scope, place)
    }
}

/// Fails unless `layout`, which is called `name`, has a slot for each of `fills`.
pub(super) fn require_slots(layout: &Body, name: &str, fills: &[NamedBody]) -> Result<()> {
    if fills.is_empty() {
        return Ok(());
    }
    let mut slots = Vec::new();
    gather_slots(layout, &mut slots);
    let Some(NamedBody { name: fill, .. }) =
        fills.iter().find(|fill| !slots.contains(&fill.name.text.as_str()))
    else {
        return Ok(());
    };
    let help = nearest(&fill.text, slots).map_or_else(
        || {
            format!(
                "write `{{{{#*slot {:?}}}}}{{{{/slot}}}}` in `{name}` itself, where this is to \
                 stand",
                fill.text
            )
        },
        |near| format!("did you mean `{near}`?"),
    );
    Err(Diagnostic::new(fill.span, format!("`{name}` has no slot `{}`", fill.text)).help(help))
}

fn gather_slots<'a>(body: &'a Body, slots: &mut Vec<&'a str>) {
    for node in &body.nodes {
        let Piece::Tag(tag) = node else { continue };
        if let TagKind::Slot(slot) = &tag.kind {
            slots.push(&slot.name.text);
        }
        tag.bodies().into_iter().for_each(|body| gather_slots(body, slots));
    }
}

/// Whether the Handlebars partial `body` may read the content that it is passed, or hand that on.
pub(super) fn may_use_content(body: &Body) -> bool {
    body.nodes.iter().any(|node| {
        let Piece::Tag(tag) = node else { return false };
        let itself = match &tag.kind {
            TagKind::Inclusion(Inclusion { content: None, .. })
            | TagKind::Slot(_)
            | TagKind::Match(_)
            | TagKind::Part(_) => true,
            TagKind::Inclusion(Inclusion { call, .. })
            | TagKind::Block(BlockTag { call, .. })
            | TagKind::Value { call, .. }
            | TagKind::RawBlock { call, .. } => names_content(call),
        };
        itself || tag.bodies().into_iter().any(|inner| may_use_content(inner))
    })
}

fn names_content(call: &Invocation) -> bool {
    fn is_content(argument: &Argument) -> bool {
        match argument {
            Argument::Path(path) => content_slot(&path.written).is_some(),
            Argument::Call(call, _) => names_content(call),
            Argument::List(items, _) => items.iter().any(is_content),
            Argument::Literal(..) => false,
        }
    }
    let keywords = call.keywords.iter().map(|(_, value)| value);
    [&call.head].into_iter().chain(&call.positional).chain(keywords).any(is_content)
}
