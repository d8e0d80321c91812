//! What the crate's `Cargo.toml` says of all its templates, under `[package.metadata.spacebars]`.

use std::path::PathBuf;

use proc_macro2::Span;
use spacebars_files::Library;
use spacebars_syntax::ir::Libraries;

/// The manifest of the crate that is being compiled.
pub(crate) fn path() -> Option<PathBuf> {
    let folder = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR")?);
    Some(folder.join("Cargo.toml")).filter(|path| path.is_file())
}

#[derive(Default)]
struct CrateSettings {
    datastar: bool,
    source_language: Option<String>,
}

/// What stands there, or why that cannot be told.
fn settings() -> Result<CrateSettings, String> {
    let mut settings = CrateSettings::default();
    let text = path().and_then(|path| std::fs::read_to_string(path).ok());
    let Some(text) = text.filter(|text| text.contains("metadata")) else { return Ok(settings) };
    let manifest = toml_span::parse(text.trim_start_matches('\u{feff}'));
    let manifest = manifest.map_err(|error| format!("Cargo.toml cannot be read: {error}"))?;
    let table = manifest.pointer("/package/metadata/spacebars").and_then(|table| table.as_table());
    for (key, value) in table.into_iter().flatten() {
        match (&*key.name, value.as_bool(), value.as_str()) {
            ("datastar", Some(is_used), _) => settings.datastar = is_used,
            ("source-language", _, Some(tag)) => settings.source_language = Some(tag.to_owned()),
            (name, ..) => {
                return Err(format!(
                    "`{name}` is wrong under `[package.metadata.spacebars]` in Cargo.toml\nhelp: \
                     the settings are `datastar = true` and `source-language = \"en\"`"
                ));
            }
        }
    }
    Ok(settings)
}

pub(crate) fn libraries() -> syn::Result<Libraries> {
    settings()
        .map(|settings| Libraries::new(settings.datastar))
        .map_err(|message| syn::Error::new(Span::call_site(), message))
}

/// The language that messages are written in. [`libraries`] reports any mistake in the settings.
pub(crate) fn source_language() -> String {
    let named = settings().ok().and_then(|settings| settings.source_language);
    named.unwrap_or_else(|| Library::USUAL_LANGUAGE.to_owned())
}
