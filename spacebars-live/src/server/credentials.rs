//! Who is asking: a visitor that the handler has named, or else the request's cookies and
//! `Authorization`.

use std::hash::{BuildHasher, Hash, RandomState};
use std::sync::LazyLock;

use axum::http::HeaderMap;
use axum::http::header::AUTHORIZATION;
use spacebars_core::value::key;

use super::flash::is_flash;
use super::held::is_held;
use super::recipient::is_mark;
use crate::cookie::headers::cookies;

/// Hashes under a key that never leaves this process.
static SECRET: LazyLock<RandomState> = LazyLock::new(RandomState::new);

#[derive(Clone, PartialEq)]
pub(super) struct Credentials(Vec<Credential>);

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
}

impl Credentials {
    pub fn named(id: impl Hash) -> Self {
        Self(vec![Credential::of(("visitor", id), None)])
    }

    pub fn of(headers: &HeaderMap) -> Self {
        let authorization: Vec<_> = headers.get_all(AUTHORIZATION).iter().collect();
        let is_ours = |cookie: &[u8]| is_flash(cookie) || is_mark(cookie) || is_held(cookie);
        let cookies = cookies(headers).filter(|cookie| !cookie.is_empty() && !is_ours(cookie));
        let cookies =
            cookies.map(|cookie| Credential::of(cookie, cookie.split(|byte| *byte == b'=').next()));
        Self(cookies.chain([Credential::of(authorization, None)]).collect())
    }

    /// Whether a `later` request still has all of these. It may have further cookies.
    pub fn are_kept_by(&self, later: &Self) -> bool {
        self.0.iter().all(|own| later.0.contains(own))
    }

    /// Whether these are of the visitor that the page had.
    pub fn agree_with(&self, page: &Testimony) -> bool {
        page.marks.iter().flatten().all(|mark| self.0.iter().any(|own| own.mark == *mark))
    }

    /// These credentials without the cookies that scripts have added since the page was loaded, as
    /// analytics do.
    pub fn without_additions(mut self, page: &Testimony) -> Self {
        let Some(marks) = page.marks.as_ref().filter(|_| self.agree_with(page)) else {
            return self;
        };
        let visible: Vec<_> =
            page.visible.iter().map(|name| Some(SECRET.hash_one(name.as_bytes()))).collect();
        self.0.retain(|own| marks.contains(&own.mark) || !visible.contains(&own.cookie));
        self
    }

    /// In hexadecimal, with dots between them.
    pub fn marks(&self) -> String {
        self.0.iter().map(|own| format!("{:x}", own.mark)).collect::<Vec<_>>().join(".")
    }
}
