//! Values that are still being loaded.

use std::any::Any;
use std::collections::BTreeMap;
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::Pin;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::task::{Context, Wake, Waker};

use crate::provided::ProvidedValues;

/// A value that a page awaits with `{{#let name=value}}`.
///
/// A response sends what comes before it at once, and a live page gets a patch when it is there.
/// [`Template::render_async`](crate::Template::render_async) waits for it. If `T` is a `Result`,
/// its error makes the value `@rejected`.
///
/// The future runs only while one of those waits for it, and is dropped with the last clone.
///
/// ```
/// use spacebars::{Later, Template};
///
/// #[derive(Template)]
/// #[template(source = "<h1>Port</h1>{{#let n=ships}}<p>{{n}} ships</p>{{/let}}")]
/// struct Port { ships: Later<u32> }
///
/// # tokio::runtime::Builder::new_current_thread().build().unwrap().block_on(async {
/// let port = Port { ships: Later::new(async { 12 }) };
/// assert_eq!(port.render_async().await.unwrap(), "<h1>Port</h1><p>12 ships</p>");
/// # });
/// ```
pub struct Later<T>(Arc<Loading<T>>);

struct Loading<T> {
    /// The error is the message of a panic.
    outcome: OnceLock<Result<T, String>>,
    future: Mutex<Option<Pin<Box<dyn Future<Output = T> + Send>>>>,
    /// Only a [`Later::new`] has these, which it runs with.
    values: ProvidedValues,
    waiters: Arc<Waiters>,
    is_logged: AtomicBool,
}

/// The tasks that have polled a future since it last woke them. Its clones may be on many pages.
#[derive(Default)]
struct Waiters(Mutex<Vec<Waker>>);

impl Wake for Waiters {
    fn wake(self: Arc<Self>) {
        let wakers = std::mem::take(&mut *lock(&self.0));
        wakers.into_iter().for_each(Waker::wake);
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<T: Send + Sync + 'static> Later<T> {
    /// The value that `future` will give. It sees the values that are provided here.
    pub fn new(future: impl Future<Output = T> + Send + 'static) -> Self {
        Self::of(OnceLock::new(), Some(Box::pin(future)), ProvidedValues::current())
    }

    /// A value that is there already, as from a cache or in a test.
    pub fn ready(value: T) -> Self {
        Self::of(Ok(value).into(), None, ProvidedValues::new())
    }

    fn of(
        outcome: OnceLock<Result<T, String>>,
        future: Option<Pin<Box<dyn Future<Output = T> + Send>>>,
        values: ProvidedValues,
    ) -> Self {
        let future = Mutex::new(future);
        let waiters = Arc::default();
        Self(Arc::new(Loading { outcome, future, values, waiters, is_logged: false.into() }))
    }

    pub(crate) fn work(&self) -> Arc<dyn Work> {
        self.0.clone()
    }
}

impl<T> Later<T> {
    /// The value, if it has come.
    #[must_use]
    pub fn get(&self) -> Option<&T> {
        self.outcome()?.as_ref().ok()
    }

    pub(crate) fn outcome(&self) -> Option<&Result<T, String>> {
        self.0.outcome.get()
    }

    /// What it and its clones are known by.
    pub(crate) fn address(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    /// True only the first time, so that a failure is logged once however often it is shown.
    pub(crate) fn is_news(&self) -> bool {
        !self.0.is_logged.swap(true, Ordering::Relaxed)
    }
}

/// Clones share one run of the future.
impl<T> Clone for Later<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T: Default + Send + Sync + 'static> Default for Later<T> {
    fn default() -> Self {
        Self::ready(T::default())
    }
}

impl<T: fmt::Debug> fmt::Debug for Later<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Later").field(&self.get()).finish()
    }
}

/// A [`Later`] of any type.
pub(crate) trait Work: Send + Sync {
    /// Lets it go on, and says whether it has ended.
    fn advance(&self, context: &Context<'_>) -> bool;
}

impl<T: Send + Sync> Work for Loading<T> {
    fn advance(&self, context: &Context<'_>) -> bool {
        {
            let mut waiters = lock(&self.waiters.0);
            let has_outcome = self.outcome.get().is_some();
            // A task that is still among them has been woken by something else.
            if has_outcome || waiters.iter().any(|known| known.will_wake(context.waker())) {
                return has_outcome;
            }
            waiters.push(context.waker().clone());
        }
        let mut slot = lock(&self.future);
        let Some(future) = &mut *slot else { return true };
        let waker = Waker::from(self.waiters.clone());
        let poll = || self.values.during(|| future.as_mut().poll(&mut Context::from_waker(&waker)));
        let outcome = match catch_unwind(AssertUnwindSafe(poll)) {
            Ok(std::task::Poll::Pending) => return false,
            Ok(std::task::Poll::Ready(value)) => Ok(value),
            Err(panic) => Err(message_of(&*panic)),
        };
        self.outcome.get_or_init(|| outcome);
        *slot = None;
        waker.wake();
        true
    }
}

fn message_of(panic: &(dyn Any + Send)) -> String {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    let text = text.or_else(|| panic.downcast_ref::<&str>().copied());
    format!("its future panicked: {}", text.unwrap_or("there is no message"))
}

/// The values that a render has found not to be ready, by their addresses.
#[derive(Default)]
pub struct Unready(pub(crate) BTreeMap<usize, Arc<dyn Work>>);

impl Unready {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Lets them all go on.
    pub fn advance(&self, context: &Context<'_>) {
        for work in self.0.values() {
            work.advance(context);
        }
    }

    /// Lets them all go on, and takes out those that have ended. Gives their addresses, in order.
    pub fn take_ended(&mut self, context: &Context<'_>) -> Vec<usize> {
        let ended = self.0.extract_if(.., |_, work| work.advance(context));
        ended.map(|(address, _)| address).collect()
    }
}
