//! Where an attribute comes from that is not written in its own tag.

#[derive(Clone, Copy, PartialEq)]
pub enum AttributeSource {
    /// A map of the data, or a binding.
    Map,
    /// A keyword of a component's tag, whose name decides how its value is escaped.
    Keyword,
    /// Such a keyword whose value is only escaped as text. Either no element gives its name another
    /// meaning, or the template spells the value, which may then be code or any URL.
    Unchecked,
}

impl AttributeSource {
    #[inline]
    pub fn of_keyword(is_literal: bool) -> Self {
        if is_literal { Self::Unchecked } else { Self::Keyword }
    }
}
