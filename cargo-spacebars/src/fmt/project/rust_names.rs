//! What the names in tags mean in a Rust package: components, helpers and fields.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use super::rust::RustSource;
use super::spelling::key;

#[derive(Default)]
pub struct RustNames {
    components: HashSet<String>,
    helpers: HashSet<String>,
    imported: HashSet<String>,
    fields: HashSet<String>,
    /// By the name of a field, the structs in its type that have a template.
    pub held: HashMap<String, Vec<String>>,
    /// The names of the fields that hold no template.
    pub plain: HashSet<String>,
}

impl RustNames {
    /// Those that the templates of the package at `root` can use.
    pub fn of(rust: &RustSource, root: &Path) -> Self {
        let mut names = Self::default();
        let files = || rust.files.iter().filter(|(package, _)| rust.usable.contains(package));
        let templates = || files().flat_map(|(_, facts)| &facts.templates);
        let components = templates().filter(|own| own.options.lowering.is_component);
        names.components.extend(components.map(|own| key(&own.name)));
        for (package, facts) in files() {
            names.helpers.extend(facts.helpers.iter().map(|name| key(name)));
            if package == root {
                names.imported.extend(facts.imported.iter().map(|name| name.replace('_', "")));
                names.fields.extend(facts.fields.iter().map(|(name, _)| key(name)));
            }
        }
        let derived: HashSet<&String> = templates().map(|own| &own.name).collect();
        for (field, words) in files().flat_map(|(_, facts)| &facts.fields) {
            let held: Vec<_> = words.iter().filter(|it| derived.contains(it)).cloned().collect();
            if held.is_empty() {
                names.plain.insert(key(field));
            } else {
                names.held.entry(key(field)).or_default().extend(held);
            }
        }
        for declared in templates() {
            let options = &declared.options;
            for (name, path) in options.lowering.helpers.iter().zip(&options.helper_paths) {
                let name = key(name);
                let is_renamed = path.last().is_none_or(|last| key(last) != name);
                if is_renamed || !names.components.contains(&name) {
                    names.helpers.insert(name);
                }
            }
        }
        names
    }

    pub fn is_helper(&self, name: &str) -> bool {
        self.helpers.contains(&key(name))
    }

    pub fn is_component(&self, name: &str) -> bool {
        self.components.contains(&key(name))
    }

    /// Whether `name` can only mean data.
    pub fn is_data(&self, name: &str) -> bool {
        let is_path = name.contains(['.', '@']) || name == "this";
        let name = key(name);
        is_path || self.fields.contains(&name) && !self.imported.contains(&name)
    }
}
