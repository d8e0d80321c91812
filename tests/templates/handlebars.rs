//! The Handlebars dialect. Expected bytes are handlebars.js's, unless a test says otherwise.

use std::collections::BTreeMap;

use serde_json::json;
use spacebars::{SafeString, Template, escape, helper};

#[test]
fn paths() {
    let data = json!({"ship": {"Name": "Tern", "home-port": "Bodø", "a b": 1}, "größe": 2, "rows": [{"x.y": 3}], "true": 4, "1st": 5});
    assert_eq!(
        hbs!(
            "{{ship.Name}} {{ship/home-port}} {{this.größe}} {{./größe}} {{this/größe}} {{1st}}",
            data
        ),
        "Tern Bodø 2 2 2 5"
    );
    assert_eq!(
        hbs!(
            r#"{{rows.[0].[x.y]}} {{ship."a b"}} {{ship.'a b'}} {{./[true]}} {{"größe"}} [{{no.such}}]"#,
            data
        ),
        "3 1 1 4 2 []"
    );
}

#[test]
fn only_blocks_that_set_a_context_count_for_dots() {
    let data = json!({"top": "T", "rows": [{"on": true, "top": "r"}]});
    assert_eq!(
        hbs!(
            "{{#each rows}}{{../top}}{{#if on}}{{../top}}{{/if}}{{#on}}{{../top}}{{/on}}{{#with top}}{{../top}}{{/with}}{{/each}}",
            data
        ),
        "TTTr"
    );
}

#[test]
fn fixed_text_keeps_what_rust_literals_treat_specially() {
    let text = hbs!(
        "\"#{{n}}\"##{{n}}\r{{n}}\r\n{{n}}\u{202e}{{n}}\0{{n}}\\n\u{feff}é\"",
        escape = "none",
        n = 1
    );
    assert_eq!(text, "\"#1\"##1\r1\r\n1\u{202e}1\x001\\n\u{feff}é\"");
}

#[test]
fn escaping() {
    #[helper]
    fn strong(text: &str) -> SafeString {
        SafeString::new(format!("<strong>{}</strong>", escape(text)))
    }
    let s = "<'=`\"&>";
    assert_eq!(
        hbs!("{{s}} {{{s}}} {{&s}}"),
        format!("&lt;&#x27;&#x3D;&#x60;&quot;&amp;&gt; {s} {s}")
    );
    assert_eq!(hbs!("{{strong s}}"), hbs!("<strong>{{s}}</strong>"));
    assert_eq!(
        hbs!("<h{{n}}>{{s}}", check_html = false, n = 1),
        hbs!("<h1>{{s}}</h1>").replace("</h1>", "")
    );
    assert_eq!(hbs!("1 < {{s}}", escape = "none"), format!("1 < {s}"));
}

#[test]
fn helpers_literals_hashes_and_sub_expressions() {
    #[helper]
    fn gauge(
        name: &str,
        level: f64,
        on: Option<bool>,
        #[keywords] rest: Vec<(&str, &str)>,
    ) -> String {
        format!(
            "{name} {level} {on:?} {}",
            rest.iter().map(|(key, value)| format!("{key}:{value}")).collect::<String>()
        )
    }
    #[helper]
    fn twice_over(text: &str) -> String {
        text.repeat(2)
    }
    #[helper]
    fn port() -> &'static str {
        "helper"
    }
    let data = json!({"port": "data"});
    assert_eq!(
        hbs!(
            r#"{{gauge "a\"" -1.5 true}}|{{gauge (twice-over 'b') 2 undefined class=this.port data-x="y"}}"#,
            data,
            escape = "none"
        ),
        "a\" -1.5 Some(true) |bb 2 None class:datadata-x:y"
    );
    assert_eq!(
        hbs!("{{port}} {{./port}} {{this/port}} {{this.port}}", data, helpers(port)),
        "helper data data data"
    );
}

#[test]
fn conditions() {
    let values = json!([false, null, "", 0, [], "x", {}]);
    assert_eq!(hbs!("{{#each values}}{{#if this}}T{{^}}F{{/if}}{{/each}}"), "FFFFFTT");
    assert_eq!(
        hbs!("{{#each values}}{{#unless this includeZero=true}}F{{else}}T{{/unless}}{{/each}}"),
        "FFFTFTT"
    );
    assert_eq!(hbs!("{{#each values}}{{#with this}}T{{else}}F{{/with}}{{/each}}"), "FFFTFTT");
}

#[test]
fn loops() {
    let data = json!({"firm": "F", "teams": [{"name": "a", "crew": {"x": 1, "y": 2}}, {"name": "b", "crew": "no list"}]});
    let page = hbs!(
        "{{#each teams as |team n|}}{{#each team.crew}}{{n}}{{@../index}}{{@index}}{{@key}}{{.}}{{team.name}}{{@root.firm}}{{#if @first}}^{{/if}}{{#if @last}}${{/if}} {{else}}-{{name}}{{/each}}{{/each}}[{{@index}}]",
        data
    );
    assert_eq!(page, "000x1aF^ 001y2aF$ -b[]");
}

#[test]
fn lookup_chooses_a_context() {
    let data = json!({"crew": [{"home-port": "b"}, {"home-port": "z"}], "ages": [30], "ports": {"b": {"land": "NO"}}});
    assert_eq!(
        hbs!(
            "{{#each crew as |c|}}{{lookup ../ages @index}}{{#with (lookup ../ports c.home-port) as |p|}}{{p.land}}{{/with}};{{/each}}",
            data
        ),
        "30NO;;"
    );
}

struct Slot {
    day: &'static str,
    who: Option<&'static str>,
    open: bool,
    tags: Vec<u8>,
    room: Option<Room>,
    extra: BTreeMap<String, u8>,
}

struct Room {
    day: u8,
}

#[test]
fn sections_on_typed_and_json_data_agree() {
    #[derive(Template)]
    #[template(path = "tests/hbs/sections.hbs")]
    struct Typed {
        title: &'static str,
        slots: Vec<Slot>,
    }
    let full = Slot {
        day: "Mon",
        who: Some("Ada"),
        open: true,
        tags: vec![7, 8],
        room: Some(Room { day: 3 }),
        extra: [("k".into(), 1)].into(),
    };
    let empty = Slot {
        day: "Tue",
        who: None,
        open: false,
        tags: vec![],
        room: None,
        extra: BTreeMap::new(),
    };
    let data = json!({"title": "T", "slots": [
        {"day": "Mon", "who": "Ada", "open": true, "tags": [7, 8], "room": {"day": 3}, "extra": {"k": 1}},
        {"day": "Tue", "who": null, "open": false, "tags": [], "extra": {}},
    ]});
    let expected = "Ada/Ada/Mon|MonT0|0:7.0,1:8.0$|3Mon|1;free Tue|shut|none|-|;";
    assert_eq!(Typed { title: "T", slots: vec![full, empty] }.to_string(), expected);
    assert_eq!(html!(path = "tests/hbs/sections.hbs", data), expected);
}

#[test]
fn nested_sections_keep_or_replace_names_and_this_apart() {
    struct Ship {
        name: &'static str,
        on: bool,
        size: u8,
    }
    let (ship, json) =
        (Ship { name: "n", on: true, size: 3 }, json!({"name": "n", "on": true, "size": 3}));
    #[derive(Template)]
    #[template(
        dialect = "handlebars",
        source = "{{#on}}{{#ship}}{{#size}}{{#on}}{{this}}{{name}}{{../name}}{{../../name}}{{/on}}{{/size}}{{/ship}}{{#on}}{{name}}{{/on}}{{/on}}"
    )]
    struct Typed {
        name: char,
        on: bool,
        ship: Ship,
    }
    #[derive(Template)]
    #[template(
        dialect = "handlebars",
        source = "{{#on}}{{#ship}}{{#size}}{{#on}}{{this}}{{name}}{{../name}}{{../../name}}{{/on}}{{/size}}{{/ship}}{{#on}}{{name}}{{/on}}{{/on}}"
    )]
    struct Json(serde_json::Value);
    assert_eq!(Typed { name: 'r', on: true, ship }.to_string(), "3nnrr");
    assert_eq!(Json(json!({"name": "r", "on": true, "ship": json})).to_string(), "3nnrr");
}

#[test]
fn whitespace_control() {
    let all = ["a", ""];
    assert_eq!(
        hbs!(
            "{{#each all ~}}\n <i>\n {{~#if this}}\n {{~this}}\n {{~^~}}\n -\n {{~/if~}}\n </i>\n{{~/each}}"
        ),
        "<i>a</i><i>-</i>"
    );
    assert_eq!(
        hbs!(
            "{{#each all}}\n  {{#if this}}\n  y\n  {{else}}\n  n\n  {{/if}}\n  {{! note }}\n{{/each}}\n"
        ),
        "  y\n  n\n"
    );
    assert_eq!(hbs!("a\r\n {{#if all}} \r\nb\r\n {{/if}}"), "a\r\nb\r\n");
    assert_eq!(hbs!("{{#if no}}\na\n  {{else if all}}\nb\n  {{/if}}\nc", no = false), "b\n  c");
}

#[test]
fn escaped_and_raw_text() {
    assert_eq!(
        hbs!(r"\{{a}} \\{{n}} {{{{raw}}}}{{#x}}{{{{in}}}}{{{{/in}}}}{{{{/raw}}}}", n = 1),
        r"{{a}} \1 {{#x}}{{{{in}}}}{{{{/in}}}}"
    );
}

#[test]
fn markup_stays_as_written() {
    let data = json!({"on": true, "name": "checked", "raw": "a=1", "v": "x y"});
    let page = hbs!(
        "<INPUT  a = '{{no}}'{{#on}} b{{/on}} {{name}} {{{raw}}} c={{v}} /><!-- {{v}} --><svg><g/></svg>",
        data
    );
    assert_eq!(page, "<INPUT  a = '' b checked a=1 c=\"x y\" /><!-- x y --><svg><g/></svg>");
}
