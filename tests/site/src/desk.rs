//! The page of the generated visits: every kind of field, on data that two people share.

use axum::extract::OriginalUri;
use axum::response::Response;
use serde::{Deserialize, Serialize};
use spacebars::Template;
use spacebars::live::{Input, Invalid, Live, Tab};

use crate::journal::Journal;

#[derive(Template)]
#[template(path = "desk.html")]
struct Desk {
    tab: Tab<Self>,
    journal: Journal,
    /// Whether the pages around it are swapped in, and not loaded.
    swaps: bool,
    query: Query,
    /// The draft of the order.
    lines: Vec<Line>,
}

#[derive(Default, Serialize, Deserialize)]
struct Query {
    q: String,
    page: u32,
}

#[derive(Deserialize)]
struct Comment {
    comment: String,
}

#[derive(Deserialize)]
struct Setting {
    motto: String,
}

#[derive(Deserialize)]
struct Order {
    lines: Vec<Line>,
}

#[derive(Default, Deserialize)]
struct Line {
    text: String,
}

pub type Outcome = Result<(), Box<dyn std::error::Error + Send + Sync>>;

pub async fn page(live: Live, journal: Journal, OriginalUri(url): OriginalUri) -> Response {
    let tab = Tab::default();
    tab.on_query(|desk: &mut Desk, query| desk.query = query);
    let swaps = url.path().starts_with("/ship");
    live.serve(Desk { tab, journal, swaps, query: Query::default(), lines: vec![Line::default()] })
}

impl Desk {
    fn stored(&self, key: &str) -> String {
        self.journal.get(key)
    }

    fn rows(&self) -> Vec<&'static str> {
        let mut rows = vec!["fore", "mid", "aft"];
        rows.rotate_left(self.journal.get("turn").len() % 3);
        rows
    }

    /// Trims the text. How it starts says whether it is refused, fails or is ignored.
    fn set(&self, key: &str, text: Input<String>) -> Outcome {
        let text = text?;
        let is_kept = !["bad", "boom", "skip"].iter().any(|start| text.starts_with(start));
        self.journal.write(key, &text, is_kept.then(|| text.trim().to_owned()));
        match text {
            _ if text.starts_with("bad") => Err(Invalid::new(key, "is bad").into()),
            _ if text.starts_with("boom") => Err("boom".into()),
            _ => Ok(()),
        }
    }

    fn remark(&self, text: Input<String>) -> Outcome {
        self.set(&format!("remark{}", self.query.page), text)
    }

    fn clamp(&self, number: Input<u32>) -> Outcome {
        let number = number?;
        self.journal.write("count", number, Some(number.min(500).to_string()));
        Ok(())
    }

    fn tick(&self, is_done: Input<bool>) -> Outcome {
        self.journal.set("done", is_done?);
        Ok(())
    }

    fn turn(&self) {
        self.journal.write("turn", "", Some(self.journal.get("turn") + "|"));
    }

    fn comment(&self, form: Input<Comment>) -> Outcome {
        self.journal.set("comment", form?.comment);
        Ok(())
    }

    fn setting(&self, form: Input<Setting>) -> Outcome {
        self.set("motto", Ok(form?.motto))
    }

    fn draft(&mut self, form: Input<Order>) -> Outcome {
        self.lines = form?.lines;
        Ok(())
    }

    fn add_line(&mut self) {
        self.lines.push(Line::default());
    }

    fn order(&self, _: Input<Order>) {}

    fn search(&self, words: Input<String>) -> Outcome {
        self.tab.replace_query(&Query { q: words?, page: self.query.page });
        Ok(())
    }
}
