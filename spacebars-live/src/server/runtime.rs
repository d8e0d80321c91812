//! The limits of one tokio runtime's live pages, and whether they are shutting down.

use std::sync::Once;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use axum::http::StatusCode;
use axum::http::header::RETRY_AFTER;
use axum::response::{IntoResponse, Response};
use tokio::sync::watch;

const CONNECTION_LIMIT: usize = 20_000;
/// How long a shutdown waits.
const GRACE: Duration = Duration::from_secs(10);

#[derive(Default)]
pub(super) struct Runtime {
    is_ending: watch::Sender<bool>,
    limit: AtomicUsize,
    /// By [`Limited`].
    counts: [AtomicUsize; 4],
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

/// Held by whatever a shutdown ends. The shutdown waits until this is dropped.
pub(super) struct Ending(watch::Receiver<bool>);

impl Runtime {
    pub fn new() -> Self {
        Self { limit: CONNECTION_LIMIT.into(), ..Self::default() }
    }

    pub fn limit_connections(&self, limit: usize) {
        self.limit.store(limit, Relaxed);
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
}

impl Ending {
    pub async fn asked(&mut self) {
        self.0.wait_for(|is_asked| *is_asked).await.ok();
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
