//! What a language server needs of a library, which it keeps while its files are edited.

use std::path::{Path, PathBuf};

use spacebars_syntax::{Dialect, File, Span};

use crate::library::Library;
use crate::{Result, disk};

impl Library {
    /// Starts a page in which the file at `path` has this `text`, whatever is stored.
    pub fn edit(&mut self, path: &Path, text: &str) {
        self.start_page();
        if self.edited.get(path).is_some_and(|known| known == text) {
            return;
        }
        let before = self.bytes(path);
        if let Some(index) = self.index.get_mut() {
            index.remove(path, &before);
            index.add(path, text.as_bytes());
        }
        self.edited.insert(path.to_owned(), text.to_owned());
        self.forget_parsed(path);
    }

    /// Starts a page in which the file at `path` is again what is stored.
    pub fn revert(&mut self, path: &Path) {
        self.start_page();
        let Some(text) = self.edited.remove(path) else { return };
        let is_searched = self.searched.iter().any(|folder| path.starts_with(folder));
        let stored = if is_searched { self.bytes(path) } else { Default::default() };
        if let Some(index) = self.index.get_mut() {
            index.remove(path, text.as_bytes());
            index.add(path, &stored);
        }
        self.forget_parsed(path);
    }

    fn forget_parsed(&mut self, path: &Path) {
        for dialect in [Dialect::Spacebars, Dialect::Handlebars] {
            if let Some((_, Ok(loaded))) = self.parsed.remove(&(path.to_owned(), dialect)) {
                self.by_id.remove(&loaded.file.id());
            }
        }
    }

    /// What `read` gives for the parsed file at `path`.
    ///
    /// # Errors
    ///
    /// It cannot be read, or has a mistake in its tags.
    pub fn with_file<T>(
        &mut self,
        path: &Path,
        dialect: Dialect,
        read: impl FnOnce(&File, &mut Self) -> T,
    ) -> Result<T> {
        let loaded = self.load(path, dialect)?;
        Ok(read(&loaded.file, self))
    }

    /// The file or folder that a derive's option `path` names.
    pub fn path_of(&self, written: &str) -> PathBuf {
        self.store.normalised(&self.templates().join(written))
    }

    /// The names of the templates that can be included at `from`, given all the `files` there are.
    pub fn names_from<'p>(&self, from: Span, files: impl Iterator<Item = &'p Path>) -> Vec<String> {
        let Some(including) = self.by_id.get(&from.file) else { return Vec::new() };
        let folders = self.folders("", &including.origin);
        let mut names: Vec<String> = self.index().names().cloned().collect();
        let named_only = self.index().files();
        for path in files.filter(|path| !named_only.contains(path)) {
            let bare = match disk::stem_and_kind(path) {
                Some((stem, _)) => path.with_file_name(stem),
                None => path.with_extension(""),
            };
            let nearest = folders.iter().find(|folder| path.starts_with(folder));
            names.extend(nearest.map(|folder| disk::shown(&bare, folder)));
        }
        names
    }
}
