//! Block helpers written in Rust.

use std::cell::Cell;
use std::fmt;
use std::marker::PhantomData;

use spacebars_shared::dialect::Dialect;

use super::play::{Play, Stage, Turn};
use crate::error::{Error, ErrorKind, Source};
use crate::output::Buffer;
use crate::trusted::Trust;
use crate::value::Kind;
use crate::{AsValue, SafeString, Value};

/// The content of a block, for a helper to render any number of times.
///
/// A helper with a `&mut Block<'_, T>` parameter is called as `{{#name}}…{{/name}}`. `T` is the
/// data context that it gives the content; with the default `()`, the content keeps the context
/// around the block.
pub struct Block<'a, T: ?Sized = ()>(&'a mut (dyn Host<T> + 'a));

/// Hides the buffer's lifetime from [`Block`].
trait Host<T: ?Sized> {
    fn render(&mut self, context: &T);
    fn render_else(&mut self);
    fn capture(&mut self, context: &T) -> String;
    fn write(&mut self, value: Value<'_>);
}

impl<T: ?Sized> Block<'_, T> {
    /// Renders the content with `context` as its data.
    pub fn render(&mut self, context: &T) {
        self.0.render(context);
    }

    /// Renders the `{{else}}` branch, if there is one.
    pub fn render_else(&mut self) {
        self.0.render_else();
    }

    /// Gives the rendered content instead of writing it.
    #[must_use]
    pub fn capture(&mut self, context: &T) -> SafeString {
        SafeString::new(self.0.capture(context))
    }

    /// Writes `value` as a double-braced tag would: text is escaped and a [`SafeString`] is not.
    ///
    /// Among attributes, and in a URL, script or style, this fails the render.
    pub fn write(&mut self, value: impl AsValue) {
        self.0.write(value.as_value());
    }
}

impl<T: ?Sized> fmt::Debug for Block<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Block").finish_non_exhaustive()
    }
}

struct Playing<'s, 'b, 'a, F>(&'s mut Stage<'b, 'a>, F);

impl<T: ?Sized, F: Fn(&mut Buffer<'_>, &T, Turn)> Host<T> for Playing<'_, '_, '_, F> {
    fn render(&mut self, context: &T) {
        if !self.0.buffer.status.failed() {
            self.1(self.0.buffer, context, Turn::default());
        }
    }

    fn render_else(&mut self) {
        self.0.inverse();
    }

    fn capture(&mut self, context: &T) -> String {
        self.0.buffer.capture(|buffer| self.1(buffer, context, Turn::default()))
    }

    fn write(&mut self, value: Value<'_>) {
        match self.0.escape {
            Some(escape) => {
                // Captured text is escaped already, and Handlebars keeps the references in markup.
                let dialect = match value.0 { Kind::Trusted(Trust::Markup, _) => Dialect::Handlebars, _ => self.0.dialect };
                self.0.buffer.print(value, escape, dialect, self.0.position)
            }
            None => self.0.fail(Error::data("among attributes, and in a URL, script or style, a block helper can only render its content")),
        }
    }
}

/// A block helper with its arguments, waiting for its content.
pub struct BlockHelper<T: ?Sized, F>(Cell<Option<F>>, PhantomData<fn(&T)>);

pub type Finished = Result<(), Source>;

pub fn block_helper<T: ?Sized, F: FnOnce(&mut Block<'_, T>) -> Finished>(
    run: F,
) -> BlockHelper<T, F> {
    BlockHelper(Cell::new(Some(run)), PhantomData)
}

/// What a block helper may return.
#[diagnostic::on_unimplemented(
    message = "a block helper returns nothing or `Result<(), E>`, not `{Self}`",
    note = "give output to `Block::write`"
)]
pub trait Finishes {
    fn finished(self) -> Finished;
}

impl Finishes for () {
    fn finished(self) -> Finished {
        Ok(())
    }
}

impl<E: Into<Source>> Finishes for Result<(), E> {
    fn finished(self) -> Finished {
        self.map_err(E::into)
    }
}

impl<T: ?Sized, F: FnOnce(&mut Block<'_, T>) -> Finished> Play for Option<&BlockHelper<T, F>> {
    type Given = T;

    fn play(self, stage: &mut Stage<'_, '_>, main: impl Fn(&mut Buffer<'_>, &T, Turn)) {
        let Some(run) = self.and_then(|helper| helper.0.take()) else { return };
        if let Err(cause) = run(&mut Block(&mut Playing(stage, main))) {
            stage.fail(Error::new(ErrorKind::Helper, "the call failed").caused_by(cause));
        }
    }
}
