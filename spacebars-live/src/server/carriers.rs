//! How the event streams of a page come to share one response.
//!
//! A browser opens each stream at its own URL, so that the application decides who may. The
//! response carries a ticket. Given two tickets, [`Carriers::join`] has the first stream, the
//! *carrier*, also send the events of the second, its *guest*. The browser then closes the guest.

use std::collections::BTreeMap;
use std::sync::Mutex;

use futures_util::stream::{StreamExt, iter};
use tokio::sync::mpsc::UnboundedSender;

use super::sse::{Events, StreamMessage};
use super::ticket::Ticket;
use crate::lock::lock;

const MAX_GUESTS: usize = 256;

/// The streams that are open, by their tickets.
pub(super) struct Carriers(Mutex<BTreeMap<Ticket, OpenStream>>);

/// What others may do with an open stream.
pub(super) struct OpenStream {
    /// Starts its events again, for a carrier.
    pub restart: Box<dyn FnOnce() -> Events + Send>,
    pub arrivals: UnboundedSender<Events>,
    pub guests: usize,
}

impl Carriers {
    pub const fn new() -> Self {
        Self(Mutex::new(BTreeMap::new()))
    }

    pub fn insert(&self, ticket: Ticket, stream: OpenStream) {
        lock(&self.0).insert(ticket, stream);
    }

    pub fn remove(&self, ticket: Ticket) {
        // It holds the user's value, which must not be dropped under the lock.
        let _stream = lock(&self.0).remove(&ticket);
    }

    /// Nothing if the two are not both open on this server, or the carrier is full.
    pub fn join(&self, carrier: Ticket, guest: Ticket) -> Option<()> {
        let mut open = lock(&self.0);
        let host = open.get_mut(&carrier).filter(|host| host.guests < MAX_GUESTS)?;
        host.guests += 1;
        let arrivals = host.arrivals.clone();
        let OpenStream { restart, .. } = open.remove(&guest)?;
        drop(open);
        let carried = restart()
            .chain(iter([StreamMessage::End.bytes()]))
            .map(move |message| StreamMessage::OfGuest { guest, message: &message }.bytes());
        arrivals.send(carried.boxed()).ok()
    }
}
