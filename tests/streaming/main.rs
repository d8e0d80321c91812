//! Responses that are sent while their values come.

#![cfg(all(feature = "axum", feature = "actix-web"))]

mod generated;
#[path = "../support/random.rs"]
#[allow(dead_code, reason = "other tests use the rest")]
mod random;
mod responses;

use std::pin::Pin;
use std::task::{Context, Poll, Waker};

use axum::body::{Body, HttpBody};
use axum::extract::Request;
use axum::response::{IntoResponse, Response};
use axum::{Router, routing::get};
use spacebars::Later;
use tokio::sync::oneshot;

/// The header of a browser that shows the answer.
const DOCUMENT: &[(&str, &str)] = &[("sec-fetch-dest", "document")];

/// A value, and what gives it.
fn promised<T: Send + Sync + 'static>() -> (oneshot::Sender<T>, Later<T>) {
    let (send, receive) = oneshot::channel();
    (send, Later::new(async { receive.await.unwrap() }))
}

/// All that `body` has now. A failure is `!`, and its end is `$`.
fn so_far(body: &mut Body) -> String {
    let mut text = String::new();
    // It pauses once before a failure.
    for _ in 0..2 {
        while let Poll::Ready(frame) =
            Pin::new(&mut *body).poll_frame(&mut Context::from_waker(Waker::noop()))
        {
            match frame.map(|frame| frame.map(|frame| frame.into_data().unwrap())) {
                Some(Ok(bytes)) => text += str::from_utf8(&bytes).unwrap(),
                Some(Err(error)) => return text + "!" + &error.to_string(),
                None => return text + "$",
            }
        }
    }
    text
}

/// The answer with `page`, from a router that serves the script under `/app`.
fn served(page: impl IntoResponse + Send + 'static, headers: &[(&str, &str)]) -> Response {
    let page = std::sync::Arc::new(std::sync::Mutex::new(Some(page)));
    let routes = Router::new().route("/", get(async move || page.lock().unwrap().take().unwrap()));
    ask(Router::new().nest("/app", spacebars::for_axum::with_later_script(routes)), "/app", headers)
}

fn ask(mut routes: Router, path: &str, headers: &[(&str, &str)]) -> Response {
    let request =
        headers.iter().fold(Request::get(path), |all, (name, own)| all.header(*name, *own));
    let request = request.body(Body::empty()).unwrap();

    let answer = std::pin::pin!(tower_service::Service::call(&mut routes, request));
    match answer.poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(Ok(response)) => response,
        _ => panic!("the handler has waited"),
    }
}
