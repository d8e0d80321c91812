//! From a word to where it is defined, and from a template to those that include it.

use std::collections::{BTreeSet, HashSet};
use std::path::Path;

use serde_json::{Value, json};
use spacebars_files::Library;
use spacebars_syntax::inspection::{CallPart, FoundPartial, Sighting, WordRole};
use spacebars_syntax::{File, Options, Span, inspect};

use super::meaning::{Evaluator, Origin};
use super::position::{Positions, uri_of};
use super::query::{Query, Reply, location_in_rust, location_of, meaning};
use super::slots::slots_around;
use super::templates::{Templates, key_of};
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

/// Each word of `file` that includes a template by one of these `names`.
fn callers(file: &File, library: &mut Library, names: &HashSet<String>) -> Vec<Sighting> {
    let whole = Span::new(file.id(), 0, library.sources.text(file.id()).len());
    let is_wanted = |name: &str| names.contains(key_of(name));
    let fragments = file.fragments().into_iter().map(|(_, template)| template);
    let mut all: Vec<_> =
        file.templates().unwrap_or_default().into_iter().chain(fragments).collect();
    let mut seen = HashSet::new();
    all.retain(|template| seen.insert(template.end().start));
    let sightings = |own| inspect(own, &Options::default(), library, whole, &is_wanted).sightings;
    all.iter().flat_map(sightings).collect()
}

/// The tags that include the template which has this `end`, and the structs that render it.
pub fn references(templates: &mut Templates, index: &Index, end: Span) -> Vec<Value> {
    let Some(path) = templates.mended.origin_of(end).and_then(|origin| origin.path) else {
        return Vec::new();
    };
    let mut locations = Vec::new();
    let names: HashSet<String> = templates.names_of(&path).into_iter().collect();
    for includer in templates.possible_includers(&path) {
        let dialect = templates.dialect_of(&includer);
        let library = &mut templates.mended;
        let read = |file: &File, library: &mut Library| (file.id(), callers(file, library, &names));
        library.start_page();
        let Ok((file, sightings)) = library.with_file(&includer, dialect, read) else { continue };
        let is_it = |found: &FoundPartial| {
            let origin = library.origin_of(found.end).and_then(|origin| origin.path);
            found.end.start == end.start && origin.as_ref() == Some(&path)
        };
        let own = sightings.iter().filter(|own| own.call.template.as_ref().is_some_and(is_it));
        let words: BTreeSet<_> = own.map(|own| (own.word.span.start, own.word.span.end)).collect();
        let uri = uri_of(&includer);
        let mut positions = Positions::new(library.sources.text(file));
        for (start, end) in words {
            locations.push(json!({"uri": uri, "range": positions.range(start..end)}));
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
