//! Block helpers written in Rust.

use std::cell::Cell;
use std::fmt;
use std::marker::PhantomData;

use super::block_dispatch::{BlockSite, RunBlock, Turn};
use super::variables::{Variables, note_variables};
use crate::buffer::{Buffer, Capture, Cursor};
use crate::error::{Error, ErrorKind, Source};
use crate::value::Object;
use crate::{AsValue, SafeString, Value};

/// The content of a block, for a helper to render any number of times.
///
/// A helper with a `&mut Block<'_, T>` parameter is called as `{{#name}}…{{/name}}`. `T` is the
/// data context that it gives the content; with the default `()`, the content keeps the context
/// around the block. With [`Variables`] as `Sets`, it can also set `@` variables.
///
/// ```
/// #[spacebars::helper]
/// fn repeat(times: u32, block: &mut spacebars::Block<'_>) {
///     (0..times).for_each(|_| block.render(&()));
/// }
///
/// assert_eq!(spacebars::template!("{{#repeat 2}}<hr>{{/repeat}}").render()?, "<hr><hr>");
/// # Ok::<(), spacebars::Error>(())
/// ```
pub struct Block<'a, T: ?Sized = (), Sets = ()>(&'a mut (dyn BlockHost<T> + 'a), PhantomData<Sets>);

/// Hides the buffer's lifetime from [`Block`].
trait BlockHost<T: ?Sized> {
    fn render(&mut self, context: &T, variables: Option<Object<'_>>);
    fn render_else(&mut self);
    fn begin_capture(&mut self) -> Capture;
    fn end_capture(&mut self, capture: Capture) -> String;
    fn write(&mut self, value: Value<'_>);
}

impl<T: ?Sized> Block<'_, T, Variables> {
    /// Renders the content with `context` as its data, and each of `variables` as `@name`.
    ///
    /// A name that is not among them is looked for in the loops and blocks outside.
    pub fn render_with(&mut self, context: &T, variables: &[(&str, Value<'_>)]) {
        let _noted = note_variables(variables);
        self.0.render(context, Some(Object(variables)));
    }
}

impl<T: ?Sized, Sets> Block<'_, T, Sets> {
    /// Renders the content with `context` as its data.
    #[inline]
    pub fn render(&mut self, context: &T) {
        self.0.render(context, None);
    }

    /// Renders the `{{else}}` branch, if there is one.
    #[inline]
    pub fn render_else(&mut self) {
        self.0.render_else();
    }

    /// Gives the rendered content instead of writing it.
    #[must_use]
    pub fn capture(&mut self, context: &T) -> SafeString {
        let capture = self.0.begin_capture();
        self.render(context);
        SafeString::new(self.0.end_capture(capture))
    }

    /// Writes `value` as a double-braced tag would: text is escaped and a [`SafeString`] is not.
    ///
    /// Among attributes, and in a URL, script or style, this fails the render.
    pub fn write(&mut self, value: impl AsValue) {
        self.0.write(value.as_value());
    }
}

impl<T: ?Sized, Sets> fmt::Debug for Block<'_, T, Sets> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Block").finish_non_exhaustive()
    }
}

/// A block that is being run. Where the helper is inlined, the compiler sees through [`BlockHost`].
struct RunningBlock<'s, 'b, 'a, Main> {
    site: BlockSite<'s>,
    cursor: &'s mut Cursor<'b, 'a>,
    main: Main,
}

impl<T: ?Sized, Main> BlockHost<T> for RunningBlock<'_, '_, '_, Main>
where
    Main: Fn(&mut Cursor<'_, '_>, &T, Option<Object<'_>>),
{
    /// The content is called from here alone, so that it is compiled once.
    #[inline]
    fn render(&mut self, context: &T, variables: Option<Object<'_>>) {
        if !self.cursor.buffer().status.failed() {
            // The helper may catch a panic of its content. The page so far must outlive that.
            self.cursor.save();
            (self.main)(self.cursor, context, variables);
        }
    }

    #[inline]
    fn render_else(&mut self) {
        self.site.inverse(self.cursor);
    }

    fn begin_capture(&mut self) -> Capture {
        self.cursor.with(Buffer::begin_capture)
    }

    fn end_capture(&mut self, capture: Capture) -> String {
        self.cursor.with(|buffer| buffer.end_capture(capture))
    }

    fn write(&mut self, value: Value<'_>) {
        self.cursor.with(|buffer| self.site.write(buffer, value));
    }
}

/// A block helper with its arguments, waiting for its content.
pub struct BlockHelper<T: ?Sized, Sets, F>(Cell<Option<F>>, PhantomData<fn(&T, Sets)>);

pub type Finished = Result<(), Source>;

#[inline]
pub fn block_helper<T: ?Sized, Sets, F: FnOnce(&mut Block<'_, T, Sets>) -> Finished>(
    run: F,
) -> BlockHelper<T, Sets, F> {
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
    #[inline]
    fn finished(self) -> Finished {
        Ok(())
    }
}

impl<E: Into<Source>> Finishes for Result<(), E> {
    fn finished(self) -> Finished {
        self.map_err(E::into)
    }
}

impl<T: ?Sized, Sets, F: FnOnce(&mut Block<'_, T, Sets>) -> Finished> RunBlock
    for Option<&BlockHelper<T, Sets, F>>
{
    type Given = T;
    type Sets = Sets;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run_block(
        self,
        site: BlockSite<'_>,
        cursor: &mut Cursor<'_, '_>,
        main: impl Fn(&mut Cursor<'_, '_>, &T, Turn<'_, Sets>),
    ) {
        let Some(run) = self.and_then(|helper| helper.0.take()) else { return };
        let main = move |cursor: &mut Cursor<'_, '_>, context: &T, set: Option<Object<'_>>| {
            main(cursor, context, Turn::alone(set));
        };
        if let Err(cause) = run(&mut Block(&mut RunningBlock { site, cursor, main }, PhantomData)) {
            let error = Error::new(ErrorKind::Helper, "the call failed").caused_by(cause);
            cursor.buffer().status.at(site.position).fail(error);
        }
    }
}
