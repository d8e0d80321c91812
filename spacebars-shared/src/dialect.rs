//! The two template languages.

/// Which of the two languages a file is written in.
///
/// Handlebars prints `false`, and escapes `'`, `=` and the backtick beside `& < > "`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Dialect {
    /// Meteor's Spacebars.
    Spacebars,
    /// Handlebars, as handlebars.js 4.7 reads it.
    Handlebars,
}
