//! The state that all parts of one render share: its first error, how deep it is, and its bindings.
//!
//! Generated code has no early returns. A failure is noted here, the failed value counts as
//! nothing, and no further helper, inclusion or outer loop runs.

use std::cell::{Cell, OnceCell, RefCell};

use crate::action::Bindings;
use crate::adapter::Loaded;
use crate::error::{Error, ErrorKind};

/// How many templates may be inside each other while rendering.
const MAX_DEPTH: u32 = 1000;
/// How much stack they may use: half of what Rust gives a thread, unless it can grow.
const MAX_STACK: usize =
    if cfg!(all(feature = "reload", debug_assertions)) { usize::MAX } else { 1 << 20 };

/// Runs `work`. The interpreter takes many times the stack of compiled code, so with it the stack grows.
#[inline]
pub(crate) fn with_room<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(all(feature = "reload", debug_assertions))]
    return stacker::maybe_grow(1 << 20, 8 << 20, work);
    #[cfg(not(all(feature = "reload", debug_assertions)))]
    work()
}

/// See the module's documentation.
#[derive(Default)]
pub struct Status {
    error: Cell<Option<Error>>,
    failed: Cell<bool>,
    depth: Cell<u32>,
    stack_start: Cell<usize>,
    loaded: OnceCell<Box<Loaded>>,
    /// Where bindings are noted, if the render is for a page that answers events.
    pub(crate) bindings: Option<Box<RefCell<Bindings>>>,
}

impl Status {
    /// Whether the render has failed.
    #[inline]
    pub fn failed(&self) -> bool {
        self.failed.get()
    }

    #[cold]
    pub(crate) fn fail(&self, error: Error) {
        if !self.failed.replace(true) {
            self.error.set(Some(error));
        }
    }

    #[inline]
    pub(crate) fn result(&self) -> Result<(), Error> {
        self.error.take().map_or(Ok(()), Err)
    }

    /// Runs an inner template, unless that would go too deep.
    pub(crate) fn nested(&self, position: &'static str, render: impl FnOnce()) {
        let depth = self.depth.get();
        let stack = std::ptr::from_ref(&depth).addr();
        if depth == 0 {
            self.stack_start.set(stack);
        }
        if depth >= MAX_DEPTH || !(..MAX_STACK).contains(&self.stack_start.get().abs_diff(stack)) {
            let message = format!(
                "templates include each other more than {depth} levels deep; does the recursion end?"
            );
            self.fail(Error::new(ErrorKind::Recursion, message).at(position));
        } else if !self.failed() {
            self.depth.set(depth + 1);
            with_room(render);
            self.depth.set(depth);
        }
    }

    pub(crate) fn loaded(&self) -> &Loaded {
        self.loaded.get_or_init(Box::default)
    }

    pub(crate) fn at(&self, position: &'static str) -> Site<'_> {
        Site(self, position)
    }
}

/// A tag, as the place to blame for a failure.
#[derive(Clone, Copy)]
pub struct Site<'a>(pub &'a Status, pub &'static str);

impl Site<'_> {
    #[cold]
    pub(crate) fn fail(self, error: Error) {
        self.0.fail(error.at(self.1));
    }

    #[inline]
    pub(crate) fn ok<T>(self, result: Result<T, Error>) -> Option<T> {
        result.map_err(|error| self.fail(error)).ok()
    }
}
