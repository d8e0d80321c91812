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

/// The `name:line:column` that `message` starts with. A file that is no text can have no span.
fn leading_position(message: &str) -> Option<&str> {
    let (start, _) = message.split_once(": ")?;
    let numbers = start.rsplit(':').take_while(|part| part.parse::<usize>().is_ok());
    (numbers.count() >= 2).then_some(start)
}

impl Mistake {
    /// In the words that the compiler would use.
    pub fn of(diagnostic: &Diagnostic, sources: &Sources) -> Self {
        let whole = diagnostic.render(sources);
        let position = (diagnostic.span().map(|span| sources.position(span)))
            .or_else(|| leading_position(&whole).map(str::to_owned));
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
