//! One page's view: runs its events in order, and outlives a socket that drops.
//!
//! Each reply is `[patch, answers]`, with `null` for the patch if the view did not render. An answer is
//! `[number, Answer]`, and then the invalid fields or the files that are needed. The first reply on a
//! socket has a sync, the answers to the last events, and then the session's ticket and the limit on a
//! message's size. Effects come fifth, if there are any. A session is a task, so a panic ends only that.

use std::collections::{BTreeMap, VecDeque};
use std::future::poll_fn;
use std::sync::Mutex;
use std::time::Duration;

use spacebars_core::Template;
use spacebars_core::error::Chain;
use spacebars_core::escaping::script::write_string;
use tokio::sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel};
use tokio::time::timeout;

use super::edits::Edits;
use super::ending::Ending;
use super::message::{Event, Hello, What};
use super::receiving::Receiving;
use super::runtime::{Counted, Permit, Runtime};
use super::socket::{Link, QUEUE, Reply};
use super::terms::{Claim, Terms};
use super::ticket::Ticket;
use super::{flash, parked};
use crate::action::Outcome;
use crate::lock::lock;
use crate::shared::Dependencies;
use crate::tab::mounted::{Effect, History, Mounted};
use crate::view::snapshot::{EMPTY_PATCH, Sent, Snapshot};

/// How long a session waits for its page to come back.
const LINGER: Duration = Duration::from_secs(30);
/// Stands for the patch of a render that failed.
const FAILED: &str = "null";
/// Tells a page that there is no view for it any more.
const RELOAD: &str = r#"[[],[],0,0,[["reload"]]]"#;

type Address = (Ticket, Claim);

static SESSIONS: Mutex<BTreeMap<Address, UnboundedSender<Link>>> = Mutex::new(BTreeMap::new());

/// What became of an event, as outbox.js knows it.
#[derive(Clone, Copy)]
enum Answer {
    Done,
    Invalid,
    Failed,
    /// The page no longer shows its binding.
    Gone,
    NeedsFiles = 6,
}

/// Why no view was made for a socket.
pub(super) enum Refusal {
    /// The page will try again.
    ForNow,
    /// The page is to be loaded again, to show why.
    ForGood,
}

struct Session<V> {
    address: Address,
    view: Mounted<V>,
    snapshot: Snapshot,
    sent: Sent,
    dependencies: Dependencies,
    /// The last events' numbers and answers, in case those were lost with the socket.
    answers: VecDeque<(u64, Answer)>,
    /// For the same reason, the last redirect as JSON. It has a name, so that it is followed only once.
    redirect: Option<String>,
    /// Whether the last render failed.
    has_failed: bool,
    /// Whether the page may show anything, since no patch has reached it on this socket.
    needs_sync: bool,
    terms: Terms,
    _permit: Permit,
}

/// Gives `link` to the session that the browser had, or else to a new one. That has the view which
/// the page was rendered from, if it has been kept, or else the one that `load` gives.
pub(super) fn attach<V: Template + Send + 'static>(
    load: impl Future<Output = Result<V, Refusal>> + Send + 'static,
    terms: Terms,
    permit: Permit,
    hello: Hello,
    link: Link,
) {
    let claim = terms.claim::<V>();
    if let Some(arrivals) =
        hello.ticket.and_then(|ticket| lock(&SESSIONS).get(&(ticket, claim.clone())).cloned())
    {
        // If it has just ended, the browser tries again.
        arrivals.send(link).ok();
        return;
    }
    tokio::spawn(async move {
        let view = match parked::take(hello.page, claim.clone()) {
            Some(view) => view,
            None => match timeout(terms.action_limit, load).await.ok()? {
                Ok(view) => Mounted::new(view, hello.page, terms.query.clone(), hello.flash),
                Err(Refusal::ForNow) => return None,
                Err(Refusal::ForGood) => {
                    return link.replies.send(RELOAD.to_owned().into()).await.ok();
                }
            },
        };
        let (address, (sender, arrivals)) = ((Ticket::new()?, claim), unbounded_channel());
        lock(&SESSIONS).insert(address.clone(), sender);
        let session = Session {
            address,
            view,
            snapshot: Snapshot::default(),
            sent: Sent::new(),
            dependencies: Dependencies::default(),
            answers: VecDeque::new(),
            redirect: None,
            has_failed: false,
            needs_sync: true,
            terms,
            _permit: permit,
        };
        // A task of its own, so that the room which loading took is given back.
        tokio::spawn(session.run(link, arrivals));
        Some(())
    });
}

impl<V: Template + Send + 'static> Session<V> {
    async fn run(mut self, mut link: Link, mut arrivals: UnboundedReceiver<Link>) -> Option<()> {
        let (mut ending, mut edits) = (Ending::new(), Edits::now());
        Box::pin(self.run_calls()).await;
        let mut reply = Some(self.greeting());
        loop {
            // A socket that takes nothing must not hold up the one that replaces it.
            while let Some(next) = reply.take() {
                tokio::select! {
                    biased;
                    // If the socket has closed, its events end too.
                    _ = link.replies.send(next) => {}
                    () = ending.asked() => return None,
                    next = arrivals.recv() => (link, reply) = (next?, Some(self.greeting())),
                }
            }
            let view = &mut self.view;
            reply = tokio::select! {
                biased;
                () = ending.asked() => return None,
                event = link.events.recv() => match event {
                    Some(event) => Box::pin(self.answer(event)).await,
                    None => {
                        let _lingering = Runtime::current().permit(Counted::Lingering)?;
                        link = tokio::select! {
                            () = ending.asked() => return None,
                            next = timeout(LINGER, arrivals.recv()) => next.ok()??,
                        };
                        Some(self.greeting())
                    }
                },
                next = arrivals.recv() => {
                    link = next?;
                    Some(self.greeting())
                }
                () = poll_fn(move |context| Mounted::poll_requests(view, context)) => {
                    Box::pin(self.run_calls()).await;
                    self.update()
                }
                () = self.dependencies.changed() => self.update(),
                () = edits.changed() => self.update(),
            };
        }
    }

    async fn run_calls(&mut self) {
        let limit = self.terms.action_limit;
        let outcome = timeout(limit, self.view.run_calls(true)).await;
        if let Outcome::Failed(error) = outcome.unwrap_or_else(|_| too_long(limit)) {
            log::error!(target: "spacebars", "a call on `{}` failed: {}", std::any::type_name::<V>(), Chain(&*error));
        }
    }

    /// Renders again, and gives the snapshot that this replaces. After a failure the page stays as it was.
    fn render(&mut self) -> Option<Snapshot> {
        let (rendered, dependencies) =
            Dependencies::of(|| self.view.render(|view, status| self.snapshot.next(view, status)));
        (self.dependencies, self.has_failed) = (dependencies, rendered.is_err());
        let log =
            |error| log::error!(target: "spacebars", "a live view was not updated: {error:#}");
        Some(std::mem::replace(&mut self.snapshot, rendered.map_err(log).ok()?))
    }

    /// What brings the page up to date.
    fn patch(&mut self) -> String {
        match self.render() {
            None => FAILED.to_owned(),
            Some(_) if std::mem::take(&mut self.needs_sync) => self.snapshot.sync(&mut self.sent),
            Some(old) => self.snapshot.patch_from(&old, &mut self.sent),
        }
    }

    /// The effects that have come up, as JSON. The session then answers to its page's new URL.
    fn effects(&mut self) -> Vec<String> {
        if self.address.1.query != self.view.query {
            let mut sessions = lock(&SESSIONS);
            let arrivals = sessions.remove(&self.address);
            self.address.1.query.clone_from(&self.view.query);
            sessions.extend(arrivals.map(|arrivals| (self.address.clone(), arrivals)));
        }
        let spelled = |effect| match effect {
            Effect::Redirect(url, message) => {
                let cookie =
                    message.map(|message| flash::cookie(Some(&message))).unwrap_or_default();
                let name = Ticket::new().map(|name| name.to_string()).unwrap_or_default();
                let json = format!(r#"["redirect",{},{},"{name}"]"#, quoted(&url), quoted(&cookie));
                self.redirect.insert(json).clone()
            }
            Effect::Query(History::Push, query) => format!(r#"["push",{}]"#, quoted(&query)),
            Effect::Query(History::Replace, query) => format!(r#"["replace",{}]"#, quoted(&query)),
            Effect::FollowQuery => r#"["follow"]"#.to_owned(),
            Effect::Emit(name, detail) => format!(r#"["emit",{},{detail}]"#, quoted(&name)),
        };
        self.view.effects.drain(..).map(spelled).collect()
    }

    fn reply(&mut self, patch: &str, answer: &str) -> Reply {
        match self.effects().join(",") {
            none if none.is_empty() => format!("[{patch},[{answer}]]").into(),
            effects => format!("[{patch},[{answer}],0,0,[{effects}]]").into(),
        }
    }

    fn update(&mut self) -> Option<Reply> {
        let unchanged = if self.has_failed { FAILED } else { EMPTY_PATCH };
        let patch = self.patch();
        (patch != unchanged || !self.view.effects.is_empty()).then(|| self.reply(&patch, ""))
    }

    /// The first reply on a socket.
    fn greeting(&mut self) -> Reply {
        self.needs_sync = true;
        let (attendance, sync) = (self.view.connect(), self.patch());
        if self.view.follows_query() {
            self.view.effects.push(Effect::FollowQuery);
        }
        let effects: Vec<String> =
            self.redirect.clone().into_iter().chain(self.effects()).collect();
        let effects =
            if effects.is_empty() { String::new() } else { format!(",[{}]", effects.join(",")) };
        let answers: Vec<String> = self
            .answers
            .iter()
            .map(|(number, answer)| format!("[{number},{}]", *answer as u8))
            .collect();
        let (answers, ticket, limit) =
            (answers.join(","), self.address.0, self.terms.message_limit);
        let text = format!("[{sync},[{answers}],\"{ticket}\",{limit}{effects}]");
        Reply { attendance: Some(attendance), ..text.into() }
    }

    async fn answer(&mut self, Event { number, mut what }: Event) -> Option<Reply> {
        // No event runs twice, whatever is sent.
        if self.answers.back().is_some_and(|(last, _)| number <= *last) {
            return None;
        }
        let (mut list, mut receiving) = (Vec::new(), None);
        let answer = match (self.outcome(&mut what).await, what) {
            (Some(Outcome::Done), _) => Answer::Done,
            (Some(Outcome::Failed(_)), _) => Answer::Failed,
            (Some(Outcome::Invalid(invalid)), _) => {
                list.extend(invalid.iter().map(|(name, _)| quoted(name)));
                Answer::Invalid
            }
            (Some(Outcome::NeedsFiles(places)), What::Binding { sent, .. }) => {
                receiving = Some(Receiving::new(&sent, &places));
                list.extend(places.iter().map(usize::to_string));
                Answer::NeedsFiles
            }
            _ => Answer::Gone,
        };
        if self.answers.len() == QUEUE {
            self.answers.pop_front();
        }
        // Another socket has not been asked for the files.
        self.answers.push_back((number, if receiving.is_some() { Answer::Gone } else { answer }));
        let list = if list.is_empty() { String::new() } else { format!(",[{}]", list.join(",")) };
        let patch = self.patch();
        Some(Reply {
            receiving,
            ..self.reply(&patch, &format!("[{number},{}{list}]", answer as u8))
        })
    }

    /// Runs an event, and logs its failure. Nothing if the view has no use for it.
    async fn outcome(&mut self, what: &mut What) -> Option<Outcome> {
        let limit = self.terms.action_limit;
        let (outcome, (position, name)) = match what {
            What::Query(query) => {
                let outcome = timeout(limit, self.view.visit(std::mem::take(query))).await;
                (outcome, (std::any::type_name::<V>(), "on_query"))
            }
            What::Binding { id, sent, .. } => {
                if let Some(name) = &sent.too_long {
                    log::warn!(target: "spacebars", "the field {name:?} was too long to send; see `Live::message_limit`");
                }
                sent.upload_limits = self.terms.upload_limits;
                let action = &self.view.bindings.get(*id)?.action;
                let blamed = (action.position, action.name);
                (timeout(limit, self.view.answer(*id, sent)).await, blamed)
            }
        };
        let outcome = outcome.unwrap_or_else(|_| Some(too_long(limit)))?;
        if let Outcome::Failed(error) = &outcome {
            log::error!(target: "spacebars", "{position}: `{name}` failed: {}", Chain(&**error));
        }
        Some(outcome)
    }
}

fn quoted(text: &str) -> String {
    let mut json = String::new();
    write_string(text, &mut json);
    json
}

pub(super) fn too_long(limit: Duration) -> Outcome {
    Outcome::Failed(format!("it took more than {limit:?}; see `Live::action_limit`").into())
}

impl<V> Drop for Session<V> {
    fn drop(&mut self) {
        lock(&SESSIONS).remove(&self.address);
    }
}
