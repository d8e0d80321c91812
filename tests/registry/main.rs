//! Templates that are loaded at run time. `tests/templates` also sends its cases on JSON through a registry.

#![cfg(feature = "registry")]

mod data;
mod generated;
mod helpers;
mod limits;
mod loading;
mod parity;
mod provided;

use spacebars::Registry;

fn with(files: &[(&str, &str)]) -> Registry {
    let mut registry = Registry::new();
    files.iter().for_each(|(name, text)| registry.add(name, text).unwrap());
    registry
}

/// The page that the Handlebars `source` gives, or else its error.
fn shown(registry: &Registry, source: &str, data: &impl serde::Serialize) -> String {
    let mut registry = registry.clone();
    let page = registry.add("page.hbs", source).and_then(|()| registry.render("page.hbs", data));
    page.unwrap_or_else(|error| format!("{error:#}"))
}
