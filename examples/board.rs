//! A shared to-do board: `cargo run --example board --features live,axum`, then open two windows.
//!
//! There is no JavaScript here. Forms post, the handler changes the value and answers
//! "204 No Content" so that the browser stays where it is, and every window is patched.

use axum::extract::{Form, State};
use axum::http::StatusCode;
use axum::response::{IntoResponse, Redirect, Response};
use axum::routing::post;
use serde::Deserialize;
use spacebars::Template;
use spacebars::live::{self, Keyed};
use tokio::sync::watch;

#[derive(Keyed)]
struct Task {
    id: u64,
    title: String,
    done: bool,
}

#[derive(Template)]
#[template(path = "board/board.html")]
struct Board {
    tasks: Vec<Task>,
    filter: String,
    next_id: u64,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Action {
    Add,
    Rename,
    Tick,
    Up,
    Down,
    Remove,
    Filter,
}

#[derive(Deserialize)]
struct Change {
    action: Action,
    id: Option<u64>,
    #[serde(default)]
    text: String,
}

impl Board {
    fn filters(&self) -> [&str; 3] {
        ["All", "Open", "Done"]
    }

    fn shown(&self) -> impl Iterator<Item = &Task> {
        self.tasks.iter().filter(|task| self.shows(task))
    }

    fn shows(&self, task: &Task) -> bool {
        self.filter != if task.done { "Open" } else { "Done" }
    }

    fn done(&self) -> usize {
        self.tasks.iter().filter(|task| task.done).count()
    }

    fn add(&mut self, title: &str, done: bool) {
        self.tasks.push(Task { id: self.next_id, title: title.to_owned(), done });
        self.next_id += 1;
    }

    /// Swaps the task at `at` with the first of `others` that is shown.
    fn swap(&mut self, at: usize, mut others: impl Iterator<Item = usize>) {
        if let Some(other) = others.find(|other| self.shows(&self.tasks[*other])) {
            self.tasks.swap(at, other);
        }
    }

    fn apply(&mut self, Change { action, id, text }: Change) {
        let title = text.trim();
        match (action, self.tasks.iter().position(|task| Some(task.id) == id)) {
            (Action::Add, _) if !title.is_empty() => self.add(title, false),
            (Action::Filter, _) => self.filter = text,
            (Action::Rename, Some(at)) if !title.is_empty() => {
                self.tasks[at].title = title.to_owned()
            }
            (Action::Tick, Some(at)) => self.tasks[at].done ^= true,
            (Action::Up, Some(at)) => self.swap(at, (0..at).rev()),
            (Action::Down, Some(at)) => self.swap(at, at + 1..self.tasks.len()),
            (Action::Remove, Some(at)) => drop(self.tasks.remove(at)),
            // The text is empty, or another window has just removed the task.
            _ => {}
        }
    }
}

async fn change(State(board): State<watch::Sender<Board>>, Form(change): Form<Change>) -> Response {
    let is_new = matches!(change.action, Action::Add);
    board.send_modify(|board| board.apply(change));
    // Patches leave typed text alone, so it takes a fresh page to empty the field.
    if is_new { Redirect::to("/").into_response() } else { StatusCode::NO_CONTENT.into_response() }
}

#[tokio::main]
async fn main() -> std::io::Result<()> {
    let mut board = Board { tasks: Vec::new(), filter: "All".to_owned(), next_id: 0 };
    for (title, done) in
        [("Scrape the hull", true), ("Mend the jib", false), ("Buy charts & coffee", false)]
    {
        board.add(title, done);
    }
    let (sender, receiver) = watch::channel(board);
    let routes =
        axum::Router::new().route("/", live::route(receiver)).route("/change", post(change));
    let listener = tokio::net::TcpListener::bind("127.0.0.1:3000").await?;
    println!("Open http://{} in two windows", listener.local_addr()?);
    axum::serve(listener, routes.with_state(sender)).await
}
