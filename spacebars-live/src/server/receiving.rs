//! The files that a socket has been asked for, on their way into temporary files.

use std::io;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use axum::body::Bytes;
use tokio::time::Instant;

use crate::action::Sent;
use crate::action::upload::off_thread;
use crate::lock::lock;
use crate::storage::Stored;

/// Only a file's last piece may be shorter, since pieces do not count towards a socket's rate.
const SHORTEST_PIECE: u64 = 1 << 10;

/// So many bytes must come before each deadline. It is the size of the client's pieces.
const STRIDE: u64 = 256 << 10;

struct Expected {
    /// The place of its control.
    at: usize,
    size: u64,
    missing: u64,
    file: Arc<Mutex<Stored>>,
}

/// The files of one event. They come one after another, in pieces.
pub(super) struct Receiving {
    files: Vec<Expected>,
    pub deadline: Instant,
    patience: Duration,
    /// How much has come since the deadline was set.
    progress: u64,
}

/// When `patience` is over, which may be too long to add.
fn after(patience: Duration) -> Instant {
    Instant::now() + patience.min(Duration::from_secs(u32::MAX.into()))
}

impl Receiving {
    /// Expects the files of the controls at these `places`. Nothing if the server has no room for
    /// them.
    pub fn new(sent: &Sent, places: &[usize], patience: Duration) -> Option<Self> {
        let expected = |&at: &usize| {
            let size = sent.controls[at].file.as_ref()?.size();
            let mut file = Stored::new();
            file.reserve(size, sent.upload_limits).then_some(())?;
            let file = Arc::new(Mutex::new(file));
            Some(Expected { at, size, missing: size, file })
        };
        let files = places.iter().map(expected).collect::<Option<_>>()?;
        Some(Self { files, deadline: after(patience), patience, progress: 0 })
    }

    /// Writes the next piece. Nothing if no such piece is expected.
    pub async fn write(&mut self, piece: Bytes) -> Option<io::Result<()>> {
        let next = self.files.iter_mut().find(|expected| expected.missing > 0)?;
        let length = piece.len() as u64;
        next.missing = next
            .missing
            .checked_sub(length)
            .filter(|missing| *missing == 0 || length >= SHORTEST_PIECE)?;
        let file = next.file.clone();
        let written = off_thread(move || lock(&file).append(&piece)).await;
        self.progress += length;
        if self.progress >= STRIDE || next.missing == 0 {
            self.progress = 0;
            self.deadline = after(self.patience);
        }
        Some(written)
    }

    /// Gives each file of `sent` its content. Nothing unless they are whole, and those that were
    /// expected.
    pub fn finish(self, sent: &mut Sent) -> Option<()> {
        for Expected { at, size, missing, file } in self.files {
            let upload = sent.controls.get_mut(at)?.file.as_mut()?;
            (upload.size() == size && missing == 0).then(|| upload.content = Some(file))?;
        }
        Some(())
    }
}
