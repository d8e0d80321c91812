//! All events, the newest first. The page holds a few screens of them, and loads more at either end.

use axum::extract::State;
use axum::response::Response;
use serde::{Deserialize, Serialize};
use spacebars::Template;
use spacebars::live::{Keyed, Live, Offloaded, Rows, Tab};

use crate::desk::Desk;
use crate::error::{Failure, NoPage};
use crate::events::{self, Event, Side};
use crate::kit::*;
use crate::user::User;

/// How many events the page holds, and how many it loads at a time.
const LIMIT: usize = 200;
const BATCH: usize = 50;

#[derive(Template)]
#[template(path = "activity.html")]
pub struct Activity {
    tab: Tab<Self>,
    desk: Desk,
    entries: Rows<Entry>,
    /// Absent until the first events have been loaded.
    query: Option<Query>,
    has_newer: bool,
    has_older: bool,
}

/// The server keeps only the id. The rest is rendered once, sent, and forgotten.
#[derive(Keyed)]
struct Entry {
    id: i64,
    html: Offloaded,
}

#[derive(Template)]
#[template(path = "event.html")]
struct EventRow {
    event: Event,
}

/// Where the reader is. A reload, or a new view after a restart, starts with the same events.
#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
struct Query {
    /// The first event in the page, unless that is the newest of all.
    from: Option<i64>,
}

pub async fn page(live: Live, User(user): User, State(desk): State<Desk>) -> Response {
    let load = async {
        events::make_up_history(&desk).await?;
        Ok::<_, NoPage>(Activity::new(desk))
    };
    live.visitor(&user).load(load).await
}

impl Activity {
    pub fn new(desk: Desk) -> Self {
        let tab = Tab::default();
        tab.on_query(Self::show);
        tab.follow(desk.activity.subscribe(), Self::take_news);
        let entries = Rows::new(LIMIT);
        Self { tab, desk, entries, query: None, has_newer: false, has_older: false }
    }

    async fn load(&self, side: Side, count: usize) -> Result<Vec<Entry>, Failure> {
        let entry =
            |event: Event| Ok(Entry { id: event.id, html: Offloaded::new(&EventRow { event })? });
        events::beside(&self.desk, side, count).await?.into_iter().map(entry).collect()
    }

    async fn show(&mut self, query: Query) -> Result<(), Failure> {
        // The view also hears of the queries that it has set itself.
        if self.query == Some(query) {
            return Ok(());
        }
        let end = query.from.unwrap_or(i64::MAX).saturating_add(1);
        let entries = self.load(Side::Before(end), LIMIT).await?;
        self.query = Some(query);
        self.has_newer = query.from.is_some();
        self.has_older = entries.len() == LIMIT;
        self.entries.clear();
        self.entries.append(entries);
        Ok(())
    }

    async fn older(&mut self) -> Result<(), Failure> {
        let oldest = self.entries.last().map_or(0, |entry| entry.id);
        let entries = self.load(Side::Before(oldest), BATCH).await?;
        self.has_older = entries.len() == BATCH;
        self.has_newer |= self.entries.append(entries) > 0;
        self.note_place();
        Ok(())
    }

    async fn newer(&mut self) -> Result<(), Failure> {
        self.add_newer(BATCH).await
    }

    async fn add_newer(&mut self, count: usize) -> Result<(), Failure> {
        let newest = self.entries.first().map_or(0, |entry| entry.id);
        let entries = self.load(Side::After(newest), count).await?;
        self.has_newer = entries.len() == count;
        self.has_older |= self.entries.prepend(entries.into_iter().rev()) > 0;
        self.note_place();
        Ok(())
    }

    /// Further back, new events would leave a gap. They come when the reader has scrolled to them.
    async fn take_news(&mut self, (): ()) -> Result<(), Failure> {
        if self.has_newer { Ok(()) } else { self.add_newer(LIMIT).await }
    }

    fn note_place(&mut self) {
        let from = self.entries.first().map(|entry| entry.id).filter(|_| self.has_newer);
        if self.query.replace(Query { from }) != Some(Query { from }) {
            self.tab.replace_query(&Query { from });
        }
    }
}
