//! The rules for a helper's parameters, which the macros and a registry both apply.

use crate::snake_case;

/// What a helper's parameter takes from a call.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ParameterRole {
    /// One argument, by its place or by its name.
    Required,
    /// One argument, which may be left out.
    Optional,
    /// The positional arguments that are left.
    Rest,
    /// The keywords that name no parameter.
    Keywords,
    /// The keywords that name no parameter, and that can be attributes.
    Attributes,
    /// The data context.
    Context,
    /// The `@` variables.
    Variables,
    /// The provided value of its type.
    Provided,
    /// The content of a block.
    Block,
}

impl ParameterRole {
    /// Whether it takes one argument, which a keyword can name.
    pub fn takes_one(self) -> bool {
        matches!(self, Self::Required | Self::Optional)
    }

    /// Whether it takes keywords that name no parameter.
    pub fn takes_keywords(self) -> bool {
        matches!(self, Self::Keywords | Self::Attributes)
    }

    /// Whether a helper with such a parameter cannot be called by its name alone.
    pub fn needs_a_call(self) -> bool {
        matches!(self, Self::Required | Self::Block | Self::Variables)
    }
}

/// What a keyword and the parameter that it names have in common: `maxSize` names `_max_size`.
pub fn keyword_of(name: &str) -> String {
    snake_case(name).trim_start_matches('_').to_owned()
}
