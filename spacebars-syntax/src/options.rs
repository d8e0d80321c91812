//! The choices that lowering depends on.

use std::cell::RefCell;

use crate::ir::Libraries;
use crate::{Diagnostic, Result, limits};

/// How help spells the option for [`Output::UncheckedHtml`].
pub const NO_HTML: &str = "`check_html = false`";
/// How help spells the option for [`Balance::Unchecked`].
pub const NO_BALANCE: &str = "`check_balance = false`";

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

/// Whether every element must be closed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Balance {
    /// Each element must be closed in the branch that opens it.
    #[default]
    Checked,
    /// Only the elements that decide how values are escaped must be closed.
    Unchecked,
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
    /// Whether every element must be closed.
    pub balance: Balance,
    /// What the outermost data context is.
    pub root: Root,
    /// Whether whitespace that only indents markup is dropped.
    pub strip_whitespace: bool,
    /// Whose attributes are escaped for what they hold.
    pub libraries: Libraries,
    /// Whether `#each` and `#with` need their names to be in the data, as a registry may ask.
    pub is_strict: bool,
    /// Whether Rust code may fill the outermost template's slots.
    pub is_component: bool,
    /// Names that mean a helper even without arguments.
    pub helpers: Vec<String>,
    /// The templates that a dynamic inclusion may choose from.
    pub dynamic: Vec<String>,
}

/// Which mistakes are reported.
#[derive(Clone, Copy)]
pub(crate) enum Checks<'a> {
    All,
    /// Mistakes in syntax and HTML. What else a derive would refuse is noted here.
    WithoutTypes(&'a RefCell<Vec<Diagnostic>>),
    /// Only what would be a mistake anywhere, in text that is never rendered.
    Unused,
}

impl Checks<'_> {
    /// Fails with an error in syntax.
    pub fn reject<T>(self, diagnostic: Diagnostic, otherwise: T) -> Result<T> {
        if matches!(self, Self::Unused) { Ok(otherwise) } else { Err(diagnostic) }
    }

    /// Fails with an error that is beyond syntax and HTML.
    pub fn refuse<T>(self, diagnostic: Diagnostic, otherwise: T) -> Result<T> {
        match self {
            Self::All => return Err(diagnostic),
            Self::WithoutTypes(refusals) if refusals.borrow().len() < limits::WARNINGS => {
                refusals.borrow_mut().push(diagnostic);
            }
            _ => {}
        }
        Ok(otherwise)
    }

    /// Fails with an error that depends on a derive's options, or on what includes the template.
    pub fn require<T>(self, diagnostic: Diagnostic, otherwise: T) -> Result<T> {
        if matches!(self, Self::All) { Err(diagnostic) } else { Ok(otherwise) }
    }
}
