//! The files that are open in the editor, or that have mistakes.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::mistakes::{Mistake, follow_edit};
use super::position::{normalised, uri_of};
use super::transport::notify;
use super::workspace::package_folder;

pub struct Document {
    /// As the editor spells it.
    pub uri: String,
    /// Absent unless it is open.
    pub version: Option<i64>,
    /// Its normalised text.
    pub text: String,
    /// Its text as the editor has it, if it has been open.
    pub written: String,
    /// The folder of its package.
    pub folder: PathBuf,
    /// What was found without the types.
    pub while_typing: Vec<Mistake>,
    /// What else the last check of each package found, by that one's folder.
    pub after_save: BTreeMap<PathBuf, Vec<Mistake>>,
    /// Whether `while_typing` is out of date.
    pub is_stale: bool,
    /// What the editor was last told of it.
    published: Value,
}

/// The normalised text that is stored at `path`.
pub fn stored_text(path: &Path) -> String {
    let text = std::fs::read(path).ok().and_then(|bytes| spacebars_syntax::decode("", &bytes).ok());
    normalised(&text.unwrap_or_default())
}

impl Document {
    /// The file at `path`, as it is stored.
    pub fn new(path: &Path) -> Self {
        Self {
            uri: uri_of(path),
            version: None,
            text: stored_text(path),
            written: String::new(),
            folder: package_folder(path),
            while_typing: Vec::new(),
            after_save: BTreeMap::new(),
            is_stale: false,
            published: Value::Null,
        }
    }

    pub fn set_text(&mut self, text: &str) {
        let text = normalised(text);
        for mistakes in self.after_save.values_mut().chain([&mut self.while_typing]) {
            follow_edit(mistakes, &self.text, &text);
        }
        self.text = text;
        self.is_stale = self.version.is_some();
    }

    pub fn publish(&mut self) {
        self.published = Value::Null;
        self.publish_if_changed();
    }

    pub fn publish_if_changed(&mut self) {
        // What shows while typing also goes away while typing, so a check's copy is not kept.
        for saved in self.after_save.values_mut() {
            saved.retain(|mistake| !self.while_typing.iter().any(|known| known.is(mistake)));
        }
        let mut shown: Vec<&Mistake> = Vec::new();
        for mistake in self.while_typing.iter().chain(self.after_save.values().flatten()) {
            if !shown.iter().any(|known| known.is(mistake)) {
                shown.push(mistake);
            }
        }
        let diagnostics: Vec<Value> =
            shown.iter().map(|own| own.to_diagnostic(&self.uri, &self.text)).collect();
        let mut parameters = json!({"uri": self.uri, "diagnostics": diagnostics});
        if let Some(version) = self.version {
            parameters["version"] = version.into();
        }
        if parameters != self.published {
            self.published = parameters.clone();
            notify("textDocument/publishDiagnostics", parameters);
        }
    }
}
