//! What a template can take from its caller, as its tags show: content, and fills for its slots.

use std::collections::BTreeMap;

use crate::ast::{
    Argument, BlockTag, Body, Inclusion, Invocation, Literal, NamedBody, Path, Piece, Tag, TagKind,
};
use crate::ir::{Name, OfferedSlot};
use crate::names::{content_slot, slot_of};
use crate::{Diagnostic, Result, nearest, with_room};

/// A template's slots, by their names.
pub(super) type Offers = BTreeMap<String, OfferedSlot>;

fn visit_paths<'a>(argument: &'a Argument, visit: &mut dyn FnMut(&'a Path)) {
    match argument {
        Argument::Path(path) => visit(path),
        Argument::Call(call, _) => arguments_of(call).for_each(|own| visit_paths(own, visit)),
        Argument::List(items, _) => items.iter().for_each(|own| visit_paths(own, visit)),
        Argument::Literal(..) => {}
    }
}

fn arguments_of(call: &Invocation) -> impl Iterator<Item = &Argument> {
    let keywords = call.keywords.iter().map(|(_, value)| value);
    [&call.head].into_iter().chain(&call.positional).chain(keywords)
}

/// The paths that `tag` itself holds.
fn paths_of(tag: &Tag) -> Vec<&Path> {
    let arguments: Vec<&Argument> = match &tag.kind {
        TagKind::Block(BlockTag { call, fills, .. }) => {
            let of_fills = fills.iter().flat_map(|fill| &fill.keywords).map(|(_, value)| value);
            arguments_of(call).chain(of_fills).collect()
        }
        TagKind::Inclusion(Inclusion { call, .. })
        | TagKind::Value { call, .. }
        | TagKind::RawBlock { call, .. } => arguments_of(call).collect(),
        TagKind::Match(block) => arguments_of(&block.call).collect(),
        TagKind::Slot(slot) => slot.values.iter().collect(),
        TagKind::Fragment(_) | TagKind::Part(_) => Vec::new(),
    };
    let mut paths = Vec::new();
    arguments.into_iter().for_each(|own| visit_paths(own, &mut |path| paths.push(path)));
    paths
}

/// The slot whose fills an `#each` with the argument `sequence` loops over.
pub(super) fn looped_slot(sequence: &[Argument]) -> Option<&Name> {
    let [Argument::Path(path)] = sequence else { return None };
    slot_of(path).filter(|(_, rest)| rest.is_empty()).map(|(slot, _)| slot)
}

/// Whether the tag `slot` has `required=true`.
pub(super) fn is_required(slot: &NamedBody) -> Result<bool> {
    if let Some(name) = slot.parameters.first() {
        let help = "hand values to the fill, as in `{{#*slot \"name\" row}}`, and name them there";
        return Err(Diagnostic::new(name.span, "a slot has no block parameters").help(help));
    }
    slot.keywords.iter().try_fold(false, |_, (key, value)| match (&*key.text, value) {
        ("required", Argument::Literal(Literal::Bool(is_required), _)) => Ok(*is_required),
        _ => Err(Diagnostic::new(key.span, "a slot's only option is `required=true`")
            .help("hand values to the fill in order, as in `{{#*slot \"name\" row}}`")),
    })
}

fn offer<'o>(offers: &'o mut Offers, name: &Name) -> &'o mut OfferedSlot {
    offers.entry(name.text.clone()).or_insert_with(|| OfferedSlot {
        name: name.clone(),
        is_required: false,
        is_repeated: false,
        has_tag: false,
        is_in_text: false,
        handed: Vec::new(),
    })
}

fn gather_slots(body: &Body, offers: &mut Offers) {
    for node in &body.nodes {
        let Piece::Tag(tag) = node else { continue };
        for (name, _) in paths_of(tag).into_iter().filter_map(slot_of) {
            offer(offers, name);
        }
        match &tag.kind {
            TagKind::Slot(slot) => {
                let own = offer(offers, &slot.name);
                own.has_tag = true;
                own.is_required |= is_required(slot).unwrap_or(false);
            }
            TagKind::Block(BlockTag { call, .. }) if call.name() == "each" => {
                if let Some(name) = call.positional.rchunks(1).next().and_then(looped_slot) {
                    offer(offers, name).is_repeated = true;
                }
            }
            _ => {}
        }
        tag.bodies().into_iter().for_each(|body| with_room(|| gather_slots(body, offers)));
    }
}

/// The slots that the template `body` names.
pub(super) fn slots_of(body: &Body) -> Offers {
    let mut offers = Offers::new();
    gather_slots(body, &mut offers);
    offers
}

/// Fails at a slot that the template asks about, but has no place for.
pub(super) fn require_rendered(offers: &Offers) -> Result<()> {
    let is_rendered = |slot: &&OfferedSlot| slot.has_tag || slot.is_repeated;
    let Some(OfferedSlot { name, .. }) = offers.values().find(|slot| !is_rendered(slot)) else {
        return Ok(());
    };
    let known = offers.values().filter(is_rendered).map(|slot| slot.name.text.as_str());
    let help = match nearest(&name.text, known) {
        Some(near) => format!("did you mean `{near}`?"),
        None => {
            format!("write `{{{{#*slot {:?}}}}}{{{{/slot}}}}`, or loop over its fills", name.text)
        }
    };
    Err(Diagnostic::new(name.span, format!("this template has no slot `{}`", name.text)).help(help))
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
            _ => paths_of(tag).iter().any(|path| content_slot(&path.written).is_some()),
        };
        itself || tag.bodies().into_iter().any(|inner| may_use_content(inner))
    })
}
