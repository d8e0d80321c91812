//! Which files hold each `<template name>`.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use spacebars_syntax::{Dialect, File, decode};

use crate::disk;

#[derive(Clone, Default)]
pub(crate) struct Index(BTreeMap<String, BTreeSet<PathBuf>>);

/// Whether the file at `path` is searched for templates.
pub(crate) fn covers(path: &Path) -> bool {
    disk::dialect_of(path) == Some(Dialect::Spacebars)
}

fn names_in(path: &Path, bytes: &[u8]) -> Vec<String> {
    if !covers(path) {
        return Vec::new();
    }
    // A file that cannot be decoded may still define a name, and loading it says why.
    File::names(&decode("", bytes).unwrap_or_else(|_| String::from_utf8_lossy(bytes).into_owned()))
}

impl Index {
    pub fn add(&mut self, path: &Path, bytes: &[u8]) {
        for name in names_in(path, bytes) {
            self.0.entry(name).or_default().insert(path.to_owned());
        }
    }

    pub fn remove(&mut self, path: &Path, bytes: &[u8]) {
        for name in names_in(path, bytes) {
            if self.0.get_mut(&name).is_some_and(|paths| paths.remove(path) && paths.is_empty()) {
                self.0.remove(&name);
            }
        }
    }

    pub fn names(&self) -> impl Iterator<Item = &String> {
        self.0.keys()
    }

    /// Every file that has a `<template name>`.
    #[cfg(feature = "editor")]
    pub fn files(&self) -> BTreeSet<&Path> {
        self.0.values().flatten().map(PathBuf::as_path).collect()
    }

    pub fn files_with(&self, name: &str) -> Vec<PathBuf> {
        self.0.get(name).into_iter().flatten().cloned().collect()
    }
}
