//! What a template is rendered from.

use proc_macro2::{Span, TokenStream};
use spacebars_syntax::Root;

pub(crate) struct CompiledFor {
    /// The struct's name.
    pub owner: String,
    /// The literal that gives its text.
    pub span: Span,
    /// A reference to the outermost context.
    pub context: TokenStream,
    /// The names on it that are known here, each with the place that holds its value.
    pub members: Vec<(String, TokenStream)>,
    pub parameters: Parameters,
    pub root: Root,
    /// The type whose methods are actions, if there is one.
    pub view: Option<TokenStream>,
    pub fields: Fields,
    pub recording: Records,
}

/// The type parameters that a value's type may be one of.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Parameters {
    None,
    /// The body has `__Parameters`, which is bounded by `KnowsParameter` for each.
    Known,
    /// `template!` cannot see those of the function around it.
    Unknown,
}

/// Whether the outermost context has fields beside [`CompiledFor::members`].
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Fields {
    AllKnown,
    MaybeMore,
}

/// Whether code tells its sink of structure, for live views.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Records {
    /// The code tells of structure, and is generic over `__Sink`.
    Structure,
    Off,
}
