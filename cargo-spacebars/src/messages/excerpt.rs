//! The line of a file that a report points at.

use std::ops::Range;
use std::path::Path;

use cargo_metadata::diagnostic::DiagnosticSpan;
use serde_json::{Value, json};
use spacebars_syntax::report::Location;

#[derive(Clone, Copy)]
pub struct Folders<'a> {
    /// Where a report's paths start.
    pub package: &'a Path,
    /// Where rustc's paths start, and ours.
    pub shown_from: &'a Path,
}

pub struct Excerpt {
    pub path: String,
    /// Whether `path` is a file, rather than a name for a text that was not found in one.
    pub is_file: bool,
    pub line_number: usize,
    pub line: String,
    /// The marked bytes of `line`.
    pub marked: Range<usize>,
    /// Where `line` starts in the file.
    offset: usize,
}

fn read(path: &Path) -> Option<String> {
    spacebars_syntax::decode("", &std::fs::read(path).ok()?).ok()
}

impl Excerpt {
    /// `in_rust` is the derive or macro call, for a template whose text stands there.
    pub fn of(
        location: &Location,
        folders: Folders<'_>,
        in_rust: Option<&DiagnosticSpan>,
    ) -> Option<Self> {
        let Some(line) = &location.whole_line else {
            let path = folders.package.join(&location.file);
            let text = read(&path)?;
            let start = text.split_inclusive('\n').take(location.line - 1).map(str::len).sum();
            let shown = path.strip_prefix(folders.shown_from).unwrap_or(&path).to_string_lossy();
            return Some(Self::in_text(shown.replace('\\', "/"), &text, start, location));
        };
        let in_literal = in_rust.and_then(|call| {
            let text = read(&folders.shown_from.join(&call.file_name))?;
            let from = text.split_inclusive('\n').take(call.line_start - 1).map(str::len).sum();
            let (start, column) = find_in_literal(&text[from..], line, location.column)?;
            Some(Self::in_text(
                call.file_name.clone(),
                &text,
                from + start,
                &Location { column, ..location.clone() },
            ))
        });
        let alone = || Self {
            is_file: false,
            line_number: location.line,
            ..Self::in_text(location.file.clone(), line, 0, location)
        };
        Some(in_literal.unwrap_or_else(alone))
    }

    /// The template's line starts at the byte `start` of `text`.
    fn in_text(path: String, text: &str, start: usize, location: &Location) -> Self {
        let offset = text[..start].rfind('\n').map_or(0, |end| end + 1);
        let line = text[offset..].lines().next().unwrap_or_default();
        let after = |from: usize, count: usize| {
            line.get(from..)
                .and_then(|rest| rest.char_indices().nth(count))
                .map_or(line.len(), |(at, _)| from + at)
        };
        let first = after(start - offset, location.column.saturating_sub(1));
        Self {
            path,
            is_file: true,
            line_number: text[..offset].matches('\n').count() + 1,
            line: line.to_owned(),
            marked: first..after(first, location.text.chars().count().max(1)),
            offset,
        }
    }

    /// One of the `spans` in rustc's JSON. One with a label is not the primary one.
    pub fn to_span(&self, label: Option<&str>) -> Value {
        let [start, end] =
            [self.marked.start, self.marked.end].map(|at| self.line[..at].chars().count() + 1);
        json!({
            "file_name": self.path,
            "byte_start": self.offset + self.marked.start,
            "byte_end": self.offset + self.marked.end,
            "line_start": self.line_number,
            "line_end": self.line_number,
            "column_start": start,
            "column_end": end,
            "is_primary": label.is_none(),
            "text": [{"text": self.line, "highlight_start": start, "highlight_end": end}],
            "label": label,
            "suggested_replacement": null,
            "suggestion_applicability": null,
            "expansion": null,
        })
    }
}

/// Where `rust` first spells `line`, with or without escaped quotes, and what `column` is there.
fn find_in_literal(rust: &str, line: &str, column: usize) -> Option<(usize, usize)> {
    let quotes = line.chars().take(column.saturating_sub(1)).filter(|c| *c == '"').count();
    let escaped = rust.find(&line.replace('"', "\\\"")).map(|start| (start, column + quotes));
    rust.find(line).map(|start| (start, column)).into_iter().chain(escaped).min()
}
