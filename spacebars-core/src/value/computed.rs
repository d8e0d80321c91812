//! What a built-in helper gives when that may be of several simple types.

use std::fmt;

use super::traits::Truthy;
use super::{AsValue, Value};

/// A string, a number or a boolean. Unlike a [`Value`] it cannot be JSON, so a name on it is an
/// error.
#[derive(Clone, Copy)]
pub struct Computed<'a>(pub Value<'a>);

impl AsValue for Computed<'_> {
    #[inline]
    fn as_value(&self) -> Value<'_> {
        self.0
    }
}

impl Truthy for Computed<'_> {
    #[inline]
    fn is_truthy(&self) -> bool {
        self.0.is_truthy()
    }
}

impl fmt::Display for Computed<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}

impl fmt::Debug for Computed<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.0, f)
    }
}

#[cfg(feature = "serde")]
impl serde_core::Serialize for Computed<'_> {
    fn serialize<S: serde_core::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}
