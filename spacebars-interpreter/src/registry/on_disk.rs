//! For `cargo spacebars render`: renders a template that is found on disk, as the derive finds one.

use std::path::{Path, PathBuf};

use spacebars_core::{Error, ProvidedValues};

use super::cache::Cache;
use super::options::Options;
use super::prepared::Subject;
use super::render::Render;
use super::state::State;
use crate::limits::Limits;

/// The tags that bear on `t`.
pub struct Languages<'a> {
    /// The source language, if it is not the usual one.
    pub source: Option<&'a str>,
    /// The language to render in, if it is not that.
    pub wanted: Option<&'a str>,
}

/// The page that the file `template` gives, and the path of each file that went into it. Names of
/// partials start in `folder`.
///
/// # Errors
///
/// As [`Registry::render`](super::Registry::render).
pub fn render_file(
    template: &Path,
    folder: &Path,
    options: Options,
    languages: Languages<'_>,
    data: &serde_json::Value,
) -> Result<(String, Vec<PathBuf>), Error> {
    // The template is the user's own, so only a mistake that would take all the memory is stopped.
    let limits = Limits {
        steps: usize::MAX,
        output: 2 << 30,
        values: 2 << 30,
        are_fixed: true,
        ..Limits::default()
    };
    let render = Render {
        state: &State {
            folder: Some(folder.to_owned()),
            options,
            limits,
            source_language: languages.source.map(str::to_owned),
            ..State::default()
        },
        cache: &Cache::default(),
        subject: Subject::Named(&template.to_string_lossy()),
        data: &|copier| copier.copy(data),
        fragments: None,
        levels: Default::default(),
    };
    let values = ProvidedValues::new();
    #[cfg(feature = "fluent")]
    let values = values.with(spacebars_core::fluent::Language::new(
        languages.wanted.or(languages.source).unwrap_or(""),
    ));
    values.during(|| render.to_string()).map(|(text, prepared)| (text, prepared.files.clone()))
}
