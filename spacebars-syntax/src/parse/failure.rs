//! How a nom rule fails.

use nom::error::{ErrorKind, ParseError};

use super::grammar::Grammar;
use crate::report::Code;
use crate::{Diagnostic, Span};

/// `None` lets another rule try; a diagnostic is final.
pub(super) struct Failure(pub Option<Diagnostic>);

pub(super) type Parsed<'a, T> = nom::IResult<&'a str, T, Failure>;

impl ParseError<&str> for Failure {
    fn from_error_kind(_: &str, _: ErrorKind) -> Self {
        Self(None)
    }

    fn append(_: &str, _: ErrorKind, other: Self) -> Self {
        other
    }
}

pub(super) fn fail<'a, T>(diagnostic: Diagnostic) -> Parsed<'a, T> {
    Err(nom::Err::Failure(Failure(Some(diagnostic))))
}

pub(super) fn no_match<'a, T>() -> Parsed<'a, T> {
    Err(nom::Err::Error(Failure(None)))
}

impl Grammar<'_> {
    /// The next character of `rest`.
    pub(super) fn here(&self, rest: &str) -> Span {
        let length = rest.chars().next().map_or(0, char::len_utf8);
        self.between(rest, &rest[length..])
    }

    pub(super) fn expected(&self, rest: &str, what: &str) -> Diagnostic {
        let found = match rest.chars().next() {
            _ if rest.starts_with("}}") => "`}}`".to_owned(),
            Some(c) => format!("`{}`", c.escape_debug().to_string().trim_start_matches('\\')),
            None => "the end of the template".to_owned(),
        };
        Diagnostic::new(self.here(rest), format!("expected {what}, found {found}"))
            .with_code(Code::Unexpected)
    }

    /// Makes a rule that did not match at `input` a final failure.
    pub(super) fn require<'a, T>(
        &self,
        input: &'a str,
        what: &str,
        parsed: Parsed<'a, T>,
    ) -> Parsed<'a, T> {
        match parsed {
            Err(nom::Err::Error(_)) => fail(self.expected(input, what)),
            other => other,
        }
    }
}
