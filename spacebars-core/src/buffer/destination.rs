//! The string that is being rendered, and its way to a writer.

use std::io;

use spacebars_shared::escape::Enclosure;

use super::tape::Tape;
use crate::error::{Error, ErrorKind};
use crate::status::Status;

/// How much is gathered before a writer is called.
const CHUNK: usize = 32 << 10;
/// How much stays behind then, so that a partial's indentation can still be taken back.
const TAIL: usize = 256;

/// What the tags of the current attribute value have given.
#[derive(Clone, Copy, Default)]
pub struct AttributeState {
    /// Whether any gave something, even an empty string.
    pub is_present: bool,
    /// Where the first that is not trusted starts.
    pub data: Option<usize>,
    /// Where the value starts.
    pub start: usize,
}

/// Where a capture began.
pub(crate) struct Capture {
    start: usize,
    attribute: AttributeState,
    was_captured: bool,
}

/// The destination of one render.
pub struct Buffer<'a> {
    pub text: &'a mut String,
    pub status: &'a Status,
    /// Where this render began in `text`.
    start: usize,
    writer: Option<&'a mut dyn io::Write>,
    /// How much the writer has been given.
    flushed: usize,
    /// While above zero, offsets into `text` are in use and nothing may leave it.
    holds: usize,
    /// Where the content of a `pre` or `textarea` starts, until its first byte has been looked at.
    content_start: Option<usize>,
    /// What has been seen of the attribute value that is being written.
    pub attribute: AttributeState,
    /// What the outer templates have opened around the one that is being written.
    pub enclosure: Enclosure,
    /// Where structure is recorded, for a live view.
    pub tape: Option<&'a mut Tape>,
    /// While above zero, everything goes into one recorded value.
    flat: usize,
    /// Whether what is written goes to a helper, and not into the page.
    pub(crate) is_captured: bool,
}

impl<'a> Buffer<'a> {
    #[inline]
    pub fn new(text: &'a mut String, status: &'a Status) -> Self {
        Self {
            start: text.len(),
            text,
            status,
            writer: None,
            flushed: 0,
            holds: 0,
            content_start: None,
            attribute: Default::default(),
            enclosure: Enclosure::NONE,
            tape: None,
            flat: 0,
            is_captured: false,
        }
    }

    pub fn streaming(
        text: &'a mut String,
        status: &'a Status,
        writer: &'a mut dyn io::Write,
    ) -> Self {
        text.reserve(CHUNK);
        Self { writer: Some(writer), ..Self::new(text, status) }
    }

    /// Makes room for `length` more bytes.
    pub fn reserve(&mut self, length: usize) {
        if self.text.capacity() - self.text.len() < length {
            if self.holds == 0 {
                self.flush(TAIL);
            }
            self.text.reserve(length);
        }
    }

    /// Hands all but about `kept` bytes to the writer, if there is one.
    pub fn flush(&mut self, kept: usize) {
        if self.writer.is_some() && self.content_start.is_some_and(|start| start < self.text.len())
        {
            self.keep_newline();
        }
        let Some(writer) = &mut self.writer else { return };
        let end = self.text.floor_char_boundary(self.text.len().saturating_sub(kept));
        if !self.status.failed()
            && let Err(cause) = writer.write_all(&self.text.as_bytes()[..end])
        {
            self.status
                .fail(Error::new(ErrorKind::Io, "the page could not be written").caused_by(cause));
        }
        self.text.drain(..end);
        self.flushed += end;
        self.content_start = self.content_start.map(|start| start.saturating_sub(end));
    }

    pub fn push(&mut self, mut text: &str) {
        while self.writer.is_some() && text.len() > CHUNK / 2 {
            let (piece, rest) = text.split_at(text.floor_char_boundary(CHUNK / 2));
            self.push(piece);
            text = rest;
        }
        self.reserve(text.len());
        self.text.push_str(text);
    }

    /// The current offset, which stays valid until [`Buffer::release`].
    #[inline]
    pub fn hold(&mut self) -> usize {
        // Room may well run out only during holds, when the text could never be flushed.
        if self.writer.is_some() && self.holds == 0 && self.text.len() > CHUNK / 2 {
            self.flush(TAIL);
        }
        self.holds += 1;
        self.text.len()
    }

    /// Whether what is written now may yet be read, changed or taken back.
    pub(crate) fn is_held(&self) -> bool {
        self.holds > 0 || self.content_start.is_some_and(|start| start == self.text.len())
    }

    /// Whether any offset into the text is in use.
    pub(crate) fn has_offsets(&self) -> bool {
        self.holds > 0 || self.content_start.is_some()
    }

    /// Starts a hold, unless text may have to be flushed first.
    #[inline]
    pub(super) fn try_hold(&mut self) -> bool {
        self.holds += usize::from(self.writer.is_none());
        self.writer.is_none()
    }

    #[inline]
    pub fn release(&mut self) {
        self.holds -= 1;
    }

    /// Notes that the content of a `pre` or `textarea` starts here, and says whether it could.
    #[inline]
    pub fn watch_newline(&mut self) -> bool {
        // An outer one cannot be settled while offsets are in use.
        let can_watch = !self.is_recording() && (self.content_start.is_none() || self.holds == 0);
        if can_watch {
            self.keep_newline();
            self.content_start = Some(self.text.len());
        }
        can_watch
    }

    /// Browsers drop a line feed at the start of that content, so this gives them one to drop.
    #[inline]
    pub fn keep_newline(&mut self) {
        if let Some(start) = self.content_start.take()
            && matches!(self.text.as_bytes().get(start), Some(b'\n' | b'\r'))
        {
            self.text.insert(start, '\n');
        }
    }

    /// Runs `write`, and gives what it wrote instead of keeping it.
    pub fn capture(&mut self, write: impl FnOnce(&mut Self)) -> String {
        let capture = self.begin_capture();
        write(self);
        self.end_capture(capture)
    }

    pub(crate) fn begin_capture(&mut self) -> Capture {
        self.flat += 1;
        let was_captured = std::mem::replace(&mut self.is_captured, true);
        Capture { start: self.hold(), attribute: self.attribute, was_captured }
    }

    pub(crate) fn end_capture(
        &mut self,
        Capture { start, attribute, was_captured }: Capture,
    ) -> String {
        self.is_captured = was_captured;
        self.flat -= 1;
        // What is captured is no part of the attribute around it.
        self.attribute = attribute;
        self.release();
        self.text.split_off(start)
    }

    /// How much has been written, also of what is flushed.
    #[inline]
    pub fn position(&self) -> usize {
        self.flushed + self.text.len()
    }

    /// Takes back the `own` bytes by which a partial is indented, if nothing has followed them:
    /// since the position `start`, or on a last line that holds only the indentation `whole`.
    pub fn unindent(&mut self, start: usize, whole: &str, own: usize) {
        let text = &self.text[self.start..];
        let ends_line = text.strip_suffix(whole).is_some_and(|before| before.ends_with('\n'));
        // A render of some regions may have skipped the indentation.
        let is_indented = || {
            let last = text.len().checked_sub(own).and_then(|start| text.get(start..));
            last.is_some_and(|last| last.trim().is_empty())
        };
        if ends_line || self.position() == start && is_indented() {
            self.text.truncate(self.text.len() - own);
        }
    }
}

impl Buffer<'_> {
    #[inline]
    pub fn is_recording(&self) -> bool {
        cfg!(feature = "recording") && self.tape.is_some() && self.flat == 0
    }

    /// Records all that `write` writes as one value.
    #[inline]
    pub fn as_one_value(&mut self, write: impl FnOnce(&mut Self)) {
        self.begin_value();
        write(self);
        self.end_value();
    }

    #[inline]
    pub fn begin_value(&mut self) {
        self.flat += 1;
    }

    #[inline]
    pub fn end_value(&mut self) {
        self.flat -= 1;
        if self.is_recording()
            && let Some(tape) = &mut self.tape
        {
            tape.value(self.text.len());
        }
    }
}
