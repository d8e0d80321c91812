//! The text that a derive names, and which of its templates is rendered.

use std::path::Path;

use spacebars_syntax::{Diagnostic, Dialect, Page, Template, nearest, require_size};

use crate::library::{Library, Loaded};
use crate::{Result, disk};

/// The outermost text: one file, or the Meteor files of a folder.
pub struct Outermost {
    /// Its dialect.
    pub dialect: Dialect,
    shown: String,
    /// What is rendered when no `name` is given.
    whole: Result<Option<Template>>,
    fragments: Vec<(String, Template)>,
}

impl Outermost {
    /// The template `text`, which errors call `shown`.
    ///
    /// # Errors
    ///
    /// The first mistake in its tags.
    pub fn of_text(
        library: &mut Library,
        shown: String,
        text: String,
        dialect: Option<Dialect>,
    ) -> Result<Self> {
        require_size(&shown, text.len()).map_err(Diagnostic::unplaced)?;
        let loaded =
            library.add(shown.clone(), text, dialect.unwrap_or(Dialect::Spacebars), None)?;
        Ok(Self::of_file(&loaded, shown))
    }

    /// The file or folder `written`, under `templates`.
    ///
    /// # Errors
    ///
    /// It cannot be read, or has a mistake in its tags.
    pub fn at(library: &mut Library, written: &str, dialect: Option<Dialect>) -> Result<Self> {
        let path = library.store.normalised(&library.templates().join(written));
        if library.store.is_folder(&path) {
            return Self::of_folder(library, &path);
        }
        if !library.store.is_file(&path) {
            return Err(library.missing(&library.templates(), written));
        }
        let loaded = library
            .load(&path, dialect.or(disk::dialect_of(&path)).unwrap_or(Dialect::Spacebars))?;
        Ok(Self::of_file(&loaded, library.shown(&path)))
    }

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
        Self { dialect: loaded.origin.dialect, shown, whole, fragments }
    }

    fn of_folder(library: &mut Library, folder: &Path) -> Result<Self> {
        let mut paths = library.store.under(folder);
        paths.retain(|path| disk::dialect_of(path) == Some(Dialect::Spacebars));
        disk::sort_as_meteor(&mut paths, folder);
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

    /// Whether it has a `<template name>` or inline partial called `name`.
    pub fn has_fragment(&self, name: &str) -> bool {
        self.fragments.iter().any(|(known, _)| known == name)
    }

    /// The templates that reach all of it. Handlebars has its inline partials within the whole.
    pub fn parts(self) -> Vec<Result<Template>> {
        if self.dialect == Dialect::Handlebars || self.fragments.is_empty() {
            return vec![self.choose(None)];
        }
        let fragments = self.fragments.into_iter().map(|(_, template)| template);
        self.whole.ok().flatten().into_iter().chain(fragments).map(Ok).collect()
    }

    /// The template called `name`, or the whole.
    ///
    /// # Errors
    ///
    /// There is no such template, or it is unclear which one is meant.
    pub fn choose(self, name: Option<String>) -> Result<Template> {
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
