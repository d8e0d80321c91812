//! Writes each kind of value into each place, in the language of each engine.

use std::fmt::Write;
use std::path::Path;

/// One way to say something in spacebars, sailfish and askama.
type Spellings = [&'static str; 3];

/// Each kind's field of `Data`, and the expression that prints its item `v`.
const VALUES: [(&str, Spellings); 12] = [
    ("integer", ["v", "v", "v"]),
    ("price", ["v", "v", "v"]),
    ("float", ["v", "v", "v"]),
    ("boolean", ["v", "v", "v"]),
    ("short", ["v", "v", "v"]),
    ("long", ["v", "v", "v"]),
    ("non_latin", ["v", "v", "v"]),
    ("display", ["v", "v | disp", "v"]),
    ("option", ["v", "v.as_deref().unwrap_or_default()", "v.as_deref().unwrap_or_default()"]),
    ("helper", ["grade v", "grade(*v)", "self::grade(**v)"]),
    (
        "date",
        [
            r#"formatdate v "yyyy-MM-dd""#,
            r#"v.format("%Y-%m-%d") | disp"#,
            r#"v.format("%Y-%m-%d")"#,
        ],
    ),
    (
        "json",
        ["v.name", r#"v["name"].as_str().unwrap_or("")"#, r#"v["name"].as_str().unwrap_or("")"#],
    ),
];

/// What each place renders for one item, with `$` for the value's tag.
const PLACES: [(&str, Spellings); 10] = [
    ("text", ["<li>$</li>"; 3]),
    ("attribute", [r#"<li title="$"></li>"#; 3]),
    (
        "class",
        [
            r#"<li class="row{{#if @first}} first{{/if}} $"></li>"#,
            r#"<li class="row<% if at == 0 { %> first<% } %> $"></li>"#,
            r#"<li class="row{% if loop.first %} first{% endif %} $"></li>"#,
        ],
    ),
    ("url", [r#"<a href="$"></a>"#; 3]),
    ("query", [r#"<a href="/items/$?q=$"></a>"#; 3]),
    ("style", [r#"<li style="--size: $"></li>"#; 3]),
    ("script", ["<script>show($)</script>"; 3]),
    ("partial", ["{{> row v=v}}", r#"<% include!("ROW"); %>"#, r#"{% include "ROW" %}"#]),
    ("layout", ["<li>$</li>"; 3]),
    (
        "block",
        [
            "{{#times 2}}<li>$</li>{{/times}}",
            "<% for _ in 0..std::hint::black_box(2) { %><li>$</li><% } %>",
            "{% for _ in 0..std::hint::black_box(2) %}<li>$</li>{% endfor %}",
        ],
    ),
];

/// A value's tags. The peers are given the filters that they have for the place, and no others.
fn tags(value: &str, place: &str, [ours, sailfish, askama]: Spellings) -> [String; 3] {
    let ours = format!("{{{{{ours}}}}}");
    if place != "script" {
        return [ours, format!("<%= {sailfish} %>"), format!("{{{{ {askama} }}}}")];
    }
    let [sailfish, askama] = match value {
        "option" | "display" => ["v", "v"].map(String::from),
        "date" => [askama; 2].map(|date| format!("{date}.to_string()")),
        _ => [sailfish, askama].map(String::from),
    };
    [ours, format!("<%- {sailfish} | json %>"), format!("{{{{ {askama}|json|safe }}}}")]
}

fn cell(folder: &Path, value: (&str, Spellings), place: (&str, Spellings)) -> String {
    let (value, expressions) = value;
    let (place, rows) = place;
    let file = |suffix: &str, text: &str| {
        let path = folder.join(format!("{value}_{place}{suffix}"));
        std::fs::write(&path, text).expect("the build's own folder can be written");
        path.display().to_string()
    };
    let tags = tags(value, place, expressions);
    let [ours, sailfish, askama] = [0, 1, 2].map(|at| rows[at].replace('$', &tags[at]));
    let partials = tags.map(|tag| format!("<li>{tag}</li>"));
    file("_row.stpl", &partials[1]);
    let sailfish = sailfish.replace("ROW", &format!("./{value}_{place}_row.stpl"));
    let askama = askama.replace("ROW", &file("_row.html", &partials[2]));
    let askama = match askama.rsplit_once(" }}").filter(|_| place == "query") {
        Some((start, end)) => format!("{start}|urlencode_strict }}}}{end}"),
        None => askama,
    };

    let mut ours = format!("{{{{#each v in {value}}}}}{ours}{{{{/each}}}}");
    let mut sailfish = format!(
        "<% for (at, v) in self.d.{value}.iter().enumerate() {{ let _ = at; %>{sailfish}<% }} %>"
    );
    let mut askama = format!("{{% for v in d.{value} %}}{askama}{{% endfor %}}");
    if place == "layout" {
        ours = format!("{{{{#layout}}}}{ours}{{{{/layout}}}}");
        sailfish = format!("<ul>{sailfish}</ul>");
        askama = format!("{{% extends \"layout.j2\" %}}{{% block body %}}{askama}{{% endblock %}}");
    }
    let ours = format!(
        r#"<template name="page">{ours}</template><template name="row">{}</template>
        <template name="layout"><ul>{{{{> Template.contentBlock}}}}</ul></template>"#,
        partials[0]
    );
    format!("cell!({value:?}, {place:?}, {ours:?}, {:?}, {askama:?}),", file(".stpl", &sailfish))
}

fn main() {
    let folder = std::env::var_os("OUT_DIR").expect("cargo runs this");
    let folder = Path::new(&folder);
    let mut cells = String::new();
    for value in VALUES {
        for place in PLACES {
            writeln!(cells, "{}", cell(folder, value, place)).expect("a string takes any text");
        }
    }
    std::fs::write(folder.join("cells.rs"), format!("[{cells}]")).expect("so did the others");
}
