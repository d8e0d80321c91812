//! A helper's parameter: what it takes from a call, and how arguments are converted for it.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
pub(super) use spacebars_syntax::signature::ParameterRole as Role;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::{
    Attribute, Error, GenericArgument, Generics, PathArguments, Result, Token, Type, TypeParamBound,
};

use super::tokens::{MARKERS, mentions};

pub(super) struct HelperParameter {
    /// Absent for a pattern, which no keyword can name.
    pub name: Option<String>,
    pub declared: Type,
    pub role: Role,
}

impl Parse for HelperParameter {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let attributes = input.call(Attribute::parse_outer)?;
        let mut pattern = Vec::new();
        while !input.peek(Token![:]) || input.peek(Token![::]) {
            pattern.push(input.parse::<TokenTree>()?);
            input.parse::<Option<Token![::]>>()?;
        }
        input.parse::<Token![:]>()?;
        let name = match pattern.last() {
            Some(TokenTree::Ident(name)) if name != "_" => Some(name.unraw().to_string()),
            _ => None,
        };
        let declared: Type = input.parse()?;
        let marker = MARKERS
            .into_iter()
            .find(|marker| attributes.iter().any(|attribute| attribute.path().is_ident(marker)));
        let role =
            role(marker, &declared).map_err(|message| Error::new_spanned(&declared, message))?;
        Ok(Self { name, declared, role })
    }
}

fn role(marker: Option<&str>, declared: &Type) -> std::result::Result<Role, &'static str> {
    let (role, fault) = match (marker, bare(declared)) {
        (Some("context"), _) => {
            (Role::Context, "a `#[context]` parameter is a reference, such as `&User`")
        }
        (Some("variables"), _) => return Ok(Role::Variables),
        (Some("provided"), _) => (
            Role::Provided,
            "a `#[provided]` parameter refers to the very type that was provided, as `&Locale` or \
             `Option<&Locale>` does",
        ),
        (Some("rest"), _) => (Role::Rest, "a `#[rest]` parameter is a `Vec`, such as `Vec<&str>`"),
        (Some(_), _) if is_attributes(declared) => {
            return Ok(Role::Attributes);
        }
        (Some(_), _) => (
            Role::Keywords,
            "a `#[keywords]` parameter is `spacebars::Attributes<'_>`, or a `Vec` of pairs, such as \
             `Vec<(&str, spacebars::Value<'_>)>`",
        ),
        (None, Type::Reference(reference)) if reference.mutability.is_some() => {
            return match last_segment(&reference.elem) {
                Some(last) if last.ident == "Block" => Ok(Role::Block),
                _ => Err("a helper cannot change its arguments; the only `&mut` it can take is a \
                     `Block`"),
            };
        }
        (None, other) if argument_of(other, "Option").is_some() => return Ok(Role::Optional),
        (None, _) => return Ok(Role::Required),
    };
    inner(role, declared).map(|_| role).ok_or(fault)
}

/// The part of `declared` that matters to `role`, if it has one.
fn inner(role: Role, declared: &Type) -> Option<&Type> {
    match (role, bare(declared)) {
        (Role::Context, Type::Reference(reference)) => Some(&reference.elem),
        (Role::Provided, _) => match bare(argument_of(declared, "Option").unwrap_or(declared)) {
            Type::Reference(reference) if reference.mutability.is_none() => {
                let is_path = matches!(bare(&reference.elem), Type::Path(_));
                let is_text = last_segment(&reference.elem).is_some_and(|last| last.ident == "str");
                (is_path && !is_text).then_some(&reference.elem)
            }
            _ => None,
        },
        (Role::Rest, list) => argument_of(list, "Vec"),
        (Role::Keywords, list) => match bare(argument_of(list, "Vec")?) {
            Type::Tuple(pair) if pair.elems.len() == 2 => pair.elems.last(),
            _ => None,
        },
        _ => None,
    }
}

/// `declared` without parentheses, visible or not.
pub(super) fn bare(declared: &Type) -> &Type {
    match declared {
        Type::Paren(inner) => bare(&inner.elem),
        Type::Group(inner) => bare(&inner.elem),
        other => other,
    }
}

fn last_segment(declared: &Type) -> Option<&syn::PathSegment> {
    match bare(declared) {
        Type::Path(path) => path.path.segments.last(),
        _ => None,
    }
}

pub(crate) fn is_attributes(declared: &Type) -> bool {
    last_segment(declared).is_some_and(|last| last.ident == "Attributes")
}

/// The `T` of `name<T>`.
pub(crate) fn argument_of<'a>(declared: &'a Type, name: &str) -> Option<&'a Type> {
    nth_argument_of(declared, name, 0)
}

fn nth_argument_of<'a>(declared: &'a Type, name: &str, at: usize) -> Option<&'a Type> {
    let PathArguments::AngleBracketed(arguments) =
        &last_segment(declared).filter(|last| last.ident == name)?.arguments
    else {
        return None;
    };
    let mut types = arguments.args.iter().filter_map(|argument| match argument {
        GenericArgument::Type(inner) => Some(inner),
        _ => None,
    });
    types.nth(at)
}

/// The bounds of `declared`, if nothing but the argument can say what it is.
pub(super) fn bounds_of<'a>(
    declared: &'a Type,
    generics: &'a Generics,
) -> Option<&'a Punctuated<TypeParamBound, Token![+]>> {
    match bare(declared) {
        Type::ImplTrait(opaque) => Some(&opaque.bounds),
        Type::TraitObject(object) => Some(&object.bounds),
        Type::Path(path) => {
            generics.type_params().find(|own| path.path.is_ident(&own.ident)).map(|own| &own.bounds)
        }
        _ => None,
    }
}

/// Whether nothing but the argument can say what `declared` is.
pub(super) fn is_open(declared: &Type, generics: &Generics) -> bool {
    bounds_of(declared, generics).is_some()
}

/// Whether `declared` is generic, and asks only to be some kind of string.
pub(super) fn is_text(declared: &Type, generics: &Generics) -> bool {
    let bounds = bounds_of(declared, generics).to_token_stream().to_string().replace(' ', "");
    matches!(bounds.as_str(), "AsRef<str>" | "Into<String>")
}

/// The type from `helper::convert` that says how to make a `declared`.
pub(super) fn conversion(declared: &Type, generics: &Generics) -> TokenStream {
    match (argument_of(declared, "Option"), bare(declared)) {
        (Some(inner), _) => {
            let inner = conversion(inner, generics);
            quote!(__sb::Maybe<#inner>)
        }
        (_, Type::Reference(reference)) if is_open(&reference.elem, generics) => {
            quote!(__sb::GenericRef)
        }
        (_, Type::Reference(reference)) if argument_of(&reference.elem, "Option").is_some() => {
            quote!(__sb::Lent)
        }
        (_, Type::Reference(reference))
            if reference.lifetime.as_ref().is_some_and(|own| own.ident == "static")
                && last_segment(&reference.elem).is_some_and(|last| last.ident == "str") =>
        {
            quote!(__sb::StaticText)
        }
        _ if is_text(declared, generics) => quote!(__sb::GenericText),
        _ if is_open(declared, generics) => quote!(__sb::Generic),
        _ => quote!(__sb::Concrete),
    }
}

impl HelperParameter {
    /// The type of one argument, or of the context that it takes.
    pub fn inner(&self) -> Option<&Type> {
        inner(self.role, &self.declared)
    }

    /// Whether this takes a provided value, and the helper cannot be called without that.
    pub fn needs_provided(&self) -> bool {
        self.role == Role::Provided && argument_of(&self.declared, "Option").is_none()
    }

    /// The types `T` and `Sets` of a `&mut Block<'_, T, Sets>`.
    pub fn of_block(&self) -> TokenStream {
        let [context, sets] = [0, 1].map(|at| match bare(&self.declared) {
            Type::Reference(reference) => nth_argument_of(&reference.elem, "Block", at),
            _ => None,
        });
        let [context, sets] =
            [context, sets].map(|given| given.map_or(quote!(()), ToTokens::to_token_stream));
        quote!(#context, #sets)
    }

    /// Whether this is a `Block` whose content sees the context outside it.
    pub fn keeps_context(&self) -> bool {
        self.role == Role::Block && self.of_block().to_string().starts_with("()")
    }

    /// Whether this is a generic `Option` whose type no other parameter has a part in.
    pub fn decides_its_type_alone(&self, all: &[Self], generics: &Generics) -> bool {
        let inner = match argument_of(&self.declared, "Option").map(bare) {
            Some(Type::Reference(reference)) => &*reference.elem,
            Some(inner) => inner,
            None => return false,
        };
        let name = inner.to_token_stream().to_string();
        let sharing =
            all.iter().filter(|other| mentions(other.declared.to_token_stream(), &[&name]));
        is_open(inner, generics) && sharing.count() <= 1
    }

    /// The type that a call passes, and what turns that into the declared one.
    ///
    /// Only a real call can coerce to a trait object, so `&dyn Trait` is passed as `&impl Trait`.
    pub fn passed(&self, variable: &syn::Ident) -> (TokenStream, TokenStream) {
        let declared = &self.declared;
        if self.needs_provided() {
            return (quote!(__sb::Option<#declared>), quote!(#variable));
        }
        let optional = argument_of(&self.declared, "Option");
        if let Type::Reference(reference) = bare(optional.unwrap_or(&self.declared))
            && let Type::TraitObject(object) = bare(&reference.elem)
        {
            let lifetime = &reference.lifetime;
            let bounds = &object.bounds;
            let passed = quote!(&#lifetime (impl #bounds));
            return match optional {
                Some(_) => {
                    (quote!(__sb::Option<#passed>), quote!(#variable.map(|value| value as _)))
                }
                None => (passed, quote!(#variable)),
            };
        }
        (self.declared.to_token_stream(), quote!(#variable))
    }
}
