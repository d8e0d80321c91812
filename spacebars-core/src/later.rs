//! Values that are still being loaded.

use std::any::Any;
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::Pin;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock};
use std::task::{Context, Poll, Waker};

use crate::provided::ProvidedValues;
use crate::unready::{Waiter, Waiters, Work, lock};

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
    /// What was provided where it was made.
    values: ProvidedValues,
    /// What the future runs with: the values of the first page that waits for it, and then those.
    all_values: OnceLock<ProvidedValues>,
    waiters: Arc<Waiters>,
    is_logged: AtomicBool,
}

impl<T: Send + Sync + 'static> Later<T> {
    /// The value that `future` will give. It sees the values that are provided to its page, and
    /// those that are provided here.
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
        Self(Arc::new(Loading {
            outcome,
            future,
            values,
            all_values: OnceLock::new(),
            waiters,
            is_logged: false.into(),
        }))
    }

    /// What the page that is being rendered is to wait for.
    pub(crate) fn work(&self) -> Arc<dyn Work> {
        self.0.all_values.get_or_init(|| ProvidedValues::current().before(&self.0.values));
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
    pub(crate) fn take_first_report(&self) -> bool {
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

impl<T: Send + Sync> Work for Loading<T> {
    fn advance(&self, waiter: Waiter) -> bool {
        if self.outcome.get().is_some() {
            return true;
        }
        self.waiters.add(waiter);
        let mut slot = lock(&self.future);
        let Some(future) = &mut *slot else { return true };
        let waker = Waker::from(self.waiters.clone());
        let values = self.all_values.get().unwrap_or(&self.values);
        let poll = || values.during(|| future.as_mut().poll(&mut Context::from_waker(&waker)));
        let outcome = match catch_unwind(AssertUnwindSafe(poll)) {
            Ok(Poll::Pending) => return false,
            Ok(Poll::Ready(value)) => Ok(value),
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
