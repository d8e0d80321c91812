//! What a derive adds for a template's fragments, and for its fields that are a `Later`.

use std::collections::BTreeSet;

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use spacebars_syntax::ir::constant_name;
use syn::{Data, DeriveInput, Member};

/// A constant for each of the fragments with these `names`.
pub(crate) fn constants(input: &DeriveInput, names: &BTreeSet<String>) -> Option<TokenStream> {
    let DeriveInput { vis, ident, generics, .. } = input;
    let (impl_generics, type_generics, where_clause) = generics.split_for_impl();
    let constants = names.iter().map(|name| {
        let constant = format_ident!("{}", constant_name(name));
        let documentation = format!("The template's fragment `{name}`, for `Template::only`.");
        quote! {
            #[doc = #documentation]
            #vis const #constant: __sb::Fragment<Self> = __sb::fragment(#name);
        }
    });
    (!names.is_empty()).then(|| {
        quote! {
            #[allow(dead_code)]
            impl #impl_generics #ident #type_generics #where_clause { #(#constants)* }
            #[automatically_derived]
            impl #impl_generics __sb::HasFragments for #ident #type_generics #where_clause {
                type Page = Self;
            }
        }
    })
}

fn names_later(tokens: TokenStream) -> bool {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    (0..tokens.len()).any(|at| match &tokens[at..] {
        [TokenTree::Ident(word), TokenTree::Punct(next), ..] => {
            word == "Later" && next.as_char() == '<'
        }
        [TokenTree::Group(inner), ..] => names_later(inner.stream()),
        _ => false,
    })
}

/// The fields whose types name `Later`. Only rustc knows whether that is ours.
pub(crate) fn later_fields(input: &DeriveInput) -> Vec<Member> {
    let Data::Struct(data) = &input.data else { return Vec::new() };
    let fields = data.fields.iter().zip(data.fields.members());
    let laters = fields.filter(|(field, _)| names_later(field.ty.to_token_stream()));
    laters.map(|(_, member)| member).collect()
}

/// `body`, after statements that start the futures in `fields`.
pub(crate) fn starting(fields: &[Member], body: TokenStream) -> TokenStream {
    quote! {
        #(__sb::some(&__this.#fields).__peel().__start_laters(__cursor.buffer().status);)*
        #body
    }
}
