//! One control of a form, as it is sent.

#![cfg_attr(not(feature = "serde"), allow(dead_code, reason = "only forms read it"))]

use super::upload::Upload;

/// A control with one of its values. One that has several is sent once for each.
#[derive(Clone, Default)]
pub(crate) struct Control {
    pub name: String,
    pub kind: Kind,
    /// Absent if nothing is ticked or chosen. For a file, this is its name.
    pub value: Option<String>,
    /// Its content comes only once it is asked for.
    pub file: Option<Upload>,
    /// The value of a `datetime-local` with its offset, and perhaps the name of its zone in
    /// brackets.
    pub instant: Option<String>,
    /// Whether it has been changed or submitted since its form was reset.
    pub is_touched: bool,
}

impl Control {
    /// A name and a value, of which nothing else is known.
    pub fn pair(name: impl Into<String>, value: impl Into<String>) -> Self {
        Self { name: name.into(), value: Some(value.into()), ..Self::default() }
    }

    /// Makes it a file field that holds `file`.
    #[cfg(any(feature = "multipart", all(feature = "views", feature = "axum")))]
    pub fn set_file(&mut self, file: Upload) {
        self.value = Some(file.name().to_owned());
        self.file = Some(file);
    }

    /// Whether a message with this `name` is about it.
    pub fn is_called(&self, name: &str) -> bool {
        let own = bare(&self.name);
        own == name || name.contains("[]") && unnumbered(own) == name
    }

    /// Whether it says anything. An unticked box does, and a disabled field only marks its row.
    pub fn counts(&self) -> bool {
        self.value.is_some() || matches!(self.kind, Kind::Checkbox | Kind::Multiple)
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Kind {
    /// It came in a bare list of pairs.
    #[default]
    Unknown,
    /// It stands for a parameter that a URL's query lacks.
    Default,
    Hidden,
    Checkbox,
    Radio,
    /// A `select multiple`.
    Multiple,
    /// A further value of the control before it.
    More,
    Number,
    Date,
    Time,
    DateTime,
    Email,
    Url,
    Other,
}

impl Kind {
    /// The kind of an element with this `type` property.
    pub fn of(name: &str) -> Self {
        match name {
            "hidden" => Self::Hidden,
            "checkbox" => Self::Checkbox,
            "radio" => Self::Radio,
            "select-multiple" => Self::Multiple,
            "more" => Self::More,
            "number" | "range" => Self::Number,
            "date" => Self::Date,
            "time" => Self::Time,
            "datetime-local" => Self::DateTime,
            "email" => Self::Email,
            "url" => Self::Url,
            _ => Self::Other,
        }
    }
}

/// A field's name as messages have it.
pub(crate) fn bare(name: &str) -> &str {
    name.trim_end_matches("[]")
}

/// `name` without the numbers of its rows: what the same field of every row has in common.
pub(crate) fn unnumbered(name: &str) -> String {
    let mut plain = String::with_capacity(name.len());
    for part in name.split_inclusive(['.', '[', ']']) {
        let word = part.trim_end_matches(['.', '[', ']']);
        let is_number = word.bytes().all(|byte| byte.is_ascii_digit());
        plain.push_str(if is_number { &part[word.len()..] } else { part });
    }
    plain
}
