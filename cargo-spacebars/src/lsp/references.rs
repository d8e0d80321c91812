//! From a template or a component to the tags that include it.

use std::collections::{BTreeSet, HashSet};
use std::path::Path;

use serde_json::{Value, json};
use spacebars_files::Library;
use spacebars_syntax::inspection::{CallPart, FoundPartial, Sighting};
use spacebars_syntax::{File, Options, Span, inspect, snake_case};

use super::definition::named_template;
use super::look::Look;
use super::meaning::{Answers, Evaluator};
use super::position::{Positions, uri_of};
use super::query::{callee, location_in_rust};
use super::templates::{Templates, key_of};
use crate::index::outline::Declaration;
use crate::index::{Index, Packages};

/// What is known of the Rust source.
#[derive(Clone, Copy)]
pub struct Rust<'a> {
    pub index: &'a Index,
    pub packages: &'a Packages,
    pub answers: &'a Answers,
}

/// A component, by the names that tags may have for it and the location of its struct.
struct Component {
    names: Vec<String>,
    location: Value,
}

impl Component {
    fn declared(Declaration { name, place, .. }: &Declaration) -> Option<Self> {
        Some(Self { names: vec![snake_case(name)], location: location_in_rust(place.as_ref()?) })
    }

    /// The one that the word calls.
    fn called(evaluator: &Evaluator<'_>, sighting: &Sighting) -> Option<Self> {
        let is_head = sighting.call.part == CallPart::Head;
        let called =
            callee(evaluator, sighting).filter(|own| is_head && own.component.is_some())?;
        let mut found = Self::declared(&called.function.declaration)?;
        found.names.push(snake_case(&sighting.word.text));
        Some(found)
    }
}

/// The references to what the word of `look` includes, or else to the template that the byte
/// `offset` is in. The file at `path` has this `text`.
pub fn references(
    templates: &mut Templates,
    rust: Rust<'_>,
    look: Option<&Look>,
    (path, text, offset): (&Path, &str, usize),
) -> Vec<Value> {
    if let Some(template) = look.map(Look::first).and_then(named_template) {
        return of_template(templates, rust, template.end);
    }
    let component = look.and_then(|look| {
        let sightings = look.sightings(rust.index, rust.packages, rust.answers, templates);
        sightings.iter().find_map(|(evaluator, own)| Component::called(evaluator, own))
    });
    templates.mended.edit(path, text);
    if let Some(component) = component {
        let mut locations = of_component(templates, rust, &component);
        locations.push(component.location);
        return locations;
    }
    let end = template_around(templates, path, offset);
    end.map(|end| of_template(templates, rust, end)).unwrap_or_default()
}

/// The location of each word of these `sightings`, which are all in the file at `path`.
fn located<'a>(
    library: &Library,
    path: &Path,
    sightings: impl Iterator<Item = &'a Sighting>,
) -> Vec<Value> {
    let mut words = sightings.map(|own| own.word.span).peekable();
    let Some(first) = words.peek() else { return Vec::new() };
    let mut positions = Positions::new(library.sources.text(first.file));
    let in_order: BTreeSet<_> = words.map(|word| (word.start, word.end)).collect();
    let uri = uri_of(path);
    let location = |(start, end)| json!({"uri": uri, "range": positions.range(start..end)});
    in_order.into_iter().map(location).collect()
}

/// The tags of this package that include `component`.
fn of_component(templates: &mut Templates, rust: Rust<'_>, component: &Component) -> Vec<Value> {
    let is_wanted = |name: &str| component.names.contains(&snake_case(name));
    let mut locations = Vec::new();
    for includer in templates.including(is_wanted) {
        let Some(look) = Look::at_inclusions(templates, &includer, &is_wanted) else { continue };
        let mut sightings = look.sightings(rust.index, rust.packages, rust.answers, templates);
        sightings.retain(|(evaluator, own)| {
            Component::called(evaluator, own).is_some_and(|it| it.location == component.location)
        });
        locations.extend(located(&templates.mended, &includer, sightings.iter().map(|own| own.1)));
    }
    locations
}

/// The end of the template that the byte `offset` of the file at `path` is in.
fn template_around(templates: &mut Templates, path: &Path, offset: usize) -> Option<Span> {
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
fn of_template(templates: &mut Templates, rust: Rust<'_>, end: Span) -> Vec<Value> {
    let Some(path) = templates.mended.origin_of(end).and_then(|origin| origin.path) else {
        return Vec::new();
    };
    let mut locations = Vec::new();
    let names = templates.names_of(&path);
    for includer in templates.including(|name| names.contains(name)) {
        let dialect = templates.dialect_of(&includer);
        let library = &mut templates.mended;
        let read = |file: &File, library: &mut Library| callers(file, library, &names);
        library.start_page();
        let Ok(sightings) = library.with_file(&includer, dialect, read) else { continue };
        let is_it = |found: &FoundPartial| {
            let origin = library.origin_of(found.end).and_then(|origin| origin.path);
            found.end.start == end.start && origin.as_ref() == Some(&path)
        };
        let own = sightings.iter().filter(|own| own.call.template.as_ref().is_some_and(is_it));
        locations.extend(located(library, &includer, own));
    }
    let mut components = Vec::new();
    for page in templates.pages.iter().filter(|page| page.path.as_ref() == Some(&path)) {
        let is_it =
            page.open(&mut templates.mended).is_some_and(|own| own.end().start == end.start);
        let declaration = page.item.filter(|_| is_it).map(|id| &rust.index.item(id).declaration);
        let place = declaration.and_then(|own| own.place.as_ref());
        locations.extend(place.map(location_in_rust).filter(|own| !locations.contains(own)));
        if page.options.lowering.is_component {
            components.extend(declaration.and_then(Component::declared));
        }
    }
    for component in &components {
        locations.extend(of_component(templates, rust, component));
    }
    locations
}
