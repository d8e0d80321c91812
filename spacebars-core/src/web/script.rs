//! The script that replaces what a streamed page has shown as pending, and who is given it.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::LazyLock;

pub(super) const SCRIPT: &str = include_str!("later.js");
pub(super) const PATH: &str = "/spacebars-later.js";
pub(super) const CONTENT_TYPE: &str = "text/javascript; charset=utf-8";

/// The query of the script's address, which changes with the script.
pub(super) static QUERY: LazyLock<String> = LazyLock::new(|| {
    let mut hasher = DefaultHasher::new();
    SCRIPT.hash(&mut hasher);
    format!("{:x}", hasher.finish())
});

/// How long a browser may keep the answer to `query`. During a deployment, another release's page
/// may ask.
pub(super) fn cache_control(query: &str) -> &'static str {
    if query == *QUERY { "public, max-age=31536000, immutable" } else { "no-cache" }
}

/// Tells caches which headers [`is_for_document`] reads.
pub(super) const VARY: (&str, &str) = ("vary", "sec-fetch-dest, upgrade-insecure-requests");

/// Whether a request with these headers is for a page that is shown while it arrives. Any other
/// client, such as htmx or a crawler, gets it in order.
pub(super) fn is_for_document<'h>(header: impl Fn(&str) -> Option<&'h [u8]>) -> bool {
    match header("sec-fetch-dest") {
        Some(destination) => matches!(destination, b"document" | b"iframe" | b"frame"),
        // Browsers send that only over HTTPS and to localhost. This they send on any navigation.
        None => header("upgrade-insecure-requests").is_some(),
    }
}
