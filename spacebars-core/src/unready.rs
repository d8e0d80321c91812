//! Runs the futures that one page waits for, each only when it has been woken.

use std::collections::BTreeMap;
use std::mem::take;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::task::{Context, Wake, Waker};

pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A `Later` of any type.
pub(crate) trait Work: Send + Sync {
    /// Lets it go on, and says whether it has ended. If not, it will wake `waiter`.
    fn advance(&self, waiter: Waiter) -> bool;
}

/// What one page has heard from its futures.
#[derive(Default)]
struct Inbox {
    /// The addresses of those that can go on.
    woken: Vec<usize>,
    task: Option<Waker>,
}

/// A page that waits, with the address by which it knows the value.
pub(crate) struct Waiter(Weak<Mutex<Inbox>>, usize);

/// The pages that wait for one future. Its clones may be on many.
#[derive(Default)]
pub(crate) struct Waiters(Mutex<Vec<Waiter>>);

impl Waiters {
    pub fn add(&self, waiter: Waiter) {
        let mut all = lock(&self.0);
        if all.len() == all.capacity() {
            all.retain(|known| known.0.strong_count() > 0);
        }
        all.push(waiter);
    }
}

impl Wake for Waiters {
    fn wake(self: Arc<Self>) {
        let all = take(&mut *lock(&self.0));
        for Waiter(inbox, address) in all {
            let Some(inbox) = inbox.upgrade() else { continue };
            let mut inbox = lock(&inbox);
            inbox.woken.push(address);
            let task = inbox.task.take();
            drop(inbox);
            task.into_iter().for_each(Waker::wake);
        }
    }
}

/// The values that a render has found not to be ready, by their addresses.
#[derive(Default)]
pub struct Unready {
    all: BTreeMap<usize, Arc<dyn Work>>,
    /// Those that have never been run for this page.
    new: Vec<usize>,
    inbox: Option<Arc<Mutex<Inbox>>>,
}

impl Unready {
    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    pub(crate) fn has(&self, address: usize) -> bool {
        self.all.contains_key(&address)
    }

    pub(crate) fn add(&mut self, address: usize, work: Arc<dyn Work>) {
        if self.all.insert(address, work).is_none() {
            self.new.push(address);
        }
    }

    pub(crate) fn add_all(&mut self, more: Self) {
        more.all.into_iter().for_each(|(address, work)| self.add(address, work));
    }

    /// Whether any is held by nothing else, and so not by the page.
    pub(crate) fn has_orphans(&self) -> bool {
        self.all.values().any(|work| Arc::strong_count(work) == 1)
    }

    /// Lets them go on, and takes out those that have ended. Gives their addresses.
    pub fn take_ended(&mut self, context: &Context<'_>) -> Vec<usize> {
        if self.all.is_empty() {
            return Vec::new();
        }
        let inbox = self.inbox.get_or_insert_default();
        let mut woken = {
            let mut inbox = lock(inbox);
            inbox.task = Some(context.waker().clone());
            take(&mut inbox.woken)
        };
        woken.append(&mut self.new);
        woken.retain(|address| {
            let waiter = Waiter(Arc::downgrade(inbox), *address);
            self.all.get(address).is_some_and(|work| work.advance(waiter))
                && self.all.remove(address).is_some()
        });
        woken
    }
}
