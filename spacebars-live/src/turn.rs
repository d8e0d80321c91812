//! Which page's method is running on this thread. By that a `Sender` tells a child from a task, and
//! a `Shared` knows who has changed it.

use std::cell::Cell;
use std::future::poll_fn;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use spacebars_core::ProvidedValues;

use crate::action::Running;

thread_local!(static RUNNING: Cell<Option<Page>> = const { Cell::new(None) });

/// One mounted view, among all of this process.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Page(u64);

/// Ends a turn, also after a panic.
struct Restore(Option<Page>);

impl Drop for Restore {
    fn drop(&mut self) {
        RUNNING.set(self.0);
    }
}

impl Page {
    pub fn new() -> Self {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        Self(COUNT.fetch_add(1, Relaxed))
    }

    /// Runs the method that `start` calls as one of this page's, with these `values`.
    pub fn turn<'a>(
        self,
        values: ProvidedValues,
        start: impl FnOnce() -> Running<'a>,
    ) -> Running<'a> {
        let mut method = self.during(&values, start);
        Box::pin(poll_fn(move |context| self.during(&values, || method.as_mut().poll(context))))
    }

    fn during<T>(self, values: &ProvidedValues, work: impl FnOnce() -> T) -> T {
        let _restore = Restore(RUNNING.replace(Some(self)));
        values.during(work)
    }
}

pub(crate) fn current() -> Option<Page> {
    RUNNING.get()
}

pub(crate) fn is_of(page: Option<Page>) -> bool {
    page.is_some() && current() == page
}
