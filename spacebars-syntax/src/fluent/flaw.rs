//! Mistakes in files of messages.

use crate::{Diagnostic, FileId, Span, nearest};

/// A range of bytes in the file that has this place among a catalogue's.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Spot {
    pub file: usize,
    pub start: usize,
    pub end: usize,
}

impl Spot {
    pub fn span(self, files: &[FileId]) -> Span {
        Span::new(files[self.file], self.start, self.end)
    }
}

/// A [`Diagnostic`] whose files have no ids yet.
pub(super) struct Flaw {
    spot: Spot,
    message: String,
    help: Option<String>,
    first: Option<Spot>,
    /// The one message that it spoils. Without one, it spoils all.
    pub key: Option<String>,
}

impl Flaw {
    pub fn new(spot: Spot, message: impl Into<String>) -> Box<Self> {
        Box::new(Self { spot, message: message.into(), help: None, first: None, key: None })
    }

    pub fn help(mut self: Box<Self>, help: impl Into<String>) -> Box<Self> {
        self.help = Some(help.into());
        self
    }

    /// Points at the `first` of two things that have one name.
    pub fn after(mut self: Box<Self>, first: Spot) -> Box<Self> {
        self.first = Some(first);
        self
    }

    /// Says that it spoils only the message `key`.
    pub fn only_in(mut self: Box<Self>, key: &str) -> Box<Self> {
        self.key = Some(key.to_owned());
        self
    }

    /// What is equal for one mistake, whichever message it was met in.
    pub fn identity(&self) -> (Spot, &str) {
        (self.spot, &self.message)
    }

    pub fn diagnostic(&self, files: &[FileId]) -> Diagnostic {
        let mut error = Diagnostic::new(self.spot.span(files), &self.message);
        if let Some(first) = self.first {
            error = error.also(first.span(files), "the first one");
        }
        self.help.iter().fold(error, Diagnostic::help)
    }
}

/// The help for a `name` that is none of the `known` ones.
pub(super) fn suggestion<'a>(
    name: &str,
    known: impl IntoIterator<Item = &'a str>,
    otherwise: &str,
) -> String {
    match nearest(name, known) {
        Some(near) => format!("did you mean `{near}`?"),
        None => otherwise.to_owned(),
    }
}
