//! The places where a value can land.

/// How a value is written so that it stays a value where it lands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Escape {
    /// Between elements: text is escaped, markup is kept.
    Markup,
    /// Where everything is text: attribute values, `textarea`, `title`.
    Text,
    /// Not at all.
    Raw,
    /// As the value of a query parameter.
    Query,
    /// As text of a document that is itself an attribute's value.
    Document,
    /// As part of an attribute's name.
    AttributeName,
    /// As a JavaScript value.
    ScriptValue(Host),
    /// As a JSON value in a `script` element of a JSON type.
    JsonValue,
    /// As part of a JavaScript or JSON string.
    ScriptString,
    /// As part of one CSS value.
    StyleValue(Host),
    /// As any number of CSS declarations.
    StyleDeclarations(Host),
    /// As part of a CSS string or `url()`.
    StyleString,
}

/// What holds a piece of script or CSS.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Host {
    /// An element, where character references mean nothing.
    Element,
    /// An attribute, which needs HTML escaping on top.
    Attribute,
}
