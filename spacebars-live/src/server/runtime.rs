//! What all the live pages of one server have in common: its limits, and whether it is shutting down.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, Once};

use axum::http::StatusCode;
use axum::http::header::RETRY_AFTER;
use axum::response::{IntoResponse, Response};
use tokio::runtime::{Handle, Id};
use tokio::sync::watch;

use crate::action::sent::UploadLimits;
use crate::lock::lock;

const CONNECTION_LIMIT: usize = 20_000;
const UPLOAD_LIMIT: u64 = 1 << 30;

/// Tests run many servers in one process, each in a tokio runtime of its own.
static RUNTIMES: Mutex<Vec<(Option<Id>, &Runtime)>> = Mutex::new(Vec::new());

#[derive(Default)]
pub(super) struct Runtime {
    pub is_ending: watch::Sender<bool>,
    limit: AtomicUsize,
    /// By [`Counted`].
    counts: [AtomicUsize; 4],
    /// Absent unless it has been set.
    upload_limit: Mutex<Option<u64>>,
    /// The bytes of all uploads that are expected or held.
    uploaded: AtomicU64,
}

#[derive(Clone, Copy)]
pub(super) enum Counted {
    /// A socket or an event stream.
    Connection,
    /// A view that waits for its page to come back.
    Lingering,
    /// Any view: one of those two kinds, or one whose action outlasts its socket.
    View,
    /// A view that waits for its page's first socket.
    Parked,
}

/// One of a limited number, until it is dropped.
pub(super) struct Permit(&'static AtomicUsize);

/// Room for so many bytes of an upload, until it is dropped.
pub(super) struct Space(&'static AtomicU64, u64);

impl Runtime {
    pub fn current() -> &'static Self {
        let (id, mut runtimes) =
            (Handle::try_current().ok().map(|handle| handle.id()), lock(&RUNTIMES));
        if let Some((_, runtime)) = runtimes.iter().find(|(known, _)| *known == id) {
            return runtime;
        }
        let runtime =
            Box::leak(Box::new(Self { limit: CONNECTION_LIMIT.into(), ..Self::default() }));
        runtimes.push((id, runtime));
        runtime
    }

    pub fn permit(&'static self, counted: Counted) -> Option<Permit> {
        let (count, limit) = (&self.counts[counted as usize], self.limit.load(Relaxed));
        let limit = match counted {
            Counted::Connection | Counted::Lingering => limit,
            Counted::View => limit.saturating_mul(3),
            // A plain GET makes one of these, so there is less room for them.
            Counted::Parked => limit.div_ceil(10),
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
            TOLD.call_once(|| log::warn!(target: "spacebars", "refused an upload past the server's limit; see `live::limit_uploads`"));
            return None;
        }
        Some(Space(&self.uploaded, bytes))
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

/// Sets how many sockets and event streams may be open at once. The default is 20,000.
///
/// A further one gets 503, and its page tries again. As many views may wait for their pages to
/// come back. The limit belongs to the current tokio runtime, so call this inside that.
pub fn limit_connections(limit: usize) {
    Runtime::current().limit.store(limit, Relaxed);
}

/// Sets how many bytes all uploads may take together, from when they are asked for until their last
/// `Upload` is dropped. Past that, a file's field gets a message.
///
/// The default is 1 GiB, or what one event may upload if that is more. The limit belongs to the
/// current tokio runtime, so call this inside that.
pub fn limit_uploads(bytes: u64) {
    *lock(&Runtime::current().upload_limit) = Some(bytes);
}

/// The answer to a connection past the limit.
pub(super) fn busy() -> Response {
    static TOLD: Once = Once::new();
    TOLD.call_once(|| log::warn!(target: "spacebars", "refused a connection past the limit; see `live::limit_connections`"));
    (StatusCode::SERVICE_UNAVAILABLE, [(RETRY_AFTER, "5")], "Too many connections").into_response()
}
