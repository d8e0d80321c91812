//! One WebSocket: reads its messages, holds it to its limits, and sends it what its session says.
//!
//! `message` describes what the browser says, and `reply` the JSON that it is sent.

use std::time::Duration;

use axum::body::Bytes;
use axum::extract::ws::{CloseFrame, Message, WebSocket, close_code};
use tokio::sync::mpsc;
use tokio::time::{Instant, sleep, sleep_until, timeout};

use super::message::{Event, Hello, What};
use super::receiving::Receiving;
use super::reply::Reply;
use super::runtime::{Permit, Runtime};

/// How many events may wait for their turn.
pub(super) const QUEUE: usize = 64;
/// The time for each message, at a rate that may be kept up.
const PACE: Duration = Duration::from_millis(10);
/// How many messages may come at once.
const BURST: u32 = 200;
const HEARTBEAT: Duration = Duration::from_secs(15);
/// How long a browser may take to say hello.
const GREETING: Duration = Duration::from_secs(10);
/// How long a browser may take to answer a ping, or to take a message.
const PATIENCE: Duration = Duration::from_secs(60);
/// How long a browser may take to hear why it is closed.
const FAREWELL: Duration = Duration::from_secs(1);

/// The message that shows a page that its socket is alive.
const ALIVE: &str = "";
/// The message that says that a piece of a file has been written.
const PIECE_WRITTEN: &str = "+";

/// A session's end of a socket.
pub(super) struct Link {
    pub events: mpsc::Receiver<Event>,
    /// It has room for one, so that a slow browser holds its session back and skips to the newest
    /// state.
    pub replies: mpsc::Sender<Reply>,
}

/// A close code and its reason.
type Closing = (u16, &'static str);

const GONE: Closing = (close_code::AWAY, "");
const CROWDED: Closing = (close_code::POLICY, "too many events are waiting");
const MALFORMED: Closing = (close_code::POLICY, "malformed message");

struct Connection {
    socket: WebSocket,
    last_heard: Instant,
    /// When the messages so far would have been through, at [`PACE`].
    paid_until: Instant,
    receiving: Option<Receiving>,
}

/// Serves `socket` until it or its session ends. `attach` gives it that session.
pub(super) async fn carry(
    socket: WebSocket,
    runtime: &Runtime,
    _permit: Permit,
    attach: Box<dyn FnOnce(Hello, Link) + Send>,
) {
    // A shutdown waits for the last reply.
    let mut ending = runtime.ending();
    let mut connection = Connection {
        socket,
        last_heard: Instant::now(),
        paid_until: Instant::now(),
        receiving: None,
    };
    let hello = tokio::select! {
        message = timeout(GREETING, connection.receive()) => match message.unwrap_or(Err(GONE)) {
            Ok(Message::Text(text)) => Hello::parse(&text).ok_or(MALFORMED),
            other => other.and(Err(MALFORMED)),
        },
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
        let (queue, events) = mpsc::channel(QUEUE);
        let (replies, mut outbox) = mpsc::channel(1);
        attach(Link { events, replies });
        let mut next_beat = Instant::now() + HEARTBEAT;
        let mut attendance = None;
        loop {
            let deadline = self.receiving.as_ref().map(|receiving| receiving.deadline);
            tokio::select! {
                () = sleep_until(deadline.unwrap_or(next_beat)), if deadline.is_some() => {
                    return Err((close_code::POLICY, "the upload has stalled"));
                }
                message = self.receive() => match message? {
                    Message::Text(text) => {
                        let event = self.event(&text).ok_or(MALFORMED)?;
                        queue.try_send(event).map_err(|_| CROWDED)?;
                    }
                    piece => Box::pin(self.take_piece(piece.into_data(), &queue)).await?,
                },
                reply = outbox.recv() => {
                    let reply = reply.ok_or(GONE)?;
                    let text = reply.text();
                    let greeted = reply.greeting.map(|greeting| greeting.attendance);
                    attendance = greeted.or(attendance.take());
                    self.receiving = reply.receiving.or(self.receiving.take());
                    self.send(Message::text(text), &queue).await?;
                }
                () = sleep_until(next_beat) => {
                    if self.last_heard.elapsed() > PATIENCE {
                        return Err(GONE);
                    }
                    // Browsers answer pings, and show scripts only messages.
                    self.send(Message::Ping(Default::default()), &queue).await?;
                    self.send(Message::text(ALIVE), &queue).await?;
                    next_beat = Instant::now() + HEARTBEAT;
                }
            }
        }
    }

    fn event(&mut self, text: &str) -> Option<Event> {
        let mut event = Event::parse(text)?;
        if let What::Binding { sent, has_sent_files: true, .. } = &mut event.what {
            let receiving = self.receiving.take()?;
            if sent.obstacle.is_none() {
                receiving.finish(sent)?;
            }
        }
        Some(event)
    }

    async fn take_piece(
        &mut self,
        piece: Bytes,
        queue: &mpsc::Sender<Event>,
    ) -> Result<(), Closing> {
        let written =
            self.receiving.as_mut().ok_or(MALFORMED)?.write(piece).await.ok_or(MALFORMED)?;
        if let Err(error) = written {
            log::error!(
                target: "spacebars",
                "an upload could not be written to a temporary file: {error}"
            );
            return Err((close_code::ERROR, "the file could not be kept"));
        }
        // It was asked for, so it does not count towards the rate.
        self.paid_until -= PACE;
        self.send(Message::text(PIECE_WRITTEN), queue).await
    }

    /// The next text or binary message.
    async fn receive(&mut self) -> Result<Message, Closing> {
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
                Message::Text(_) | Message::Binary(_) => return Ok(message),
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
            sent = timeout(PATIENCE, self.socket.send(message)) => {
                sent.ok().and_then(Result::ok).ok_or(GONE)
            }
            () = is_left => Err(GONE),
        }
    }
}
