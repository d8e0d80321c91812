//! For the feature `registry`: lets a loaded template call a helper, with values that have no Rust types.
//!
//! This must compile for every helper. So a type that cannot be made from data fails only when it is
//! called, and a signature that could not compile gets no impl.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::{Generics, Type, TypeParamBound};

use super::function::Function;
use super::parameter::{Parameter, Role, argument_of, bare, is_open, is_text};
use super::tokens::{self, Elided};
use crate::names::nested_pairs;

/// The traits that `Value` has.
const OF_VALUE: [&str; 9] =
    ["AsValue", "Clone", "Copy", "Debug", "Display", "Serialize", "Sized", "ToString", "Truthy"];

fn takes_a_value(open: &Type, generics: &Generics) -> bool {
    let bounds = match bare(open) {
        Type::ImplTrait(opaque) => Some(&opaque.bounds),
        Type::TraitObject(object) => Some(&object.bounds),
        Type::Path(path) => {
            generics.type_params().find(|own| path.path.is_ident(&own.ident)).map(|own| &own.bounds)
        }
        _ => None,
    };
    bounds.into_iter().flatten().all(|bound| match bound {
        TypeParamBound::Trait(bound) => bound
            .path
            .segments
            .last()
            .is_some_and(|last| OF_VALUE.iter().any(|name| last.ident == name)),
        _ => false,
    })
}

/// The type that a value is converted to for a `declared` one, and whether a reference to that is passed.
fn held(declared: &Type, generics: &Generics) -> Option<(TokenStream, bool)> {
    let (inner, is_lent) = match bare(declared) {
        Type::Reference(reference) if reference.elem.to_token_stream().to_string() != "str" => {
            (&*reference.elem, true)
        }
        other => (other, false),
    };
    let names: Vec<String> = generics.type_params().map(|own| own.ident.to_string()).collect();
    let unfit: Vec<&str> = names.iter().map(String::as_str).chain(["impl", "dyn"]).collect();
    let inner = if is_text(inner, generics) && !is_lent {
        quote!(&__sb::str)
    } else if is_open(inner, generics) {
        takes_a_value(inner, generics).then(|| quote!(__sb::Value<'_>))?
    } else if tokens::mentions(inner.to_token_stream(), &unfit) {
        return None;
    } else {
        tokens::with_lifetimes(inner.to_token_stream(), generics, &quote!('_), Elided::Kept)
    };
    Some(if is_lent { (quote!(__sb::registry::Box<#inner>), true) } else { (inner, false) })
}

/// The type of one value of `parameter`.
fn element(parameter: &Parameter) -> Option<&Type> {
    match parameter.role {
        Role::Required | Role::Context => Some(&parameter.declared),
        Role::Optional => argument_of(&parameter.declared, "Option"),
        Role::Rest | Role::Keywords => parameter.inner(),
        Role::Variables | Role::Block => None,
    }
}

/// Whether the values that a registry passes settle every generic parameter of `function`, and fit it.
fn is_possible(function: &Function) -> bool {
    let (generics, parameters) = (&function.generics, &function.parameters);
    let mentions =
        |declared: &Type, word: &str| tokens::mentions(declared.to_token_stream(), &[word]);
    let is_settled = |name: String| {
        let mut uses =
            parameters.iter().filter(|parameter| mentions(&parameter.declared, &name)).peekable();
        uses.peek().is_some() && uses.all(|parameter| element(parameter).is_some())
    };
    generics.where_clause.is_none()
        && generics.const_params().next().is_none()
        && generics.lifetimes().all(|lifetime| lifetime.bounds.is_empty())
        && generics.type_params().all(|own| is_settled(own.ident.to_string()))
        && !parameters.iter().any(|parameter| {
            element(parameter).is_some() && mentions(&parameter.declared, "static")
        })
}

pub(super) fn describe(
    function: &Function,
    name: &str,
    marker: &TokenStream,
    helper: &TokenStream,
) -> Option<TokenStream> {
    if !is_possible(function) {
        return None;
    }
    let (mut rows, mut taken, mut passed) = (Vec::new(), Vec::new(), Vec::new());
    for (at, parameter) in function.parameters.iter().enumerate() {
        let (own_name, role) = (
            parameter.name.as_deref().unwrap_or("_"),
            format_ident!("{}", format!("{:?}", parameter.role)),
        );
        rows.push(quote!((#own_name, __sb::registry::Role::#role)));
        let Some(element) = element(parameter) else { continue };
        let ((held, is_lent), value) =
            (held(element, &function.generics)?, format_ident!("__argument{at}"));
        let (take, lent) = match parameter.role {
            Role::Optional => (quote!(optional), quote!(#value.as_deref())),
            Role::Rest => (quote!(rest), quote!(#value.iter().map(|__held| &**__held).collect())),
            Role::Keywords => (
                quote!(keywords),
                quote!(#value.iter().map(|(__name, __held)| (*__name, &**__held)).collect()),
            ),
            _ => (quote!(required), quote!(&*#value)),
        };
        let how = if is_lent { quote!(__sb::registry::Lent) } else { quote!(()) };
        taken.push(quote! {
            let #value = __call.#take(#at, |__given| __sb::probe((__given, __sb::registry::PhantomData::<(#held, #how)>)).__from_data())?;
        });
        passed.push(if is_lent { lent } else { quote!(#value) });
    }
    let content = cfg!(feature = "live").then(|| quote!(.__handle().content(__site.0)));
    let classed = |value: TokenStream| quote!(let __class = #value.__peel() #content .__to_print(__site).__class(););
    let answer = if function.is_block() {
        let classed = classed(quote!(__sb::some(__item)));
        quote!(__sb::run_block_in(__result.value().subject(), __call.block_site(), __buffer, |__buffer, __item, __turn| {
            let __keeps = __sb::some(__item).__keeps();
            #classed
            __call.turn(__buffer, &__turn, [__sb::keeps(__keeps.0), __sb::keeps(__keeps.1)], __class, __sb::probe(__class).__json());
        });)
    } else {
        let classed = classed(quote!(__result.value()));
        quote!(#classed __call.answer(__buffer, __class, __sb::probe(__class).__json());)
    };
    let passed = nested_pairs(passed.into_iter());
    Some(quote! {
        impl __sb::registry::Loadable for #marker {
            const NAME: &'static __sb::str = #name;
            const PARAMETERS: &'static [(&'static __sb::str, __sb::registry::Role)] = &[#(#rows),*];

            fn __call(__call: &__sb::registry::Invocation<'_>, __buffer: &mut __sb::Buffer<'_>) -> __sb::Option<()> {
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
