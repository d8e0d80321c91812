//! Loads the files of one macro call.
//!
//! Nothing is kept between calls: an editor's macro server lives long, and would go stale.

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use spacebars_syntax::accessors::key_of;
use spacebars_syntax::{
    Diagnostic, Dialect, Faults, File, FileId, Sources, Span, Template, nearest,
};

use crate::index::Index;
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
pub(crate) enum Among {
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
    pub(crate) templates: PathBuf,
    pub(crate) store: Store,
    /// Where `<template name>` elements are searched for.
    pub(crate) searched: Vec<PathBuf>,
    /// The texts that an editor has in place of what is stored.
    pub(crate) edited: HashMap<PathBuf, String>,
    by_path: HashMap<PathBuf, Arc<Loaded>>,
    /// Each file that was parsed for any page.
    pub(crate) parsed: HashMap<(PathBuf, Dialect), ParsedFile>,
    pub(crate) by_id: HashMap<FileId, Arc<Loaded>>,
    pub(crate) found: HashMap<(FileId, String), Option<Template>>,
    /// More folders where a partial may be.
    pub(crate) fallbacks: Vec<PathBuf>,
    /// Of the folders on disk in `searched`, once it is needed.
    pub(crate) index: OnceCell<Index>,
    pub(crate) listings: Listings,
    pub(crate) suggestions: RefCell<HashMap<(Among, String), Option<String>>>,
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
}
