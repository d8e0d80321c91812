//! The browser that a redirect's cookies are for.
//!
//! A browser is known by its mark: a random `HttpOnly` cookie, which it is given once and keeps.
//! Tabs that ask at the same time are each given one. Each has its own name, so none replaces
//! another.

#![cfg_attr(not(feature = "cookies"), allow(dead_code, reason = "nothing is sealed"))]

use axum::http::header::{ORIGIN, SET_COOKIE};
use axum::http::request::Parts;
use axum::http::{HeaderMap, HeaderName};
use axum::response::AppendHeaders;

use super::origin;
use super::ticket::Ticket;
use crate::cookie::Cookie;
use crate::cookie::headers::cookies;

/// How the name of a mark starts.
const MARK_PREFIX: &str = "spacebars-browser-";

pub(super) type SetCookies = AppendHeaders<Vec<(HeaderName, String)>>;

#[derive(Clone)]
pub(super) struct Recipient {
    pub host: String,
    /// The URL of the client script.
    pub script: String,
    /// Each as `name=value`.
    pub marks: Vec<String>,
    /// Absent if the request does not tell.
    is_https: Option<bool>,
}

pub(super) fn is_mark(cookie: &[u8]) -> bool {
    cookie.starts_with(MARK_PREFIX.as_bytes())
}

pub(super) fn marks(headers: &HeaderMap) -> impl Iterator<Item = &str> {
    cookies(headers).filter(|cookie| is_mark(cookie)).filter_map(|mark| str::from_utf8(mark).ok())
}

impl Recipient {
    pub fn of_page(request: &Parts, script: String) -> Self {
        let forwarded = request.headers.get("x-forwarded-proto");
        let is_https = request.uri.scheme_str() == Some("https")
            || forwarded.is_some_and(|scheme| scheme == "https");
        Self {
            host: origin::host(request).to_owned(),
            script,
            marks: marks(&request.headers).map(str::to_owned).collect(),
            is_https: is_https.then_some(true),
        }
    }

    /// A socket's `Origin` is that of its page.
    pub fn of_socket(request: &Parts, script: String) -> Self {
        let origin = request.headers.get(ORIGIN);
        let is_https = origin.map(|origin| !origin.as_bytes().starts_with(b"http://"));
        Self { is_https, ..Self::of_page(request, script) }
    }

    /// The `Set-Cookie` lines that set `cookies` in this browser.
    ///
    /// If the scheme is unknown, the browser decides: each line is followed by its `Secure` form,
    /// which replaces it on HTTPS and is ignored on HTTP.
    pub fn lines(&self, cookies: &[Cookie]) -> Vec<String> {
        let schemes = [self.is_https.unwrap_or(false), self.is_https.unwrap_or(true)];
        let both = |cookie: &Cookie| schemes.map(|is_https| cookie.line(is_https));
        let mut lines: Vec<String> = cookies.iter().flat_map(both).collect();
        lines.dedup();
        lines
    }

    pub fn headers(&self, cookies: &[Cookie]) -> SetCookies {
        AppendHeaders(self.lines(cookies).into_iter().map(|line| (SET_COOKIE, line)).collect())
    }

    /// Gives the browser a mark, if it has none and the site can seal cookies.
    pub fn mark(&mut self) -> Option<SetCookies> {
        if !cfg!(feature = "cookies") || !self.marks.is_empty() {
            return None;
        }
        let name = format!("{MARK_PREFIX}{}", &Ticket::new()?.to_string()[..8]);
        let value = Ticket::new()?;
        self.marks.push(format!("{name}={value}"));
        Some(self.headers(&[Cookie::new(name, value)]))
    }
}
