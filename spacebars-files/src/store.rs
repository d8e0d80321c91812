//! Where template files are kept: on disk, or in memory.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use spacebars_syntax::decode;

use crate::disk;
use crate::index::Index;

/// The bytes of files, by their paths.
#[derive(Clone, Default)]
pub struct Contents {
    files: BTreeMap<PathBuf, Arc<[u8]>>,
    /// Kept up to date, so that no page has to read all the others.
    pub(crate) index: Index,
}

impl Contents {
    /// The bytes of the file at `path`.
    pub fn get(&self, path: &Path) -> Option<&Arc<[u8]>> {
        self.files.get(path)
    }

    /// The files that have a `<template>` called `name`.
    pub fn files_with_template(&self, name: &str) -> Vec<PathBuf> {
        self.index.files_with(name)
    }

    /// Adds a file, or replaces it.
    pub fn insert(&mut self, path: PathBuf, bytes: Arc<[u8]>) {
        self.remove(&path);
        self.index.add(&path, &bytes);
        self.files.insert(path, bytes);
    }

    /// Removes a file, and gives its bytes.
    pub fn remove(&mut self, path: &Path) -> Option<Arc<[u8]>> {
        self.files.remove(path).inspect(|bytes| self.index.remove(path, bytes))
    }
}

impl FromIterator<(PathBuf, Arc<[u8]>)> for Contents {
    fn from_iter<I: IntoIterator<Item = (PathBuf, Arc<[u8]>)>>(files: I) -> Self {
        let mut contents = Self::default();
        files.into_iter().for_each(|(path, bytes)| contents.insert(path, bytes));
        contents
    }
}

/// What is in each folder on disk that has been read.
pub(crate) type Listings = HashMap<PathBuf, BTreeSet<PathBuf>>;

/// Where template files are kept.
#[derive(Clone)]
pub enum Store {
    /// In the file system.
    Disk,
    /// Here. No name can then lead to the file system.
    Memory(Arc<Contents>),
}

fn inside<'c>(contents: &'c Contents, folder: &'c Path) -> impl Iterator<Item = &'c PathBuf> {
    let from_folder = contents.files.range(folder.to_owned()..).map(|(path, _)| path);
    from_folder.take_while(move |path| path.starts_with(folder)).filter(move |path| *path != folder)
}

impl Store {
    /// `path` without `.` and `..`, so that one file has one name.
    pub(crate) fn normalised(&self, path: &Path) -> PathBuf {
        disk::normalised(path, |path| matches!(self, Self::Disk) && path.is_symlink())
    }

    pub(crate) fn is_file(&self, path: &Path) -> bool {
        match self {
            Self::Disk => path.is_file(),
            Self::Memory(contents) => contents.files.contains_key(path),
        }
    }

    pub(crate) fn is_folder(&self, path: &Path) -> bool {
        match self {
            Self::Disk => path.is_dir(),
            Self::Memory(contents) => {
                !self.is_file(path) && inside(contents, path).next().is_some()
            }
        }
    }

    /// What is directly in `folder`, by name.
    pub(crate) fn entries(&self, folder: &Path) -> Vec<PathBuf> {
        match self {
            Self::Disk => disk::entries(folder),
            Self::Memory(contents) => inside(contents, folder)
                .filter(|path| path.parent() == Some(folder))
                .cloned()
                .collect(),
        }
    }

    /// What is at `path`, and at `path` with any extensions, by name.
    pub(crate) fn namesakes(&self, path: &Path, listings: &mut Listings) -> Vec<PathBuf> {
        let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else {
            return Vec::new();
        };
        let followed_by = |end: &str| folder.join(OsString::from_iter([name, end.as_ref()]));
        let exact = followed_by("")..=followed_by("");
        let ranges = [exact, followed_by(".")..=followed_by(".\u{10ffff}")];
        let mut found: Vec<PathBuf> = match self {
            Self::Disk => {
                let read = || disk::entries(folder).into_iter().collect();
                let listing = listings.entry(folder.to_owned()).or_insert_with(read);
                ranges.into_iter().flat_map(|range| listing.range(range)).cloned().collect()
            }
            Self::Memory(contents) => {
                let files = ranges.into_iter().flat_map(|range| contents.files.range(range));
                files.map(|(path, _)| path.clone()).collect()
            }
        };
        found.retain(|path| path.parent() == Some(folder));
        found
    }

    /// Every file under `folder`. Hidden files on disk are left out.
    pub fn under(&self, folder: &Path) -> Vec<PathBuf> {
        match self {
            Self::Disk => disk::under(folder),
            Self::Memory(contents) => inside(contents, folder).cloned().collect(),
        }
    }

    /// The bytes of a file, of which at most one more than a template may have are read.
    ///
    /// # Errors
    ///
    /// Why it cannot be read.
    pub fn bytes(&self, path: &Path) -> std::io::Result<Arc<[u8]>> {
        match self {
            Self::Disk => disk::bytes(path).map(Arc::from),
            Self::Memory(contents) => {
                contents.get(path).cloned().ok_or_else(|| std::io::ErrorKind::NotFound.into())
            }
        }
    }

    /// The text of the file that errors call `name`.
    pub(crate) fn read(&self, path: &Path, name: &str) -> Result<String, String> {
        decode(name, &self.bytes(path).map_err(|cause| format!("{name} cannot be read: {cause}"))?)
    }
}
