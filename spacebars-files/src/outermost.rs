//! The text that a derive names, and which of its templates is rendered.

use std::path::Path;
use std::sync::Arc;

use spacebars_syntax::{Diagnostic, Dialect, Page, Template, nearest, require_size};

use crate::library::{Library, Loaded};
use crate::{Result, disk};

/// The outermost text: one file, or the Meteor files of a folder.
pub struct Outermost {
    /// Its dialect.
    pub dialect: Dialect,
    shown: String,
    files: Vec<Arc<Loaded>>,
    /// The heads and bodies of all the files, if it is a folder.
    of_folder: Option<Page>,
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
        Ok(Self::of_file(loaded, shown))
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
        Ok(Self::of_file(loaded, library.shown(&path)))
    }

    fn of_file(loaded: Arc<Loaded>, shown: String) -> Self {
        Self { dialect: loaded.origin.dialect, shown, files: vec![loaded], of_folder: None }
    }

    fn of_folder(library: &mut Library, folder: &Path) -> Result<Self> {
        let mut paths = library.store.under(folder);
        paths.retain(|path| disk::dialect_of(path) == Some(Dialect::Spacebars));
        disk::sort_as_meteor(&mut paths, folder);
        if !library.searched.iter().any(|known| known == folder) {
            library.searched.push(folder.to_owned());
        }
        let mut page = Page::default();
        let mut files = Vec::new();
        for path in paths {
            let loaded = library.load(&path, Dialect::Spacebars)?;
            page.join(loaded.file.page()?);
            files.push(loaded);
        }
        let shown = library.shown(folder);
        Ok(Self { dialect: Dialect::Spacebars, shown, files, of_folder: Some(page) })
    }

    fn fragments(&self) -> impl Iterator<Item = &(String, Template)> {
        self.files.iter().flat_map(|loaded| &loaded.fragments().in_order)
    }

    fn fragment(&self, name: &str) -> Option<&Template> {
        self.files.iter().find_map(|loaded| loaded.fragments().get(name))
    }

    /// What is rendered when no `name` is given.
    fn whole(&self) -> Result<Option<Template>> {
        let (None, [loaded]) = (&self.of_folder, &self.files[..]) else {
            return Ok(self.of_folder.as_ref().and_then(Page::template));
        };
        let file = &loaded.file;
        let namesake = || file.named(&Path::new(&self.shown).file_stem()?.to_string_lossy());
        let only = || match &loaded.fragments().in_order[..] {
            [(_, only)] => Some(only.clone()),
            _ => None,
        };
        Ok(file.page()?.template().or_else(|| file.whole()).or_else(namesake).or_else(only))
    }

    /// Whether it has a `<template name>` or inline partial called `name`.
    pub fn has_fragment(&self, name: &str) -> bool {
        self.fragment(name).is_some()
    }

    /// The templates that reach all of it. Handlebars has its inline partials within the whole.
    pub fn parts(self) -> Vec<Result<Template>> {
        if self.dialect == Dialect::Handlebars || self.fragments().next().is_none() {
            return vec![self.choose(None)];
        }
        let fragments = self.fragments().map(|(_, template)| template.clone());
        self.whole().ok().flatten().into_iter().chain(fragments).map(Ok).collect()
    }

    /// The template called `name`, or the whole.
    ///
    /// # Errors
    ///
    /// There is no such template, or it is unclear which one is meant.
    pub fn choose(self, name: Option<String>) -> Result<Template> {
        let shown = &self.shown;
        let names = || self.fragments().map(|(name, _)| name.as_str());
        let listed = || match names().next() {
            None => "it has no `<template name>` and no inline partial".to_owned(),
            Some(_) => format!("it has `{}`", names().collect::<Vec<_>>().join("`, `")),
        };
        let Some(name) = name else {
            return self.whole()?.ok_or_else(|| {
                let message = format!("{shown} has no `<body>`, so it is unclear what to render");
                let help = format!("choose a template with `name = \"...\"`; {}", listed());
                Diagnostic::unplaced(message).help(help)
            });
        };
        self.fragment(&name).cloned().ok_or_else(|| {
            let near = nearest(&name, names());
            let help = near.map_or_else(listed, |near| format!("did you mean `{near}`?"));
            Diagnostic::unplaced(format!("{shown} has no template named `{name}`")).help(help)
        })
    }
}
