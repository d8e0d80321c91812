//! The limits of one tokio runtime's live pages, and whether they are shutting down.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, Once};
use std::time::Duration;

use axum::http::StatusCode;
use axum::http::header::RETRY_AFTER;
use axum::response::{IntoResponse, Response};
use tokio::runtime::{Handle, Id};
use tokio::sync::watch;

use crate::action::sent::UploadLimits;
use crate::lock::lock;

const CONNECTION_LIMIT: usize = 20_000;
const UPLOAD_LIMIT: u64 = 1 << 30;
/// How long a shutdown waits.
const GRACE: Duration = Duration::from_secs(10);

/// Tests run many servers in one process, each in a tokio runtime of its own.
pub(super) struct Runtimes(Mutex<Vec<(Option<Id>, &'static Runtime)>>);

#[derive(Default)]
pub(super) struct Runtime {
    is_ending: watch::Sender<bool>,
    limit: AtomicUsize,
    /// By [`Limited`].
    counts: [AtomicUsize; 4],
    /// Absent unless it has been set.
    upload_limit: Mutex<Option<u64>>,
    /// The bytes of all uploads that are expected or held.
    uploaded: AtomicU64,
}

#[derive(Clone, Copy)]
pub(super) enum Limited {
    /// A socket or an event stream.
    Connection,
    /// A view that waits for its page to come back.
    Lingering,
    /// Any view: connected, lingering, or with an action that outlasts its socket.
    View,
    /// A view that waits for its page's first socket.
    Parked,
}

/// One of a limited number, until it is dropped.
pub(super) struct Permit(&'static AtomicUsize);

/// Room for so many bytes of an upload, until it is dropped.
pub(super) struct Space(&'static AtomicU64, u64);

/// Held by whatever a shutdown ends. The shutdown waits until this is dropped.
pub(super) struct Ending(watch::Receiver<bool>);

impl Runtimes {
    pub const fn new() -> Self {
        Self(Mutex::new(Vec::new()))
    }

    pub fn current(&self) -> &'static Runtime {
        let id = Handle::try_current().ok().map(|handle| handle.id());
        let mut runtimes = lock(&self.0);
        if let Some((_, runtime)) = runtimes.iter().find(|(known, _)| *known == id) {
            return runtime;
        }
        let runtime = Runtime { limit: CONNECTION_LIMIT.into(), ..Runtime::default() };
        let runtime = Box::leak(Box::new(runtime));
        runtimes.push((id, runtime));
        runtime
    }
}

impl Runtime {
    pub fn limit_connections(&self, limit: usize) {
        self.limit.store(limit, Relaxed);
    }

    pub fn limit_uploads(&self, bytes: u64) {
        *lock(&self.upload_limit) = Some(bytes);
    }

    pub fn ending(&self) -> Ending {
        Ending(self.is_ending.subscribe())
    }

    /// Asks each holder of an [`Ending`] to end, and waits for them.
    pub async fn shut_down(&self) {
        self.is_ending.send_replace(true);
        if tokio::time::timeout(GRACE, self.is_ending.closed()).await.is_err() {
            log::warn!(target: "spacebars", "some live connections had not ended after {GRACE:?}");
        }
    }

    pub fn permit(&'static self, counted: Limited) -> Option<Permit> {
        let count = &self.counts[counted as usize];
        let limit = self.limit.load(Relaxed);
        let limit = match counted {
            Limited::Connection | Limited::Lingering => limit,
            Limited::View => limit.saturating_mul(3),
            // A plain GET makes one of these, so there is less room for them.
            Limited::Parked => limit.div_ceil(10),
        };
        count.fetch_update(Relaxed, Relaxed, |count| (count < limit).then_some(count + 1)).ok()?;
        Some(Permit(count))
    }

    /// By default there is room at least for one event of a page with these `limits`.
    pub fn space(&'static self, bytes: u64, limits: UploadLimits) -> Option<Space> {
        let one_event = limits.bytes.saturating_mul(limits.files as u64);
        let limit = lock(&self.upload_limit).unwrap_or(UPLOAD_LIMIT.max(one_event));
        let with_it = |held: u64| held.checked_add(bytes).filter(|all| *all <= limit);
        if self.uploaded.fetch_update(Relaxed, Relaxed, with_it).is_err() {
            static TOLD: Once = Once::new();
            TOLD.call_once(|| {
                log::warn!(
                    target: "spacebars",
                    "refused an upload past the server's limit; see `live::limit_uploads`"
                );
            });
            return None;
        }
        Some(Space(&self.uploaded, bytes))
    }
}

impl Ending {
    pub async fn asked(&mut self) {
        self.0.wait_for(|is_asked| *is_asked).await.ok();
    }
}

impl Drop for Space {
    fn drop(&mut self) {
        self.0.fetch_sub(self.1, Relaxed);
    }
}

impl Drop for Permit {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Relaxed);
    }
}

/// The answer to a connection past the limit.
pub(super) fn busy() -> Response {
    static TOLD: Once = Once::new();
    TOLD.call_once(|| {
        log::warn!(
            target: "spacebars",
            "refused a connection past the limit; see `live::limit_connections`"
        );
    });
    (StatusCode::SERVICE_UNAVAILABLE, [(RETRY_AFTER, "5")], "Too many connections").into_response()
}
