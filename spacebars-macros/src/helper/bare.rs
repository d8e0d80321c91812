//! Lets a name alone, such as `{{siteName}}`, find an own or global helper that needs no arguments.
//!
//! Every such name is compiled as a method call on some receiver. This declares a receiver with a
//! method of that name.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{Generics, ReturnType, parse_quote};

use super::describe::Home;
use super::function::Function;
use super::parameter::Role;
use super::tokens;
use crate::names;

pub(super) fn describe(function: &Function, home: &Home, name: &str) -> Option<TokenStream> {
    let is_generic = |parameter: &super::parameter::Parameter| {
        tokens::mentions(parameter.declared.to_token_stream(), &["impl", "dyn"])
    };
    if function.generics.params.len() > function.generics.lifetimes().count()
        || function.parameters.iter().any(is_generic)
    {
        return None;
    }
    let (mut arguments, mut context) = (Vec::new(), None);
    for parameter in &function.parameters {
        arguments.push(match &parameter.role {
            Role::Required | Role::Block(_) => return None,
            Role::Optional => quote!(__sb::None),
            Role::Rest(_) | Role::Keywords(_) => quote!(__sb::Vec::new()),
            Role::Context(inner) => {
                context = Some(tokens::with_lifetimes(
                    home.outside(inner),
                    &function.generics,
                    &quote!('__c),
                    true,
                ));
                quote!(__context)
            }
        });
    }
    let (mut generics, root) = match home {
        Home::Free { .. } => (Generics::default(), quote!(())),
        Home::Impl { template, generics } => (generics.clone(), quote!(#template)),
    };
    generics.params.insert(0, parse_quote!('__c));
    let own_generics = generics.clone();
    // What the receiver holds of the context, the context's type, and the way from one to the other.
    let (held, given, kept) = match context {
        Some(exact) if exact.to_string() != "str" => (exact.clone(), exact, quote!(__context)),
        Some(_) => {
            generics
                .params
                .push(parse_quote!(__C: ?::core::marker::Sized + ::core::convert::AsRef<str>));
            (quote!(str), quote!(__C), quote!(__context.map(::core::convert::AsRef::as_ref)))
        }
        None => {
            generics.params.push(parse_quote!(__C: ?::core::marker::Sized));
            (quote!(()), quote!(__C), quote!(__sb::Some(&())))
        }
    };
    let (impl_generics, _, where_clause) = generics.split_for_impl();
    let key = names::helper_key(&names::crate_name(), name);
    let finder = match home {
        Home::Free { .. } => quote! {
            impl #impl_generics __sb::GlobalBare<__Bare<'static, (), ()>, #given> for __sb::Key<#key> {
                type Receiver<'__r> = __Bare<'__r, (), #held> where #given: '__r;
                #[inline]
                fn receiver(__context: __sb::Option<&#given>) -> Self::Receiver<'_> { __Bare(&(), #kept) }
            }
        },
        Home::Impl { .. } => quote! {
            impl #impl_generics __sb::OwnBare<#key, #given> for #root #where_clause {
                type Receiver<'__r> = __Bare<'__r, Self, #held> where Self: '__r, #given: '__r;
                #[inline]
                fn receiver<'__r>(&'__r self, __context: __sb::Option<&'__r #given>) -> Self::Receiver<'__r> { __Bare(self, #kept) }
            }
        },
    };
    let method = names::token(&names::snake_case(name), Span::call_site());
    let output = match &function.output {
        ReturnType::Default => quote!(()),
        ReturnType::Type(_, output) => home.outside(output),
    };
    let output = tokens::capturing_everything(tokens::with_lifetimes(
        output,
        &function.generics,
        &quote!('_),
        false,
    ));
    let (callee, this) = home.callee(function, &quote!(self.0));
    let own_generics = own_generics.split_for_impl().0;
    Some(quote! {
        pub struct __Bare<'r, R, C: ?::core::marker::Sized>(&'r R, __sb::Option<&'r C>);
        impl #own_generics __Bare<'_, #root, #held> #where_clause {
            #[inline]
            pub fn __call(&self) -> __sb::Called<#output> {
                __sb::called(if let __sb::Some(__context) = self.1 { __sb::Some(#callee(#this #(#arguments),*)) } else { __sb::None })
            }
            #[inline]
            pub fn #method(&self) -> __sb::Called<#output> { self.__call() }
        }
        #finder
    })
}
