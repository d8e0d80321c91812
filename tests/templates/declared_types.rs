//! What depends on more of a Rust type than its content: `Option`, `'static`, type parameters, and what
//! a text means.

use std::collections::HashMap;
use std::fmt;

use serde_json::json;
use spacebars::{Template, Truthy, helper};

struct Pilot {
    name: &'static str,
}

struct Ship {
    pilot: Option<Pilot>,
    spares: Vec<Option<Pilot>>,
    label: Option<&'static str>,
}

fn ship(has_pilot: bool) -> Ship {
    let pilot = || has_pilot.then_some(Pilot { name: "Ines" });
    Ship { pilot: pilot(), spares: vec![pilot(), None], label: Some("L") }
}

impl Ship {
    fn is_like(&self, other: &Option<Pilot>) -> bool {
        self.pilot.is_some() == other.is_some()
    }
}

#[helper]
fn name_of(pilot: &Option<Pilot>) -> &str {
    pilot.as_ref().map_or("nobody", |pilot| pilot.name)
}

#[helper]
fn or_dash(text: &Option<String>) -> String {
    text.clone().unwrap_or("-".into())
}

#[helper]
fn wrap(block: &mut spacebars::Block<'_>) {
    block.render(&());
}

#[test]
fn an_option_is_known_wherever_it_is_passed() {
    #[derive(Template)]
    #[template(
        name = "page",
        source = r#"
        <template name="page">{{#wrap}}{{> row p=ship.pilot}}{{#with ship}}{{#wrap}}{{pilot.isNone}}{{name_of pilot}}{{/wrap}}{{/with}}{{/wrap}}{{#each ship.spares}}{{> row p=this}}{{/each}}</template>
        <template name="row">[{{#match p}}{{when None}}none{{else}}some{{/match}} {{p.is_some}} {{name_of p}} {{@root.ship.is_like p}}]</template>"#
    )]
    struct Page {
        ship: Ship,
    }

    assert_eq!(
        Page { ship: ship(true) }.to_string(),
        "[some true Ines true]Ines[some true Ines true][none  nobody ]"
    );
    assert_eq!(
        Page { ship: ship(false) }.to_string(),
        "[none  nobody true]truenobody[none  nobody true][none  nobody true]"
    );
}

#[test]
fn entries_and_json_can_be_missing() {
    let pilots = HashMap::from([("a", Pilot { name: "Ines" })]);
    assert_eq!(
        html!(
            "{{#match pilots.b}}{{when None}}none{{when Some}}some{{/match}} {{pilots.a.is_some}} {{pilots.length}}"
        ),
        "none true 1"
    );
    let data = json!({"zero": 0, "own": {"is_none": "key"}, "text": "a"});
    assert_eq!(
        html!("{{zero.is_some}} {{gone.is_none}} {{own.is_none}} {{own.is_some}}", data),
        "true true key true"
    );
    assert_eq!(
        compiled!(r#"{{or_dash text}}{{or_dash gone}}{{or_dash "b"}}{{or_dash null}}"#, data),
        "a-b-"
    );
}

#[test]
fn a_types_own_is_none_stays() {
    struct Level;
    impl Level {
        fn is_none(&self) -> bool {
            true
        }
    }
    assert_eq!(html!("{{level.is_none}}", level = Level), "true");
}

#[test]
fn static_text_can_be_passed() {
    #[derive(Template)]
    #[template(component, source = "{{label}}{{hint}};")]
    struct Badge {
        label: &'static str,
        hint: Option<&'static str>,
    }

    let ship = ship(true);
    assert_eq!(
        html!(
            r#"{{> badge "a"}}{{> badge (if ship.pilot "b" "c") hint=ship.label}}{{#let x="d"}}{{> badge x ship.pilot.name}}{{/let}}"#
        ),
        "a;bL;dInes;"
    );
    assert_eq!(html!(r#"{{#each x in ["a", "b"]}}{{> badge x}}{{/each}}"#), "a;b;");
}

#[helper]
fn yes_no(flag: bool) -> &'static str {
    if flag { "yes" } else { "no" }
}

#[test]
fn a_bool_parameter_gets_the_truth_of_and_and_or() {
    let page = |user: Option<&str>, rows: Vec<Pilot>| {
        html!(
            "{{yes_no (and user (gt 2 1))}} {{#let x=(or user false)}}{{yes_no x}}{{/let}} {{yes_no (and true rows)}}"
        )
    };
    assert_eq!(page(None, Vec::new()), "no no no");
    assert_eq!(page(Some("a"), vec![Pilot { name: "" }]), "yes yes yes");
    assert_eq!(compiled!("{{yes_no (and a b)}}{{yes_no (or a b)}}", json!({"b": "x"})), "noyes");
}

#[test]
fn chosen_text_has_the_methods_of_text() {
    let nick = None::<String>;
    assert_eq!(
        html!(
            r#"{{#let x=(default nick "anon") y=(or nick 12)}}{{x.to_uppercase}} {{y.length}}{{/let}}"#
        ),
        "ANON "
    );
}

const MOST: i32 = 9;
const NAME: &str = "a";

#[derive(PartialEq)]
struct Code(u16);

impl Code {
    const OK: Self = Self(200);
    const NOT_FOUND: Self = Self(404);
}

#[test]
fn match_takes_constants() {
    let size = |n: u64| {
        html!(
            "{{#match n}}{{when 0}}none{{when self::MOST}}full{{when u64::MAX}}huge{{else}}some{{/match}}"
        )
    };
    assert_eq!([0, 9, u64::MAX, 1].map(size), ["none", "full", "huge", "some"]);
    assert_eq!(
        html!("{{#match text}}{{when NAME}}it{{else}}other{{/match}}", text = String::from("a")),
        "it"
    );
    let status = |code| {
        html!(
            "{{#match code}}{{when Code::OK}}ok{{when Code::NOT_FOUND}}gone{{else}}other{{/match}}",
            code = Code(code)
        )
    };
    assert_eq!([200, 404, 500].map(status), ["ok", "gone", "other"]);
    let address = std::net::IpAddr::from([127, 0, 0, 1]);
    assert_eq!(
        html!("{{#match address}}{{when std::net::IpAddr::V4}}four{{else}}six{{/match}}"),
        "four"
    );
}

#[test]
fn a_bounded_type_parameter_has_its_truth() {
    #[derive(Template)]
    #[template(
        dialect = "handlebars",
        source = "{{#each flags}}{{#if this}}a{{else}}b{{/if}}{{/each}}{{#one}}c{{/one}}{{#if ship}}d{{/if}}{{#if other.is_some}}e{{/if}}"
    )]
    struct Flags<T: Truthy, U> {
        flags: Vec<T>,
        one: T,
        ship: Ship,
        other: Option<U>,
    }

    assert_eq!(
        Flags { flags: vec![true, false], one: false, ship: ship(true), other: Some(0) }
            .to_string(),
        "abde"
    );

    fn hidden<T>(flag: T) -> Result<String, spacebars::Error> {
        spacebars::template!("{{#if flag}}a{{/if}}").render()
    }
    assert!(hidden(false).unwrap_err().to_string().contains("Truthy"));
    assert_eq!(hidden(ship(true)).unwrap(), "a");
}

struct Percent(u8);

impl fmt::Display for Percent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}%", self.0)
    }
}

#[test]
fn printed_text_is_compared_only_with_a_string() {
    let (done, data) = (Percent(100), json!({"text": "100%", "number": 100, "list": [100]}));
    assert_eq!(html!(r#"{{eq done "100%"}} {{eq done data.text}}"#), "true true");
    for error in [
        failure!("{{eq done data.number}}"),
        failure!("{{contains data.list done}}"),
        failure!("{{eq (or done 0) (or done 1)}}"),
    ] {
        assert!(error.contains("PartialEq"), "{error}");
    }
}

#[test]
fn json_strings_are_ordered_by_what_they_spell() {
    let data = json!({"a": "100.00", "b": "20.00", "east": "2026-03-09T10:00:00+05:00", "utc": "2026-03-09T09:00:00Z", "word": "3 m"});
    assert_eq!(
        hbs!(r#"{{gt a b}} {{gt a "99"}} {{lt east utc}} {{gt a word}} {{eq a "100"}}"#, data),
        "true true true false false"
    );
    assert_eq!(hbs!("{{gt a b}}", a = "100", b = "20"), "false");
}

#[test]
fn a_failure_keeps_its_cause_out_of_the_page() {
    let balance: Result<u32, _> = Err(std::io::Error::other("hunter2"));
    let page = spacebars::template!("<p>{{balance}}</p>");
    assert_eq!(page.to_string(), "[template error at &lt;template!&gt;:1:4]");
    let error = page.render().unwrap_err();
    assert!(!error.to_string().contains("hunter2") && format!("{error:#}").ends_with(": hunter2"));
}

#[test]
fn an_optional_argument_is_passed_somewhere_or_has_a_default() {
    #[derive(Template)]
    #[template(
        name = "page",
        source = r#"
        <template name="page">{{> row name=name}}</template>
        <template name="other">{{> row name="b" hidden=true}}</template>
        <template name="row">{{#unless hidden}}{{name}}{{default size 2}}{{size}}{{/unless}}</template>"#
    )]
    struct Page {
        name: &'static str,
    }

    assert_eq!(Page { name: "a" }.to_string(), "a2");
}

#[test]
fn a_failure_in_a_template_that_is_printed_as_text_fails_the_page() {
    #[derive(Template)]
    #[template(source = "{{stock}}")]
    struct Row {
        stock: Result<u8, &'static str>,
    }
    #[helper]
    fn framed(row: &Row) -> String {
        format!("({row})")
    }
    #[helper]
    fn or_blank(rows: &[Row]) -> String {
        spacebars::template!("{{join rows}}").render().unwrap_or_default()
    }

    let rows = [Row { stock: Ok(1) }, Row { stock: Err("no database") }];
    for error in [failure!("{{join rows}}"), failure!("{{framed rows.[1]}}")] {
        assert_eq!(error, "<Row>:1:1: the value is an error: no database");
    }
    assert_eq!(rows[1].to_string(), "[template error at &lt;Row&gt;:1:1]");
    assert_eq!(html!("{{framed rows.[0]}}{{or_blank rows}}"), "(1)");
    #[cfg(feature = "live")]
    assert!(spacebars::live::View::new(&spacebars::template!("{{framed rows.[1]}}")).is_err());
}

#[test]
fn a_choice_knows_its_length_and_whether_it_is_there() {
    let (open, note, pilots) = (true, None::<String>, vec![Pilot { name: "Ines" }]);
    assert_eq!(
        html!(
            "{{#let a=(and open note) b=(and open pilots)}}{{a.is_none}} {{b.length}} {{b.is_some}}{{/let}}"
        ),
        "true 1 true"
    );
}

#[test]
fn an_error_type_is_true() {
    let errors = (serde_json::from_str::<u8>("").err(), String::from_utf8(vec![255]).err());
    assert_eq!(html!("{{#if errors.[0]}}a{{/if}}{{#if errors.[1]}}b{{/if}}"), "ab");
}

#[test]
fn a_template_that_includes_itself_can_match_an_option() {
    struct Node {
        pilot: Option<Pilot>,
        below: Vec<Node>,
    }
    let top = Node {
        pilot: None,
        below: vec![Node { pilot: Some(Pilot { name: "Ines" }), below: Vec::new() }],
    };
    let page = html!(
        name = "page",
        r#"<template name="page">{{> tree who=top.pilot rest=top.below}}</template>
        <template name="tree">{{#match who}}{{when Some one}}{{one.name}}{{when None}}-{{/match}}{{#each node in rest}}{{> tree who=node.pilot rest=node.below}}{{/each}}</template>"#
    );
    assert_eq!(page, "-Ines");
}
