//! What a `Tab` has asked for, and what its template can read of it.

#![cfg_attr(
    not(all(feature = "axum", feature = "serde")),
    allow(dead_code, reason = "some requests need those")
)]

use std::any::Any;
use std::collections::{BTreeSet, VecDeque};
use std::sync::{Arc, Mutex, MutexGuard};
use std::task::Waker;

use spacebars_core::ProvidedValues;
use spacebars_core::error::Source;

use super::messages::Messages;
use super::parameters::Owns;
use super::seats::Seat;
use crate::action::Running;
use crate::cookie::Cookie;
use crate::lock::lock;
use crate::turn::Page;

/// Calls a method of the tab's owner, given its state.
pub(super) type MethodCall = Box<dyn for<'a> FnOnce(&'a mut dyn Any) -> Running<'a> + Send>;

/// What follows the URL's query.
pub(super) struct OnQuery {
    /// Gives the call that tells the view of a query.
    pub call: Box<dyn Fn(&str) -> MethodCall + Send + Sync>,
    pub owns: Owns,
}

/// Parameters that a view wants in its URL.
pub(super) struct NewQuery {
    pub history: History,
    pub text: String,
    /// Whether their type has a field for this name. `text` leaves out those that have their
    /// defaults.
    pub has: Box<dyn Fn(&str) -> bool + Send>,
}

/// A call that belongs to no event.
pub(super) struct Background {
    pub call: MethodCall,
    pub origin: Origin,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Origin {
    Sender,
    /// A job, a timer or a source.
    Work,
}

/// A task, which ends when this is dropped.
pub(super) trait Task: Send + Sync {
    fn is_finished(&self) -> bool;

    /// Whether it will give a result that a test should wait for.
    fn is_awaited(&self) -> bool;
}

/// What a change of the URL does to the browser's history.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum History {
    Push,
    Replace,
}

pub(super) enum TabRequest {
    /// A call that belongs to the event that is being answered, if there is one.
    MethodCall(MethodCall),
    /// Starts a task, once the page is connected.
    Start(Box<dyn FnOnce(ProvidedValues) -> Box<dyn Task> + Send>),
    Sit(Arc<Seat>),
    Redirect(String, Vec<Cookie>),
    Flash(String),
    FollowQuery(OnQuery),
    SetQuery(NewQuery),
    /// An event's name, and its detail as JSON.
    Emit(String, String),
    /// What was asked for cannot be done.
    Fail(Source),
}

/// The numbers of a page's tabs that have requests, so that a call need not look at every tab.
pub(super) type Asking = Arc<Mutex<BTreeSet<usize>>>;

#[derive(Default)]
pub(super) struct Mail {
    pub requests: VecDeque<TabRequest>,
    pub background: VecDeque<Background>,
    /// Wakes the page, while it waits for mail.
    pub waker: Option<Waker>,
    /// Wake the senders that wait for room.
    pub blocked: Vec<Waker>,
    /// The page that has adopted it.
    pub page: Option<Page>,
    /// The page's list of tabs that have mail, and this tab's number there.
    pub asking: Option<(Asking, usize)>,
    pub flash: Option<String>,
    pub messages: Messages,
}

impl Mail {
    pub fn ask(&mut self, request: TabRequest) {
        self.requests.push_back(request);
        if let Some((asking, number)) = &self.asking {
            lock(asking).insert(*number);
        }
    }

    pub fn wake(&mut self) {
        self.waker.take().into_iter().for_each(Waker::wake);
    }

    /// The oldest call, from `origin` if that is given.
    pub fn take_background(&mut self, origin: Option<Origin>) -> Option<MethodCall> {
        let is_wanted = |next: &Background| origin.is_none_or(|origin| next.origin == origin);
        let at = self.background.iter().position(is_wanted)?;
        self.blocked.drain(..).for_each(Waker::wake);
        Some(self.background.remove(at)?.call)
    }
}

#[derive(Default)]
pub(super) struct Mailbox(Mutex<Mail>);

impl Mailbox {
    pub fn open(&self) -> MutexGuard<'_, Mail> {
        lock(&self.0)
    }

    pub fn post(&self, request: TabRequest) {
        let mut mail = self.open();
        mail.ask(request);
        mail.wake();
    }

    pub fn post_result(&self, call: MethodCall) {
        let mut mail = self.open();
        mail.background.push_back(Background { call, origin: Origin::Work });
        mail.wake();
    }
}

impl Drop for Mail {
    fn drop(&mut self) {
        self.blocked.drain(..).for_each(Waker::wake);
        // A view is made for each connection, and many are dropped unused. But one that has asked
        // for a redirect or the like, and was never looked at, is most likely a mistake.
        #[cfg(feature = "axum")]
        if self.page.is_none()
            && self.requests.iter().any(|request| {
                matches!(
                    request,
                    TabRequest::Redirect(..) | TabRequest::SetQuery(..) | TabRequest::Emit(..)
                )
            })
        {
            log::warn!(
                target: "spacebars",
                "a `Tab` was used but belongs to no page; it must be a field of the view itself \
                 or of a `Child`, and the only one there"
            );
        }
    }
}
