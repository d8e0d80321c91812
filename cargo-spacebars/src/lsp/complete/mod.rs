//! The words that can stand at the cursor.

mod data;
mod offer;
mod tags;

use std::collections::{HashMap, HashSet};

use serde_json::{Value, json};
use spacebars_syntax::inspection::{Sighting, WordRole};
use spacebars_syntax::ir::LaterState;

use self::offer::{OfferKind, Offers};
use super::meaning::Evaluator;
use super::position::range_of;
use super::query::{Query, Reply, is_action};
use super::slots::slots_around;

pub fn complete(query: &Query<'_>) -> Reply {
    let each: Vec<Offers<'_>> =
        query.sightings.iter().map(|(evaluator, own)| offers(query, evaluator, own)).collect();
    let mut common = in_common(each);
    common.add_fixed(query);
    let word = query.first().word.span;
    let is_quoted =
        matches!(query.first().role, WordRole::Fill | WordRole::LetName | WordRole::Text);
    let start = (word.start + usize::from(is_quoted)).min(query.offset);
    let range = range_of(query.text, start..query.offset);
    let mut seen = HashSet::new();
    let offered = common.all.iter().filter(|offer| seen.insert(&offer.label));
    let items: Vec<Value> = offered.map(|offer| offer.to_item(&range)).collect();
    let question = query.question_for_receiver();
    Reply { value: json!({"isIncomplete": false, "items": items}), question }
}

/// What can be written for one of the places where the tag is rendered.
fn offers<'a>(query: &Query<'a>, evaluator: &Evaluator<'a>, sighting: &'a Sighting) -> Offers<'a> {
    let mut offers = Offers::default();
    let before = &query.text[..sighting.word.span.start.min(query.offset)];
    let after =
        query.text[query.offset..].trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
    match &sighting.role {
        _ if is_action(evaluator, sighting) => offers.add_actions(evaluator, sighting),
        WordRole::First if sighting.word.text.contains("::") => {
            offers.add_constants(evaluator, &sighting.word.text);
        }
        WordRole::First if sighting.value.is_none() && sighting.word.text.contains(['/', '.']) => {}
        WordRole::First => {
            offers.add_names(evaluator, sighting, query.dialect);
            offers.add_keywords(evaluator, sighting, "=");
        }
        WordRole::Keyword | WordRole::FillKeyword(_) => {
            offers.add_keywords(evaluator, sighting, if after.starts_with('=') { "" } else { "=" });
        }
        WordRole::Step(owner) => {
            offers.add_data(evaluator, sighting, &evaluator.meaning(owner).data, false)
        }
        // Loops further out are not looked at.
        WordRole::AfterAt if before.ends_with('@') => {
            offers.add_loop_names(evaluator, sighting);
            for (state, _) in LaterState::ALL.iter().filter(|_| !sighting.let_names.is_empty()) {
                offers.add_detailed(*state, OfferKind::Variable, "bool".to_owned());
            }
        }
        WordRole::LetName => {
            sighting.let_names.iter().for_each(|name| offers.add(name, OfferKind::Variable));
        }
        WordRole::Fill => {
            for (slot, _) in slots_around(query, evaluator, sighting) {
                offers.add(slot, OfferKind::Slot);
            }
        }
        WordRole::OwnSlot => {
            for slot in evaluator.page.iter().flat_map(|page| page.options.slots.iter()) {
                offers.add_declared(&slot.declaration.name, OfferKind::Slot, &slot.declaration);
            }
        }
        WordRole::Variant(subject) => offers.add_variants(evaluator, subject),
        WordRole::VariantField(subject, path) if !before.ends_with('=') => {
            offers.add_variant_fields(evaluator, subject, path);
        }
        WordRole::Text => offers.add_events(evaluator, sighting),
        _ => {}
    }
    offers
}

/// What every place can take, since a partial is checked against each of its callers.
fn in_common(each: Vec<Offers<'_>>) -> Offers<'_> {
    // For each word, the number of places that offer it, of those that could be said to lack it.
    let mut counts: HashMap<(&str, OfferKind), usize> = HashMap::new();
    let mut kinds: HashMap<&str, OfferKind> = HashMap::new();
    for offer in each.iter().flat_map(|offers| &offers.all) {
        kinds.entry(&offer.label).or_insert(offer.kind);
    }
    for offers in &each {
        let labels: HashSet<&str> = offers.all.iter().map(|offer| &*offer.label).collect();
        for label in labels.into_iter().filter(|label| !offers.may_take(kinds[label])) {
            *counts.entry((label, kinds[label])).or_default() += 1;
        }
    }
    let mut judges: HashMap<OfferKind, usize> = HashMap::new();
    let mut all = Vec::new();
    for offer in each.iter().flat_map(|offers| &offers.all) {
        let Some(kind) = kinds.remove(&*offer.label) else { continue };
        let count = || each.iter().filter(|offers| !offers.may_take(kind)).count();
        let needed = *judges.entry(kind).or_insert_with(count);
        if counts.get(&(&*offer.label, kind)).copied().unwrap_or(0) == needed {
            all.push(offer.clone());
        }
    }
    Offers { all, ..Offers::default() }
}
