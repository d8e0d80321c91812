//! Lets a name alone, such as `{{siteName}}`, find an own or global helper that needs no arguments.
//!
//! Every such name is compiled as a method call on some receiver. This declares a receiver with a
//! method of that name.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};

use super::function::{HelperFunction, argument_variable};
use super::home::DefinedIn;
use super::parameter::{HelperParameter, Role};
use super::tokens::{self, Elided};
use crate::names;

/// Whether `function` can be called with nothing but the context, and no type left open.
pub(super) fn is_possible(function: &HelperFunction) -> bool {
    let is_in_the_way = |parameter: &HelperParameter| {
        parameter.role.needs_a_call()
            || tokens::mentions(parameter.declared.to_token_stream(), &["impl", "dyn"])
    };
    function.generics.params.len() == function.generics.lifetimes().count()
        && !function.parameters.iter().any(is_in_the_way)
}

pub(super) fn describe(
    function: &HelperFunction,
    home: &DefinedIn,
    name: &str,
) -> Option<TokenStream> {
    if !is_possible(function) {
        return None;
    }
    let mut arguments = Vec::new();
    let mut context = None;
    let mut provided = Vec::new();
    for (at, parameter) in function.parameters.iter().enumerate() {
        arguments.push(match &parameter.role {
            Role::Provided => {
                let variable = argument_variable(at);
                provided.push(quote!(let #variable = self.2.get();));
                quote!(#variable)
            }
            Role::Required | Role::Block | Role::Variables | Role::Optional => quote!(__sb::None),
            Role::Rest | Role::Keywords | Role::Attributes => {
                quote!(::core::default::Default::default())
            }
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
        DefinedIn::Free { .. } => {
            let marker = names::token(&function.name.to_string(), Span::call_site());
            (Vec::new(), None, quote!(#marker))
        }
        DefinedIn::Impl { template, generics, .. } => (
            generics.params.iter().collect(),
            generics.where_clause.as_ref(),
            quote!(__Proxy<'_, #template>),
        ),
    };
    let only_in_template = matches!(home, DefinedIn::Impl { only_in: Some(_), .. });
    let any = quote!(__C: ?::core::marker::Sized + '__r);
    // What the receiver holds of the context, the context's type, and the way from one to the
    // other.
    let (held, given, declared, kept) = match &context {
        // Elsewhere, a context of another type means that the name is data. Here it is an error.
        Some(_) if only_in_template => (quote!(__C), quote!(__C), any.clone(), quote!(__context)),
        Some(exact) if exact.to_string() != "str" => {
            (exact.clone(), exact.clone(), quote!(), quote!(__context))
        }
        Some(_) => (
            quote!(str),
            quote!(__C),
            quote!(#any + ::core::convert::AsRef<str>),
            quote!(__context.map(::core::convert::AsRef::as_ref)),
        ),
        None => (quote!(()), quote!(__C), any.clone(), quote!(__sb::Some(&()))),
    };
    let (any, way, bound, read) = match context.filter(|_| only_in_template) {
        Some(exact) => (
            any,
            quote!(<__Way>),
            quote!(where __C: __sb::ContextFor<#exact, __Way>),
            quote!(self.1.and_then(__sb::ContextFor::read)),
        ),
        None => (quote!(), quote!(), quote!(), quote!(self.1)),
    };
    let method = names::token(&names::snake_case(name), Span::call_site());
    let output = tokens::capturing_everything(tokens::with_lifetimes(
        home.outside(&function.output),
        &function.generics,
        &quote!('_),
        Elided::Kept,
    ));
    let (callee, this) = home.callee(function, &quote!(self.0.0));
    let body = quote!(#callee(#this #(#arguments),*));
    let called = function.called(&read, &quote!(__context), &body);
    // The receiver holds the provided values, so that the result can borrow from them.
    let values = (!provided.is_empty()).then(|| quote!(__sb::ProvidedValues));
    let current = values.as_ref().map(|values| quote!(#values::current()));
    Some(quote! {
        pub struct __Bare<'r, R, C: ?::core::marker::Sized>(R, __sb::Option<&'r C>, #values);
        impl<'__r, #(#own,)* #any> __Bare<'__r, #helper, #held> #where_clause {
            #[inline]
            pub fn __call #way(&self) -> __sb::Called<#output> #bound {
                #(#provided)*
                #called
            }
            #[inline]
            pub fn #method #way(&self) -> __sb::Called<#output> #bound { self.__call() }
        }
        impl<'__r, #(#own,)* #declared> __sb::Bare<'__r, #given> for #helper #where_clause {
            type Receiver = __Bare<'__r, Self, #held>;
            #[inline]
            fn receiver(self, __context: __sb::Option<&'__r #given>) -> Self::Receiver {
                __Bare(self, #kept, #current)
            }
        }
    })
}
