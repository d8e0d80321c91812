//! One WebSocket: reads its messages, holds it to its limits, and sends it what its session says.
//!
//! The browser first says `PAGE TICKET`, with no ticket unless it has had a session. Each later message
//! is an event, `NUMBER BINDING FIELDS`, with rising numbers and URL-encoded fields. Among those, `!off=NAME`
//! is a box that is not ticked, and `!long=NAME` a field that was too long to send. The server sends
//! JSON, which `session` describes, and empty messages as signs of life.

use std::time::Duration;

use axum::extract::ws::{CloseFrame, Message, WebSocket, close_code};
use tokio::sync::mpsc;
use tokio::time::{Instant, sleep, sleep_until, timeout};

use super::ending::Ending;
use super::runtime::Permit;
use super::ticket::Ticket;
use crate::action::Sent;

/// How many events may wait for their turn.
pub(super) const QUEUE: usize = 64;
/// The time for each message, at a rate that may be kept up.
const PACE: Duration = Duration::from_millis(10);
/// How many messages may come at once.
const BURST: u32 = 200;
const HEARTBEAT: Duration = Duration::from_secs(15);
/// How long a browser may take to say hello.
const GREETING: Duration = Duration::from_secs(10);
/// How long it may take to answer a ping, or to take a message.
const PATIENCE: Duration = Duration::from_secs(60);
/// How long it may take to hear why it is closed.
const FAREWELL: Duration = Duration::from_secs(1);

pub(super) struct Hello {
    pub page: u64,
    pub ticket: Option<Ticket>,
}

pub(super) struct Event {
    pub number: u64,
    pub binding: u64,
    pub sent: Sent,
}

/// A session's end of a socket.
pub(super) struct Link {
    pub events: mpsc::Receiver<Event>,
    /// It has room for one, so that a slow browser holds its session back and skips to the newest state.
    pub replies: mpsc::Sender<String>,
}

/// A close code and its reason.
type Closing = (u16, &'static str);

const GONE: Closing = (close_code::AWAY, "");
const MALFORMED: Closing = (close_code::POLICY, "malformed message");

impl Hello {
    fn parse(text: &str) -> Option<Self> {
        let (page, ticket) = text.split_once(' ')?;
        let ticket = if ticket.is_empty() { None } else { Some(Ticket::parse(ticket)?) };
        Some(Self { page: u64::from_str_radix(page, 16).ok()?, ticket })
    }
}

impl Event {
    fn parse(text: &str) -> Option<Self> {
        let mut parts = text.splitn(3, ' ');
        Some(Self {
            number: parts.next()?.parse().ok()?,
            binding: u64::from_str_radix(parts.next()?, 16).ok()?,
            sent: fields(parts.next()?),
        })
    }
}

fn fields(text: &str) -> Sent {
    let mut sent = Sent::default();
    // One more than a form may have is enough to refuse it.
    for field in text.split('&').take(Sent::MAX_FIELDS + 1) {
        let Some((name, value)) = form_urlencoded::parse(field.as_bytes()).into_owned().next()
        else {
            continue;
        };
        match field.split_once('=') {
            Some(("!off", _)) => sent.fields.push((value, None)),
            Some(("!long", _)) => sent.too_long = Some(value),
            _ => sent.fields.push((name, Some(value))),
        }
    }
    sent
}

struct Connection {
    socket: WebSocket,
    last_heard: Instant,
    /// When the messages so far would have been through, at [`PACE`].
    paid_until: Instant,
}

/// Serves `socket` until it or its session ends. `attach` gives it that session.
pub(super) async fn carry(
    socket: WebSocket,
    _permit: Permit,
    attach: Box<dyn FnOnce(Hello, Link) + Send>,
) {
    // A shutdown waits for the last reply.
    let mut ending = Ending::new();
    let mut connection =
        Connection { socket, last_heard: Instant::now(), paid_until: Instant::now() };
    let hello = tokio::select! {
        text = timeout(GREETING, connection.receive()) => {
            text.unwrap_or(Err(GONE)).and_then(|text| Hello::parse(&text).ok_or(MALFORMED))
        }
        () = ending.asked() => Err(GONE),
    };
    let Err((code, reason)) = match hello {
        Ok(hello) => connection.relay(|link| attach(hello, link)).await,
        Err(closing) => Err(closing),
    };
    let farewell = Message::Close(Some(CloseFrame { code, reason: reason.into() }));
    let close = async {
        // If the browser closed first this is refused, and reading sends the answer to its frame.
        if connection.socket.send(farewell).await.is_err() {
            connection.socket.recv().await;
        }
    };
    timeout(FAREWELL, close).await.ok();
}

impl Connection {
    async fn relay(
        &mut self,
        attach: impl FnOnce(Link),
    ) -> Result<std::convert::Infallible, Closing> {
        let ((queue, events), (replies, mut outbox)) = (mpsc::channel(QUEUE), mpsc::channel(1));
        attach(Link { events, replies });
        let mut next_beat = Instant::now() + HEARTBEAT;
        loop {
            tokio::select! {
                text = self.receive() => {
                    let event = Event::parse(&text?).ok_or(MALFORMED)?;
                    queue.try_send(event).map_err(|_| (close_code::POLICY, "too many events are waiting"))?;
                }
                reply = outbox.recv() => self.send(Message::text(reply.ok_or(GONE)?), &queue).await?,
                () = sleep_until(next_beat) => {
                    if self.last_heard.elapsed() > PATIENCE {
                        return Err(GONE);
                    }
                    // Browsers answer pings, and show scripts only messages.
                    self.send(Message::Ping(Default::default()), &queue).await?;
                    self.send(Message::text(""), &queue).await?;
                    next_beat = Instant::now() + HEARTBEAT;
                }
            }
        }
    }

    async fn receive(&mut self) -> Result<axum::extract::ws::Utf8Bytes, Closing> {
        loop {
            let message = self.socket.recv().await.ok_or(GONE)?;
            let message =
                message.map_err(|_| (close_code::POLICY, "oversized or malformed message"))?;
            self.last_heard = Instant::now();
            self.paid_until = self.paid_until.max(self.last_heard) + PACE;
            match message {
                _ if self.paid_until > self.last_heard + PACE * BURST => {
                    return Err((close_code::POLICY, "too many messages"));
                }
                Message::Text(text) => return Ok(text),
                Message::Binary(_) => return Err(MALFORMED),
                Message::Close(_) => return Err(GONE),
                Message::Ping(_) | Message::Pong(_) => {}
            }
        }
    }

    /// Gives up soon if the session, which reads `queue`, has gone to another socket.
    async fn send(&mut self, message: Message, queue: &mpsc::Sender<Event>) -> Result<(), Closing> {
        let is_left = async {
            queue.closed().await;
            sleep(FAREWELL).await;
        };
        tokio::select! {
            sent = timeout(PATIENCE, self.socket.send(message)) => sent.ok().and_then(Result::ok).ok_or(GONE),
            () = is_left => Err(GONE),
        }
    }
}
