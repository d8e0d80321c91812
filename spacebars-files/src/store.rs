//! Where template files are kept: on disk, or in memory.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use spacebars_syntax::decode;

use crate::disk;

/// The bytes of files, by their paths.
pub type Contents = BTreeMap<PathBuf, Arc<[u8]>>;

/// Where template files are kept.
#[derive(Clone)]
pub enum Store {
    /// In the file system.
    Disk,
    /// Here. No name can then lead to the file system.
    Memory(Arc<Contents>),
}

fn inside<'c>(contents: &'c Contents, folder: &'c Path) -> impl Iterator<Item = &'c PathBuf> {
    let from_folder = contents.range(folder.to_owned()..).map(|(path, _)| path);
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
            Self::Memory(contents) => contents.contains_key(path),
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
