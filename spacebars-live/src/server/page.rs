//! A view as a whole page.

use axum::response::{IntoResponse, Response};
use spacebars_core::print::rendered::{element_name, split_tag};
use spacebars_core::web::Reply;
use spacebars_core::{Error, escape, nonce};
use spacebars_shared::media::Media;

/// The page for a view's marked `html`, which loads the script from the URL `script`.
pub(super) fn page(html: Result<String, Error>, script: &str) -> Response {
    let script =
        format!("<script src=\"{}\"{} defer></script>", escape(script), nonce::attribute());
    let page = html.map(|html| match prologue(&html) {
        Some(end) => [&html[..end], &script, &html[end..]].concat(),
        None => format!("<!DOCTYPE html><html><head>{script}</head><body>{html}</body></html>"),
    });
    Reply::new(page, Media::Html).into_response()
}

/// Where the doctype, `<html>` and `<head>` end, if `html` is a whole document. A `<base>` can
/// only follow, so a URL here is relative to the page's own.
fn prologue(html: &str) -> Option<usize> {
    let mut rest = html;
    let mut end = None;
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
