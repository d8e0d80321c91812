//! Which kinds of value a Rust type gives, so that a tag carries inline code for those alone.
//!
//! LLVM would drop the other kinds' code by itself, but only after copying it into every tag.

use super::{Printable, Value};

/// The kinds that have inline code. Any other is still written, by the general writer.
#[derive(Clone, Copy)]
pub struct Expected {
    pub(crate) text: bool,
    pub(crate) display: bool,
    pub(crate) boolean: bool,
    pub(crate) unsigned: bool,
    pub(crate) signed: bool,
    pub(crate) float: bool,
}

impl Expected {
    pub(crate) const ANY: Self = Self {
        text: true,
        display: true,
        boolean: true,
        unsigned: true,
        signed: true,
        float: true,
    };
    pub(crate) const NONE: Self = Self {
        text: false,
        display: false,
        boolean: false,
        unsigned: false,
        signed: false,
        float: false,
    };
    pub(crate) const TEXT: Self = Self { text: true, ..Self::NONE };
    pub(crate) const DISPLAY: Self = Self { display: true, ..Self::NONE };
    pub(crate) const BOOLEAN: Self = Self { boolean: true, ..Self::NONE };
    pub(crate) const UNSIGNED: Self = Self { unsigned: true, ..Self::NONE };
    pub(crate) const SIGNED: Self = Self { signed: true, ..Self::NONE };
    pub(crate) const FLOAT: Self = Self { float: true, ..Self::NONE };
}

/// What the sink prints, with the kinds that its type gives.
pub trait Typed: Printable {
    /// Those kinds.
    const EXPECTED: Expected;
}

impl Typed for Value<'_> {
    const EXPECTED: Expected = Expected::ANY;
}
