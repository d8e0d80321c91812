//! Lowering for an editor: it goes on after a mistake, and notes what each variable holds.

use super::cycles::Cycles;
use super::state::{Loader, Lowerer, TagSite};
use crate::ast::{Body, Case, Tag, TagKind};
use crate::html_parser::HtmlState;
use crate::inspection::{Inquiry, Inspection, Source};
use crate::ir::{Accepts, Expr, Name, Node, SlotValue, Var};
use crate::names::PassedContent;
use crate::options::{Checks, Options, Output};
use crate::words::may_lead_to;
use crate::{Dialect, Span, Template, with_room};

/// What the word at `place` is and sees, each time that `template` renders it.
///
/// The HTML is not read, and a tag with a mistake is passed over. `leads_there` must be true of
/// the name of each template that may render the place. A `place` that is not empty stands for
/// each of those names in it.
pub fn inspect(
    template: &Template,
    options: &Options,
    loader: &mut dyn Loader,
    place: Span,
    leads_there: &dyn Fn(&str) -> bool,
) -> Inspection {
    let options = Options { output: Output::UncheckedHtml, ..options.clone() };
    let mut cycles = Cycles::default();
    loop {
        let loader = Some(&mut *loader);
        let mut lowerer = Lowerer::new(&options, loader, Checks::Unused, template.reach, cycles);
        lowerer.inquiry = Some(Inquiry { place, leads_there, found: Inspection::default() });
        with_room(|| lowerer.template(template)).ok();
        if !std::mem::take(&mut lowerer.cycles.has_changed) {
            return lowerer.inquiry.map(|inquiry| inquiry.found).unwrap_or_default();
        }
        cycles = lowerer.cycles;
    }
}

/// The variables that `nodes` set.
fn add_sources(nodes: &[Node], sources: &mut Vec<(Var, Source)>) {
    for node in nodes {
        match node {
            Node::Let(values, _) => sources
                .extend(values.iter().map(|(var, value)| (*var, Source::Value(value.clone())))),
            Node::Each(each) => sources.extend([
                (each.turn.item, Source::Item(each.sequence.clone())),
                (each.turn.key, Source::Key(each.sequence.clone())),
                (each.turn.index, Source::Index),
                (each.turn.first, Source::Flag),
                (each.turn.last, Source::Flag),
            ]),
            Node::Match(block) => {
                for pattern in block.arms.iter().flat_map(|(patterns, _)| patterns) {
                    sources.extend(pattern.fields.iter().map(|(field, var)| {
                        let subject = block.subject.clone();
                        let variant = pattern.variant.clone();
                        (*var, Source::Field { subject, variant, field: field.clone() })
                    }));
                }
            }
            Node::Block(block) => {
                let value = block.value.clone();
                let is_section = block.accepts == Accepts::AnyData;
                let given = Source::Given { value, is_section, inside: block.inside };
                sources.push((block.turn.item, given));
            }
            _ => {}
        }
        node.branches().into_iter().for_each(|branch| add_sources(branch, sources));
    }
}

/// Whether `nodes` are those that give a `#let`'s awaited values to its variables.
fn awaits(nodes: &[Node]) -> bool {
    let [Node::Let(values, _)] = nodes else { return false };
    values.iter().any(|(_, value)| matches!(value, Expr::Awaited(..)))
}

/// The names that `tag` gives to the variables of `nodes`, which it was lowered to.
fn variables_of(tag: &Tag, nodes: &[Node]) -> Vec<(Name, Var)> {
    let pairs = |names: Vec<&Name>, variables: Vec<Var>| {
        names.into_iter().cloned().zip(variables).collect()
    };
    let fields = || tag.cases().flat_map(Case::fields).map(|(_, name)| name).collect::<Vec<_>>();
    match (nodes, tag.call()) {
        // The arguments of a layout's fills are computed before its own.
        ([Node::Let(_, inner)], _) if tag.fills().iter().any(|fill| !fill.keywords.is_empty()) => {
            let mut own = tag.clone();
            if let TagKind::Block(block) = &mut own.kind {
                block.fills.clear();
            }
            variables_of(&own, inner)
        }
        // The values whose states are asked for are held apart, before the variables get them.
        ([Node::Let(_, inner)], _) if awaits(inner) => variables_of(tag, inner),
        ([Node::Each(each)], _) => {
            let mut variables = vec![each.turn.item, each.turn.key];
            if tag.is_named_loop() {
                variables.insert(0, each.turn.item);
            }
            pairs(tag.parameters(), variables)
        }
        ([Node::Block(block)], _) => pairs(tag.parameters(), vec![block.turn.item]),
        ([Node::Match(block)], _) => {
            let patterns = block.arms.iter().flat_map(|(patterns, _)| patterns);
            pairs(fields(), patterns.flat_map(|own| &own.fields).map(|(_, var)| *var).collect())
        }
        ([Node::Let(values, _)], Some(call)) => {
            let variables = values.iter().map(|(var, _)| *var);
            match &tag.kind {
                TagKind::Match(_) => {
                    pairs(fields(), variables.cycle().take(fields().len()).collect())
                }
                _ if !call.positional.is_empty() => pairs(tag.parameters(), variables.collect()),
                _ if call.name().ends_with(".dynamic") => Vec::new(),
                _ => pairs(call.keywords.iter().map(|(key, _)| key).collect(), variables.collect()),
            }
        }
        _ => Vec::new(),
    }
}

impl Lowerer<'_, '_> {
    /// Lowers `tag` for the variables that it sets, and notes the word asked for if it has it.
    pub(super) fn inspect(&mut self, tag: &Tag, site: TagSite<'_>, state: &mut HtmlState) {
        let Some(Inquiry { place, leads_there, ref found }) = self.inquiry else { return };
        let seen_before = found.sightings.len();
        // Without content or inline partials from elsewhere, a tag's text shows where it leads.
        // Passing over the others halves the time for a layout that hundreds of pages use.
        let is_on_its_own = site.dialect == Dialect::Spacebars
            && !matches!(site.scope.content, PassedContent::Passed(_))
            && site.scope.inlines.split().is_none();
        if is_on_its_own && !may_lead_to(tag, place, leads_there) {
            return;
        }
        let word = tag.asked_at(place, leads_there);
        if let Some(sighting) = word.and_then(|word| self.sighting(tag, site, word))
            && let Some(inquiry) = &mut self.inquiry
        {
            inquiry.found.sightings.push(sighting);
        }
        let completed;
        let tag = match &tag.kind {
            TagKind::Value { .. } | TagKind::RawBlock { .. } => return,
            // While its branches are being written, a `#match` does not cover every case.
            TagKind::Match(block) if block.otherwise.is_none() => {
                let mut block = block.clone();
                let TagSite { dialect, span: end, .. } = site;
                let empty = Body { nodes: Vec::new(), inlines: Default::default(), dialect, end };
                block.otherwise = Some(empty.into());
                completed = Tag { kind: TagKind::Match(block), span: tag.span };
                &completed
            }
            _ => tag,
        };
        let mut nodes = Vec::new();
        self.tag(tag, site, state, &mut nodes).ok();
        let Some(Inquiry { found, .. }) = &mut self.inquiry else { return };
        // Only a tag that leads to the place matters, unless a recursive template gets there later.
        if found.sightings.len() == seen_before && self.groups.is_empty() {
            return;
        }
        let mut sources = Vec::new();
        add_sources(&nodes, &mut sources);
        for (var, source) in &sources {
            if let Source::Value(Expr::Slot(kind, _)) = source
                && let SlotValue::Handed(.., name) = &**kind
            {
                found.names.push((name.clone(), *var));
            }
        }
        found.sources.extend(sources);
        found.names.extend(variables_of(tag, &nodes));
    }
}
