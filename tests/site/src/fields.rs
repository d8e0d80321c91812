//! One field or event for each rule that the generated visits do not reach.

use axum::response::Response;
use chrono::{DateTime, Utc};
use serde::Deserialize;
use spacebars::Template;
use spacebars::live::{Input, Invalid, Live, Tab, Upload};

use crate::desk::Outcome;
use crate::journal::Journal;

#[derive(Template)]
#[template(path = "fields.html")]
struct Fields {
    tab: Tab<Self>,
    journal: Journal,
    clicks: u32,
    is_second: bool,
    at: DateTime<Utc>,
    rows: Vec<Row>,
}

#[derive(spacebars::live::Keyed)]
struct Row {
    id: u32,
}

#[derive(Debug, Deserialize)]
#[allow(dead_code, reason = "it is only printed")]
struct Line {
    done: bool,
    count: u32,
}

#[derive(Deserialize)]
struct Lines {
    lines: Vec<Line>,
}

#[derive(Deserialize)]
struct Meeting {
    at: DateTime<Utc>,
}

#[derive(Deserialize)]
struct Text {
    text: String,
}

#[derive(Deserialize)]
struct Papers {
    file: Upload,
}

pub async fn page(live: Live, journal: Journal) -> Response {
    // In New York, this is the second 01:30 of that night.
    let at = "2026-11-01T06:30:07.123456Z".parse().expect("it is a time");
    let rows = (0..3).map(|id| Row { id }).collect();
    live.serve(Fields { tab: Tab::default(), journal, clicks: 0, is_second: false, at, rows })
}

impl Fields {
    fn stored(&self, key: &str) -> String {
        self.journal.get(key)
    }

    fn note(&mut self, key: &str) {
        self.clicks += 1;
        self.journal.set(key, "");
    }

    fn hear(&self, key: &str, text: Input<String>) -> Outcome {
        self.journal.write(key, text?, None);
        Ok(())
    }

    fn hear_form(&self, key: &str, form: Input<Text>) -> Outcome {
        self.hear(key, form.map(|form| form.text))
    }

    fn save(&self, form: Input<Text>) -> Outcome {
        self.journal.set("name", form?.text);
        Ok(())
    }

    fn leave(&self, form: Input<Text>) -> Outcome {
        self.tab.redirect("/slow");
        self.hear_form("leave", form)
    }

    fn jump(&self) {
        self.tab.set_flash("Jumped, 1+1=2 & 100%");
        self.tab.redirect("#end");
    }

    async fn wait(&self) {
        tokio::time::sleep(std::time::Duration::from_millis(600)).await;
    }

    fn pick(&mut self) {
        self.is_second = !self.is_second;
    }

    fn fail(&self) -> Outcome {
        Err("refused".into())
    }

    fn meet(&mut self, form: Input<Meeting>) -> Outcome {
        self.at = form?.at;
        self.journal.set("at", self.at);
        Ok(())
    }

    fn count(&self, form: Input<Lines>) -> Result<(), Invalid> {
        self.journal.set("lines", format!("{:?}", form?.lines));
        Ok(())
    }

    fn remove(&mut self, id: u32) {
        self.rows.retain(|row| row.id != id);
    }

    async fn upload(&self, file: Input<Upload>) -> Outcome {
        self.journal.set("file", String::from_utf8(file?.bytes().await?)?);
        Ok(())
    }

    async fn send(&self, form: Input<Papers>) -> Outcome {
        self.upload(form.map(|papers| papers.file)).await
    }
}
