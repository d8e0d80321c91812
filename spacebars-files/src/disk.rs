//! Template files on disk.

use std::ffi::OsStr;
use std::fs;
use std::io::Read;
use std::path::{Component, Path, PathBuf};

use spacebars_syntax::{Dialect, limits};

/// How deep folders are searched, which also ends a loop of links.
const DEPTH: usize = 24;

pub(crate) fn extension(path: &Path) -> String {
    path.extension().map(|extension| extension.to_string_lossy().to_lowercase()).unwrap_or_default()
}

/// `nav` and `html` for `nav.html.hbs`.
pub(crate) fn stem_and_kind(path: &Path) -> Option<(&OsStr, String)> {
    let inner = Path::new(path.file_stem()?);
    let has_kind = dialect_of(path) == Some(Dialect::Handlebars) && inner.extension().is_some();
    Some((inner.file_stem().filter(|_| has_kind)?, extension(inner)))
}

/// The dialect that the extension of `path` stands for, if it is a template's.
pub fn dialect_of(path: &Path) -> Option<Dialect> {
    match extension(path).as_str() {
        "hbs" | "handlebars" => Some(Dialect::Handlebars),
        "html" | "htm" => Some(Dialect::Spacebars),
        _ => None,
    }
}

/// `path` without `.` and `..`. A `..` after a link stays, since it leads elsewhere.
pub(crate) fn normalised(path: &Path, is_link: impl Fn(&Path) -> bool) -> PathBuf {
    let mut normal = PathBuf::new();
    for component in path.components() {
        let goes_up = component == Component::ParentDir && !is_link(&normal) && normal.pop();
        if !goes_up && component != Component::CurDir {
            normal.push(component);
        }
    }
    normal
}

/// How errors name `path`: from the crate's root, and alike on every system.
pub(crate) fn shown(path: &Path, root: &Path) -> String {
    let relative = root
        .ancestors()
        .take(4)
        .enumerate()
        .find_map(|(up, base)| Some((up, path.strip_prefix(base).ok()?)));
    let (up, rest) = relative.unwrap_or((0, path));
    "../".repeat(up) + &rest.to_string_lossy().replace('\\', "/")
}

/// What is in `folder`, by name and without hidden entries.
pub(crate) fn entries(folder: &Path) -> Vec<PathBuf> {
    let visible = fs::read_dir(folder)
        .into_iter()
        .flatten()
        .flatten()
        .filter(|entry| !entry.file_name().to_string_lossy().starts_with('.'));
    let mut paths: Vec<PathBuf> = visible.map(|entry| entry.path()).collect();
    paths.sort();
    paths
}

/// Every file under `folder`.
pub(crate) fn under(folder: &Path) -> Vec<PathBuf> {
    let mut found = Vec::new();
    let mut folders = vec![(folder.to_owned(), 0)];
    let mut visited = std::collections::HashSet::new();
    while let Some((folder, depth)) = folders.pop() {
        if depth > DEPTH || !visited.insert(folder.canonicalize().ok()) {
            continue;
        }
        for path in entries(&folder) {
            if !path.is_dir() {
                found.push(path);
            } else if !path.ends_with("node_modules") {
                folders.push((path, depth + 1));
            }
        }
    }
    found.sort();
    found
}

/// Sorts as Meteor loads: `lib` folders first, `main` files last, deeper files before others.
pub(crate) fn sort_as_meteor(paths: &mut [PathBuf], folder: &Path) {
    paths.sort_by_cached_key(|path| {
        let is_main = path.file_stem().is_some_and(|stem| stem == "main");
        let in_lib =
            path.strip_prefix(folder).is_ok_and(|rest| rest.iter().any(|part| part == "lib"));
        (is_main, !in_lib, std::cmp::Reverse(path.components().count()))
    });
}

pub(crate) fn bytes(path: &Path) -> std::io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    fs::File::open(path)?.take(limits::FILE_SIZE as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}
