//! What can be an action, and what it is passed.

use serde_json::json;
use spacebars::live::{Input, Keyed, View, Visitor};
use spacebars::{ErrorKind, Template, template};

#[derive(Clone, Keyed)]
struct Ship {
    id: u32,
    name: String,
    port: Option<String>,
    draught: f64,
}

#[derive(Clone, Copy, Debug)]
enum Side {
    Port,
}

#[derive(Template)]
#[template(
    source = r#"<template name="main">
    {{#each ships}}{{> row}}<i aria-label="Remove {{name}}" {{on "click" remove @index}}></i>{{/each}}
    {{#if ships}}<a id="clear" href="/" {{on "click" clearAll}}>Clear &amp; <b>go</b></a>{{/if}}
    <button disabled {{on "click" clear_all}}>Locked</button>
    <button {{on "click" fail "why"}}>Fail</button>
    <button {{on "click" turn Side::Port json.n (add 1 2)}}>Turn</button>
    <input name="q" {{on "input" search debounce=delay}} {{on "keydown" type key="Enter"}}>
</template><template name="row">
    <button {{on "click" note id name port draught}}>Note</button>
    <button {{on "click" whole this this}}>Whole</button>
</template>"#,
    name = "main"
)]
struct Fleet {
    ships: Vec<Ship>,
    json: serde_json::Value,
    delay: u16,
    log: Vec<String>,
}

impl Fleet {
    fn mount() -> Visitor<Self> {
        let ship = |id, name: &str, port: Option<&str>| Ship {
            id,
            name: name.into(),
            port: port.map(Into::into),
            draught: 1.5,
        };
        let ships = vec![ship(1, "Tern", Some("Bodø")), ship(2, "<Auk>", None)];
        Visitor::new(Self { ships, json: json!({"n": 7}), delay: 5, log: Vec::new() })
    }

    async fn note(&mut self, id: u64, name: &str, port: Option<&str>, draught: f64) {
        tokio::task::yield_now().await;
        self.log.push(format!("{id} {name} {port:?} {draught}"));
    }

    fn whole(&mut self, lent: &Ship, owned: Ship) {
        self.log.push(format!("{} {}", lent.name, owned.id));
    }

    fn remove(&mut self, at: usize) {
        self.ships.remove(at);
    }

    fn clear_all(&mut self) {
        self.ships.clear();
    }

    async fn fail(&self, why: String) -> Result<(), String> {
        Err(why)
    }

    fn turn(&mut self, side: Side, from_json: u8, sum: i32) {
        self.log.push(format!("{side:?} {from_json} {sum}"));
    }

    fn search(&mut self, text: Input<String>) {
        self.log.push(format!("search {}", text.unwrap()));
    }

    async fn r#type(&mut self, number: Input<u8>) {
        self.log.push(format!("{:?}", number.map_err(|invalid| invalid.to_string())));
    }
}

#[tokio::test]
async fn arguments_of_each_kind_reach_their_actions() {
    let mut visitor = Fleet::mount();
    visitor.find("Note").nth(0).click().await.unwrap();
    visitor.find("note").nth(1).click().await.unwrap();
    visitor.find("Whole").nth(1).click().await.unwrap();
    visitor.find("Turn").click().await.unwrap();
    visitor.find("q").input("tea").await.unwrap();
    visitor.find("q").press("Enter", "300").await.unwrap();
    let expected = [
        r#"1 Tern Some("Bodø") 1.5"#,
        "2 <Auk> None 1.5",
        "<Auk> 2",
        "Port 7 3",
        "search tea",
        r#"Err("q: is too large")"#,
    ];
    assert_eq!(visitor.view().log, expected);

    visitor.find("Remove <Auk>").click().await.unwrap();
    assert!(!visitor.html().unwrap().contains("Auk"));
    visitor.find("Clear & go").click().await.unwrap();
    assert!(visitor.view().ships.is_empty());
}

#[tokio::test]
async fn a_visitor_can_do_only_what_the_page_shows() {
    let mut visitor = Fleet::mount();
    let said = |result: Result<(), spacebars::Error>| result.unwrap_err().to_string();
    assert_eq!(
        said(visitor.find("Note").click().await),
        "2 elements are called `Note`; pick one with `nth`"
    );
    assert!(said(visitor.find("Note").nth(2).click().await).ends_with("the page shows 2"));
    assert!(said(visitor.find("Locked").click().await).ends_with("`Locked` is disabled"));
    assert!(said(visitor.find("q").press("Escape", "").await).contains("`type` on keydown Enter"));
    let failure = visitor.find("Fail").click().await.unwrap_err();
    assert_eq!(
        (failure.kind(), format!("{failure:#}").as_str()),
        (ErrorKind::Helper, "<Fleet>:5:26: the action failed: why")
    );
    visitor.find("clear").click().await.unwrap();
    assert!(
        said(visitor.find("clear").click().await)
            .starts_with("the page shows nothing called `clear`")
    );
}

#[derive(Template)]
#[template(
    source = r#"{{#rows}}<b {{on "click" pick this}} class=x>{{this}}</b>{{/rows}}"#,
    dialect = "handlebars"
)]
struct Picker {
    rows: Vec<u8>,
    picked: u8,
}

impl Picker {
    fn pick(&mut self, row: u8) {
        self.picked = row;
    }
}

#[tokio::test]
async fn elsewhere_a_binding_writes_nothing() {
    let picker = Picker { rows: vec![4, 4, 5], picked: 0 };
    assert_eq!(picker.render().unwrap(), "<b  class=x>4</b><b  class=x>4</b><b  class=x>5</b>");
    assert!(!View::new(&picker).unwrap().html(None).as_str().contains("data-sb"));
    let mut visitor = Visitor::new(picker);
    visitor.find("4").nth(1).click().await.unwrap();
    assert_eq!(visitor.view().picked, 4);
}

#[tokio::test]
async fn another_templates_action_is_an_error() {
    #[derive(Template)]
    #[template(source = "{{inner}}")]
    struct Outer {
        inner: Picker,
    }
    let mut visitor = Visitor::new(Outer { inner: Picker { rows: vec![1], picked: 0 } });
    let error = visitor.find("pick").click().await.unwrap_err().to_string();
    assert!(
        error.contains(
            "`pick` is an action of `actions::bindings::Picker`, but this page's view is"
        ),
        "{error}"
    );
}

#[test]
fn a_helper_called_on_comes_first_and_a_method_is_called_on_this() {
    #[spacebars::helper]
    fn on(event: &str, name: &str, times: Option<u8>) -> Vec<(String, String)> {
        vec![(format!("data-{event}"), name.repeat(times.unwrap_or(1).into()))]
    }

    #[derive(Template)]
    #[template(
        source = r#"<a {{on "x" label}} {{on "y" from times=2}}></a>{{#each rows}}<b {{on "x" name 3}}></b>{{/each}}"#
    )]
    struct WithHelper<'a, T: std::fmt::Display> {
        from: &'a str,
        rows: Vec<Ship>,
        other: T,
    }
    impl<T: std::fmt::Display> WithHelper<'_, T> {
        fn label(&self) -> String {
            self.other.to_string()
        }
    }
    let rows = vec![Ship { id: 1, name: "n".into(), port: None, draught: 0.0 }];
    let html = WithHelper { from: "f", rows, other: 1 }.render().unwrap();
    assert_eq!(html, r#"<a data-x="1" data-y="ff"></a><b data-x="nnn"></b>"#);
    let name = "n";
    assert_eq!(
        template!(r#"<a {{on "x" name 2}}></a>"#).render().unwrap(),
        r#"<a data-x="nn"></a>"#
    );
    assert_eq!(with_method::Page { id: 3 }.render().unwrap(), r#"<a click="3"></a>"#);
}

mod with_method {
    #[derive(spacebars::Template)]
    #[template(source = r#"<a {{this.on "click" id}}></a>"#)]
    pub struct Page {
        pub id: u8,
    }

    impl Page {
        fn on(&self, event: &str, id: u8) -> [(String, u8); 1] {
            [(event.to_owned(), id)]
        }
    }
}
