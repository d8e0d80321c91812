//! One template, as a live form and as one that posts.

use axum::extract::State;
use axum::response::{IntoResponse, Redirect, Response};
use serde::Deserialize;
use spacebars::Template;
use spacebars::forms::{Input, Invalid, Rules, Submitted, Upload};
use spacebars::live::{Live, Tab};

use crate::journal::Journal;

#[derive(Debug, Deserialize)]
pub struct Order {
    #[serde(rename = "sh\"ip")]
    ship: String,
    seats: u8,
    story: String,
    news: bool,
    deck: String,
    pass: String,
    paper: Option<Upload>,
    act: String,
}

#[derive(Template)]
#[template(source = r#"<!DOCTYPE html><html><head></head><body>
    <form method="post" enctype="multipart/form-data" {{on "submit" save}}>
      <input type="hidden" name="csrf" value="7f3a">
      <input id="ship" name="sh&quot;ip" value="Old"> <input id="seats" name="seats">
      <textarea id="story" name="story"></textarea>
      <input id="news" type="checkbox" name="news" checked>
      <select id="deck" name="deck"><option>upper</option><option>lower</option></select>
      <input id="pass" type="password" name="pass"> <input id="paper" type="file" name="paper">
      <button name="act" value="keep">Keep</button>
      <button id="send" name="act" value="send">Send</button>
      <output>{{tab.invalid}}</output>
    </form>
</body></html>"#)]
struct Page {
    tab: Tab<Self>,
    journal: Journal,
}

async fn book(journal: &Journal, order: Input<Order>) -> Result<(), Invalid> {
    let order = order.with_rules(|order, invalid| {
        if order.pass != "salt" {
            invalid.insert("pass", "is wrong");
        }
    })?;
    let Order { ship, seats, story, news, deck, paper, act, .. } = order;
    let paper = match paper {
        Some(paper) => paper.bytes().await.ok().and_then(|bytes| String::from_utf8(bytes).ok()),
        None => None,
    };
    journal.set("order", serde_json::json!([ship, seats, story, news, deck, paper, act]));
    Ok(())
}

impl Page {
    async fn save(&mut self, order: Input<Order>) -> Result<(), Invalid> {
        book(&self.journal, order).await?;
        self.tab.redirect("/away");
        Ok(())
    }
}

pub async fn page(live: Live, State(journal): State<Journal>) -> Response {
    live.serve(Page { tab: Tab::default(), journal })
}

pub async fn post(
    State(journal): State<Journal>,
    Submitted(order, entered): Submitted<Order>,
) -> Response {
    match book(&journal, order).await {
        Ok(()) => Redirect::to("/away").into_response(),
        Err(invalid) => entered.refuse(&invalid, Page { tab: Tab::default(), journal }),
    }
}
