//! From a word to where it is defined.

use serde_json::Value;
use spacebars_syntax::Span;
use spacebars_syntax::inspection::{CallPart, FoundPartial, Sighting, WordRole};

use super::meaning::{Evaluator, Origin};
use super::query::{Query, Reply, location_in_rust, location_of, meaning};
use super::slots::slots_around;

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
