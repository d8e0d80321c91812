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

/// Whether a request with these headers is for a page that is shown while it arrives. A script that
/// fetches one, as htmx does, and a crawler get it in order.
pub(super) fn is_for_document<'h>(header: impl Fn(&str) -> Option<&'h [u8]>) -> bool {
    match header("sec-fetch-dest") {
        Some(destination) => matches!(destination, b"document" | b"iframe" | b"frame"),
        // Browsers send that only over HTTPS and to localhost. This they send on any navigation.
        None if header("upgrade-insecure-requests").is_some() => true,
        None => {
            header("hx-request").is_none()
                && !header("user-agent").is_some_and(|agent| agent.starts_with(b"Mozilla/"))
        }
    }
}
