//! Loads the files of one macro call, and finds the template that a name means.
//!
//! Nothing is kept between calls: an editor's macro server lives long, and would go stale.

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use spacebars_syntax::accessors::key_of;
use spacebars_syntax::{
    Diagnostic, Dialect, Faults, File, FileId, Loader, Sources, Span, Template, nearest,
};

use crate::index::{self, Index};
use crate::store::{Listings, Store};
use crate::{Result, disk};

pub(crate) struct Loaded {
    pub file: File,
    pub origin: Origin,
    fragments: OnceLock<Fragments>,
}

/// Every `<template name>` and inline partial of a file.
pub(crate) struct Fragments {
    pub in_order: Vec<(String, Template)>,
    /// Where the first one of each name is.
    places: HashMap<String, usize>,
}

impl Fragments {
    pub fn get(&self, name: &str) -> Option<&Template> {
        self.places.get(name).map(|at| &self.in_order[*at].1)
    }
}

impl Loaded {
    /// They are searched for once, however many of them are rendered.
    pub fn fragments(&self) -> &Fragments {
        self.fragments.get_or_init(|| {
            let in_order = self.file.fragments();
            let places =
                in_order.iter().enumerate().rev().map(|(at, (name, _))| (name.clone(), at));
            Fragments { places: places.collect(), in_order }
        })
    }
}

/// What decides where the inclusions of a file are looked for.
#[derive(Clone)]
pub struct Origin {
    /// The file's dialect.
    pub dialect: Dialect,
    /// Absent for `source = "..."`.
    pub path: Option<PathBuf>,
}

/// A hash of the text of a file, and what parsing it gave.
pub(crate) type ParsedFile = (u64, Result<Arc<Loaded>>);

/// Where a misspelt name may have its right spelling.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Among {
    File(FileId),
    Folder(PathBuf),
    Index,
}

/// The files that have been read.
pub struct Library {
    /// Their texts.
    pub sources: Sources,
    /// The folder that holds `templates`, and that errors name files from.
    pub root: PathBuf,
    /// The folder where the paths of templates start.
    templates: PathBuf,
    pub(crate) store: Store,
    /// Where `<template name>` elements are searched for.
    pub(crate) searched: Vec<PathBuf>,
    /// The texts that an editor has in place of what is stored.
    pub(crate) edited: HashMap<PathBuf, String>,
    by_path: HashMap<PathBuf, Arc<Loaded>>,
    /// Each file that was parsed for any page.
    pub(crate) parsed: HashMap<(PathBuf, Dialect), ParsedFile>,
    pub(crate) by_id: HashMap<FileId, Arc<Loaded>>,
    found: HashMap<(FileId, String), Option<Template>>,
    /// More folders where a partial may be.
    pub(crate) fallbacks: Vec<PathBuf>,
    /// Of the folders on disk in `searched`, once it is needed.
    pub(crate) index: OnceCell<Index>,
    listings: Listings,
    suggestions: RefCell<HashMap<(Among, String), Option<String>>>,
    pub(crate) contents: Vec<(PathBuf, u64)>,
    pub(crate) weight: usize,
    /// The language that messages are written in. Without one, `t` is not built in.
    pub source_language: Option<String>,
    /// The messages, once they are needed.
    #[cfg(feature = "fluent")]
    pub(crate) messages: Option<Result<spacebars_syntax::fluent::Messages>>,
    /// What becomes of a file with mistakes in its tags.
    pub faults: Faults,
}

impl Library {
    /// The source language, unless another is named.
    pub const USUAL_LANGUAGE: &str = "en";

    /// An empty library for the crate in the folder `root`.
    pub fn new(root: PathBuf) -> Self {
        Self::of(Store::Disk, root.join("templates"), root)
    }

    /// An empty library for the files of `store` under `templates`, which errors name from `root`.
    pub fn of(store: Store, templates: PathBuf, root: PathBuf) -> Self {
        Self {
            sources: Sources::default(),
            searched: vec![templates.clone()],
            templates,
            store,
            root,
            edited: HashMap::new(),
            by_path: HashMap::new(),
            parsed: HashMap::new(),
            by_id: HashMap::new(),
            found: HashMap::new(),
            fallbacks: Vec::new(),
            index: OnceCell::new(),
            listings: Listings::new(),
            suggestions: RefCell::default(),
            contents: Vec::new(),
            weight: 0,
            source_language: None,
            #[cfg(feature = "fluent")]
            messages: None,
            faults: Faults::Reported,
        }
    }

    /// Forgets which files the last page used, and in which dialects. None is parsed again.
    pub fn start_page(&mut self) {
        self.by_path = HashMap::new();
        self.found = HashMap::new();
        self.contents.clear();
    }

    /// Starts a page whose files are in `store`. Those already parsed must be unchanged there.
    pub fn set_store(&mut self, store: Store) {
        self.store = store;
        self.suggestions.take();
        self.start_page();
    }

    /// About how many bytes its texts take, with what was parsed of them.
    pub fn weight(&self) -> usize {
        self.weight
    }

    /// The dialect of the file that `span` is in.
    pub fn dialect_at(&self, span: Span) -> Dialect {
        self.by_id.get(&span.file).map_or(Dialect::Spacebars, |loaded| loaded.origin.dialect)
    }

    pub(crate) fn loaded(&self) -> impl Iterator<Item = &Loaded> {
        self.by_id.values().map(|loaded| &**loaded)
    }

    pub(crate) fn templates(&self) -> PathBuf {
        self.templates.clone()
    }

    pub(crate) fn shown(&self, path: &Path) -> String {
        disk::shown(path, &self.root)
    }

    /// Each file that was read, with a hash of its text.
    pub fn contents(&self) -> &[(PathBuf, u64)] {
        &self.contents
    }

    /// What [`Self::contents`] would have for the file at `path` now.
    pub fn hash_of(path: &Path) -> Option<u64> {
        Store::Disk.read(path, "").ok().map(key_of)
    }

    /// The name of the template that `span` is written in: its `<template name>`, or else its
    /// file's.
    pub fn template_at(&self, span: Span) -> Option<&str> {
        let loaded = self.by_id.get(&span.file)?;
        let of_file = || loaded.origin.path.as_ref()?.file_name()?.to_str()?.split('.').next();
        loaded.file.template_at(span).or_else(of_file)
    }

    /// The error for a file or folder that does not exist.
    pub(crate) fn missing(&self, base: &Path, written: &str) -> Diagnostic {
        let error = Diagnostic::unplaced(format!(
            "there is no file {}",
            self.shown(&self.store.normalised(&base.join(written)))
        ));
        let siblings = base
            .join(written)
            .parent()
            .map(|folder| self.store.entries(folder))
            .unwrap_or_default();
        let in_templates =
            if base == self.templates() { self.store.under(base) } else { Vec::new() };
        let others: Vec<String> =
            siblings.iter().chain(&in_templates).map(|path| disk::shown(path, base)).collect();
        let file_name = |path: &str| path.rsplit('/').next().unwrap_or("").to_owned();
        let moved = || {
            others.iter().map(String::as_str).find(|other| file_name(other) == file_name(written))
        };
        let start = if base == self.root {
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

    pub(crate) fn add(
        &mut self,
        name: String,
        text: String,
        dialect: Dialect,
        path: Option<PathBuf>,
    ) -> Result<Arc<Loaded>> {
        self.weight += text.len();
        let id = self.sources.add(name, text, dialect);
        let file = File::parse_with(&self.sources, id, dialect, self.faults)?;
        self.weight += file.weight();
        let origin = Origin { dialect, path };
        let loaded = Arc::new(Loaded { file, origin, fragments: OnceLock::new() });
        self.by_id.insert(id, loaded.clone());
        Ok(loaded)
    }

    /// The bytes of the file at `path`, or none if it cannot be read.
    pub(crate) fn bytes(&self, path: &Path) -> Arc<[u8]> {
        match self.edited.get(path) {
            Some(text) => text.as_bytes().into(),
            None => self.store.bytes(path).unwrap_or_default(),
        }
    }

    /// The text of the file at `path`, which errors call `name`.
    pub(crate) fn text_of(&self, path: &Path, name: &str) -> Result<String> {
        match self.edited.get(path) {
            Some(text) => Ok(text.clone()),
            None => self.store.read(path, name).map_err(Diagnostic::unplaced),
        }
    }

    pub(crate) fn load(&mut self, path: &Path, dialect: Dialect) -> Result<Arc<Loaded>> {
        let path = self.store.normalised(path);
        if let Some(loaded) = self.by_path.get(&path) {
            return Ok(loaded.clone());
        }
        let key = (path.clone(), dialect);
        if !self.parsed.contains_key(&key) {
            let name = self.shown(&path);
            let text = self.text_of(&path, &name)?;
            let parsed = (key_of(&text), self.add(name, text, dialect, Some(path.clone())));
            self.parsed.insert(key.clone(), parsed);
        }
        let (hash, loaded) = self.parsed[&key].clone();
        self.contents.push((path.clone(), hash));
        let loaded = loaded?;
        self.by_path.insert(path, loaded.clone());
        Ok(loaded)
    }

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
