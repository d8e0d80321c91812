//! The parts of a URL attribute's value.

use crate::attribute::UrlRule;

/// Where a character of the value stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    /// Before a URL.
    Start,
    /// In the scheme, the host or the path.
    Path,
    /// In the name of a query parameter.
    Name,
    /// In its value.
    Value,
    /// After `#`.
    Fragment,
    /// After a URL of a `srcset`, where `2x` stands.
    Descriptor,
}

impl Part {
    /// The part after `c`, which follows `previous`.
    #[must_use]
    pub fn after(self, previous: char, c: char, rule: UrlRule) -> Self {
        let is_space = c.is_ascii_whitespace();
        match (rule, self, c) {
            (UrlRule::ImageList, Self::Start | Self::Descriptor, ',') => Self::Start,
            (_, Self::Descriptor, _) => Self::Descriptor,
            (_, Self::Start, _) if is_space => Self::Start,
            // A comma belongs to its URL, unless it is the last character.
            (UrlRule::ImageList, ..) if is_space && previous == ',' => Self::Start,
            (UrlRule::ImageList, ..) if is_space => Self::Descriptor,
            (UrlRule::List | UrlRule::Animated, ..) if is_space => Self::Start,
            (UrlRule::Animated, _, ';') => Self::Start,
            // A route in the fragment has a query of its own.
            (_, Self::Fragment, '?') => Self::Name,
            (_, Self::Fragment, _) | (.., '#') => Self::Fragment,
            (_, Self::Start | Self::Path, '?') | (_, Self::Value, '&') => Self::Name,
            (_, Self::Name, '=') => Self::Value,
            (_, Self::Start, _) => Self::Path,
            _ => self,
        }
    }
}
