//! Tells of each save in the workspace and in what it depends on by path.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::mpsc::Sender;

use cargo_metadata::Metadata;
use notify::{RecommendedWatcher, RecursiveMode, Watcher};

use crate::cargo::source_folders;

/// What happens while the program runs.
pub enum DevEvent {
    TemplateSaved,
    /// A file or a folder under `templates/locales` has changed.
    MessagesSaved,
    RustSaved,
    /// A folder has appeared in the root of a package, perhaps in place of one that was deleted.
    FolderMade(PathBuf),
    /// The program has met an edit that it has no code for.
    BuildAsked,
    Interrupted,
}

fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.to_string_lossy().starts_with('.'))
}

/// The folders of the packages, and the one that cargo builds in.
#[derive(Clone)]
struct WatchedFolders {
    roots: BTreeSet<PathBuf>,
    target: PathBuf,
}

impl WatchedFolders {
    fn holds_source(&self, path: &Path) -> bool {
        let is_built = self.target.starts_with(path)
            || path.ends_with("target")
            || path.ends_with("node_modules");
        path.is_dir() && !is_hidden(path) && !is_built
    }

    /// What the change of `path` is. Editors' backups and the program's own files are nothing.
    fn event_of(&self, path: &Path) -> Option<DevEvent> {
        if path.parent().is_some_and(|folder| self.roots.contains(folder))
            && self.holds_source(path)
        {
            return Some(DevEvent::FolderMade(path.to_owned()));
        }
        // A folder that is copied there may be full before it is watched.
        if path.ancestors().any(|folder| folder.ends_with("templates/locales")) && !is_hidden(path)
        {
            return Some(DevEvent::MessagesSaved);
        }
        let extension = path.extension()?.to_string_lossy().to_lowercase();
        // The folders above a package may have any names.
        let inside = self.roots.iter().rev().find_map(|root| path.strip_prefix(root).ok())?;
        match &*extension {
            _ if is_hidden(path) || extension.ends_with('~') => None,
            "rs" => Some(DevEvent::RustSaved),
            _ if path.ends_with("Cargo.toml") => Some(DevEvent::RustSaved),
            _ => {
                inside.iter().any(|folder| folder == "templates").then_some(DevEvent::TemplateSaved)
            }
        }
    }
}

pub fn start(metadata: &Metadata, events: Sender<DevEvent>) -> notify::Result<RecommendedWatcher> {
    let roots = source_folders(metadata)
        .into_iter()
        .chain([metadata.workspace_root.clone().into()])
        .collect();
    let folders = WatchedFolders { roots, target: metadata.target_directory.clone().into() };
    let known = folders.clone();
    let mut watcher = notify::recommended_watcher(move |change: notify::Result<notify::Event>| {
        let paths = change
            .into_iter()
            .filter(|change| !change.kind.is_access())
            .flat_map(|change| change.paths);
        // Sending fails only while the command is ending.
        paths
            .filter_map(|path| known.event_of(&path))
            .try_for_each(|event| events.send(event))
            .ok();
    })?;
    let mut watched: Vec<PathBuf> = Vec::new();
    for root in &folders.roots {
        if watched.iter().any(|folder| root.starts_with(folder)) {
            continue;
        }
        watcher.watch(root, RecursiveMode::NonRecursive)?;
        for path in root
            .read_dir()?
            .flatten()
            .map(|entry| entry.path())
            .filter(|path| folders.holds_source(path))
        {
            watcher.watch(&path, RecursiveMode::Recursive)?;
            watched.push(path);
        }
    }
    Ok(watcher)
}
