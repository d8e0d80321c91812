//! How many connections pages hold, and how they get them back. Each case is a function in connections.js.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

use axum::Router;
use axum::http::StatusCode;
use axum::response::{Html, IntoResponse};
use axum::routing::get;
use spacebars::Template;
use spacebars::live::{self, View};
use tokio::sync::watch;

use crate::chromium::{script, verdict};

#[derive(Template)]
#[template(source = "<output>{{n}}</output>")]
struct Counter {
    n: u32,
}

#[derive(Template)]
#[template(
    source = "<!DOCTYPE html><html><head><base href=/elsewhere/></head><body><output>{{n}}</output></body></html>"
)]
struct Based {
    n: u32,
}

fn check(case: &str) {
    let (counter, based) =
        (watch::Sender::new(Counter { n: 0 }), watch::Sender::new(Based { n: 0 }));
    let (plain, watched, failures) =
        (counter.subscribe(), counter.clone(), Arc::new(AtomicUsize::new(0)));
    let views = |source, count| {
        let view = View::new(&Counter { n: 0 }).unwrap().html(Some(source));
        Html(format!(
            "<!DOCTYPE html><script src=/shared.js></script><body>{}",
            view.as_str().repeat(count)
        ))
    };
    let behind_proxy = move || async move {
        match failures.fetch_add(1, SeqCst) {
            0..3 => (StatusCode::BAD_GATEWAY, Html("<h1>Bad gateway</h1>")).into_response(),
            _ => live::events(plain),
        }
    };
    let page = format!(
        "<!DOCTYPE html><script src=/harness.js></script><script src=/test.js></script><body id={case}>"
    );
    let routes = Router::new()
        .route("/", get(Html(page)))
        .route("/test.js", script(include_str!("connections.js")))
        .route("/shared.js", live::client())
        .route("/counter", live::route(counter.subscribe()))
        .route("/based", live::route(based.subscribe()))
        .route("/proxied", get(behind_proxy))
        .route("/many", get(views("/counter?spacebars-events", 12)))
        .route("/outage", get(views("/proxied", 1)))
        .route("/receivers", get(move || async move { watched.receiver_count().to_string() }))
        .route(
            "/count",
            get(move || async move {
                counter.send_modify(|counter| counter.n += 1);
                based.send_modify(|based| based.n += 1);
            }),
        );
    assert_eq!(verdict(routes), "done");
}

cases! {
    ten_pages_of_one_origin_load_and_update
    the_views_of_a_page_share_a_connection
    a_hidden_page_holds_no_connection
    a_page_comes_back_after_http_errors
    a_base_changes_nothing
}
