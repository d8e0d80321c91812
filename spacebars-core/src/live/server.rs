//! Live views over axum, as server-sent events.

use std::convert::Infallible;

use axum::extract::RawQuery;
use axum::http::header::{CACHE_CONTROL, CONTENT_TYPE};
use axum::response::sse::{Event, KeepAlive, Sse};
use axum::response::{IntoResponse, Response};
use axum::routing::{MethodRouter, get};
use spacebars_shared::media::Media;
use tokio::sync::watch::Receiver;

use super::{CLIENT, Patch, View};
use crate::web::Reply;
use crate::{Error, Template};

const CLIENT_QUERY: &str = "spacebars-client";
const EVENTS_QUERY: &str = "spacebars-events";

/// A route that serves a live page. Changing the channel's value updates every open copy.
///
/// The one URL answers with the page, with the client script (`?spacebars-client`) and with the
/// event stream (`?spacebars-events`). A template that is not a whole document is put in one.
pub fn route<T, S>(receiver: Receiver<T>) -> MethodRouter<S>
where
    T: Template + Send + Sync + 'static,
    S: Clone + Send + Sync + 'static,
{
    get(move |RawQuery(query): RawQuery| async move {
        match query.as_deref() {
            Some(CLIENT_QUERY) => (
                [(CONTENT_TYPE, "text/javascript; charset=utf-8"), (CACHE_CONTROL, "no-cache")],
                CLIENT,
            )
                .into_response(),
            Some(EVENTS_QUERY) => events(receiver),
            _ => Reply::new(page(&*receiver.borrow()), Media::Html).into_response(),
        }
    })
}

fn page(template: &impl Template) -> Result<String, Error> {
    let html = View::new(template)?.html(Some(&format!("?{EVENTS_QUERY}")));
    let script = format!("<script src=\"?{CLIENT_QUERY}\" defer></script>");
    let mut markup = html.as_str().trim_start();
    while let Some((_, rest)) =
        markup.strip_prefix("<!--").and_then(|comment| comment.split_once("-->"))
    {
        markup = rest.trim_start();
    }
    let starts_with = |start: &str| {
        markup.get(..start.len()).is_some_and(|text| text.eq_ignore_ascii_case(start))
    };
    Ok(if starts_with("<!doctype") || starts_with("<html") {
        format!("{html}{script}")
    } else {
        format!("<!DOCTYPE html><html><head>{script}</head><body>{html}</body></html>")
    })
}

/// The event stream for one browser: a sync with the current value, then a patch for each change.
///
/// A patch is computed only when the connection can take it, so a slow browser skips to the newest
/// value. A value that fails to render is logged and skipped. The stream ends when the sender is
/// dropped, and its view is freed when the connection closes.
pub fn events<T: Template + Send + Sync + 'static>(mut receiver: Receiver<T>) -> Response {
    receiver.mark_changed();
    let stream =
        futures_util::stream::unfold((receiver, None), |(mut receiver, mut view)| async move {
            loop {
                changed(&mut receiver).await?;
                let patch = advance(&mut view, &*receiver.borrow_and_update());
                match patch {
                    Ok(patch) if patch.is_empty() => {}
                    Ok(patch) => {
                        return Some((
                            Ok::<_, Infallible>(Event::default().data(patch.as_str())),
                            (receiver, view),
                        ));
                    }
                    Err(error) => {
                        log::error!(target: "spacebars", "a live view was not updated: {error}")
                    }
                }
            }
        });
    // nginx would otherwise hold events back.
    ([("x-accel-buffering", "no")], Sse::new(stream).keep_alive(KeepAlive::default()))
        .into_response()
}

/// Waits for another value, and gives nothing if there can be none.
#[cfg(not(all(feature = "reload", debug_assertions)))]
async fn changed<T>(receiver: &mut Receiver<T>) -> Option<()> {
    receiver.changed().await.ok()
}

/// Waits for another value or for an edit to a template, and gives nothing if there can be no value.
#[cfg(all(feature = "reload", debug_assertions))]
async fn changed<T>(receiver: &mut Receiver<T>) -> Option<()> {
    let (before, pause) = (crate::reload::last_edits(), std::time::Duration::from_millis(100));
    while crate::reload::last_edits() == before {
        if let Ok(changed) = tokio::time::timeout(pause, receiver.changed()).await {
            return changed.ok();
        }
    }
    Some(())
}

fn advance(view: &mut Option<View>, template: &impl Template) -> Result<Patch, Error> {
    match view {
        Some(view) => view.update(template),
        None => Ok(view.insert(View::new(template)?).sync()),
    }
}
