//! Work that goes on beside a view's events. Each piece is a task, which posts calls to the view.

use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use futures_util::FutureExt;
use futures_util::future::{AbortHandle, Abortable};
use futures_util::stream::{self, BoxStream, StreamExt};
use spacebars_core::ProvidedValues;
use spacebars_core::Truthy;
use spacebars_core::helper::block::Finishes;
use tokio::sync::{broadcast, mpsc, oneshot, watch};
use tokio::task::JoinHandle;
use tokio::time::{Instant, MissedTickBehavior, interval_at};

use super::callback::{Callback, calls, on};
use super::handle::Tab;
use super::mailbox::{MethodCall, TabRequest, Task};
use super::seats::Seat;
use crate::action::Outcome;
use crate::shared::{Presence, Shared};

/// Work that [`Tab::spawn`] has started. As a condition it is true until its result has been given.
///
/// Dropping it cancels the work. So assigning a newer one to the same field supersedes the older.
/// The default is not running.
///
/// ```
/// use spacebars::Template;
/// use spacebars::live::{Job, Tab, Visitor};
///
/// #[derive(Template, Default)]
/// #[template(source = r#"
///     <button {{on "click" sound}}>Sound</button> {{#if sounding}}Wait{{else}}{{depth}} m{{/if}}
/// "#)]
/// struct Sonar {
///     tab: Tab<Self>,
///     sounding: Job,
///     depth: u32,
/// }
///
/// impl Sonar {
///     fn sound(&mut self) {
///         self.sounding = self.tab.spawn(async { 40 }, |sonar, depth| sonar.depth = depth);
///     }
/// }
///
/// # tokio::runtime::Runtime::new().unwrap().block_on(async {
/// let mut visitor = Visitor::new(Sonar::default());
/// visitor.find("Sound").click().await?;
/// visitor.settle().await?;
/// assert!(visitor.html()?.contains("40 m"));
/// # Ok::<(), spacebars::Error>(()) }).unwrap();
/// ```
#[derive(Default)]
#[must_use = "dropping a job cancels it; keep it in a field of the view, or `detach` it"]
pub struct Job {
    is_running: Arc<AtomicBool>,
    cancel: Option<AbortHandle>,
}

impl Job {
    /// Whether its result is still to come.
    #[must_use]
    pub fn is_running(&self) -> bool {
        self.is_running.load(Relaxed)
    }

    /// Lets it run without this handle. It still ends with the view.
    pub fn detach(mut self) {
        self.cancel = None;
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        if let Some(cancel) = &self.cancel {
            self.is_running.store(false, Relaxed);
            cancel.abort();
        }
    }
}

impl Truthy for Job {
    fn is_truthy(&self) -> bool {
        self.is_running()
    }
}

impl fmt::Debug for Job {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Job").field("is_running", &self.is_running()).finish()
    }
}

/// What [`Tab::follow`] can follow: a `&Shared<T>`, a `&Presence<T>`, or the receiver of one of
/// tokio's `watch`, `broadcast` and `mpsc` channels.
///
/// ```
/// use spacebars::live::Tab;
///
/// struct Gauge {
///     wind: u32,
/// }
///
/// let (sensor, wind) = tokio::sync::watch::channel(8);
/// let tab = Tab::<Gauge>::default();
/// tab.follow(wind, |gauge: &mut Gauge, wind: u32| gauge.wind = wind);
/// ```
pub trait Source: Changes<<Self as Source>::Item> {
    /// What each change gives.
    type Item: Send + 'static;
}

/// The part of [`Source`] that only this crate calls.
pub trait Changes<Item> {
    /// One item for each change from now on.
    fn changes(self) -> BoxStream<'static, Item>;
}

impl<T: Send + Sync + 'static> Source for &Shared<T> {
    type Item = Arc<T>;
}

impl<T: Send + Sync + 'static> Changes<Arc<T>> for &Shared<T> {
    fn changes(self) -> BoxStream<'static, Arc<T>> {
        let shared = self.clone();
        Changes::changes(Shared::changes(self)).map(move |()| shared.get()).boxed()
    }
}

impl<T: Send + Sync + 'static> Source for &Presence<T> {
    type Item = Arc<Vec<T>>;
}

impl<T: Send + Sync + 'static> Changes<Arc<Vec<T>>> for &Presence<T> {
    fn changes(self) -> BoxStream<'static, Arc<Vec<T>>> {
        Changes::changes(self.list())
    }
}

impl<T: Clone + Send + Sync + 'static> Source for watch::Receiver<T> {
    type Item = T;
}

impl<T: Clone + Send + Sync + 'static> Changes<T> for watch::Receiver<T> {
    fn changes(self) -> BoxStream<'static, T> {
        let next = |mut receiver: Self| async {
            receiver.changed().await.ok()?;
            let value = receiver.borrow_and_update().clone();
            Some((value, receiver))
        };
        stream::unfold(self, next).boxed()
    }
}

/// A view that lags behind misses the oldest values.
impl<T: Clone + Send + 'static> Source for broadcast::Receiver<T> {
    type Item = T;
}

impl<T: Clone + Send + 'static> Changes<T> for broadcast::Receiver<T> {
    fn changes(self) -> BoxStream<'static, T> {
        let next = |mut receiver: Self| async {
            loop {
                match receiver.recv().await {
                    Err(broadcast::error::RecvError::Lagged(_)) => {}
                    received => return Some((received.ok()?, receiver)),
                }
            }
        };
        stream::unfold(self, next).boxed()
    }
}

macro_rules! queues {
    ($($receiver:ident),*) => {$(
        impl<T: Send + 'static> Source for mpsc::$receiver<T> {
            type Item = T;
        }

        impl<T: Send + 'static> Changes<T> for mpsc::$receiver<T> {
            fn changes(mut self) -> BoxStream<'static, T> {
                stream::poll_fn(move |context| self.poll_recv(context)).boxed()
            }
        }
    )*};
}

queues!(Receiver, UnboundedReceiver);

/// What the method that takes a job's result may return: nothing, or `Result<(), E>`.
///
/// ```
/// use spacebars::live::Tab;
///
/// struct Sonar {
///     depth: u32,
/// }
///
/// impl Sonar {
///     fn read(&mut self, echo: &str) -> Result<(), std::num::ParseIntError> {
///         self.depth = echo.parse()?;
///         Ok(())
///     }
/// }
///
/// let job = Tab::default().spawn(async { "40" }, Sonar::read);
/// ```
#[diagnostic::on_unimplemented(
    message = "the method for a job's result returns nothing or `Result<(), E>`, not `{Self}`",
    note = "it cannot be async; do all the waiting in the job"
)]
pub trait JobResult: Finishes {}

#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl<R: Finishes> JobResult for R {}

struct Spawned {
    handle: JoinHandle<()>,
    /// The flag that the task's [`Job`] reads, if it has one.
    is_running: Option<Arc<AtomicBool>>,
}

impl Task for Spawned {
    fn is_finished(&self) -> bool {
        self.handle.is_finished() && !self.is_awaited()
    }

    fn is_awaited(&self) -> bool {
        self.is_running.as_ref().is_some_and(|is_running| is_running.load(Relaxed))
    }
}

impl Drop for Spawned {
    fn drop(&mut self) {
        self.handle.abort();
    }
}

/// All work starts when the page has connected, and ends with the view.
impl<V: 'static> Tab<V> {
    /// *Needs the feature `axum`.*
    /// Runs `work` while other events go on, and then calls `method` with its result.
    pub fn spawn<T: Send + 'static, R: JobResult>(
        &self,
        work: impl Future<Output = T> + Send + 'static,
        method: impl FnOnce(&mut V, T) -> R + Send + 'static,
    ) -> Job {
        let is_running = Arc::new(AtomicBool::new(true));
        let mailbox = Arc::downgrade(&self.mailbox);
        let (cancel, cancelled) = AbortHandle::new_pair();
        let flag = is_running.clone();
        let task = async move {
            let Ok(result) = Abortable::new(AssertUnwindSafe(work).catch_unwind(), cancelled).await
            else {
                return;
            };
            // It may be superseded while this call waits for its turn.
            let call = on(move |view| match (flag.swap(false, Relaxed), result) {
                (false, _) => Outcome::Done.at_once(),
                (true, Ok(value)) => {
                    Outcome::of(method(view, value).finished(), Outcome::Done).at_once()
                }
                (true, Err(_)) => {
                    Outcome::Failed("the work of `Tab::spawn` panicked".into()).at_once()
                }
            });
            mailbox.upgrade().inspect(|mailbox| mailbox.post_result(call));
        };
        self.start(task, Some(is_running.clone()));
        Job { is_running, cancel: Some(cancel) }
    }

    /// *Needs the feature `axum`.*
    /// Calls `method` after each `period`.
    pub fn every<W>(&self, period: Duration, method: impl for<'a> Callback<'a, V, (), W>) {
        // Neither no time nor endless time can be a timer's period.
        let period = period.clamp(Duration::from_millis(1), Duration::from_secs(u32::MAX.into()));
        let mut timer = None;
        let ticks = stream::poll_fn(move |context| {
            let timer = timer.get_or_insert_with(|| interval_at(Instant::now() + period, period));
            timer.set_missed_tick_behavior(MissedTickBehavior::Delay);
            timer.poll_tick(context).map(|_| Some(()))
        });
        self.call_for_each(ticks.boxed(), calls(method));
    }

    /// *Needs the feature `axum`.*
    /// Calls `method` whenever `source` has changed, from now on. It may take the new value.
    pub fn follow<S: Source, W>(
        &self,
        source: S,
        method: impl for<'a> Callback<'a, V, S::Item, W>,
    ) {
        self.call_for_each(source.changes(), calls(method));
    }

    /// *Needs the feature `axum`.*
    /// Lists `who` in `presence` whenever this page is connected.
    pub fn join<T: Clone + PartialEq + Send + Sync + 'static>(
        &self,
        presence: &Presence<T>,
        who: T,
    ) {
        let presence = presence.clone();
        self.mailbox.post(TabRequest::Sit(Seat::new(move || presence.enter(who.clone()))));
    }

    fn call_for_each<T: Send + 'static>(
        &self,
        mut values: BoxStream<'static, T>,
        call: Arc<dyn Fn(T) -> MethodCall + Send + Sync>,
    ) {
        let mailbox = Arc::downgrade(&self.mailbox);
        let task = async move {
            while let Some(value) = values.next().await {
                // Only one call waits at a time, so that a slow view is not buried.
                let (has_begun, begun) = oneshot::channel::<()>();
                let call = call(value);
                let call: MethodCall = Box::new(move |state| {
                    drop(has_begun);
                    call(state)
                });
                mailbox.upgrade().inspect(|mailbox| mailbox.post_result(call));
                begun.await.ok();
            }
        };
        self.start(task, None);
    }

    fn start(
        &self,
        task: impl Future<Output = ()> + Send + 'static,
        is_running: Option<Arc<AtomicBool>>,
    ) {
        let start = |values: ProvidedValues| {
            let handle = tokio::spawn(values.around(Box::pin(task)));
            Box::new(Spawned { handle, is_running }) as Box<dyn Task>
        };
        self.mailbox.post(TabRequest::Start(Box::new(start)));
    }
}
