//! The built-in blocks, and Spacebars' own syntax.

use std::collections::BTreeMap;

use serde_json::json;

#[test]
fn truthiness() {
    let values = json!([0, 0.0, "", null, false, [], 1, "0", " ", [0], {}]);
    assert_eq!(html!("{{#each values}}{{#if this}}T{{else}}F{{/if}}{{/each}}"), "FFFFFFTTTTT");
    let (nan, map, some) = (f64::NAN, BTreeMap::<String, u8>::new(), Some(""));
    assert_eq!(
        html!(
            "{{#if nan}}a{{/if}}{{#if map}}b{{/if}}{{#if some}}c{{/if}}{{#unless some}}d{{/unless}}"
        ),
        "d"
    );
}

#[test]
fn else_chains_mix_blocks() {
    let pick = |data: serde_json::Value| {
        html!("{{#if a}}a{{else with b}}{{this}}{{else each c}}{{this}}{{else}}-{{/if}}", data)
    };
    assert_eq!(
        [
            pick(json!({"a": 1})),
            pick(json!({"b": "b"})),
            pick(json!({"c": [1, 2]})),
            pick(json!({}))
        ],
        ["a", "b", "12", "-"]
    );
}

#[test]
fn contexts_and_variables() {
    let data = json!({"top": "T", "rows": [{"id": 1, "cells": ["a"]}]});
    assert_eq!(
        html!(
            "{{#each rows}}{{#each cell in cells}}{{cell}}{{id}}{{../top}}{{@index}}{{/each}}{{/each}}",
            data
        ),
        "a1T0"
    );
    assert_eq!(
        html!("{{#let top=rows.[0].id old=top}}{{top}}{{old}}{{this.top}}{{/let}}", data),
        "1TT"
    );
    assert_eq!(
        html!("{{#with x=1 y=top}}{{x}}{{this.y}}[{{z}}]{{../top}}{{json this}}{{/with}}", data),
        "1T[]T{&quot;x&quot;:1,&quot;y&quot;:&quot;T&quot;}"
    );
    assert_eq!(html!("[{{../top}}]", data), "[]");
}

#[test]
fn each_over_maps_and_what_is_no_list() {
    let map = BTreeMap::from([("a", 1), ("b", 2)]);
    assert_eq!(
        html!("{{#each map as |n key|}}{{key}}{{@key}}{{n}}{{#unless @last}},{{/unless}}{{/each}}"),
        "aa1,bb2"
    );
    assert_eq!(
        failure!("{{#each this}}{{/each}}", json!("text")),
        "<template!>:1:9: `#each` needs a list or an object, but this is the string \"text\""
    );
}

#[test]
fn match_binds_fields() {
    enum Status {
        New,
        Open,
        Late(u8, &'static str),
        Moved { to: String },
    }
    let all = [
        Some(Status::New),
        Some(Status::Open),
        Some(Status::Late(3, "<")),
        Some(Status::Moved { to: "x".into() }),
        None,
    ];
    let full = html!(
        "{{#each all}}{{#match this}}
           {{when Status::New | Status::Open}}o{{when Status::Late days why}}{{days}}{{why}}{{when Status::Moved to=place}}{{place}}{{/match}};{{/each}}"
    );
    assert_eq!(full, "o;o;3&lt;;x;;");
    assert_eq!(html!(r#"{{#each all}}<i class="{{#match this}}{{when Status::Late}}late{{else}}-{{/match}}"></i>{{/each}}"#).matches("late").count(), 1);
    assert_eq!(html!("{{#match all.[4]}}{{when Status::New}}new{{else}}other{{/match}}"), "other");
}

#[test]
fn javascript_literals() {
    assert_eq!(
        html!(
            r#"{{concat 0x1F " " 1e3 " " -.5 " " 0b11 " " 9007199254740993 " " 1e999 null false true}}"#
        ),
        "31 1000 -0.5 3 9007199254740993 Infinitytrue"
    );
    assert_eq!(html!(r#"{{{concat '\x41\u00e9\u{1F600}\ud83d\ude00\t\'}}'}}}"#), "Aé😀😀\t'}}");
}

#[test]
fn comments_and_literal_braces() {
    assert_eq!(html!("a{{! b }}c{{!-- {{d}} --}}{{|e}}{{{|f}}}"), "ac{{e}}{{{f}}}");
    assert_eq!(
        html!("<!-- {{#if broken}} --><i title='<!--'>{{n}}</i>", n = 1),
        "<!-- {{#if broken}} --><i title=\"<!--\">1</i>"
    );
}

#[test]
fn markup_is_normalised() {
    assert_eq!(
        html!("<P  Title='a\"b'\nhidden>x<BR/></p >"),
        "<p title=\"a&quot;b\" hidden>x<br></p>"
    );
    assert_eq!(
        html!(
            "<svg viewBox=\"0 0 1 1\"><title><b>t</b></title><clipPath/><![CDATA[<]]></svg><math><mspace/></math>"
        ),
        "<svg viewBox=\"0 0 1 1\"><title><b>t</b></title><clipPath></clipPath><![CDATA[<]]></svg><math><mspace></mspace></math>"
    );
    assert_eq!(html!("R&{{x}} &amp; a & b", x = "lt;"), "R&amp;lt; &amp; a & b");
}

#[test]
fn a_leading_line_feed_survives_pre_and_textarea() {
    assert_eq!(
        html!(
            "<pre>{{a}}</pre><textarea>{{b}}{{a}}</textarea><pre>{{c}}</pre>",
            a = "\nx",
            b = "",
            c = "y"
        ),
        "<pre>\n\nx</pre><textarea>\n\nx</textarea><pre>y</pre>"
    );
}

#[test]
fn stripping_whitespace_joins_no_words() {
    let page = html!(
        "
        <ul>
          {{#each all}}
            <li>
              Item
              {{this}}
              <b>now</b> and
              then
            </li>
          {{/each}}
        </ul>
        <pre> a\n b </pre>
        ",
        whitespace = "strip",
        all = [1]
    );
    assert_eq!(
        page,
        "<ul><li>Item 1 <b>now</b> and\n              then</li></ul><pre> a\n b </pre>"
    );
}
