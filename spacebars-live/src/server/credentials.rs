//! Who is asking: a visitor that the handler has named, or else the request's cookies and
//! `Authorization`.

use std::hash::{BuildHasher, Hash, RandomState};
use std::sync::LazyLock;

use axum::http::HeaderMap;
use axum::http::header::AUTHORIZATION;
use spacebars_core::value::key;

use super::flash::is_flash;
use super::recipient::is_mark;
use super::set_cookies::set_cookies;
use crate::cookie::headers::cookies;

/// The cookie by which a load claims the answer that is held for it.
pub(super) const HELD_COOKIE: &str = "spacebars-held";

/// Hashes under a key that never leaves this process.
static SECRET: LazyLock<RandomState> = LazyLock::new(RandomState::new);

#[derive(Clone, PartialEq)]
pub(super) struct Credentials {
    all: Vec<Credential>,
    pub is_named: bool,
}

#[derive(Clone, Copy, PartialEq)]
struct Credential {
    secret: u64,
    /// The hash of its name, if it is a cookie.
    cookie: Option<u64>,
    /// What a page is told of it. Every server gives the same, and it is too short to give a secret
    /// away.
    mark: u16,
}

/// What a page says of its visitor. A page can lie, but only about its own view.
#[derive(Default)]
pub(super) struct Testimony {
    /// The marks of the credentials that its view was last made for.
    pub marks: Option<Vec<u16>>,
    /// The names of the cookies that its scripts can see.
    pub visible: Vec<String>,
}

impl Credential {
    fn of(value: impl Hash, cookie: Option<&[u8]>) -> Self {
        Self {
            secret: SECRET.hash_one(&value),
            cookie: cookie.map(|name| SECRET.hash_one(name)),
            mark: (key::hash(value) >> 48) as u16,
        }
    }

    /// For `name=value`. Nothing if that is one of our own cookies, which say nothing of who asks.
    fn of_cookie(pair: &[u8]) -> Option<Self> {
        let name = pair.split(|byte| *byte == b'=').next();
        let is_ours = is_flash(pair) || is_mark(pair) || name == Some(HELD_COOKIE.as_bytes());
        (!pair.is_empty() && !is_ours).then(|| Self::of(pair, name))
    }
}

impl Credentials {
    pub fn named(id: impl Hash) -> Self {
        Self { all: vec![Credential::of(("visitor", id), None)], is_named: true }
    }

    pub fn of(headers: &HeaderMap) -> Self {
        let authorization: Vec<_> = headers.get_all(AUTHORIZATION).iter().collect();
        let cookies = cookies(headers).filter_map(Credential::of_cookie);
        let all = cookies.chain([Credential::of(authorization, None)]).collect();
        Self { all, is_named: false }
    }

    /// What the next request for `path` will have, once the browser has had `answer` to this one.
    pub fn after(&self, answer: &HeaderMap, path: &str) -> Self {
        let mut after = self.clone();
        for line in set_cookies(answer).filter(|line| line.reaches(path)) {
            let Some(set) = Credential::of_cookie(line.pair) else { continue };
            after.all.retain(|own| own.cookie != set.cookie);
            after.all.extend((!line.has_expired()).then_some(set));
        }
        after
    }

    /// Whether `answer` does more to a cookie than to give it a longer life.
    pub fn are_changed_by(&self, answer: &HeaderMap) -> bool {
        set_cookies(answer).any(|line| {
            let set = Credential::of_cookie(line.pair);
            set.is_some_and(|set| line.has_expired() || !self.all.contains(&set))
        })
    }

    /// Whether `answer` removes one of these cookies.
    pub fn are_reduced_by(&self, answer: &HeaderMap) -> bool {
        let removals = set_cookies(answer).filter(|line| line.is_removal());
        let mut removed = removals.filter_map(|line| Credential::of_cookie(line.pair));
        removed.any(|removed| self.all.iter().any(|own| own.cookie == removed.cookie))
    }

    /// Whether a `later` request still has all of these. It may have further cookies.
    pub fn are_kept_by(&self, later: &Self) -> bool {
        self.all.iter().all(|own| later.all.contains(own))
    }

    /// Whether these are of the visitor that the page had.
    pub fn agree_with(&self, page: &Testimony) -> bool {
        page.marks.iter().flatten().all(|mark| self.all.iter().any(|own| own.mark == *mark))
    }

    /// These credentials without the cookies that scripts have added since the page was loaded, as
    /// analytics do.
    pub fn without_additions(mut self, page: &Testimony) -> Self {
        let Some(marks) = page.marks.as_ref().filter(|_| self.agree_with(page)) else {
            return self;
        };
        let visible: Vec<_> =
            page.visible.iter().map(|name| Some(SECRET.hash_one(name.as_bytes()))).collect();
        self.all.retain(|own| marks.contains(&own.mark) || !visible.contains(&own.cookie));
        self
    }

    /// In hexadecimal, with dots between them.
    pub fn marks(&self) -> String {
        self.all.iter().map(|own| format!("{:x}", own.mark)).collect::<Vec<_>>().join(".")
    }
}
