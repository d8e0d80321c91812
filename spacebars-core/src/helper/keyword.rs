//! A call's keywords, and how a helper says which parameter takes each.

use crate::attribute_source::AttributeSource;

/// Where the parameter `NAME` stands.
pub trait Keyword<const NAME: u64> {
    type Index;
    type Kind;
}

/// Marks a keyword whose name may be an attribute's.
#[derive(Clone, Copy)]
pub struct MayBeAttribute;

/// Where the parameter stands that takes the other keywords.
pub trait Collects {
    type Index;
    type Kind;
}

/// A keyword as a call spells it.
pub struct KeywordName {
    pub(super) text: &'static str,
    /// What it would be as an attribute.
    pub(super) source: AttributeSource,
}

/// A keyword that may be a URL, a script or the like as an attribute, and whether its value is the
/// template's own text. Any other is given as a string.
pub struct SpecialKeyword(pub &'static str, pub bool);

impl From<&'static str> for KeywordName {
    #[inline]
    fn from(text: &'static str) -> Self {
        Self { text, source: AttributeSource::Unchecked }
    }
}

impl From<SpecialKeyword> for KeywordName {
    #[inline]
    fn from(SpecialKeyword(text, is_literal): SpecialKeyword) -> Self {
        Self { text, source: AttributeSource::of_keyword(is_literal) }
    }
}
