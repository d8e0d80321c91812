//! One response of server-sent events.

use std::convert::Infallible;
use std::time::Duration;

use axum::body::{Body, Bytes};
use axum::http::header::{CACHE_CONTROL, CONTENT_TYPE};
use axum::response::{IntoResponse, Response};
use futures_util::stream::{SelectAll, StreamExt, unfold};
use spacebars_core::{ProvidedValues, Template};
use tokio::sync::mpsc::{UnboundedReceiver, unbounded_channel};
use tokio::sync::watch::Receiver;

use super::carriers::OpenStream;
use super::hub::HUB;
use super::runtime::{Ending, Limited, Permit, busy};
use super::sse::{Events, StreamMessage};
use super::ticket::Ticket;

/// The longest silence. Proxies close idle connections, and the client takes silence for a failure.
const HEARTBEAT: Duration = Duration::from_secs(15);

struct EventStream {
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
/// All the streams of one channel share each render and each patch. If the template reads provided
/// values, only those that were given the very same values do. A patch is taken only when the
/// connection has room, so a slow browser skips to the newest value. A value that fails to render
/// is logged and skipped. The stream ends when the sender is dropped, or at
/// [`shutdown`](super::shutdown).
pub fn events<T: Template + Send + Sync + 'static>(receiver: Receiver<T>) -> Response {
    let Some(_permit) = HUB.runtime().permit(Limited::Connection) else { return busy() };
    let ticket = Ticket::new();
    let values = ProvidedValues::current();
    let own = HUB.feeds.events(receiver.clone(), values.clone());
    let (sender, arrivals) = unbounded_channel();
    if let Some(ticket) = ticket {
        let restart = Box::new(move || HUB.feeds.events(receiver, values));
        HUB.streams.insert(ticket, OpenStream { restart, arrivals: sender, guests: 0 });
    }
    let stream =
        EventStream { ticket, own, guests: SelectAll::new(), arrivals, ending: None, _permit };
    let next =
        async |mut stream: EventStream| Some((Ok::<_, Infallible>(stream.next().await?), stream));
    (
        [(CONTENT_TYPE, "text/event-stream"), (CACHE_CONTROL, "no-cache")],
        // nginx would otherwise hold events back.
        [("x-accel-buffering", "no")],
        ticket.map(|ticket| [("spacebars-ticket", ticket.to_string())]),
        Body::from_stream(unfold(stream, next)),
    )
        .into_response()
}

impl EventStream {
    async fn next(&mut self) -> Option<Bytes> {
        let ending = self.ending.get_or_insert_with(|| HUB.runtime().ending());
        loop {
            tokio::select! {
                () = ending.asked() => return None,
                event = self.own.next() => return event,
                Some(event) = self.guests.next() => return Some(event),
                Some(guest) = self.arrivals.recv() => self.guests.push(guest),
                () = tokio::time::sleep(HEARTBEAT) => return Some(StreamMessage::Heartbeat.bytes()),
            }
        }
    }
}

impl Drop for EventStream {
    fn drop(&mut self) {
        self.ticket.inspect(|ticket| HUB.streams.remove(*ticket));
    }
}
