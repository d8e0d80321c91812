//! What the server says to a browser that swaps its pages. tools/live has what that makes of it.

use std::sync::atomic::{AtomicU32, Ordering};

use axum::Router;
use axum::body::Body;
use axum::http::StatusCode;
use axum::response::{Html, IntoResponse, Response};
use axum::routing::get;
use futures_util::{Stream, StreamExt, stream};
use spacebars::Template;
use spacebars::live::{self, Flash};

use crate::site::Site;
use crate::tab::{fetch, fetch_with};

const START: &str = "<!DOCTYPE html><html data-sb-navigation><head>";
const PAGE: &str = "<!DOCTYPE html><html data-sb-navigation><head></head><body>Hello</body></html>";

#[derive(Clone, Template)]
#[template(source = "{{{html}}}")]
struct Made {
    html: &'static str,
}

fn made(html: &'static str) -> Made {
    Made { html }
}

/// A template's answer, with these `pieces` for a body.
fn in_pieces(pieces: impl Stream<Item = &'static str> + Send + 'static) -> Response {
    made("").into_response().map(|_| Body::from_stream(pieces.map(Ok::<_, axum::Error>)))
}

fn verdict(answer: &str) -> &str {
    between(answer, "spacebars-swap: ", '\r')
}

fn between<'a>(text: &'a str, start: &str, end: char) -> &'a str {
    text.split_once(start).and_then(|(_, rest)| rest.split(end).next()).unwrap_or_default()
}

fn swap(site: &Site, path: &str, more: &str) -> String {
    let terms = between(&fetch(site.address, "/"), "data-terms=\"", '"').to_owned();
    fetch_with(site.address, path, &format!("spacebars-swap: {terms}\r\n{more}"))
}

fn serve(routes: Router) -> Site {
    Site::serve(live::with_script(routes.route("/", get(made(PAGE)))))
}

#[test]
fn a_page_that_does_not_ask_is_left_as_it_is() {
    let pages = ["<html><body data-sb-navigation>", "<p><html data-sb-navigation><body>", ""];
    for page in pages {
        let answer = fetch(serve(Router::new().route("/a", get(made(page)))).address, "/a");
        assert!(
            answer.ends_with(&format!("\r\n\r\n{page}")) && !answer.contains("vary"),
            "{answer}"
        );
    }
}

#[test]
fn no_cache_takes_a_swap_for_a_load() {
    let cached = ([("cache-control", "public, max-age=60")], made(PAGE));
    let site = serve(Router::new().route("/a", get(cached)));
    assert!(fetch(site.address, "/a").contains("vary: spacebars-swap"));
    let answer = swap(&site, "/a", "");
    assert_eq!(verdict(&answer), "page");
    assert!(answer.contains("cache-control: no-store") && !answer.contains("public"), "{answer}");
}

#[test]
fn a_page_in_pieces_gets_the_same_script() {
    let pieces = [START, "", "</head><bo", "dy>Hello", "</body></html>"];
    let page = async move || in_pieces(stream::iter(pieces));
    let site = serve(Router::new().route("/a", get(page)));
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
    assert_eq!(verdict(&answer), "load");
    // Nor is it held, since its nonce is from a policy that the load would not have.
    assert!(!answer.contains("set-cookie"), "{answer}");
}

#[test]
fn html_that_no_template_has_made_gets_neither_script_nor_nonce() {
    let upload = ([("content-security-policy", "script-src 'nonce-abc'")], Html(PAGE));
    let site = serve(Router::new().route("/a", get(upload)).route("/b", get(Html(PAGE))));
    assert!(fetch(site.address, "/a").ends_with(&format!("\r\n\r\n{PAGE}")));
    assert_eq!(verdict(&swap(&site, "/b", "")), "load");
}

#[test]
fn the_script_is_never_put_inside_an_open_tag() {
    let pages = [
        "<!--><script src=x <!-- --><html data-sb-navigation><body>",
        "<!---><script src=x <!-- --><html data-sb-navigation><body>",
        "<!-- --!><script src=x <!-- --><html data-sb-navigation><body>",
    ];
    for page in pages {
        let answer = fetch(serve(Router::new().route("/a", get(made(page)))).address, "/a");
        assert!(answer.ends_with(&format!("\r\n\r\n{page}")), "{answer}");
    }
}

#[test]
fn a_page_that_removes_a_cookie_is_loaded() {
    let lines = [
        ("who=", "load"),
        ("who=deleted; Max-Age=0", "load"),
        ("who=ann; expires=Thu, 01-Jan-1970 00:00:01 GMT", "load"),
        ("who=ann; Expires=Thu, 01 Jan 1970 00:00:00 GMT; Max-Age=60", "page"),
        ("other=; Max-Age=0", "page"),
    ];
    for (line, wanted) in lines {
        let site = serve(Router::new().route("/a", get(([("set-cookie", line)], made(PAGE)))));
        assert_eq!(verdict(&swap(&site, "/a", "Cookie: who=ann\r\n")), wanted, "{line}");
    }
}

#[test]
fn a_held_answer_is_only_for_a_load_by_its_visitor() {
    static RUNS: AtomicU32 = AtomicU32::new(0);
    let count = async || {
        ([("set-cookie", "who=anne")], format!("run {}", RUNS.fetch_add(1, Ordering::Relaxed)))
    };
    let site = serve(Router::new().route("/a", get(count)));
    let answer = swap(&site, "/a", "Cookie: who=ann\r\n");
    let ticket = between(&answer, "spacebars-held=", ';');
    let requests = [
        ("", "run 1"),
        ("; who=bob", "run 2"),
        ("; who=anne\r\nRange: bytes=0-1", "run 3"),
        ("; who=anne\r\nSec-Fetch-Mode: no-cors", "run 4"),
        ("; who=anne\r\nSec-Fetch-Mode: navigate", "run 0"),
    ];
    for (more, run) in requests {
        let headers = format!("Cookie: spacebars-held={ticket}{more}\r\n");
        assert!(fetch_with(site.address, "/a", &headers).ends_with(run), "{more}");
    }
}

#[test]
fn an_endless_page_is_not_waited_for() {
    let stalled = |start| async move || in_pieces(stream::iter([start]).chain(stream::pending()));
    let long: &str = "row ".repeat(1 << 14).leak();
    let endless = async move || in_pieces(stream::iter([PAGE]).chain(stream::repeat(long)));
    let routes = Router::new()
        .route("/plain", get(stalled("<!DOCTYPE html><html><body>")))
        .route("/other", get(stalled("<!DOCTYPE html><html data-sb-navigation=2><body>")))
        .route("/endless", get(endless));
    let site = serve(routes);
    for path in ["/plain", "/other", "/endless"] {
        assert_eq!(verdict(&swap(&site, path, "")), "load", "{path}");
    }
}

#[test]
fn a_page_that_was_partly_read_is_loaded_whole() {
    let pieces = ["<html><body>", "One", "Two"];
    let page = async move || in_pieces(stream::iter(pieces));
    let site = serve(Router::new().route("/a", get(page)));
    let claim = format!("Cookie: {}\r\n", between(&swap(&site, "/a", ""), "set-cookie: ", ';'));
    assert!(fetch_with(site.address, "/a", &claim).ends_with(&pieces.concat()));
}

#[test]
fn no_shared_cache_keeps_a_verdict() {
    let headers = [
        ("location", "/"),
        ("vary", "cookie"),
        ("cdn-cache-control", "max-age=600"),
        ("surrogate-control", "max-age=600"),
    ];
    let site = serve(Router::new().route("/a", get((StatusCode::MOVED_PERMANENTLY, headers))));
    let answer = swap(&site, "/a", "");
    assert_eq!(verdict(&answer), "follow /");
    assert!(answer.contains("vary: cookie") && answer.contains("vary: spacebars-swap"), "{answer}");
    assert!(!answer.contains("max-age"), "{answer}");
}
