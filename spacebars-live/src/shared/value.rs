//! State that many views show, and how a view learns which of it that is.

use std::cell::RefCell;
use std::fmt;
use std::sync::{Arc, Mutex};

use futures_util::future::select_all;
use spacebars_core::adapter::Handle;
use spacebars_core::untracked;
use tokio::sync::watch;

use crate::lock::lock;
use crate::turn::{self, Page};

/// A value that visitors share. A clone is another handle to the same value.
///
/// In a template it acts as its content. When it changes, every page whose last render read it is
/// updated. A change that a live render makes itself updates no page, or renders would never end.
///
/// ```
/// let seats = spacebars::live::Shared::new(12);
/// seats.clone().update(|seats| *seats -= 1);
/// assert_eq!(spacebars::template!("{{seats}} left").render()?, "11 left");
/// # Ok::<(), spacebars::Error>(())
/// ```
pub struct Shared<T>(Arc<Inner<T>>);

struct Inner<T> {
    value: Mutex<Arc<T>>,
    /// Held for a whole change, so that readers need not wait for one.
    writing: Mutex<()>,
    changes: watch::Sender<()>,
    /// Shared with the renders that have read it.
    history: Arc<Mutex<Revisions>>,
}

/// How often a value has changed.
#[derive(Clone, Copy, Default)]
struct Revisions {
    count: u64,
    /// The page whose method made the last change, if one did.
    author: Option<Page>,
    /// How many of the last changes are all that page's.
    in_a_row: u64,
}

impl<T> Shared<T> {
    /// Shares `value`.
    pub fn new(value: T) -> Self {
        let value = Mutex::new(Arc::new(value));
        let changes = watch::Sender::default();
        Self(Arc::new(Inner { value, writing: Mutex::new(()), changes, history: Arc::default() }))
    }

    /// The value as it is now. It holds no lock, and later changes leave it alone.
    #[must_use]
    pub fn get(&self) -> Arc<T> {
        untracked::note_read();
        READ.with_borrow_mut(|read| read.iter_mut().for_each(|read| read.add(&self.0)));
        lock(&self.0.value).clone()
    }

    /// Replaces the value.
    pub fn set(&self, value: T) {
        let _writing = lock(&self.0.writing);
        self.publish(value);
    }

    /// Changes a copy of the value, which then replaces it. So if `change` panics, nothing has
    /// changed.
    ///
    /// Changes run one at a time, so `change` must not call `set` or `update` on this same value.
    pub fn update<R>(&self, change: impl FnOnce(&mut T) -> R) -> R
    where
        T: Clone,
    {
        let _writing = lock(&self.0.writing);
        let mut value = T::clone(&self.get());
        let result = change(&mut value);
        self.publish(value);
        result
    }

    /// Hears of each change from now on.
    pub(crate) fn changes(&self) -> watch::Receiver<()> {
        self.0.changes.subscribe()
    }

    fn publish(&self, value: T) {
        let _old = std::mem::replace(&mut *lock(&self.0.value), Arc::new(value));
        if READ.with_borrow(Option::is_none) {
            let author = turn::current();
            let mut history = lock(&self.0.history);
            let before = if history.author == author { history.in_a_row } else { 0 };
            *history = Revisions { count: history.count + 1, author, in_a_row: before + 1 };
            self.0.changes.send_replace(());
        }
    }
}

#[doc(hidden)]
impl<T: 'static> Handle for Shared<T> {
    type Content = T;

    fn address(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    fn load(&self) -> Arc<T> {
        self.get()
    }
}

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T: Default> Default for Shared<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

impl<T: fmt::Debug> fmt::Debug for Shared<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Shared").field(&self.get()).finish()
    }
}

thread_local! {
    /// What the render on this thread has read.
    static READ: RefCell<Option<Dependencies>> = const { RefCell::new(None) };
}

/// The shared values that a render has read.
#[derive(Default)]
pub(crate) struct Dependencies(Vec<Dependency>);

struct Dependency {
    changes: watch::Receiver<()>,
    history: Arc<Mutex<Revisions>>,
    /// How often it had changed when it was read.
    count: u64,
}

impl Dependencies {
    /// Runs `render`, and gives what it read beside its result.
    pub fn of<R>(render: impl FnOnce() -> R) -> (R, Self) {
        /// Stops noting reads when dropped, since the thread goes on to other work even after a
        /// panic.
        struct Reading;
        impl Drop for Reading {
            fn drop(&mut self) {
                READ.set(None);
            }
        }
        READ.set(Some(Self::default()));
        let _reading = Reading;
        (render(), READ.take().unwrap_or_default())
    }

    fn add<T>(&mut self, value: &Inner<T>) {
        if !self.0.iter().any(|known| Arc::ptr_eq(&known.history, &value.history)) {
            let count = lock(&value.history).count;
            self.0.push(Dependency {
                changes: value.changes.subscribe(),
                history: value.history.clone(),
                count,
            });
        }
    }

    /// Whether any of them has been changed since by someone other than `page`.
    pub fn has_news_for(&self, page: Page) -> bool {
        self.0.iter().any(|Dependency { history, count, .. }| {
            let now = *lock(history);
            now.count - count > if now.author == Some(page) { now.in_a_row } else { 0 }
        })
    }

    /// Waits until one of them has changed since it was first read.
    pub async fn changed(&mut self) {
        while !self.0.is_empty() {
            let (result, at, _) =
                select_all(self.0.iter_mut().map(|read| Box::pin(read.changes.changed()))).await;
            if result.is_ok() {
                return;
            }
            self.0.swap_remove(at);
        }
        std::future::pending().await
    }
}
