//! A template's files, and what they hold now.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, SystemTime};

use spacebars_files::{Library, Outermost};
use spacebars_shared::dialect::Dialect;
use spacebars_shared::media::Media;
use spacebars_syntax::ir::Program;
use spacebars_syntax::{Diagnostic, Options};

/// For so long after a change, a file's time may not tell it from another change.
const COARSE_CLOCK: Duration = Duration::from_secs(2);
/// An editor that saves by renaming leaves a file missing for up to so many pauses.
const ATTEMPTS: usize = 10;
const PAUSE: Duration = Duration::from_millis(10);

/// The limits on nesting are set for the stack that rustc gives a macro.
const COMPILERS_STACK: usize = 8 << 20;

pub enum Text {
    Path(&'static str),
    Given(&'static str),
}

/// What the macro was given, and what it read.
pub struct Source {
    pub folder: &'static str,
    pub owner: &'static str,
    pub text: Text,
    pub name: Option<&'static str>,
    pub dialect: Option<Dialect>,
    pub options: fn() -> Options,
    pub media: Media,
    /// Each with the hash of its text.
    pub files: &'static [(&'static str, u64)],
}

/// The files as they were at some time.
pub struct Edition {
    pub(super) library: Library,
    pub(super) program: Result<Program, Diagnostic>,
    is_as_compiled: bool,
    /// What to look at for the next change: the files, and the folders where others could appear.
    watched: Vec<(PathBuf, Stamp)>,
    /// Whether the texts were compared when those stamps were old enough to be trusted.
    is_settled: Cell<bool>,
}

type Stamp = Option<(SystemTime, u64)>;

fn stamp(path: &Path) -> Stamp {
    let facts = path.metadata().ok()?;
    Some((facts.modified().ok()?, facts.len()))
}

/// Every path that a template has depended on.
static WATCHED: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

/// Something that differs after any of those is edited.
#[cfg(all(feature = "live", feature = "axum"))]
pub(crate) fn last_edits() -> u64 {
    let watched = WATCHED.lock().unwrap_or_else(PoisonError::into_inner);
    spacebars_syntax::fingerprint::key_of(
        watched.iter().map(|path| stamp(path)).collect::<Vec<_>>(),
    )
}

impl Edition {
    fn is_current(&self) -> bool {
        let has_its_stamp = |(path, then): &(PathBuf, Stamp)| stamp(path) == *then;
        if self.program.is_err() || !self.watched.iter().all(has_its_stamp) {
            return false;
        }
        let is_old =
            |(time, _): (SystemTime, u64)| time.elapsed().is_ok_and(|age| age > COARSE_CLOCK);
        let was_settled =
            self.is_settled.replace(self.watched.iter().all(|(_, then)| then.is_none_or(is_old)));
        let has_its_text = |(path, hash): &(PathBuf, u64)| Library::hash_of(path) == Some(*hash);
        was_settled || self.library.contents().iter().all(has_its_text)
    }
}

impl Source {
    /// The edition to interpret, unless the compiled code is still right and nothing `is_forced`.
    pub fn edition(&'static self, is_forced: bool) -> Option<Rc<Edition>> {
        // The parsed files cannot be shared, so each thread has its own.
        thread_local!(static EDITIONS: RefCell<HashMap<*const Source, Rc<Edition>>> = RefCell::default());
        let known =
            EDITIONS.try_with(|editions| editions.borrow().get(&std::ptr::from_ref(self)).cloned());
        let edition = match known.ok().flatten().filter(|edition| edition.is_current()) {
            Some(edition) => edition,
            // The program has been moved to a machine without its source.
            None if !Path::new(self.folder).exists() => return None,
            None => Rc::new(self.read_patiently()),
        };
        EDITIONS.try_with(|editions| editions.borrow_mut().insert(self, edition.clone())).ok();
        (is_forced || !edition.is_as_compiled).then_some(edition)
    }

    fn read_patiently(&self) -> Edition {
        let is_missing =
            |(path, _): &(&str, u64)| stamp(Path::new(path)).is_none_or(|(_, length)| length == 0);
        let has_just_changed = |(path, _): &(&str, u64)| {
            let changes = [Some(Path::new(path)), Path::new(path).parent()]
                .into_iter()
                .flatten()
                .filter_map(stamp);
            changes
                .filter_map(|(time, _)| time.elapsed().ok())
                .any(|age| age < PAUSE * ATTEMPTS as u32)
        };
        for _ in 0..ATTEMPTS {
            if self.files.iter().any(|file| is_missing(file) && has_just_changed(file)) {
                std::thread::sleep(PAUSE);
            }
        }
        self.read()
    }

    fn read(&self) -> Edition {
        let mut library = Library::new(self.folder.into());
        let program = stacker::grow(COMPILERS_STACK, || self.lower(&mut library));
        let read = library.contents().iter().map(|(path, hash)| (path.as_path(), *hash));
        let is_as_compiled = program.is_ok()
            && read.clone().eq(self.files.iter().map(|(path, hash)| (Path::new(path), *hash)));
        let paths =
            read.map(|(path, _)| path).chain(self.files.iter().map(|(path, _)| Path::new(path)));
        let templates = &Path::new(self.folder).join("templates");
        let mut all: BTreeSet<PathBuf> = paths
            .flat_map(|path| {
                path.ancestors()
                    .take_while(move |above| *above == path || above.starts_with(templates))
            })
            .map(Path::to_owned)
            .collect();
        all.insert(templates.join("partials"));
        let watched = all.iter().map(|path| (path.clone(), stamp(path))).collect();
        WATCHED.lock().unwrap_or_else(PoisonError::into_inner).append(&mut all);
        Edition { library, program, is_as_compiled, watched, is_settled: Cell::new(false) }
    }

    fn lower(&self, library: &mut Library) -> Result<Program, Diagnostic> {
        let outermost = match self.text {
            Text::Path(path) => Outermost::at(library, path, self.dialect),
            Text::Given(text) => Outermost::of_text(
                library,
                format!("<{}>", self.owner),
                text.to_owned(),
                self.dialect,
            ),
        };
        let template = outermost?.choose(self.name.map(str::to_owned))?;
        let program = spacebars_syntax::lower(&template, &(self.options)(), library)?;
        if program.media != self.media {
            super::dev::ask_for_build();
            return Err(Diagnostic::new(
                program.end,
                "this is now another kind of document, which needs a new build",
            ));
        }
        Ok(program)
    }
}
