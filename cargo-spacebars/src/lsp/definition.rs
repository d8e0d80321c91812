//! From a word to where it is defined, and from a template to those that include it.

use std::path::Path;

use serde_json::Value;
use spacebars_syntax::inspection::{CallPart, FoundPartial, Sighting, WordRole};
use spacebars_syntax::{File, Span};

use super::look::alone;
use super::meaning::{Evaluator, Origin};
use super::query::{Query, Reply, location_in_rust, location_of, meaning};
use super::slots::slots_around;
use super::templates::Templates;
use crate::index::Index;

/// The template that the word names.
pub fn named_template(sighting: &Sighting) -> Option<&FoundPartial> {
    sighting.call.template.as_ref().filter(|_| sighting.call.part == CallPart::Head)
}

pub fn definition(query: &Query<'_>) -> Reply {
    let mut locations = Vec::new();
    for (evaluator, sighting) in &query.sightings {
        for location in locations_for(query, evaluator, sighting) {
            if !locations.contains(&location) {
                locations.push(location);
            }
        }
    }
    let question = query.question_for_receiver().filter(|_| locations.is_empty());
    Reply { value: locations.into(), question }
}

fn locations_for(query: &Query<'_>, evaluator: &Evaluator<'_>, sighting: &Sighting) -> Vec<Value> {
    let in_templates = |spans: Vec<Span>| {
        spans.into_iter().filter_map(|span| location_of(&query.templates.mended, span)).collect()
    };
    let word = &sighting.word.text;
    if let Some(template) = named_template(sighting) {
        return in_templates(vec![template.start]);
    }
    if let WordRole::Fill = sighting.role {
        let mut slots = slots_around(query, evaluator, sighting).into_iter();
        if let Some((_, Some(location))) = slots.find(|(name, _)| name == word) {
            return vec![location];
        }
    }
    let Some(found) = meaning(evaluator, sighting) else { return Vec::new() };
    if let Origin::Variable(var) = found.origin {
        let names = evaluator.inspection.names.iter();
        let own = names.filter(|(name, named)| *named == var && name.text == *word);
        return in_templates(own.map(|(name, _)| name.span).collect());
    }
    found
        .declaration()
        .and_then(|own| own.place.as_ref())
        .map(location_in_rust)
        .into_iter()
        .collect()
}

/// The end of the template that the byte `offset` of the file at `path` is in.
pub fn template_around(templates: &mut Templates, path: &Path, offset: usize) -> Option<Span> {
    let dialect = templates.dialect_of(path);
    let read = |file: &File, _: &mut _| {
        let ends = file.templates().ok()?.into_iter().map(|template| template.end());
        ends.min_by_key(|end| (end.end < offset, end.end.abs_diff(offset)))
    };
    templates.mended.with_file(path, dialect, read).ok()?
}

/// The tags that include the template which has this `end`, and the structs that render it.
pub fn references(templates: &mut Templates, index: &Index, end: Span) -> Vec<Value> {
    let Some(path) = templates.mended.origin_of(end).and_then(|origin| origin.path) else {
        return Vec::new();
    };
    let mut locations = Vec::new();
    for (includer, offsets) in templates.possible_inclusions(&path) {
        let dialect = templates.dialect_of(&includer);
        for offset in offsets {
            templates.mended.start_page();
            let inspections = alone(&mut templates.mended, &includer, dialect, offset);
            let mut sightings = inspections.iter().flat_map(|found| &found.sightings);
            let is_it = |found: &FoundPartial| {
                let origin = templates.mended.origin_of(found.end).and_then(|origin| origin.path);
                found.end.start == end.start && origin.as_ref() == Some(&path)
            };
            let caller = sightings.find(|own| own.call.template.as_ref().is_some_and(is_it));
            locations.extend(caller.and_then(|own| location_of(&templates.mended, own.word.span)));
        }
    }
    for page in templates.pages.iter().filter(|page| page.path.as_ref() == Some(&path)) {
        let is_it =
            page.open(&mut templates.mended).is_some_and(|own| own.end().start == end.start);
        let place =
            page.item.filter(|_| is_it).and_then(|id| index.item(id).declaration.place.as_ref());
        locations.extend(place.map(location_in_rust).filter(|own| !locations.contains(own)));
    }
    locations
}
