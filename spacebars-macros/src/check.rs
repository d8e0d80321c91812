//! `check!`

use proc_macro2::TokenStream;
use quote::quote;
use spacebars_syntax::{Diagnostic, Root};
use syn::parse::{Parse, ParseStream};
use syn::{LitStr, Token};

use crate::compile;
use crate::options::Options;
use crate::warning::Warnings;

pub(crate) struct CheckInput {
    path: LitStr,
    options: Options,
}

impl Parse for CheckInput {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let path = input.parse()?;
        let mut options = Options::of_crate()?;
        if input.parse::<Option<Token![,]>>()?.is_some() {
            options.parse_all(input)?;
        }
        Ok(Self { path, options })
    }
}

pub(crate) fn expand(CheckInput { path, options }: &CheckInput) -> TokenStream {
    let mut library = compile::library();
    let lowering = options.for_lowering(Root::Value);
    let found =
        spacebars_files::check(&mut library, &[path.value().as_ref()], options.dialect, &lowering);
    let errors = (found.errors.iter())
        .map(|error| compile::report(&library, path.span(), error).into_compile_error());
    let mut warnings = Warnings::default();
    let refusals = found.refusals.into_iter().map(Diagnostic::refused_by_derive);
    let texts = refusals.chain(found.warnings).map(|found| compile::worded(&library, &found));
    let given: TokenStream =
        texts.map(|text| warnings.warn(&quote!(()), text, path.span())).collect();
    let items = warnings.items();
    let tracking = compile::tracking(&library);
    quote!(const _: fn() = || { #tracking #(#errors)* #items #given };)
}
