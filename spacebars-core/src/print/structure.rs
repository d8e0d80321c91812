//! How an [`Out`] records structure for a live view. For other sinks these calls compile to
//! nothing.

use super::sink::{Out, Sink};
use crate::buffer::Buffer;
use crate::buffer::tape::{Opened, Shape};
use crate::error::{Error, ErrorKind};

impl<S: Sink> Out<'_, '_, S> {
    /// Starts a branch, or a list item with this key.
    #[inline]
    pub fn open(&mut self, shape: Shape, key: u64) -> Opened {
        match self.is_recording().then(|| self.at.cursor.tape()).flatten() {
            Some((tape, _)) => tape.open_fragment(shape, key),
            None => Opened::default(),
        }
    }

    /// Starts a loop.
    #[inline]
    pub fn open_list(&mut self) -> Opened {
        match self.is_recording().then(|| self.at.cursor.tape()).flatten() {
            Some((tape, _)) => tape.open_list(),
            None => Opened::default(),
        }
    }

    /// Ends a branch, a list item or a loop.
    #[inline]
    pub fn close(&mut self, opened: Opened) {
        if self.is_recording()
            && let Some((tape, _)) = self.at.cursor.tape()
        {
            tape.close(opened);
        }
    }

    /// Starts something that is recorded as one value.
    #[inline]
    pub fn begin_value(&mut self) {
        if S::RECORDS {
            self.at.cursor.with(Buffer::begin_value);
            self.is_recording = false;
        }
    }

    /// Ends it.
    #[inline]
    pub fn end_value(&mut self) {
        if S::RECORDS {
            self.at.cursor.with(Buffer::end_value);
            self.is_recording = self.at.cursor.buffer().is_recording();
        }
    }

    /// Fails a live view at markup that browsers rearrange.
    #[inline]
    pub fn rearranged(&mut self, reason: &str, position: &str) {
        if self.is_recording() {
            self.status().at(position).fail(Error::new(
                ErrorKind::Markup,
                format!("this cannot be updated live: {reason}"),
            ));
        }
    }
}
