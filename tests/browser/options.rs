//! The options of bindings, and events between a view and a script. Each case is a function in options.js.

use axum::Router;
use axum::routing::get;
use spacebars::Template;
use spacebars::live::{Input, Invalid, Live, Tab};

use crate::chromium::{script, strict, verdict};

#[derive(Template, Default)]
#[template(path = "tests/browser/options.html")]
struct Page {
    tab: Tab<Self>,
    case: &'static str,
    log: Vec<String>,
}

#[derive(serde::Deserialize)]
struct Move {
    to: (f64, f64),
    name: Option<String>,
}

impl Page {
    fn note(&mut self, text: String) {
        self.log.push(text);
    }

    fn moved(&mut self, detail: Input<Move>) -> Result<(), Invalid> {
        let Move { to, name } = detail?;
        self.note(format!("{to:?}{name:?}"));
        self.tab.emit("arrived", to);
        Ok(())
    }

    fn zoomed(&mut self, level: Input<u8>) {
        self.note(level.map_or("wrong".to_owned(), |level| level.to_string()));
    }
}

fn check(case: &'static str) {
    let page = move |live: Live| async move { live.serve(Page { case, ..Page::default() }) };
    let routes =
        Router::new().route("/", get(page)).route("/test.js", script(include_str!("options.js")));
    assert_eq!(verdict(strict(routes)), "done");
}

cases! {
    a_question_comes_first
    events_come_from_where_they_are_asked_for
    details_go_both_ways
}
