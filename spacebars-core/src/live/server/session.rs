//! One page's view: runs its events in order, and outlives a socket that drops.
//!
//! Each reply is `[patch, [[number, answer], ...]]`. The first on a socket has a sync, the answers to
//! the last events, and then the session's ticket. A session is a task, so a panic ends only that.

use std::any::TypeId;
use std::collections::{BTreeMap, VecDeque};
use std::sync::Mutex;
use std::time::Duration;

use tokio::sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel};

use super::edits::Edits;
use super::ending::Ending;
use super::lock;
use super::shared::Dependencies;
use super::socket::{Event, Hello, Link, QUEUE};
use super::ticket::Ticket;
use crate::Template;
use crate::action::{Bindings, Outcome};
use crate::live::snapshot::{EMPTY_PATCH, Sent, Snapshot};

/// How long a session waits for its page to come back.
const LINGER: Duration = Duration::from_secs(30);

/// A session's ticket, path and type of view. A ticket is good only where the request has been let in.
type Address = (Ticket, String, TypeId);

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
}

/// Gives `link` to the session that the browser had, or else to a new one for `view`.
pub(super) fn attach<V: Template + Send + 'static>(
    view: V,
    path: String,
    hello: Hello,
    link: Link,
) {
    let address = |ticket| (ticket, path.clone(), TypeId::of::<V>());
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
        };
        tokio::spawn(session.run(link, arrivals));
    }
}

impl<V: Template + Send + 'static> Session<V> {
    async fn run(mut self, mut link: Link, mut arrivals: UnboundedReceiver<Link>) -> Option<()> {
        let (mut ending, mut edits) = (Ending::new(), Edits::now());
        let mut reply = Some(self.greeting()?);
        loop {
            if let Some(reply) = reply.take() {
                // If the socket has closed, its events end too.
                link.replies.send(reply).await.ok();
            }
            reply = tokio::select! {
                biased;
                () = ending.asked() => return None,
                event = link.events.recv() => match event {
                    Some(event) => self.answer(event).await,
                    None => {
                        link = tokio::select! {
                            () = ending.asked() => return None,
                            next = tokio::time::timeout(LINGER, arrivals.recv()) => next.ok()??,
                        };
                        self.greeting()
                    }
                },
                next = arrivals.recv() => {
                    link = next?;
                    self.greeting()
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
        self.dependencies = dependencies;
        let log = |error| log::error!(target: "spacebars", "a live view was not updated: {error}");
        let (snapshot, bindings) = rendered.map_err(log).ok()?;
        self.bindings = bindings;
        Some(std::mem::replace(&mut self.snapshot, snapshot))
    }

    fn patch(&mut self) -> String {
        let old = self.render();
        old.map_or(EMPTY_PATCH.to_owned(), |old| self.snapshot.patch_from(&old, &mut self.sent))
    }

    fn update(&mut self) -> Option<String> {
        Some(self.patch()).filter(|patch| patch != EMPTY_PATCH).map(|patch| format!("[{patch},[]]"))
    }

    /// The first reply on a socket, unless the view has never rendered.
    fn greeting(&mut self) -> Option<String> {
        self.render();
        let sync =
            (self.snapshot != Snapshot::default()).then(|| self.snapshot.sync(&mut self.sent))?;
        let answers: Vec<String> = self.answers.iter().map(as_json).collect();
        Some(format!("[{sync},[{}],\"{}\"]", answers.join(","), self.address.0))
    }

    async fn answer(&mut self, Event { number, binding, fields }: Event) -> Option<String> {
        // No event runs twice, whatever is sent.
        if self.answers.back().is_some_and(|(last, _)| number <= *last) {
            return None;
        }
        let answer = match self.bindings.get(binding) {
            None => Answer::Gone,
            Some(binding) => match binding.run(&mut self.view, &fields).await {
                Outcome::Done => Answer::Done,
                Outcome::Invalid => Answer::Invalid,
                Outcome::Failed(error) => {
                    log::error!(target: "spacebars", "{}: `{}` failed: {error}", binding.position, binding.name);
                    Answer::Failed
                }
            },
        };
        if self.answers.len() == QUEUE {
            self.answers.pop_front();
        }
        self.answers.push_back((number, answer));
        Some(format!("[{},[{}]]", self.patch(), as_json(&(number, answer))))
    }
}

fn as_json((number, answer): &(u64, Answer)) -> String {
    format!("[{number},{}]", *answer as u8)
}

impl<V> Drop for Session<V> {
    fn drop(&mut self) {
        lock(&SESSIONS).remove(&self.address);
    }
}
