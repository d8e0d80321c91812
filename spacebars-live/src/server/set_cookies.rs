//! What an answer's `Set-Cookie` lines do in the browser.

use std::time::SystemTime;

use axum::http::HeaderMap;
use axum::http::header::SET_COOKIE;

pub(super) struct SetCookie<'a> {
    /// As a request would have it: `name=value`.
    pub pair: &'a [u8],
    attributes: &'a str,
}

pub(super) fn set_cookies(answer: &HeaderMap) -> impl Iterator<Item = SetCookie<'_>> {
    answer.get_all(SET_COOKIE).iter().map(|line| {
        let line = line.as_bytes();
        let end = line.iter().position(|byte| *byte == b';').unwrap_or(line.len());
        let attributes = str::from_utf8(&line[end..]).unwrap_or_default();
        SetCookie { pair: line[..end].trim_ascii(), attributes }
    })
}

impl SetCookie<'_> {
    fn attribute(&self, wanted: &str) -> Option<&str> {
        let mut all = self.attributes.rsplit(';').filter_map(|one| one.split_once('='));
        let (_, value) = all.find(|(name, _)| name.trim().eq_ignore_ascii_case(wanted))?;
        Some(value.trim())
    }

    pub fn has_expired(&self) -> bool {
        if let Some(seconds) = self.attribute("max-age").and_then(|age| age.parse::<i64>().ok()) {
            return seconds <= 0;
        }
        // Some write `01-Jan-1970`.
        let spellings = self.attribute("expires").map(|date| [date.into(), date.replace('-', " ")]);
        let mut dates = spellings.into_iter().flatten();
        let date = dates.find_map(|date| httpdate::parse_http_date(&date).ok());
        date.is_some_and(|date| date <= SystemTime::now())
    }

    /// Whether it ends what the cookie stood for.
    pub fn is_removal(&self) -> bool {
        let value = self.pair.splitn(2, |byte| *byte == b'=').nth(1);
        value.is_some_and(<[u8]>::is_empty) || self.has_expired()
    }

    /// Whether requests for `path`, which it was set at, would have it.
    pub fn reaches(&self, path: &str) -> bool {
        self.attribute("path").filter(|own| own.starts_with('/')).is_none_or(|own| {
            let is_below = |rest: &str| rest.is_empty() || rest.starts_with('/');
            path.strip_prefix(own.trim_end_matches('/')).is_some_and(is_below)
        })
    }
}
