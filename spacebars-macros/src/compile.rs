//! From options to a lowered template: what the macros share.

use std::path::PathBuf;

use proc_macro2::{Span, TokenStream};
use quote::quote;
use spacebars_files::{Library, Outermost};
use spacebars_syntax::ir::Program;
use spacebars_syntax::{self as syntax, Diagnostic, Dialect, Root};

use crate::options::{Options, TemplateText};
use crate::{manifest, names};

/// A library for the crate that is being compiled.
pub(crate) fn library() -> Library {
    let root = std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from);
    let root = root.or_else(|| std::env::current_dir().ok()).unwrap_or_default();
    let mut library = Library::new(root);
    library.source_language = cfg!(feature = "fluent").then(manifest::source_language);
    library
}

/// Statements that make cargo rebuild the crate when a file that was read changes.
pub(crate) fn tracking(library: &Library) -> TokenStream {
    let manifest = manifest::path();
    let paths = library
        .contents()
        .iter()
        .map(|(path, _)| path)
        .chain(&manifest)
        .filter_map(|path| path.to_str());
    // If a question has compiled, cargo must not take that for the answer to the next one.
    let question = question().map(|_| syntax::report::QUESTION).into_iter();
    quote!(#(let _ = ::core::include_bytes!(#paths);)* #(let _ = ::core::option_env!(#question);)*)
}

/// What the language server asks of this crate: a struct's name, a `:`, and a text.
fn question() -> Option<String> {
    let question = std::env::var(syntax::report::QUESTION).ok()?;
    Some(question.strip_prefix(&names::crate_name())?.strip_prefix(':')?.to_owned())
}

/// The lowered text that the language server wants in place of the template of `owner`.
pub(crate) fn asked(library: &mut Library, options: &Options, owner: &str) -> Option<Program> {
    let text = question()?.strip_prefix(owner)?.strip_prefix(':')?.to_owned();
    let template = Outermost::of_text(library, format!("<{owner}>"), text, None).ok()?.choose(None);
    syntax::lower(&template.ok()?, &options.for_lowering(Root::Value), library).ok()
}

/// Whether `cargo spacebars` is running this build. An error is never cached, so cargo need not
/// know.
pub(crate) fn reports_are_wanted() -> bool {
    std::env::var_os(syntax::report::REQUEST).is_some()
}

/// What rustc is to say of `diagnostic`, to a person or to `cargo spacebars`.
pub(crate) fn worded(library: &Library, diagnostic: &Diagnostic) -> String {
    match reports_are_wanted() {
        true => diagnostic.report(&library.sources).to_text(),
        false => diagnostic.render(&library.sources),
    }
}

pub(crate) fn report(library: &Library, span: Span, diagnostic: &Diagnostic) -> syn::Error {
    syn::Error::new(span, worded(library, diagnostic))
}

/// Loads and parses the template's own text. Errors call a `source` by the name `owner`.
pub(crate) fn open(
    library: &mut Library,
    options: &Options,
    owner: &str,
) -> syn::Result<Outermost> {
    let Some(text) = &options.text else {
        let message = "the template has no text\n\
            help: give a file under templates/ with `#[template(path = \"page.html\")]`, or the \
            text with `source = \"...\"`";
        return Err(syn::Error::new(Span::call_site(), message));
    };
    let main = match text {
        TemplateText::Path(path) => Outermost::at(library, &path.value(), options.dialect),
        TemplateText::Source(source) => {
            Outermost::of_text(library, format!("<{owner}>"), source.value(), options.dialect)
        }
    };
    let main = main.map_err(|error| report(library, text.span(), &error))?;
    match &options.unchecked_by {
        Some(option) if main.dialect == Dialect::Spacebars => {
            let message = format!(
                "`{option}` is for Handlebars only, since Spacebars is always checked HTML\n\
                 help: name the file `.hbs`, or add `dialect = \"handlebars\"`"
            );
            Err(syn::Error::new(option.span(), message))
        }
        _ => Ok(main),
    }
}

pub(crate) fn lower(
    library: &mut Library,
    main: Outermost,
    options: &Options,
    root: Root,
) -> syn::Result<Program> {
    let text_span = options.span();
    let name_span = options.name.as_ref().map_or(text_span, syn::LitStr::span);
    let template = main
        .choose(options.name.as_ref().map(syn::LitStr::value))
        .map_err(|error| report(library, name_span, &error))?;
    let options = options.for_lowering(root);
    syntax::lower(&template, &options, library).map_err(|error| report(library, text_span, &error))
}
