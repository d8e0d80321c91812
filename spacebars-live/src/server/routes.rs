//! The routes for pages that follow a `watch` channel, and for the client script.

use axum::Router;
use axum::http::StatusCode;
use axum::http::header::CACHE_CONTROL;
use axum::http::request::Parts;
use axum::middleware::from_fn;
use axum::response::{IntoResponse, Response};
use axum::routing::{MethodRouter, get};
use spacebars_core::Template;
use tokio::sync::watch::Receiver;

use super::hub::HUB;
use super::page::page;
use super::script::{CLIENT_QUERY, PATH, address, script};
use super::stream::events;
use super::swapping;
use super::ticket::Ticket;
use crate::view::View;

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
    get(move |request: Parts| async move {
        match request.uri.query().unwrap_or_default() {
            query if query.starts_with(CLIENT_QUERY) => script(&request),
            EVENTS_QUERY => events(receiver),
            query => joined(query).unwrap_or_else(|| {
                let view = View::new(&*receiver.borrow());
                let source = format!("?{EVENTS_QUERY}");
                let script = address(&request).unwrap_or_else(|| format!("?{CLIENT_QUERY}"));
                page(view.map(|view| view.html(Some(&source)).as_str().to_owned()), &script)
            }),
        }
    })
}

/// A route that serves the client script, and lets the views of a page that loads it share one
/// connection.
pub fn client<S: Clone + Send + Sync + 'static>() -> MethodRouter<S> {
    get(async |request: Parts| {
        request.uri.query().and_then(joined).unwrap_or_else(|| script(&request))
    })
}

/// Gives all the live pages of `routes` one address for the client script, which browsers keep
/// until spacebars changes it. Without this, each page serves the script at its own URL.
///
/// It also lets the pages whose `<html>` has `data-sb-navigation` follow each other without a load.
///
/// Call it after adding the routes. The address is `/spacebars-client.js` within `routes`.
pub fn with_script<S: Clone + Send + Sync + 'static>(routes: Router<S>) -> Router<S> {
    routes.layer(from_fn(swapping::answer)).route(PATH, client())
}

/// The answer to `query`, if that asks to join two streams.
fn joined(query: &str) -> Option<Response> {
    let (carrier, guest) = query.strip_prefix(JOIN_QUERY)?.split_once('.')?;
    let status = match HUB.streams.join(Ticket::parse(carrier)?, Ticket::parse(guest)?) {
        Some(()) => StatusCode::NO_CONTENT,
        None => StatusCode::GONE,
    };
    Some((status, [(CACHE_CONTROL, "no-store")]).into_response())
}
