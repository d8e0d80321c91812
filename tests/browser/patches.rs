//! Patches, applied by the real client.

use axum::Router;
use axum::response::Html;
use axum::routing::get;
use serde_json::{Value, json};
use spacebars::live::View;
use spacebars::{Block, Template, helper};

use crate::chromium::{script, verdict};
use crate::random::Random;

#[derive(Template)]
#[template(
    component,
    source = "<section><h2>{{heading}}</h2>{{> Template.contentBlock}}</section>"
)]
struct Panel<'a> {
    heading: Option<&'a str>,
}

#[helper]
fn times(count: u8, block: &mut Block<'_, u8>) {
    for n in 0..count {
        block.render(&n);
        let captured = block.capture(&n);
        block.write(captured);
    }
    if count == 0 {
        block.render_else();
    }
}

#[derive(Template)]
#[template(path = "tests/browser/everything.html", name = "everything", dynamic(one, two))]
struct Everything(Value);

#[derive(Template)]
#[template(path = "tests/browser/sections.hbs")]
struct Sections(Value);

#[derive(Template)]
#[template(path = "tests/browser/forms.html")]
struct Forms(Value);

fn tree(random: &mut Random, depth: usize) -> Value {
    json!({"text": random.below(3), "kids": (0..random.below(depth + 1)).map(|_| tree(random, depth - 1)).collect::<Vec<_>>()})
}

fn field(random: &mut Random, name: &str) -> Value {
    let mut one_of =
        |choices: Value| choices[random.below(choices.as_array().unwrap().len())].clone();
    match name {
        "on" => one_of(json!([true, false])),
        "pick" => one_of(json!(["one", "two", null])),
        "options" => {
            one_of(json!([["one", "two", "x"], ["x", "two", "one"], ["two"], ["y", "one"], []]))
        }
        "box" => one_of(json!(["0 0 1 1", "0 0 2 2", null])),
        "count" => one_of(json!([0, 1, 3])),
        "raw" => one_of(json!(["", "text", "<b>x</b>y<!--sb)-->", "<i></i><i></i>"])),
        "map" => {
            one_of(json!([null, {"id": "a", "lang": "x"}, {"lang": "y", "hidden": false}, "inert"]))
        }
        "tree" => tree(random, 3),
        "words" => (0..random.below(6)).map(|_| json!(random.below(4))).collect(),
        "rows" => {
            let mut ids: Vec<usize> = (0..9).filter(|_| random.below(4) > 0).collect();
            ids.truncate(random.below(12));
            (1..ids.len()).for_each(|at| ids.swap(at, random.below(at + 1)));
            let cells = |random: &mut Random| {
                (0..random.below(3)).map(|n| json!({"n": n + random.below(2)})).collect::<Vec<_>>()
            };
            ids.iter().map(|id| json!({"_id": id, "text": random.hostile(), "odd": random.below(2) == 1, "cells": cells(random)})).collect()
        }
        "b" if random.below(3) == 0 => Value::Null,
        _ if random.below(6) == 0 => json!(""),
        _ => json!(random.hostile()),
    }
}

/// A page, and then for each change its patch and a fresh render. Some patches are lost, and a
/// sync takes their place.
fn sequence<T: Template>(seed: u64, template: fn(Value) -> T) -> Value {
    const FIELDS: [&str; 12] =
        ["a", "b", "on", "pick", "options", "box", "count", "raw", "map", "tree", "words", "rows"];
    let random = &mut Random(seed);
    let mut data: Value = FIELDS.iter().map(|name| (*name, field(random, name))).collect();
    let mut view = View::new(&template(data.clone())).unwrap();
    let html = view.html(None);
    let step = |_| {
        for name in FIELDS {
            if random.below(3) == 0 {
                data[name] = field(random, name);
            }
        }
        let (current, is_lost) = (template(data.clone()), random.below(5) == 0);
        let patch = view.update(&current).unwrap();
        json!({"patch": if is_lost { view.sync() } else { patch }, "fresh": current.render().unwrap()})
    };
    json!({"html": html.as_str(), "steps": (0..30).map(step).collect::<Vec<_>>()})
}

pub fn run(test: &'static str, data: Value) -> String {
    let page = Html(
        "<!DOCTYPE html><script src=/harness.js></script><script src=/client.js></script><script src=/test.js></script><body>",
    );
    verdict(
        Router::new()
            .route("/", get(page))
            .route("/data", get(data.to_string()))
            .route("/test.js", script(test)),
    )
}

#[test]
#[ignore = "needs Chromium"]
fn the_patched_page_equals_a_fresh_render() {
    let sequences = (0..60).map(|seed| match seed % 6 {
        0 => sequence(seed, Sections),
        1 | 2 => sequence(seed, Forms),
        _ => sequence(seed, Everything),
    });
    assert_eq!(run(include_str!("sequences.js"), sequences.collect()), "1800 steps");
}

#[derive(Template)]
#[template(
    source = "<p class={{tone}} id=p>{{text}}</p>{{#if shown}}<hr>{{/if}}{{#with user}}<b>{{name}}</b>{{/with}}\
    <ul>{{#each rows}}<li><input id={{this}} title={{../tone}}></li>{{/each}}</ul><p>{{{raw}}}</p>"
)]
struct Small(Value);

#[test]
#[ignore = "needs Chromium"]
fn only_what_changed_is_touched() {
    let mut data = json!({"tone": "a", "text": "t", "shown": 1, "user": {"name": "n"}, "rows": ["r1", "r2", "r3", "r4"]});
    let mut view = View::new(&Small(data.clone())).unwrap();
    let mut served = json!({"html": view.html(None).as_str(), "sync": view.sync()});
    let changes = [
        ("text", "text", json!("u")),
        ("truthy", "shown", json!(2)),
        ("user", "user", json!({"name": "m"})),
        ("tone", "tone", json!("b")),
        ("insert", "rows", json!(["r0", "r1", "r2", "r3", "r4"])),
        ("reorder", "rows", json!(["r0", "r1", "r3", "r4", "r2"])),
        ("back", "rows", json!(["r2", "r0", "r1", "r3", "r4"])),
        ("hide", "shown", json!(0)),
    ];
    for (name, key, value) in changes {
        data[key] = value;
        served[name] = view.update(&Small(data.clone())).unwrap().as_str().into();
    }
    served["rearranged"] =
        View::new(&Small(json!({"raw": "<div></div>"}))).unwrap().html(None).as_str().into();
    assert_eq!(run(include_str!("mutations.js"), served), "done");
}
