//! Runs a page in Chromium and waits for its verdict.

use std::net::{SocketAddr, TcpListener};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Duration;

use axum::Router;
use axum::http::header::CONTENT_TYPE;
use axum::routing::{MethodRouter, get, post};
use tokio::runtime::Runtime;

pub use crate::browser::Browser;

pub fn script(text: &'static str) -> MethodRouter {
    get(move || async move { ([(CONTENT_TYPE, "text/javascript; charset=utf-8")], text) })
}

/// `routes` under a Content-Security-Policy that allows only their own origin.
pub fn strict(routes: Router) -> Router {
    routes.layer(axum::middleware::map_response(async |response: axum::response::Response| {
        ([("content-security-policy", "default-src 'self'")], response)
    }))
}

/// A server. Dropping it cuts every connection, as a crash would.
pub struct Server {
    pub address: SocketAddr,
    _runtime: Runtime,
}

impl Server {
    /// Serves `routes`, the two shared scripts, and `/say`, whose bodies go to `said`.
    pub fn start(routes: Router, port: u16, said: Sender<String>) -> Self {
        let routes = routes
            .route("/client.js", script(spacebars::live::CLIENT))
            .route("/harness.js", script(include_str!("harness.js")))
            .route("/say", post(move |text: String| async move { said.send(text).unwrap() }));
        let listener = TcpListener::bind(("127.0.0.1", port)).unwrap();
        listener.set_nonblocking(true).unwrap();
        let (address, runtime) = (listener.local_addr().unwrap(), Runtime::new().unwrap());
        runtime.spawn(async {
            axum::serve(tokio::net::TcpListener::from_std(listener).unwrap(), routes).await
        });
        Self { address, _runtime: runtime }
    }
}

pub fn hear(said: &Receiver<String>) -> String {
    said.recv_timeout(Duration::from_secs(180)).expect("the page answers")
}

/// What the page at `/` says.
pub fn verdict(routes: Router) -> String {
    let (sender, said) = channel();
    let server = Server::start(routes, 0, sender);
    let _browser = Browser::open(server.address);
    hear(&said)
}
