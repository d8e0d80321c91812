//! Lets a name alone, such as `{{siteName}}`, find an own or global helper that needs no arguments.
//!
//! Every such name is compiled as a method call on some receiver. This declares a receiver with a
//! method of that name.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};

use super::function::Function;
use super::home::Home;
use super::parameter::Role;
use super::tokens::{self, Elided};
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
            Role::Required | Role::Block => return None,
            Role::Optional => quote!(__sb::None),
            Role::Rest | Role::Keywords => quote!(__sb::Vec::new()),
            Role::Context => {
                context = Some(tokens::with_lifetimes(
                    home.outside(parameter.inner()),
                    &function.generics,
                    &quote!('__r),
                    Elided::Replaced,
                ));
                quote!(__context)
            }
        });
    }
    let (own, where_clause, helper) = match home {
        Home::Free { .. } => {
            let marker = names::token(&function.name.to_string(), Span::call_site());
            (Vec::new(), None, quote!(#marker))
        }
        Home::Impl { template, generics } => (
            generics.params.iter().collect(),
            generics.where_clause.as_ref(),
            quote!(__Proxy<'_, #template>),
        ),
    };
    // What the receiver holds of the context, the context's type, and the way from one to the other.
    let (held, given, declared, kept) = match context {
        Some(exact) if exact.to_string() != "str" => {
            (exact.clone(), exact, quote!(), quote!(__context))
        }
        Some(_) => (
            quote!(str),
            quote!(__C),
            quote!(__C: ?::core::marker::Sized + ::core::convert::AsRef<str>),
            quote!(__context.map(::core::convert::AsRef::as_ref)),
        ),
        None => {
            (quote!(()), quote!(__C), quote!(__C: ?::core::marker::Sized), quote!(__sb::Some(&())))
        }
    };
    let method = names::token(&names::snake_case(name), Span::call_site());
    let output = tokens::capturing_everything(tokens::with_lifetimes(
        home.outside(&function.output),
        &function.generics,
        &quote!('_),
        Elided::Kept,
    ));
    let (callee, this) = home.callee(function, &quote!(self.0.0));
    Some(quote! {
        pub struct __Bare<'r, R, C: ?::core::marker::Sized>(R, __sb::Option<&'r C>);
        impl<'__r, #(#own),*> __Bare<'_, #helper, #held> #where_clause {
            #[inline]
            pub fn __call(&self) -> __sb::Called<#output> {
                __sb::called(self.1.map(|__context| #callee(#this #(#arguments),*)))
            }
            #[inline]
            pub fn #method(&self) -> __sb::Called<#output> { self.__call() }
        }
        impl<'__r, #(#own,)* #declared> __sb::Bare<'__r, #given> for #helper #where_clause {
            type Receiver = __Bare<'__r, Self, #held>;
            #[inline]
            fn receiver(self, __context: __sb::Option<&'__r #given>) -> Self::Receiver { __Bare(self, #kept) }
        }
    })
}
