//! The temporary files of uploads, and the limit on all of them together.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, Once};

use crate::action::sent::UploadLimits;
use crate::lock::lock;
use crate::per_runtime::PerRuntime;

const DEFAULT_LIMIT: u64 = 1 << 30;

#[derive(Default)]
struct Storage {
    /// Absent unless it has been set.
    limit: Mutex<Option<u64>>,
    /// The bytes of all uploads that are expected or held.
    held: AtomicU64,
}

fn storage() -> &'static Storage {
    static ALL: PerRuntime<Storage> = PerRuntime::new();
    ALL.current(Storage::default)
}

/// Sets how many bytes all uploads may take together, from when they are asked for until their last
/// `Upload` is dropped. Past that, a file's field gets a message.
///
/// The default is 1 GiB, or what one form may upload if that is more. The limit belongs to the
/// current tokio runtime, so call this inside that.
pub fn limit_uploads(bytes: u64) {
    *lock(&storage().limit) = Some(bytes);
}

/// A file's content, which counts towards the server's limit until it is dropped.
pub(crate) struct Stored {
    /// Made for the first piece. It has no name, so not even a crash leaves it behind.
    file: Option<File>,
    storage: &'static Storage,
    reserved: u64,
}

impl Stored {
    pub fn new() -> Self {
        Self { file: None, storage: storage(), reserved: 0 }
    }

    /// Says whether there was room for so many further `bytes`. By default there is at least for
    /// one form with these `limits`.
    pub fn reserve(&mut self, bytes: u64, limits: UploadLimits) -> bool {
        let limit = lock(&self.storage.limit).unwrap_or(DEFAULT_LIMIT.max(limits.total()));
        let with_it = |held: u64| held.checked_add(bytes).filter(|all| *all <= limit);
        let has_room = self.storage.held.fetch_update(Relaxed, Relaxed, with_it).is_ok();
        if has_room {
            self.reserved += bytes;
        } else {
            static TOLD: Once = Once::new();
            TOLD.call_once(|| {
                log::warn!(
                    target: "spacebars",
                    "refused an upload past the server's limit; see `limit_uploads`"
                );
            });
        }
        has_room
    }

    pub fn append(&mut self, piece: &[u8]) -> io::Result<()> {
        let file = self.file.take().map_or_else(tempfile::tempfile, Ok)?;
        self.file.insert(file).write_all(piece)
    }
}

impl Read for Stored {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.file.as_mut().map_or(Ok(0), |file| file.read(buffer))
    }
}

impl Seek for Stored {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.file.as_mut().map_or(Ok(0), |file| file.seek(to))
    }
}

impl Drop for Stored {
    fn drop(&mut self) {
        self.storage.held.fetch_sub(self.reserved, Relaxed);
    }
}
