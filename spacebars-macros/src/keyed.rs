//! `#[derive(Keyed)]`

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Data, DeriveInput, Error, Field, Member, Result};

use crate::options::Options;

pub(crate) fn expand(input: &DeriveInput) -> Result<TokenStream> {
    let Data::Struct(data) = &input.data else {
        return Err(Error::new(
            input.ident.span(),
            "only a struct can derive `Keyed`\nhelp: implement the trait by hand",
        ));
    };
    let chosen = |is_key: &dyn Fn(&Field) -> bool| -> Vec<Member> {
        data.fields
            .iter()
            .zip(data.fields.members())
            .filter(|(field, _)| is_key(field))
            .map(|(_, member)| member)
            .collect()
    };
    let named =
        |name: &str| chosen(&|field| field.ident.as_ref().is_some_and(|ident| ident == name));
    let marked =
        chosen(&|field| field.attrs.iter().any(|attribute| attribute.path().is_ident("key")));
    let Some(members) =
        [marked, named("_id"), named("id")].into_iter().find(|members| !members.is_empty())
    else {
        return Err(Error::new(
            input.ident.span(),
            "this struct has no key\nhelp: mark a field with `#[key]`, or name it `id` or `_id`",
        ));
    };
    // Faults in the options are for the `Template` derive to report.
    let spacebars = Options::of_item(&input.attrs).0.spacebars();
    let name = &input.ident;
    let (impl_generics, type_generics, where_clause) = input.generics.split_for_impl();
    Ok(quote! {
        #[automatically_derived]
        impl #impl_generics #spacebars::live::Keyed for #name #type_generics #where_clause {
            #[inline]
            fn key(&self) -> impl ::core::hash::Hash {
                (#(&self.#members,)*)
            }
        }
    })
}
