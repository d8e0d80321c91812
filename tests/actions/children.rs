//! Components with state, and actions that are passed on.

use serde::Deserialize;
use spacebars::Template;
use spacebars::live::{Action, Child, Input, Invalid, Keyed, Sender, Tab, Visitor};

use crate::site::Site;
use crate::tab::{DONE, GONE, bindings, fetch};

#[derive(Template, Default, Keyed)]
#[template(
    source = r#"<p><button {{on "click" count}}>{{id}}:{{clicks}}</button>{{> Template.contentBlock}}
    <a {{on "click" leave}}>Leave</a></p>"#
)]
struct Counter {
    id: u32,
    clicks: u32,
    on_leave: Sender<u32>,
}

impl Counter {
    async fn count(&mut self) {
        tokio::task::yield_now().await;
        self.clicks += 1;
    }

    fn leave(&self) {
        self.on_leave.send(self.id);
    }
}

struct Row {
    counter: Child<Counter>,
}

#[derive(Template, Default)]
#[template(
    source = r#"{{#each row in rows}}{{#row.counter}}<i {{on "click" reverse}}>Turn</i>{{/row.counter}}{{/each}}"#
)]
struct Board {
    tab: Tab<Self>,
    rows: Vec<Row>,
}

impl Board {
    fn of(count: u32) -> Self {
        let tab = Tab::default();
        let row = |id| Row {
            counter: Child::new(Counter { id, clicks: 0, on_leave: tab.sender(Self::remove) }),
        };
        Self { rows: (0..count).map(row).collect(), tab }
    }

    fn reverse(&mut self) {
        self.rows.reverse();
    }

    async fn remove(&mut self, id: u32) -> Result<(), &'static str> {
        self.rows.retain(|row| row.counter.get().id != id);
        if id == 0 { Err("the first must stay") } else { Ok(()) }
    }
}

#[tokio::test]
async fn a_child_keeps_its_state_wherever_it_moves_and_tells_its_parent() {
    let mut visitor = Visitor::new(Board::of(3));
    visitor.find("0:0").click().await.unwrap();
    visitor.find("Turn").nth(1).click().await.unwrap();
    visitor.find("count").nth(2).click().await.unwrap();
    visitor.find("Leave").nth(1).click().await.unwrap();
    let state: Vec<_> = visitor
        .view()
        .rows
        .iter()
        .map(|row| (row.counter.get().id, row.counter.get().clicks))
        .collect();
    assert_eq!(state, [(2, 0), (0, 2)]);
    let error = format!("{:#}", visitor.find("Leave").nth(1).click().await.unwrap_err());
    assert!(error.contains("the first must stay"), "{error}");
}

#[test]
fn a_click_on_the_first_page_reaches_its_child_and_one_on_a_removed_child_nothing() {
    let page = async |live: spacebars::live::Live| live.serve(Board::of(2));
    let site = Site::serve(axum::Router::new().route("/", axum::routing::any(page)));
    let html = fetch(site.address, "/");
    let id = html.split("sb:socket%3A").nth(1).unwrap().split('%').next().unwrap();
    let mut tab = crate::tab::Tab::greet(site.address, "/", &format!("{id} "));
    let [_, turn, _, count, _, leave] = &bindings(&html, "click")[..] else { panic!("{html}") };
    assert_eq!(
        [turn, count, leave, count].map(|id| tab.fire(id, "").unwrap().0),
        [DONE, DONE, DONE, GONE]
    );
}

#[tokio::test]
async fn a_child_that_nothing_keeps_is_an_error() {
    #[derive(Template)]
    #[template(source = "{{> fresh}}")]
    struct Forgetful;
    impl Forgetful {
        fn fresh(&self) -> Child<Counter> {
            Child::default()
        }
    }
    let error = Visitor::new(Forgetful).find("count").click().await.unwrap_err().to_string();
    assert!(error.contains("was made while rendering"), "{error}");
}

#[derive(Template)]
#[template(
    component,
    source = r#"<form {{on "submit" save}}><input name="word"><button>{{label}}</button></form>
    <b {{on "click" cancel}}>No</b>"#
)]
struct Prompt<'a> {
    label: &'a str,
    save: Action,
    cancel: Option<Action>,
}

#[derive(Template, Default)]
#[template(
    name = "page",
    source = r#"<template name="page">
    {{> prompt label="First" save=(action note 1)}}
    {{> prompt label="Second" save=(action note 2) cancel=(action clear)}}
    {{> closer close=(action clear)}}{{> closer close=null}}
</template><template name="closer"><i {{on "click" close}}>Close</i></template>"#
)]
struct Notes {
    log: Vec<(u8, String)>,
}

#[derive(Deserialize)]
struct Word {
    word: String,
}

impl Notes {
    fn note(&mut self, number: u8, form: Input<Word>) -> Result<(), Invalid> {
        self.log.push((number, form?.word));
        Ok(())
    }

    fn clear(&mut self) {
        self.log.clear();
    }
}

#[tokio::test]
async fn an_action_is_passed_with_its_arguments_to_a_component_or_a_partial() {
    let mut visitor = Visitor::new(Notes::default());
    for closer in ["No", "Close"] {
        visitor.find("word").nth(1).fill("ahoy").await.unwrap();
        visitor.find("Second").click().await.unwrap();
        assert_eq!(visitor.view().log, [(2, "ahoy".to_owned())]);
        // Only one of each two has been given an action.
        visitor.find(closer).click().await.unwrap();
        assert!(visitor.view().log.is_empty());
    }
    assert!(!visitor.html().unwrap().contains("data-sb"));
}

#[test]
fn a_helper_called_action_comes_first() {
    #[spacebars::helper]
    fn action(name: &str) -> String {
        format!("/{name}")
    }
    let name = "save";
    assert_eq!(spacebars::template!("{{concat (action name)}}").render().unwrap(), "/save");
}
