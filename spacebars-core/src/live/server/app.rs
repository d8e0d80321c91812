//! The extractor that serves a view which answers events.

use std::fmt;
use std::hash::{BuildHasher, RandomState};

use axum::extract::{FromRequestParts, WebSocketUpgrade};
use axum::http::header::{HOST, ORIGIN};
use axum::http::request::Parts;
use axum::http::{HeaderValue, StatusCode, Uri};
use axum::response::{IntoResponse, Response};

use super::page::{CLIENT_QUERY, page, script};
use super::{session, socket};
use crate::Template;
use crate::action::Bindings;
use crate::live::snapshot::Snapshot;

const MESSAGE_LIMIT: usize = 64 << 10;
/// The default is 128 kB, which every idle visitor would hold.
const READ_BUFFER: usize = 1 << 10;

/// An axum extractor that serves a view as a page whose bindings run its actions.
///
/// The handler runs once for the page and again for each of its WebSockets, which come to the same
/// URL. So the view is made from the request, after its other extractors and the router's layers.
/// Put this one first: it answers the page's request for the client script by itself.
#[must_use = "return `live.serve(view)` from the handler"]
pub struct Live {
    upgrade: Option<WebSocketUpgrade>,
    uri: Uri,
    /// The request's `Origin`, unless that is allowed.
    foreign_origin: Option<HeaderValue>,
    message_limit: usize,
}

impl<S: Send + Sync> FromRequestParts<S> for Live {
    type Rejection = Response;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Response> {
        if parts.uri.query().is_some_and(|query| query.split('&').any(|part| part == CLIENT_QUERY))
        {
            return Err(script());
        }
        let host = parts.headers.get(HOST).and_then(|host| host.to_str().ok());
        let host = host.or(parts.uri.authority().map(|authority| authority.as_str()));
        let is_own = |origin: &HeaderValue| {
            let authority = origin.to_str().ok().and_then(|origin| origin.split_once("://"));
            authority
                .zip(host)
                .is_some_and(|((_, authority), host)| authority.eq_ignore_ascii_case(host))
        };
        Ok(Self {
            foreign_origin: parts.headers.get(ORIGIN).filter(|origin| !is_own(origin)).cloned(),
            upgrade: WebSocketUpgrade::from_request_parts(parts, state).await.ok(),
            uri: parts.uri.clone(),
            message_limit: MESSAGE_LIMIT,
        })
    }
}

impl Live {
    /// Also accepts sockets from pages of `origin`, such as `"https://example.com"`.
    ///
    /// By default their `Origin` must name the request's `Host`, which a proxy may have rewritten.
    pub fn allow_origin(mut self, origin: &str) -> Self {
        self.foreign_origin
            .take_if(|given| given.as_bytes().eq_ignore_ascii_case(origin.as_bytes()));
        self
    }

    /// Sets how many bytes one event may have, with its form URL-encoded. The default is 64 KiB.
    pub fn message_limit(self, bytes: usize) -> Self {
        Self { message_limit: bytes, ..self }
    }

    /// Answers with the page of `view`, or with the socket for which `view` is the state.
    ///
    /// A template that is not a whole document is put in one.
    pub fn serve<V: Template + Send + 'static>(self, view: V) -> Response {
        let Self { upgrade, uri, foreign_origin, message_limit } = self;
        match (upgrade, foreign_origin) {
            (None, _) => {
                let id = RandomState::new().hash_one(());
                let rendered =
                    Bindings::new::<V>(id).gather(|status| Snapshot::default().next(&view, status));
                // The handler's other extractors may need the page's own query.
                let query = uri
                    .query()
                    .map_or(CLIENT_QUERY.to_owned(), |own| format!("{own}&{CLIENT_QUERY}"));
                page(rendered.map(|(snapshot, _)| snapshot.html(&format!("socket:{id:x}"))), &query)
            }
            (Some(_), Some(origin)) => {
                log::warn!(target: "spacebars", "refused a socket from {origin:?}; if that is yours, see `Live::allow_origin`");
                (StatusCode::FORBIDDEN, "This origin may not connect").into_response()
            }
            (Some(upgrade), None) => {
                let path = uri.path().to_owned();
                let upgrade = upgrade.read_buffer_size(READ_BUFFER).max_message_size(message_limit);
                upgrade.max_frame_size(message_limit).on_upgrade(move |connection| {
                    socket::carry(
                        connection,
                        Box::new(move |hello, link| session::attach(view, path, hello, link)),
                    )
                })
            }
        }
    }
}

impl fmt::Debug for Live {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Live").field("uri", &self.uri).finish_non_exhaustive()
    }
}
