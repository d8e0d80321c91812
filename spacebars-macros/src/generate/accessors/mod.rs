//! For the feature `reload`: the code by which an edited template reaches the Rust data.
//!
//! `reload` in the core crate explains the whole.

mod providers;
mod tree;

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::quote;
use spacebars_syntax::fingerprint::{BUILTINS, Mention, Reach};
use spacebars_syntax::ir::{Expr, Name, Standing};
use spacebars_syntax::{Root, Span};

use self::providers::Providers;
use self::tree::{Offer, Paths, Scope, Tree};
use super::tokens::{self, option, variant};
use super::values::Values;
use crate::names::snake_case;
use crate::options::{Options, Text};

/// Set while compiling, this sends every template through the interpreter.
const SWITCH: &str = "SPACEBARS_INTERPRET";

/// `body`, after what renders the template's files instead if they have been edited.
pub(super) fn reloadable<'a>(
    mut values: Values<'a>,
    body: TokenStream,
    options: &Options,
) -> (Values<'a>, TokenStream) {
    let (library, program, is_forced) =
        (values.positions.library, values.positions.program, std::env::var_os(SWITCH).is_some());
    let tracking = quote!(let _ = ::core::option_env!(#SWITCH););
    let can_be_edited = !library.contents().is_empty();
    if !can_be_edited && !is_forced {
        return (values, quote!(#tracking #body));
    }
    let mut tree = Tree::new(library);
    tree.nodes(&program.body);
    if can_be_edited {
        tree.paths = Paths::Repeated;
        tree.nodes(&program.body);
        offer_root(&mut tree, &values, program.end);
    }
    let (source, offers) = (source(&values, options), offers(&tree.scopes, 0));
    let helpers = helpers(&mut values, &tree);
    let provide = Providers { values: &mut values, scopes: &tree.scopes }.closure(0);
    let body = quote! {
        #tracking
        __sb::when_reloading! {
            #[cfg(debug_assertions)]
            {
                static __SOURCE: __sb::reload::Source = #source;
                static __OFFERS: __sb::reload::Offers = #offers;
                if let __sb::Some(__edition) = __SOURCE.edition(#is_forced) {
                    let __status = __sb::reload::status_of(__buffer);
                    return __edition.render(__buffer, __content, #helpers, &__OFFERS, #provide);
                }
            }
        }
        #body
    };
    (values, body)
}

/// Offers what the template may come to use: the root, its fields, and loops over them.
fn offer_root(tree: &mut Tree<'_>, values: &Values<'_>, span: Span) {
    tree.value(&Expr::Root);
    let fields = values.subject.members.iter().map(|(field, _)| Name {
        text: field.clone(),
        exact: false,
        span,
    });
    let fields = fields.map(|name| match values.subject.root {
        Root::Value => Expr::Step(Box::new(Expr::Root), name, Standing::AfterDot),
        Root::Locals => Expr::Local(name),
    });
    for field in fields {
        let turn = tree.turn();
        tree.each(&field, turn, &[]);
    }
    let mentions = tree
        .scopes
        .iter()
        .flat_map(|scope| &scope.entries)
        .flat_map(|entry| &entry.meaning.mentions);
    let names: BTreeSet<String> = mentions
        .filter(|mention| mention.reach != Reach::Called)
        .map(|mention| mention.name.clone())
        .collect();
    names.into_iter().for_each(|text| tree.bare_helper(&Name { text, exact: false, span }));
}

/// The value of the template's `Source`.
fn source(values: &Values<'_>, options: &Options) -> TokenStream {
    let library = values.positions.library;
    let text = match &options.text {
        Some(Text::Source(source)) => quote!(Given(#source)),
        Some(Text::Path(path)) => quote!(Path(#path)),
        None => quote!(Given("")),
    };
    let (folder, owner, name) = (
        library.root.to_string_lossy(),
        &values.subject.owner,
        option(options.name.as_ref().map(|name| quote!(#name))),
    );
    let spacebars_syntax::Options { output, balance, root, strip_whitespace, helpers, dynamic } =
        options.for_lowering(values.subject.root);
    let (output, balance, root, media) =
        (variant(output), variant(balance), variant(root), variant(values.positions.program.media));
    let dialect = option(options.dialect.map(tokens::dialect));
    let (paths, hashes): (Vec<_>, Vec<u64>) =
        library.contents().iter().map(|(path, hash)| (path.to_string_lossy(), hash)).unzip();
    quote!(__sb::reload::Source {
        folder: #folder,
        owner: #owner,
        text: __sb::reload::Text::#text,
        name: #name,
        dialect: #dialect,
        options: || __sb::reload::Options {
            output: __sb::reload::Output::#output,
            balance: __sb::reload::Balance::#balance,
            root: __sb::reload::Root::#root,
            strip_whitespace: #strip_whitespace,
            helpers: __sb::reload::owned(&[#(#helpers),*]),
            dynamic: __sb::reload::owned(&[#(#dynamic),*]),
        },
        media: __sb::Media::#media,
        files: &[#((#paths, #hashes)),*],
    })
}

/// The value of the `Offers` of a scope.
fn offers(scopes: &[Scope], scope: usize) -> TokenStream {
    let entries = scopes[scope].entries.iter().map(|entry| {
        let mentions = entry.meaning.mentions.iter().map(|Mention { name, template, reach, context }| {
            let (template, reach) = (option(template.as_ref().map(|name| quote!(#name))), variant(reach));
            quote!(__sb::reload::Mention { name: #name, template: #template, reach: __sb::reload::Reach::#reach, context: #context })
        });
        let inner = match entry.offer {
            Offer::Recur(function) => quote!(Again(#function)),
            _ => entry.inner.map(|inner| offers(scopes, inner)).map_or(quote!(None), |inner| match entry.offer {
                Offer::Each | Offer::Variant(_) | Offer::Binding { is_path: false } => quote!(Open(&#inner)),
                _ => quote!(Closed(&#inner)),
            }),
        };
        let (key, needs) = (entry.meaning.key, &entry.needs);
        quote!(__sb::reload::Entry { key: #key, mentions: &[#(#mentions),*], needs: &[#(#needs),*], inner: __sb::reload::Inner::#inner })
    });
    quote!(__sb::reload::Offers { scope: #scope, entries: &[#(#entries),*] })
}

/// What rustc found for each name that the template has, or could move to another of its parts.
fn helpers(values: &mut Values<'_>, tree: &Tree<'_>) -> TokenStream {
    let entries = tree.scopes.iter().flat_map(|scope| &scope.entries);
    let mentioned = entries.flat_map(|entry| &entry.meaning.mentions).flat_map(|mention| {
        let reach = mention.reach.max(Reach::Bare);
        [mention.template.clone(), None].map(|template| (mention.name.clone(), template, reach))
    });
    let steps =
        tree.names.iter().map(|(name, template)| (snake_case(name), template.clone(), Reach::Bare));
    let builtins = BUILTINS
        .iter()
        .filter(|_| tree.paths == Paths::Repeated)
        .map(|name| ((*name).to_owned(), None, Reach::Called));
    let sought: BTreeSet<_> = mentioned.chain(steps).chain(builtins).collect();
    let rows = sought.into_iter().map(|(name, template, reach)| {
        let helper = values.declarations.helper(&name, template.as_deref(), reach);
        let (template, reach) = (option(template.map(|name| quote!(#name))), variant(reach));
        quote!(__sb::reload::Known::of(#name, #template, __sb::reload::Reach::#reach, #helper.0))
    });
    quote!(&[#(#rows),*])
}
