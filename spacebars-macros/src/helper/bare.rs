//! Lets a name alone, such as `{{siteName}}`, find an own or global helper that needs no arguments.
//!
//! Every such name is compiled as a method call on some receiver. This declares a receiver with a
//! method of that name.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};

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
            Role::Required | Role::Block => return None,
            Role::Optional => quote!(__sb::None),
            Role::Rest | Role::Keywords => quote!(__sb::Vec::new()),
            Role::Context => {
                context = Some(tokens::with_lifetimes(
                    home.outside(parameter.inner()),
                    &function.generics,
                    &quote!('__c),
                    true,
                ));
                quote!(__context)
            }
        });
    }
    let (own, where_clause, root) = match home {
        Home::Free { .. } => (Vec::new(), None, quote!(())),
        Home::Impl { template, generics } => {
            (generics.params.iter().collect(), generics.where_clause.as_ref(), quote!(#template))
        }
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
    let (own_generics, impl_generics) =
        (quote!(<'__c, #(#own,)*>), quote!(<'__c, #(#own,)* #declared>));
    let finder = match home {
        Home::Free { .. } => quote! {
            impl #impl_generics __sb::GlobalBare<__Bare<'static, (), ()>, #given> for __Key {
                type Receiver<'__r> = __Bare<'__r, (), #held> where #given: '__r;
                #[inline]
                fn receiver(__context: __sb::Option<&#given>) -> Self::Receiver<'_> { __Bare(&(), #kept) }
            }
        },
        Home::Impl { .. } => quote! {
            impl #impl_generics __sb::OwnBare<__Key, #given> for #root #where_clause {
                type Receiver<'__r> = __Bare<'__r, Self, #held> where Self: '__r, #given: '__r;
                #[inline]
                fn receiver<'__r>(&'__r self, __context: __sb::Option<&'__r #given>) -> Self::Receiver<'__r> { __Bare(self, #kept) }
            }
        },
    };
    let method = names::token(&names::snake_case(name), Span::call_site());
    let output = tokens::capturing_everything(tokens::with_lifetimes(
        home.outside(&function.output),
        &function.generics,
        &quote!('_),
        false,
    ));
    let (callee, this) = home.callee(function, &quote!(self.0));
    Some(quote! {
        pub struct __Bare<'r, R, C: ?::core::marker::Sized>(&'r R, __sb::Option<&'r C>);
        impl #own_generics __Bare<'_, #root, #held> #where_clause {
            #[inline]
            pub fn __call(&self) -> __sb::Called<#output> {
                __sb::called(self.1.map(|__context| #callee(#this #(#arguments),*)))
            }
            #[inline]
            pub fn #method(&self) -> __sb::Called<#output> { self.__call() }
        }
        #finder
    })
}
