//! A view in use: it runs events and calls, and gathers what its tabs ask of the browser.

#![cfg_attr(not(feature = "axum"), allow(dead_code, reason = "only a server needs all of it"))]

use std::collections::VecDeque;
use std::sync::{Arc, Mutex};
use std::task::{Context, Poll};

use spacebars_core::error::Source;
use spacebars_core::status::Status;
use spacebars_core::template::Attachment;
use spacebars_core::{Error, Template};

pub(crate) use super::mailbox::History;
use super::mailbox::{Call, Mailbox, Message, OnQuery, Request, Task};
use super::seats::{Attendance, Seat, Seats};
use crate::action::invalid::Invalid;
use crate::action::owner::{Owner, Subject};
use crate::action::sent::bare;
use crate::action::{Bindings, Outcome, Sent};
use crate::lock::lock;

/// How many calls one event may lead to.
const MAX_CALLS: usize = 10_000;

/// What the browser is to do after a patch.
#[derive(Clone, Debug)]
pub(crate) enum Effect {
    /// Go to this URL, with this flash message.
    Redirect(String, Option<String>),
    /// Show this query in the URL.
    Query(History, String),
    /// Tell the view of changes to the query from now on.
    FollowQuery,
    /// Dispatch the event of this name, with this JSON.
    Emit(String, String),
}

/// The tab of the view or of a child, with all that ends with it.
struct Adopted {
    owner: Owner,
    mailbox: Arc<Mailbox>,
    on_query: Vec<OnQuery>,
    tasks: Vec<Box<dyn Task>>,
    seats: Vec<Arc<Seat>>,
}

pub(crate) struct Mounted<V> {
    pub view: V,
    /// Those of the last render that succeeded.
    pub bindings: Bindings,
    /// The URL's query, without its `?`.
    pub query: String,
    pub flash: Option<String>,
    pub effects: Vec<Effect>,
    tabs: Vec<Adopted>,
    seats: Arc<Mutex<Seats>>,
    /// Whether the page has ever been connected. Until then no task starts.
    is_started: bool,
}

impl<V: Template + 'static> Mounted<V> {
    /// `page` sets the ids of its bindings apart from other pages'.
    pub fn new(view: V, page: u64, query: String, flash: Option<String>) -> Self {
        let (tab, bindings) = (view.__tab(), Bindings::new(page));
        let (effects, tabs, seats) = Default::default();
        let mut mounted =
            Self { view, bindings, query, flash, effects, tabs, seats, is_started: false };
        mounted.adopt(Owner::View, tab);
        mounted
    }

    fn adopt(&mut self, owner: Owner, tab: Option<Attachment>) {
        let Some(mailbox) = tab.and_then(|tab| tab.downcast::<Mailbox>().ok()) else { return };
        if !std::mem::replace(&mut mailbox.open().is_adopted, true) {
            mailbox.open().flash.clone_from(&self.flash);
            let (on_query, tasks, seats) = Default::default();
            self.tabs.push(Adopted { owner, mailbox, on_query, tasks, seats });
        }
    }

    /// Says that the page is connected, until the result is dropped.
    pub fn connect(&mut self) -> Attendance {
        self.is_started = true;
        Attendance::of(&self.seats)
    }

    pub fn tab_count(&self) -> usize {
        self.tabs.len()
    }

    pub fn follows_query(&self) -> bool {
        self.tabs.iter().any(|tab| !tab.on_query.is_empty())
    }

    /// Whether the result of a job is still to come.
    pub fn has_jobs(&self) -> bool {
        self.tabs.iter().flat_map(|tab| &tab.tasks).any(|task| task.is_awaited())
    }

    /// Runs `render` on the view, and keeps the bindings that it makes.
    pub fn render<R>(
        &mut self,
        render: impl FnOnce(&V, &Status) -> Result<R, Error>,
    ) -> Result<R, Error> {
        let view = &self.view;
        let (result, mut bindings) =
            self.bindings.gather(Subject::of(view), |status| render(view, status))?;
        for child in std::mem::take(&mut bindings.children) {
            self.adopt(child.owner, child.mailbox);
        }
        for Adopted { mailbox, .. } in &self.tabs {
            // A form that has left the page takes its messages along.
            mailbox.open().messages.retain(|message| bindings.get(message.binding).is_some());
        }
        self.bindings = bindings;
        Ok(result)
    }

    /// Runs the action of the binding `id`, and the calls that it leads to. Nothing if there is none.
    pub async fn answer(&mut self, id: u64, sent: &Sent) -> Option<Outcome> {
        let action = self.bindings.get(id)?.action.clone();
        let mut outcome = action.run(action.owner.borrow()?.or(&mut self.view), sent).await;
        match (&mut outcome, self.run_calls(false).await) {
            (Outcome::NeedsFiles(_), _) => return Some(outcome),
            (Outcome::Failed(_), _) | (_, Outcome::Done) => {}
            (own, later) => *own = later,
        }
        match &mut outcome {
            Outcome::Invalid(invalid) => {
                *invalid = only_touched(invalid, sent);
                self.show(&action.owner, id, sent, invalid);
            }
            Outcome::Done => self.show(&action.owner, id, sent, &Invalid::default()),
            Outcome::Failed(_) | Outcome::NeedsFiles(_) => {}
        }
        Some(outcome)
    }

    /// Puts `invalid` in place of the messages of this binding and of the fields that it has sent.
    fn show(&self, owner: &Owner, binding: u64, sent: &Sent, invalid: &Invalid) {
        let Some(tab) = self.tabs.iter().find(|tab| tab.owner.is(owner)) else { return };
        let messages = &mut tab.mailbox.open().messages;
        messages.retain(|old| old.binding != binding && sent.names().all(|name| name != old.field));
        let message = |(field, text): (&str, &str)| Message {
            binding,
            field: field.into(),
            text: text.into(),
        };
        messages.extend(invalid.iter().map(message));
    }

    /// Takes the query that the browser now shows, if the view follows that.
    pub async fn visit(&mut self, query: String) -> Option<Outcome> {
        // The effect undoes one that may be on its way, and that was meant for the page before.
        let tab = self.tabs.iter().find(|tab| !tab.on_query.is_empty())?;
        tab.mailbox.post(Request::SetQuery(History::Replace, query));
        Some(self.run_calls(false).await)
    }

    /// Is ready when a tab has asked for something.
    pub fn poll_requests(&self, context: &mut Context<'_>) -> Poll<()> {
        for tab in &self.tabs {
            let mut mail = tab.mailbox.open();
            if !mail.requests.is_empty() {
                return Poll::Ready(());
            }
            mail.waker = Some(context.waker().clone());
        }
        Poll::Pending
    }

    /// Does what the tabs have asked for, `with_results` of tasks or without. Gives the first failure.
    pub async fn run_calls(&mut self, mut with_results: bool) -> Outcome {
        let (mut outcome, mut flash, mut calls) = (Outcome::Done, None, VecDeque::new());
        for count in 0.. {
            // Results are taken only once, or a busy task could keep the page from being rendered.
            let failure =
                self.take_requests(std::mem::take(&mut with_results), &mut calls, &mut flash);
            let endless = || {
                "the view's calls keep asking for more; does `on_query` change the query?".into()
            };
            if let Some(cause) = failure.or_else(|| (count > MAX_CALLS).then(endless)) {
                outcome = Outcome::Failed(cause);
            }
            let Some((owner, call)) = calls.pop_front().filter(|_| count <= MAX_CALLS) else {
                break;
            };
            let Some(mut state) = owner.borrow() else { continue };
            let running = call(state.or(&mut self.view));
            let result = running.await;
            if matches!(outcome, Outcome::Done) {
                outcome = result;
            }
        }
        if let Some(flash) = flash {
            self.place_flash(Some(flash).filter(|flash| !flash.is_empty()));
        }
        outcome
    }

    /// Gives a new `flash` to the redirect, or else to this page.
    fn place_flash(&mut self, flash: Option<String>) {
        match self.effects.iter_mut().rfind(|effect| matches!(effect, Effect::Redirect(..))) {
            Some(Effect::Redirect(_, carried)) => *carried = flash,
            _ => self.show_flash(flash),
        }
    }

    fn show_flash(&mut self, flash: Option<String>) {
        self.tabs.iter().for_each(|tab| tab.mailbox.open().flash.clone_from(&flash));
        self.flash = flash;
    }

    /// Empties the mailboxes, but for what must wait. Gives why a request cannot be met, if one cannot.
    fn take_requests(
        &mut self,
        with_results: bool,
        calls: &mut VecDeque<(Owner, Call)>,
        flash: &mut Option<String>,
    ) -> Option<Source> {
        self.tabs.retain(|tab| !tab.owner.is_gone());
        let (mut failure, mut new_query) = (None, false);
        for tab in &mut self.tabs {
            tab.tasks.retain(|task| !task.is_finished());
            let requests = std::mem::take(&mut tab.mailbox.open().requests);
            for request in requests {
                match request {
                    Request::Result(_) if !with_results => tab.mailbox.post(request),
                    Request::Start(_) if !self.is_started => tab.mailbox.post(request),
                    Request::Call(call) | Request::Result(call) => {
                        calls.push_back((tab.owner.clone(), call))
                    }
                    Request::Start(start) => tab.tasks.push(start()),
                    Request::Sit(seat) => {
                        lock(&self.seats).add(&seat);
                        tab.seats.push(seat);
                    }
                    Request::Redirect(url) => self.effects.push(Effect::Redirect(url, None)),
                    Request::Flash(message) => *flash = Some(message),
                    Request::FollowQuery(on_query) => {
                        calls.push_back((tab.owner.clone(), on_query(&self.query)));
                        tab.on_query.push(on_query);
                        self.effects.push(Effect::FollowQuery);
                    }
                    Request::SetQuery(history, query) => {
                        let is_new = query != self.query;
                        let history = if is_new { history } else { History::Replace };
                        self.effects.push(Effect::Query(history, query.clone()));
                        (self.query, new_query) = (query, new_query || is_new);
                    }
                    Request::Emit(name, detail) => self.effects.push(Effect::Emit(name, detail)),
                    Request::Fail(cause) => failure = Some(cause),
                }
            }
        }
        if new_query {
            self.show_flash(None);
            for Adopted { owner, on_query, .. } in &self.tabs {
                calls.extend(on_query.iter().map(|call| (owner.clone(), call(&self.query))));
            }
        }
        failure
    }
}

/// While a form is being filled in, only the fields that have been touched get a message.
fn only_touched(all: &Invalid, sent: &Sent) -> Invalid {
    let is_shown = |name: &str| {
        sent.touched.as_ref().is_none_or(|touched| touched.iter().any(|own| bare(own) == name))
    };
    let mut shown = Invalid::default();
    all.iter().filter(|(name, _)| is_shown(name)).for_each(|(name, text)| shown.insert(name, text));
    shown
}
