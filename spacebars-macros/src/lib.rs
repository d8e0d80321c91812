//! The macros of `spacebars`, which re-exports and documents them. Use that crate.

#![allow(
    missing_docs,
    reason = "the documentation stands on the re-exports, where it can be tested"
)]

mod check;
mod compile;
mod component;
mod derive;
mod generate;
mod helper;
mod inline;
#[cfg(feature = "live")]
mod keyed;
mod manifest;
mod manual;
#[cfg(feature = "fluent")]
mod messages;
mod names;
mod options;
mod origin;
mod regions;
mod response;
mod warning;

use proc_macro::TokenStream;

#[proc_macro_derive(Template, attributes(template, keywords))]
pub fn derive_template(input: TokenStream) -> TokenStream {
    derive::expand(&syn::parse_macro_input!(input)).into()
}

#[cfg(feature = "live")]
#[proc_macro_derive(Keyed, attributes(key, template))]
pub fn derive_keyed(input: TokenStream) -> TokenStream {
    keyed::expand(&syn::parse_macro_input!(input))
        .unwrap_or_else(syn::Error::into_compile_error)
        .into()
}

#[proc_macro]
pub fn template(input: TokenStream) -> TokenStream {
    inline::expand(syn::parse_macro_input!(input)).into()
}

#[cfg(feature = "fluent")]
#[proc_macro]
pub fn translations(input: TokenStream) -> TokenStream {
    syn::parse_macro_input!(input with messages::expand).into()
}

#[proc_macro]
pub fn origin(code: TokenStream) -> TokenStream {
    origin::expand(code)
}

#[proc_macro]
pub fn check(input: TokenStream) -> TokenStream {
    check::expand(&syn::parse_macro_input!(input)).into()
}

#[proc_macro_attribute]
pub fn helper(arguments: TokenStream, item: TokenStream) -> TokenStream {
    helper::expand_function(arguments.into(), item.into()).into()
}

#[proc_macro_attribute]
pub fn helpers(arguments: TokenStream, item: TokenStream) -> TokenStream {
    helper::expand_impl(arguments.into(), item.into()).into()
}

#[proc_macro]
pub fn manual_page(input: TokenStream) -> TokenStream {
    let path = syn::parse_macro_input!(input as syn::LitStr);
    match manual::page(&path.value()) {
        Ok(text) => quote::quote!(#text).into(),
        Err(cause) => syn::Error::new(path.span(), cause).into_compile_error().into(),
    }
}
