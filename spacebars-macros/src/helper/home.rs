//! Where a helper is defined.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Generics, Type};

use super::function::HelperFunction;
use super::tokens;

pub(super) enum DefinedIn {
    Free {
        global: Option<String>,
        /// Whether it makes a component. Its description may then have a `#[context]` parameter, which
        /// the function itself lacks.
        is_component: bool,
    },
    Impl {
        template: Box<Type>,
        generics: Generics,
        /// The one named template that sees the helpers. They are then methods of `__Helpers`.
        only_in: Option<String>,
    },
}

impl DefinedIn {
    /// The function's path, and the `self` to call it with, which is taken from `root`.
    pub fn callee(
        &self,
        function: &HelperFunction,
        root: &TokenStream,
    ) -> (TokenStream, Option<TokenStream>) {
        let name = &function.name;
        match self {
            Self::Free { .. } => (quote!(#name), None),
            Self::Impl { template, generics, only_in } => {
                let (_, parameters, _) = generics.split_for_impl();
                let as_trait = only_in.as_ref().map(|_| quote!(as __Helpers #parameters));
                (
                    quote!(<#template #as_trait>::#name),
                    function.receiver.as_ref().map(|_| quote!(#root,)),
                )
            }
        }
    }

    /// `tokens` as they read outside the `impl` block.
    pub fn outside(&self, tokens: impl ToTokens) -> TokenStream {
        match self {
            Self::Free { .. } => tokens.into_token_stream(),
            Self::Impl { template, .. } => {
                tokens::with_self(tokens.into_token_stream(), &template.to_token_stream())
            }
        }
    }
}
