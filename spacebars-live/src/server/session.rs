//! One page's view: runs its events in order, and outlives a socket that drops.
//!
//! Each reply is `[patch, [[number, answer], ...]]`, with `null` for the patch if the view did not
//! render. The first on a socket has a sync, the answers to the last events, and then the session's
//! ticket and the limit on a message's size. A session is a task, so a panic ends only that.

use std::any::TypeId;
use std::collections::{BTreeMap, VecDeque};
use std::sync::Mutex;
use std::time::Duration;

use spacebars_core::Template;
use tokio::sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel};

use super::edits::Edits;
use super::ending::Ending;
use super::lock;
use super::runtime::{Counted, Permit, Runtime};
use super::shared::Dependencies;
use super::socket::{Event, Hello, Link, QUEUE};
use super::ticket::Ticket;
use crate::action::{Bindings, Outcome, Running};
use crate::view::snapshot::{EMPTY_PATCH, Sent, Snapshot};

/// How long a session waits for its page to come back.
const LINGER: Duration = Duration::from_secs(30);
/// Stands for the patch of a render that failed.
const FAILED: &str = "null";

/// What the handler has said about a socket.
pub(super) struct Terms {
    /// The host, the whole path and the query.
    pub url: String,
    /// A hash of who is asking.
    pub visitor: u64,
    pub message_limit: usize,
    pub action_limit: Duration,
}

/// A session's ticket, URL, visitor and type of view. A ticket is good only if the other three are the same.
type Address = (Ticket, String, u64, TypeId);

static SESSIONS: Mutex<BTreeMap<Address, UnboundedSender<Link>>> = Mutex::new(BTreeMap::new());

/// What became of an event, as events.js knows it.
#[derive(Clone, Copy)]
enum Answer {
    Done,
    Invalid,
    Failed,
    /// The page no longer shows its binding.
    Gone,
}

struct Session<V> {
    address: Address,
    view: V,
    page: u64,
    snapshot: Snapshot,
    sent: Sent,
    bindings: Bindings,
    dependencies: Dependencies,
    /// The last events' numbers and answers, in case those were lost with the socket.
    answers: VecDeque<(u64, Answer)>,
    /// Whether the last render failed.
    has_failed: bool,
    /// Whether the page may show anything, since no patch has reached it on this socket.
    needs_sync: bool,
    message_limit: usize,
    action_limit: Duration,
    _permit: Permit,
}

/// Gives `link` to the session that the browser had, or else to a new one for `view`.
pub(super) fn attach<V: Template + Send + 'static>(
    view: V,
    terms: Terms,
    permit: Permit,
    hello: Hello,
    link: Link,
) {
    let address = |ticket| (ticket, terms.url.clone(), terms.visitor, TypeId::of::<V>());
    if let Some(arrivals) =
        hello.ticket.and_then(|ticket| lock(&SESSIONS).get(&address(ticket)).cloned())
    {
        // If it has just ended, the browser tries again.
        arrivals.send(link).ok();
    } else if let Some(address) = Ticket::new().map(address) {
        let (sender, arrivals) = unbounded_channel();
        lock(&SESSIONS).insert(address.clone(), sender);
        let session = Session {
            address,
            view,
            page: hello.page,
            snapshot: Snapshot::default(),
            sent: Sent::new(),
            bindings: Bindings::new::<V>(hello.page),
            dependencies: Dependencies::default(),
            answers: VecDeque::new(),
            has_failed: false,
            needs_sync: true,
            message_limit: terms.message_limit,
            action_limit: terms.action_limit,
            _permit: permit,
        };
        tokio::spawn(session.run(link, arrivals));
    }
}

impl<V: Template + Send + 'static> Session<V> {
    async fn run(mut self, mut link: Link, mut arrivals: UnboundedReceiver<Link>) -> Option<()> {
        let (mut ending, mut edits) = (Ending::new(), Edits::now());
        let mut reply = Some(self.greeting());
        loop {
            // A socket that takes nothing must not hold up the one that replaces it.
            while let Some(text) = reply.take() {
                tokio::select! {
                    biased;
                    // If the socket has closed, its events end too.
                    _ = link.replies.send(text) => {}
                    () = ending.asked() => return None,
                    next = arrivals.recv() => (link, reply) = (next?, Some(self.greeting())),
                }
            }
            reply = tokio::select! {
                biased;
                () = ending.asked() => return None,
                event = link.events.recv() => match event {
                    Some(event) => self.answer(event).await,
                    None => {
                        let _lingering = Runtime::current().permit(Counted::Lingering)?;
                        link = tokio::select! {
                            () = ending.asked() => return None,
                            next = tokio::time::timeout(LINGER, arrivals.recv()) => next.ok()??,
                        };
                        Some(self.greeting())
                    }
                },
                next = arrivals.recv() => {
                    link = next?;
                    Some(self.greeting())
                }
                () = self.dependencies.changed() => self.update(),
                () = edits.changed() => self.update(),
            };
        }
    }

    /// Renders again, and gives the snapshot that this replaces. After a failure the page stays as it was.
    fn render(&mut self) -> Option<Snapshot> {
        let bindings = Bindings::new::<V>(self.page);
        let (rendered, dependencies) =
            Dependencies::of(|| bindings.gather(|status| self.snapshot.next(&self.view, status)));
        (self.dependencies, self.has_failed) = (dependencies, rendered.is_err());
        let log = |error| log::error!(target: "spacebars", "a live view was not updated: {error}");
        let (snapshot, bindings) = rendered.map_err(log).ok()?;
        self.bindings = bindings;
        Some(std::mem::replace(&mut self.snapshot, snapshot))
    }

    /// What brings the page up to date.
    fn patch(&mut self) -> String {
        match self.render() {
            None => FAILED.to_owned(),
            Some(_) if std::mem::take(&mut self.needs_sync) => self.snapshot.sync(&mut self.sent),
            Some(old) => self.snapshot.patch_from(&old, &mut self.sent),
        }
    }

    fn update(&mut self) -> Option<String> {
        let unchanged = if self.has_failed { FAILED } else { EMPTY_PATCH };
        Some(self.patch()).filter(|patch| patch != unchanged).map(|patch| format!("[{patch},[]]"))
    }

    /// The first reply on a socket.
    fn greeting(&mut self) -> String {
        self.needs_sync = true;
        let (sync, ticket) = (self.patch(), self.address.0);
        let answers: Vec<String> = self.answers.iter().map(as_json).collect();
        format!("[{sync},[{}],\"{ticket}\",{}]", answers.join(","), self.message_limit)
    }

    async fn answer(&mut self, Event { number, binding, sent }: Event) -> Option<String> {
        // No event runs twice, whatever is sent.
        if self.answers.back().is_some_and(|(last, _)| number <= *last) {
            return None;
        }
        if let Some(name) = &sent.too_long {
            log::warn!(target: "spacebars", "the field {name:?} was too long to send; see `Live::message_limit`");
        }
        let answer = match self.bindings.get(binding) {
            None => Answer::Gone,
            Some(binding) => {
                match within(self.action_limit, binding.run(&mut self.view, &sent)).await {
                    Outcome::Done => Answer::Done,
                    Outcome::Invalid => Answer::Invalid,
                    Outcome::Failed(error) => {
                        log::error!(target: "spacebars", "{}: `{}` failed: {error}", binding.position, binding.name);
                        Answer::Failed
                    }
                }
            }
        };
        if self.answers.len() == QUEUE {
            self.answers.pop_front();
        }
        self.answers.push_back((number, answer));
        Some(format!("[{},[{}]]", self.patch(), as_json(&(number, answer))))
    }
}

async fn within(limit: Duration, action: Running<'_>) -> Outcome {
    let too_long = |_| {
        Outcome::Failed(format!("it took more than {limit:?}; see `Live::action_limit`").into())
    };
    tokio::time::timeout(limit, action).await.unwrap_or_else(too_long)
}

fn as_json((number, answer): &(u64, Answer)) -> String {
    format!("[{number},{}]", *answer as u8)
}

impl<V> Drop for Session<V> {
    fn drop(&mut self) {
        lock(&SESSIONS).remove(&self.address);
    }
}
