//! The state that all parts of one render share: its first error, how deep it is, and what it
//! holds.
//!
//! Generated code has no early returns. A failure is noted here, the failed value counts as
//! nothing, and no further helper, inclusion or outer loop runs.

use std::any::Any;
use std::cell::{Cell, OnceCell};

use crate::dev_tools;
use crate::error::{Error, ErrorInternals, ErrorKind};
use crate::store::Store;

/// How many templates may be inside each other while rendering.
const MAX_DEPTH: u32 = 1000;
/// How many of those levels go unmeasured, so that the components of an ordinary page cost no call.
const SHALLOW: u32 = 3;
/// How much stack the others may use: half of what Rust gives a thread.
const MAX_STACK: usize = 1 << 20;

/// See the module's documentation.
#[derive(Default)]
pub struct Status {
    error: Cell<Option<Error>>,
    failed: Cell<bool>,
    depth: Cell<u32>,
    stack_start: Cell<usize>,
    store: OnceCell<Box<Store>>,
    attachment: Option<Box<dyn Any>>,
    /// What becomes of a `Later` that is not ready.
    pub on_pending: OnPending,
    /// What `regions` has noted. Most renders have nothing here.
    pub(crate) regions: OnceCell<Box<dyn Any>>,
}

/// What a render does about a `Later` that is not ready.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum OnPending {
    /// It fails.
    #[default]
    Fail,
    /// It leaves a place for what a later render gives.
    InOrder,
    /// The same, but where the template has something to show meanwhile, it shows that.
    Replace,
    /// It shows what it can, for a live page that renders again.
    Patch,
}

impl Status {
    /// The status of a render whose caller wants to hear of more than text, as a live page does of
    /// bindings.
    pub fn with_attachment(attachment: Box<dyn Any>) -> Self {
        Self { attachment: Some(attachment), ..Self::default() }
    }

    /// What [`Self::with_attachment`] was given, if it is a `T`.
    #[inline]
    pub fn attachment<T: 'static>(&self) -> Option<&T> {
        self.attachment.as_ref()?.downcast_ref()
    }

    /// The status of one render of a stream.
    #[inline]
    pub(crate) fn of_stream(can_replace: bool) -> Self {
        let on_pending = if can_replace { OnPending::Replace } else { OnPending::InOrder };
        Self { on_pending, ..Self::default() }
    }

    /// How many templates are around the one that is being written.
    pub(crate) fn depth(&self) -> u32 {
        self.depth.get()
    }

    /// Whether the render has failed.
    #[inline]
    pub fn failed(&self) -> bool {
        self.failed.get()
    }

    #[cold]
    pub fn fail(&self, error: Error) {
        if !self.failed.replace(true) {
            self.error.set(Some(error));
        }
    }

    #[inline]
    pub fn result(&self) -> Result<(), Error> {
        self.error.take().map_or(Ok(()), Err)
    }

    /// Adds `words` to the render's error, if that is about a value which does not fit.
    pub(crate) fn explain(&self, words: &str) {
        let explained = |error: Error| {
            if error.kind() == ErrorKind::Data { error.because(words) } else { error }
        };
        self.error.set(self.error.take().map(explained));
    }

    /// Runs an inner template, unless that would go too deep.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn nested(&self, position: &str, mut render: impl FnMut()) {
        let depth = self.depth.get();
        if depth >= SHALLOW {
            self.check_depth(position);
        }
        if !self.failed() {
            self.depth.set(depth + 1);
            match dev_tools::installed() {
                Some(tools) => tools.with_room(&mut render),
                None => render(),
            }
            self.depth.set(depth);
        }
    }

    #[inline(never)]
    fn check_depth(&self, position: &str) {
        let depth = self.depth.get();
        let stack = std::ptr::from_ref(&depth).addr();
        if depth == SHALLOW {
            self.stack_start.set(stack);
        }
        let is_stack_low =
            dev_tools::installed().is_none() && self.stack_start.get().abs_diff(stack) >= MAX_STACK;
        if depth >= MAX_DEPTH || is_stack_low {
            let message = format!(
                "templates include each other more than {depth} levels deep; does the recursion \
                 end?"
            );
            self.fail(Error::new(ErrorKind::Recursion, message).at(position));
        }
    }

    pub fn store(&self) -> &Store {
        self.store.get_or_init(Box::default)
    }

    #[inline]
    pub fn at<'a>(&'a self, position: &'a str) -> Site<'a> {
        Site(self, position)
    }
}

/// A tag, as the place to blame for a failure.
#[derive(Clone, Copy)]
pub struct Site<'a>(pub &'a Status, pub &'a str);

impl Site<'_> {
    #[cold]
    pub fn fail(self, error: Error) {
        self.0.fail(error.at(self.1));
    }

    #[inline]
    pub fn ok<T>(self, result: Result<T, Error>) -> Option<T> {
        result.map_err(|error| self.fail(error)).ok()
    }
}
