//! The server's part of navigation without a load. client/swapping has the browser's.
//!
//! The browser fetches a page with an ordinary GET, whose header [`SWAP`] holds the terms of its
//! document. The same header of the answer says what to do:
//!
//! | Header | Meaning |
//! |---|---|
//! | `page NONCE` | Show the body, which was rendered with that nonce |
//! | `follow URL` | Go on to that URL. A script cannot read a redirect, nor stop at one |
//! | `load URL` | Load that URL, or with none the one that was asked for |

use axum::body::{Body, HttpBody};
use axum::extract::{OriginalUri, Request};
use axum::http::header::{
    CACHE_CONTROL, CONTENT_DISPOSITION, CONTENT_ENCODING, CONTENT_LENGTH, CONTENT_SECURITY_POLICY,
    CONTENT_TYPE, LOCATION, SET_COOKIE, VARY,
};
use axum::http::response::Parts;
use axum::http::{HeaderMap, HeaderName, HeaderValue, Method, StatusCode, Uri};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use futures_util::{StreamExt, stream};
use spacebars_core::web::FromTemplate;
use spacebars_core::{Nonce, provided};

use super::credentials::Credentials;
use super::document::{Circumstances, asks_for_swaps, has_whole_head};
use super::flash::is_flash;
use super::held::Held;
use super::hub::HUB;
use super::partly_read::PartlyRead;
use super::script::announce;

const SWAP: HeaderName = HeaderName::from_static("spacebars-swap");

/// Some shared caches obey these over `Cache-Control`, as they do `CDN-Cache-Control` and its kin.
const LIFETIMES: [&str; 4] = ["edge-control", "expires", "surrogate-control", "x-accel-expires"];

/// What is known of a request once its handler has taken it.
struct Asked {
    url: Uri,
    /// The address of the client.
    script: String,
    visitor: Credentials,
}

/// The layer of `with_script`.
pub(super) async fn answer(mut request: Request, next: Next) -> Response {
    let Some(script) = announce(&mut request) else { return next.run(request).await };
    let whole = request.extensions().get::<OriginalUri>().map_or(request.uri(), |uri| &uri.0);
    let asked = Asked { url: whole.clone(), script, visitor: Credentials::of(request.headers()) };
    let is_get = request.method() == Method::GET;
    if let Some(terms) = request.headers().get(SWAP).filter(|_| is_get).cloned() {
        return asked.for_swap(next.run(request).await, terms).await;
    }
    let held = is_get.then(|| HUB.held.take(request.headers(), &asked.url, &asked.visitor));
    let response = match held.flatten() {
        Some(held) => held,
        None => next.run(request).await,
    };
    asked.for_load(response).await
}

impl Asked {
    /// Tells a document with these `terms` what to do about `response`.
    async fn for_swap(self, response: Response, terms: HeaderValue) -> Response {
        // A router inside this one has its own script.
        if response.headers().contains_key(SWAP) {
            return response;
        }
        let (mut parts, body) = response.into_parts();
        let is_redirect = matches!(parts.status.as_u16(), 301..=303 | 307 | 308);
        if is_redirect && let Some(location) = parts.headers.remove(LOCATION) {
            // Either may sign someone in or out, and nothing of the visitor before may stay.
            let is_loaded = self.visitor.are_changed_by(&parts.headers)
                || parts.headers.contains_key("clear-site-data");
            let verb = if is_loaded { "load" } else { "follow" };
            add_verdict(&mut parts.headers, verb, location.as_bytes());
            return (StatusCode::NO_CONTENT, parts.headers).into_response();
        }
        if !is_page(&parts.headers) {
            let bytes = body.size_hint().lower();
            return self.load(Response::from_parts(parts, body), Some(bytes));
        }

        let mut body = PartlyRead::new(body);
        body.read_while(is_head_incomplete).await;
        if is_from_template(&parts) && !self.visitor.are_reduced_by(&parts.headers) {
            let circumstances = self.circumstances(&parts);
            let fit = |html: &[u8]| circumstances.fit(html).filter(|page| page.terms == terms);
            if !body.is_whole() && fit(&body.start).is_some() {
                body.read_while(|_| true).await;
            }
            if let Some(page) = body.is_whole().then(|| fit(&body.start)).flatten() {
                add_verdict(&mut parts.headers, "page", page.nonce.as_bytes());
                return Response::from_parts(parts, page.html.into());
            }
        }
        // A layer around this one would give the load a policy with another nonce.
        let may_have_nonce = body.start.windows(b" nonce=".len()).any(|text| text == b" nonce=")
            || (!body.is_whole() && provided::<Nonce>().is_some());
        let can_wait = parts.headers.contains_key(CONTENT_SECURITY_POLICY) || !may_have_nonce;
        let bytes = can_wait.then_some(body.start.len() as u64);
        self.load(Response::from_parts(parts, body.into_body()), bytes)
    }

    /// Has the browser load the URL. With `held_bytes`, `response` is kept as the answer to that.
    fn load(self, mut response: Response, held_bytes: Option<u64>) -> Response {
        let mut headers = HeaderMap::new();
        add_verdict(&mut headers, "load", b"");
        let after = self.visitor.after(response.headers(), self.url.path());
        // What the handler has done stands. A flash is used up only by the answer that shows it.
        let lines = response.headers().get_all(SET_COOKIE).iter().cloned();
        let (flash, others): (Vec<_>, Vec<_>) = lines.partition(|line| is_flash(line.as_bytes()));
        response.headers_mut().remove(SET_COOKIE);
        response.headers_mut().extend(flash.into_iter().map(|line| (SET_COOKIE, line)));
        let claim = held_bytes.and_then(|bytes| {
            HUB.held.hold(Held { url: self.url, response, bytes, visitor: [self.visitor, after] })
        });
        headers.extend(others.into_iter().chain(claim).map(|line| (SET_COOKIE, line)));
        (StatusCode::NO_CONTENT, headers).into_response()
    }

    /// `response`, with the script that swaps if it is a template's page that asks for that.
    async fn for_load(self, response: Response) -> Response {
        let (mut parts, body) = response.into_parts();
        if !is_from_template(&parts) || !is_page(&parts.headers) {
            return Response::from_parts(parts, body);
        }
        let is_whole = body.size_hint().exact().is_some();
        let mut body = PartlyRead::new(body);
        if !is_whole {
            parts.headers.remove(CONTENT_LENGTH);
            let body = streamed(body, self.circumstances(&parts));
            return Response::from_parts(parts, body);
        }
        body.read_while(|_| true).await;
        if asks_for_swaps(&body.start)
            && let Some(page) = self.circumstances(&parts).fit(&body.start)
        {
            body.start = page.html.into_bytes();
            parts.headers.remove(CONTENT_LENGTH);
            parts.headers.append(VARY, SWAP.into());
        }
        Response::from_parts(parts, body.into_body())
    }

    fn circumstances(&self, answer: &Parts) -> Circumstances {
        let cookies = self.visitor.after(&answer.headers, self.url.path());
        Circumstances::of(answer, self.script.clone(), &cookies)
    }
}

/// Tells the script what to do. No cache may give such an answer to a load.
fn add_verdict(headers: &mut HeaderMap, verb: &str, detail: &[u8]) {
    let is_lifetime = |name: &str| name.ends_with("cache-control") || LIFETIMES.contains(&name);
    let names = headers.keys().filter(|name| is_lifetime(name.as_str()));
    for name in names.cloned().chain([CONTENT_LENGTH]).collect::<Vec<_>>() {
        headers.remove(name);
    }
    let text = HeaderValue::from_bytes([verb.as_bytes(), b" ", detail].concat().trim_ascii());
    headers.extend(text.ok().map(|text| (SWAP, text)));
    headers.insert(CACHE_CONTROL, HeaderValue::from_static("no-store"));
    headers.append(VARY, SWAP.into());
}

/// Other HTML, such as an upload, must not get the script: that comes with the nonce.
fn is_from_template(answer: &Parts) -> bool {
    answer.extensions.get::<FromTemplate>().is_some()
}

/// Whether these are the headers of HTML that a browser shows, and that we can read.
fn is_page(headers: &HeaderMap) -> bool {
    let text = |name| headers.get(name).and_then(|value| value.to_str().ok());
    text(CONTENT_TYPE).is_some_and(|kind| kind.starts_with("text/html"))
        && text(CONTENT_DISPOSITION).is_none_or(|way| way.starts_with("inline"))
        && !headers.contains_key(CONTENT_ENCODING)
}

/// Whether `start` is too little of a page to give it the script.
fn is_head_incomplete(start: &[u8]) -> bool {
    start.is_empty() || (asks_for_swaps(start) && !has_whole_head(start))
}

/// Gives the script to a page that comes in pieces. Only its head is waited for.
fn streamed(mut body: PartlyRead, circumstances: Circumstances) -> Body {
    let whole = async move {
        body.read_while(is_head_incomplete).await;
        if let Some(page) = circumstances.fit(&body.start) {
            body.start = page.html.into_bytes();
        }
        body.into_body().into_data_stream()
    };
    Body::from_stream(stream::once(whole).flatten())
}
