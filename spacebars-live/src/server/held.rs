//! Answers that could not be swapped in, and that wait for the load which follows. So a handler
//! runs once for a click, also if its link works only once.

use std::collections::BTreeMap;
use std::sync::Mutex;
use std::time::Duration;

use axum::http::{HeaderMap, HeaderValue, Uri};
use axum::response::Response;

use super::ticket::Ticket;
use crate::cookie::Cookie;
use crate::lock::lock;

/// The cookie by which the load claims its answer.
const NAME: &str = "spacebars-held";
const WAIT: Duration = Duration::from_secs(10);
/// A browser claims its answer at once, so few wait. Past this, a handler runs again.
const MOST: usize = 64;

struct Held {
    url: Uri,
    response: Response,
}

pub(super) struct Holding(Mutex<BTreeMap<Ticket, Held>>);

pub(super) fn is_held(cookie: &[u8]) -> bool {
    cookie.strip_prefix(NAME.as_bytes()).is_some_and(|rest| rest.starts_with(b"="))
}

impl Holding {
    pub const fn new() -> Self {
        Self(Mutex::new(BTreeMap::new()))
    }

    /// Keeps `response` for a while, and gives the `Set-Cookie` line that claims it.
    pub fn hold(&'static self, response: Response, url: Uri) -> Option<HeaderValue> {
        let ticket = Ticket::new()?;
        let mut all = lock(&self.0);
        if all.len() >= MOST {
            return None;
        }
        all.insert(ticket, Held { url, response });
        tokio::spawn(async move {
            tokio::time::sleep(WAIT).await;
            // The user's body must not be dropped under the lock.
            let _held = lock(&self.0).remove(&ticket);
        });
        Cookie::new(NAME, ticket).max_age(WAIT).line(false).try_into().ok()
    }

    /// The answer that a request for `url` with these `headers` claims.
    pub fn take(&self, headers: &HeaderMap, url: &Uri) -> Option<Response> {
        let ticket = Ticket::parse(&Cookie::read(headers, NAME)?)?;
        let held = lock(&self.0).extract_if(ticket..=ticket, |_, held| held.url == *url).next();
        held.map(|(_, held)| held.response)
    }
}
