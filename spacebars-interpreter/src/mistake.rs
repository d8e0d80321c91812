//! A mistake in a template, kept apart from the text that it quotes.

use spacebars_core::error::ErrorInternals;
use spacebars_core::{Error, ErrorKind};
use spacebars_syntax::{Diagnostic, Sources};

/// It can be made an [`Error`] any number of times.
#[derive(Clone)]
pub(crate) struct Mistake {
    position: Option<String>,
    text: String,
}

impl Mistake {
    /// In the words that the compiler would use.
    pub fn of(diagnostic: &Diagnostic, sources: &Sources) -> Self {
        let whole = diagnostic.render(sources);
        let position = diagnostic.span().map(|span| sources.position(span));
        let rest =
            position.as_ref().and_then(|position| whole.strip_prefix(&format!("{position}: ")));
        Self { text: rest.unwrap_or(&whole).to_owned(), position }
    }

    /// What is the same for a mistake in a partial, whichever page includes that.
    pub fn identity(&self) -> (Option<String>, Option<String>) {
        (self.position.clone(), self.text.lines().next().map(str::to_owned))
    }

    pub fn error(&self, kind: ErrorKind) -> Error {
        self.position
            .iter()
            .fold(Error::new(kind, &self.text), |error, position| error.at(position))
    }
}
