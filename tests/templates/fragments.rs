//! `{{#*fragment}}` and `Template::only`.

use std::cell::Cell;

use spacebars::{Block, Template, helper, template};

#[derive(Template)]
#[template(
    source = r#"<h1>{{visit}}</h1>{{#*fragment "ship-count"}}<b>{{len ships}}</b>{{/fragment}}
{{#if ships}}<ul title={{visit}}>{{#each ship in ships}}{{visit}}{{#*fragment "rows"}}<li>{{@index}} {{#*fragment "name"}}{{ship}}{{/fragment}}</li>{{/fragment}}{{/each}}</ul>
{{else}}{{#*fragment "rows"}}none{{/fragment}}{{/if}}{{#each (ships_again)}}{{this}}{{/each}}"#
)]
struct Port<'a> {
    ships: &'a [&'a str],
    visits: &'a Cell<u32>,
}

impl Port<'_> {
    fn visit(&self) -> u32 {
        self.visits.replace(self.visits.get() + 1)
    }

    fn ships_again(&self) -> Vec<u32> {
        vec![self.visit()]
    }
}

#[test]
fn only_the_wanted_fragments_are_evaluated_and_given_in_order() {
    let visits = &Cell::new(0);
    let port = Port { ships: &["A & B", "Skua"], visits };
    let only = |fragments: &[_]| (&port).only(fragments.to_vec()).render().unwrap();
    assert_eq!(only(&[Port::ROWS]), "<li>0 A &amp; B</li><li>1 Skua</li>");
    assert_eq!(only(&[Port::NAME, Port::SHIP_COUNT]), "<b>2</b>A &amp; BSkua");
    assert_eq!(only(&[Port::NAME, Port::ROWS, Port::ROWS]), only(&[Port::ROWS]));
    assert_eq!(only(&[]), "");
    assert_eq!(Port { ships: &[], visits }.only([Port::ROWS]).to_string(), "none");
    assert_eq!(visits.get(), 0);
    assert_eq!(
        port.render().unwrap(),
        "<h1>0</h1><b>2</b>\n<ul title=\"1\">2<li>0 A &amp; B</li>3<li>1 Skua</li></ul>\n4"
    );
}

#[derive(Template)]
#[template(source = r#"
<template name="frame"><main>{{#*fragment "title"}}{{#*slot "title"}}{{/slot}}{{/fragment}}{{> Template.contentBlock}}</main></template>
<template name="tree">{{#*fragment "labels"}}{{label}};{{/fragment}}<ul>{{#each below}}<li>{{> tree}}</li>{{/each}}</ul></template>
<body>{{#frame}}{{#*fill "title"}}{{label}}!{{/fill}}{{#let own=label}}{{#*fragment "inner"}}{{own}}{{/fragment}}{{/let}}{{> tree}}{{/frame}}</body>"#)]
struct Tree {
    label: u8,
    below: Vec<Tree>,
}

#[test]
fn a_fragment_may_stand_in_a_layout_in_its_block_or_in_a_recursive_partial() {
    let leaf = |label| Tree { label, below: Vec::new() };
    let tree =
        Box::new(Tree { label: 1, below: vec![Tree { label: 2, below: vec![leaf(3)] }, leaf(4)] });
    assert_eq!((&tree).only([Tree::INNER, Tree::TITLE]).render().unwrap(), "1!1");
    assert_eq!(tree.only([Tree::LABELS]).render().unwrap(), "1;2;3;4;");
}

#[derive(Template)]
#[template(
    component,
    source = r#"<select value="b">{{#*fragment "options"}}<option>own</option>{{/fragment}}{{> Template.contentBlock}}</select>"#
)]
struct FragmentPicker;

#[helper]
fn as_source(block: &mut Block<'_>) {
    let content = block.capture(&()).to_string();
    block.write(content);
}

#[derive(Template)]
#[template(
    source = r#"{{#fragmentPicker}}{{#*fragment "options"}}<option>a</option><option>b</option>{{/fragment}}{{/fragmentPicker}}
{{#each range 0 2}}{{#*fragment "twice"}}x{{/fragment}}{{/each}}{{#as_source}}{{#*fragment "source"}}x{{/fragment}}{{/as_source}}"#
)]
struct Changed;

#[test]
fn a_fragment_has_the_bytes_that_it_has_in_the_page() {
    let options = Changed.only([Changed::OPTIONS]).render().unwrap();
    assert!(options.starts_with("<option>a</option><option selected"), "{options}");
    assert!(Changed.render().unwrap().contains(&options));
    assert_eq!(Changed.only([Changed::TWICE]).render().unwrap(), "xx");
    let error = Changed.only([Changed::SOURCE]).render().unwrap_err().to_string();
    assert!(error.contains("put the fragment around that block"), "{error}");
}

#[derive(Template)]
#[template(
    dialect = "handlebars",
    escape = "none",
    source = "a {{#*fragment \"b\"}}{{only}}{{/fragment}} c"
)]
struct Text {
    only: &'static str,
}

#[test]
fn fragments_are_a_template_and_no_data_can_end_one() {
    let text = Text { only: "<!--\x7f1-->" };
    assert_eq!(html!("{{text.only}}", text = text), "&lt;!--\x7f1--&gt;");
    let mut written = Vec::new();
    (&text).only([Text::B]).write_to(&mut written).unwrap();
    assert_eq!(written, text.only.as_bytes());
    let part = Changed.provide(1).only([Changed::TWICE]);
    assert_eq!(template!("<p title={{part}}>{{part}}</p>").to_string(), "<p title=\"xx\">xx</p>");
}

#[cfg(feature = "registry")]
#[test]
fn a_registry_renders_fragments_by_name() {
    let mut registry = spacebars::Registry::new();
    let page = r#"{{fail}}{{#each ships}}{{#*fragment "rows"}}<li>{{this}}</li>{{/fragment}}{{/each}}{{#*fragment "count"}}{{len ships}}{{/fragment}}"#;
    registry.closure("fail", |_| Err::<bool, _>("evaluated".into())).add("port.hbs", page).unwrap();
    let data = serde_json::json!({"ships": ["A & B"]});
    let only = |names: &[&str]| registry.render_only("port.hbs", names.iter().copied(), &data);
    assert_eq!(only(&["count", "rows"]).unwrap(), "<li>A &amp; B</li>1");
    assert_eq!(only(&[]).unwrap(), "");
    assert!(only(&["row"]).unwrap_err().to_string().ends_with("did you mean `rows`?"));
    assert!(only(&[""]).is_err());
    assert_eq!(registry.page_only("port.hbs", ["count"], &data).to_string(), "1");
    let mistakes = [
        (r#"<p title="{{#*fragment "a"}}{{/fragment}}"></p>"#, "must stand between elements"),
        (r#"{{#*fragment "1st"}}{{/fragment}}"#, "cannot be that of a Rust constant"),
        (r#"{{#*fragment a}}{{/fragment}}"#, "takes one name in quotes"),
        (r#"{{#*fragment "a"}}{{else}}{{/fragment}}"#, "has no `{{else}}`"),
        (r#"{{#*fragment "a-b"}}{{/fragment}}{{#*fragment "aB"}}{{/fragment}}"#, "both be `A_B`"),
    ];
    for (source, words) in mistakes {
        let error = registry.render_source(source, &data).unwrap_err().to_string();
        assert!(error.contains(words), "{source}: {error}");
    }
}

#[derive(Template)]
#[template(
    dialect = "handlebars",
    source = "{{#*inline \"row\"}}{{#if this}}{{#*fragment \"rows\"}}{{this}}{{/fragment}}{{/if}}{{/inline}}{{#each all}}\n  {{> row}}\n{{/each}}"
)]
struct Indented {
    all: [u8; 3],
}

#[test]
fn an_indented_partial_that_writes_nothing_takes_nothing_from_a_fragment() {
    assert_eq!(Indented { all: [1, 0, 2] }.only([Indented::ROWS]).render().unwrap(), "12");
}
