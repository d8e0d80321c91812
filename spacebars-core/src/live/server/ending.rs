//! Ends live connections, which would otherwise keep a server from ever shutting down.

use std::sync::Mutex;
use std::time::Duration;

use tokio::runtime::{Handle, Id};
use tokio::sync::watch;

use super::lock;

/// How long [`shutdown`] waits.
const GRACE: Duration = Duration::from_secs(10);

/// Whether each runtime is shutting down. Tests run many servers in one process, each in its own.
static RUNTIMES: Mutex<Vec<(Id, watch::Sender<bool>)>> = Mutex::new(Vec::new());

fn of_this_runtime() -> watch::Sender<bool> {
    let (id, mut runtimes) = (Handle::current().id(), lock(&RUNTIMES));
    if let Some((_, sender)) = runtimes.iter().find(|(known, _)| *known == id) {
        return sender.clone();
    }
    let sender = watch::Sender::new(false);
    runtimes.push((id, sender.clone()));
    sender
}

/// Ends every live connection of this tokio runtime, now and from now on.
///
/// Await it in axum's `with_graceful_shutdown`, which otherwise waits for them for ever. Actions
/// that are running get ten seconds to finish. Browsers reconnect, to another server or to the next.
pub async fn shutdown() {
    let sender = of_this_runtime();
    sender.send_replace(true);
    if tokio::time::timeout(GRACE, sender.closed()).await.is_err() {
        log::warn!(target: "spacebars", "some live connections had not ended after {GRACE:?}");
    }
}

/// Held by what [`shutdown`] ends, which it waits for until this is dropped.
pub(super) struct Ending(watch::Receiver<bool>);

impl Ending {
    pub fn new() -> Self {
        Self(of_this_runtime().subscribe())
    }

    pub async fn asked(&mut self) {
        self.0.wait_for(|is_asked| *is_asked).await.ok();
    }
}
