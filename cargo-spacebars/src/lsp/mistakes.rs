//! The mistakes that are underlined.

use std::ops::Range;
use std::path::Path;

use serde_json::{Value, json};
use spacebars_files::Library;
use spacebars_syntax::report::{Location, Report};
use spacebars_syntax::{Checked, Dialect, File, Options, Part, check, lower};

use super::position::range_of;
use super::templates::Templates;
use crate::keys::keys_in;

/// How many of the pages that include a file are lowered at each key. A save checks them all.
const PAGES: usize = 8;

#[derive(Clone, Copy, PartialEq)]
pub enum Severity {
    Error = 1,
    Warning = 2,
}

#[derive(Clone)]
pub struct Mistake {
    /// In the normalised text of its file.
    pub bytes: Range<usize>,
    severity: Severity,
    message: String,
    /// Its notes and fixes.
    more: Vec<String>,
    /// A second place in the same file, with its label.
    also: Option<(String, Range<usize>)>,
}

fn bytes_of(location: &Location, text: &str) -> Range<usize> {
    let line: usize =
        text.split_inclusive('\n').take(location.line.saturating_sub(1)).map(str::len).sum();
    let columns = text[line..].chars().take(location.column.saturating_sub(1));
    let start = line + columns.map(char::len_utf8).sum::<usize>();
    start..text.ceil_char_boundary(start + location.text.len())
}

impl Mistake {
    /// `report`, which is about the file that has this `text`.
    pub fn of(report: Report, severity: Severity, text: &str) -> Self {
        let file = report.location.as_ref().map(|at| &at.file);
        let also = report.also.as_ref().filter(|(_, other)| Some(&other.file) == file);
        let notes = report.notes.iter().map(|note| format!("note: {note}"));
        Self {
            bytes: report.location.as_ref().map_or(0..0, |at| bytes_of(at, text)),
            severity,
            more: notes.chain(report.help.iter().map(|help| format!("help: {help}"))).collect(),
            also: also.map(|(label, other)| (label.clone(), bytes_of(other, text))),
            message: report.message,
        }
    }

    /// Whether `other` is this mistake, as another page or another check has found it.
    pub fn is(&self, other: &Self) -> bool {
        self.bytes.start == other.bytes.start && self.message == other.message
    }

    pub fn to_diagnostic(&self, uri: &str, text: &str) -> Value {
        let related = self.also.iter().map(|(label, bytes)| {
            let range = range_of(text, bytes.clone());
            json!({"message": label, "location": {"uri": uri, "range": range}})
        });
        let lines: Vec<&str> =
            [&self.message].into_iter().chain(&self.more).map(String::as_str).collect();
        json!({
            "range": range_of(text, self.bytes.clone()),
            "severity": self.severity as u8,
            "source": "spacebars",
            "message": lines.join("\n"),
            "relatedInformation": related.collect::<Vec<_>>(),
        })
    }
}

/// Moves `mistakes` from the text `old` to where they are in `new`. One that was edited is dropped.
pub fn follow_edit(mistakes: &mut Vec<Mistake>, old: &str, new: &str) {
    let start = old.bytes().zip(new.bytes()).take_while(|(a, b)| a == b).count();
    let ends = old.as_bytes()[start..].iter().rev().zip(new.as_bytes()[start..].iter().rev());
    let end = old.len() - ends.take_while(|(a, b)| a == b).count();
    let moved = |bytes: &Range<usize>| match bytes {
        _ if old == new || bytes.end < start => Some(bytes.clone()),
        _ if bytes.start > end => {
            Some(bytes.start + new.len() - old.len()..bytes.end + new.len() - old.len())
        }
        _ => None,
    };
    mistakes.retain_mut(|mistake| {
        mistake.also = mistake.also.take().and_then(|(label, bytes)| Some((label, moved(&bytes)?)));
        moved(&mistake.bytes).map(|bytes| mistake.bytes = bytes).is_some()
    });
}

/// What can be found in `text`, which the file at `path` has, without the Rust types.
pub fn without_types(templates: &mut Templates, path: &Path, text: &str) -> Vec<Mistake> {
    let numbers = templates.pages_reaching(path);
    let is_in_folder = path.starts_with(templates.root.join("templates"));
    // Editors send every HTML file, and one without tags may well be no template.
    if numbers.is_empty() && !is_in_folder && !text.contains("{{") {
        return Vec::new();
    }
    let names = templates.names_of(path);
    let is_included =
        !numbers.is_empty() || !templates.including(|own| names.contains(own)).is_empty();
    let first = numbers.first().map(|number| &templates.pages[*number]);
    let dialect = first.map_or_else(|| templates.dialect_of(path), |page| page.dialect_of(path));
    let library = &mut templates.strict;
    library.start_messages(templates.source_language.clone());
    library.start_page();
    let read = |file: &File, _: &mut Library| (file.id(), file.whole().is_some());
    let (id, is_one_template) = match library.with_file(path, dialect, read) {
        Ok(parsed) => parsed,
        Err(error) => {
            return vec![Mistake::of(error.report(&library.sources), Severity::Error, text)];
        }
    };
    let mut found = Checked::default();
    for page in numbers.iter().take(PAGES).map(|number| &templates.pages[*number]) {
        match page.open(library).map(|own| lower(&own, &page.options.lowering, library)) {
            Some(Ok(program)) => {
                found.included.push(program.end.file);
                found.included.extend(program.inclusions.iter().map(|(file, _)| *file));
                found.warnings.extend(program.warnings);
            }
            Some(Err(error)) => found.errors.push(error),
            None => {}
        }
    }
    let is_judged = is_one_template && found.included.contains(&id);
    // A Handlebars partial need not be whole, nor HTML, so only its pages can judge it.
    if !is_judged && (dialect == Dialect::Spacebars || !is_included) {
        let usual = || Options { libraries: templates.libraries, ..Options::default() };
        let options = first.map_or_else(usual, |page| page.options.lowering.clone());
        let alone = |file: &File, library: &mut Library| check(file, Part::Page, &options, library);
        library.start_page();
        let alone = library.with_file(path, dialect, alone).unwrap_or_default();
        found.errors.extend(alone.errors.into_iter().chain(alone.refusals));
        found.warnings.extend(alone.warnings);
    }
    let errors = found.errors.iter().map(|own| (own, Severity::Error));
    let all = errors.chain(found.warnings.iter().map(|own| (own, Severity::Warning)));
    let here = all.filter(|(own, _)| own.span().is_some_and(|span| span.file == id));
    let here =
        here.map(|(own, severity)| Mistake::of(own.report(&library.sources), severity, text));
    let mut mistakes: Vec<_> = here.collect();
    mistakes.extend(in_messages(library, text));
    mistakes
}

/// The first mistake in a file of messages, shown at the first key of `text`. It ends the check of
/// every template that has a `t`, which would otherwise look sound.
fn in_messages(library: &mut Library, text: &str) -> Option<Mistake> {
    let bytes = keys_in(text).next()?;
    let message = library.sound_messages()?.err()?.render(&library.sources);
    Some(Mistake { bytes, severity: Severity::Error, message, more: Vec::new(), also: None })
}
