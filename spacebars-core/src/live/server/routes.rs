//! The routes for pages that follow a `watch` channel.

use axum::extract::RawQuery;
use axum::http::StatusCode;
use axum::http::header::CACHE_CONTROL;
use axum::response::{IntoResponse, Response};
use axum::routing::{MethodRouter, get};
use tokio::sync::watch::Receiver;

use super::page::{CLIENT_QUERY, page, script};
use super::stream::{events, join};
use super::ticket::Ticket;
use crate::Template;
use crate::live::View;

const EVENTS_QUERY: &str = "spacebars-events";
const JOIN_QUERY: &str = "spacebars-join=";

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
        match query.as_deref().unwrap_or_default() {
            CLIENT_QUERY => script(),
            EVENTS_QUERY => events(receiver),
            query => joined(query).unwrap_or_else(|| {
                let view = View::new(&*receiver.borrow());
                let source = format!("?{EVENTS_QUERY}");
                page(view.map(|view| view.html(Some(&source)).as_str().to_owned()), CLIENT_QUERY)
            }),
        }
    })
}

/// A route that serves the client script, and lets the views of a page that loads it share one connection.
pub fn client<S: Clone + Send + Sync + 'static>() -> MethodRouter<S> {
    get(async |RawQuery(query): RawQuery| query.as_deref().and_then(joined).unwrap_or_else(script))
}

/// The answer to `query`, if that asks to join two streams.
fn joined(query: &str) -> Option<Response> {
    let (carrier, guest) = query.strip_prefix(JOIN_QUERY)?.split_once('.')?;
    let status = match join(Ticket::parse(carrier)?, Ticket::parse(guest)?) {
        Some(()) => StatusCode::NO_CONTENT,
        None => StatusCode::GONE,
    };
    Some((status, [(CACHE_CONTROL, "no-store")]).into_response())
}
