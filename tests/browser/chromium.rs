//! Runs a page in Chromium and waits for its verdict.

use std::net::{SocketAddr, TcpListener};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Duration;

use axum::Router;
use axum::http::header::CONTENT_TYPE;
use axum::routing::{MethodRouter, get, post};
use tokio::runtime::Runtime;

pub fn script(text: &'static str) -> MethodRouter {
    get(move || async move { ([(CONTENT_TYPE, "text/javascript; charset=utf-8")], text) })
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

pub struct Browser {
    process: Child,
    profile: PathBuf,
}

impl Browser {
    pub fn open(address: SocketAddr) -> Self {
        let profile =
            PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(format!("chromium-{}", address.port()));
        let mut command = Command::new(std::env::var("CHROMIUM").unwrap_or("chromium".into()));
        command.args([
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
        ]);
        command.args([
            "--disable-component-update",
            "--disable-sync",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
        ]);
        // Chromium refuses to start its sandbox as root.
        if Command::new("id").arg("-u").output().is_ok_and(|id| id.stdout == b"0\n") {
            command.arg("--no-sandbox");
        }
        command
            .arg(format!("--user-data-dir={}", profile.display()))
            .arg(format!("http://{address}/"));
        Self {
            process: command
                .stdout(Stdio::null())
                .stderr(Stdio::null())
                .spawn()
                .expect("Chromium starts"),
            profile,
        }
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        self.process.kill().ok();
        self.process.wait().ok();
        std::fs::remove_dir_all(&self.profile).ok();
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
