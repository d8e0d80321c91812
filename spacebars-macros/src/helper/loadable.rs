//! For the feature `registry`: lets a loaded template call a helper, with values of no Rust type.
//!
//! This must compile for every helper, or the feature would stop a valid program. So a type that
//! cannot be made from data fails only when it is called, and a signature that could not compile
//! gets no impl.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use spacebars_syntax::signature::keyword_of;
use syn::{Generics, Type, TypeParamBound, WherePredicate};

use super::function::HelperFunction;
use super::parameter::{HelperParameter, Role, argument_of, bare, bounds_of, is_open, is_text};
use super::tokens::{self, Elided};
use crate::names::nested_pairs;

/// The traits that `Value` has.
const OF_VALUE: [&str; 8] =
    ["AsValue", "Clone", "Copy", "Debug", "Display", "Serialize", "ToString", "Truthy"];

fn mentions(declared: &impl ToTokens, words: &[&str]) -> bool {
    tokens::mentions(declared.to_token_stream(), words)
}

/// `generics` with the bounds of its `where` clause on its type parameters, if all are theirs.
fn without_where_clause(generics: &Generics) -> Option<Generics> {
    // Parsing makes the copies, since syn's `Clone` is a feature that every user would build.
    let mut merged: Generics = syn::parse2(generics.to_token_stream()).ok()?;
    let clause: Option<syn::WhereClause> =
        syn::parse2(generics.where_clause.to_token_stream()).ok()?;
    for predicate in clause.into_iter().flat_map(|clause| clause.predicates) {
        let WherePredicate::Type(predicate) = predicate else { return None };
        let bounded = predicate.bounded_ty.to_token_stream().to_string();
        merged.type_params_mut().find(|own| own.ident == bounded)?.bounds.extend(predicate.bounds);
    }
    Some(merged)
}

/// Finds the types that a registry passes for the parameters of one function.
struct Passing {
    generics: Generics,
    /// What must hold for the types that are passed. A user's trait may share a name with ours.
    conditions: Vec<TokenStream>,
}

impl Passing {
    /// What is passed for `open`, whose type only the argument decides, and whether that is a
    /// `Value` itself.
    fn for_open(&mut self, open: &Type) -> Option<(TokenStream, bool)> {
        if is_text(open, &self.generics) {
            return Some((quote!(&__sb::str), false));
        }
        let bounds = bounds_of(open, &self.generics)?;
        let is_shown = mentions(bounds, &["Display", "ToString"]);
        let passed = if is_shown { quote!(__sb::registry::Shown) } else { quote!(__sb::Value) };
        for bound in bounds {
            let TypeParamBound::Trait(bound) = bound else { return None };
            let last = bound.path.segments.last().filter(|last| last.arguments.is_none())?;
            if OF_VALUE.iter().any(|name| last.ident == name) {
                // With a lifetime to choose, rustc judges this only where the helper is registered.
                self.conditions.push(quote!(for<'__v> #passed<'__v>: #bound));
            } else if last.ident != "Sized" {
                return None;
            }
        }
        Some((quote!(#passed<'_>), !is_shown))
    }

    /// The type that a value is converted to for a `declared` one, and whether the helper gets a
    /// reference to that.
    fn converted(&mut self, declared: &Type) -> Option<(TokenStream, bool)> {
        let (inner, is_lent) = match bare(declared) {
            Type::Reference(reference) if reference.elem.to_token_stream().to_string() != "str" => {
                (bare(&reference.elem), true)
            }
            other => (other, false),
        };
        if is_open(inner, &self.generics) {
            return Some((self.for_open(inner)?.0, is_lent));
        }
        if let Type::Slice(slice) = inner
            && is_open(&slice.elem, &self.generics)
        {
            return Some(match self.for_open(&slice.elem)? {
                (value, true) => (quote!(&[#value]), false),
                (made, false) => (quote!([#made]), true),
            });
        }
        let own: Vec<String> =
            self.generics.type_params().map(|own| own.ident.to_string()).collect();
        let unfit: Vec<&str> = own.iter().map(String::as_str).chain(["impl", "dyn"]).collect();
        let spelled = inner.to_token_stream();
        let elided = tokens::with_lifetimes(spelled, &self.generics, &quote!('_), Elided::Kept);
        (!mentions(inner, &unfit)).then_some((elided, is_lent))
    }

    /// Whether the values that a registry passes settle every generic parameter, and last for it.
    fn is_possible(&self, parameters: &[HelperParameter]) -> bool {
        let generics = &self.generics;
        let has =
            |word: &str| parameters.iter().filter_map(element).any(|own| mentions(own, &[word]));
        generics.const_params().next().is_none()
            && generics.lifetimes().all(|lifetime| lifetime.bounds.is_empty())
            && generics.type_params().all(|own| has(&own.ident.to_string()))
            && !has("static")
    }

    /// What converts the values for the parameter `at`, and what the helper is then passed.
    fn argument(&mut self, at: usize, role: Role, element: &Type) -> Option<[TokenStream; 2]> {
        let (inner, is_lent) = self.converted(element)?;
        let value = format_ident!("__argument{at}");
        let (held, how, mut named) = match is_lent {
            true => {
                (quote!(__sb::registry::Box<#inner>), quote!(__sb::registry::Lent), quote!(&#inner))
            }
            false => (inner.clone(), quote!(()), inner),
        };
        let (take, lent) = match role {
            Role::Optional => {
                named = quote!(__sb::Option<#named>);
                (quote!(optional), quote!(#value.as_deref()))
            }
            Role::Rest => (quote!(rest), quote!(#value.iter().map(|__held| &**__held).collect())),
            Role::Keywords => (
                quote!(keywords),
                quote!(#value.iter().map(|(__name, __held)| (*__name, &**__held)).collect()),
            ),
            _ => (quote!(required), quote!(&*#value)),
        };
        let taken = quote! {
            let #value = __call.arguments(#at, __sb::registry::type_name::<#named>(), |__given| {
                __sb::probe(__given.wanted::<#held, fn(#held), #how>()).__from_data()
            }).#take()?;
        };
        Some([taken, if is_lent { lent } else { quote!(#value) }])
    }
}

/// The type of one value of `parameter`.
fn element(parameter: &HelperParameter) -> Option<&Type> {
    match parameter.role {
        Role::Required | Role::Context => Some(&parameter.declared),
        Role::Optional => argument_of(&parameter.declared, "Option"),
        Role::Rest | Role::Keywords => parameter.inner(),
        Role::Attributes | Role::Variables | Role::Provided | Role::Block => None,
    }
}

/// What hands `__result` to the interpreter, or runs the block with it.
fn answer(function: &HelperFunction) -> TokenStream {
    let content = cfg!(feature = "live").then(|| quote!(.__handle().content(__site.0)));
    let classed = quote!(.__peel() #content .__to_print(__site.0, __site.1).__class());
    let value = quote!(__class, __sb::probe(__class).__json(), __sb::probe(__class).__is_number());
    if !function.is_block() {
        return quote! {
            let __class = __result.value() #classed;
            __call.answer(__buffer, #value);
        };
    }
    quote! {
        let __runner = __result.value().subject();
        __sb::run_block_in(__runner, __call.block_site(), __buffer, |__buffer, __item, __turn| {
            let __keeps = __sb::some(__item).__keeps();
            let __keeps = [__sb::keeps(__keeps.0), __sb::keeps(__keeps.1)];
            let __class = __sb::some(__item) #classed;
            __call.turn(__buffer, &__turn, __keeps, #value);
        });
    }
}

pub(super) fn describe(
    function: &HelperFunction,
    name: &str,
    marker: &TokenStream,
    helper: &TokenStream,
    is_component: bool,
) -> Option<TokenStream> {
    let generics = without_where_clause(&function.generics)?;
    let mut passing = Passing { generics, conditions: Vec::new() };
    if !passing.is_possible(&function.parameters) {
        return None;
    }
    let mut arguments = Vec::new();
    for (at, parameter) in function.parameters.iter().enumerate() {
        if let Some(element) = element(parameter) {
            arguments.push(passing.argument(at, parameter.role, element)?);
        } else if parameter.role == Role::Attributes {
            arguments.push([quote!(), quote!(__call.attributes(#at))]);
        } else if parameter.role == Role::Provided {
            arguments.push([quote!(), quote!(__sb::lend_provided(__site.0))]);
        }
    }
    let taken = arguments.iter().map(|[taken, _]| taken);
    let passed = nested_pairs(arguments.iter().map(|[_, passed]| passed.clone()));
    let rows = function.parameters.iter().map(|HelperParameter { name, role, .. }| {
        let keyword = name.as_deref().map(keyword_of);
        let keyword = keyword.map_or(quote!(__sb::None), |keyword| quote!(__sb::Some(#keyword)));
        let role = format_ident!("{}", format!("{role:?}"));
        quote!((#keyword, __sb::registry::Role::#role))
    });
    let conditions = passing.conditions;
    let is_component = is_component.then(|| {
        quote!(
            const IS_COMPONENT: ::core::primitive::bool = true;
        )
    });
    let answer = answer(function);
    Some(quote! {
        impl __sb::registry::Loadable for #marker where #(#conditions),* {
            const NAME: &'static __sb::str = #name;
            #is_component
            const PARAMETERS: &'static [__sb::registry::Parameter] = &[#(#rows),*];

            fn __call(
                __call: &__sb::registry::Invocation<'_>,
                __buffer: &mut __sb::Buffer<'_>,
            ) -> __sb::Option<()> {
                use __sb::prelude::*;
                let __site = __call.site;
                #(#taken)*
                let __result = #helper.call(__sb::Some(#passed)).__settle(__site.0, __site.1);
                #answer
                __sb::Some(())
            }
        }
    })
}
