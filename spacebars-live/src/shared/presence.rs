//! Who has a page open.

use std::fmt;
use std::sync::{Arc, Mutex};

use spacebars_core::adapter::Handle;
use tokio::sync::watch;

use super::value::Shared;
use crate::lock::lock;

/// Who is connected to this server, in the order in which they came. A clone is another handle to
/// the same list.
///
/// A view enters its visitor with `Tab::join`. Someone with several pages open is listed once.
/// In a template it acts as a `Vec<T>`, and when it changes, every page that shows it is updated.
///
/// ```
/// use spacebars::live::{Presence, Tab};
///
/// #[derive(spacebars::Template)]
/// #[template(source = "{{#each aboard}}<b>{{this}}</b>{{/each}}")]
/// struct Deck {
///     tab: Tab<Self>,
///     aboard: Presence<String>,
/// }
///
/// fn board(name: String, aboard: Presence<String>) -> Deck {
///     let tab = Tab::default();
///     tab.join(&aboard, name);
///     Deck { tab, aboard }
/// }
/// ```
pub struct Presence<T> {
    list: Shared<Vec<T>>,
    /// Each with the number of their pages.
    counts: Arc<Mutex<Vec<(T, usize)>>>,
}

/// One page of one visitor, until it is dropped.
struct Stay<T: Clone + PartialEq>(Presence<T>, T);

impl<T> Presence<T> {
    /// Who is there now.
    #[must_use]
    pub fn get(&self) -> Arc<Vec<T>> {
        self.list.get()
    }

    /// Hears of each change from now on, for a task that tells other servers.
    #[must_use]
    pub fn subscribe(&self) -> watch::Receiver<()> {
        self.list.changes()
    }

    pub(crate) fn list(&self) -> &Shared<Vec<T>> {
        &self.list
    }
}

impl<T: Clone + PartialEq> Presence<T> {
    /// Lists `who` until the result is dropped.
    pub(crate) fn enter(&self, who: T) -> impl Sized + use<T> {
        let mut counts = lock(&self.counts);
        match counts.iter_mut().find(|(known, _)| *known == who) {
            Some((_, count)) => *count += 1,
            None => {
                counts.push((who.clone(), 1));
                self.publish(&counts);
            }
        }
        Stay(self.clone(), who)
    }

    fn publish(&self, counts: &[(T, usize)]) {
        self.list.set(counts.iter().map(|(who, _)| who.clone()).collect());
    }
}

impl<T: Clone + PartialEq> Drop for Stay<T> {
    fn drop(&mut self) {
        let mut counts = lock(&self.0.counts);
        let Some(at) = counts.iter().position(|(who, _)| *who == self.1) else { return };
        counts[at].1 -= 1;
        if counts[at].1 == 0 {
            counts.remove(at);
            self.0.publish(&counts);
        }
    }
}

#[doc(hidden)]
impl<T: 'static> Handle for Presence<T> {
    type Content = Vec<T>;

    fn address(&self) -> usize {
        Arc::as_ptr(&self.counts).addr()
    }

    fn load(&self) -> Arc<Vec<T>> {
        self.get()
    }
}

impl<T> Clone for Presence<T> {
    fn clone(&self) -> Self {
        Self { list: self.list.clone(), counts: self.counts.clone() }
    }
}

impl<T> Default for Presence<T> {
    fn default() -> Self {
        Self { list: Shared::default(), counts: Arc::default() }
    }
}

impl<T: fmt::Debug> fmt::Debug for Presence<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Presence").field(&self.get()).finish()
    }
}
