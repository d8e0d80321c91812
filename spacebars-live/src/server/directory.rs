//! The sessions of this process, by their tickets.

use std::collections::BTreeMap;
use std::hash::Hash;
use std::sync::Mutex;

use tokio::sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel};

use super::credentials::Credentials;
use super::parked;
use super::socket::Link;
use super::terms::Claim;
use super::ticket::Ticket;
use crate::lock::lock;

static SESSIONS: Mutex<BTreeMap<Ticket, Listed>> = Mutex::new(BTreeMap::new());

#[derive(Clone)]
struct Listed {
    claim: Claim,
    arrivals: UnboundedSender<Arrival>,
}

/// A socket for a session that has had one before.
pub(super) struct Arrival {
    pub link: Link,
    /// That of the socket's URL.
    pub query: String,
    /// Whether the view is to show that, whatever it shows now.
    pub is_chosen: bool,
}

/// A session's place in the directory. `arrivals` closes if the session is to end.
pub(super) struct Listing {
    pub ticket: Ticket,
    pub arrivals: UnboundedReceiver<Arrival>,
}

impl Listing {
    pub fn new(claim: Claim) -> Option<Self> {
        let ticket = Ticket::new()?;
        let (sender, arrivals) = unbounded_channel();
        lock(&SESSIONS).insert(ticket, Listed { claim, arrivals: sender });
        Some(Self { ticket, arrivals })
    }

    pub fn amend(&self, change: impl FnOnce(&mut Claim)) {
        if let Some(listed) = lock(&SESSIONS).get_mut(&self.ticket) {
            change(&mut listed.claim);
        }
    }
}

impl Drop for Listing {
    fn drop(&mut self) {
        lock(&SESSIONS).remove(&self.ticket);
    }
}

/// The way to the session with `ticket`, if that may serve `request`.
pub(super) fn find(ticket: Ticket, request: &Claim) -> Option<UnboundedSender<Arrival>> {
    // The comparison runs the user's `Deserialize`, which must not happen under the lock.
    let listed = lock(&SESSIONS).get(&ticket).cloned()?;
    listed.claim.admits(request).then_some(listed.arrivals)
}

/// Ends every page that this process has for the visitor whom [`Live::visitor`](super::Live::visitor)
/// has named `id`, as after signing out. Give `id` in the same type as there.
///
/// An action that is running finishes, and no other starts. Each page then connects anew, so your
/// handler decides what becomes of it.
pub fn end_pages(id: impl Hash) {
    let visitor = Credentials::named(id);
    lock(&SESSIONS).retain(|_, listed| listed.claim.visitor != visitor);
    parked::remove_all_of(&visitor);
}
