//! From options to a lowered template: what the derive and `template!` share.

use std::path::Path;

use proc_macro2::Span;
use spacebars_syntax::ir::Program;
use spacebars_syntax::{self as syntax, Diagnostic, Dialect, Page, Root, Template, nearest};

use crate::files;
use crate::library::{Library, Loaded};
use crate::options::{Options, Text};

type Result<T> = std::result::Result<T, Diagnostic>;

/// The outermost text: one file, or the Meteor files of a folder.
pub(crate) struct Main {
    dialect: Dialect,
    shown: String,
    /// What is rendered when no `name` is given.
    whole: Result<Option<Template>>,
    fragments: Vec<(String, Template)>,
}

impl Main {
    fn of_file(loaded: &Loaded, shown: String) -> Self {
        let (file, fragments) = (&loaded.file, loaded.file.fragments());
        let stem = Path::new(&shown)
            .file_stem()
            .map(|stem| stem.to_string_lossy().into_owned())
            .unwrap_or_default();
        let only = || {
            fragments.first().filter(|_| fragments.len() == 1).map(|(_, template)| template.clone())
        };
        let whole = file.page().map(|page| {
            page.template().or_else(|| file.whole()).or_else(|| file.named(&stem)).or_else(only)
        });
        Self { dialect: loaded.dialect, shown, whole, fragments }
    }

    fn of_folder(library: &mut Library, folder: &Path) -> Result<Self> {
        let mut paths = files::under(folder);
        paths.retain(|path| files::dialect_of(path) == Some(Dialect::Spacebars));
        files::sort_as_meteor(&mut paths, folder);
        library.searched.push(folder.to_owned());
        let (mut page, mut fragments) = (Page::default(), Vec::new());
        for path in paths {
            let loaded = library.load(&path, Dialect::Spacebars)?;
            page.join(loaded.file.page()?);
            fragments.extend(loaded.file.fragments());
        }
        Ok(Self {
            dialect: Dialect::Spacebars,
            shown: library.shown(folder),
            whole: Ok(page.template()),
            fragments,
        })
    }

    pub fn has_fragment(&self, name: &str) -> bool {
        self.fragments.iter().any(|(known, _)| known == name)
    }

    fn choose(self, name: Option<String>) -> Result<Template> {
        let names: Vec<&str> = self.fragments.iter().map(|(name, _)| name.as_str()).collect();
        let listed = if names.is_empty() {
            "it has no `<template name>` and no inline partial".to_owned()
        } else {
            format!("it has `{}`", names.join("`, `"))
        };
        let Some(name) = name else {
            let unclear = || {
                Diagnostic::unplaced(format!(
                    "{} has no `<body>`, so it is unclear what to render",
                    self.shown
                ))
            };
            return self.whole?.ok_or_else(|| {
                unclear().help(format!("choose a template with `name = \"...\"`; {listed}"))
            });
        };
        let found = self
            .fragments
            .iter()
            .find(|(known, _)| *known == name)
            .map(|(_, template)| template.clone());
        found.ok_or_else(|| {
            let help =
                nearest(&name, names).map_or(listed, |near| format!("did you mean `{near}`?"));
            Diagnostic::unplaced(format!("{} has no template named `{name}`", self.shown))
                .help(help)
        })
    }
}

/// The error for a file or folder that does not exist.
pub(crate) fn missing(library: &Library, base: &Path, written: &str) -> Diagnostic {
    let error = Diagnostic::unplaced(format!(
        "there is no file {}",
        library.shown(&files::normalised(&base.join(written)))
    ));
    let siblings = base.join(written).parent().map(files::entries).unwrap_or_default();
    let in_templates = if base == library.templates() { files::under(base) } else { Vec::new() };
    let others: Vec<String> =
        siblings.iter().chain(&in_templates).map(|path| files::shown(path, base)).collect();
    let file_name = |path: &str| path.rsplit('/').next().unwrap_or("").to_owned();
    let moved =
        || others.iter().map(String::as_str).find(|other| file_name(other) == file_name(written));
    let start = if base == library.root {
        "the folder of the crate's Cargo.toml"
    } else {
        "the templates/ folder beside the crate's Cargo.toml"
    };
    let error = error.help(format!("paths start in {start}"));
    match moved().or_else(|| nearest(written, others.iter().map(String::as_str))) {
        Some(near) => error.help(format!("did you mean \"{near}\"?")),
        None => error,
    }
}

fn open_text(
    library: &mut Library,
    text: &Text,
    dialect: Option<Dialect>,
    owner: &str,
) -> Result<Main> {
    let written = match text {
        Text::Path(path) => path.value(),
        Text::Source(source) => {
            let shown = format!("<{owner}>");
            let loaded = library.add(
                shown.clone(),
                source.value(),
                dialect.unwrap_or(Dialect::Spacebars),
                None,
            )?;
            return Ok(Main::of_file(&loaded, shown));
        }
    };
    let path = files::normalised(&library.templates().join(&written));
    if path.is_dir() {
        return Main::of_folder(library, &path);
    }
    if !path.exists() {
        return Err(missing(library, &library.templates(), &written));
    }
    let loaded =
        library.load(&path, dialect.or(files::dialect_of(&path)).unwrap_or(Dialect::Spacebars))?;
    Ok(Main::of_file(&loaded, library.shown(&path)))
}

pub(crate) fn report(library: &Library, span: Span, diagnostic: &Diagnostic) -> syn::Error {
    syn::Error::new(span, diagnostic.render(&library.sources))
}

/// Loads and parses the template's own text. Errors call a `source` by the name `owner`.
pub(crate) fn open(library: &mut Library, options: &Options, owner: &str) -> syn::Result<Main> {
    let Some(text) = &options.text else {
        let message = "the template has no text\nhelp: give a file under templates/ with `#[template(path = \"page.html\")]`, or the text with `source = \"...\"`";
        return Err(syn::Error::new(Span::call_site(), message));
    };
    let main = open_text(library, text, options.dialect, owner)
        .map_err(|error| report(library, text.span(), &error))?;
    match &options.unchecked_by {
        Some(option) if main.dialect == Dialect::Spacebars => {
            let message = format!(
                "`{option}` is for Handlebars only, since Spacebars is always checked HTML\nhelp: name the file `.hbs`, or add `dialect = \"handlebars\"`"
            );
            Err(syn::Error::new(option.span(), message))
        }
        _ => Ok(main),
    }
}

pub(crate) fn lower(
    library: &mut Library,
    main: Main,
    options: &Options,
    root: Root,
) -> syn::Result<Program> {
    let text_span = options.text.as_ref().map_or_else(Span::call_site, Text::span);
    let name_span = options.name.as_ref().map_or(text_span, syn::LitStr::span);
    let template = main
        .choose(options.name.as_ref().map(syn::LitStr::value))
        .map_err(|error| report(library, name_span, &error))?;
    let helpers = options.helpers.iter().map(|listed| listed.name.clone()).collect();
    let options = syntax::Options {
        output: options.output,
        root,
        strip_whitespace: options.strip_whitespace,
        helpers,
        dynamic: options.dynamic.clone(),
    };
    syntax::lower(&template, &options, library).map_err(|error| report(library, text_span, &error))
}
