//! Tells of each save in the workspace and in what it depends on by path.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::mpsc::Sender;

use cargo_metadata::Metadata;
use notify::{RecommendedWatcher, RecursiveMode, Watcher};

use super::Event;
use crate::cargo::source_folders;

fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.to_string_lossy().starts_with('.'))
}

/// What the change of `path` is. Editors' backups and the program's own files are nothing.
fn event_of(path: &Path) -> Option<Event> {
    let extension = path.extension()?.to_string_lossy().to_lowercase();
    let is_in_templates = path.iter().any(|folder| folder == "templates");
    match &*extension {
        _ if is_hidden(path) || extension.ends_with('~') => None,
        "rs" => Some(Event::RustSaved),
        _ if path.ends_with("Cargo.toml") => Some(Event::RustSaved),
        _ => is_in_templates.then_some(Event::TemplateSaved),
    }
}

pub fn start(metadata: &Metadata, events: Sender<Event>) -> notify::Result<RecommendedWatcher> {
    let mut watcher = notify::recommended_watcher(move |change: notify::Result<notify::Event>| {
        let paths = change
            .into_iter()
            .filter(|change| !change.kind.is_access())
            .flat_map(|change| change.paths);
        // Sending fails only while the command is ending.
        paths.filter_map(|path| event_of(&path)).try_for_each(|event| events.send(event)).ok();
    })?;
    let roots: BTreeSet<PathBuf> = source_folders(metadata)
        .into_iter()
        .chain([metadata.workspace_root.clone().into()])
        .collect();
    let is_built = |path: &Path| {
        metadata.target_directory.starts_with(path)
            || path.ends_with("target")
            || path.ends_with("node_modules")
    };
    let mut watched: Vec<PathBuf> = Vec::new();
    for root in roots {
        if watched.iter().any(|folder| root.starts_with(folder)) {
            continue;
        }
        watcher.watch(&root, RecursiveMode::NonRecursive)?;
        for path in root.read_dir()?.flatten().map(|entry| entry.path()) {
            if path.is_dir() && !is_hidden(&path) && !is_built(&path) {
                watcher.watch(&path, RecursiveMode::Recursive)?;
                watched.push(path);
            }
        }
    }
    Ok(watcher)
}
