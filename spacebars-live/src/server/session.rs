//! One page's view: runs its events in order, and outlives a socket that drops.
//!
//! A session is a task, so a panic ends only that.

use std::any::type_name;
use std::collections::VecDeque;
use std::future::poll_fn;
use std::time::{Duration, Instant};

use spacebars_core::Template;
use spacebars_core::error::Chain;
use tokio::time::timeout;

use super::directory::{Arrival, Listing};
use super::edits::Edits;
use super::hub::HUB;
use super::message::{Event, PageState, What};
use super::mirror::Mirror;
use super::receiving::Receiving;
use super::reply::{EffectJson, EventAnswer, EventResult, FAILED, Greeting, Recognition, Reply};
use super::runtime::{Limited, Permit};
use super::socket::{Link, QUEUE};
use super::terms::Terms;
use crate::action::sent::Obstacle;
use crate::action::{Outcome, Sent};
use crate::offloaded::ledger::Ledger;
use crate::shared::Dependencies;
use crate::tab::mounted::{Effect, History, Mounted};
use crate::view::snapshot::{EMPTY_PATCH, Snapshot};

/// How long a session waits for its page to come back.
const LINGER: Duration = Duration::from_secs(30);
/// For how long background calls follow each other, before the page is rendered and events get
/// their turn.
const TURN: Duration = Duration::from_millis(10);

pub(super) struct Session<V> {
    listing: Listing,
    view: Mounted<V>,
    snapshot: Snapshot,
    mirror: Mirror,
    ledger: Ledger,
    dependencies: Dependencies,
    /// The answers to the last events, in case those were lost with the socket.
    answers: VecDeque<EventAnswer>,
    /// The last redirect, in case it was lost with the socket.
    redirect: Option<EffectJson>,
    /// Whether the last render failed.
    has_failed: bool,
    terms: Terms,
    _permit: Permit,
}

impl<V: Template + Send + 'static> Session<V> {
    pub fn new(view: Mounted<V>, terms: Terms, listing: Listing, permit: Permit) -> Self {
        Self {
            listing,
            view,
            snapshot: Snapshot::default(),
            mirror: Mirror::default(),
            ledger: Ledger::default(),
            dependencies: Dependencies::default(),
            answers: VecDeque::new(),
            redirect: None,
            has_failed: false,
            terms,
            _permit: permit,
        }
    }

    pub async fn run(
        mut self,
        mut link: Link,
        visitor: Recognition,
        shown: PageState,
    ) -> Option<()> {
        if self.listing.arrivals.is_closed() {
            return None;
        }
        let mut ending = HUB.runtime().ending();
        let mut edits = Edits::now();
        Box::pin(self.take_turn()).await;
        let mut reply = Some(self.greeting(Some(visitor), shown));
        loop {
            // A socket that takes nothing must not hold up the one that replaces it.
            while let Some(next) = reply.take() {
                let arrival = tokio::select! {
                    biased;
                    // If the socket has closed, its events end too.
                    _ = link.replies.send(next) => break,
                    () = ending.asked() => return None,
                    arrival = self.listing.arrivals.recv() => arrival?,
                };
                reply = Some(Box::pin(self.welcome(arrival, &mut link)).await);
            }
            let view = &mut self.view;
            reply = tokio::select! {
                biased;
                () = ending.asked() => return None,
                event = link.events.recv() => match event {
                    _ if self.listing.arrivals.is_closed() => return None,
                    Some(event) => Box::pin(self.answer(event)).await,
                    None => {
                        let _lingering = HUB.runtime().permit(Limited::Lingering)?;
                        let waiting = timeout(LINGER, self.listing.arrivals.recv());
                        let arrival = tokio::select! {
                            () = ending.asked() => return None,
                            arrival = waiting => arrival.ok()??,
                        };
                        Some(Box::pin(self.welcome(arrival, &mut link)).await)
                    }
                },
                arrival = self.listing.arrivals.recv() => {
                    Some(Box::pin(self.welcome(arrival?, &mut link)).await)
                }
                () = poll_fn(move |context| Mounted::poll_requests(view, context)) => {
                    Box::pin(self.take_turn()).await;
                    self.update()
                }
                () = self.dependencies.changed() => self.update(),
                () = edits.changed() => self.update(),
            };
        }
    }

    /// Does what the tabs have asked for, and makes background calls until the turn is over.
    async fn take_turn(&mut self) {
        let limit = self.terms.action_limit;
        let began = Instant::now();
        succeeded::<V>(
            timeout(limit, self.view.run_calls()).await.unwrap_or_else(|_| too_long(limit)),
        );
        while let Some(outcome) = timeout(limit, self.view.run_background(None))
            .await
            .unwrap_or_else(|_| Some(too_long(limit)))
        {
            succeeded::<V>(outcome);
            if began.elapsed() >= TURN {
                // The socket may be waiting for this thread.
                return tokio::task::yield_now().await;
            }
        }
    }

    /// Puts a new socket in place of `link`, and gives its first reply.
    async fn welcome(&mut self, arrival: Arrival, link: &mut Link) -> Reply {
        *link = arrival.link;
        self.terms.recipient = arrival.recipient;
        if arrival.is_chosen {
            let limit = self.terms.action_limit;
            let outcome = timeout(limit, self.view.visit(arrival.query)).await;
            if !succeeded::<V>(outcome.unwrap_or_else(|_| too_long(limit))) {
                return Reply::load();
            }
        } else if arrival.query != self.view.query {
            // The page has missed that change.
            self.view.effects.push(Effect::Query(History::Replace, self.view.query.clone()));
        }
        self.greeting(None, arrival.shown)
    }

    /// Renders again, and gives the snapshot that this replaces. After a failure the page stays as
    /// it was.
    fn render(&mut self) -> Option<Snapshot> {
        let render = || self.view.render(|view, status| self.snapshot.next(view, status));
        let (rendered, dependencies) = Dependencies::of(|| self.ledger.during(render));
        self.dependencies = dependencies;
        self.has_failed = rendered.is_err();
        let log =
            |error| log::error!(target: "spacebars", "a live view was not updated: {error:#}");
        Some(std::mem::replace(&mut self.snapshot, rendered.map_err(log).ok()?))
    }

    /// What brings the page up to date.
    fn reply(&mut self) -> Reply {
        let patch = match self.render() {
            None => FAILED.to_owned(),
            Some(old) => self.mirror.patch(&old, &self.snapshot, &self.ledger),
        };
        Reply { patch, effects: self.effects(), ..Reply::default() }
    }

    /// The effects that have come up. The session then answers to its page's new URL.
    fn effects(&mut self) -> Vec<EffectJson> {
        let mut all = Vec::from_iter(self.ledger.take_news().map(EffectJson));
        for effect in std::mem::take(&mut self.view.effects) {
            all.push(EffectJson::of(&effect, &self.terms.recipient));
            match effect {
                Effect::Redirect(..) => self.redirect = all.last().cloned(),
                Effect::Query(..) | Effect::FollowQuery => self.listing.amend(|claim| {
                    claim.query.clone_from(&self.view.query);
                    claim.owners = self.view.owners();
                }),
                Effect::Emit(..) => {}
            }
        }
        all
    }

    fn update(&mut self) -> Option<Reply> {
        let unchanged = if self.has_failed { FAILED } else { EMPTY_PATCH };
        Some(self.reply()).filter(|reply| reply.patch != unchanged || !reply.effects.is_empty())
    }

    /// The first reply on a socket.
    fn greeting(&mut self, visitor: Option<Recognition>, shown: PageState) -> Reply {
        self.mirror.connect(shown);
        self.ledger.repeat();
        let attendance = self.view.connect();
        if self.view.follows_query() {
            self.view.effects.push(Effect::FollowQuery);
        }
        let answers = self.answers.iter().cloned().collect();
        let redirect = self.redirect.clone();
        let mut reply = Reply { answers, ..self.reply() };
        reply.greeting = Some(Greeting {
            ticket: self.listing.ticket,
            message_limit: self.terms.message_limit,
            revision: self.mirror.revision(),
            visitor,
            attendance,
        });
        reply.effects.splice(..0, redirect);
        reply
    }

    async fn answer(&mut self, Event { number, what }: Event) -> Option<Reply> {
        let mut receiving = None;
        let (verdict, places) = match what {
            What::Kept(number) => {
                self.ledger.forget(number);
                return None;
            }
            // No event runs twice, whatever is sent.
            _ if self.answers.back().is_some_and(|last| number <= last.number) => return None,
            What::Binding { id, mut sent, .. } => self.fire(id, &mut sent, &mut receiving).await,
            What::Flash(message) => {
                self.view.show_flash(message);
                (EventResult::Done, Vec::new())
            }
        };
        let has_news = self.dependencies.has_news_for(self.view.page);
        let answer = EventAnswer { number, verdict, places, has_news };
        if self.answers.len() == QUEUE {
            self.answers.pop_front();
        }
        // Another socket has not been asked for the files, so to that this event was never sent.
        if receiving.is_none() {
            self.answers.push_back(answer.clone());
        }
        Some(Reply { answers: vec![answer], receiving, ..self.reply() })
    }

    /// Runs a binding. Gives its verdict, with the places of the controls that this is about.
    async fn fire(
        &mut self,
        id: u64,
        sent: &mut Sent,
        receiving: &mut Option<Receiving>,
    ) -> (EventResult, Vec<usize>) {
        sent.upload_limits = self.terms.upload_limits;
        if let Some((at, Obstacle::TooLong)) = sent.obstacle {
            let name = sent.names().nth(at).unwrap_or_default();
            log::warn!(
                target: "spacebars",
                "the field {name:?} was too long to send; see `Live::message_limit`"
            );
        }
        loop {
            return match self.outcome(id, sent).await {
                None => (EventResult::Gone, Vec::new()),
                Some(Outcome::Done) => (EventResult::Done, Vec::new()),
                Some(Outcome::Failed(_)) => (EventResult::Failed, Vec::new()),
                Some(Outcome::Invalid(invalid)) => (EventResult::Invalid, sent.places_of(&invalid)),
                Some(Outcome::NeedsFiles(places)) => {
                    *receiving = Receiving::new(sent, &places, self.terms.upload_deadline);
                    if receiving.is_none() {
                        sent.obstacle = places.first().map(|at| (*at, Obstacle::NoRoom));
                        continue;
                    }
                    (EventResult::NeedsFiles, places)
                }
            };
        }
    }

    /// Runs an action, and logs its failure. Nothing if the page has no such binding.
    async fn outcome(&mut self, id: u64, sent: &Sent) -> Option<Outcome> {
        let limit = self.terms.action_limit;
        let action = &self.view.bindings.get(id)?.action;
        let position = action.position;
        let name = action.name;
        let outcome = timeout(limit, self.view.answer(id, sent)).await;
        let outcome = outcome.unwrap_or_else(|_| Some(too_long(limit)))?;
        if let Outcome::Failed(error) = &outcome {
            log::error!(target: "spacebars", "{position}: `{name}` failed: {}", Chain(&**error));
        }
        Some(outcome)
    }
}

/// Logs the failure of a call that belongs to no binding.
fn succeeded<V>(outcome: Outcome) -> bool {
    let Outcome::Failed(error) = outcome else { return true };
    log::error!(target: "spacebars", "a call on `{}` failed: {}", type_name::<V>(), Chain(&*error));
    false
}

pub(super) fn too_long(limit: Duration) -> Outcome {
    Outcome::Failed(format!("it took more than {limit:?}; see `Live::action_limit`").into())
}
