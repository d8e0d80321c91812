//! Where a page gets the client script, and how browsers may keep it.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::LazyLock;

use axum::extract::{OriginalUri, Request};
use axum::http::header::{CACHE_CONTROL, CONTENT_TYPE, ETAG, IF_NONE_MATCH};
use axum::http::request::Parts;
use axum::http::{StatusCode, Uri};
use axum::response::{IntoResponse, Response};
use spacebars_core::web::for_axum::router_prefix;

use crate::CLIENT;

/// The query that asks a page's own URL for the script.
pub(super) const CLIENT_QUERY: &str = "spacebars-client";
/// The key in its query that asks for one of the [`OTHERS`] instead.
pub(super) const NAME_KEY: &str = "spacebars-script=";
pub(super) const PATH: &str = "/spacebars-client.js";

/// The scripts that only some pages need. By name, as tools/build-client.js makes them.
const OTHERS: &[(&str, &str)] = &[
    ("scrolling", include_str!("../scrolling.min.js")),
    (SWAPPING, include_str!("../swapping.min.js")),
];
/// The client together with what swaps pages.
pub(super) const SWAPPING: &str = "swapping";

/// Changes with the scripts.
static VERSION: LazyLock<String> = LazyLock::new(|| {
    let mut hasher = DefaultHasher::new();
    (CLIENT, OTHERS).hash(&mut hasher);
    format!("{:x}", hasher.finish())
});

/// The one address of the script, on a site that has one.
#[derive(Clone)]
struct Address(String);

/// Tells the handler of `request` that the script is at [`PATH`] within the router that it has
/// reached, and gives that address.
pub(super) fn announce(request: &mut Request) -> Option<String> {
    let prefix = router_prefix(request.uri(), request.extensions())?;
    let address = format!("{prefix}{PATH}?v={}", *VERSION);
    request.extensions_mut().insert(Address(address.clone()));
    Some(address)
}

/// The URL of the script for the page that `request` asks for, if the site has one address for it.
pub(super) fn address(request: &Parts) -> Option<String> {
    request.extensions.get::<Address>().map(|address| address.0.clone())
}

/// The page's whole URL, with the prefix that a nested router has taken off.
pub(super) fn whole_uri(request: &Parts) -> &Uri {
    request.extensions.get::<OriginalUri>().map_or(&request.uri, |uri| &uri.0)
}

/// Answers a request for the script's address, which is also where sealed cookies are opened.
pub(super) fn script(request: &Parts) -> Response {
    #[cfg(feature = "cookies")]
    if let Some(answer) = super::sealed::answer(request) {
        return answer;
    }
    let given = |key| {
        // A script asks for another by adding to its own query.
        let mut pairs = request.uri.query().unwrap_or_default().rsplit('&');
        pairs.find_map(|pair| pair.strip_prefix(key))
    };
    let name = given(NAME_KEY);
    let text = match OTHERS.iter().find(|(other, _)| Some(*other) == name) {
        Some((_, text)) => text,
        None if name.is_none() => CLIENT,
        None => return StatusCode::NOT_FOUND.into_response(),
    };
    let tag = format!("\"{}\"", *VERSION);
    // During a deployment, another release's page may ask. That answer must not be kept.
    let is_versioned = given("v=") == Some(&VERSION);
    let keep = if is_versioned { "public, max-age=31536000, immutable" } else { "no-cache" };
    let known = request.headers.get(IF_NONE_MATCH).and_then(|tags| tags.to_str().ok());
    let headers = [(CACHE_CONTROL, keep), (ETAG, &tag)];
    match known.is_some_and(|tags| tags.contains(&tag)) {
        true => (StatusCode::NOT_MODIFIED, headers).into_response(),
        false => {
            (headers, [(CONTENT_TYPE, "text/javascript; charset=utf-8")], text).into_response()
        }
    }
}
