//! One WebSocket: reads its messages, holds it to its limits, and sends it what its session says.
//!
//! The browser first says `PAGE TICKET`, with no ticket unless it has had a session. Each later message
//! is an event, `NUMBER BINDING FIELDS`, with rising numbers and URL-encoded fields. The server sends
//! JSON, which `session` describes, and empty messages as signs of life.

use std::time::Duration;

use axum::extract::ws::{CloseFrame, Message, WebSocket, close_code};
use tokio::sync::mpsc;
use tokio::time::{Instant, sleep_until, timeout};

use super::ending::Ending;
use super::ticket::Ticket;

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
    pub fields: Vec<(String, String)>,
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
            fields: form_urlencoded::parse(parts.next()?.as_bytes()).into_owned().collect(),
        })
    }
}

struct Connection {
    socket: WebSocket,
    last_heard: Instant,
    /// When the messages so far would have been through, at [`PACE`].
    paid_until: Instant,
}

/// Serves `socket` until it or its session ends. `attach` gives it that session.
pub(super) async fn carry(socket: WebSocket, attach: Box<dyn FnOnce(Hello, Link) + Send>) {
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
    timeout(FAREWELL, connection.socket.send(farewell)).await.ok();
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
                reply = outbox.recv() => self.send(Message::text(reply.ok_or(GONE)?)).await?,
                () = sleep_until(next_beat) => {
                    if self.last_heard.elapsed() > PATIENCE {
                        return Err(GONE);
                    }
                    // Browsers answer pings, and show scripts only messages.
                    self.send(Message::Ping(Default::default())).await?;
                    self.send(Message::text("")).await?;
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

    async fn send(&mut self, message: Message) -> Result<(), Closing> {
        timeout(PATIENCE, self.socket.send(message)).await.ok().and_then(Result::ok).ok_or(GONE)
    }
}
