//! What the server says to a browser that swaps its pages. tools/live has what that makes of it.

use std::sync::atomic::{AtomicU32, Ordering};

use axum::Router;
use axum::body::Body;
use axum::http::header::CONTENT_TYPE;
use axum::response::Html;
use axum::routing::get;
use spacebars::live::{self, Flash};

use crate::site::Site;
use crate::tab::{fetch, fetch_with};

const START: &str = "<!DOCTYPE html><html data-sb-navigation><head>";
const PAGE: &str = "<!DOCTYPE html><html data-sb-navigation><head></head><body>Hello</body></html>";

fn between<'a>(text: &'a str, start: &str, end: char) -> &'a str {
    text.split_once(start).and_then(|(_, rest)| rest.split(end).next()).unwrap_or_default()
}

fn swap(site: &Site, path: &str, more: &str) -> String {
    let terms = between(&fetch(site.address, "/"), "data-terms=\"", '"').to_owned();
    fetch_with(site.address, path, &format!("spacebars-swap: {terms}\r\n{more}"))
}

fn serve(routes: Router) -> Site {
    Site::serve(live::with_script(routes.route("/", get(Html(PAGE)))))
}

#[test]
fn a_page_that_does_not_ask_is_left_as_it_is() {
    let pages = ["<html><body data-sb-navigation>", "<p><html data-sb-navigation><body>", ""];
    for page in pages {
        let answer = fetch(serve(Router::new().route("/a", get(Html(page)))).address, "/a");
        assert!(
            answer.ends_with(&format!("\r\n\r\n{page}")) && !answer.contains("vary"),
            "{answer}"
        );
    }
}

#[test]
fn no_cache_takes_a_swap_for_a_load() {
    let cached = ([("cache-control", "public, max-age=60")], Html(PAGE));
    let site = serve(Router::new().route("/a", get(cached)));
    assert!(fetch(site.address, "/a").contains("vary: spacebars-swap"));
    let answer = swap(&site, "/a", "");
    assert_eq!(between(&answer, "spacebars-swap: ", '\r'), "page");
    assert!(answer.contains("cache-control: no-store") && !answer.contains("public"), "{answer}");
}

#[test]
fn a_page_in_pieces_gets_the_same_script() {
    let in_pieces = async || {
        let pieces = [START, "", "</head><bo", "dy>Hello", "</body></html>"];
        let pieces = futures_util::stream::iter(pieces.map(Ok::<_, axum::Error>));
        ([(CONTENT_TYPE, "text/html")], Body::from_stream(pieces))
    };
    let site = serve(Router::new().route("/a", get(in_pieces)));
    let body = |answer: String| answer.split_once("\r\n\r\n").unwrap().1.to_owned();
    let whole = body(fetch(site.address, "/"));
    assert_eq!(body(fetch(site.address, "/a")), whole);
    assert_eq!(body(swap(&site, "/a", "")), whole);
}

#[test]
fn an_answer_is_held_for_one_load_of_its_own_url() {
    static RUNS: AtomicU32 = AtomicU32::new(0);
    let count = async || format!("run {}", RUNS.fetch_add(1, Ordering::Relaxed));
    let site = serve(Router::new().route("/a", get(count)));
    let answer = swap(&site, "/a", "");
    let claim = format!("Cookie: {}\r\n", between(&answer, "set-cookie: ", ';'));
    for (path, run) in [("/a?other", "run 1"), ("/a", "run 0"), ("/a", "run 2")] {
        assert!(fetch_with(site.address, path, &claim).ends_with(run), "{path} {run}");
    }
}

#[test]
fn an_answer_that_is_not_shown_uses_up_no_flash() {
    let page = async |flash: Flash| (flash, Html("<script nonce=\"1\"></script>"));
    let site = serve(Router::new().route("/a", get(page)));
    let answer = swap(&site, "/a", "Cookie: spacebars-flash=Hello\r\n");
    assert_eq!(between(&answer, "spacebars-swap: ", '\r'), "load");
    // Nor is it held, since its nonce is from a policy that the load would not have.
    assert!(!answer.contains("set-cookie"), "{answer}");
}
