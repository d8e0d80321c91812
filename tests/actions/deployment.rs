//! What proxies, HTTP/2 and browsers' caches make of a live page.

use std::sync::Mutex;

use axum::Router;
use axum::http::{Method, Request};
use axum::routing::any;
use spacebars::Template;
use spacebars::live::{self, Live};

use crate::site::Site;
use crate::tab::{fetch, fetch_with};

#[derive(Template)]
#[template(
    source = r#"<form {{on "submit" save}}></form><form {{on "submit" save}} action="/own"></form>
    <form id=a><button {{on "click" save}}></button></form><form id=b><button type=button {{on "click" save}}></button></form>
    <form id=c></form><button form=c {{on "click" save}}></button>"#
)]
struct Page;

impl Page {
    fn save(&self) {}
}

fn routes() -> Router {
    Router::new().route("/{page}", any(async |live: Live| live.serve(Page)))
}

#[test]
fn bound_forms_cannot_be_submitted_before_the_script_runs() {
    let page = fetch(Site::serve(routes()).address, "/a");
    let is_held: Vec<bool> =
        page.split("<form").skip(1).map(|form| form.starts_with(" method=\"dialog\"")).collect();
    assert_eq!(is_held, [true, false, true, false, true]);
}

#[test]
fn a_socket_connects_over_http_2() {
    let site = Site::serve(routes());
    site.runtime.block_on(async {
        let stream = tokio::net::TcpStream::connect(site.address).await.unwrap();
        let (mut client, connection) = h2::client::handshake(stream).await.unwrap();
        tokio::spawn(connection);
        let request = || Request::builder().uri("https://site.test/a");
        // The answer to a first request brings the server's settings.
        let page = client.send_request(request().body(()).unwrap(), true).unwrap().0;
        assert_eq!(page.await.unwrap().status(), 200);
        let request = request()
            .method(Method::CONNECT)
            .extension(h2::ext::Protocol::from_static("websocket"));
        let request =
            request.header("sec-websocket-version", "13").header("origin", "https://site.test");
        let (response, mut out) = client.send_request(request.body(()).unwrap(), false).unwrap();
        let mut body = response.await.unwrap().into_body();
        // A masked text frame with the hello `1 `.
        out.send_data(b"\x81\x82\0\0\0\x001 "[..].into(), false).unwrap();
        assert!(String::from_utf8_lossy(&body.data().await.unwrap().unwrap()).contains("<form"));
    });
}

#[test]
fn a_socket_that_a_proxy_has_stripped_is_logged_once() {
    struct Lines(Mutex<Vec<String>>);
    impl log::Log for Lines {
        fn enabled(&self, _: &log::Metadata<'_>) -> bool {
            true
        }

        fn log(&self, record: &log::Record<'_>) {
            self.0.lock().unwrap().push(record.args().to_string());
        }

        fn flush(&self) {}
    }
    static LINES: Lines = Lines(Mutex::new(Vec::new()));
    log::set_logger(&LINES).unwrap();
    log::set_max_level(log::LevelFilter::Error);
    let site = Site::serve(routes());
    for _ in 0..2 {
        assert!(
            fetch_with(site.address, "/a", "Sec-WebSocket-Version: 13\r\n")
                .starts_with("HTTP/1.0 400")
        );
    }
    assert_eq!(LINES.0.lock().unwrap().iter().filter(|line| line.contains("proxy")).count(), 1);
}

#[test]
fn a_site_has_one_script_that_browsers_keep() {
    let site = Site::serve(Router::new().nest("/app", live::with_script(routes())));
    let source = |path| {
        let page = fetch(site.address, path);
        page.split("<script src=\"")
            .nth(1)
            .unwrap()
            .split('"')
            .next()
            .unwrap()
            .replace("&#x3D;", "=")
    };
    let address = source("/app/a");
    assert!(
        address.starts_with("/app/spacebars-client.js?v=") && address == source("/app/b?q=1"),
        "{address}"
    );
    let script = fetch(site.address, &address);
    assert!(script.contains("immutable") && script.ends_with(live::CLIENT));
    assert!(fetch(site.address, "/app/spacebars-client.js?v=older").contains("no-cache"));
    let tag = script.lines().find_map(|line| line.strip_prefix("etag: ")).unwrap();
    let known =
        fetch_with(site.address, "/app/a?spacebars-client", &format!("If-None-Match: {tag}\r\n"));
    assert!(known.starts_with("HTTP/1.0 304"), "{known}");
}
