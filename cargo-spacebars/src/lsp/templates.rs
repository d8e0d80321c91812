//! The template files of one package, and which pages may reach each.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::{Path, PathBuf};

use spacebars_files::{Library, Store};
use spacebars_syntax::ir::Libraries;
use spacebars_syntax::{Dialect, Faults, File};

use super::pages::CompiledPage;
use crate::index::Stamp;

/// A library keeps every text that it has parsed. After so many bytes, a new one is started.
const GROWTH: usize = 64 << 20;

/// The words by which a file is included and includes others.
#[derive(Default)]
struct Links {
    own_names: Vec<String>,
    included: HashSet<String>,
}

struct TemplateFile {
    stamp: Option<Stamp>,
    /// Absent until they are needed.
    links: Option<Links>,
}

pub struct Templates {
    /// The folder that holds `templates`.
    pub root: PathBuf,
    pub pages: Vec<CompiledPage>,
    /// Whose attributes the package's manifest says it uses.
    pub libraries: Libraries,
    /// The language of its messages, if it has the feature `fluent`.
    pub source_language: Option<String>,
    /// Reads as much as it can of broken files.
    pub mended: Library,
    /// Reads files as a build does.
    pub strict: Library,
    files: BTreeMap<PathBuf, TemplateFile>,
    /// The texts in the editor.
    open: BTreeMap<PathBuf, String>,
    /// What the libraries weighed once they had read every file.
    weight: usize,
}

/// What is left of a template's name, or of a file's, without folders and extensions.
pub fn key_of(name: &str) -> &str {
    let last = name.trim_start_matches("Template.").rsplit('/').next().unwrap_or_default();
    last.split('.').next().unwrap_or_default()
}

impl Templates {
    pub fn new(root: PathBuf) -> Self {
        let mut mended = Library::new(root.clone());
        mended.faults = Faults::Skipped;
        Self {
            mended,
            strict: Library::new(root.clone()),
            root,
            pages: Vec::new(),
            libraries: Libraries::default(),
            source_language: None,
            files: BTreeMap::new(),
            open: BTreeMap::new(),
            weight: 0,
        }
    }

    /// Every file that may be a template.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.files.keys().map(PathBuf::as_path)
    }

    /// The text of the file at `path`, as the editor or else the disk has it.
    pub fn text(&self, path: &Path) -> Option<String> {
        let stored = || spacebars_syntax::decode("", &std::fs::read(path).ok()?).ok();
        self.open.get(path).cloned().or_else(stored)
    }

    /// The editor has this `text` for the file at `path`.
    pub fn edit(&mut self, path: &Path, text: &str) {
        self.mended.edit(path, text);
        self.strict.edit(path, text);
        self.open.insert(path.to_owned(), text.to_owned());
        let file = TemplateFile { stamp: Stamp::of(path), links: None };
        self.files.entry(path.to_owned()).or_insert(file).links = None;
    }

    /// The file at `path` is again what is stored.
    pub fn close(&mut self, path: &Path) {
        self.mended.revert(path);
        self.strict.revert(path);
        self.open.remove(path);
        self.files.remove(path);
        if self.stored_paths().iter().any(|own| own == path) {
            self.files
                .insert(path.to_owned(), TemplateFile { stamp: Stamp::of(path), links: None });
        }
    }

    /// The files on disk that may be templates.
    fn stored_paths(&self) -> Vec<PathBuf> {
        let of_pages: BTreeSet<&PathBuf> = self.pages.iter().flat_map(|page| &page.path).collect();
        let extensions: HashSet<_> = of_pages.iter().filter_map(|path| path.extension()).collect();
        let folder = self.root.join("templates");
        let mut paths = Store::Disk.under(&folder);
        for outside in of_pages.iter().filter(|path| !path.starts_with(&folder)) {
            paths.extend(Store::Disk.under(outside).into_iter().chain([(*outside).clone()]));
        }
        paths.retain(|path| {
            spacebars_files::dialect_of(path).is_some()
                || path.extension().is_some_and(|own| extensions.contains(own))
        });
        paths
    }

    /// Looks for files that have changed on disk, and says whether there are any.
    pub fn refresh(&mut self) -> bool {
        let paths: BTreeSet<PathBuf> =
            self.stored_paths().into_iter().chain(self.open.keys().cloned()).collect();
        let mut has_changed = !paths.iter().eq(self.files.keys());
        if has_changed {
            self.files.retain(|path, _| paths.contains(path));
        }
        for path in paths {
            let stamp = Stamp::of(&path);
            // Saving an open file changes nothing, unless it makes the file exist.
            let is_open = self.open.contains_key(&path);
            let file = self.files.entry(path).or_insert(TemplateFile { stamp, links: None });
            if file.stamp != stamp && !(is_open && file.stamp.is_some()) {
                file.links = None;
                has_changed = true;
            }
            file.stamp = stamp;
        }
        if has_changed || self.mended.weight() + self.strict.weight() > self.weight + GROWTH {
            self.restart();
        }
        has_changed
    }

    /// A new library like `mended`, for the package in `folder`.
    pub fn library_in(&self, folder: &Path) -> Library {
        let mut library = Self::new(folder.to_owned()).mended;
        self.open.iter().for_each(|(path, text)| library.edit(path, text));
        library
    }

    fn restart(&mut self) {
        self.mended = self.library_in(&self.root);
        self.strict = self.library_in(&self.root);
        self.strict.faults = Faults::Reported;
        // Parsing them now keeps that out of the first request.
        for path in self.files.keys().cloned().collect::<Vec<_>>() {
            self.link(&path);
        }
        self.weight = 2 * self.mended.weight();
    }

    /// The dialect of the file at `path`, as far as that does not depend on who includes it.
    pub fn dialect_of(&self, path: &Path) -> Dialect {
        let chosen = self.pages.iter().filter(|page| page.options.dialect.is_some());
        let own = chosen.into_iter().find(|page| page.path.as_deref() == Some(path));
        let by_extension = spacebars_files::dialect_of(path).unwrap_or(Dialect::Spacebars);
        own.map_or(by_extension, |page| page.dialect_of(path))
    }

    fn link(&mut self, path: &Path) {
        let read = |file: &File, library: &mut Library| Links {
            own_names: File::names(library.sources.text(file.id())),
            included: file
                .included_names()
                .iter()
                .map(|(name, _)| key_of(name).to_owned())
                .collect(),
        };
        let mut links =
            self.mended.with_file(path, self.dialect_of(path), read).unwrap_or_default();
        links.own_names.extend(path.file_name().map(|name| name.to_string_lossy().into_owned()));
        links.own_names = links.own_names.iter().map(|name| key_of(name).to_owned()).collect();
        if let Some(file) = self.files.get_mut(path) {
            file.links = Some(links);
        }
    }

    fn links(&self) -> impl Iterator<Item = (&Path, &Links)> {
        self.files.iter().filter_map(|(path, file)| Some((path.as_path(), file.links.as_ref()?)))
    }

    fn link_edited(&mut self) {
        let unlinked = self.files.iter().filter(|(_, file)| file.links.is_none());
        for path in unlinked.map(|(path, _)| path.clone()).collect::<Vec<_>>() {
            self.link(&path);
        }
    }

    /// The [`key_of`] each name that may mean a template of the file at `path`.
    pub fn names_of(&mut self, path: &Path) -> HashSet<String> {
        self.link_edited();
        let own = self.files.get(path).and_then(|file| file.links.as_ref());
        own.into_iter().flat_map(|links| links.own_names.clone()).collect()
    }

    /// The files that have a name that `is_wanted` in an inclusion or a block, by its [`key_of`].
    pub fn including(&mut self, is_wanted: impl Fn(&str) -> bool) -> Vec<PathBuf> {
        self.link_edited();
        let has_one = |links: &Links| links.included.iter().any(|name| is_wanted(name));
        self.links().filter(|(_, links)| has_one(links)).map(|(own, _)| own.to_owned()).collect()
    }

    /// The numbers of the pages that may render a part of the file at `path`, its own first.
    ///
    /// This goes by names alone, so lowering may find that some of them do not.
    pub fn pages_reaching(&mut self, path: &Path) -> Vec<usize> {
        self.ways_to(path).0
    }

    /// Those pages, and the [`key_of`] each name by which they may get there.
    pub fn ways_to(&mut self, path: &Path) -> (Vec<usize>, HashSet<String>) {
        self.link_edited();
        let mut reached: HashSet<&Path> = HashSet::from([path]);
        let mut names: HashSet<&str> = HashSet::new();
        let mut unreached: Vec<(&Path, &Links)> = self.links().collect();
        let mut newest: Vec<_> = unreached.extract_if(.., |(own, _)| *own == path).collect();
        while !newest.is_empty() {
            reached.extend(newest.iter().map(|(path, _)| *path));
            names.extend(newest.iter().flat_map(|(_, links)| &links.own_names).map(String::as_str));
            let includes = |(_, links): &mut (_, &Links)| {
                links.included.iter().any(|name| names.contains(&**name))
            };
            newest = unreached.extract_if(.., includes).collect();
        }
        let reaches = |page: &CompiledPage| {
            let is_among = |own: &Path| {
                reached.contains(own)
                    || own.extension().is_none() && reached.iter().any(|it| it.starts_with(own))
            };
            let mut included = page.included.iter().chain(&page.options.lowering.dynamic);
            page.path.as_deref().is_some_and(is_among)
                || included.any(|name| names.contains(key_of(name)))
        };
        let mut numbers: Vec<usize> =
            (0..self.pages.len()).filter(|at| reaches(&self.pages[*at])).collect();
        numbers.sort_by_key(|at| self.pages[*at].path.as_deref() != Some(path));
        (numbers, names.into_iter().map(str::to_owned).collect())
    }
}
