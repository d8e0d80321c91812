//! A mistake with its positions worked out, as the macros hand it to `cargo spacebars`.
//!
//! The only way from a macro to that command is through rustc's messages. So under [`REQUEST`], a
//! report travels in them, as a text or as a word that can be a macro's name.

use crate::{Sources, Span};

/// The environment variable by which `cargo spacebars` asks the macros for reports.
pub const REQUEST: &str = "SPACEBARS_REPORTS";

/// The environment variable by which the language server has a derive compile another text, to
/// learn a type from rustc's error. It holds `crate:Struct:text`.
pub const QUESTION: &str = "SPACEBARS_QUESTION";

/// The environment variable by which `cargo spacebars dev` tells a program its port.
pub const DEV_PORT: &str = "SPACEBARS_DEV_PORT";

/// The one that it changes to have cargo compile `translations!` again. Cargo sees no new files.
pub const DEV_MESSAGES: &str = "SPACEBARS_DEV_MESSAGES";

/// Under [`REQUEST`], the type that holds the user's in rustc's error for a missing field.
pub const HOLDER: &str = "__Here";

const WORD: &str = "spacebars_report_";
const EDGE: char = '\u{241d}';
const AFTER_ENTRY: char = '\u{241e}';
const AFTER_FIELD: char = '\u{241f}';

/// Which mistake it is, for those that another crate must recognise.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Code {
    /// A mistake that is shown as it is.
    #[default]
    Other,
    /// A name is neither a helper nor a field or a method of the template's struct.
    UnknownMember {
        /// The struct.
        owner: String,
    },
    /// A binding names no method of the view.
    UnknownAction {
        /// The view.
        owner: String,
    },
    /// A name with arguments is no helper in scope, and no method of the data context.
    UnknownHelper,
    /// An inclusion or a block names no template.
    UnknownTemplate,
    /// A value of the report's `found_type` cannot be passed.
    ArgumentType {
        /// Which argument of what it is, in words.
        parameter: String,
        /// The parameter's type.
        wanted: String,
    },
    /// The parser met a character that cannot stand there, and knows no more.
    Unexpected,
    /// A loop of another template language, which is only text here.
    ForeignLoop {
        /// What it calls each item.
        variable: String,
    },
}

impl Code {
    fn entry(&self) -> Vec<&str> {
        match self {
            Self::Other | Self::Unexpected => vec![],
            Self::UnknownMember { owner } => vec!["member", owner],
            Self::UnknownAction { owner } => vec!["action", owner],
            Self::UnknownHelper => vec!["helper"],
            Self::UnknownTemplate => vec!["template"],
            Self::ArgumentType { parameter, wanted } => vec!["argument", parameter, wanted],
            Self::ForeignLoop { variable } => vec!["loop", variable],
        }
    }

    fn from_entry(entry: &[&str]) -> Option<Self> {
        Some(match *entry {
            ["member", owner] => Self::UnknownMember { owner: owner.into() },
            ["action", owner] => Self::UnknownAction { owner: owner.into() },
            ["helper"] => Self::UnknownHelper,
            ["template"] => Self::UnknownTemplate,
            ["argument", parameter, wanted] => {
                Self::ArgumentType { parameter: parameter.into(), wanted: wanted.into() }
            }
            ["loop", variable] => Self::ForeignLoop { variable: variable.into() },
            _ => return None,
        })
    }
}

/// The types that a piece of help is meant for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TypeFamily {
    /// What must be awaited.
    Futures,
    /// Cells, locks and atomics.
    Cells,
}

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
        let (line, column) = sources.line_and_column(span);
        let file = sources.name(span.file);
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
        let numbers = [self.line, self.column].map(|number| number.to_string());
        let texts = [&self.file, &self.text].into_iter().chain(&self.whole_line).cloned();
        numbers.into_iter().chain(texts).collect()
    }

    fn from_fields(fields: &[&str]) -> Option<Self> {
        let [line, column, file, text, rest @ ..] = fields else { return None };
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
    /// Which kind it is.
    pub code: Code,
    /// What is wrong. It is empty where only rustc can say.
    pub message: String,
    /// Where the mistake is.
    pub location: Option<Location>,
    /// A second place, with its label.
    pub also: Option<(String, Location)>,
    /// The inclusions that led there.
    pub notes: Vec<String>,
    /// The template's struct, if the mistake is in the first name of a path.
    pub page: Option<String>,
    /// The most likely fix. Without one, the command looks for one in the user's source.
    pub suggestion: Option<String>,
    /// Other ways to fix it.
    pub help: Vec<String>,
    /// The type of the value that is to blame, as rustc prints it.
    pub found_type: String,
    /// Ways to fix it that apply only if `found_type` is of a family.
    pub help_for_types: Vec<(TypeFamily, String)>,
}

impl Report {
    /// The report as one line of text, which [`Self::find_in`] reads back.
    pub fn to_text(&self) -> String {
        self.written(str::to_owned)
    }

    /// The report as the message of `on_unimplemented`, so that rustc fills in the types.
    ///
    /// The places and the inclusions get their braces doubled. All else must be a format already.
    pub fn to_format(&self) -> String {
        self.written(|text| text.replace('{', "{{").replace('}', "}}"))
    }

    /// The report as an identifier.
    pub fn to_word(&self) -> String {
        let digits: String = self.to_text().bytes().map(|byte| format!("{byte:02x}")).collect();
        format!("{WORD}{digits}")
    }

    fn written(&self, quoted: fn(&str) -> String) -> String {
        let mut text = String::from(EDGE);
        let mut add = |entry: &[&str]| {
            for field in entry {
                text += &field.replace([EDGE, AFTER_ENTRY, AFTER_FIELD], " ");
                text.push(AFTER_FIELD);
            }
            text.push(AFTER_ENTRY);
        };
        add(&self.code.entry());
        add(&["message", &self.message, &self.found_type]);
        let first = self.location.iter().map(|location| ("at", "", location));
        let second = self.also.iter().map(|(label, location)| ("also", &**label, location));
        for (kind, label, location) in first.chain(second) {
            let fields: Vec<String> = location.fields().iter().map(|field| quoted(field)).collect();
            add(&[vec![kind, label], fields.iter().map(String::as_str).collect()].concat());
        }
        self.notes.iter().for_each(|note| add(&["note", &quoted(note)]));
        self.page.iter().for_each(|page| add(&["page", page]));
        self.suggestion.iter().for_each(|suggestion| add(&["suggestion", suggestion]));
        self.help.iter().for_each(|help| add(&["help", help]));
        for (family, help) in &self.help_for_types {
            add(&[if *family == TypeFamily::Futures { "futures" } else { "cells" }, help]);
        }
        text.push(EDGE);
        text
    }

    /// The report that one of rustc's messages holds, as a text or as a word.
    pub fn find_in(message: &str) -> Option<Self> {
        if let Some(text) = message.rsplit(EDGE).nth(1).filter(|text| text.ends_with(AFTER_ENTRY)) {
            return Self::read(text);
        }
        let (_, digits) = message.split_once(WORD)?;
        let byte = |pair| u8::from_str_radix(str::from_utf8(pair).ok()?, 16).ok();
        let text = String::from_utf8(digits.as_bytes().chunks(2).map_while(byte).collect()).ok()?;
        Self::read(text.strip_prefix(EDGE)?)
    }

    fn read(text: &str) -> Option<Self> {
        let mut report = Self::default();
        for entry in text.split(AFTER_ENTRY) {
            match entry.split_terminator(AFTER_FIELD).collect::<Vec<_>>()[..] {
                ["message", message, found_type] => {
                    report.message = message.into();
                    report.found_type = found_type.into();
                }
                ["at", _, ref fields @ ..] => report.location = Location::from_fields(fields),
                ["also", label, ref fields @ ..] => {
                    report.also = Some((label.into(), Location::from_fields(fields)?));
                }
                ["note", note] => report.notes.push(note.into()),
                ["page", page] => report.page = Some(page.into()),
                ["suggestion", suggestion] => report.suggestion = Some(suggestion.into()),
                ["help", help] => report.help.push(help.into()),
                ["futures", help] => report.help_for_types.push((TypeFamily::Futures, help.into())),
                ["cells", help] => report.help_for_types.push((TypeFamily::Cells, help.into())),
                ref entry => report.code = Code::from_entry(entry).unwrap_or(report.code),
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
            code: Code::ArgumentType { parameter: "p".into(), wanted: "u8".into() },
            message: "`x`: {y}".into(),
            location: Some(location.clone()),
            also: Some(("here".into(), Location { whole_line: None, ..location })),
            notes: vec!["n".into()],
            page: Some("Page".into()),
            suggestion: Some("s".into()),
            help: vec!["a".into(), String::new()],
            found_type: "Cell<u8>".into(),
            help_for_types: vec![
                (TypeFamily::Cells, "c".into()),
                (TypeFamily::Futures, "f".into()),
            ],
        };
        assert_eq!(Report::find_in(&format!("a: {} b", report.to_text())).as_ref(), Some(&report));
        assert_eq!(Report::find_in(&format!("in the macro `{}!`", report.to_word())), Some(report));
    }
}
