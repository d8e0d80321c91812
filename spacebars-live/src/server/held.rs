//! Answers that could not be swapped in, and that wait for the load which follows. So a handler
//! runs once for a click, also if its link works only once.

use std::collections::VecDeque;
use std::sync::Mutex;
use std::time::Duration;

use axum::http::header::{RANGE, UPGRADE};
use axum::http::{HeaderMap, HeaderValue, Uri};
use axum::response::Response;

use super::credentials::{Credentials, HELD_COOKIE};
use super::ticket::Ticket;
use crate::cookie::Cookie;
use crate::lock::lock;

const WAIT: Duration = Duration::from_secs(10);
/// A browser claims its answer at once, so few wait. Past either limit, the oldest are dropped.
const MOST: usize = 256;
const MOST_BYTES: u64 = 64 << 20;

pub(super) struct Held {
    pub url: Uri,
    pub response: Response,
    /// How much of its body is in memory.
    pub bytes: u64,
    /// Those of the fetch, before and after its answer. A browser may refuse an answer's cookies.
    pub visitor: [Credentials; 2],
}

/// The oldest is first.
pub(super) struct Holding(Mutex<VecDeque<(Ticket, Held)>>);

/// Whether a request with these `headers` may be a browser's load of a whole page.
fn is_load(headers: &HeaderMap) -> bool {
    headers.get("sec-fetch-mode").is_none_or(|mode| mode == "navigate")
        && !headers.contains_key(UPGRADE)
        && !headers.contains_key(RANGE)
}

impl Holding {
    pub const fn new() -> Self {
        Self(Mutex::new(VecDeque::new()))
    }

    /// Keeps an answer for a while, and gives the `Set-Cookie` line that claims it.
    pub fn hold(&'static self, held: Held) -> Option<HeaderValue> {
        let ticket = Ticket::new()?;
        // The user's bodies must not be dropped under the lock.
        let mut dropped = Vec::new();
        let mut all = lock(&self.0);
        all.push_back((ticket, held));
        let bytes = |all: &VecDeque<(Ticket, Held)>| {
            all.iter().map(|(_, held)| held.bytes).fold(0, u64::saturating_add)
        };
        while all.len() > MOST || (all.len() > 1 && bytes(&all) > MOST_BYTES) {
            dropped.extend(all.pop_front());
        }
        drop(all);
        tokio::spawn(async move {
            tokio::time::sleep(WAIT).await;
            self.remove_if(ticket, |_| true);
        });
        Cookie::new(HELD_COOKIE, ticket).max_age(WAIT).line(false).try_into().ok()
    }

    /// The answer that a request for `url` with these `headers` claims. That skips the layers which
    /// let the fetch in, so it must be of the same `visitor`.
    pub fn take(&self, headers: &HeaderMap, url: &Uri, visitor: &Credentials) -> Option<Response> {
        let ticket =
            Ticket::parse(&Cookie::read(headers, HELD_COOKIE)?).filter(|_| is_load(headers))?;
        let is_theirs = |held: &Held| held.visitor.iter().any(|own| own.are_kept_by(visitor));
        let held = self.remove_if(ticket, |held| held.url == *url && is_theirs(held))?;
        Some(held.response)
    }

    fn remove_if(&self, ticket: Ticket, is_wanted: impl Fn(&Held) -> bool) -> Option<Held> {
        let mut all = lock(&self.0);
        let at = all.iter().position(|(own, held)| *own == ticket && is_wanted(held))?;
        all.remove(at).map(|(_, held)| held)
    }
}
