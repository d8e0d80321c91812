//! What a `#let` does about a value that is not there yet.

/// The states of a value that its `#let` asks about, and so has something to show for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Asks {
    /// `@pending`
    pub pending: bool,
    /// `@rejected`
    pub rejected: bool,
}

impl Asks {
    /// The `#let` shows only the value.
    pub const NOTHING: Self = Self { pending: false, rejected: false };
}

/// Where a `#let` stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LetPlace {
    /// Between the elements of an HTML document, where a script can replace what it has shown.
    Html,
    /// Between other elements, such as those of an `svg`.
    Elements,
    /// In an attribute, a script or other text. What follows was escaped for coming after its
    /// fixed text, so that cannot be left out.
    Text,
}

/// How far a `Later` has come. Any other value is resolved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LaterState {
    /// `@pending`
    Pending,
    /// `@rejected`
    Rejected,
    /// `@resolved`
    Resolved,
}

impl LaterState {
    /// Each with its name after the `@`.
    pub const ALL: [(&str, Self); 3] =
        [("pending", Self::Pending), ("rejected", Self::Rejected), ("resolved", Self::Resolved)];
}
