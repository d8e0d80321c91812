//! The kinds of place in HTML where a tag or a branch can stand.

use super::element::ElementKind;
use crate::ir::Escape;
use crate::languages::elements::Model;
use crate::languages::language::Language;
use crate::languages::namespace::Namespace;
use crate::options::Checks;
use crate::{Diagnostic, Dialect, Result, Span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum HtmlState {
    /// Where an element could stand.
    Content,
    /// Text that is not read as HTML, where every value is escaped this way.
    Plain(Escape),
    Comment,
    /// The text of a processing instruction.
    Instruction,
    /// A CDATA section of an XML document.
    Section(Language),
    StartTag(StartTag),
    Value(AttributeValue),
    RawText(RawText),
}

impl HtmlState {
    pub fn language(&mut self) -> Option<&mut Language> {
        match self {
            Self::Value(AttributeValue { language, .. })
            | Self::RawText(RawText { language, .. })
            | Self::Section(language) => Some(language),
            _ => None,
        }
    }

    pub fn is_in_start_tag(&self) -> bool {
        matches!(self, Self::StartTag(_) | Self::Value(_))
    }

    /// Whether markup may be written here.
    pub fn takes_markup(&self) -> bool {
        matches!(self, Self::Content | Self::Plain(_))
    }

    /// Makes this the place after `block`, one of whose branches ended here and one at `other`.
    pub fn join(&mut self, mut other: Self, block: Span, checks: Checks<'_>) -> Result<()> {
        if let (Some(mine), Some(theirs)) = (self.language(), other.language()) {
            let message = "the branches of this block end in different places of the script or CSS";
            let help = "close every string and comment in the branch that opens it";
            match mine.join(theirs) {
                Some(joined) => *mine = joined,
                None => checks.refuse(Diagnostic::new(block, message).help(help), ())?,
            }
        }
        match (self, other) {
            (Self::StartTag(mine), Self::StartTag(theirs)) => mine.gap = mine.gap.max(theirs.gap),
            (Self::RawText(mine), Self::RawText(theirs)) => mine.join(&theirs),
            _ => {}
        }
        Ok(())
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct AttributeValue {
    pub quote: Option<char>,
    /// The dialect of the element, which decides on the quotes.
    pub dialect: Dialect,
    pub language: Language,
    /// Whether a `/>` straight after a tag ends the element, and so the value.
    pub may_self_close: bool,
    pub is_xml: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct StartTag {
    pub element: String,
    pub kind: ElementKind,
    pub namespace: Namespace,
    /// The dialect of the element, which decides whether it is normalised.
    pub dialect: Dialect,
    pub gap: Gap,
}

/// What a name that started here would run into.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Gap {
    Space,
    Quote,
    Attribute,
    /// A value without quotes.
    Value,
    ElementName,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct RawText {
    pub name: String,
    pub model: Model,
    pub namespace: Namespace,
    pub language: Language,
    /// Whether a script is between `<!--` and `-->`.
    pub in_comment: bool,
    /// Whether this is inside a CDATA section, where the element is not HTML.
    pub in_section: bool,
    /// Whether fixed text has just ended in a `<`.
    pub after_angle: bool,
}

impl RawText {
    pub fn join(&mut self, other: &Self) {
        self.in_comment |= other.in_comment;
        self.in_section |= other.in_section;
        self.after_angle |= other.after_angle;
    }

    /// The element's namespace, unless CDATA keeps SVG from decoding references here.
    pub fn exposed_namespace(&self) -> Option<Namespace> {
        (!self.in_section).then_some(self.namespace)
    }

    pub fn decodes_references(&self) -> bool {
        self.model == Model::Text
    }
}
