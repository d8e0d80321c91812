//! Keeps a registry's parsed files, so that each is parsed once however many pages use it.

use std::sync::{Mutex, PoisonError};

use spacebars_files::{Library, Store};
use spacebars_syntax::limits;

/// Past this weight, the files are forgotten.
const LARGEST: usize = limits::PAGE_MEMORY / 4;

/// A library without its store, which the registry can thus change in place. It must be dropped
/// when a file that it may have read is replaced or removed.
#[derive(Default)]
pub(super) struct ParsedFiles(Mutex<Option<Box<Library>>>);

/// A library cannot be copied, so a copy starts with no files.
impl Clone for ParsedFiles {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl ParsedFiles {
    fn swap(&self, new: Option<Box<Library>>) -> Option<Box<Library>> {
        std::mem::replace(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner), new)
    }

    /// Runs `work` on the library, which then reads from `store`. No thread waits for another: one
    /// that finds it in use makes a `new` one.
    pub fn with<R>(
        &self,
        store: Store,
        new: impl FnOnce() -> Library,
        work: impl FnOnce(&mut Library) -> R,
    ) -> R {
        let mut library = self.swap(None).unwrap_or_else(|| Box::new(new()));
        library.set_store(store);
        let result = work(&mut library);
        if library.weight() <= LARGEST {
            library.set_store(Store::Memory(Default::default()));
            self.swap(Some(library));
        }
        result
    }
}
