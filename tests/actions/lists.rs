//! `Rows`, and the HTML that a session forgets.

use std::sync::Arc;

use axum::Router;
use axum::routing::any;
use serde_json::{Value, json};
use spacebars::live::{Child, Keyed, Live, Offloaded, Rows, Tracked, View, Visitor};
use spacebars::{Template, template};

use crate::random::Random;
use crate::site::Site;
use crate::tab::Tab;

#[derive(Clone, Copy, Debug, Keyed, PartialEq)]
struct Cell {
    id: usize,
    version: usize,
}

/// What `Rows` promises, done the slow way.
fn add_to_model(model: &mut Vec<Cell>, batch: &[Cell], limit: usize, is_at_start: bool) -> usize {
    let mut new: Vec<Cell> = Vec::new();
    for cell in batch {
        match model.iter_mut().chain(&mut new).find(|old| old.id == cell.id) {
            Some(old) => *old = *cell,
            None => new.push(*cell),
        }
    }
    let excess = (model.len() + new.len()).saturating_sub(limit);
    if is_at_start {
        model.splice(..0, new);
        model.truncate(limit);
    } else {
        model.extend(new);
        model.drain(..excess);
    }
    excess
}

#[test]
fn rows_do_what_a_plain_list_would() {
    let mut random = Random(42);
    for limit in [0, 1, 5, 30, usize::MAX] {
        let mut rows = Rows::new(limit);
        let mut model = Vec::new();
        for version in 0..2000 {
            let cell = |at| Cell { id: random.below(40), version: version * 10 + at };
            let batch: Vec<Cell> = (0..version % 8).map(cell).collect();
            let id = random.below(40);
            match random.below(11) {
                0..4 => {
                    let excess = add_to_model(&mut model, &batch, limit, false);
                    assert_eq!(rows.append(batch), excess);
                }
                4..8 => {
                    let excess = add_to_model(&mut model, &batch, limit, true);
                    assert_eq!(rows.prepend(batch), excess);
                }
                8 => {
                    let old = model.iter_mut().find(|old| old.id == id);
                    let is_there = old.map(|old| old.version = version).is_some();
                    assert_eq!(rows.update(Cell { id, version }), is_there);
                }
                9 => {
                    let removed = model.extract_if(.., |old| old.id % 7 == id % 7).count();
                    assert_eq!(rows.remove(|old| old.id % 7 == id % 7), removed);
                }
                _ => rows.iter_mut().chain(&mut model).for_each(|old| old.id ^= 1),
            }
            assert_eq!(rows.iter().copied().collect::<Vec<_>>(), model);
        }
    }
}

#[test]
fn rows_are_a_list_to_templates() {
    let page = |rows: &Rows<Cell>| {
        template!(
            "{{rows.length}}{{#if rows}}!{{rows.[0].id}}{{rows.last.id}}{{/if}} \
             {{#each rows}}{{@index}}={{id}}{{#unless @last}},{{/unless}}{{else}}none{{/each}}"
        )
        .render()
        .unwrap()
    };
    let mut rows = Rows::new(2);
    assert_eq!(page(&rows), "0 none");
    rows.append([7, 8, 9].map(|id| Cell { id, version: 0 }));
    assert_eq!(page(&rows), "2!89 0=8,1=9");
}

fn offloaded(text: &str) -> Offloaded {
    Offloaded::new(&template!("<i>{{text}}</i>")).unwrap()
}

#[derive(Template)]
#[template(source = r#"
    <p {{on "click" add}} {{on "copy" count}} {{on "cut" quote}}>[{{forgotten}} forgotten]</p>
    {{#*tracked lines}}{{#each lines}}<p>{{> body}}</p>{{/each}}{{/tracked}}
    {{> absent}} {{> made_now}}
    {{#if is_quoting}}{{#each lines}}<p title={{body}}></p>{{/each}}{{/if}}"#)]
struct Log {
    lines: Tracked<Rows<Line>>,
    absent: Option<Offloaded>,
    forgotten: usize,
    is_quoting: bool,
}

#[derive(Keyed, PartialEq)]
struct Line {
    id: u32,
    body: Offloaded,
}

impl Log {
    fn new() -> Self {
        Self { lines: Rows::new(2).into(), absent: None, forgotten: 0, is_quoting: false }
    }

    fn add(&mut self) {
        let id = self.lines.last().map_or(1, |line| line.id + 1);
        self.lines.append([Line { id, body: offloaded(&format!("line {id}")) }]);
    }

    fn count(&mut self) {
        self.forgotten = self.lines.iter().filter(|line| line.body.render().is_err()).count();
    }

    fn quote(&mut self) {
        self.is_quoting = !self.is_quoting;
    }

    fn made_now(&self) -> Offloaded {
        offloaded("fleeting")
    }
}

fn log_site() -> Site {
    Site::serve(Router::new().route("/", any(async |live: Live| live.serve(Log::new()))))
}

fn reply_to(tab: &mut Tab, binding: &str) -> Value {
    tab.send(binding, "");
    tab.reply().unwrap()
}

#[test]
fn html_is_sent_until_the_page_has_it_and_then_forgotten() {
    let site = log_site();
    let mut tab = Tab::open(site.address, "/");
    let [add, count] = ["click", "copy"].map(|event| tab.binding(event, 0));
    assert!(tab.greeting[0].to_string().contains("<i>fleeting</i>"));
    let first = reply_to(&mut tab, &add);
    let reference = &first[4][0][2][0];
    assert_eq!(first[4], json!([["keep", 1, [reference, "<i>line 1</i>"]]]));
    assert!(first[0].to_string().contains(reference.as_str().unwrap()));
    reply_to(&mut tab, &add);
    tab.socket.send("0 kept 1".into()).unwrap();
    assert_eq!(reply_to(&mut tab, &count)[0], json!([[1, [1], "1"]]));

    let mut tab = Tab { sent: tab.sent, ..Tab::greet(site.address, "/", &tab.hello()) };
    let greeting = tab.greeting.to_string();
    assert!(greeting.contains("line 2") && !greeting.contains("line 1"), "{greeting}");
    assert_eq!(reply_to(&mut tab, &add)[4][0][2], json!([reference]));
}

#[test]
fn html_that_is_used_as_text_is_kept_or_refused() {
    let site = log_site();
    for is_early in [true, false] {
        let mut tab = Tab::open(site.address, "/");
        let [add, count, quote] = ["click", "copy", "cut"].map(|event| tab.binding(event, 0));
        reply_to(&mut tab, &add);
        if is_early {
            assert!(reply_to(&mut tab, &quote)[0].to_string().contains("line 1"));
        }
        tab.socket.send("0 kept 1".into()).unwrap();
        match is_early {
            true => assert_eq!(reply_to(&mut tab, &count)[0], json!([])),
            false => assert_eq!(reply_to(&mut tab, &quote)[0], Value::Null),
        }
    }
}

#[derive(Template)]
#[template(source = "<p>{{> body}}</p>")]
struct Notice {
    body: Arc<Offloaded>,
}

#[test]
fn each_page_needs_a_clone_of_its_own() {
    let body = offloaded("news");
    let shared = Arc::new(body.clone());
    assert!(*shared == body && body != offloaded("news"));
    let cloned = async move |live: Live| live.serve(Notice { body: Arc::new(body) });
    let shared = async move |live: Live| live.serve(Notice { body: shared });
    let site = Site::serve(Router::new().route("/", any(cloned)).route("/shared", any(shared)));
    let shows = |path| {
        let mut tab = Tab::open(site.address, path);
        tab.socket.send("0 kept 1".into()).unwrap();
        !tab.greeting[0].is_null() && tab.greeting.to_string().contains("news")
    };
    assert_eq!(["/", "/", "/shared", "/shared"].map(shows), [true, true, true, false]);
}

#[tokio::test]
async fn nothing_is_forgotten_without_a_session() {
    let mut visitor = Visitor::new(Log::new());
    for _ in 0..3 {
        visitor.find("add").click().await.unwrap();
    }
    assert!(visitor.html().unwrap().contains("<p><i>line 2</i></p><p><i>line 3</i></p>"));
    let mut view = View::new(&Log::new()).unwrap();
    assert!(view.update(visitor.view()).unwrap().as_str().contains("<i>line 3</i>"));
    assert!(view.sync().as_str().contains("<i>line 2</i>"));
}

#[test]
fn what_answers_events_cannot_be_offloaded() {
    let child = Child::new(Log::new());
    for result in [Offloaded::new(&Log::new()), Offloaded::new(&child)] {
        assert!(result.unwrap_err().to_string().contains("can hold no binding"));
    }
}

#[derive(Template)]
#[template(source = r#"<input {{on "input" hear throttle=throttle debounce=debounce}}>"#)]
struct Paced {
    throttle: u32,
    debounce: u32,
}

impl Paced {
    fn hear(&self) {}
}

#[tokio::test]
async fn a_binding_has_one_kind_of_delay() {
    let open = |throttle, debounce| Visitor::open("/", Paced { throttle, debounce });
    assert!(open(50, 0).await.is_ok());
    let error = open(50, 50).await.err().unwrap().to_string();
    assert!(error.contains("`debounce` or `throttle`"), "{error}");
}
