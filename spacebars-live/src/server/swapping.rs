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

use axum::body::{Body, Bytes, HttpBody, to_bytes};
use axum::extract::{OriginalUri, Request};
use axum::http::header::{
    CACHE_CONTROL, CONTENT_DISPOSITION, CONTENT_ENCODING, CONTENT_LENGTH, CONTENT_SECURITY_POLICY,
    CONTENT_TYPE, LOCATION, SET_COOKIE, VARY,
};
use axum::http::{HeaderMap, HeaderName, HeaderValue, Method, StatusCode, Uri};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use futures_util::{StreamExt, stream};

use super::document::{Circumstances, asks_for_swaps, has_whole_head};
use super::flash::is_flash;
use super::hub::HUB;
use super::recipient::is_mark;
use super::script::announce;
use crate::cookie::headers::cookies;

const SWAP: HeaderName = HeaderName::from_static("spacebars-swap");

/// The layer of `with_script`.
pub(super) async fn answer(mut request: Request, next: Next) -> Response {
    let Some(script) = announce(&mut request) else { return next.run(request).await };
    let whole = request.extensions().get::<OriginalUri>().map_or(request.uri(), |uri| &uri.0);
    let url = whole.clone();
    let is_get = request.method() == Method::GET;
    let Some(terms) = request.headers().get(SWAP).filter(|_| is_get).cloned() else {
        let response = match is_get.then(|| HUB.held.take(request.headers(), &url)).flatten() {
            Some(held) => held,
            None => next.run(request).await,
        };
        return for_load(response, script).await;
    };
    let known: Vec<Vec<u8>> = cookies(request.headers()).map(<[u8]>::to_vec).collect();
    let response = next.run(request).await;
    // A router inside this one has its own script.
    if response.headers().contains_key(SWAP) {
        return response;
    }
    let changed: Vec<&[u8]> = (response.headers().get_all(SET_COOKIE).iter())
        .filter_map(|line| line.as_bytes().split(|byte| *byte == b';').next())
        .filter(|cookie| !is_flash(cookie) && !is_mark(cookie))
        .filter(|cookie| !known.iter().any(|known| known == cookie))
        .collect();
    // Either may sign someone in or out, and nothing of the visitor before may stay. A page that
    // only sets a cookie is taken to renew a session.
    let changes_cookie = !changed.is_empty();
    let removes_cookie = changed.iter().any(|cookie| {
        cookie.strip_suffix(b"=").is_some_and(|name| !name.contains(&b'='))
            && known.iter().any(|known| known.starts_with(cookie))
    });

    let is_redirect = matches!(response.status().as_u16(), 301..=303 | 307 | 308);
    if let Some(location) = response.headers().get(LOCATION).filter(|_| is_redirect) {
        let is_loaded = changes_cookie || response.headers().contains_key("clear-site-data");
        let verb = if is_loaded { "load" } else { "follow" };
        let verdict = verdict(verb, location.as_bytes());
        let (mut parts, _) = response.into_parts();
        for name in [LOCATION, CONTENT_LENGTH, CACHE_CONTROL] {
            parts.headers.remove(name);
        }
        return (StatusCode::NO_CONTENT, parts.headers, verdict).into_response();
    }
    if !is_page(response.headers()) {
        return load(response, url, true);
    }
    let (mut parts, body) = response.into_parts();
    let Ok(html) = to_bytes(body, usize::MAX).await else {
        return StatusCode::INTERNAL_SERVER_ERROR.into_response();
    };
    let circumstances = Circumstances::of(&parts.headers, script);
    let fitted = circumstances.fit(&html);
    if let Some(page) = fitted.filter(|page| page.terms == terms && !removes_cookie) {
        parts.headers.remove(CONTENT_LENGTH);
        parts.headers.extend(verdict("page", page.nonce.as_bytes()));
        return Response::from_parts(parts, page.html.into());
    }
    // A layer around this one would give the load a policy with another nonce.
    let can_wait = parts.headers.contains_key(CONTENT_SECURITY_POLICY)
        || !html.windows(b" nonce=".len()).any(|text| text == b" nonce=");
    load(Response::from_parts(parts, html.into()), url, can_wait)
}

/// The headers that tell the script what to do. No cache may give such an answer to a load.
fn verdict(verb: &str, detail: &[u8]) -> HeaderMap {
    let text = HeaderValue::from_bytes([verb.as_bytes(), b" ", detail].concat().trim_ascii());
    let mut headers = HeaderMap::new();
    headers.extend(text.ok().map(|text| (SWAP, text)));
    headers.insert(CACHE_CONTROL, HeaderValue::from_static("no-store"));
    headers
}

/// Has the browser load `url`. If it `can_wait`, `response` is kept as the answer to that.
fn load(mut response: Response, url: Uri, can_wait: bool) -> Response {
    let mut headers = verdict("load", b"");
    // What the handler has done stands. A flash is used up only by the answer that shows it.
    let lines = response.headers().get_all(SET_COOKIE).iter().cloned();
    let (flash, others): (Vec<_>, Vec<_>) = lines.partition(|line| is_flash(line.as_bytes()));
    response.headers_mut().remove(SET_COOKIE);
    response.headers_mut().extend(flash.into_iter().map(|line| (SET_COOKIE, line)));
    let claim = can_wait.then(|| HUB.held.hold(response, url)).flatten();
    headers.extend(others.into_iter().chain(claim).map(|line| (SET_COOKIE, line)));
    (StatusCode::NO_CONTENT, headers).into_response()
}

/// Whether these are the headers of HTML that a browser shows, and that we can read.
fn is_page(headers: &HeaderMap) -> bool {
    let text = |name| headers.get(name).and_then(|value| value.to_str().ok());
    text(CONTENT_TYPE).is_some_and(|kind| kind.starts_with("text/html"))
        && text(CONTENT_DISPOSITION).is_none_or(|way| way.starts_with("inline"))
        && !headers.contains_key(CONTENT_ENCODING)
}

/// `response`, with the script that swaps if it is a page that asks for that.
async fn for_load(response: Response, script: String) -> Response {
    let is_whole = response.body().size_hint().exact().is_some();
    // A file has promised its length before we can read it.
    let is_file = !is_whole && response.headers().contains_key(CONTENT_LENGTH);
    if !is_page(response.headers()) || is_file {
        return response;
    }
    let (mut parts, body) = response.into_parts();
    if !is_whole {
        let body = streamed(body, Circumstances::of(&parts.headers, script));
        return Response::from_parts(parts, body);
    }
    let Ok(html) = to_bytes(body, usize::MAX).await else {
        return StatusCode::INTERNAL_SERVER_ERROR.into_response();
    };
    let fitted =
        asks_for_swaps(&html).then(|| Circumstances::of(&parts.headers, script).fit(&html));
    let Some(page) = fitted.flatten() else { return Response::from_parts(parts, html.into()) };
    parts.headers.remove(CONTENT_LENGTH);
    parts.headers.append(VARY, SWAP.into());
    Response::from_parts(parts, page.html.into())
}

/// The same for a page that comes in pieces. Only its head is waited for.
fn streamed(body: Body, circumstances: Circumstances) -> Body {
    let whole = async move {
        let mut rest = body.into_data_stream().fuse();
        let mut start = Vec::new();
        let mut failure = None;
        while let Some(piece) = rest.next().await {
            match piece {
                Ok(piece) => start.extend_from_slice(&piece),
                Err(error) => failure = Some(Err(error)),
            }
            let is_in_head = asks_for_swaps(&start) && !has_whole_head(&start);
            if failure.is_some() || !(start.is_empty() || is_in_head) {
                break;
            }
        }
        let start = circumstances.fit(&start).map_or(start, |page| page.html.into_bytes());
        stream::iter([Ok(Bytes::from(start))].into_iter().chain(failure)).chain(rest)
    };
    Body::from_stream(stream::once(whole).flatten())
}
