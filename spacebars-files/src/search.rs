//! Finds the template that a name means, or what it may be a misspelling of.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use spacebars_syntax::{Diagnostic, Dialect, File, Loader, Span, Template, nearest};

use crate::index::{self, Index};
use crate::library::{Among, Library, Loaded, Origin};
use crate::store::Store;
use crate::{Result, disk};

impl Library {
    /// The folders where the file `name` that `from` includes may be, in order.
    pub(crate) fn folders(&self, name: &str, from: &Origin) -> Vec<PathBuf> {
        let mut folders = Vec::new();
        for top in std::iter::once(&self.templates).chain(&self.fallbacks) {
            // A theme has its pages at the top, and those must not hide its partials.
            folders.extend((from.dialect == Dialect::Handlebars).then(|| top.join("partials")));
            folders.push(top.clone());
        }
        if let Some(own) = from.path.as_deref().and_then(Path::parent) {
            let is_top = *own == self.templates || self.fallbacks.iter().any(|top| top == own);
            let is_relative = name.starts_with("./") || name.starts_with("../");
            if !is_top || is_relative || from.dialect == Dialect::Spacebars {
                folders.retain(|other| other != own);
                folders.insert(0, own.to_owned());
            }
        }
        folders
    }

    /// The files called `name` in `folder`, with their dialects. Those like the including one come
    /// first.
    fn candidates(&mut self, folder: &Path, name: &str, from: &Origin) -> Vec<(PathBuf, Dialect)> {
        let wanted = match self.store {
            Store::Disk => folder.join(name),
            Store::Memory(_) => self.store.normalised(&folder.join(name)),
        };
        // A registry's names need no extension, and a text with no name is like those.
        let own_extension = (from.path.as_deref().map(disk::extension))
            .or_else(|| matches!(self.store, Store::Memory(_)).then(Default::default));
        let rank = |path: &PathBuf| match disk::dialect_of(path) {
            _ if own_extension == Some(disk::extension(path)) => Some(0),
            Some(dialect) => Some(1 + u8::from(dialect != from.dialect)),
            None => None,
        };
        let mut candidates = self.store.namesakes(&wanted, &mut self.listings);
        let is_exact = |path: &PathBuf| path.file_stem() == wanted.file_name() || *path == wanted;
        let own_kind = from.path.as_deref().and_then(disk::stem_and_kind).map(|(_, kind)| kind);
        // `nav.html.hbs` serves any file, and `nav.txt.hbs` those of its own kind.
        let kind_rank = |path: &PathBuf| match disk::stem_and_kind(path) {
            _ if is_exact(path) => Some(0),
            Some((stem, _)) if Some(stem) != wanted.file_name() => None,
            Some((_, kind)) if Some(&kind) == own_kind.as_ref() => Some(1),
            Some((_, kind)) => (kind == "html").then_some(2),
            None => None,
        };
        candidates.retain(|path| {
            kind_rank(path).is_some() && rank(path).is_some() && self.store.is_file(path)
        });
        candidates.sort_by_key(|path| (kind_rank(path), rank(path)));
        let with_dialect = |path: PathBuf| {
            let is_alike = rank(&path) == Some(0)
                || from.path.is_none() && disk::dialect_of(&path) != Some(Dialect::Handlebars);
            let dialect = disk::dialect_of(&path).filter(|_| !is_alike).unwrap_or(from.dialect);
            (path, dialect)
        };
        candidates.into_iter().map(with_dialect).collect()
    }

    /// Whether `name` means any template in a file like `from`. This parses no file.
    pub fn has(&mut self, name: &str, from: &Origin) -> bool {
        self.folders(name, from)
            .iter()
            .any(|folder| !self.candidates(folder, name, from).is_empty())
            || !self.files_with(name).is_empty()
    }

    /// The origin of the file that `span` is in.
    pub fn origin_of(&self, span: Span) -> Option<Origin> {
        Some(self.by_id.get(&span.file)?.origin.clone())
    }

    /// The template in a file called `name` in `folder`.
    fn in_folder(&mut self, folder: &Path, name: &str, from: &Origin) -> Result<Option<Template>> {
        for (path, dialect) in self.candidates(folder, name, from) {
            let file = &self.load(&path, dialect)?.file;
            if let Some(template) =
                file.whole().or_else(|| file.named(name.rsplit('/').next().unwrap_or(name)))
            {
                return Ok(Some(template));
            }
        }
        Ok(None)
    }

    pub(crate) fn index(&self) -> &Index {
        if let Store::Memory(contents) = &self.store {
            return &contents.index;
        }
        self.index.get_or_init(|| {
            let mut index = Index::default();
            let paths = self.searched.iter().flat_map(|folder| self.store.under(folder));
            for path in paths.filter(|path| index::covers(path)) {
                index.add(&path, &self.bytes(&path));
            }
            index
        })
    }

    /// The files under `searched` that have a `<template name>` called `name`.
    fn files_with(&self, name: &str) -> Vec<PathBuf> {
        let mut paths = self.index().files_with(name);
        paths.retain(|path| self.searched.iter().any(|folder| path.starts_with(folder)));
        paths
    }

    /// The `<template name>` called `name`, in whichever file.
    fn anywhere(&mut self, name: &str, from: Span) -> Result<Option<Template>> {
        let paths = self.files_with(name);
        let files: Vec<Arc<Loaded>> =
            paths.iter().map(|path| self.load(path, Dialect::Spacebars)).collect::<Result<_>>()?;
        let places: Vec<String> = files
            .iter()
            .filter_map(|loaded| loaded.file.start_tag(name))
            .map(|span| self.sources.position(span))
            .collect();
        if places.len() > 1 {
            let error = Diagnostic::new(
                from,
                format!("more than one template is named `{name}`: {}", places.join(" and ")),
            );
            return Err(error.help("rename one of them"));
        }
        Ok(files.iter().find_map(|loaded| loaded.file.named(name)))
    }

    fn search(&mut self, name: &str, from: Span) -> Result<Option<Template>> {
        let Some(including) = self.by_id.get(&from.file).cloned() else { return Ok(None) };
        let name = name.strip_prefix("Template.").unwrap_or(name);
        if let Some(template) = including.file.named(name) {
            return Ok(Some(template));
        }
        let folders = self.folders(name, &including.origin);
        let partials: Vec<_> =
            folders.iter().filter(|folder| folder.ends_with("partials")).collect();
        let path = including
            .origin
            .path
            .as_deref()
            .filter(|path| !partials.iter().any(|folder| path.starts_with(folder)));
        let is_page = path.is_some() && including.origin.dialect == Dialect::Handlebars;
        let mut itself = None;
        for folder in &folders {
            match self.in_folder(folder, name, &including.origin)? {
                // The page `tag.hbs` means `partials/tag.hbs`, if there is one.
                Some(template) if is_page && template.file() == from.file => {
                    itself = Some(template)
                }
                Some(template) if itself.is_none() || partials.contains(&folder) => {
                    return Ok(Some(template));
                }
                _ => {}
            }
        }
        itself.map_or_else(|| self.anywhere(name, from), |itself| Ok(Some(itself)))
    }

    /// Where the template `name` was looked for.
    pub fn places(&self, name: &str, from: Span) -> String {
        let Some(including) = self.by_id.get(&from.file) else { return String::new() };
        let extension =
            if including.origin.dialect == Dialect::Handlebars { "hbs" } else { "html" };
        let paths: Vec<String> = self
            .folders(name, &including.origin)
            .iter()
            .map(|folder| format!("{}.{extension}", self.shown(&folder.join(name))))
            .collect();
        let others = if self.templates == self.root { "in any file" } else { "under templates/" };
        format!(
            "looked in this file, for {}, and for a `<template name=\"{name}\">` {others}",
            paths.join(", for ")
        )
    }

    /// The names there that `name` could be a misspelling of.
    fn names(&self, among: &Among, name: &str) -> Vec<String> {
        match among {
            Among::File(file) => File::names(self.sources.text(*file)),
            Among::Index => self.index().names().cloned().collect(),
            Among::Folder(folder) => {
                let inner = Path::new(name).parent().unwrap_or(Path::new(""));
                let mut paths = self.store.entries(&folder.join(inner));
                paths.retain(|path| disk::dialect_of(path).is_some());
                let stems = paths.iter().filter_map(|path| path.file_stem());
                stems.map(|stem| inner.join(stem).to_string_lossy().replace('\\', "/")).collect()
            }
        }
    }

    /// Many pages may lack the same partial, so each answer is kept.
    fn nearest_among(&self, among: Among, name: &str) -> Option<String> {
        let find = |(among, _): &(Among, String)| {
            let names = self.names(among, name);
            let others = names.iter().map(String::as_str).filter(|other| *other != name);
            nearest(name, others).map(str::to_owned)
        };
        self.suggestions
            .borrow_mut()
            .entry((among, name.to_owned()))
            .or_insert_with_key(find)
            .clone()
    }

    /// The template that `name` is most likely a misspelling of.
    pub fn nearest(&self, name: &str, from: Span) -> Option<String> {
        let folders = self.folders(name, &self.by_id.get(&from.file)?.origin);
        let places =
            folders.into_iter().map(Among::Folder).chain([Among::File(from.file), Among::Index]);
        let names: Vec<String> =
            places.filter_map(|among| self.nearest_among(among, name)).collect();
        nearest(name, names.iter().map(String::as_str)).map(str::to_owned)
    }
}

impl Loader for Library {
    fn find(&mut self, name: &str, from: Span) -> Result<Option<Template>> {
        let key = (from.file, name.to_owned());
        if let Some(found) = self.found.get(&key) {
            return Ok(found.clone());
        }
        let found = self.search(name, from)?;
        self.found.insert(key, found.clone());
        Ok(found)
    }

    #[cfg(feature = "fluent")]
    fn messages(&mut self) -> Option<Result<spacebars_syntax::fluent::Messages>> {
        self.sound_messages()
    }

    fn not_found(&mut self, name: &str, from: Span) -> Diagnostic {
        let error = Diagnostic::new(from, format!("there is no template named `{name}`"))
            .help(self.places(name, from));
        match self.nearest(name, from) {
            Some(near) => error.help(format!("did you mean `{near}`?")),
            None => error,
        }
    }
}
