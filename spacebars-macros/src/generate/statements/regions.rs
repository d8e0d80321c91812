//! The regions that can be rendered by themselves. The core crate's `regions` explains them.

use std::ops::Range;

use proc_macro2::TokenStream;
use quote::quote;
use spacebars_syntax::ir::{LetPlace, Node};

use super::state::Statements;
use crate::generate::tokens;

/// `body`, unless the render wants neither it nor one of the `regions` in it.
pub(super) fn guarded(regions: &Range<u32>, body: &TokenStream) -> TokenStream {
    let Range { start, end } = regions;
    match regions.is_empty() {
        true => quote!(if __selected.wants_all() { #body }),
        false => quote!(if __selected.wants(#start, #end) { #body }),
    }
}

impl Statements<'_> {
    pub(super) fn fragment(
        &mut self,
        number: u32,
        body: impl FnOnce(&mut Self) -> TokenStream,
    ) -> TokenStream {
        let body = body(self);
        // A `template!` has no constants, so nothing can ask for it.
        if !self.values.positions.program.is_guarded {
            return body;
        }
        quote!({
            let __is_cut = __out.begin_fragment(__selected, #number);
            #body
            __out.end_fragment(__selected, __is_cut);
        })
    }

    /// The content of a `#let` that may have to wait.
    pub(super) fn awaiting(&mut self, place: LetPlace, number: u32, body: &[Node]) -> TokenStream {
        let body = self.branch(body);
        let place = tokens::variant(place);
        quote!(if let __Some(__let) = __out.begin_let(#number, __sb::LetPlace::#place) {
            #body
            __out.end_let(__let);
        })
    }
}
