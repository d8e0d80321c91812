//! What all the live pages of one server have in common: its limits, and whether it is shutting down.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use axum::http::StatusCode;
use axum::http::header::RETRY_AFTER;
use axum::response::{IntoResponse, Response};
use tokio::runtime::{Handle, Id};
use tokio::sync::watch;

use crate::lock::lock;

const CONNECTION_LIMIT: usize = 20_000;

/// Tests run many servers in one process, each in a tokio runtime of its own.
static RUNTIMES: Mutex<Vec<(Option<Id>, &Runtime)>> = Mutex::new(Vec::new());

#[derive(Default)]
pub(super) struct Runtime {
    pub is_ending: watch::Sender<bool>,
    limit: AtomicUsize,
    /// By [`Counted`].
    counts: [AtomicUsize; 4],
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

/// The answer to a connection past the limit.
pub(super) fn busy() -> Response {
    static TOLD: std::sync::Once = std::sync::Once::new();
    TOLD.call_once(|| log::warn!(target: "spacebars", "refused a connection past the limit; see `live::limit_connections`"));
    (StatusCode::SERVICE_UNAVAILABLE, [(RETRY_AFTER, "5")], "Too many connections").into_response()
}
