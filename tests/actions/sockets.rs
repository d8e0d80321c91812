//! Sessions and their limits, over loopback.

use std::net::SocketAddr;
use std::time::Duration;

use axum::Router;
use axum::extract::{Path, State};
use axum::routing::get;
use spacebars::Template;
use spacebars::live::{self, Input, Keyed, Live, Shared};
use tokio::runtime::Runtime;
use tungstenite::Message;

use crate::tab::{DONE, FAILED, GONE, INVALID, Tab, bindings, connect, fetch};

#[derive(Clone, Keyed)]
struct Row {
    id: u64,
}

#[derive(Template)]
#[template(source = r#"<p>{{user}}: [{{log}}]</p><form {{on "submit" append}}></form>
    <i {{on "drop" fail}} {{on "cut" panic}} {{on "copy" stall}}></i>
    {{#each rows.get}}{{#let at=@index}}<b {{on "click" remove id}} {{on "dblclick" removeAt at}}></b>{{/let}}{{/each}}
    <u>{{rows.get.length}} rows</u>"#)]
struct App {
    user: String,
    log: String,
    rows: Shared<Vec<Row>>,
}

impl App {
    /// Later numbers sleep less, so only running in order keeps them in order.
    async fn append(&mut self, number: Input<u64>) {
        let Ok(number) = number else { return };
        tokio::time::sleep(Duration::from_millis(20_u64.saturating_sub(number))).await;
        self.log += &number.to_string();
    }

    fn fail(&self) -> Result<(), &'static str> {
        Err("secret")
    }

    fn panic(&self) {
        self.rows.update(|rows| {
            rows.clear();
            assert!(!rows.is_empty(), "this action panics");
        });
    }

    async fn stall(&self) {
        std::future::pending().await
    }

    fn remove(&self, id: u64) {
        self.rows.update(|rows| rows.retain(|row| row.id != id));
    }

    fn remove_at(&self, at: usize) {
        self.rows.update(|rows| rows.remove(at));
    }
}

struct Server {
    address: SocketAddr,
    rows: Shared<Vec<Row>>,
    runtime: Runtime,
}

impl Server {
    fn start() -> Self {
        let (rows, runtime) =
            (Shared::new([918_273, 2, 3].map(|id| Row { id }).to_vec()), Runtime::new().unwrap());
        let page = async |live: Live, Path(user), State(rows)| {
            live.allow_origin("https://friend.test").message_limit(1000).serve(App {
                user,
                log: String::new(),
                rows,
            })
        };
        let routes = Router::new().route("/{user}", get(page)).with_state(rows.clone());
        let listener = runtime.block_on(tokio::net::TcpListener::bind("127.0.0.1:0")).unwrap();
        let address = listener.local_addr().unwrap();
        runtime.spawn(async { axum::serve(listener, routes).await });
        Self { address, rows, runtime }
    }

    fn tab(&self) -> Tab {
        Tab::open(self.address, "/ann")
    }

    fn ids(&self) -> Vec<u64> {
        self.rows.get().iter().map(|row| row.id).collect()
    }
}

#[test]
fn state_is_a_connections_own_or_shared() {
    let server = Server::start();
    let (mut ann, mut bob) = (server.tab(), Tab::open(server.address, "/bob"));
    assert!(bob.greeting.to_string().contains(r#""bob""#));
    assert_eq!(ann.fire(&ann.binding("submit", 0), "n=7"), Ok((DONE, r#"[[1,[1],"7"]]"#.into())));
    assert_eq!(ann.fire(&ann.binding("submit", 0), "n=x"), Ok((INVALID, "[]".into())));
    assert_eq!(ann.fire(&ann.binding("click", 0), "").unwrap().0, DONE);
    let patch = bob.reply().unwrap().to_string();
    assert!(patch.contains(r#""2"]"#) && !patch.contains(r#""7""#), "{patch}");
}

#[test]
fn the_page_holds_no_arguments_and_works_before_its_sync() {
    let server = Server::start();
    let page = fetch(server.address, "/ann?x=1");
    assert!(
        !page.contains("918273")
            && page.contains(r#"<script src="?x&#x3D;1&amp;spacebars-client" defer>"#),
        "{page}"
    );
    assert!(fetch(server.address, "/ann?x=1&spacebars-client").ends_with(live::CLIENT));
    let id = page.split_once("<!--sb:socket%3A").unwrap().1.split_once('%').unwrap().0;
    let first = &bindings(&page, "click")[0];
    assert_eq!(server.tab().fire(first, "").unwrap().0, GONE, "in another page");
    assert_eq!(
        Tab::greet(server.address, "/ann", &format!("{id} ")).fire(first, "id=2").unwrap().0,
        DONE
    );
    assert_eq!(server.ids(), [2, 3]);
}

#[test]
fn an_event_follows_its_row_or_is_dropped() {
    for event in ["click", "dblclick"] {
        let server = Server::start();
        let mut tab = server.tab();
        server.rows.update(|rows| rows.reverse());
        tab.reply().unwrap();
        assert_eq!(tab.fire(&tab.binding(event, 0), "").unwrap().0, DONE);
        assert_eq!(tab.fire(&tab.binding(event, 0), "").unwrap().0, GONE);
        assert_eq!(server.ids(), [3, 2]);
    }
}

#[test]
fn events_run_in_order_and_once_across_a_reconnection() {
    let server = Server::start();
    let mut tab = server.tab();
    let append = tab.binding("submit", 0);
    (1..=4).for_each(|number| tab.send(&append, &format!("n={number}")));
    tab.wait_for("1234");
    let hello = format!("1 {}", tab.greeting[2].as_str().unwrap());
    drop(tab);

    assert!(
        !Tab::greet(server.address, "/bob", &hello).greeting.to_string().contains(r#""1234""#),
        "at another URL"
    );
    let mut tab = Tab::greet(server.address, "/ann", &hello);
    assert_eq!(tab.greeting[1].to_string(), "[[1,0],[2,0],[3,0],[4,0]]");
    (1..=4).for_each(|number| tab.send(&append, &format!("n={number}")));
    assert_eq!(tab.fire(&append, "n=5").unwrap().1, r#"[[1,[1],"12345"]]"#);
}

#[test]
fn a_failure_or_a_panic_affects_no_other_visitor() {
    let server = Server::start();
    let (mut tab, mut other) = (server.tab(), server.tab());
    assert_eq!(tab.fire(&tab.binding("drop", 0), ""), Ok((FAILED, "[]".into())));
    assert!(tab.fire(&tab.binding("cut", 0), "").is_err());
    assert_eq!(other.fire(&other.binding("click", 0), "").unwrap().0, DONE);
    assert_eq!(server.ids(), [2, 3]);
}

#[test]
fn other_origins_are_refused() {
    let server = Server::start();
    for origin in [
        "https://foe.test",
        "null",
        "http://127.0.0.1",
        &format!("http://{}.foe.test", server.address),
    ] {
        assert!(connect(server.address, "/ann", origin).unwrap_err().contains("403"), "{origin}");
    }
    assert!(connect(server.address, "/ann", "https://friend.test").is_ok());
}

#[test]
fn bad_or_excess_input_closes_that_socket_alone() {
    let server = Server::start();
    let mut bystander = server.tab();
    let closes_at = |messages: &dyn Fn(&Tab) -> Vec<Message>| {
        let mut tab = server.tab();
        messages(&tab).into_iter().for_each(|message| drop(tab.socket.write(message)));
        tab.socket.flush().ok();
        std::iter::repeat_with(|| tab.reply()).find_map(Result::err).unwrap()
    };
    for text in ["", "1", "x 1 ", "1 zz ", "{}", "99999999999999999999 1 "] {
        assert_eq!(closes_at(&|_| vec![text.into()]), "malformed message", "{text:?}");
    }
    assert_eq!(closes_at(&|_| vec![Message::binary(vec![1])]), "malformed message");
    assert_eq!(
        closes_at(&|_| vec![format!("1 1 {}", "a".repeat(1000)).into()]),
        "oversized or malformed message"
    );
    assert_eq!(closes_at(&|_| vec![Message::Pong(Default::default()); 400]), "too many messages");
    let stalling = |tab: &Tab| {
        (1..70).map(|number| format!("{number} {} ", tab.binding("copy", 0)).into()).collect()
    };
    assert_eq!(closes_at(&stalling), "too many events are waiting");
    assert_eq!(bystander.fire(&bystander.binding("submit", 0), "n=1").unwrap().0, DONE);
}

#[test]
fn a_shutdown_closes_sockets() {
    let server = Server::start();
    let mut tab = server.tab();
    server.runtime.block_on(live::shutdown());
    assert_eq!(tab.reply(), Err(String::new()));
}
