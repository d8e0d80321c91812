//! A type as the source spells it, before its names are resolved.

use syn::ext::IdentExt;
use syn::punctuated::Punctuated;
use syn::{GenericArgument, PathArguments, Token, TypeParamBound};

#[derive(Clone, Debug, PartialEq)]
pub enum Written {
    /// With the type arguments of its last segment. `Item = T` counts as the argument `T`.
    Path(Vec<String>, Vec<Written>),
    Reference(Box<Written>),
    Slice(Box<Written>),
    Array(Box<Written>),
    Tuple(Vec<Written>),
    /// `impl Trait` or `dyn Trait`, with that word and the traits.
    Bounded(&'static str, Vec<Written>),
    /// Anything else, such as a macro or a function pointer.
    Other,
}

/// A type parameter.
#[derive(Clone, Debug)]
pub struct Generic {
    pub name: String,
    pub bounds: Vec<Written>,
    pub default: Option<Written>,
}

pub fn word(ident: &syn::Ident) -> String {
    ident.unraw().to_string()
}

pub fn segments(path: &syn::Path) -> Vec<String> {
    path.segments.iter().map(|segment| word(&segment.ident)).collect()
}

fn traits(bounds: &Punctuated<TypeParamBound, Token![+]>) -> Vec<Written> {
    let path = |bound: &TypeParamBound| match bound {
        TypeParamBound::Trait(bound) if bound.maybe.is_none() => {
            Some(Written::of_path(&bound.path))
        }
        _ => None,
    };
    bounds.iter().filter_map(path).collect()
}

impl Written {
    pub const UNIT: Self = Self::Tuple(Vec::new());

    pub fn of(written: &syn::Type) -> Self {
        match written {
            syn::Type::Path(path) if path.qself.is_none() => Self::of_path(&path.path),
            syn::Type::Reference(inner) => Self::Reference(Box::new(Self::of(&inner.elem))),
            syn::Type::Slice(inner) => Self::Slice(Box::new(Self::of(&inner.elem))),
            syn::Type::Array(inner) => Self::Array(Box::new(Self::of(&inner.elem))),
            syn::Type::Tuple(tuple) => Self::Tuple(tuple.elems.iter().map(Self::of).collect()),
            syn::Type::Paren(inner) => Self::of(&inner.elem),
            syn::Type::ImplTrait(opaque) => Self::Bounded("impl", traits(&opaque.bounds)),
            syn::Type::TraitObject(object) => Self::Bounded("dyn", traits(&object.bounds)),
            _ => Self::Other,
        }
    }

    pub fn of_path(path: &syn::Path) -> Self {
        let argument = |argument: &GenericArgument| match argument {
            GenericArgument::Type(inner) => Some(Self::of(inner)),
            GenericArgument::AssocType(bound) => Some(Self::of(&bound.ty)),
            GenericArgument::Const(_) => Some(Self::Other),
            _ => None,
        };
        let arguments = match path.segments.last().map(|last| &last.arguments) {
            Some(PathArguments::AngleBracketed(list)) => {
                list.args.iter().filter_map(argument).collect()
            }
            _ => Vec::new(),
        };
        Self::Path(segments(path), arguments)
    }

    /// `User` for `model::User<T>`.
    pub fn last_name(&self) -> Option<&str> {
        if let Self::Path(path, _) = self { path.last().map(String::as_str) } else { None }
    }
}

impl Generic {
    /// The parameters that take a type or a constant, with the bounds of the `where` clause.
    pub fn all(generics: &syn::Generics) -> Vec<Self> {
        let declared = generics.params.iter().filter_map(|parameter| match parameter {
            syn::GenericParam::Type(own) => Some(Self {
                name: word(&own.ident),
                bounds: traits(&own.bounds),
                default: own.default.as_ref().map(|(_, own)| Written::of(own)),
            }),
            syn::GenericParam::Const(own) => {
                Some(Self { name: word(&own.ident), bounds: Vec::new(), default: None })
            }
            _ => None,
        });
        let mut all: Vec<Self> = declared.collect();
        for predicate in generics.where_clause.iter().flat_map(|clause| &clause.predicates) {
            if let syn::WherePredicate::Type(predicate) = predicate
                && let Written::Path(path, _) = Written::of(&predicate.bounded_ty)
                && let Some(own) = all.iter_mut().find(|own| path == [own.name.as_str()])
            {
                own.bounds.extend(traits(&predicate.bounds));
            }
        }
        all
    }
}
