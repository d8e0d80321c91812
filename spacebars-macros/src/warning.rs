//! Warnings, which stable Rust lets a macro give only by using something deprecated.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

/// A statement that warns with `text`, unless `answer` is of the type `Replaced`.
///
/// `span` must be one of the user's, since rustc hides deprecations in what a derive writes.
pub(crate) fn unless_replaced(answer: &TokenStream, text: &str, span: Span) -> TokenStream {
    let method = quote_spanned!(span=> has_a_warning);
    quote!({
        trait Template: ::core::marker::Sized {
            #[deprecated(note = #text)]
            fn has_a_warning(self) {}
        }
        impl<T> Template for T {}
        #answer.#method();
    })
}
