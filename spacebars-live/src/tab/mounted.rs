//! A view in use: it runs events and calls, and gathers what its tabs ask of the browser.

#![cfg_attr(not(feature = "axum"), allow(dead_code, reason = "only a server needs all of it"))]

use std::any::Any;
use std::collections::VecDeque;
use std::future::poll_fn;
use std::sync::{Arc, Mutex};
use std::task::{Context, Poll};

use spacebars_core::error::{ErrorInternals, Source};
use spacebars_core::regions::take_unready;
use spacebars_core::status::Status;
use spacebars_core::template::Attachment;
use spacebars_core::unready::Unready;
use spacebars_core::{Error, ProvidedValues, Template};

pub(crate) use super::effect::{Effect, Redirection};
use super::mailbox::{Asking, Mailbox, MethodCall, NewQuery, OnQuery, TabRequest};
pub(crate) use super::mailbox::{History, Origin};
use super::messages::only_touched;
use super::parameters::{Owners, merged};
use super::seats::{Attendance, Seat, Seats};
use super::tasks::Tasks;
use crate::action::invalid::Invalid;
use crate::action::owner::{Owner, Subject};
use crate::action::{Bindings, Outcome, Running, Sent};
use crate::lock::lock;
use crate::turn::Page;
use crate::view::snapshot::Snapshot;

/// How many calls one event may lead to.
const MAX_CALLS: usize = 10_000;

const SHARED: &str = "a view with a `Tab` or with actions must be the page's own, but this one is \
    behind a reference or an `Arc` that others hold too; pass it by value, and keep what is common \
    in a `Shared`";

type Calls = VecDeque<(Owner, MethodCall)>;

/// The tab of the view or of a child, with all that ends with it.
struct Adopted {
    /// How many were adopted before it.
    number: usize,
    owner: Owner,
    mailbox: Arc<Mailbox>,
    on_query: Vec<OnQuery>,
    tasks: Tasks,
    seats: Vec<Arc<Seat>>,
}

impl Adopted {
    fn numbered(tabs: &mut [Self], number: usize) -> Option<&mut Self> {
        let at = tabs.binary_search_by_key(&number, |tab| tab.number).ok()?;
        Some(&mut tabs[at])
    }

    fn owners(&self) -> Owners {
        Owners(self.on_query.iter().map(|own| own.owns).collect())
    }
}

pub(crate) struct Mounted<V> {
    pub view: V,
    /// What was provided when it was mounted, and what the view adds. It keeps these for life.
    pub values: ProvidedValues,
    /// The bindings of the last render that succeeded.
    pub bindings: Bindings,
    /// The URL's query, without its `?`.
    pub query: String,
    pub flash: Option<String>,
    pub effects: Vec<Effect>,
    /// The `Later` values that the last render has found not to be ready.
    unready: Unready,
    tabs: Vec<Adopted>,
    /// How many tabs there have been.
    adopted: usize,
    asking: Asking,
    seats: Arc<Mutex<Seats>>,
    /// Whether the page has ever been connected. Until then no task starts.
    is_started: bool,
    pub page: Page,
    /// The place in `tabs` of the one that had the last background call. They take turns.
    last_served: usize,
}

impl<V: Template + 'static> Mounted<V> {
    /// `page` sets the ids of its bindings apart from other pages'.
    pub fn new(view: V, page: u64, query: String, flash: Option<String>) -> Self {
        let tab = view.__tab();
        let bindings = Bindings::new(page);
        let (effects, tabs, seats) = Default::default();
        let mut mounted = Self {
            values: view.__provided(ProvidedValues::current()),
            view,
            bindings,
            query,
            flash,
            effects,
            tabs,
            adopted: 0,
            unready: Unready::default(),
            asking: Asking::default(),
            seats,
            is_started: false,
            page: Page::new(),
            last_served: 0,
        };
        mounted.adopt(Owner::View, tab);
        mounted
    }

    /// Takes on a new `tab`. One that is known gets the values that its child now stands under.
    fn adopt(&mut self, owner: Owner, tab: Option<Attachment>) {
        let Some(mailbox) = tab.and_then(|tab| tab.downcast::<Mailbox>().ok()) else { return };
        if mailbox.open().page.is_none() {
            mailbox.open().page = Some(self.page);
            mailbox.open().flash.clone_from(&self.flash);
            let number = self.adopted;
            self.adopted += 1;
            mailbox.open().asking = Some((self.asking.clone(), number));
            // It may have asked for something already.
            lock(&self.asking).insert(number);
            let (on_query, tasks, seats) = Default::default();
            self.tabs.push(Adopted { number, owner, mailbox, on_query, tasks, seats });
            return;
        }
        let number = mailbox.open().asking.as_ref().map(|(_, number)| *number);
        let known = number.and_then(|number| Adopted::numbered(&mut self.tabs, number));
        if let Some(tab) = known.filter(|tab| tab.owner.is(&owner)) {
            tab.owner = owner;
        }
    }

    /// Ends the tabs of the children that have been dropped.
    fn drop_orphans(&mut self) {
        self.tabs.retain(|tab| !tab.owner.is_gone());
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

    pub fn owners(&self) -> Owners {
        Owners(self.tabs.iter().flat_map(|tab| tab.owners().0).collect())
    }

    /// Whether a `Later`, or the result of a job, is still to come.
    pub fn has_jobs(&mut self) -> bool {
        !self.unready.is_empty() || self.tabs.iter_mut().any(|tab| tab.tasks.has_jobs())
    }

    /// Runs `render` on the view, and keeps the bindings that it makes.
    pub fn render<R>(
        &mut self,
        render: impl FnOnce(&V, &Status) -> Result<R, Error>,
    ) -> Result<R, Error> {
        if self.view.__state_mut().is_none() && self.view.__tab().is_some() {
            return Err(Error::data(SHARED));
        }
        self.drop_orphans();
        self.follow_rows();
        let ((result, unready), mut bindings) =
            self.gather(|view, status| Ok((render(view, status)?, take_unready(status)?)))?;
        self.unready = unready;
        for child in std::mem::take(&mut bindings.children) {
            self.adopt(child.owner, child.mailbox);
        }
        for Adopted { mailbox, .. } in &self.tabs {
            mailbox.open().messages.keep_those_of(&bindings);
        }
        self.bindings = bindings;
        Ok(result)
    }

    fn gather<R>(
        &self,
        render: impl FnOnce(&V, &Status) -> Result<R, Error>,
    ) -> Result<(R, Bindings), Error> {
        let subject = Subject::within::<V>(self.view.__state());
        self.values.during(|| self.bindings.gather(subject, |status| render(&self.view, status)))
    }

    /// A render that changes nothing, with the comments that say where its rows are.
    pub fn marked_html(&self) -> Option<String> {
        let (snapshot, _) =
            self.gather(|view, status| Snapshot::default().next(view, status)).ok()?;
        Some(snapshot.html(""))
    }

    /// Only a render shows where a form's rows are now. So while one has a message, this comes
    /// first.
    fn follow_rows(&self) {
        if self.tabs.iter().any(|tab| tab.mailbox.open().messages.has_rows())
            && let Some(html) = self.marked_html()
        {
            self.tabs.iter().for_each(|tab| tab.mailbox.open().messages.follow_rows(&html));
        }
    }

    /// Runs the action of the binding `id`, and the calls that it leads to. Nothing if there is
    /// none.
    pub async fn answer(&mut self, id: u64, sent: &Sent) -> Option<Outcome> {
        let action = self.bindings.get(id)?.action.clone();
        let mut loan = action.owner.borrow()?;
        let values = action.owner.values(&self.values);
        let running =
            start(self.page, values, loan.or(&mut self.view), |state| action.run(state, sent));
        let mut outcome = beside(&mut self.unready, running).await;
        // The calls that follow may need the same child.
        drop(loan);
        match (&mut outcome, self.run_calls().await) {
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

    fn show(&self, owner: &Owner, binding: u64, sent: &Sent, invalid: &Invalid) {
        if let Some(tab) = self.tabs.iter().find(|tab| tab.owner.is(owner)) {
            tab.mailbox.open().messages.replace(binding, sent, invalid);
        }
    }

    /// Takes a query that the browser has chosen, and that its [`Owners`] can follow.
    pub async fn visit(&mut self, query: String) -> Outcome {
        let mut calls = VecDeque::new();
        if std::mem::replace(&mut self.query, query) != self.query {
            self.tell_query(&mut calls);
        }
        self.run(calls).await
    }

    fn tell_query(&mut self, calls: &mut Calls) {
        self.show_flash(None);
        for Adopted { owner, on_query, .. } in &self.tabs {
            calls.extend(on_query.iter().map(|own| (owner.clone(), (own.call)(&self.query))));
        }
    }

    /// Is ready when a `Later` has come, a tab has asked for something, or a background call is
    /// waiting.
    pub fn poll_requests(&mut self, context: &mut Context<'_>) -> Poll<()> {
        if !self.unready.take_ended(context).is_empty() {
            return Poll::Ready(());
        }
        for tab in &self.tabs {
            let mut mail = tab.mailbox.open();
            if !mail.requests.is_empty() || !mail.background.is_empty() {
                return Poll::Ready(());
            }
            mail.waker = Some(context.waker().clone());
        }
        Poll::Pending
    }

    /// How many background calls are waiting.
    pub fn backlog(&self) -> usize {
        self.tabs.iter().map(|tab| tab.mailbox.open().background.len()).sum()
    }

    /// Makes one background call, from `origin` if that is given. Nothing if none is waiting.
    pub async fn run_background(&mut self, origin: Option<Origin>) -> Option<Outcome> {
        let count = self.tabs.len();
        let (at, call) = (1..=count).find_map(|step| {
            let at = (self.last_served + step) % count;
            Some((at, self.tabs[at].mailbox.open().take_background(origin)?))
        })?;
        self.last_served = at;
        self.tabs[at].tasks.sweep();
        let owner = self.tabs[at].owner.clone();
        Some(self.run([(owner, call)].into()).await)
    }

    /// Does what the tabs have asked for, and gives the first failure.
    pub async fn run_calls(&mut self) -> Outcome {
        let outcome = self.run(VecDeque::new()).await;
        self.drop_orphans();
        outcome
    }

    /// Makes these `calls`, and then does what the tabs have asked for.
    async fn run(&mut self, mut calls: Calls) -> Outcome {
        let mut outcome = Outcome::Done;
        let mut flash = None;
        for count in 0.. {
            let failure = self.take_requests(&mut calls, &mut flash);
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
            let values = owner.values(&self.values);
            let running = start(self.page, values, state.or(&mut self.view), call);
            let result = beside(&mut self.unready, running).await;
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
            Some(Effect::Redirect(redirect)) => redirect.flash = flash,
            _ => self.show_flash(flash),
        }
    }

    pub fn show_flash(&mut self, flash: Option<String>) {
        self.tabs.iter().for_each(|tab| tab.mailbox.open().flash.clone_from(&flash));
        self.flash = flash;
    }

    /// Empties the mailboxes, but for what must wait. Gives why a request cannot be met, if one
    /// cannot.
    fn take_requests(&mut self, calls: &mut Calls, flash: &mut Option<String>) -> Option<Source> {
        let mut failure = None;
        let mut queries = Vec::new();
        let mut redirects = Vec::new();
        let asking = std::mem::take(&mut *lock(&self.asking));
        for number in asking {
            let tab = Adopted::numbered(&mut self.tabs, number);
            let Some(tab) = tab.filter(|tab| !tab.owner.is_gone()) else { continue };
            let requests = std::mem::take(&mut tab.mailbox.open().requests);
            for request in requests {
                match request {
                    TabRequest::Start(_) if !self.is_started => tab.mailbox.post(request),
                    TabRequest::MethodCall(call) => calls.push_back((tab.owner.clone(), call)),
                    TabRequest::Start(start) => {
                        tab.tasks.add(start(tab.owner.values(&self.values)))
                    }
                    TabRequest::Sit(seat) => {
                        lock(&self.seats).add(&seat);
                        tab.seats.push(seat);
                    }
                    TabRequest::Redirect(url, cookies) => redirects.push((url, cookies)),
                    TabRequest::Flash(message) => *flash = Some(message),
                    TabRequest::FollowQuery(on_query) => {
                        calls.push_back((tab.owner.clone(), (on_query.call)(&self.query)));
                        tab.on_query.push(on_query);
                        self.effects.push(Effect::FollowQuery);
                    }
                    TabRequest::SetQuery(query) => queries.push((query, tab.owners())),
                    TabRequest::Emit(name, detail) => self.effects.push(Effect::Emit(name, detail)),
                    TabRequest::Fail(cause) => failure = Some(cause),
                }
            }
        }
        for (url, cookies) in redirects {
            let earlier = Redirection::take_from(&mut self.effects);
            match Redirection::new(url, cookies, earlier) {
                Ok(redirect) => self.effects.push(Effect::Redirect(redirect)),
                Err(cause) => {
                    failure = Some(cause.into());
                    // A later redirect would lead on as if the cookies were set.
                    break;
                }
            }
        }
        let mut is_new = false;
        for (query, owners) in queries {
            is_new |= self.set_query(query, &owners);
        }
        if is_new {
            self.tell_query(calls);
        }
        failure
    }

    /// Puts `new` in place of the parameters of its type, and of those that the `owners` of the tab
    /// that asks have under other names. Says whether that is a change.
    fn set_query(&mut self, new: NewQuery, owners: &Owners) -> bool {
        let query = merged(&self.query, &new.text, |name, value| {
            (new.has)(name) || owners.own(name, value)
        });
        let is_new = query != self.query;
        self.effects.push(Effect::Query(
            if is_new { new.history } else { History::Replace },
            query.clone(),
        ));
        self.query = query;
        is_new
    }
}

/// Awaits `running`, and lets the `unready` values go on meanwhile. One of them may hold a lock or
/// a connection that it needs. The render that follows shows those that have come.
async fn beside(unready: &mut Unready, mut running: Running<'_>) -> Outcome {
    poll_fn(move |context| {
        let outcome = running.as_mut().poll(context);
        if outcome.is_pending() {
            unready.take_ended(context);
        }
        outcome
    })
    .await
}

/// Starts a `method` of the view or the child that has this `state`, as a turn of `page`.
fn start<'a>(
    page: Page,
    values: ProvidedValues,
    state: Option<&'a mut dyn Any>,
    method: impl FnOnce(&'a mut dyn Any) -> Running<'a>,
) -> Running<'a> {
    match state {
        Some(state) => page.turn(values, || method(state)),
        None => Outcome::Failed(SHARED.into()).at_once(),
    }
}
