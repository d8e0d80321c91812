//! What a `Tab` has asked for, and what its template can read of it.

#![cfg_attr(
    not(all(feature = "axum", feature = "serde")),
    allow(dead_code, reason = "some requests need those")
)]

use std::any::Any;
use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard};
use std::task::Waker;

use spacebars_core::error::Source;

use super::seats::Seat;
use crate::action::Running;
use crate::lock::lock;

/// Calls a method of the tab's owner, given its state.
pub(super) type Call = Box<dyn for<'a> FnOnce(&'a mut dyn Any) -> Running<'a> + Send>;

/// Gives the call that tells a view of this query.
pub(super) type OnQuery = Box<dyn Fn(&str) -> Call + Send + Sync>;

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

pub(super) enum Request {
    /// A call that belongs to the event that is being answered, if there is one.
    Call(Call),
    /// A call that a task has asked for.
    Result(Call),
    /// Starts a task, once the page is connected.
    Start(Box<dyn FnOnce() -> Box<dyn Task> + Send>),
    Sit(Arc<Seat>),
    Redirect(String),
    Flash(String),
    FollowQuery(OnQuery),
    SetQuery(History, String),
    /// An event's name, and its detail as JSON.
    Emit(String, String),
    /// What was asked for cannot be done.
    Fail(Source),
}

/// A message about a field, with the binding whose action gave it.
pub(super) struct Message {
    pub binding: u64,
    pub field: String,
    pub text: String,
}

#[derive(Default)]
pub(super) struct Mail {
    pub requests: VecDeque<Request>,
    pub waker: Option<Waker>,
    pub is_adopted: bool,
    pub flash: Option<String>,
    pub messages: Vec<Message>,
}

#[derive(Default)]
pub(super) struct Mailbox(Mutex<Mail>);

impl Mailbox {
    pub fn open(&self) -> MutexGuard<'_, Mail> {
        lock(&self.0)
    }

    pub fn post(&self, request: Request) {
        let mut mail = self.open();
        mail.requests.push_back(request);
        mail.waker.take().into_iter().for_each(Waker::wake);
    }
}

/// A view is made for each connection, and many are dropped unused. But one that has asked for a
/// redirect or the like, and was never looked at, is most likely a mistake.
#[cfg(feature = "axum")]
impl Drop for Mail {
    fn drop(&mut self) {
        let is_from_action = |request: &Request| {
            matches!(request, Request::Redirect(_) | Request::SetQuery(..) | Request::Emit(..))
        };
        if !self.is_adopted && self.requests.iter().any(is_from_action) {
            log::warn!(target: "spacebars", "a `Tab` was used but belongs to no page; it must be a field of the view itself or of a `Child`, and the only one there");
        }
    }
}
