//! Notices that files have changed.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, SystemTime};

use spacebars_files::Library;
use spacebars_syntax::accessors::key_of;

/// For so long after a change, a file's time may not tell it from another change.
const COARSE_CLOCK: Duration = Duration::from_secs(2);
/// An editor that saves by renaming leaves a file missing for up to so many pauses.
const ATTEMPTS: u32 = 10;
const PAUSE: Duration = Duration::from_millis(10);

type Stamp = Option<(SystemTime, u64)>;

fn stamp(path: &Path) -> Stamp {
    let facts = path.metadata().ok()?;
    Some((facts.modified().ok()?, facts.len()))
}

/// Every path that a template has depended on.
static WATCHED: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

/// Something that differs after any of those is edited.
pub(super) fn last_edits() -> u64 {
    let watched = WATCHED.lock().unwrap_or_else(PoisonError::into_inner);
    key_of(watched.iter().map(|path| stamp(path)).collect::<Vec<_>>())
}

/// Waits a moment if one of `files` seems to be in the middle of being saved.
pub(super) fn wait_for_saves(files: &[&Path]) {
    let is_missing = |path: &Path| stamp(path).is_none_or(|(_, length)| length == 0);
    let has_just_changed = |path: &Path| {
        let changes = path.ancestors().take(2).filter_map(stamp);
        changes.filter_map(|(time, _)| time.elapsed().ok()).any(|age| age < PAUSE * ATTEMPTS)
    };
    for _ in 0..ATTEMPTS {
        if files.iter().any(|file| is_missing(file) && has_just_changed(file)) {
            std::thread::sleep(PAUSE);
        }
    }
}

/// What a template's files were like when they were read.
pub(super) struct Watch {
    /// The files, and the folders where others could appear.
    stamps: Vec<(PathBuf, Stamp)>,
    hashes: Vec<(PathBuf, u64)>,
    /// Whether the texts were compared when those stamps were old enough to be trusted.
    is_settled: AtomicBool,
}

impl Watch {
    /// Watches what `library` has read, and the files that were `compiled`.
    pub fn new(library: &Library, compiled: &[&Path]) -> Self {
        let hashes = library.contents().to_vec();
        let templates = &library.root.join("templates");
        let files = hashes.iter().map(|(path, _)| path.as_path()).chain(compiled.iter().copied());
        let mut all: BTreeSet<PathBuf> = files
            .flat_map(|path| {
                path.ancestors()
                    .take_while(move |above| *above == path || above.starts_with(templates))
            })
            .map(Path::to_owned)
            .collect();
        all.insert(templates.join("partials"));
        let stamps = all.iter().map(|path| (path.clone(), stamp(path))).collect();
        WATCHED.lock().unwrap_or_else(PoisonError::into_inner).append(&mut all);
        Self { stamps, hashes, is_settled: AtomicBool::new(false) }
    }

    pub fn is_current(&self) -> bool {
        if !self.stamps.iter().all(|(path, then)| stamp(path) == *then) {
            return false;
        }
        let is_old =
            |(time, _): (SystemTime, u64)| time.elapsed().is_ok_and(|age| age > COARSE_CLOCK);
        let are_old = self.stamps.iter().all(|(_, then)| then.is_none_or(is_old));
        let is_current = self.is_settled.load(Ordering::Relaxed)
            || self.hashes.iter().all(|(path, hash)| Library::hash_of(path) == Some(*hash));
        self.is_settled.store(is_current && are_old, Ordering::Relaxed);
        is_current
    }
}
