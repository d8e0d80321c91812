//! The names `@pending`, `@rejected` and `@resolved`, and what a `#let` learns of their use.

use crate::Diagnostic;
use crate::ast::{Anchor, Path};
use crate::ir::{Asks, LaterState, Var};

/// What the content of a `#let` has asked about one of its values.
#[derive(Clone, Copy)]
pub(crate) struct Asked {
    /// The variable that holds the value as it is, before it is awaited.
    pub held: Var,
    pub asks: Asks,
    /// Whether anything has been asked, if only `@resolved`.
    pub is_asked: bool,
}

/// The state that `path` names.
pub(super) fn state_named(path: &Path) -> Option<LaterState> {
    let (Anchor::Data(0), [name]) = (path.anchor, &path.steps[..]) else { return None };
    LaterState::ALL.into_iter().find(|(own, _)| *own == name.text).map(|(_, state)| state)
}

/// The mistake of a `path` that names a state, where no `#let` is around it.
pub(super) fn outside_let(path: &Path) -> Diagnostic {
    let message = format!("`{}` stands outside any `{{{{#let}}}}` of this template", path.written);
    Diagnostic::new(path.span, message)
        .help("put `{{#let name=value}}` around it, where the value is a `Later`")
}
