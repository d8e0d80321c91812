//! A view that owns some parameters, under a handler that reads others and refuses some values.

use axum::extract::RawQuery;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use serde::{Deserialize, Serialize};
use spacebars::Template;
use spacebars::live::{Live, Tab};

use crate::journal::Journal;

#[derive(Template)]
#[template(path = "links.html")]
struct Links {
    tab: Tab<Self>,
    journal: Journal,
    project: u32,
    query: Query,
}

#[derive(Default, Serialize, Deserialize)]
struct Query {
    account: u32,
    page: u32,
}

pub async fn page(live: Live, journal: Journal, RawQuery(query): RawQuery) -> Response {
    let query = query.unwrap_or_default();
    if query.contains("account=2") {
        return (StatusCode::FORBIDDEN, "Forbidden").into_response();
    }
    let tab = Tab::default();
    tab.on_query(Links::show);
    let project = if query.contains("project=2") { 2 } else { 1 };
    live.serve(Links { tab, journal, project, query: Query::default() })
}

impl Links {
    async fn show(&mut self, query: Query) {
        tokio::task::yield_now().await;
        if query.page == 99 {
            self.tab.set_flash("No such page");
            self.tab.redirect("/links");
        }
        self.query = query;
    }

    fn write(&self) {
        self.journal.set("project", self.project);
    }

    fn turn(&self) {
        self.tab.push_query(&Query { page: self.query.page + 1, ..self.query });
    }

    fn height(&self) -> u32 {
        if self.query.page == 0 { 4000 } else { 1500 }
    }
}
