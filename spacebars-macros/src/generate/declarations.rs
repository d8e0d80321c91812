//! The items and variables that a body relies on, each declared once.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use spacebars_syntax::accessors::Reach;
use syn::ext::IdentExt;

use super::Local;
use super::positions::SHORT_IDENTIFIER;
use crate::names;
use crate::options::Options;
use crate::warning::Warnings;

/// A helper's name in snake case, the template that it is written in, and what it can find.
type SoughtHelper = (String, Option<String>, Reach);

#[derive(Default)]
pub(super) struct Declarations {
    helpers: BTreeMap<SoughtHelper, Ident>,
    /// By the variable of the helper that could replace them.
    members: BTreeMap<(String, Ident), (Ident, TokenStream)>,
    /// With the origin of an error at the first use of each.
    constants: BTreeMap<Vec<String>, (Ident, Ident)>,
    /// What is spelled as a field, and one more than the highest index.
    fields: BTreeSet<String>,
    indices: usize,
    positions: BTreeSet<String>,
    /// What is spelled as a method, with the number of arguments.
    methods: BTreeSet<(String, usize)>,
    /// The helpers that a tag calls with no built-in behind them, in order, once for each call.
    pub called: Vec<Ident>,
    pub warnings: Warnings,
    pub locals: Vec<Local>,
    #[cfg(feature = "fluent")]
    pub messages: crate::messages::UsedMessages,
}

fn token(name: &str) -> Ident {
    names::token(name, Span::call_site())
}

impl Declarations {
    /// The variable that holds what the helper `name` resolves to in `template`.
    pub fn helper(&mut self, name: &str, template: Option<&str>, reach: Reach) -> Ident {
        let name = names::snake_case(name);
        let number = self.helpers.len();
        let variable = || super::tokens::local(&format!("helper_{name}"), number);
        let sought = (name.clone(), template.map(str::to_owned), reach);
        self.helpers.entry(sought).or_insert_with(variable).clone()
    }

    /// The named templates in which helpers have been looked up.
    pub fn templates(&self) -> BTreeSet<String> {
        self.helpers.keys().filter_map(|(_, template, _)| template.clone()).collect()
    }

    /// The variable that holds the field `name` of the root, which is at `place`, or else `helper`.
    pub fn member(&mut self, name: &str, place: &TokenStream, helper: Ident) -> Ident {
        let variable = super::tokens::local(&format!("root_{name}"), self.members.len());
        let code = quote!(let #variable = __sb::Member(__root, #helper.0, &#place).__member(););
        self.members.entry((name.to_owned(), helper)).or_insert((variable, code)).0.clone()
    }

    /// The variable that holds the constant at `path`, or that there is none.
    pub fn constant(&mut self, path: &[&str], first_use: Ident) -> Ident {
        let variable = super::tokens::local("constant", self.constants.len());
        let path = path.iter().map(|word| (*word).to_owned()).collect();
        self.constants.entry(path).or_insert((variable, first_use)).0.clone()
    }

    /// A value with `field`, for when no real field is wanted.
    pub fn stand_in_with(&mut self, field: &str) -> TokenStream {
        if let Ok(index) = field.parse::<usize>() {
            self.indices = self.indices.max(index + 1);
            return quote!(__any_index);
        }
        self.fields.insert(field.to_owned());
        quote!(__any_field)
    }

    /// `data` in a type that rustc's error for a missing field shows, with `position` as its name.
    pub fn holder(&mut self, position: String, data: &TokenStream) -> TokenStream {
        let name = token(&position);
        let is_short = position.len() <= SHORT_IDENTIFIER;
        self.positions.insert(position);
        if is_short {
            quote!(__In { __position: #name, __data: #data })
        } else {
            quote!(#name { __data: #data })
        }
    }

    /// `call`, of `method` with `count` arguments, so that it compiles on any type.
    ///
    /// The fallbacks stay out of scope elsewhere. Otherwise rustc would answer a misspelt field
    /// with "method, not a field", and one name could not have two counts of arguments.
    pub fn with_fallback(&mut self, call: &TokenStream, method: &str, count: usize) -> TokenStream {
        let import = self.fallback(method, count);
        quote!({ #import #call })
    }

    /// What brings the fallback for `method` with `count` arguments into the scope of a block.
    pub fn fallback(&mut self, method: &str, count: usize) -> TokenStream {
        self.methods.insert((method.to_owned(), count));
        let module = fallback_module(method, count);
        quote!(use #module::*;)
    }

    /// The index of a variable in scope that `template!` captures.
    pub fn local(&mut self, local: Local) -> usize {
        let is_it = |known: &Local| known.name == local.name && known.blocks == local.blocks;
        self.locals.iter().position(is_it).unwrap_or_else(|| {
            self.locals.push(local);
            self.locals.len() - 1
        })
    }

    pub fn items(&self, options: &Options) -> TokenStream {
        let dereferencing = |name: &Ident, parameters: TokenStream, position: TokenStream| {
            quote! {
                struct #name<#parameters> { #position __data: Data }
                impl<#parameters> __sb::Deref for #name<#parameters> {
                    type Target = Data;
                    #[inline]
                    fn deref(&self) -> &Data {
                        &self.__data
                    }
                }
            }
        };
        let is_short = |name: &&String| name.len() <= SHORT_IDENTIFIER;
        let shared = (self.positions.iter().any(|name| is_short(&name))).then(|| {
            dereferencing(
                &format_ident!("__In"),
                quote!(Position, Data),
                quote!(__position: Position,),
            )
        });
        // rustc never elides the outermost name, so a long position is the holder itself.
        let positions = self.positions.iter().map(|name| match (token(name), is_short(&name)) {
            (name, true) => quote!(struct #name;),
            (name, false) => dereferencing(&name, quote!(Data), quote!()),
        });
        let holder = quote!(#shared #(#positions)*);
        let fallbacks = self.fallbacks(options);
        let warnings = self.warnings.items();
        #[cfg(feature = "fluent")]
        let holder = self.messages.items().into_iter().chain([holder]).collect::<TokenStream>();
        quote!(#holder #fallbacks #warnings)
    }

    /// Gives every type each method that the template may call, at the lowest priority.
    fn fallbacks(&self, options: &Options) -> TokenStream {
        let spacebars = options.spacebars_from_child();
        let module = |name: Ident, methods: TokenStream, receiver: TokenStream| {
            quote! {
                mod #name {
                    use #spacebars::__private::{Ignored, NoMethod};
                    pub trait __Fallback: Sized { #methods }
                    impl<T: ?Sized> __Fallback for #receiver {}
                }
            }
        };
        let (plain, others): (Vec<_>, Vec<_>) = self.methods.iter().partition(|(_, n)| *n == 0);
        let names = plain.iter().map(|(name, _)| token(name));
        let methods = quote!(#(fn #names(self) -> NoMethod { NoMethod })*);
        let plain =
            (!plain.is_empty()).then(|| module(fallback_module("", 0), methods, quote!(&mut T)));
        let others = others.iter().map(|(name, count)| {
            let method = token(name);
            let parameters = std::iter::repeat_n(quote!(_: Ignored), *count);
            // clippy counts these against the user, though a macro wrote them.
            let allowed = (*count > 6).then(|| quote!(#[allow(clippy::too_many_arguments)]));
            let method =
                quote!(#allowed fn #method(&self #(, #parameters)*) -> NoMethod { NoMethod });
            module(fallback_module(name, *count), method, quote!(&T))
        });
        quote!(#plain #(#others)*)
    }

    pub fn variables(&self, options: &Options) -> TokenStream {
        let helpers = self.helpers.iter().map(|(sought, variable)| {
            let helper = resolved(sought, options);
            quote!(let #variable = #helper;)
        });
        let members = self.members.values().map(|(_, code)| code);
        let constants = self.constants.iter().map(|(path, (variable, origin))| {
            let constant = constant_in_scope(path, origin, options);
            quote!(let #variable = #constant.__constant();)
        });
        let fields: Vec<Ident> = self.fields.iter().map(|name| token(name)).collect();
        let any_field = (!fields.is_empty()).then(|| {
            quote! {
                struct __AnyField { #(#fields: ()),* }
                let __any_field = &__AnyField { #(#fields: ()),* };
            }
        });
        let units = std::iter::repeat_n(quote!(()), self.indices);
        let any_index = (self.indices > 0).then(|| quote!(let __any_index = &(#(#units,)*);));
        let called: BTreeSet<&Ident> = self.called.iter().collect();
        let tracking = (!called.is_empty()).then(|| {
            let called = called.iter();
            quote! {
                let __reads_variables = #(#called.reads_variables())||*;
                let __tracking = __sb::track_variables(__reads_variables);
            }
        });
        quote!(#(#helpers)* #tracking #(#members)* #(#constants)* #any_field #any_index)
    }
}

fn fallback_module(method: &str, count: usize) -> Ident {
    match count {
        0 => format_ident!("__fallbacks"),
        _ => format_ident!("__fallback_for_{}_{count}", method.trim_start_matches("r#")),
    }
}

/// Looks for the helper `name` wherever its `reach` goes.
fn resolved(&(ref name, ref template, reach): &SoughtHelper, options: &Options) -> TokenStream {
    let listed = options.helpers.iter().find(|known| names::snake_case(&known.name) == *name);
    let path = listed.map(|listed| &listed.path).filter(|_| reach == Reach::Called);
    let name =
        path.and_then(syn::Path::get_ident).map_or(name.to_owned(), |own| own.unraw().to_string());
    let (root, scoped) = match path.filter(|path| path.get_ident().is_none()) {
        Some(path) => (quote!(&()), quote!(#path::__Helper)),
        None if reach == Reach::Called => (quote!(__this), in_scope(&name)),
        None => (quote!(__this), quote!(())),
    };
    let key = names::helper_key(&name);
    let key_in_template = template.as_ref().map_or(quote!(()), |template| {
        let key = names::helper_key_in(template, &name);
        quote!(__sb::Key::<#key>)
    });
    let candidates =
        quote!(__sb::Candidates(#root, #key_in_template, __sb::Key::<#key>, __sb::PhantomData));
    match reach {
        Reach::Own => quote!(#candidates.__own_helper()),
        Reach::Bare => quote!(#candidates.__bare_helper()),
        Reach::Called => quote!(__sb::probe((#candidates, #scoped)).__helper()),
    }
}

/// The description of the helper `name` if one is in scope, and otherwise `absent`'s.
///
/// An import succeeds if its name is found in any namespace. The imported function makes sure of
/// that, so the import brings in a type only if there is one, and the glob its variant only if it
/// is a helper's. Whatever is not brought in is found in `absent`, imported outside.
fn in_scope(name: &str) -> TokenStream {
    if !names::may_name_a_helper(name) {
        return quote!(());
    }
    // This span sees the user's items but not their variables, which an import may not name.
    let name = names::token(name, Span::mixed_site());
    quote!({
        use __sb::absent::function as #name;
        {
            use #name as __Found;
            {
                use __Found::*;
                __Helper
            }
        }
    })
}

/// The constant at `path` if its first segment is in scope, and otherwise a
/// `NoConstant`. It finds that out as [`in_scope`] does.
fn constant_in_scope(path: &[String], origin: &Ident, options: &Options) -> TokenStream {
    let whole = names::path(path);
    let [first, modules @ .., last] = path else { return quote!(()) };
    if names::PRIMITIVES.contains(&first.as_str()) {
        return quote!(#origin!((&#whole,).__value()));
    }
    let first = names::token(first, Span::mixed_site());
    let last = token(last);
    let modules: Vec<Ident> = modules.iter().map(|name| token(name)).collect();
    let found = quote!(__Found #(::#modules)* ::#last);
    let spacebars = options.spacebars_from_child();
    let value = quote!(#origin!((const { &#found },).__value()));
    let absent = quote!(pub use #spacebars::__private::NoConstant as #last;);
    let absent = modules.iter().rfold(absent, |inner, name| quote!(pub mod #name { #inner }));
    quote!({
        use __sb::absent::function as #first;
        mod __Found { #absent }
        {
            use #first as __Found;
            #value
        }
    })
}
