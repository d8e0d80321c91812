//! The kinds of document that a template can give.

/// What a template's output is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Media {
    /// A page, or a piece of one.
    #[default]
    Html,
    /// What starts with an XML declaration.
    Xml,
    /// XML with `svg` as its root.
    Svg,
    /// Plain text.
    Text,
}
