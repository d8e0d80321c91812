//! The places where a value can land.

use crate::attribute::{Role, UrlRule, role};
use crate::libraries::Libraries;
pub use crate::role::Host;

/// How a value is written so that it stays a value where it lands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Escape {
    /// Between elements: text is escaped, markup is kept.
    Markup,
    /// Where everything is text: attribute values, `textarea`, `title`.
    Text,
    /// As `Text`, where a value is one of several choices. `false` is written, and a list is
    /// written with a line feed before and after each item, since items may hold commas.
    Choice,
    /// Not at all.
    Raw,
    /// As the value of a query parameter.
    Query,
    /// As the value of a query parameter, unless all of it is percent-encoded already.
    Encoded,
    /// In a query, outside a value. Lowering settles it by what follows: before a `=` it is a
    /// parameter's name, and otherwise it may be the whole query.
    QueryName,
    /// As part of one URL of a list, which a space or a last comma would end.
    Candidate,
    /// As the part of a URL that the attribute has reached, which depends on the branches taken.
    UrlPart(UrlRule),
    /// As [`Self::UrlPart`], where a query takes what is percent-encoded already as it is.
    EncodedPart(UrlRule),
    /// As [`Self::UrlPart`] before a `=`, where a part of the query is a parameter's name.
    UrlName(UrlRule),
    /// In a script that the browser does not run, but that a library may put to use.
    Dormant(Activation),
    /// As text of a document that is itself an attribute's value.
    Document,
    /// As the whole name of an attribute, whose value is escaped as this says.
    AttributeName(Holding),
    /// In `hx-trigger`, outside the brackets of its filters.
    Trigger,
    /// As a JavaScript value.
    ScriptValue(Host),
    /// As a JavaScript value, in parentheses if what follows would otherwise become part of it.
    ScriptOperand(Host),
    /// As a JavaScript value after `=>`, where an object needs parentheses.
    ScriptBody(Host),
    /// At the start of a statement. Lowering settles it by what follows.
    ScriptStatement(Host),
    /// Where a string could only be meant as code, as in a handler that it fills. A string is
    /// refused.
    ScriptCode(Host),
    /// As a JSON value.
    JsonValue(Host),
    /// As part of a JavaScript or JSON string.
    ScriptString(Host),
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
            Self::ScriptValue(_)
                | Self::ScriptOperand(_)
                | Self::ScriptBody(_)
                | Self::ScriptCode(_)
                | Self::JsonValue(_)
        )
    }

    /// How a Handlebars helper's result is written here. Such helpers often encode it themselves.
    #[must_use]
    pub const fn for_helper(self) -> Self {
        match self {
            Self::Query => Self::Encoded,
            Self::UrlPart(rule) => Self::EncodedPart(rule),
            other => other,
        }
    }
}

/// What the value of an attribute was taken for, before data gave its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holding {
    /// Plain text.
    Text,
    /// Plain text, in a page that uses Datastar.
    TextBesideDatastar,
    /// A URL for htmx, as in `hx-{{method}}`.
    Request,
    /// What the fixed start of the name says, as in `x-on:{{event}}`.
    Settled,
}

impl Holding {
    /// Whether such a value is safe under `name`.
    pub fn suits(self, name: &str) -> bool {
        let role = |libraries| role("", name, libraries);
        match self {
            Self::Text => role(Libraries::WithoutDatastar) == Role::Text,
            Self::TextBesideDatastar => role(Libraries::WithDatastar) == Role::Text,
            Self::Request => {
                matches!(role(Libraries::WithoutDatastar), Role::Text | Role::Url(UrlRule::Request))
            }
            // Vue runs what stands in brackets.
            Self::Settled => !name.contains('['),
        }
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
    /// The markup in a conditional comment of HTML. Nothing is replaced, but it must not end the
    /// comment.
    ConditionalComment,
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

    /// Any of those three.
    pub const FOREIGN: Self = Self(Self::SVG.0 | Self::MATH.0 | Self::TEXT.0);

    /// Any other template, whose output may not be XML.
    pub const TEMPLATE: Self = Self(8);
    /// The element `template`, whose content is read as HTML but is no part of the document.
    pub const INERT: Self = Self(16);
    /// A place whose text a program may read, such as an `option`. Only messages care.
    pub const FIELD: Self = Self(32);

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
