//! What rendering allocates.

#[path = "support/counting.rs"]
mod counting;

use counting::measure;
use spacebars::{Template, helper, template};

struct Row {
    name: String,
    url: &'static str,
    price: f64,
    note: Option<&'static str>,
    address: std::net::Ipv4Addr,
}

#[helper]
fn doubled(n: f64) -> f64 {
    n * 2.0
}

#[derive(Template)]
#[template(
    name = "page",
    source = r#"<template name="page">{{#each rows}}{{#let n=(doubled price)}}{{> row n=n row=this}}{{/let}}{{/each}}</template>
    <template name="row"><a id=a href={{row.url}} title={{row.note}} {{../../map}} style="width: {{n}}px" onclick="f({{row.name}}, {{n}})"
      ping="/p?q={{row.name}}">{{row.name}} {{row.address}} {{#if gt n 1}}{{or row.note "-"}}{{/if}}</a></template>"#
)]
struct Page {
    rows: Vec<Row>,
    map: [(&'static str, u8); 2],
}

fn page(rows: usize) -> Page {
    let row = |n| Row {
        name: "<é>".repeat(n % 40),
        url: "/a",
        price: n as f64 / 3.0,
        note: (n % 2 == 0).then_some("n"),
        address: [10, 0, 0, 1].into(),
    };
    Page { rows: (0..rows).map(row).collect(), map: [("id", 1), ("lang", 2)] }
}

#[test]
fn a_steady_render_allocates_once_and_a_warm_buffer_not_at_all() {
    for rows in [0, 1, 7, 500] {
        let page = page(rows);
        let mut text = page.render().unwrap();
        assert_eq!(measure(|| drop(page.render())).allocations, 1, "{rows} rows");
        text.clear();
        assert_eq!(measure(|| page.render_into(&mut text).unwrap()).allocations, 0, "{rows} rows");
    }
}

#[helper]
fn twice(block: &mut spacebars::Block<'_>) {
    (0..2).for_each(|_| block.render(&()));
}

/// The places of `benches/table`.
#[derive(Template)]
#[template(
    name = "places",
    source = r#"<template name="places">{{#layout}}{{> row}}{{/layout}}</template>
    <template name="layout"><main>{{> Template.contentBlock}}</main></template>
    <template name="row">{{#twice}}<a title="{{v}}" class="a{{#if v}} b{{/if}} {{v}}" href="{{v}}"
      ping="/{{v}}?q={{v}}" style="top: {{v}}">{{v}}<script>f({{v}}, "{{v}}")</script></a>{{/twice}}</template>"#
)]
struct Places<T: spacebars::AsValue> {
    v: T,
}

fn assert_steady(page: &dyn Template) {
    let first = page.render().unwrap();
    let mut text = String::with_capacity(8 * first.len());
    assert_eq!(measure(|| page.render_into(&mut text).unwrap()).allocations, 0, "{first}");
}

#[test]
fn no_value_allocates_in_any_place() {
    let long = "Tea & 'cake' (javascript:x) ".repeat(40);
    assert_steady(&Places { v: -7_i64 });
    assert_steady(&Places { v: 0.1 + 0.2 });
    assert_steady(&Places { v: 1e21_f32 });
    assert_steady(&Places { v: true });
    assert_steady(&Places { v: None::<u8> });
    for v in ["oak", "data:image/png,x", "Причал 桟橋", &long] {
        assert_steady(&Places { v });
    }
    // Each is printed by its `Display`.
    assert_steady(&Places { v: '<' });
    assert_steady(&Places { v: u128::MAX });
    #[cfg(feature = "serde")]
    for v in [serde_json::json!("oak"), serde_json::json!([1.5, {"a": "<"}])] {
        assert_steady(&Places { v });
    }
}

#[test]
fn what_built_in_helpers_print_is_not_allocated() {
    let (words, address) = (["a", "b"], std::net::Ipv4Addr::LOCALHOST);
    assert_steady(&template!(
        "<i style='top: {{concat words.[0] 1}}' onclick='f({{join words}}, {{address}})'>{{doubled 2}}</i>"
    ));
    #[cfg(feature = "dates")]
    assert_steady(&template!(
        r#"<a href="?d={{formatdate day 'd MMMM yyyy'}}">{{formatdate moment "friendly"}}</a>"#,
        day = chrono::NaiveDate::default(),
        moment = chrono::NaiveDateTime::default().and_utc(),
    ));
}

#[test]
fn one_huge_render_does_not_burden_small_ones() {
    let render = |text: &str| template!("<p>{{text}}</p>").render().unwrap();
    render(&"x".repeat(10 << 20));
    assert!(render("small").capacity() < 1024);
    assert!(measure(|| drop(render("small"))).peak < 1024);
}

struct Counter(usize);

impl std::io::Write for Counter {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.0 += bytes.len();
        Ok(bytes.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

#[test]
fn a_million_rows_and_a_huge_value_stream_in_little_memory() {
    let (huge, mut written) = ("<".repeat(4 << 20), Counter(0));
    let page = template!(
        "<table>{{#each rows}}<tr><td><a href={{../url}}>{{this}}</a></td></tr>{{/each}}</table><pre>{{huge}}</pre><textarea>{{huge}}</textarea>{{{huge}}}",
        rows = 1_000_000..2_000_000,
        url = "/"
    );
    let usage = measure(|| page.write_to(&mut written).unwrap());
    assert_eq!(
        written.0,
        1_000_000 * r#"<tr><td><a href="/">1000000</a></td></tr>"#.len() + 9 * huge.len() + 47
    );
    assert!(usage.peak < 128 << 10, "{usage:?}");
}

#[cfg(feature = "registry")]
#[test]
fn replacing_a_loaded_template_holds_no_more_memory() {
    let mut registry = spacebars::Registry::new();
    registry.add("page.hbs", "<p>{{> part}}</p>").unwrap();
    let mut replace = |rounds: std::ops::Range<usize>| {
        for round in rounds {
            registry
                .add("part.hbs", format!("{}{{{{name{round}}}}}", " ".repeat(round % 50)))
                .unwrap();
            registry.render("page.hbs", &()).unwrap();
        }
    };
    let (few, many) = (measure(|| replace(0..50)).peak, measure(|| replace(50..3000)).peak);
    assert!(many < few + 1000, "{few} and then {many} bytes");
}

#[cfg(feature = "registry")]
#[test]
fn a_site_costs_in_proportion_to_its_pages_and_templates() {
    let bytes = |size: usize| {
        let mut registry = spacebars::Registry::new();
        let part = |n| format!("<template name=part{n}><p>{{{{a}}}}</p></template>");
        registry.add("parts.html", (0..size).map(part).collect::<String>()).unwrap();
        registry.add("footer.hbs", "<p>old</p>").unwrap();
        for n in 0..size {
            registry.add(format!("a{n}.hbs"), "{{> footer}}").unwrap();
            registry.add(format!("b{n}.html"), format!("{{{{> part{n}}}}}")).unwrap();
        }
        let check = measure(|| assert!(registry.check().is_empty()));
        let render = |name: String| assert_eq!(registry.render(&name, &()).unwrap(), "<p></p>");
        let parts = measure(|| (0..size).for_each(|n| render(format!("parts.html#part{n}"))));
        let pages = measure(|| (0..size).for_each(|n| render(format!("b{n}.html"))));
        let replace = measure(|| registry.add("footer.hbs", "{{> absent}}").unwrap());
        registry.remove("footer.hbs");
        let failed_check = measure(|| assert_eq!(registry.check().len(), size));
        [check.bytes, parts.bytes, pages.bytes, replace.bytes, failed_check.bytes]
    };
    let (few, many) = (bytes(30), bytes(300));
    assert!(few.iter().zip(many).all(|(few, many)| many < few * 15), "{few:?} and then {many:?}");
}
