//! Where a form was sent, and whether a form's `action` and `method` lead there.

use axum::extract::OriginalUri;
use axum::http::Method;
use axum::http::header::{HOST, ORIGIN};
use axum::http::request::Parts;
use percent_encoding::percent_decode_str;

#[derive(Clone)]
pub(super) struct Destination {
    pub is_get: bool,
    /// Each name that the request has for the site. A proxy may have rewritten its `Host`.
    hosts: Vec<String>,
    /// Decoded, as the query is.
    path: String,
    query: String,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum ActionFit {
    Elsewhere,
    /// It leads here from some pages, or through a proxy that takes a prefix off.
    Perhaps,
    Unstated,
    Here,
}

fn decoded(text: &str) -> String {
    percent_decode_str(text).decode_utf8_lossy().into_owned()
}

/// What follows the scheme of `url` and its two slashes, if it names a host.
fn from_host(url: &str) -> Option<&str> {
    let (scheme, rest) = url.split_once("//")?;
    (scheme.is_empty() || scheme.ends_with(':') && !scheme.contains('/')).then_some(rest)
}

impl Destination {
    pub fn of(request: &Parts) -> Self {
        let uri = request.extensions.get::<OriginalUri>().map_or(&request.uri, |uri| &uri.0);
        let header = |name| request.headers.get(name)?.to_str().ok();
        let authority = uri.authority().map(|authority| authority.as_str());
        let hosts = [header(HOST), header(ORIGIN).and_then(from_host), authority];
        Self {
            is_get: matches!(request.method, Method::GET | Method::HEAD),
            hosts: hosts.into_iter().flatten().map(str::to_ascii_lowercase).collect(),
            path: decoded(uri.path()),
            query: decoded(uri.query().unwrap_or_default()),
        }
    }

    /// Browsers take a method that they do not know as GET.
    pub fn has_method(&self, method: &str) -> bool {
        !method.eq_ignore_ascii_case("dialog") && method.eq_ignore_ascii_case("post") != self.is_get
    }

    pub fn fit(&self, action: &str) -> ActionFit {
        let action = action.split('#').next().unwrap_or_default().trim_ascii();
        if action.is_empty() {
            return ActionFit::Unstated;
        }
        let (place, query) = action.split_once('?').unwrap_or((action, ""));
        // A GET replaces the action's query, and a script may add one.
        let of_query = match query {
            _ if self.is_get || decoded(query) == self.query => ActionFit::Here,
            "" => ActionFit::Perhaps,
            _ => ActionFit::Elsewhere,
        };
        self.fit_of_place(place).min(of_query)
    }

    /// `place` is a URL up to its query.
    fn fit_of_place(&self, place: &str) -> ActionFit {
        let Some(rest) = from_host(place) else { return self.fit_of_path(&decoded(place)) };
        let (host, path) = rest.split_once('/').unwrap_or((rest, ""));
        if self.hosts.is_empty() || self.hosts.contains(&host.to_ascii_lowercase()) {
            self.fit_of_path(&format!("/{}", decoded(path)))
        } else {
            ActionFit::Elsewhere
        }
    }

    fn fit_of_path(&self, path: &str) -> ActionFit {
        if path.is_empty() || path == self.path {
            return ActionFit::Here;
        } else if path.starts_with('/') {
            return if path.ends_with(&self.path) {
                ActionFit::Perhaps
            } else {
                ActionFit::Elsewhere
            };
        }
        // A relative path tells only how the URL ends.
        let steps = path.split('/').skip_while(|step| matches!(*step, "." | ".."));
        let end = format!("/{}", steps.collect::<Vec<_>>().join("/"));
        match self.path.ends_with(&end) {
            true if end == "/" => ActionFit::Perhaps,
            true => ActionFit::Here,
            false => ActionFit::Elsewhere,
        }
    }
}
