//! A live page in a frame, which a case can load without script, leave or shut out. Each case is a
//! function in pages.js.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

use axum::Router;
use axum::extract::Path;
use axum::http::{HeaderMap, Method, StatusCode};
use axum::response::{Html, IntoResponse, Redirect};
use axum::routing::{any, get};
use serde::Deserialize;
use spacebars::Template;
use spacebars::live::{self, Input, Invalid, Live};

use crate::chromium::{script, verdict};

#[derive(Template, Default)]
#[template(path = "tests/browser/page.html")]
struct Page {
    log: Vec<String>,
    invalid: Invalid,
    is_broken: bool,
}

#[derive(Deserialize)]
struct Post {
    text: String,
    #[serde(default = "yes")]
    public: bool,
}

fn yes() -> bool {
    true
}

impl Page {
    fn note(&mut self, text: String) {
        self.log.push(text);
    }

    fn save(&mut self, post: Input<Post>) {
        let saved =
            post.map(|post| self.note(format!("{},{}", post.text.chars().count(), post.public)));
        self.invalid = saved.err().unwrap_or_default();
    }

    fn toggle(&mut self) {
        self.is_broken = !self.is_broken;
    }

    fn checked(&self) -> Result<&str, &'static str> {
        if self.is_broken { Err("broken") } else { Ok("") }
    }
}

/// What the page's route does: 0 lets in, 1 redirects, and 2 refuses all but the page itself.
#[derive(Default)]
struct State {
    door: AtomicUsize,
    pages: AtomicUsize,
    sockets: AtomicUsize,
}

fn check(case: &str) {
    let state = Arc::new(State::default());
    let (own, set) = (state.clone(), state.clone());
    let page = async move |live: Live, method: Method, headers: HeaderMap| {
        let is_socket = headers.contains_key("upgrade");
        let is_page = method == Method::GET && !is_socket;
        own.sockets.fetch_add(is_socket.into(), SeqCst);
        own.pages.fetch_add(is_page.into(), SeqCst);
        match own.door.load(SeqCst) {
            1 => Redirect::to("/sent").into_response(),
            2 if !is_page => StatusCode::UNAUTHORIZED.into_response(),
            _ => live.serve(Page::default()),
        }
    };
    let start = format!(
        "<!DOCTYPE html><script src=/harness.js></script><script src=/test.js></script><body id={case}>"
    );
    let routes = Router::new()
        .route("/", get(Html(start)))
        .route("/test.js", script(include_str!("pages.js")))
        .route("/page", any(page))
        .route("/sent", get("sent"))
        .route("/door/{how}", get(async move |Path(how)| set.door.store(how, SeqCst)))
        .route("/counts", get(async move || format!("{:?}", [&state.pages, &state.sockets])));
    assert_eq!(verdict(live::with_script(routes)), "done");
}

cases! {
    without_script_only_a_form_with_its_own_action_is_sent
    a_cancelled_event_sends_nothing
    once_and_modifier_keys_hold_clicks_back
    a_failed_render_shows
    a_visitor_who_is_shut_out_is_sent_to_sign_in
    a_page_that_never_connects_is_reloaded_only_once
    leaving_opens_no_socket
    long_text_arrives_and_a_refusal_keeps_it
}
