//! `check!`

use std::path::Path;

use proc_macro2::TokenStream;
use quote::quote;
use spacebars_syntax::{self as syntax, Diagnostic, Dialect, Output};
use syn::parse::{Parse, ParseStream};
use syn::{LitStr, Token};

use crate::library::Library;
use crate::options::Options;
use crate::{compile, files};

pub(crate) struct Input {
    path: LitStr,
    options: Options,
}

impl Parse for Input {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let (path, mut options) = (input.parse()?, Options::default());
        if input.parse::<Option<Token![,]>>()?.is_some() {
            options.parse_all(input)?;
        }
        Ok(Self { path, options })
    }
}

pub(crate) fn expand(input: &Input) -> TokenStream {
    let mut library = Library::new();
    let faults = faults(&mut library, &input.path.value(), &input.options);
    let errors = faults
        .iter()
        .map(|fault| compile::report(&library, input.path.span(), fault).into_compile_error());
    let tracking = library.tracking();
    quote!(const _: () = { #tracking #(#errors)* };)
}

fn faults(library: &mut Library, written: &str, options: &Options) -> Vec<Diagnostic> {
    let path = files::normalised(&library.root.join(written));
    if !path.exists() {
        return vec![compile::missing(library, &library.root, written)];
    }
    if !path.is_dir() {
        return faults_of_file(library, &path, options);
    }
    let mut paths = files::under(&path);
    paths.retain(|path| files::dialect_of(path).is_some());
    if paths.is_empty() {
        let error =
            Diagnostic::unplaced(format!("there is no template under {}", library.shown(&path)));
        return vec![error.help("templates end in .html, .htm, .hbs or .handlebars")];
    }
    paths.iter().flat_map(|path| faults_of_file(library, path, options)).collect()
}

fn faults_of_file(library: &mut Library, path: &Path, options: &Options) -> Vec<Diagnostic> {
    let dialect = options.dialect.or(files::dialect_of(path)).unwrap_or(Dialect::Spacebars);
    let output = if dialect == Dialect::Handlebars { options.output } else { Output::Html };
    match library.load(path, dialect) {
        Ok(loaded) => {
            syntax::check(&loaded.file, &syntax::Options { output, ..Default::default() })
        }
        Err(fault) => vec![fault],
    }
}
