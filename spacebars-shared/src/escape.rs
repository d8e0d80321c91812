//! The places where a value can land.

use crate::attribute::UrlRule;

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
    /// In a query, outside a value. Lowering settles it by what follows: before a `=` it is a
    /// parameter's name, and otherwise it may be the whole query.
    QueryName,
    /// As part of one URL of a list, which a space or a last comma would end.
    Candidate,
    /// As the part of a URL that the attribute has reached, which depends on the branches taken.
    UrlPart(UrlRule),
    /// The same before a `=`, where a part of the query is a parameter's name.
    UrlName(UrlRule),
    /// In a script that the browser does not run, but that a library may put to use.
    Dormant(Activation),
    /// As text of a document that is itself an attribute's value.
    Document,
    /// As part of an attribute's name.
    AttributeName,
    /// As a JavaScript value.
    ScriptValue(Host),
    /// The same, in parentheses if what follows would otherwise become part of it.
    ScriptOperand(Host),
    /// The same after `=>`, where an object needs parentheses.
    ScriptBody(Host),
    /// As a JSON value in a `script` element of a JSON type.
    JsonValue,
    /// As part of a JavaScript or JSON string.
    ScriptString,
    /// As part of one CSS value.
    StyleValue(Host),
    /// As any number of CSS declarations.
    StyleDeclarations(Host),
    /// As part of a CSS string.
    StyleString,
    /// As part of a CSS `url()` without quotes.
    StyleUrl,
}

impl Escape {
    /// Whether a value is written here as JSON.
    #[inline]
    pub fn is_json(self) -> bool {
        matches!(
            self,
            Self::ScriptValue(_) | Self::ScriptOperand(_) | Self::ScriptBody(_) | Self::JsonValue
        )
    }
}

/// A place in an XML document. In each, what XML forbids is replaced.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum XmlContext {
    /// Where nothing more is needed.
    Markup,
    /// Text, where a carriage return must be a reference to be read back.
    Text,
    /// An attribute's value, where line feeds and tabs must be too.
    Attribute,
    /// All the attributes of one tag, which must have names of their own, and values.
    Attributes,
    /// All of a CDATA section.
    Section,
    /// All of a comment.
    Comment,
}

/// What the text around a value in a dormant script may become.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Activation {
    /// HTML text, or an attribute with either kind of quote.
    Markup,
    /// Text between the elements of a feed's CDATA, where markup may stand.
    Section,
    /// HTML, or JavaScript.
    MarkupOrCode,
    /// The start of a link.
    Link,
}

/// The elements around a tag that make browsers read HTML in another way, as a set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Enclosure(pub u8);

impl Enclosure {
    /// Plain HTML.
    pub const NONE: Self = Self(0);
    /// `svg`, where no element holds plain text.
    pub const SVG: Self = Self(1);
    /// `math`, of which the same is true.
    pub const MATH: Self = Self(2);
    /// An element such as `noscript`, which may end at the first text that spells its end tag.
    pub const TEXT: Self = Self(4);

    /// Any other template, whose output may not be XML.
    pub const TEMPLATE: Self = Self(8);

    /// Both sets together.
    #[must_use]
    pub fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// Whether the sets have anything in common.
    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

/// What holds a piece of script or CSS.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Host {
    /// An element, where character references mean nothing.
    Element,
    /// An attribute, which needs HTML escaping on top.
    Attribute,
}
