//! Bindings, from the browser's events to the actions and back. Each case is a function in actions.js.

use std::sync::Arc;

use axum::Router;
use axum::routing::get;
use serde::Deserialize;
use spacebars::Template;
use spacebars::live::{Input, Invalid, Live};
use tokio::sync::Semaphore;

use crate::chromium::{script, strict, verdict};

#[derive(Template)]
#[template(path = "tests/browser/actions.html")]
struct Page {
    case: &'static str,
    log: Vec<String>,
    invalid: Invalid,
    query: String,
    counted: u32,
    /// The page lets each `save` finish.
    gate: Arc<Semaphore>,
}

#[derive(Deserialize)]
struct Sailor {
    age: u8,
    swims: bool,
    knots: Vec<u8>,
}

impl Page {
    fn note(&mut self, text: String) {
        self.log.push(text);
    }

    async fn save(&mut self, sailor: Input<Sailor>) {
        self.gate.acquire().await.unwrap().forget();
        let saved = sailor
            .map(|Sailor { age, swims, knots }| self.note(format!("{age},{swims},{knots:?}")));
        self.invalid = saved.err().unwrap_or_default();
    }

    fn search(&mut self, query: Input<String>) {
        self.query = query.unwrap();
        self.note(self.query.clone());
    }

    fn fail(&self) -> Result<(), &'static str> {
        Err("refused")
    }

    fn panic(&self) {
        panic!("this action panics");
    }

    fn count(&mut self) {
        self.counted += 1;
    }
}

fn check(case: &'static str) {
    let gate = Arc::new(Semaphore::new(0));
    let opened = gate.clone();
    let page = move |live: Live| async move {
        live.serve(Page {
            case,
            log: Vec::new(),
            invalid: Invalid::default(),
            query: String::new(),
            counted: 0,
            gate,
        })
    };
    let routes = Router::new()
        .route("/", get(page))
        .route("/test.js", script(include_str!("actions.js")))
        .route("/finish", get(move || async move { opened.add_permits(1) }));
    assert_eq!(verdict(strict(routes)), "done");
}

cases! {
    a_click_before_the_connection_counts
    a_form_is_sent_once_and_cleared_on_success
    a_wrong_form_stays_as_typed
    debouncing_and_keys_keep_the_order
    a_flood_of_clicks_stays_within_the_limits
    a_failure_is_told
    a_reconnection_keeps_the_session
    a_new_session_keeps_what_was_typed
    hooks_hear_of_their_elements
}
