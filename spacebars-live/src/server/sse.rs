//! What an event stream says to its page, as server-sent events.

use axum::body::Bytes;
use futures_util::stream::BoxStream;

use super::ticket::Ticket;

/// Whole messages, ready to be sent.
pub(super) type Events = BoxStream<'static, Bytes>;

pub(super) enum StreamMessage<'a> {
    /// The JSON of a patch.
    Patch(&'a str),
    /// Says that a guest's stream has ended.
    End,
    /// A sign of life.
    Heartbeat,
    /// A message of another stream, which this one carries.
    OfGuest { guest: Ticket, message: &'a [u8] },
}

impl StreamMessage<'_> {
    pub fn bytes(self) -> Bytes {
        match self {
            Self::Patch(json) => format!("data: {json}\n\n").into(),
            Self::End => Bytes::from_static(b"data:\n\n"),
            Self::Heartbeat => Bytes::from_static(b":\n\n"),
            Self::OfGuest { guest, message } => {
                [format!("event: {guest}\n").as_bytes(), message].concat().into()
            }
        }
    }
}
