//! Pages that follow each other without a load, and answers that cannot.

use std::collections::BTreeMap;
use std::sync::LazyLock;
use std::time::Duration;

use axum::Router;
use axum::extract::{Path, Query};
use axum::http::header::{CACHE_CONTROL, CONTENT_DISPOSITION, CONTENT_TYPE};
use axum::http::{HeaderMap, StatusCode};
use axum::response::{IntoResponse, Redirect, Response};
use axum::routing::{any, get};
use serde::{Deserialize, Serialize};
use spacebars::live::{self, Cookie, Flash, Input, Live, Presence, Tab, Upload};
use spacebars::{Later, Template, for_axum};
use tokio::sync::watch;
use tokio::time::sleep;

use crate::desk::Outcome;
use crate::journal::Journal;

/// Who is on a live page, and on which.
static ABOARD: LazyLock<Presence<String>> = LazyLock::new(Presence::default);

#[derive(Template)]
#[template(path = "ship.html")]
struct Cabin {
    tab: Tab<Self>,
    journal: Journal,
    aboard: Presence<String>,
    number: u32,
    who: String,
    query: Paging,
    rings: u32,
    draft: String,
    flash: String,
}

#[derive(Default, Serialize, Deserialize)]
struct Paging {
    page: u32,
}

#[derive(Deserialize)]
struct Letter {
    draft: String,
    file: Option<Upload>,
}

#[derive(Template)]
#[template(source = r#"<!DOCTYPE html>
    <html data-sb-navigation><head><title>Clock</title></head>
    <body><h1>Clock</h1><output>{{ticks}}</output></body></html>
"#)]
struct Clock {
    ticks: u32,
}

#[derive(Template)]
#[template(source = r#"<!DOCTYPE html>
    <html data-sb-navigation><head><title>Tide</title></head>
    <body>
    <h1>{{#let now=tide}}{{#if @pending}}Waiting{{else}}Tide {{now}}{{/if}}{{/let}}</h1>
    </body></html>
"#)]
struct Tide {
    tide: Later<u32>,
}

type Options = Query<BTreeMap<String, String>>;

impl Cabin {
    fn new(number: u32, journal: Journal, headers: &HeaderMap) -> Self {
        Self {
            tab: Tab::default(),
            journal,
            aboard: Presence::default(),
            number,
            who: Cookie::read(headers, "who").unwrap_or_default(),
            query: Paging::default(),
            rings: 0,
            draft: String::new(),
            flash: String::new(),
        }
    }

    fn release(&self) -> String {
        std::env::var("RELEASE").unwrap_or_default()
    }

    fn is_odd(&self) -> bool {
        self.number % 2 == 1 && self.number != 7
    }

    fn height(&self) -> u32 {
        1000 + 500 * (self.number % 5)
    }

    fn rows(&self) -> Vec<&'static str> {
        let mut rows = vec!["fore", "mid", "aft"];
        rows.rotate_left(self.number as usize % 3);
        rows
    }

    fn stored(&self, key: &str) -> String {
        self.journal.get(key)
    }

    async fn show_late(&mut self, query: Paging) {
        tokio::task::yield_now().await;
        self.query = query;
    }

    fn ring(&mut self, cabin: u32) {
        self.rings += 1;
        self.journal.set("ring", cabin);
    }

    fn label(&self, text: Input<String>) -> Outcome {
        self.journal.set(&format!("label{}", self.number), text?);
        Ok(())
    }

    fn note(&self, text: Input<String>) -> Outcome {
        self.journal.set(&format!("note{}", self.number), text?);
        Ok(())
    }

    async fn post(&self, form: Input<Letter>) -> Outcome {
        let Letter { draft, file } = form?;
        let size = match file {
            Some(file) => file.bytes().await?.len(),
            None => 0,
        };
        self.journal.set("post", format!("{draft} {size}"));
        Ok(())
    }

    fn check(&mut self, form: Input<Letter>) -> Outcome {
        self.draft = form?.draft;
        Ok(())
    }

    fn leave(&self, url: Input<String>) -> Outcome {
        self.tab.set_flash("Moved");
        self.tab.redirect(url?);
        Ok(())
    }

    fn become_bob(&self) {
        let cookie = Cookie::new("who", "bob").http_only(false);
        self.tab.redirect_with_cookies("/ship/cabin/2", [cookie]);
    }
}

async fn cabin(live: Live, Path(number): Path<u32>, journal: Journal, all: HeaderMap) -> Response {
    let cabin = Cabin { aboard: ABOARD.clone(), ..Cabin::new(number, journal, &all) };
    match number {
        // Its headers go before its body.
        5 => cabin.tab.on_query(Cabin::show_late),
        _ => cabin.tab.on_query(|cabin: &mut Cabin, query| cabin.query = query),
    }
    cabin.tab.join(&ABOARD, format!("{} in {number}", cabin.who));
    let live = live.visitor(&cabin.who);
    match number {
        4 => live.load(async { Ok::<_, StatusCode>(cabin) }).await,
        _ => live.serve(cabin),
    }
}

/// The same page, not live. Its query may ask for a delay, a header, or raw HTML.
async fn plain(
    Path(number): Path<u32>,
    Query(options): Options,
    journal: Journal,
    flash: Flash,
    headers: HeaderMap,
) -> Response {
    journal.write("plain", number, None);
    if let Some(html) = options.get("raw") {
        journal.set("raw", html);
    }
    if options.contains_key("slow") {
        sleep(Duration::from_millis(1500)).await;
    }
    let status = if number == 404 { StatusCode::NOT_FOUND } else { StatusCode::OK };
    let header = options.get("header").and_then(|header| header.split_once(':'));
    let message = flash.message().unwrap_or_default().to_owned();
    let page = Cabin { flash: message, ..Cabin::new(number, journal, &headers) };
    (status, header.map(|header| [header]), flash, page).into_response()
}

async fn redirect(Query(options): Options, journal: Journal) -> impl IntoResponse {
    let target = options.get("to").map_or("/", String::as_str);
    journal.write("go", target, None);
    let cookie = options.get("who").map(|who| Cookie::new("who", who).secure(false));
    (cookie, options.get("flash").map(Flash::new), Redirect::to(target))
}

/// Answers that are no page.
async fn other(Path(kind): Path<String>, journal: Journal) -> Response {
    journal.write("other", &kind, None);
    match kind.as_str() {
        "download" => {
            ([(CONTENT_DISPOSITION, "attachment; filename=log.txt")], "Log").into_response()
        }
        "nothing" => StatusCode::NO_CONTENT.into_response(),
        _ => "Text".into_response(),
    }
}

/// A style sheet that is slow, and that no browser may keep.
async fn sheet(Path(number): Path<u32>) -> impl IntoResponse {
    sleep(Duration::from_millis(if number == 0 { 0 } else { 100 })).await;
    let headers = [(CONTENT_TYPE, "text/css"), (CACHE_CONTROL, "no-store")];
    (headers, format!("h1 {{ color: rgb({number}, 0, 0) }}"))
}

async fn measure_tide() -> u32 {
    sleep(Duration::from_millis(300)).await;
    3
}

/// Ten seconds of silence, as a WAV file.
async fn tone() -> impl IntoResponse {
    const RATE: u32 = 8000;
    let words = |words: &[u32]| words.iter().flat_map(|word| word.to_le_bytes()).collect();
    let pieces: [Vec<u8>; 7] = [
        b"RIFF".into(),
        words(&[36 + 10 * RATE]),
        b"WAVEfmt ".into(),
        // One channel of eight bits.
        words(&[16, 0x0001_0001, RATE, RATE, 0x0008_0001]),
        b"data".into(),
        words(&[10 * RATE]),
        vec![128; 10 * RATE as usize],
    ];
    ([(CONTENT_TYPE, "audio/wav")], pieces.concat())
}

pub fn routes() -> Router<Journal> {
    let (clock, ticks) = watch::channel(Clock { ticks: 0 });
    tokio::spawn(async move {
        loop {
            sleep(Duration::from_millis(100)).await;
            clock.send_modify(|clock| clock.ticks += 1);
        }
    });
    let tide = async || Tide { tide: Later::new(measure_tide()) };
    let routes = Router::new()
        .route("/cabin/{number}", any(cabin))
        .route("/plain/{number}", get(plain))
        .route("/clock", live::route(ticks))
        .route("/desk", any(crate::desk::page))
        .route("/go", get(redirect))
        .route("/other/{kind}", get(other))
        .route("/sheet/{number}", get(sheet))
        .route("/tide", get(tide))
        .route("/tone", get(tone));
    for_axum::with_later_script(routes)
}
