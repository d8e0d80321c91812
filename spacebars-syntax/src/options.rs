//! The choices that lowering depends on.

use crate::{Diagnostic, Result};

/// What a template produces.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Output {
    /// HTML, checked and escaped by context.
    #[default]
    Html,
    /// HTML that is not checked, with every value escaped alike.
    UncheckedHtml,
    /// Text, with nothing escaped.
    Text,
}

/// What the outermost data context is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Root {
    /// One Rust value.
    #[default]
    Value,
    /// The Rust variables in scope.
    Locals,
}

/// The choices that lowering depends on.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// What the template produces.
    pub output: Output,
    /// What the outermost data context is.
    pub root: Root,
    /// Whether whitespace that only indents markup is dropped.
    pub strip_whitespace: bool,
    /// Names that mean a helper even without arguments.
    pub helpers: Vec<String>,
    /// The templates that a dynamic inclusion may choose from.
    pub dynamic: Vec<String>,
}

/// Which mistakes are reported.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Checks {
    All,
    /// What Blaze itself would refuse, which leaves out names and the safety of values.
    SyntaxAndHtml,
}

impl Checks {
    /// Fails with an error that is beyond syntax and HTML, unless only those are being checked.
    pub fn refuse<T>(self, diagnostic: Diagnostic, when_checking: T) -> Result<T> {
        if self == Self::All { Err(diagnostic) } else { Ok(when_checking) }
    }
}
