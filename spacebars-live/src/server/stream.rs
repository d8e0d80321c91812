//! One response of server-sent events, and how the streams of a page come to share one.
//!
//! A browser opens each stream at its own URL, so that the application decides who may. The response
//! carries a ticket. Given two tickets, [`join`] has the first stream, the *carrier*, also send the
//! events of the second, its *guest*, named with the guest's ticket. The browser then closes the guest.

use std::collections::BTreeMap;
use std::convert::Infallible;
use std::sync::Mutex;
use std::time::Duration;

use axum::body::{Body, Bytes};
use axum::http::header::{CACHE_CONTROL, CONTENT_TYPE};
use axum::response::{IntoResponse, Response};
use futures_util::stream::{SelectAll, StreamExt, iter, unfold};
use spacebars_core::Template;
use tokio::sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel};
use tokio::sync::watch::Receiver;

use super::ending::Ending;
use super::feed::{self, Events};
use super::runtime::{Counted, Permit, Runtime, busy};
use super::ticket::Ticket;
use crate::lock::lock;

/// The longest silence. Proxies close idle connections, and the client takes silence for a failure.
const HEARTBEAT: Duration = Duration::from_secs(15);
const MAX_GUESTS: usize = 256;

static OPEN: Mutex<BTreeMap<Ticket, Listed>> = Mutex::new(BTreeMap::new());

/// What others may do with an open stream.
struct Listed {
    /// Starts its events again, for a carrier.
    restart: Box<dyn FnOnce() -> Events + Send>,
    arrivals: UnboundedSender<Events>,
    guests: usize,
}

struct Stream {
    ticket: Option<Ticket>,
    own: Events,
    guests: SelectAll<Events>,
    arrivals: UnboundedReceiver<Events>,
    /// Made when the stream is first polled, which is sure to be in a runtime.
    ending: Option<Ending>,
    _permit: Permit,
}

/// The event stream for one browser: a sync with the current value, then a patch for each change.
///
/// All the streams of one channel share each render and each patch. A patch is taken only when the
/// connection has room, so a slow browser skips to the newest value. A value that fails to render is
/// logged and skipped. The stream ends when the sender is dropped, or at [`shutdown`](super::shutdown).
pub fn events<T: Template + Send + Sync + 'static>(receiver: Receiver<T>) -> Response {
    let Some(_permit) = Runtime::current().permit(Counted::Connection) else { return busy() };
    let (ticket, own, (sender, arrivals)) =
        (Ticket::new(), feed::events(receiver.clone()), unbounded_channel());
    if let Some(ticket) = ticket {
        let restart = Box::new(move || feed::events(receiver));
        lock(&OPEN).insert(ticket, Listed { restart, arrivals: sender, guests: 0 });
    }
    let stream = Stream { ticket, own, guests: SelectAll::new(), arrivals, ending: None, _permit };
    let next = async |mut stream: Stream| Some((Ok::<_, Infallible>(stream.next().await?), stream));
    (
        [(CONTENT_TYPE, "text/event-stream"), (CACHE_CONTROL, "no-cache")],
        // nginx would otherwise hold events back.
        [("x-accel-buffering", "no")],
        ticket.map(|ticket| [("spacebars-ticket", ticket.to_string())]),
        Body::from_stream(unfold(stream, next)),
    )
        .into_response()
}

impl Stream {
    async fn next(&mut self) -> Option<Bytes> {
        let ending = self.ending.get_or_insert_with(Ending::new);
        loop {
            tokio::select! {
                () = ending.asked() => return None,
                event = self.own.next() => return event,
                Some(event) = self.guests.next() => return Some(event),
                Some(guest) = self.arrivals.recv() => self.guests.push(guest),
                () = tokio::time::sleep(HEARTBEAT) => return Some(Bytes::from_static(b":\n\n")),
            }
        }
    }
}

impl Drop for Stream {
    fn drop(&mut self) {
        // It holds the user's value, which must not be dropped under the lock.
        let _listed = self.ticket.and_then(|ticket| lock(&OPEN).remove(&ticket));
    }
}

/// Nothing if the two are not both open on this server, or the carrier is full.
pub(super) fn join(carrier: Ticket, guest: Ticket) -> Option<()> {
    let (arrivals, Listed { restart, .. }) = {
        let mut open = lock(&OPEN);
        let host = open.get_mut(&carrier).filter(|host| host.guests < MAX_GUESTS)?;
        host.guests += 1;
        (host.arrivals.clone(), open.remove(&guest)?)
    };
    // An empty event says that the guest has ended.
    let events = restart().chain(iter([Bytes::from_static(b"data:\n\n")]));
    let name = format!("event: {guest}\n");
    arrivals.send(events.map(move |event| [name.as_bytes(), &event].concat().into()).boxed()).ok()
}
