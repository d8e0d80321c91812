//! A shared to-do board: `cargo run --example board --features live,axum`, then open two windows.
//!
//! There is no JavaScript here. The tasks are in memory, or in PostgreSQL if `DATABASE_URL` is set,
//! and then any number of servers stay in step. `PORT` replaces 3000.

mod database;
mod store;

use std::hash::{BuildHasher, RandomState};

use axum::extract::State;
use axum::http::HeaderMap;
use axum::http::header::{COOKIE, SET_COOKIE};
use axum::response::{IntoResponse, Response};
use axum::routing::any;
use serde::Deserialize;
use spacebars::Template;
use spacebars::live::{self, Input, Invalid, Live, Tab};

use self::store::{Change, Error, Store, Task};

const LONGEST_TITLE: usize = 200;
const BIRDS: [&str; 6] = ["Auk", "Gannet", "Petrel", "Puffin", "Skua", "Tern"];

/// One window's state.
#[derive(Template)]
#[template(path = "board/board.html")]
struct Board {
    tab: Tab<Self>,
    store: Store,
    filter: &'static str,
}

#[derive(Deserialize)]
struct NewTask {
    title: String,
}

// What the template reads.
impl Board {
    fn filters(&self) -> [&'static str; 3] {
        ["All", "Open", "Done"]
    }

    fn shown(&self) -> Vec<Task> {
        let is_shown = |task: &&Task| self.filter != if task.done { "Open" } else { "Done" };
        self.store.tasks().iter().filter(is_shown).cloned().collect()
    }

    fn total(&self) -> usize {
        self.store.tasks().len()
    }

    fn finished(&self) -> usize {
        self.store.tasks().iter().filter(|task| task.done).count()
    }
}

// Its actions.
impl Board {
    fn show(&mut self, wanted: &str) {
        self.filter = self.filters().into_iter().find(|name| *name == wanted).unwrap_or("All");
    }

    async fn add(&self, task: Input<NewTask>) -> Result<(), Error> {
        let title = checked(&task?.title)?;
        self.store.apply(Change::Add(title)).await
    }

    async fn rename(&self, id: i64, title: Input<String>) -> Result<(), Error> {
        let title = checked(&title?)?;
        self.store.apply(Change::Rename(id, title)).await
    }

    async fn tick(&self, id: i64, was_done: bool) -> Result<(), Error> {
        self.store.apply(Change::Tick(id, !was_done)).await
    }

    /// Swaps a task with the one that this window shows `step` rows further down.
    async fn shift(&self, id: i64, step: isize) -> Result<(), Error> {
        let shown = self.shown();
        let at = shown.iter().position(|task| task.id == id);
        match at.and_then(|at| shown.get(at.checked_add_signed(step)?)) {
            Some(other) => self.store.apply(Change::Swap(id, other.id)).await,
            None => Ok(()),
        }
    }

    async fn remove(&self, id: i64) -> Result<(), Error> {
        self.store.apply(Change::Remove(id)).await
    }
}

/// The title to keep. If there is none, the page says why.
fn checked(title: &str) -> Result<String, Invalid> {
    match title.trim().chars().count() {
        0 => Err(Invalid::new("title", "A task needs a title.")),
        1..=LONGEST_TITLE => Ok(title.trim().to_owned()),
        _ => Err(Invalid::new("title", format!("A title has at most {LONGEST_TITLE} characters."))),
    }
}

/// Nobody signs in here, so each browser gets a number, and goes by the name for that.
async fn board(live: Live, State(store): State<Store>, headers: HeaderMap) -> Response {
    // Another cookie of this site may hold any bytes.
    let guest: Option<u16> = headers.get_all(COOKIE).iter().find_map(|all| {
        let all = String::from_utf8_lossy(all.as_bytes());
        all.split(';').find_map(|cookie| cookie.trim().strip_prefix("guest=")?.parse().ok())
    });
    let tab = Tab::default();
    if let Some(guest) = guest.map(usize::from) {
        tab.join(&store.here, format!("{} {}", BIRDS[guest % BIRDS.len()], guest / BIRDS.len()));
    }
    let new_guest = || {
        [(SET_COOKIE, format!("guest={}; SameSite=Lax", RandomState::new().hash_one(()) % 6000))]
    };
    (guest.is_none().then(new_guest), live.serve(Board { tab, store, filter: "All" }))
        .into_response()
}

#[tokio::main]
async fn main() -> Result<(), Error> {
    let store = match std::env::var("DATABASE_URL") {
        Ok(url) => Store::in_database(&url).await?,
        Err(_) => Store::in_memory(),
    };
    let port = std::env::var("PORT").map_or(Ok(3000), |port| port.parse())?;
    let listener = tokio::net::TcpListener::bind(("127.0.0.1", port)).await?;
    println!("Open http://{} in two windows", listener.local_addr()?);
    let routes = live::with_script(axum::Router::new().route("/", any(board))).with_state(store);
    let stopped = async {
        tokio::signal::ctrl_c().await.ok();
        live::shutdown().await;
    };
    Ok(axum::serve(listener, routes).with_graceful_shutdown(stopped).await?)
}
