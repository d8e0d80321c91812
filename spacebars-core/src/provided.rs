//! Values that helpers find by their type, such as a request's language or user.
//!
//! They form a chain, and the thread knows the chain that is in force. It is set only around
//! synchronous work, which is a render or one poll of a future, and is put back when that returns
//! or panics. So it never reaches another task that the same thread runs.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::pin::pin;
use std::sync::Arc;

use crate::status::Status;

thread_local! {
    static CURRENT: RefCell<ProvidedValues> = const { RefCell::new(ProvidedValues::new()) };
    /// How often a value has been looked for.
    static SEARCHES: Cell<u64> = const { Cell::new(0) };
}

/// A set of provided values, with at most one of each type in reach. A clone is cheap.
///
/// [`Template::provide`](crate::Template::provide) serves one template. This type serves any code:
/// a closure, a future, or a task that is to keep the values of the request that starts it.
///
/// ```
/// use spacebars::ProvidedValues;
///
/// struct Locale(&'static str);
///
/// let values = ProvidedValues::current().with(Locale("nb"));
/// let seen = values.during(|| spacebars::provided::<Locale>());
/// assert_eq!(seen.unwrap().0, "nb");
/// assert!(spacebars::provided::<Locale>().is_none());
/// ```
#[derive(Clone, Default)]
pub struct ProvidedValues(Option<Arc<Link>>);

struct Link {
    value: AnyValue,
    outer: ProvidedValues,
}

pub(crate) type AnyValue = Arc<dyn Any + Send + Sync>;

impl ProvidedValues {
    /// No values.
    #[must_use]
    pub const fn new() -> Self {
        Self(None)
    }

    /// The values that are provided to the code that calls this.
    #[must_use]
    pub fn current() -> Self {
        CURRENT.try_with(|current| current.borrow().clone()).unwrap_or_default()
    }

    /// Adds `value`, which hides any other of its type.
    #[must_use]
    pub fn with(self, value: impl Any + Send + Sync) -> Self {
        self.with_shared(Arc::new(value))
    }

    pub(crate) fn with_shared(self, value: AnyValue) -> Self {
        Self(Some(Arc::new(Link { value, outer: self })))
    }

    /// These values, and behind them those of `others`.
    pub(crate) fn before(&self, others: &Self) -> Self {
        let links: Vec<_> = self.links().collect();
        links.iter().rfold(others.clone(), |all, link| all.with_shared(link.value.clone()))
    }

    /// The value of the type `T`.
    #[must_use]
    pub fn get<T: Any>(&self) -> Option<&T> {
        self.link::<T>()?.value.downcast_ref()
    }

    fn link<T: Any>(&self) -> Option<&Arc<Link>> {
        SEARCHES.set(SEARCHES.get() + 1);
        self.links().find(|link| link.value.is::<T>())
    }

    fn links(&self) -> impl Iterator<Item = &Arc<Link>> {
        std::iter::successors(self.0.as_ref(), |link| link.outer.0.as_ref())
    }

    /// Runs `work` with these values, and no others.
    pub fn during<R>(&self, work: impl FnOnce() -> R) -> R {
        let _outer = Restore(replace_current(self.clone()));
        work()
    }

    /// Runs `future` with these values, and no others. Tasks that it spawns do not get them.
    ///
    /// This makes a middleware of any function:
    ///
    /// ```
    /// use axum::{extract::Request, middleware::Next, response::Response};
    /// use spacebars::ProvidedValues;
    ///
    /// struct CurrentPath(String);
    ///
    /// async fn provide_path(request: Request, next: Next) -> Response {
    ///     let path = CurrentPath(request.uri().path().to_owned());
    ///     ProvidedValues::current().with(path).around(next.run(request)).await
    /// }
    ///
    /// let layer = axum::middleware::from_fn(provide_path);
    /// let routes: axum::Router = axum::Router::new().layer(layer);
    /// ```
    pub async fn around<F: IntoFuture>(self, future: F) -> F::Output {
        let mut future = pin!(future.into_future());
        std::future::poll_fn(|context| self.during(|| future.as_mut().poll(context))).await
    }
}

// A chain never changes, and its values can be shared between threads.
impl UnwindSafe for ProvidedValues {}
impl RefUnwindSafe for ProvidedValues {}

impl fmt::Debug for ProvidedValues {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ProvidedValues").finish_non_exhaustive()
    }
}

fn replace_current(values: ProvidedValues) -> ProvidedValues {
    CURRENT.try_with(|current| current.replace(values)).unwrap_or_default()
}

/// Puts the thread's earlier values back when it is dropped.
struct Restore(ProvidedValues);

impl Drop for Restore {
    fn drop(&mut self) {
        replace_current(std::mem::take(&mut self.0));
    }
}

/// The provided value of the type `T`, for code that is no helper, such as a handler or an action.
///
/// ```
/// struct Locale(&'static str);
///
/// fn language() -> &'static str {
///     spacebars::provided::<Locale>().map_or("en", |locale| locale.0)
/// }
///
/// assert_eq!(language(), "en");
/// assert_eq!(spacebars::ProvidedValues::new().with(Locale("nb")).during(language), "nb");
/// ```
#[must_use]
pub fn provided<T: Any + Send + Sync>() -> Option<Arc<T>> {
    with_link::<T, _>(|link| link.value.clone().downcast().ok())
}

/// The provided value of the type `T`, held until the render ends so that a helper's result can
/// borrow from it.
pub fn lend_provided<T: Any>(status: &Status) -> Option<&T> {
    with_link::<T, _>(|link| {
        // Holding the link keeps its address from being used again.
        status.store().once(Arc::as_ptr(link).addr(), || link.clone())?.value.downcast_ref()
    })
}

/// What `read` makes of the provided value of the type `T`, which is quicker than keeping it.
#[cfg(feature = "fluent")]
#[inline]
pub(crate) fn read_provided<T: Any, R>(read: impl FnOnce(&T) -> R) -> Option<R> {
    with_link::<T, _>(|link| link.value.downcast_ref().map(read))
}

/// Runs `render`, and says whether it looked for a provided value. If not, its result is the same
/// whatever is provided.
pub fn noting_searches<R>(render: impl FnOnce() -> R) -> (R, bool) {
    let before = SEARCHES.get();
    let result = render();
    (result, SEARCHES.get() != before)
}

/// How often this thread has looked for a provided value.
pub fn searches() -> u64 {
    SEARCHES.get()
}

/// Whether the very same `values` are provided now. It counts as looking for one.
pub fn search_for_same(values: &ProvidedValues) -> bool {
    SEARCHES.set(SEARCHES.get() + 1);
    addresses(values, |_| true) == addresses(&ProvidedValues::current(), |_| true)
}

/// The address of each of `values` that `counts`. While two sets are held, equal addresses mean the
/// very same values.
pub fn addresses(values: &ProvidedValues, counts: fn(&dyn Any) -> bool) -> Vec<usize> {
    let counted = values.links().filter(|link| counts(&*link.value));
    counted.map(|link| Arc::as_ptr(&link.value).addr()).collect()
}

fn with_link<T: Any, R>(read: impl FnOnce(&Arc<Link>) -> Option<R>) -> Option<R> {
    CURRENT.try_with(|current| current.borrow().link::<T>().and_then(read)).ok()?
}
