//! A view as a whole page.

use std::sync::Once;

use axum::response::{IntoResponse, Response};
use spacebars_core::web::Reply;
use spacebars_core::{Error, escape, nonce};
use spacebars_shared::media::Media;

use super::document::{asks_for_swaps, prologue};
use super::script::CLIENT_QUERY;

/// The page for a view's marked `html`, which loads the script from the URL `script`.
pub(super) fn page(html: Result<String, Error>, script: &str) -> Response {
    if script.ends_with(CLIENT_QUERY)
        && html.as_ref().is_ok_and(|html| asks_for_swaps(html.as_bytes()))
    {
        static TOLD: Once = Once::new();
        TOLD.call_once(|| {
            log::warn!(
                target: "spacebars",
                "`data-sb-navigation` does nothing here; wrap your router in `live::with_script`"
            );
        });
    }
    let script =
        format!("<script src=\"{}\"{} defer></script>", escape(script), nonce::attribute());
    let page = html.map(|html| match prologue(&html) {
        Some(end) => [&html[..end], &script, &html[end..]].concat(),
        None => format!("<!DOCTYPE html><html><head>{script}</head><body>{html}</body></html>"),
    });
    Reply::new(page, Media::Html).into_response()
}
