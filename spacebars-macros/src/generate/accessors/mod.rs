//! For the feature `reload`: a body that has the interpreter render the template's files.
//!
//! It stands in place of the ordinary body, and holds the accessors that the interpreter calls for
//! Rust data. `accessors` in the syntax crate explains them.

mod closures;

use proc_macro2::TokenStream;
use quote::quote;
use spacebars_files::Library;
use spacebars_syntax::accessors::Plan;

use self::closures::Closures;
use super::tokens::{self, option, variant};
use super::values::Values;
use crate::options::{Options, TemplateText};

/// Set while compiling, this also sends the templates that have no files through the interpreter.
const SWITCH: &str = "SPACEBARS_INTERPRET";

/// Whether this build reloads. Cargo builds macros with the debug assertions of the profile.
const RELOADS: bool = cfg!(debug_assertions);

pub(super) fn is_interpreted(library: &Library) -> bool {
    RELOADS && (!library.contents().is_empty() || std::env::var_os(SWITCH).is_some())
}

/// What every template's body starts with.
pub(super) fn prelude() -> Option<TokenStream> {
    RELOADS.then(|| {
        quote!(
            __sb::reload::start(::core::cfg!(debug_assertions), ::core::option_env!(#SWITCH));
        )
    })
}

pub(super) fn body(values: &mut Values<'_>, options: &Options) -> TokenStream {
    let library = values.positions.library;
    let subject = values.subject;
    let fields: Vec<&str> = subject.members.iter().map(|(field, _)| field.as_str()).collect();
    let template_at = |span| library.template_at(span).map(str::to_owned);
    let plan = Plan::of(values.positions.program, subject.root, &fields, &template_at);
    let source = source(values, options, &fields, plan.checksum());
    let helpers: Vec<_> = (plan.helper_names().into_iter())
        .map(|(name, template, reach)| {
            values.declarations.helper(&name, template.as_deref(), reach)
        })
        .collect();
    let accessors = Closures { values, scopes: &plan.scopes }.of_scope(0);
    quote! {
        static __SOURCE: __sb::reload::Source = #source;
        let __status = __cursor.buffer().status;
        __SOURCE.render(__cursor, __content, &[#(#helpers.facts()),*], #accessors);
    }
}

/// The value of the template's `Source`.
fn source(values: &Values<'_>, options: &Options, fields: &[&str], checksum: u64) -> TokenStream {
    let library = values.positions.library;
    let text = match &options.text {
        Some(TemplateText::Source(source)) => quote!(Given(#source)),
        Some(TemplateText::Path(path)) => quote!(Path(#path)),
        None => quote!(Given("")),
    };
    let folder = library.root.to_string_lossy();
    let owner = &values.subject.owner;
    let name = option(options.name.as_ref().map(|name| quote!(#name)));
    let spacebars_syntax::Options {
        output,
        balance,
        root,
        strip_whitespace,
        is_component,
        libraries,
        helpers,
        dynamic,
        ..
    } = options.for_lowering(values.subject.root);
    let output = variant(output);
    let balance = variant(balance);
    let root = variant(root);
    let libraries = variant(libraries);
    let dialect = option(options.dialect.map(tokens::dialect));
    let paths = library.contents().iter().map(|(path, _)| path.to_string_lossy());
    let cache = match &library.source_language {
        Some(language) => quote!(with_source_language(#language)),
        None => quote!(new()),
    };
    quote!(__sb::reload::Source {
        folder: #folder,
        owner: #owner,
        text: __sb::reload::Location::#text,
        name: #name,
        dialect: #dialect,
        output: __sb::reload::Output::#output,
        balance: __sb::reload::Balance::#balance,
        root: __sb::reload::Root::#root,
        strip_whitespace: #strip_whitespace,
        is_component: #is_component,
        libraries: __sb::Libraries::#libraries,
        helpers: &[#(#helpers),*],
        dynamic: &[#(#dynamic),*],
        fields: &[#(#fields),*],
        files: &[#((#paths, ::core::include_bytes!(#paths))),*],
        checksum: #checksum,
        cache: __sb::reload::Cache::#cache,
    })
}
