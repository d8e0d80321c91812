//! The extractor that serves a view which answers events.

use std::fmt;
use std::hash::Hash;
use std::sync::Once;
use std::time::Duration;

use axum::extract::{FromRequestParts, WebSocketUpgrade};
use axum::http::header::{ALLOW, CACHE_CONTROL, ORIGIN, SEC_WEBSOCKET_VERSION};
use axum::http::request::Parts;
use axum::http::{HeaderValue, Method, StatusCode};
use axum::response::{IntoResponse, Response};
use spacebars_core::{ProvidedValues, Template};

use super::attach::{Admitted, NoView, attach};
use super::credentials::Credentials;
use super::first_page::{Afterwards, FirstPage};
use super::flash::Flash;
use super::hub::HUB;
use super::recipient::Recipient;
use super::runtime::{Limited, busy};
use super::script::{self, CLIENT_QUERY};
use super::terms::Terms;
use super::{origin, socket};
use crate::action::sent::UploadLimits;

const MESSAGE_LIMIT: usize = 2 << 20;
const ACTION_LIMIT: Duration = Duration::from_secs(60);
const UPLOAD_DEADLINE: Duration = Duration::from_secs(60);
/// The default is 128 kB, which every idle visitor would hold.
const READ_BUFFER: usize = 1 << 10;
/// With this header a page whose socket was refused asks whether it is still let in. The answer has
/// it too.
const PROBE: &str = "spacebars-probe";

/// An axum extractor that serves a view as a page whose bindings run its actions.
///
/// The handler runs once for the page and again for each of its WebSockets, which come to the same
/// URL. So the view is made from the request, after its other extractors and the router's layers.
/// Put this one first: it answers the page's request for the client script by itself.
///
/// Route it with `any`, since over HTTP/2 a socket does not come as a GET.
///
/// ```
/// use axum::{Router, response::Response, routing::any};
/// use spacebars::{Template, live::Live};
///
/// #[derive(Template)]
/// #[template(source = r#"<button {{on "click" ring}}>{{bells}}</button>"#)]
/// struct Watch {
///     bells: u32,
/// }
///
/// impl Watch {
///     fn ring(&mut self) {
///         self.bells += 1;
///     }
/// }
///
/// async fn watch(live: Live) -> Response {
///     live.serve(Watch { bells: 0 })
/// }
///
/// let routes: Router = Router::new().route("/", any(watch));
/// ```
#[must_use = "return `live.serve(view)` from the handler"]
pub struct Live {
    wanted: Wanted,
    /// The request's `Origin`, unless that is allowed.
    foreign_origin: Option<HeaderValue>,
    terms: Terms,
}

/// What a request asks for.
enum Wanted {
    Page(FirstPage),
    /// A page, in answer to a request whose body a live view would drop.
    Post(FirstPage),
    Socket(WebSocketUpgrade),
    /// A socket whose request has lost the headers that make it one.
    StrippedSocket,
    Probe,
}

impl<S: Send + Sync> FromRequestParts<S> for Live {
    type Rejection = Response;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Response> {
        let query = parts.uri.query().unwrap_or_default();
        if query.split('&').any(|part| part == CLIENT_QUERY) {
            return Err(script::script(parts));
        }
        // The handler's other extractors may need the page's own query.
        let own_script =
            format!("?{query}{}{CLIENT_QUERY}", if query.is_empty() { "" } else { "&" });
        let script = script::address(parts).unwrap_or(own_script);
        let wanted = match WebSocketUpgrade::from_request_parts(parts, state).await {
            Ok(upgrade) => Wanted::Socket(upgrade),
            Err(_) if parts.headers.contains_key(SEC_WEBSOCKET_VERSION) => Wanted::StrippedSocket,
            Err(_) if parts.headers.contains_key(PROBE) => Wanted::Probe,
            Err(_) => {
                let page = FirstPage { flash: Flash::of(&parts.headers) };
                match parts.method {
                    Method::GET | Method::HEAD => Wanted::Page(page),
                    _ => Wanted::Post(page),
                }
            }
        };
        let recipient = match wanted {
            Wanted::Socket(_) => Recipient::of_socket(parts, script),
            _ => Recipient::of_page(parts, script),
        };
        let host = origin::host(parts);
        let is_own = |origin: &&HeaderValue| {
            origin.to_str().is_ok_and(|origin| origin::is_own(origin, host))
        };
        let uri = script::whole_uri(parts);
        Ok(Self {
            wanted,
            foreign_origin: parts.headers.get(ORIGIN).filter(|origin| !is_own(origin)).cloned(),
            terms: Terms {
                place: [host, uri.path()].concat(),
                query: uri.query().unwrap_or_default().to_owned(),
                visitor: Credentials::of(&parts.headers),
                message_limit: MESSAGE_LIMIT,
                action_limit: ACTION_LIMIT,
                upload_limits: UploadLimits::default(),
                upload_deadline: UPLOAD_DEADLINE,
                recipient: Box::new(recipient),
            },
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

    /// Answers a POST, or any other method, with the page too. Call it once your handler has read
    /// the body.
    ///
    /// By default only GET and HEAD get the page, and the others get 405.
    pub fn allow_post(mut self) -> Self {
        if let Wanted::Post(page) = self.wanted {
            self.wanted = Wanted::Page(page);
        }
        self
    }

    /// Says who is asking, such as by their user id. A page that reconnects gets its old view back
    /// only for the same visitor, and [`end_pages`](super::end_pages) ends all of theirs.
    ///
    /// By default a visitor is the cookies that the page was loaded with, and its `Authorization`.
    pub fn visitor(mut self, id: impl Hash) -> Self {
        self.terms.visitor = Credentials::named(id);
        self
    }

    /// Sets how many bytes one event may have, with its form. The default is 2 MiB.
    pub fn message_limit(mut self, bytes: usize) -> Self {
        self.terms.message_limit = bytes;
        self
    }

    /// Sets how long an `async` action may take before it is dropped, and fails. The default is a
    /// minute.
    pub fn action_limit(mut self, time: Duration) -> Self {
        self.terms.action_limit = time;
        self
    }

    /// Sets how many `bytes` an uploaded file may have, and how many `files` one event. The
    /// defaults are 10 MiB and 10.
    pub fn upload_limits(mut self, bytes: u64, files: usize) -> Self {
        self.terms.upload_limits = UploadLimits { bytes, files };
        self
    }

    /// Sets how long each 256 kB of an upload may take. The default is a minute. An upload that is
    /// slower is dropped with its socket.
    pub fn upload_deadline(mut self, time: Duration) -> Self {
        self.terms.upload_deadline = time;
        self
    }

    /// Answers with the page of `view`, or with the socket for which `view` is the state.
    ///
    /// A template that is not a whole document is put in one.
    pub fn serve<V: Template + Send + 'static>(self, view: V) -> Response {
        match self.wanted {
            Wanted::Page(page) => page.at_once(view, self.terms),
            _ => self.connect(async { Ok(view) }),
        }
    }

    /// As [`Live::serve`], for a view that takes work to make. `view` runs for the page, and its
    /// result is kept for the page's socket. It runs again if that comes to another server, or
    /// late, and for each query that the browser chooses.
    ///
    /// An error of `view` is the answer. So decide who may connect before this, in extractors.
    pub async fn load<V: Template + Send + 'static, E: IntoResponse>(
        self,
        view: impl Future<Output = Result<V, E>> + Send + 'static,
    ) -> Response {
        let view = async { view.await.map_err(E::into_response) };
        let refusal = |answer: Response| match answer.status().is_server_error() {
            true => NoView::ForNow,
            false => NoView::ForGood,
        };
        let Wanted::Page(page) = self.wanted else {
            return self.connect(async move { view.await.map_err(refusal) });
        };
        match view.await {
            Ok(view) => page.of(view, self.terms, Afterwards::KeptForSocket).await,
            Err(answer) => answer,
        }
    }

    /// Answers a request that is not for the page.
    fn connect<V: Template + Send + 'static>(
        self,
        view: impl Future<Output = Result<V, NoView>> + Send + 'static,
    ) -> Response {
        match (self.wanted, self.foreign_origin) {
            (Wanted::Page(_) | Wanted::Probe, _) => {
                (StatusCode::NO_CONTENT, [(PROBE, "1"), (CACHE_CONTROL.as_str(), "no-store")])
                    .into_response()
            }
            (Wanted::Post(_), _) => {
                log::warn!(
                    target: "spacebars",
                    "refused a request with a body for the live page {:?}; bind the form, post it \
                     elsewhere, or see `Live::allow_post`",
                    self.terms.place
                );
                (
                    StatusCode::METHOD_NOT_ALLOWED,
                    [(ALLOW, "GET, HEAD")],
                    "This page takes nothing that is posted",
                )
                    .into_response()
            }
            (Wanted::StrippedSocket, _) => stripped_socket(),
            (Wanted::Socket(_), Some(origin)) => {
                log::warn!(
                    target: "spacebars",
                    "refused a socket from {origin:?} to {:?}; if that is yours, have your proxy \
                     pass `Host` on, or see `Live::allow_origin`",
                    self.terms.place
                );
                (StatusCode::FORBIDDEN, "This origin may not connect").into_response()
            }
            (Wanted::Socket(upgrade), None) => {
                let mut terms = self.terms;
                let mark = terms.recipient.mark();
                (mark, upgraded(upgrade, view, terms)).into_response()
            }
        }
    }
}

fn stripped_socket() -> Response {
    static TOLD: Once = Once::new();
    TOLD.call_once(|| {
        log::error!(
            target: "spacebars",
            "a live page cannot connect: its WebSocket came without the headers `Upgrade` and \
             `Connection`, which a proxy must pass on; the manual has lines for nginx under \
             \"Deployment\""
        );
    });
    (StatusCode::BAD_REQUEST, "A proxy has removed this WebSocket's Upgrade header").into_response()
}

fn upgraded<V: Template + Send + 'static>(
    upgrade: WebSocketUpgrade,
    view: impl Future<Output = Result<V, NoView>> + Send + 'static,
    terms: Terms,
) -> Response {
    let runtime = HUB.runtime();
    let (Some(of_socket), Some(permit), Some(listing)) = (
        runtime.permit(Limited::Connection),
        runtime.permit(Limited::View),
        HUB.sessions.list(terms.claim::<V>()),
    ) else {
        return busy();
    };
    let limit = terms.message_limit;
    let upgrade =
        upgrade.read_buffer_size(READ_BUFFER).max_message_size(limit).max_frame_size(limit);
    let admitted = Admitted { terms, permit, listing, values: ProvidedValues::current() };
    upgrade.on_upgrade(move |connection| {
        let attach = move |hello, link| attach(view, admitted, hello, link);
        socket::carry(connection, runtime, of_socket, Box::new(attach))
    })
}

impl fmt::Debug for Live {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Live").field("url", &self.terms.place).finish_non_exhaustive()
    }
}
