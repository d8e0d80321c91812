//! Warnings, which stable Rust lets a macro give only by using something deprecated.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use spacebars_syntax::report::REQUEST;

/// The texts of a macro's warnings.
#[derive(Default)]
pub(crate) struct Warnings(Vec<String>);

impl Warnings {
    /// A statement that warns with `text`, unless `subject` is a `NoWarning`.
    ///
    /// `span` must be one of the user's, since rustc hides deprecations in what a derive writes.
    pub fn warn(&mut self, subject: &TokenStream, text: String, span: Span) -> TokenStream {
        let number = self.0.iter().position(|known| *known == text).unwrap_or_else(|| {
            self.0.push(text);
            self.0.len() - 1
        });
        let module = format_ident!("__warning_{number}");
        let method = quote_spanned!(span=> has_a_warning);
        quote!({
            use #module::Template as _;
            #subject.#method();
        })
    }

    /// What those statements need in scope.
    pub fn items(&self) -> TokenStream {
        let modules = (0..self.0.len()).map(|number| format_ident!("__warning_{number}"));
        let texts = &self.0;
        // Cargo replays warnings from its cache. This makes it ask again when their reader changes.
        let tracking = quote!(
            const _: ::core::option::Option<&str> = ::core::option_env!(#REQUEST);
        );
        quote!(#(
            mod #modules {
                #tracking
                pub trait Template: ::core::marker::Sized {
                    #[deprecated(note = #texts)]
                    fn has_a_warning(self) {}
                }
                impl<T> Template for T {}
            }
        )*)
    }
}
