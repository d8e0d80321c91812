//! A long list, of which the page holds a part. The journal has its lines, and a POST changes them.

use std::sync::LazyLock;

use axum::Form;
use axum::response::Response;
use serde::Deserialize;
use spacebars::live::{Input, Keyed, Live, Offloaded, Rows, Tab};
use spacebars::{Template, template};
use tokio::sync::broadcast;

use crate::desk::Outcome;
use crate::journal::Journal;

/// What a line's note is once the line has been removed.
const REMOVED: &str = "removed";

/// The id of each line that is added, changed or removed.
static CHANGES: LazyLock<broadcast::Sender<u32>> = LazyLock::new(|| broadcast::Sender::new(1024));

#[derive(Deserialize)]
#[serde(default)]
pub struct Layout {
    /// Whether the newest line is at the top.
    reversed: bool,
    /// Whether an element scrolls, and not the window.
    inner: bool,
    /// Whether the browser's own scroll anchoring is off, as in a browser that has none.
    unaided: bool,
    /// Whether older lines come from a job, after the answer.
    slow: bool,
    limit: usize,
    batch: usize,
    /// The raw HTML that the page starts with.
    answer: String,
}

impl Default for Layout {
    fn default() -> Self {
        Self {
            reversed: false,
            inner: false,
            unaided: false,
            slow: false,
            limit: 70,
            batch: 15,
            answer: String::new(),
        }
    }
}

#[derive(Keyed)]
struct Line {
    id: u32,
    size: u32,
    body: Offloaded,
}

#[derive(Template)]
#[template(path = "feed.html")]
struct Feed {
    tab: Tab<Self>,
    journal: Journal,
    layout: Layout,
    lines: Rows<Line>,
    has_newer: bool,
    job: spacebars::live::Job,
    picked: u32,
    is_hidden: bool,
    asked: u32,
    answer: String,
}

#[derive(Deserialize)]
pub struct Change {
    id: u32,
    /// Without one, lines are added up to `id`.
    note: Option<String>,
}

fn count(journal: &Journal) -> u32 {
    journal.get("count").parse().unwrap_or(0)
}

pub async fn change(journal: Journal, Form(Change { id, note }): Form<Change>) {
    match note {
        Some(note) => journal.set(&format!("line {id}"), note),
        None => journal.set("count", id),
    }
    CHANGES.send(id).ok();
}

pub async fn page(live: Live, journal: Journal, Form(layout): Form<Layout>) -> Response {
    let tab = Tab::default();
    tab.follow(CHANGES.subscribe(), Feed::changed);
    let mut feed = Feed {
        tab,
        journal,
        lines: Rows::new(layout.limit),
        answer: layout.answer.clone(),
        layout,
        has_newer: false,
        job: Default::default(),
        picked: 0,
        is_hidden: false,
        asked: 0,
    };
    feed.add_older();
    live.serve(feed)
}

impl Feed {
    fn line(&self, id: u32) -> Option<Line> {
        let note = Some(self.journal.get(&format!("line {id}"))).filter(|note| note != REMOVED)?;
        let body = Offloaded::new(&template!("<b>Line {{id}}</b> {{note}}")).expect("it renders");
        Some(Line { id, size: id % 3, body })
    }

    fn ids(&self) -> impl Iterator<Item = u32> {
        self.lines.iter().map(|line| line.id)
    }

    /// Adds `lines`, which are in the order in which they lead away from the list. Says whether
    /// any have been pushed out.
    fn add(&mut self, lines: Vec<Line>, are_newer: bool) -> bool {
        0 < match are_newer == self.layout.reversed {
            true => self.lines.prepend(lines.into_iter().rev()),
            false => self.lines.append(lines),
        }
    }

    fn add_older(&mut self) {
        let oldest = self.ids().min().unwrap_or(count(&self.journal) + 1);
        let lines = (1..oldest).rev().filter_map(|id| self.line(id));
        self.has_newer |= self.add(lines.take(self.layout.batch).collect(), false);
    }

    fn older(&mut self) {
        self.asked += 1;
        match self.layout.slow {
            true => self.job = self.tab.spawn(async {}, |feed, ()| feed.add_older()),
            false => self.add_older(),
        }
    }

    fn newer(&mut self) {
        let ids = self.ids().max().unwrap_or(0) + 1..=count(&self.journal);
        let lines: Vec<Line> = ids.filter_map(|id| self.line(id)).take(self.layout.batch).collect();
        self.has_newer = lines.len() == self.layout.batch;
        self.add(lines, true);
    }

    fn changed(&mut self, id: u32) {
        match self.line(id) {
            Some(line) => drop(self.lines.update(line)),
            None => drop(self.lines.remove(|line| line.id == id)),
        }
        if !self.has_newer {
            self.newer();
        }
    }

    fn pick(&mut self, id: u32) {
        self.picked = id;
    }

    fn write(&mut self, html: Input<String>) -> Outcome {
        self.answer = html?;
        Ok(())
    }

    fn toggle(&mut self) {
        self.is_hidden = !self.is_hidden;
    }

    fn forgotten(&self) -> usize {
        self.lines.iter().filter(|line| line.body.render().is_err()).count()
    }

    fn report(&self) {
        self.journal.set("forgotten", self.forgotten());
    }

    fn hear(&self, key: &str, text: Input<String>) -> Outcome {
        self.journal.write(key, text?, None);
        Ok(())
    }

    fn note(&self, key: &str) {
        self.journal.write(key, "", None);
    }
}
