//! The items that describe one helper to the templates that call it.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{Error, Result};

use super::function::{HelperFunction, argument_variable};
use super::home::DefinedIn;
use super::parameter::{HelperParameter, Role, conversion, is_open};
use super::{bare, loadable};
use crate::names::{self, nested_pairs};

pub(super) fn describe(
    function: &HelperFunction,
    home: &DefinedIn,
    spacebars: &TokenStream,
) -> Result<TokenStream> {
    let HelperFunction { conditions, name, .. } = function;
    let own_name = name.unraw().to_string();
    let key = |name: &str| {
        let key = match home {
            DefinedIn::Impl { only_in: Some(template), .. } => names::helper_key_in(template, name),
            _ => names::helper_key(name),
        };
        quote!(type __Key = __sb::Key<#key>;)
    };
    let (declaration, items) = match home {
        DefinedIn::Free { global, is_component } => {
            // An item of the function's name is imported along with it. Templates find `__Helper`
            // in it.
            let holder = names::token(&own_name, Span::call_site());
            let visibility =
                if global.is_some() { quote!(pub) } else { function.visibility.to_token_stream() };
            let marker = quote!(#holder);
            // `inline::captured` looks for these two marks.
            let keeps_context = function.parameters.iter().any(HelperParameter::keeps_context);
            let variant = keeps_context.then(|| quote!(__KeepsContext));
            let module = keeps_context.then(|| names::keeps_context(&own_name)).into_iter();
            let prefix = quote!(#(#conditions)* #[doc(hidden)] #visibility);
            let declaration = quote! {
                #[derive(Clone, Copy)] #prefix enum #holder { __Helper, #variant }
                #(#prefix mod #module {})*
            };
            let signature = signature(function, home, &quote!(impl), &quote!(#marker))?;
            let call = call(function, home);
            let registration = global.as_ref().map(|global| {
                let key = key(global);
                let bare = bare::describe(function, home, global);
                quote! {
                    #key
                    impl __sb::GlobalHelper<#marker> for __Key {
                        const HELPER: #marker = #holder::__Helper;
                    }
                    const _: fn() = __sb::only_one_global_helper_may_have_this_name::<__Key, _>;
                    #bare
                }
            });
            let public_name = global.as_deref().unwrap_or(&own_name);
            let loadable = cfg!(feature = "registry").then(|| {
                loadable::describe(
                    function,
                    public_name,
                    &marker,
                    &quote!(#holder::__Helper),
                    *is_component,
                )
            });
            let component = is_component.then(|| quote!(impl __sb::MakesComponent for #marker {}));
            (
                declaration,
                quote!(#signature impl #marker { #call } #registration #loadable #component),
            )
        }
        DefinedIn::Impl { template, generics, .. } => {
            let (impl_generics, _, where_clause) = generics.split_for_impl();
            let signature = signature(function, home, &quote!(impl<R>), &quote!(__Proxy<'_, R>))?;
            let call = call(function, home);
            let key = key(&own_name);
            let bare = bare::describe(function, home, &own_name);
            let items = quote! {
                #key
                pub struct __Proxy<'r, R>(&'r R);
                impl<R> ::core::clone::Clone for __Proxy<'_, R> {
                    fn clone(&self) -> Self { *self }
                }
                impl<R> ::core::marker::Copy for __Proxy<'_, R> {}
                impl #impl_generics __Proxy<'_, #template> #where_clause { #call }
                impl #impl_generics __sb::OwnHelper<__Key> for #template #where_clause {
                    type Helper<'__r> = __Proxy<'__r, Self> where Self: '__r;
                    #[inline]
                    fn helper(&self) -> __Proxy<'_, Self> { __Proxy(self) }
                }
                #signature
                #bare
            };
            (TokenStream::new(), items)
        }
    };
    let fault = function.fault.as_ref().map(Error::to_compile_error);
    Ok(quote!(
        #fault #declaration #(#conditions)*
        const _: () = { use #spacebars::__private as __sb; #items };
    ))
}

/// The impls that say which parameters `marker` has. Each starts with `head`.
fn signature(
    function: &HelperFunction,
    home: &DefinedIn,
    head: &TokenStream,
    marker: &TokenStream,
) -> Result<TokenStream> {
    let generics = &function.generics;
    let mut kinds = Vec::new();
    let mut keywords = TokenStream::new();
    let mut index = quote!(__sb::First);
    let mut seen = Vec::new();
    let mut position = quote!(__sb::First);
    let mut needs = Vec::new();
    let mut needed = Vec::new();
    for parameter in &function.parameters {
        let role = parameter.role;
        let is_alike =
            |other: &Role| *other == role || other.takes_keywords() && role.takes_keywords();
        if seen.iter().any(is_alike) && !role.takes_one() && role != Role::Provided {
            return Err(Error::new_spanned(
                &parameter.declared,
                "a helper can have only one parameter of this kind",
            ));
        }
        seen.push(role);
        let taken = parameter.inner().unwrap_or(&parameter.declared);
        if role == Role::Provided && is_open(taken, generics) {
            let message =
                "a provided value is found by its type, so the parameter cannot be generic";
            return Err(Error::new_spanned(&parameter.declared, message));
        }
        let converted = conversion(taken, generics);
        let place = quote!(type Index = #index; type Kind = #converted;);
        match (&parameter.role, parameter.name.as_deref().map(names::keyword_key)) {
            (Role::Required | Role::Optional, Some(key)) => {
                keywords.extend(quote!(#head __sb::Keyword<#key> for #marker { #place }))
            }
            (Role::Attributes, key) => {
                let key = key.into_iter();
                keywords.extend(quote! {
                    #head __sb::CollectsAttributes for #marker { type Index = #index; }
                    #(#head __sb::Keyword<#key> for #marker {
                        type Index = #index;
                        type Kind = __sb::AllAttributes;
                    })*
                })
            }
            (Role::Keywords, _) => {
                keywords.extend(quote!(#head __sb::Collects for #marker { #place }))
            }
            _ => {}
        }
        if role == Role::Required {
            let unnamed = format!("parameter_{}", seen.len());
            let name =
                names::token(parameter.name.as_deref().unwrap_or(&unnamed), Span::call_site());
            needs.push(quote!(__sb::Need<#name, #position, #index>));
            needed.push(name);
        }
        if role.takes_one() {
            position = quote!(__sb::Next<#position>);
        }
        kinds.push(match &parameter.role {
            Role::Required => quote!(__sb::Required<#converted>),
            Role::Optional if parameter.decides_its_type_alone(&function.parameters, generics) => {
                quote!(__sb::OptionalGeneric<#converted>)
            }
            Role::Optional => quote!(__sb::Optional<#converted>),
            Role::Rest => quote!(__sb::Rest<#converted>),
            Role::Keywords => quote!(__sb::Keywords),
            Role::Attributes => quote!(__sb::ToAttributes),
            Role::Context if is_open(taken, generics) => quote!(__sb::AnyContext),
            Role::Context => quote!(__sb::Context),
            Role::Provided => quote!(__sb::ProvidedValue),
            Role::Block | Role::Variables => continue,
        });
        index = quote!(__sb::Next<#index>);
    }
    let count = |counts: fn(&Role) -> bool| {
        function.parameters.iter().filter(|parameter| counts(&parameter.role)).count()
    };
    let required = count(|role| matches!(role, Role::Required));
    let optional = count(|role| matches!(role, Role::Optional));
    let whose = match home {
        DefinedIn::Free { .. } => quote!(Free),
        DefinedIn::Impl { only_in: None, .. } => quote!(Struct),
        DefinedIn::Impl { .. } => quote!(Template),
    };
    let is_bare = bare::is_possible(function);
    let reads_context = seen.contains(&Role::Context);
    let reads_variables = seen.contains(&Role::Variables);
    let kinds = nested_pairs(kinds.into_iter());
    let needs = nested_pairs(needs.into_iter());
    // The block keeps these names from hiding any of the user's.
    Ok(quote! {
        pub struct __Needs;
        const _: () = {
            #(#[allow(non_camel_case_types)] pub struct #needed {})*
            impl __sb::NeedList for __Needs { type List = #needs; }
        };
        #head __sb::Helper for #marker {
            type Parameters = #kinds;
            type Needs = <__Needs as __sb::NeedList>::List;
            type Arity = __sb::Arity<#required, #optional>;
            const FACTS: __sb::Option<__sb::Facts> = __sb::Some(__sb::Facts {
                home: __sb::Home::#whose,
                is_bare: #is_bare,
                reads_context: #reads_context,
                reads_variables: #reads_variables,
            });
        }
        #keywords
    })
}

/// The method `call`, which has the function's own generics and lifetimes. Given `None`, it calls
/// nothing.
fn call(function: &HelperFunction, home: &DefinedIn) -> TokenStream {
    let mut patterns = Vec::new();
    let mut types = Vec::new();
    let mut arguments = Vec::new();
    let mut given = None;
    for (at, parameter) in function.parameters.iter().enumerate() {
        if parameter.role == Role::Variables {
            arguments.push(quote!(__sb::current_variables()));
            continue;
        }
        let variable = argument_variable(at);
        let (passed, argument) = parameter.passed(&variable);
        let is_only_checked = parameter.role == Role::Context
            && matches!(home, DefinedIn::Free { is_component: true, .. });
        arguments.extend((!is_only_checked).then_some(argument));
        if parameter.role == Role::Block {
            given = Some((variable, parameter.of_block()));
        } else {
            patterns.push(quote!(#variable));
            types.push(passed);
        }
    }
    let pattern = nested_pairs(patterns.into_iter());
    let types = nested_pairs(types.into_iter());
    let (callee, this) = home.callee(function, &quote!(self.0));
    let mut body = quote!(#callee(#this #(#arguments),*));
    if function.fault.is_some() {
        body = quote!(__sb::refuted());
    }
    let mut output = function.output.clone();
    if let Some((block, context)) = given {
        body = quote!(__sb::block_helper(move |#block| __sb::Finishes::finished(#body)));
        output = quote!(__sb::BlockHelper<
            #context,
            impl ::core::ops::FnOnce(&mut __sb::Block<'_, #context>) -> __sb::Finished
        >);
    }
    let receiver = function.receiver.clone().unwrap_or(quote!(self));
    let (generics, _, where_clause) = function.generics.split_for_impl();
    let rest = home.outside(quote!(
        #generics(#receiver, __arguments: __sb::Option<#types>) -> __sb::Called<#output>
        #where_clause
    ));
    let called = function.called(&quote!(__arguments), &pattern, &body);
    quote!(
        #[doc(hidden)]
        #[inline]
        pub fn call #rest { #called }
    )
}
