//! All the messages of all languages, checked against each other.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

use std::sync::Arc;

use spacebars_shared::fluent::{Locale, Pattern, own, shorter_tags};

use super::expand::{CATALOGUE_SIZE, Definitions, Expander};
use super::flaw::{Flaw, Spot, suggestion};
use super::resource::{Definition, Resource};
use super::variants;
use crate::accessors::key_of;
use crate::ir::Translated;
use crate::{Diagnostic, FileId, Sources};

/// After this many mistakes no more are looked for, since each suggestion reads every key.
pub(super) const MOST_FLAWS: usize = 50;

/// One `.ftl` file.
#[derive(Hash)]
pub struct MessageFile<'s> {
    /// The canonical tag of its folder.
    pub language: &'s str,
    /// Its text.
    pub text: &'s str,
}

/// One message or attribute, in all languages.
pub struct CatalogueEntry {
    /// Its patterns.
    pub translated: Arc<Translated>,
    /// In the order of their slots, each where it is first used. The source language's come first.
    pub(super) variables: Vec<(String, Spot)>,
    /// Where each language defines it.
    pub(super) spots: Vec<Option<Spot>>,
    /// The keys that it refers to, in any language.
    pub(super) referred: BTreeSet<String>,
}

/// See the module's documentation.
pub struct Catalogue {
    /// By their keys, without the terms.
    pub entries: BTreeMap<String, CatalogueEntry>,
    /// The languages, with the source language first.
    pub locales: Arc<[Locale]>,
    /// A hash of their tags.
    pub locales_id: u64,
    /// About how many bytes it takes.
    pub size: usize,
    pub(super) flaws: Vec<Flaw>,
}

/// The mistakes that the file `id` has whatever the other files hold.
pub fn syntax_errors(sources: &Sources, id: FileId) -> Vec<Diagnostic> {
    let mut flaws = Vec::new();
    Resource { file: 0, text: sources.text(id) }.definitions(&mut flaws);
    flaws.iter().map(|flaw| flaw.diagnostic(&[id])).collect()
}

fn definitions<'s>(tag: &str, files: &[MessageFile<'s>], flaws: &mut Vec<Flaw>) -> Definitions<'s> {
    let mut all = Definitions::new();
    for (file, own) in files.iter().enumerate().filter(|(_, own)| own.language == tag) {
        for definition in (Resource { file, text: own.text }).definitions(flaws) {
            match all.entry(definition.key.clone()) {
                Entry::Vacant(free) => drop(free.insert(definition)),
                Entry::Occupied(first) => {
                    let message = format!("the language `{tag}` has `{}` twice", definition.key);
                    let flaw = Flaw::new(definition.spot, message).after(first.get().spot);
                    let flaw = flaw.help("rename or remove one of them");
                    let is_term = definition.key.starts_with('-');
                    flaws.push(*if is_term { flaw } else { flaw.only_in(&definition.key) });
                }
            }
        }
    }
    all
}

/// The variables that spacebars passes, if `definition` is of one of its own messages.
fn own_variables(
    definition: &Definition<'_>,
) -> Result<Option<&'static [&'static str]>, Box<Flaw>> {
    let Definition { key, spot, .. } = definition;
    match own::MESSAGES.iter().find(|(own, _)| own == key) {
        None if key.starts_with(own::PREFIX) => {
            let known = own::MESSAGES.iter().map(|(own, _)| *own);
            let help = suggestion(key, known, "give your own messages other names");
            Err(Flaw::new(*spot, format!("spacebars has no message `{key}`")).help(help))
        }
        found => Ok(found.map(|(_, variables)| *variables)),
    }
}

/// A catalogue that is being made.
struct Builder<'a, 's> {
    catalogue: Catalogue,
    /// For each language.
    definitions: &'a [Definitions<'s>],
}

impl Catalogue {
    /// Reads `files`, of which the language `source` must have at least one.
    pub fn new(source: &str, files: &[MessageFile<'_>]) -> Self {
        let others = files.iter().map(|file| file.language).filter(|tag| *tag != source);
        let tags: Vec<&str> = [source].into_iter().chain(BTreeSet::from_iter(others)).collect();
        let mut flaws = Vec::new();
        let definitions: Vec<_> =
            tags.iter().map(|tag| definitions(tag, files, &mut flaws)).collect();
        let catalogue = Self {
            entries: BTreeMap::new(),
            locales: tags.iter().map(|tag| Locale::among(tag, &tags)).collect(),
            locales_id: key_of(&tags),
            size: 0,
            flaws,
        };
        let first_flaws = catalogue.flaws.len();
        let is_whole = catalogue.flaws.iter().all(|flaw| flaw.key.is_some());
        let mut builder = Builder { catalogue, definitions: &definitions };
        builder.add_all();
        // A message that did not parse is missed by all that refer to it.
        if !is_whole {
            builder.catalogue.flaws.truncate(first_flaws);
        }

        builder.catalogue
    }
}

impl Builder<'_, '_> {
    fn add_all(&mut self) {
        self.add_fact("@lang", |locale| &locale.tag);
        self.add_fact("@dir", |locale| if locale.is_right_to_left { "rtl" } else { "ltr" });
        let all = self.definitions.iter().flat_map(BTreeMap::values);
        let firsts: BTreeMap<&str, _> = all
            .filter(|own| own.pattern.is_some() && !own.key.starts_with('-'))
            .rev()
            .map(|own| (own.key.as_str(), own))
            .collect();
        for first in firsts.into_values() {
            if let Err(flaw) = self.add(first) {
                self.catalogue.flaws.push(*flaw.only_in(&first.key));
            }
            if self.catalogue.size > CATALOGUE_SIZE {
                let limit = CATALOGUE_SIZE >> 20;
                let message = format!("the messages expand past the limit of {limit} MB in all");
                return self.catalogue.flaws.push(*Flaw::new(first.spot, message));
            }
            if self.catalogue.flaws.len() >= MOST_FLAWS {
                return;
            }
        }
    }

    /// Adds a key that tells something about the language.
    fn add_fact(&mut self, key: &str, fact: fn(&Locale) -> &str) {
        let text = |locale| Pattern::Text(fact(locale).to_owned().into());
        let patterns = self.catalogue.locales.iter().map(text).collect();
        let entry = CatalogueEntry {
            translated: self.translated(patterns),
            variables: Vec::new(),
            spots: Vec::new(),
            referred: BTreeSet::new(),
        };
        self.catalogue.entries.insert(key.to_owned(), entry);
    }

    fn translated(&self, patterns: Vec<Pattern>) -> Arc<Translated> {
        let Catalogue { locales, locales_id, .. } = &self.catalogue;
        Arc::new(Translated {
            checksum: key_of((locales_id, &patterns)),
            patterns,
            locales: locales.clone(),
            locales_id: *locales_id,
        })
    }

    /// Adds the key that `first` defines, in every language.
    fn add(&mut self, first: &Definition<'_>) -> Result<(), Box<Flaw>> {
        let key = &first.key;
        let passed = own_variables(first)?;
        let mut variables: Vec<_> =
            passed.unwrap_or_default().iter().map(|name| ((*name).into(), first.spot)).collect();
        let mut patterns = Vec::new();
        let mut spots = Vec::new();
        let mut referred = BTreeSet::new();
        let locales = &self.catalogue.locales;
        for (locale, all) in locales.iter().zip(self.definitions) {
            self.catalogue.size += size_of::<(Pattern, Option<Spot>)>();
            let definition = all.get(key).filter(|own| own.pattern.is_some());
            spots.push(definition.map(|own| own.spot));
            let Some(definition) = definition else {
                patterns.push(Pattern::Missing);
                continue;
            };
            let place = |tag| locales.iter().position(|other| other.tag == tag);
            let places = shorter_tags(&locale.tag).filter_map(place);
            let definitions: Vec<_> = places.map(|place| &self.definitions[place]).collect();
            let mut expander = Expander {
                locale,
                definitions: &definitions,
                variables: &mut variables,
                referred: Vec::new(),
                open: Vec::new(),
                depth: 0,
                size: 0,
            };
            let pattern = expander.message(definition);
            self.catalogue.size += expander.size;
            referred.extend(expander.referred.into_iter().map(str::to_owned));
            patterns.push(pattern?);
        }
        if let Some(passed) = passed
            && let Some((name, spot)) = variables.get(passed.len())
        {
            let all = format!("it is given `${}`", passed.join("`, `$"));
            let help = suggestion(name, passed.iter().copied(), &all);
            return Err(Flaw::new(*spot, format!("`{key}` is not given `${name}`")).help(help));
        }
        for (pattern, spot) in patterns.iter().zip(&spots) {
            if let Some(spot) = spot {
                variants::require_choosable(key, pattern, &patterns[0], &variables, *spot)?;
            }
        }
        let translated = self.translated(patterns);
        let entry = CatalogueEntry { translated, variables, spots, referred };
        self.catalogue.entries.insert(key.clone(), entry);
        Ok(())
    }
}

impl CatalogueEntry {
    /// Whether the source language has it, so that a template can use it.
    pub fn is_in_source(&self) -> bool {
        !matches!(self.translated.patterns[0], Pattern::Missing)
    }

    /// The arguments that it needs.
    pub fn variables(&self) -> impl Iterator<Item = &str> {
        self.variables.iter().map(|(name, _)| name.as_str())
    }
}
