//! Templates as responses, through real servers on loopback.

#![cfg(all(feature = "axum", feature = "actix-web", feature = "live"))]

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use axum::routing::get;
use spacebars::{Template, helper, live, template};
use tokio::sync::watch;

#[derive(Template)]
#[template(source = "<p>{{checked n}}</p>")]
struct Page {
    n: u8,
}

#[derive(Template)]
#[template(source = "a < b", dialect = "handlebars", escape = "none")]
struct Mail;

#[helper]
fn checked(n: u8) -> Result<u8, String> {
    if n < 100 { Ok(n) } else { Err(format!("secret {n}")) }
}

struct Log(Mutex<String>);
static LOG: Log = Log(Mutex::new(String::new()));

impl log::Log for Log {
    fn enabled(&self, _: &log::Metadata<'_>) -> bool {
        true
    }
    fn log(&self, record: &log::Record<'_>) {
        *self.0.lock().unwrap() += &format!("{}\n", record.args());
    }
    fn flush(&self) {}
}

fn listener() -> (TcpListener, SocketAddr) {
    log::set_logger(&LOG).ok();
    log::set_max_level(log::LevelFilter::Error);
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    listener.set_nonblocking(true).unwrap();
    let address = listener.local_addr().unwrap();
    (listener, address)
}

fn serve(routes: axum::Router) -> (SocketAddr, tokio::runtime::Runtime) {
    let ((listener, address), runtime) = (listener(), tokio::runtime::Runtime::new().unwrap());
    runtime.spawn(async {
        axum::serve(tokio::net::TcpListener::from_std(listener).unwrap(), routes).await
    });
    (address, runtime)
}

fn request(address: SocketAddr, path: &str) -> BufReader<TcpStream> {
    let mut stream = TcpStream::connect(address).unwrap();
    stream.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
    write!(stream, "GET {path} HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n").unwrap();
    BufReader::new(stream)
}

/// The status, the content type and the body.
fn fetch(address: SocketAddr, path: &str) -> String {
    let mut response = String::new();
    request(address, path).read_to_string(&mut response).unwrap();
    let content_type =
        response.lines().find_map(|line| line.strip_prefix("content-type: ")).unwrap();
    format!("{} {content_type} {}", &response[9..12], response.split_once("\r\n\r\n").unwrap().1)
}

fn check(address: SocketAddr, secret: &str) {
    assert_eq!(fetch(address, "/page"), "200 text/html; charset=utf-8 <p>1</p>");
    assert_eq!(fetch(address, "/mail"), "200 text/plain; charset=utf-8 a < b");
    assert_eq!(fetch(address, "/inline"), "200 text/html; charset=utf-8 <b>2</b>");
    assert_eq!(fetch(address, "/boxed"), "200 text/plain; charset=utf-8 a < b");
    assert_eq!(fetch(address, "/failing"), "500 text/plain; charset=utf-8 Internal Server Error");
    assert!(LOG.0.lock().unwrap().contains(&format!("<Page>:1:6: the call failed: {secret}")));
}

#[test]
fn axum_handlers_return_templates() {
    let routes = axum::Router::new()
        .route("/page", get(async || Page { n: 1 }))
        .route("/mail", get(async || Mail))
        .route("/inline", get(async || template!("<b>{{n}}</b>", n = 2)))
        .route("/boxed", get(async || Box::new(Mail) as Box<dyn Template + Send>))
        .route("/failing", get(async || Page { n: 101 }));
    let (address, _runtime) = serve(routes);
    check(address, "secret 101");
}

#[test]
fn actix_handlers_return_templates() {
    use actix_web::{App, HttpServer, rt, web};
    let (listener, address) = listener();
    let app = || {
        App::new()
            .route("/page", web::to(async || Page { n: 1 }))
            .route("/mail", web::to(async || Mail))
            .route("/inline", web::to(async || template!("<b>{{n}}</b>", n = 2)))
            .route("/boxed", web::to(async || Box::new(Mail) as Box<dyn Template>))
            .route("/failing", web::to(async || Page { n: 102 }))
    };
    let server = HttpServer::new(app).workers(1).disable_signals().listen(listener).unwrap().run();
    std::thread::spawn(|| rt::System::new().block_on(server));
    check(address, "secret 102");
}

fn next_event(stream: &mut BufReader<TcpStream>) -> String {
    stream
        .lines()
        .map(Result::unwrap)
        .find_map(|line| line.strip_prefix("data: ").map(str::to_owned))
        .unwrap()
}

fn eventually(holds: impl Fn() -> bool) {
    assert!((0..6000).any(|_| {
        std::thread::sleep(Duration::from_millis(10));
        holds()
    }));
}

#[test]
fn a_stream_syncs_skips_failures_and_is_freed_when_closed() {
    let sender = watch::Sender::new(Page { n: 1 });
    let (address, _runtime) =
        serve(axum::Router::new().route("/", live::route(sender.subscribe())));
    assert!(fetch(address, "/").contains("<body><!--sb:%3Fspacebars%2Devents-->"));
    assert_eq!(
        fetch(address, "/?spacebars-client"),
        format!("200 text/javascript; charset=utf-8 {}", live::CLIENT)
    );
    eventually(|| sender.receiver_count() == 1);

    sender.send_replace(Page { n: 2 });
    let mut stream = request(address, "/?spacebars-events");
    assert!(next_event(&mut stream).ends_with(r#","2"]]]"#));
    sender.send_replace(Page { n: 103 });
    eventually(|| LOG.0.lock().unwrap().contains("secret 103"));
    sender.send_replace(Page { n: 3 });
    assert_eq!(next_event(&mut stream), r#"[[1,[0],"3"]]"#);

    assert!(sender.receiver_count() > 1);
    drop(stream);
    eventually(|| sender.receiver_count() == 1);
}

#[test]
fn a_client_that_does_not_read_skips_to_the_newest_value() {
    static RENDERS: AtomicUsize = AtomicUsize::new(0);
    #[derive(Template)]
    #[template(source = "{{padding}}<b>{{n}}</b>")]
    struct Large {
        n: usize,
    }
    impl Large {
        fn padding(&self) -> String {
            RENDERS.fetch_add(1, Ordering::Relaxed);
            format!("{:03} ", self.n).repeat(250_000)
        }
    }
    let sender = watch::Sender::new(Large { n: 0 });
    let (address, _runtime) =
        serve(axum::Router::new().route("/", live::route(sender.subscribe())));
    let mut stream = request(address, "/?spacebars-events");
    next_event(&mut stream);
    for n in 1..=200 {
        sender.send_replace(Large { n });
        std::thread::sleep(Duration::from_millis(10));
    }
    while !next_event(&mut stream).ends_with(r#""200"]]"#) {}
    // Only what fits in the sockets' buffers, at a megabyte each, was rendered before the last.
    assert!(RENDERS.load(Ordering::Relaxed) < 60, "{RENDERS:?}");
}

#[test]
fn one_render_serves_all_who_watch() {
    static RENDERS: AtomicUsize = AtomicUsize::new(0);
    #[derive(Template)]
    #[template(source = "{{#if counted}}<b>{{n}}</b>{{/if}}")]
    struct Counted {
        n: usize,
    }
    impl Counted {
        fn counted(&self) -> usize {
            RENDERS.fetch_add(1, Ordering::Relaxed);
            self.n
        }
    }
    let [sender, other] = [0, 7].map(|n| watch::Sender::new(Counted { n }));
    let routes = axum::Router::new().route("/", live::route(sender.subscribe()));
    let (address, _runtime) = serve(routes.route("/other", live::route(other.subscribe())));
    let mut streams: Vec<_> = (0..20).map(|_| request(address, "/?spacebars-events")).collect();
    assert!(streams.iter_mut().all(|stream| !next_event(stream).contains("<b>")));
    assert!(next_event(&mut request(address, "/other?spacebars-events")).contains(r#""7""#));

    RENDERS.store(0, Ordering::Relaxed);
    sender.send_replace(Counted { n: 1 });
    assert!(streams.iter_mut().all(|stream| next_event(stream).contains("<b>")));
    assert_eq!(RENDERS.load(Ordering::Relaxed), 1);
}

#[test]
fn a_graceful_shutdown_ends_open_streams() {
    let sender = watch::Sender::new(Page { n: 1 });
    let routes = axum::Router::new().route("/", live::route(sender.subscribe()));
    let ((listener, address), runtime) = (listener(), tokio::runtime::Runtime::new().unwrap());
    let (signal, signalled) = tokio::sync::oneshot::channel();
    let server = runtime.spawn(async {
        axum::serve(tokio::net::TcpListener::from_std(listener).unwrap(), routes)
            .with_graceful_shutdown(async {
                signalled.await.unwrap();
                live::shutdown().await;
            })
            .await
    });
    let mut stream = request(address, "/?spacebars-events");
    next_event(&mut stream);
    signal.send(()).unwrap();
    stream.read_to_end(&mut Vec::new()).unwrap();
    eventually(|| server.is_finished());
}

#[test]
fn xml_is_served_as_xml() {
    use axum::response::IntoResponse;
    let feed = spacebars::template!("<?xml version='1.0'?><rss/>").into_response();
    let image = spacebars::template!("<?xml version='1.0'?><svg/>").into_response();
    assert_eq!(feed.headers()["content-type"], "application/xml; charset=utf-8");
    assert_eq!(image.headers()["content-type"], "image/svg+xml; charset=utf-8");
}

#[derive(Template)]
#[template(source = "gone", response = false)]
struct Missing;

impl axum::response::IntoResponse for Missing {
    fn into_response(self) -> axum::response::Response {
        (axum::http::StatusCode::NOT_FOUND, self.to_string()).into_response()
    }
}

#[test]
fn a_struct_can_keep_its_own_response() {
    assert_eq!(axum::response::IntoResponse::into_response(Missing).status(), 404);
}

struct Currency(&'static str);

/// The query of a request, which must have one.
struct Search(String);

impl<S: Sync> axum::extract::FromRequestParts<S> for Search {
    type Rejection = axum::http::StatusCode;

    async fn from_request_parts(
        parts: &mut axum::http::request::Parts,
        _: &S,
    ) -> Result<Self, Self::Rejection> {
        parts.uri.query().map(|query| Self(query.into())).ok_or(Self::Rejection::FORBIDDEN)
    }
}

impl actix_web::FromRequest for Search {
    type Error = actix_web::Error;
    type Future = std::future::Ready<actix_web::Result<Self>>;

    fn from_request(
        request: &actix_web::HttpRequest,
        _: &mut actix_web::dev::Payload,
    ) -> Self::Future {
        let search = request.uri().query().map(|query| Self(query.into()));
        std::future::ready(search.ok_or_else(|| actix_web::error::ErrorForbidden("")))
    }
}

#[helper]
fn offer(
    #[provided] search: &Search,
    #[provided] currency: &Currency,
    #[provided] nonce: &spacebars::Nonce,
) -> String {
    format!("{} {} {nonce}", search.0, currency.0)
}

#[derive(Template)]
#[template(source = "{{(offer)}}")]
struct Offer;

/// Lets the other requests of the thread run before it answers.
async fn slow_offer() -> Offer {
    tokio::time::sleep(Duration::from_millis(20)).await;
    Offer
}

async fn nonce_text(nonce: spacebars::Nonce) -> String {
    nonce.to_string()
}

const POLICY: &str = "script-src\n  'nonce-{nonce}'; style-src 'nonce-{nonce}'";
const OWN_POLICY: (&str, &str) = ("content-security-policy", "sandbox");

fn check_provided(address: SocketAddr) {
    let read = |mut stream: BufReader<TcpStream>| {
        let mut response = String::new();
        stream.read_to_string(&mut response).unwrap();
        response
    };
    let streams: Vec<_> = (0..20).map(|number| request(address, &format!("/?{number}"))).collect();
    let mut nonces = std::collections::HashSet::new();
    for (number, response) in streams.into_iter().map(read).enumerate() {
        let (start, nonce) = response.rsplit_once(' ').unwrap();
        assert!(start.ends_with(&format!("\n{number} NOK")), "{response}");
        assert!(start.contains(&format!("script-src 'nonce-{nonce}'; style-src 'nonce-{nonce}'")));
        assert!(nonces.insert(nonce.to_owned()));
    }
    let extracted = read(request(address, "/nonce?a"));
    let (headers, nonce) = extracted.split_once("\r\n\r\n").unwrap();
    assert!(headers.contains(&format!("script-src 'nonce-{nonce}'")), "{extracted}");
    assert!(fetch(address, "/euro?a").contains("a EUR"));
    assert!(read(request(address, "/")).starts_with("HTTP/1.1 403"));
    let own = read(request(address, "/own?a"));
    assert!(own.contains("sandbox") && !own.contains("script-src"), "{own}");
    assert!(!read(request(address, "/cached?a")).contains("script-src"));
}

#[test]
fn axum_layers_provide_values() {
    use spacebars::for_axum::{content_security_policy, provide, provide_extracted};
    let routes = axum::Router::new()
        .route("/", get(slow_offer))
        .route("/nonce", get(nonce_text))
        .route("/euro", get(async || Offer.provide(Currency("EUR"))))
        .route("/own", get(async || [OWN_POLICY]))
        .route("/cached", get(async || axum::http::StatusCode::NOT_MODIFIED))
        .layer(provide(Currency("NOK")))
        .layer(provide_extracted::<Search, _>(()))
        .layer(content_security_policy(POLICY));
    let (address, _runtime) = serve(routes);
    check_provided(address);
}

#[test]
fn actix_middleware_provides_values() {
    use actix_web::{App, HttpResponse, HttpServer, rt, web};
    use spacebars::for_actix::{content_security_policy, provide, provide_extracted};
    let (listener, address) = listener();
    let app = || {
        App::new()
            .route("/", web::to(slow_offer))
            .route("/nonce", web::to(nonce_text))
            .route("/euro", web::to(async || Offer.provide(Currency("EUR"))))
            .route("/own", web::to(async || HttpResponse::Ok().insert_header(OWN_POLICY).finish()))
            .route("/cached", web::to(HttpResponse::NotModified))
            .wrap(provide(Currency("NOK")))
            .wrap(provide_extracted::<Search, _, _>())
            .wrap(content_security_policy(POLICY))
    };
    let server = HttpServer::new(app).workers(1).disable_signals().listen(listener).unwrap().run();
    std::thread::spawn(|| rt::System::new().block_on(server));
    check_provided(address);
}

#[test]
fn a_handler_that_takes_a_nonce_fails_without_one() {
    let (address, _runtime) = serve(axum::Router::new().route("/", get(nonce_text)));
    let mut response = String::new();
    request(address, "/").read_to_string(&mut response).unwrap();
    assert!(response.starts_with("HTTP/1.1 500"), "{response}");
}

#[test]
#[should_panic = "no place for its nonce"]
fn a_policy_without_its_nonce_is_refused() {
    _ = spacebars::for_axum::content_security_policy("script-src 'nonce-$nonce'");
}
