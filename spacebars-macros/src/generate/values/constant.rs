//! Rust's constants, statics and unit variants.

use proc_macro2::TokenStream;
use quote::quote;
use spacebars_syntax::ir::Name;

use super::state::Values;
use crate::names;

impl Values<'_> {
    pub(super) fn constant(&mut self, name: &Name) -> TokenStream {
        let path = names::path(&name.text.split("::").collect::<Vec<_>>());
        self.positions.blamed(&quote!((const { &#path },).__value()), name.span)
    }

    /// The constant `name` if there is one, and otherwise `data`.
    pub(super) fn constant_or_data(&mut self, name: &Name, data: &TokenStream) -> TokenStream {
        let constant = self.declarations.constant(
            &name.rust_path().unwrap_or_default(),
            self.positions.origin(name.span, None),
        );
        quote!(#constant.or(#constant.0.__peel(), #data))
    }
}
