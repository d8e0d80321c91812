//! The tickets, with a search and paging that live in the URL.

use std::num::NonZero;

use axum::extract::State;
use axum::response::Response;
use serde::{Deserialize, Serialize};
use spacebars::Template;
use spacebars::live::{Input, Invalid, Live, Tab};

use crate::desk::{Desk, Summary};
use crate::error::{Failure, NoPage};
use crate::kit::*;
use crate::user::User;

const PAGE_SIZE: u32 = 10;

#[derive(Template)]
#[template(path = "list.html")]
pub struct List {
    tab: Tab<Self>,
    desk: Desk,
    query: Query,
    tickets: Vec<Summary>,
    has_more: bool,
}

#[derive(Serialize, Deserialize)]
struct Query {
    q: String,
    page: NonZero<u16>,
}

impl Default for Query {
    fn default() -> Self {
        Self { q: String::new(), page: NonZero::<u16>::MIN }
    }
}

pub async fn page(live: Live, User(user): User, State(desk): State<Desk>) -> Response {
    live.visitor(&user).load(async { Ok::<_, NoPage>(List::new(desk)) }).await
}

impl List {
    pub fn new(desk: Desk) -> Self {
        let tab = Tab::default();
        tab.on_query(Self::show);
        tab.follow(desk.changes(), Self::reload);
        Self { tab, desk, query: Query::default(), tickets: Vec::new(), has_more: false }
    }

    async fn show(&mut self, query: Query) -> Result<(), Failure> {
        self.query = query;
        self.reload().await
    }

    async fn reload(&mut self) -> Result<(), Failure> {
        let (words, skipped) =
            (self.query.q.trim().to_owned(), u32::from(self.query.page.get() - 1) * PAGE_SIZE);
        self.tickets = self.desk.search(words, skipped, PAGE_SIZE + 1).await?;
        self.has_more = self.tickets.len() > PAGE_SIZE as usize;
        self.tickets.truncate(PAGE_SIZE as usize);
        Ok(())
    }

    fn search(&self, words: Input<String>) -> Result<(), Invalid> {
        let query = Query { q: words?, ..Query::default() };
        // Back leaves a search at once, and not letter by letter.
        match self.query.q.is_empty() {
            true => self.tab.push_query(&query),
            false => self.tab.replace_query(&query),
        }
        Ok(())
    }
}
