//! The one owner of all that the live pages of a process have in common.

use std::hash::Hash;

use super::carriers::Carriers;
use super::credentials::Credentials;
use super::directory::Directory;
use super::feed::Feeds;
use super::held::Holding;
use super::parked::Parking;
use super::runtime::Runtime;
use crate::per_runtime::PerRuntime;

/// It belongs to the process, so that a page finds its session whichever runtime takes its next
/// socket, and so that [`end_pages`] works on any thread.
pub(super) static HUB: Hub = Hub {
    sessions: Directory::new(),
    parked: Parking::new(),
    held: Holding::new(),
    streams: Carriers::new(),
    feeds: Feeds::new(),
    runtimes: PerRuntime::new(),
};

/// Each part has a lock of its own.
pub(super) struct Hub {
    /// The views that have had a socket.
    pub sessions: Directory,
    /// The views that wait for their first socket.
    pub parked: Parking,
    /// The answers that wait for a load.
    pub held: Holding,
    /// The event streams that are open.
    pub streams: Carriers,
    /// The renders that the streams of one channel share.
    pub feeds: Feeds,
    runtimes: PerRuntime<Runtime>,
}

impl Hub {
    /// The limits and the shutdown of the tokio runtime that calls this.
    pub fn runtime(&self) -> &'static Runtime {
        self.runtimes.current(Runtime::new)
    }
}

/// Ends every page that this process has for the visitor whom
/// [`Live::visitor`](super::Live::visitor) has named `id`, as after signing out. Give `id` in the
/// same type as there.
///
/// An action that is running finishes, and no other starts. Each page then connects anew, so your
/// handler decides what becomes of it.
pub fn end_pages(id: impl Hash) {
    let visitor = Credentials::named(id);
    HUB.sessions.remove_all_of(&visitor);
    HUB.parked.remove_all_of(&visitor);
}

/// Sets how many sockets and event streams may be open at once. The default is 20,000.
///
/// A further one gets 503, and its page tries again. As many views may wait for their pages to
/// come back. The limit belongs to the current tokio runtime, so call this inside that.
pub fn limit_connections(limit: usize) {
    HUB.runtime().limit_connections(limit);
}

/// Ends every live connection of this tokio runtime, now and from now on.
///
/// Await it in axum's `with_graceful_shutdown`, which otherwise waits for them for ever. Actions
/// that are running get ten seconds to finish. Browsers reconnect, to another server or to the
/// next.
pub async fn shutdown() {
    HUB.runtime().shut_down().await;
}
