//! The slots that a fill can name: those of a layout, or of a component in any package.

use serde_json::Value;
use spacebars_syntax::inspection::Sighting;
use spacebars_syntax::ir::Name;

use super::meaning::Evaluator;
use super::pages::open;
use super::query::{Query, callee, location_of};

/// The name of each slot of the block that the word is in, and its place if that is in a file.
pub fn slots_around(
    query: &Query<'_>,
    evaluator: &Evaluator<'_>,
    sighting: &Sighting,
) -> Vec<(String, Option<Value>)> {
    let located = |library, slots: &[Name]| {
        slots.iter().map(|slot| (slot.text.clone(), location_of(library, slot.span))).collect()
    };
    if let Some(layout) = &sighting.call.template {
        return located(&query.templates.mended, &layout.slots);
    }
    let of_component = || {
        let callee = callee(evaluator, sighting)?;
        let (package, _) = evaluator.index.crate_of(callee.module).origin?;
        let mut library = query.templates.library_in(&query.packages.all[package].folder);
        Some((open(callee.component?, &mut library)?.slots(), library))
    };
    let found = of_component();
    found.as_ref().map(|(slots, library)| located(library, slots)).unwrap_or_default()
}
