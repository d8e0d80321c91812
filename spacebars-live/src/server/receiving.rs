//! The files that a socket has been asked for, on their way into temporary files.

use std::fs::{self, File};
use std::io::{self, Write};
use std::sync::{Arc, Mutex};

use axum::body::Bytes;

use super::ticket::Ticket;
use crate::action::Sent;
use crate::action::upload::off_thread;
use crate::lock::lock;

/// Only a file's last piece may be shorter, since pieces do not count towards a socket's rate.
const SHORTEST_PIECE: u64 = 1 << 10;

struct Expected {
    /// Its place among the files of its event.
    at: usize,
    size: u64,
    missing: u64,
    file: Option<Arc<Mutex<File>>>,
}

/// They come one after another, in pieces.
pub(super) struct Receiving(Vec<Expected>);

/// A file without a name, which the system removes once it is closed, even after a crash.
fn temporary_file() -> io::Result<File> {
    let name = Ticket::new().ok_or_else(|| io::Error::other("there are no random numbers"))?;
    let (path, mut options) =
        (std::env::temp_dir().join(format!("spacebars-{name}")), File::options());
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    let file = options.read(true).write(true).create_new(true).open(&path)?;
    fs::remove_file(path).map(|()| file)
}

impl Receiving {
    /// Expects the files at these `places` of `sent`, which are within the limits.
    pub fn new(sent: &Sent, places: &[usize]) -> Self {
        let expected = |&at: &usize| {
            let size = sent.files[at].1.size();
            Expected { at, size, missing: size, file: None }
        };
        Self(places.iter().map(expected).collect())
    }

    /// Writes the next piece. Nothing if no such piece is expected.
    pub async fn write(&mut self, piece: Bytes) -> Option<io::Result<()>> {
        let next = self.0.iter_mut().find(|expected| expected.missing > 0)?;
        let length = piece.len() as u64;
        next.missing = next
            .missing
            .checked_sub(length)
            .filter(|missing| *missing == 0 || length >= SHORTEST_PIECE)?;
        let file = next.file.take();
        let written = off_thread(move || {
            let file =
                file.map_or_else(|| temporary_file().map(|file| Arc::new(file.into())), Ok)?;
            lock(&file).write_all(&piece)?;
            Ok(file)
        });
        Some(written.await.map(|file| next.file = Some(file)))
    }

    /// Gives each file of `sent` its content. Nothing unless they are whole, and those that were expected.
    pub fn finish(self, sent: &mut Sent) -> Option<()> {
        for Expected { at, size, missing, file } in self.0 {
            let (_, upload) = sent
                .files
                .get_mut(at)
                .filter(|(_, upload)| (upload.size(), missing) == (size, 0))?;
            upload.content = Some(match file {
                Some(file) => file,
                None => Arc::new(Mutex::new(io::empty())),
            });
        }
        Some(())
    }
}
