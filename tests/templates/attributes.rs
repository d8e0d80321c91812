//! Optional attributes, attribute maps, and blocks around attributes.

use std::collections::BTreeMap;

use serde_json::json;

#[test]
fn an_attribute_of_nothing_is_absent() {
    let (none, empty, no) = (None::<&str>, "", false);
    let null_handler = None::<spacebars::TrustedScript>;
    assert_eq!(
        html!(
            r#"<a href="{{none}}" title={{no}} lang="{{none}}{{no}}" onclick={{null_handler}} style={{none}} id="{{none}}{{empty}}"></a>"#
        ),
        r#"<a id=""></a>"#
    );
    let class = |a: bool, all: &[&str]| {
        html!(r#"<i class="{{#if a}}a{{/if}}{{#each all}}{{this}}{{/each}}"></i>"#)
    };
    assert_eq!(
        [class(false, &[]), class(false, &[""]), class(true, &["b"])],
        ["<i></i>", r#"<i class=""></i>"#, r#"<i class="ab"></i>"#]
    );
}

#[test]
fn maps_pairs_strings_and_json_merge_left_to_right() {
    let map = BTreeMap::from([("class", "m"), ("lang", "m")]);
    let pairs = vec![("LANG".to_owned(), Some(1)), ("class".to_owned(), None)];
    let object = json!({"id": false, "title": "<\"", "draggable": true});
    assert_eq!(
        html!(r#"<p {{map}} id=k class="z" {{pairs}} {{object}} {{name}}></p>"#, name = "hidden"),
        r#"<p class="m" LANG="1" title="&lt;&quot;" draggable="true" hidden=""></p>"#
    );
    let addresses = [("data-ip", std::net::Ipv4Addr::LOCALHOST)];
    assert_eq!(html!("<p {{addresses}} {{no}}></p>", no = false), r#"<p data-ip="127.0.0.1"></p>"#);
    assert_eq!(
        html!("{{#with type='text' data-id=1}}<input {{this}}>{{/with}}"),
        r#"<input type="text" data-id="1">"#
    );
}

#[test]
fn a_map_in_a_block_still_comes_after_plain_attributes() {
    let tag = |on: bool| {
        html!(r#"<p {{#if on}}{{map}} lang="l"{{/if}} class="z"></p>"#, map = [("class", "m")])
    };
    assert_eq!([tag(true), tag(false)], [r#"<p lang="l" class="m"></p>"#, r#"<p class="z"></p>"#]);
}

#[test]
fn a_map_replaces_an_attribute_however_it_was_written() {
    let map = [("data-row", "m")];
    let expected = r#"<p data-row="m"></p>"#;
    assert_eq!(html!("<p DATA-ROW=a {{map}}></p>"), expected);
    assert_eq!(html!("<p data-{{key}}=a {{map}}></p>", key = "row"), expected);
    assert_eq!(html!("<p {{#if on}}data-row={{on}}{{/if}} {{map}}></p>", on = true), expected);
    assert_eq!(html!("<p {{first}} {{map}}></p>", first = [("Data-Row", "a")]), expected);
}

#[test]
fn the_same_attribute_may_stand_in_separate_blocks() {
    assert_eq!(
        html!("<p {{#if a}}id=a{{/if}}{{#unless a}}id=b{{/unless}}></p>", a = false),
        r#"<p id="b"></p>"#
    );
}

#[test]
fn what_is_no_name_is_a_render_error() {
    assert_eq!(
        failure!("<p {{x}}></p>", x = "a b=c"),
        r#"<template!>:1:4: "a b=c" is not an attribute name"#
    );
    assert!(failure!("<p {{x}}></p>", x = json!({"a>": 1})).contains("is not an attribute name"));
    assert!(failure!("<p {{x}}></p>", x = json!(3)).contains("but this is the number 3"));
    assert!(
        failure!("<p data-{{x}}=1></p>", x = "a onclick").contains("cannot be an attribute's name")
    );
}

#[test]
fn maps_of_any_size_replace_and_remove_in_place() {
    let mut seed = 1_u64;
    let mut random = |below: usize| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (seed >> 33) as usize % below
    };
    for size in (0..100).chain([1000]) {
        let pair = |number: usize| {
            let name = format!("{}{}", ["k", "K"][random(2)], random(size));
            (name, if random(5) == 0 { json!(false) } else { json!(format!("é {number}")) })
        };
        let pairs: Vec<_> = (0..2 * size).map(pair).collect();
        let mut expected = vec![("k1", "own")];
        for (name, value) in &pairs {
            let earlier = expected.iter().position(|(other, _)| other.eq_ignore_ascii_case(name));
            match (earlier, value.as_str()) {
                (Some(at), Some(text)) => expected[at] = (name, text),
                (Some(at), None) => _ = expected.remove(at),
                (None, text) => expected.extend(text.map(|text| (name.as_str(), text))),
            }
        }
        let expected: String =
            expected.iter().map(|(name, text)| format!(r#" {name}="{text}""#)).collect();
        let (first, second) = pairs.split_at(size);
        assert_eq!(html!(r#"<i k1="own" {{first}} {{second}}></i>"#), format!("<i{expected}></i>"));
    }
}
