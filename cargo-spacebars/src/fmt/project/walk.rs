//! Finds the files of a project.

use std::fmt;
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

/// The folder whose templates may include those in `folder`: its package's or its theme's, or
/// else `otherwise`.
pub fn root_of<'p>(folder: &'p Path, otherwise: &'p Path) -> &'p Path {
    let has_manifest = |folder: &&Path| {
        ["Cargo.toml", ".meteor/packages"].iter().any(|name| folder.join(name).is_file())
    };
    let named = |name: &str| folder.ancestors().find(|folder| folder.ends_with(name));
    let top = || named("templates").or_else(|| named("partials")?.parent());
    (folder.ancestors().find(has_manifest))
        .or_else(|| top().filter(|top| otherwise.starts_with(top)))
        .unwrap_or(otherwise)
}

/// The files under `folder`, apart from hidden ones, and from what tools have built or fetched.
pub fn files_under(folder: &Path) -> impl Iterator<Item = Result<PathBuf, walkdir::Error>> {
    walk(folder, |_| true)
}

fn walk(
    folder: &Path,
    is_wanted: fn(&DirEntry) -> bool,
) -> impl Iterator<Item = Result<PathBuf, walkdir::Error>> {
    let is_own = move |entry: &DirEntry| {
        let name = entry.file_name().to_string_lossy();
        let is_built = name == "target" && entry.path().with_file_name("Cargo.toml").exists()
            || entry.file_type().is_dir() && entry.path().join("CACHEDIR.TAG").exists();
        let is_foreign = name.starts_with('.') || name == "node_modules" || is_built;
        entry.depth() == 0 || !is_foreign && is_wanted(entry)
    };
    let entries = WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(is_own);
    let is_file = |entry: &DirEntry| entry.file_type().is_file() || entry.path().is_file();
    let files = entries.filter(move |entry| entry.as_ref().map_or(true, is_file));
    files.map(|entry| entry.map(DirEntry::into_path))
}

/// The files under `root`, without those of the packages inside it.
///
/// Fails at a folder of templates or of source that cannot be listed. Any other, such as a
/// database's, is passed over.
pub fn project_files(root: &Path) -> Result<Vec<PathBuf>, Unreadable> {
    let is_no_package = |entry: &DirEntry| {
        !(entry.file_type().is_dir() && entry.path().join("Cargo.toml").exists())
    };
    let mut files = Vec::new();
    for found in walk(root, is_no_package) {
        match found {
            Ok(path) => files.push(path),
            Err(cause) => {
                let path = cause.path().unwrap_or(root);
                let mut way = path.strip_prefix(root).unwrap_or(path).iter();
                if way.any(|part| ["partials", "src", "templates"].iter().any(|it| part == *it)) {
                    return Err(Unreadable::new(path, "it cannot be listed"));
                }
            }
        }
    }
    Ok(files)
}

/// A file that may say which templates are text, so that none can be formatted without it.
#[derive(Clone)]
pub struct Unreadable {
    path: PathBuf,
    cause: String,
}

impl Unreadable {
    pub fn new(path: &Path, cause: impl ToString) -> Self {
        Self { path: path.to_owned(), cause: cause.to_string() }
    }
}

impl fmt::Display for Unreadable {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(
            out,
            "no template is formatted, since {} cannot be read: {}\n\
             help: mend that first; it may say in which templates white space counts",
            self.path.display(),
            self.cause
        )
    }
}
