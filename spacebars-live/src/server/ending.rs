//! Ends live connections, which would otherwise keep a server from ever shutting down.

use std::time::Duration;

use tokio::sync::watch;

use super::runtime::Runtime;

/// How long [`shutdown`] waits.
const GRACE: Duration = Duration::from_secs(10);

/// Ends every live connection of this tokio runtime, now and from now on.
///
/// Await it in axum's `with_graceful_shutdown`, which otherwise waits for them for ever. Actions
/// that are running get ten seconds to finish. Browsers reconnect, to another server or to the next.
pub async fn shutdown() {
    let sender = &Runtime::current().is_ending;
    sender.send_replace(true);
    if tokio::time::timeout(GRACE, sender.closed()).await.is_err() {
        log::warn!(target: "spacebars", "some live connections had not ended after {GRACE:?}");
    }
}

/// Held by what [`shutdown`] ends, which it waits for until this is dropped.
pub(super) struct Ending(watch::Receiver<bool>);

impl Ending {
    pub fn new() -> Self {
        Self(Runtime::current().is_ending.subscribe())
    }

    pub async fn asked(&mut self) {
        self.0.wait_for(|is_asked| *is_asked).await.ok();
    }
}
