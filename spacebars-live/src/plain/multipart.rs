//! The controls of a `multipart/form-data` body, with its files in temporary files.

use std::convert::Infallible;
use std::pin::pin;
use std::sync::{Arc, Mutex};
use std::task::Poll;

use futures_util::{FutureExt, stream};
use multer::{Field, Multipart};

use super::body::{Pieces, Rejection, text};
use super::limits::FormLimits;
use crate::action::Sent;
use crate::action::control::Control;
use crate::action::sent::Obstacle;
use crate::action::upload::{Upload, off_thread};
use crate::lock::lock;
use crate::storage::Stored;

/// Files past the limits are read and dropped, so that the visitor gets a message and keeps their
/// text. A request is cut off only after so many bytes of them.
const MAX_DROPPED: u64 = 100 << 20;
/// How many files may be turned down by the form's type before it is no longer asked.
const MAX_UNWANTED: usize = 64;

/// Says whether the form's type takes the file of the last of these controls.
pub(super) type WantsFile = fn(&[Control]) -> bool;

/// The next piece for the parser, or the end.
type Slot = Arc<Mutex<Poll<Option<Vec<u8>>>>>;

struct Parts {
    pieces: Pieces,
    slot: Slot,
    limits: FormLimits,
    /// How many bytes the parser has been given, and how many of those were files.
    given: u64,
    of_files: u64,
    of_text: usize,
    kept_files: usize,
    unwanted_files: usize,
    controls: Vec<Control>,
    obstacle: Option<(usize, Obstacle)>,
}

/// The controls, with the place of one whose file there was no room for.
pub(super) async fn controls(
    pieces: Pieces,
    content_type: &str,
    limits: FormLimits,
    wants_file: WantsFile,
) -> Result<(Vec<Control>, Option<(usize, Obstacle)>), Rejection> {
    let boundary = multer::parse_boundary(content_type).map_err(|_| Rejection::Broken)?;
    let slot = Slot::new(Mutex::new(Poll::Pending));
    let mut parts = Parts {
        pieces,
        slot: slot.clone(),
        limits,
        given: 0,
        of_files: 0,
        of_text: 0,
        kept_files: 0,
        unwanted_files: 0,
        controls: Vec::new(),
        obstacle: None,
    };
    let source = stream::poll_fn(move |_| {
        let next = std::mem::replace(&mut *lock(&slot), Poll::Pending);
        next.map(|piece| piece.map(Ok::<_, Infallible>))
    });
    let mut parser = Multipart::new(source, boundary);
    // One more than a form may have is enough to refuse it.
    while parts.controls.len() <= Sent::MAX_CONTROLS
        && let Some(field) = parts.feed(parser.next_field()).await?
    {
        parts.take(field, wants_file).await?;
    }
    Ok((parts.controls, parts.obstacle))
}

/// Undoes the three escapes that browsers apply to a name. CRLF is read as LF, as in a value.
fn unescaped(name: &str) -> String {
    name.replace("%22", "\"").replace("%0D%0A", "\n").replace("%0A", "\n").replace("%0D", "\r")
}

impl Parts {
    /// Runs a `step` of the parser, and gives it a piece only when it cannot go on. Left to itself
    /// it would take all that has arrived into memory.
    async fn feed<R>(
        &mut self,
        step: impl Future<Output = multer::Result<R>>,
    ) -> Result<R, Rejection> {
        let mut step = pin!(step);
        let mut has_ended = false;
        loop {
            if let Some(result) = step.as_mut().now_or_never() {
                return result.map_err(|_| Rejection::Broken);
            } else if has_ended {
                return Err(Rejection::Broken);
            } else if self.given - self.of_files > self.limits.text as u64 {
                return Err(Rejection::TooLarge);
            }
            let piece = self.pieces.next().await?;
            self.given += piece.as_ref().map_or(0, |piece| piece.len() as u64);
            has_ended = piece.is_none();
            *lock(&self.slot) = Poll::Ready(piece);
        }
    }

    async fn take(&mut self, mut field: Field<'_>, wants_file: WantsFile) -> Result<(), Rejection> {
        let name = unescaped(field.name().ok_or(Rejection::Broken)?);
        if field.file_name().is_some() {
            return self.take_file(name, field, wants_file).await;
        }
        let mut value = Vec::new();
        while let Some(chunk) = self.feed(field.chunk()).await? {
            self.of_text += chunk.len();
            if self.of_text > self.limits.text {
                return Err(Rejection::TooLarge);
            }
            value.extend_from_slice(&chunk);
        }
        self.controls.push(Control::pair(name, text(value)?));
        Ok(())
    }

    async fn take_file(
        &mut self,
        name: String,
        mut field: Field<'_>,
        wants_file: WantsFile,
    ) -> Result<(), Rejection> {
        let limits = self.limits.uploads;
        let file_name = unescaped(field.file_name().unwrap_or_default());
        let content_type = field.content_type().map_or("", |own| own.essence_str()).to_owned();
        let described = |size| Upload::described(&file_name, &content_type, size);
        let at = self.controls.len();
        let mut control = Control { name, ..Control::default() };
        // A field in which no file was chosen comes with an empty name.
        if !file_name.is_empty() {
            control.set_file(described(0));
        }
        self.controls.push(control);
        let mut stored = self.has_use_for_last(wants_file).then(Stored::new);
        let mut size = 0;
        while let Some(chunk) = self.feed(field.chunk()).await? {
            let length = chunk.len() as u64;
            size += length;
            self.of_files += length;
            if self.of_files > limits.total().saturating_add(MAX_DROPPED) {
                return Err(Rejection::TooLarge);
            }
            let Some(mut file) = stored.take().filter(|_| size <= limits.bytes) else { continue };
            if !file.reserve(length, limits) {
                self.obstacle.get_or_insert((at, Obstacle::NoRoom));
                continue;
            }
            let written = off_thread(move || file.append(&chunk).map(|()| file)).await;
            stored = Some(written.map_err(Rejection::NotStored)?);
        }
        if !file_name.is_empty() {
            let mut file = described(size);
            file.content = stored.map(|stored| Arc::new(Mutex::new(stored)) as _);
            self.controls[at].set_file(file);
        }
        Ok(())
    }

    /// Whether the last control has a file that is worth storing.
    fn has_use_for_last(&mut self, wants_file: WantsFile) -> bool {
        if self.controls.last().is_none_or(|control| control.file.is_none())
            || self.kept_files >= self.limits.uploads.files
            || self.unwanted_files >= MAX_UNWANTED
        {
            return false;
        }
        let is_wanted = wants_file(&self.controls);
        self.kept_files += usize::from(is_wanted);
        self.unwanted_files += usize::from(!is_wanted);
        is_wanted
    }
}
