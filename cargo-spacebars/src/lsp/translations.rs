//! The key of a message: what it can be, what it says, and where.

use std::ops::Range;

use serde_json::{Value, json};
use spacebars_files::Library;
use spacebars_syntax::Span;
use spacebars_syntax::fluent::{CatalogueEntry, Messages};

use super::position::{range_of, uri_of};
use super::templates::Templates;
use crate::keys::keys_in;

/// The protocol's kind of completion for a constant.
const CONSTANT: u8 = 21;

/// A key that the cursor is in, with the messages as they are on disk now.
pub struct KeyAtCursor<'a> {
    text: &'a str,
    key: Range<usize>,
    library: Library,
    messages: Messages,
}

impl<'a> KeyAtCursor<'a> {
    pub fn find(templates: &Templates, text: &'a str, offset: usize) -> Option<Self> {
        let key = keys_in(text).find(|key| (key.start..=key.end).contains(&offset))?;
        let (_, tag) = text[..key.start].rsplit_once("{{")?;
        if tag.contains("}}") {
            return None;
        }
        let mut library = Library::new(templates.root.clone());
        library.start_messages(templates.source_language.clone());
        let messages = library.read_messages()?.ok()?;
        Some(Self { text, key, library, messages })
    }

    fn entry(&self) -> Option<&CatalogueEntry> {
        self.messages.catalogue.entries.get(&self.text[self.key.clone()])
    }

    /// The lines of the definition that starts at `name`.
    fn written(&self, name: Span) -> String {
        let mut lines = self.library.sources.text(name.file)[name.start..].lines();
        let first = lines.next();
        let goes_on = |line: &&str| {
            line.starts_with([' ', '}', '[', '*']) && !line.trim_start().starts_with('.')
        };
        first.into_iter().chain(lines.take_while(goes_on)).collect::<Vec<_>>().join("\n")
    }

    pub fn completions(&self) -> Value {
        let range = range_of(self.text, self.key.clone());
        let entries = self.messages.catalogue.entries.iter();
        let items = entries.filter(|(_, entry)| entry.is_in_source()).map(|(key, entry)| {
            let source = self.messages.definitions(entry).first().map(|(_, at)| self.written(*at));
            json!({
                "label": key,
                "kind": CONSTANT,
                "detail": source.unwrap_or_default(),
                "textEdit": {"range": range, "newText": key},
            })
        });
        json!({"isIncomplete": false, "items": items.collect::<Vec<_>>()})
    }

    fn definitions(&self) -> Vec<(&str, Span)> {
        self.entry().map(|entry| self.messages.definitions(entry)).unwrap_or_default()
    }

    pub fn hover(&self) -> Value {
        let shown = |(tag, at)| format!("# {tag}\n{}\n", self.written(at));
        let all: String = self.definitions().into_iter().map(shown).collect();
        if all.is_empty() {
            return Value::Null;
        }
        json!({
            "contents": {"kind": "markdown", "value": format!("```fluent\n{all}```")},
            "range": range_of(self.text, self.key.clone()),
        })
    }

    /// Where templates use the key.
    pub fn uses(&self, templates: &Templates) -> Value {
        let mut locations = Vec::new();
        for (path, text) in templates.paths().filter_map(|path| Some((path, templates.text(path)?)))
        {
            let same =
                keys_in(&text).filter(|key| text[key.clone()] == self.text[self.key.clone()]);
            locations.extend(
                same.map(|key| json!({"uri": uri_of(path), "range": range_of(&text, key)})),
            );
        }
        locations.into()
    }

    pub fn locations(&self) -> Value {
        let Library { root, sources, .. } = &self.library;
        let location = |(_, at): (&str, Span)| {
            let range = range_of(sources.text(at.file), at.start..at.end);
            json!({"uri": uri_of(&root.join(sources.name(at.file))), "range": range})
        };
        self.definitions().into_iter().map(location).collect()
    }
}
