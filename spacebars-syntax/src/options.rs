//! The choices that lowering depends on.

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
