//! What the option `component` adds to a derived template: a helper that makes it, and its slots.

mod slots;

use proc_macro2::{Span, TokenStream};
use quote::quote;
use spacebars_syntax::Dialect;
use spacebars_syntax::ir::OfferedSlot;
use syn::ext::IdentExt;
use syn::{Attribute, Data, DeriveInput, Error, Fields, Ident};

use self::slots::parameters_of;
pub(crate) use self::slots::{require_declared, with_slots};
use crate::options::Options;
use crate::{helper, names};

fn is_marker(attribute: &&Attribute) -> bool {
    attribute.path().is_ident("keywords")
}

/// Fails at a `#[keywords]` field that could not work in a template of this `dialect`.
pub(crate) fn check_keywords(
    input: &DeriveInput,
    options: &Options,
    dialect: Dialect,
) -> syn::Result<()> {
    let Data::Struct(data) = &input.data else { return Ok(()) };
    for field in &data.fields {
        let message = match field.attrs.iter().find(is_marker) {
            None => continue,
            Some(_) if options.component.is_none() => {
                "only a component has `#[keywords]`\nhelp: add `component` to the template's options"
            }
            Some(_) if dialect == Dialect::Handlebars && helper::is_attributes(&field.ty) => {
                "Handlebars keeps a tag's bytes, so it cannot merge `Attributes` with an element's \
                 own\nhelp: write this component in Spacebars; pages of both dialects can use it"
            }
            Some(_) => continue,
        };
        return Err(Error::new_spanned(&field.ty, message));
    }
    Ok(())
}

/// The helper named after the struct that takes its fields.
pub(crate) fn constructor(
    input: &DeriveInput,
    slots: &[(OfferedSlot, String)],
    spacebars: &TokenStream,
) -> TokenStream {
    let fields = match &input.data {
        Data::Struct(data) if !matches!(data.fields, Fields::Unnamed(_)) => &data.fields,
        _ => {
            return Error::new(
                input.ident.span(),
                "a component must be a struct with named fields, which become its arguments",
            )
            .into_compile_error();
        }
    };
    let DeriveInput { vis, ident, generics, .. } = input;
    let name = names::snake_case(&ident.unraw().to_string());
    if *ident == name {
        return Error::new(
            ident.span(),
            "a component's name must start with a capital, since its helper takes the name in \
             snake case",
        )
        .into_compile_error();
    }
    let name = names::token(&name, Span::call_site());
    let (_, type_generics, where_clause) = generics.split_for_impl();
    let slots::Requirements { traits, generics: more_generics, context } =
        slots::requirements(input, slots, spacebars);
    let own_generics = parameters_of(generics);
    let markers = fields.iter().map(|field| field.attrs.iter().find(is_marker));
    let members: Vec<&Option<Ident>> = fields.iter().map(|field| &field.ident).collect();
    let types: Vec<_> = fields.iter().map(|field| &field.ty).collect();
    let documentation =
        format!("Makes a [`{ident}`]. Templates call this as a block, or include it.");
    let function = helper::with_crate_paths(quote! {
        #[doc = #documentation]
        #[must_use]
        #[allow(clippy::too_many_arguments)]
        #vis fn #name<#own_generics>(#(#members: #types),*) -> #ident #type_generics #where_clause {
            #ident { #(#members),* }
        }
    });
    let as_called = quote! {
        #vis fn #name<#own_generics #more_generics>(#(#markers #members: #types,)* #context)
            -> #ident #type_generics #where_clause {}
    };
    let description =
        helper::describe_component(as_called, spacebars).unwrap_or_else(Error::into_compile_error);
    quote!(#traits #function #description)
}
