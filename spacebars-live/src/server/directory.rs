//! The sessions, by their tickets.

use std::collections::BTreeMap;
use std::sync::Mutex;

use tokio::sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel};

use super::credentials::Credentials;
use super::message::PageState;
use super::recipient::Recipient;
use super::socket::Link;
use super::terms::Claim;
use super::ticket::Ticket;
use crate::lock::lock;

pub(super) struct Directory(Mutex<BTreeMap<Ticket, ListedSession>>);

#[derive(Clone)]
struct ListedSession {
    claim: Claim,
    arrivals: UnboundedSender<Arrival>,
}

/// A socket for a session that has had one before.
pub(super) struct Arrival {
    pub link: Link,
    pub shown: PageState,
    /// The query of the socket's URL.
    pub query: String,
    /// Whether the view is to show that query, whatever it shows now.
    pub is_chosen: bool,
    pub recipient: Box<Recipient>,
}

/// A session's place in the directory. `arrivals` closes if the session is to end.
pub(super) struct Listing {
    pub ticket: Ticket,
    pub arrivals: UnboundedReceiver<Arrival>,
    directory: &'static Directory,
}

impl Directory {
    pub const fn new() -> Self {
        Self(Mutex::new(BTreeMap::new()))
    }

    /// A place for a new session. Nothing if the system gives no random numbers.
    pub fn list(&'static self, claim: Claim) -> Option<Listing> {
        let ticket = Ticket::new()?;
        let (sender, arrivals) = unbounded_channel();
        lock(&self.0).insert(ticket, ListedSession { claim, arrivals: sender });
        Some(Listing { ticket, arrivals, directory: self })
    }

    /// The way to the session with `ticket`, if that may serve `request`.
    pub fn find(&self, ticket: Ticket, request: &Claim) -> Option<UnboundedSender<Arrival>> {
        // The comparison runs the user's `Deserialize`, which must not happen under the lock.
        let listed = lock(&self.0).get(&ticket).cloned()?;
        listed.claim.admits(request).then_some(listed.arrivals)
    }

    pub fn remove_all_of(&self, visitor: &Credentials) {
        lock(&self.0).retain(|_, listed| listed.claim.visitor != *visitor);
    }
}

impl Listing {
    pub fn amend(&self, change: impl FnOnce(&mut Claim)) {
        if let Some(listed) = lock(&self.directory.0).get_mut(&self.ticket) {
            change(&mut listed.claim);
        }
    }
}

impl Drop for Listing {
    fn drop(&mut self) {
        lock(&self.directory.0).remove(&self.ticket);
    }
}
