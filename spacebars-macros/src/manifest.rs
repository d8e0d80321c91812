//! What the crate's `Cargo.toml` says of all its templates, under `[package.metadata.spacebars]`.

use std::path::PathBuf;

use proc_macro2::Span;
use spacebars_syntax::ir::Libraries;

/// The manifest of the crate that is being compiled.
pub(crate) fn path() -> Option<PathBuf> {
    let folder = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR")?);
    Some(folder.join("Cargo.toml")).filter(|path| path.is_file())
}

/// Whether `datastar = true` stands there, or why that cannot be told.
fn uses_datastar() -> Result<bool, String> {
    let text = path().and_then(|path| std::fs::read_to_string(path).ok());
    let Some(text) = text.filter(|text| text.contains("metadata")) else { return Ok(false) };
    let manifest = toml_span::parse(text.trim_start_matches('\u{feff}'));
    let manifest = manifest.map_err(|error| format!("Cargo.toml cannot be read: {error}"))?;
    let settings =
        manifest.pointer("/package/metadata/spacebars").and_then(|table| table.as_table());
    settings.into_iter().flatten().try_fold(false, |_, (key, value)| {
        value.as_bool().filter(|_| key.name == "datastar").ok_or_else(|| {
            format!(
                "`{}` is wrong under `[package.metadata.spacebars]` in Cargo.toml\nhelp: the only \
                 setting is `datastar = true`",
                key.name
            )
        })
    })
}

pub(crate) fn libraries() -> syn::Result<Libraries> {
    uses_datastar()
        .map(Libraries::new)
        .map_err(|message| syn::Error::new(Span::call_site(), message))
}
