//! A mistake with its positions worked out, as the macros hand it to `cargo spacebars`.
//!
//! The only way from a macro to that command is through rustc's messages. So under [`REQUEST`], a
//! report travels in them as one word, which also serves as a macro's name.

use crate::{Sources, Span};

/// The environment variable by which `cargo spacebars` asks the macros for reports.
pub const REQUEST: &str = "SPACEBARS_REPORTS";

/// The one by which `cargo spacebars dev` tells a program its port.
pub const DEV_PORT: &str = "SPACEBARS_DEV_PORT";

const PREFIX: &str = "spacebars_report_";
const BETWEEN_ENTRIES: &str = "\u{1e}";
const BETWEEN_FIELDS: &str = "\u{1f}";

/// Some characters on one line of a template.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Location {
    /// The file from the crate's root, or `<Page>` for a text in Rust code.
    pub file: String,
    /// From 1.
    pub line: usize,
    /// In characters, from 1.
    pub column: usize,
    /// The characters.
    pub text: String,
    /// The whole line, if there is no file to read it from.
    pub whole_line: Option<String>,
}

impl Location {
    /// Where `span` starts, and as much of it as is on that line.
    pub fn of(span: Span, sources: &Sources) -> Self {
        let ((line, column), file) = (sources.line_and_column(span), sources.name(span.file));
        let whole_line = file.starts_with('<').then(|| sources.line(span.file, line).to_owned());
        Self {
            file: file.to_owned(),
            line,
            column,
            text: sources.written(span).to_owned(),
            whole_line,
        }
    }

    fn fields(&self) -> Vec<String> {
        let own =
            [self.file.clone(), self.line.to_string(), self.column.to_string(), self.text.clone()];
        own.into_iter().chain(self.whole_line.clone()).collect()
    }

    fn from_fields(fields: &[&str]) -> Option<Self> {
        let [file, line, column, text, rest @ ..] = fields else { return None };
        Some(Self {
            file: (*file).to_owned(),
            line: line.parse().ok()?,
            column: column.parse().ok()?,
            text: (*text).to_owned(),
            whole_line: rest.first().map(|line| (*line).to_owned()),
        })
    }
}

/// One mistake.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Report {
    /// What is wrong. It is empty where only rustc can say.
    pub message: String,
    /// Where.
    pub location: Option<Location>,
    /// A second place, with its label.
    pub also: Option<(String, Location)>,
    /// The inclusions that led there.
    pub notes: Vec<String>,
    /// Ways to fix it.
    pub help: Vec<String>,
}

impl Report {
    /// The report as an identifier.
    pub fn to_word(&self) -> String {
        let entry = |kind: &str, fields: Vec<String>| {
            let clean = fields.iter().map(|field| field.replace(['\u{1e}', '\u{1f}'], " "));
            [kind.to_owned()].into_iter().chain(clean).collect::<Vec<_>>().join(BETWEEN_FIELDS)
        };
        let mut entries = vec![entry("message", vec![self.message.clone()])];
        entries.extend(self.location.iter().map(|location| entry("at", location.fields())));
        entries.extend(
            self.also.iter().map(|(label, other)| {
                entry("also", [vec![label.clone()], other.fields()].concat())
            }),
        );
        entries.extend(self.notes.iter().map(|note| entry("note", vec![note.clone()])));
        entries.extend(self.help.iter().map(|help| entry("help", vec![help.clone()])));
        let digits = entries
            .join(BETWEEN_ENTRIES)
            .into_bytes()
            .into_iter()
            .flat_map(|byte| [byte >> 4, byte & 15]);
        PREFIX
            .chars()
            .chain(digits.filter_map(|digit| char::from_digit(digit.into(), 16)))
            .collect()
    }

    /// The first report that `text` holds as a word.
    pub fn find_in(text: &str) -> Option<Self> {
        let digits: Vec<u8> = text
            .split_once(PREFIX)?
            .1
            .chars()
            .map_while(|digit| digit.to_digit(16)?.try_into().ok())
            .collect();
        let text =
            String::from_utf8(digits.chunks_exact(2).map(|pair| pair[0] << 4 | pair[1]).collect())
                .ok()?;
        let mut report = Self::default();
        for entry in text.split(BETWEEN_ENTRIES) {
            match entry.split(BETWEEN_FIELDS).collect::<Vec<_>>()[..] {
                ["message", message] => report.message = message.to_owned(),
                ["at", ref fields @ ..] => report.location = Location::from_fields(fields),
                ["also", label, ref fields @ ..] => {
                    report.also = Some((label.to_owned(), Location::from_fields(fields)?))
                }
                ["note", note] => report.notes.push(note.to_owned()),
                ["help", help] => report.help.push(help.to_owned()),
                _ => {}
            }
        }
        Some(report)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_report_is_read_back_from_any_text_around_it() {
        let location = Location {
            file: "<Å>".into(),
            line: 2,
            column: 3,
            text: "é".into(),
            whole_line: Some("a é".into()),
        };
        let report = Report {
            message: "`x`: {y}".into(),
            location: Some(location.clone()),
            also: Some(("here".into(), Location { whole_line: None, ..location })),
            notes: vec!["n".into()],
            help: vec!["a".into(), String::new()],
        };
        assert_eq!(Report::find_in(&format!("in the macro `{}!`", report.to_word())), Some(report));
    }
}
