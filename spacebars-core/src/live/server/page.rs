//! A view as a whole page, and the script that such a page loads.

use axum::http::header::{CACHE_CONTROL, CONTENT_TYPE};
use axum::response::{IntoResponse, Response};
use spacebars_shared::media::Media;

use crate::live::CLIENT;
use crate::live::attributes::{element_name, split_tag};
use crate::web::Reply;
use crate::{Error, escape};

/// The query that asks a page's own URL for the script.
pub(super) const CLIENT_QUERY: &str = "spacebars-client";

pub(super) fn script() -> Response {
    ([(CONTENT_TYPE, "text/javascript; charset=utf-8"), (CACHE_CONTROL, "no-cache")], CLIENT)
        .into_response()
}

/// The page for a view's marked `html`, which loads the script by `query`.
pub(super) fn page(html: Result<String, Error>, query: &str) -> Response {
    let script = format!("<script src=\"?{}\" defer></script>", escape(query));
    let page = html.map(|html| match prologue(&html) {
        Some(end) => [&html[..end], &script, &html[end..]].concat(),
        None => format!("<!DOCTYPE html><html><head>{script}</head><body>{html}</body></html>"),
    });
    Reply::new(page, Media::Html).into_response()
}

/// Where the doctype, `<html>` and `<head>` end, if `html` is a whole document. A `<base>` can
/// only follow, so a URL here is relative to the page's own.
fn prologue(html: &str) -> Option<usize> {
    let (mut rest, mut end) = (html, None);
    loop {
        rest = rest.trim_start();
        if let Some((_, after)) = rest.strip_prefix("<!--").and_then(|text| text.split_once("-->"))
        {
            rest = after;
            continue;
        }
        let Some((tag, after)) = split_tag(rest).filter(|_| rest.starts_with('<')) else {
            return end;
        };
        match (element_name(tag).to_ascii_lowercase().as_str(), end) {
            ("!doctype" | "html", _) | ("head", Some(_)) => {
                (rest, end) = (after, Some(html.len() - after.len()));
            }
            _ => return end,
        }
    }
}
