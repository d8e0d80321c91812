//! The whole way from a `watch` channel to the page, under a strict Content-Security-Policy.

use std::sync::mpsc::channel;

use axum::Router;
use axum::routing::get;
use spacebars::live::{self, View};
use spacebars::{Template, template};
use tokio::sync::watch;

use crate::chromium::{Browser, Server, hear, script, strict};

#[derive(Template)]
#[template(
    source = "<!DOCTYPE html>\n<html lang={{title}}><head><title>{{title}}</title></head>\n\
    <body class={{title}}>{{#each rows}}<input id={{this}}>{{/each}}</body></html>\n"
)]
struct Document {
    title: &'static str,
    rows: Vec<&'static str>,
}

#[derive(Template)]
#[template(source = "<output>{{[0]}}</output>")]
struct Counter(u32, ());

fn routes(document: &watch::Sender<Document>, counters: &[watch::Sender<Counter>; 2]) -> Router {
    // These views are rendered from old values, as if each changed before the browser connected.
    let [first, second] = ["/first?spacebars-events", "/second"]
        .map(|url| View::new(&Counter(0, ())).unwrap().html(Some(url)));
    let page = template!(
        "<!DOCTYPE html><html><head><script src=/harness.js></script><script src=/test.js></script>\
        <script src='/first?spacebars-client' defer></script></head><body>{{first}}{{second}}<iframe src=/document></iframe></body></html>"
    );
    let second = counters[1].subscribe();
    let routes = Router::new()
        .route("/", get(axum::response::Html(page.render().unwrap())))
        .route("/test.js", script(include_str!("streams.js")))
        .route("/document", live::route(document.subscribe()))
        .route("/first", live::route(counters[0].subscribe()))
        .route("/second", get(move || async move { live::events(second) }));
    strict(routes)
}

#[test]
#[ignore = "needs Chromium"]
fn pages_follow_their_channels_through_a_restart() {
    let document = watch::Sender::new(Document { title: "one", rows: vec!["a", "b"] });
    let counters = [1, 2].map(|n| watch::Sender::new(Counter(n, ())));
    let (sender, said) = channel();
    let server = Server::start(routes(&document, &counters), 0, sender.clone());
    let _browser = Browser::open(server.address);

    assert_eq!(hear(&said), "connected");
    counters[1].send_replace(Counter(20, ()));
    document.send_replace(Document { title: "two", rows: vec!["c", "a", "b"] });

    assert_eq!(hear(&said), "updated");
    let port = server.address.port();
    drop(server);
    counters[0].send_replace(Counter(10, ()));
    document.send_replace(Document { title: "three", rows: vec!["b", "d", "a"] });
    let _server = Server::start(routes(&document, &counters), port, sender);

    assert_eq!(hear(&said), "resynchronised");
}
