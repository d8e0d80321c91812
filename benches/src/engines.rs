//! The same pages in every engine.

use std::hint::black_box;

use handlebars::{Handlebars, handlebars_helper};
use maud::html;
use serde_json::Value;

use crate::data::{Data, data};
use crate::timing::interleaved;

pub const ENGINES: [&str; 5] = ["spacebars", "sailfish", "askama", "maud", "handlebars-rust"];

type Render = fn(&Data) -> String;

/// A page's name, and each engine's seconds for it.
pub type Row = (&'static str, [f64; 5]);

#[spacebars::helper]
fn plural(count: u32) -> &'static str {
    if count == 1 { "one post" } else { "several posts" }
}

struct Page {
    name: &'static str,
    hbs: &'static str,
    /// In the order of [`ENGINES`]. maud has no way to write attributes from a map.
    typed: [Option<Render>; 4],
    json: fn(&Value) -> String,
}

macro_rules! page {
    (
        $name:literal, $html:literal, $hbs:literal, $stpl:literal, $j2:literal, $maud:expr
        $(, $option:ident = $value:literal)?
    ) => {{
        #[derive(spacebars::Template)]
        #[template(path = $html)]
        struct Ours<'a>(&'a Data);
        #[derive(spacebars::Template)]
        #[template(path = $hbs $(, $option = $value)?)]
        struct Json<'a>(&'a Value);
        #[derive(sailfish::Template)]
        #[template(path = $stpl)]
        struct Sailfish<'a> {
            d: &'a Data,
        }
        #[derive(askama::Template)]
        #[template(path = $j2, escape = "html")]
        struct Askama<'a> {
            d: &'a Data,
        }
        Page {
            name: $name,
            hbs: $hbs,
            typed: [
                Some(|d| spacebars::Template::render(&Ours(d)).unwrap()),
                Some(|d| sailfish::Template::render(&Sailfish { d }).unwrap()),
                Some(|d| askama::Template::render(&Askama { d }).unwrap()),
                $maud,
            ],
            json: |d| spacebars::Template::render(&Json(d)).unwrap(),
        }
    }};
}

fn pages() -> [Page; 7] {
    [
        page!(
            "card",
            "card.html",
            "card.hbs",
            "card.stpl",
            "card.j2",
            Some(|d| {
                html! {
            div.card {
                @if let Some(s) = d.stories.first() {
                    h3 { (s.title) } p { "by " (s.author.name) ", " (s.author.posts) " posts" }
                }
            }
        }.0
            })
        ),
        page!(
            "grid",
            "grid.html",
            "grid.hbs",
            "grid.stpl",
            "grid.j2",
            Some(|d| html! {
                table { @for row in &d.grid { tr { @for n in row { td { (n) } } } } }
            }
            .0)
        ),
        page!(
            "ledger",
            "ledger.html",
            "ledger.hbs",
            "ledger.stpl",
            "ledger.j2",
            Some(|d| {
                html! {
                    @for e in &d.entries {
                        tr { td { (e.id) } td { (e.change) } td { (e.rate) } td { (e.share) } }
                    }
                }
                .0
            })
        ),
        page!(
            "feed",
            "feed.html",
            "feed.hbs",
            "feed.stpl",
            "feed.j2",
            Some(|d| html! {
                @for s in &d.stories { article {
                    h2 { a href={ "/stories/" (s.slug) } { (s.title) } }
                    address { b { (s.author.name) } " wrote " (plural(s.author.posts)) }
                    p { (s.text) }
                    @for t in &s.tags { i { (t) } }
                } }
            }
            .0)
        ),
        page!(
            "links",
            "links.html",
            "links.hbs",
            "links.stpl",
            "links.j2",
            Some(|d| {
                html! {
            @for l in &d.links {
                a href=(l.url) title=[&l.title] class=[l.current.then_some("on")] { (l.label) }
            }
        }.0
            })
        ),
        page!(
            "fields",
            "fields.html",
            "fields.hbs",
            "fields.stpl",
            "fields.j2",
            None,
            check_html = false
        ),
        page!(
            "essay",
            "essay.html",
            "essay.hbs",
            "essay.stpl",
            "essay.j2",
            Some(|d| html! { div { (d.essay) } }.0)
        ),
    ]
}

/// The engines spell references differently.
fn decoded(html: &str) -> String {
    let references = [
        ("&#34;", "\""),
        ("&quot;", "\""),
        ("&#39;", "'"),
        ("&#039;", "'"),
        ("&#x27;", "'"),
        ("&#38;", "&amp;"),
    ];
    references.iter().fold(html.to_owned(), |html, (reference, text)| html.replace(reference, text))
}

fn registry() -> Handlebars<'static> {
    handlebars_helper!(plural_helper: |count: u64| plural(count as u32));
    let mut registry = Handlebars::new();
    registry.register_helper("plural", Box::new(plural_helper));
    let files = pages().map(|page| page.hbs).into_iter().chain(["byline.hbs", "person.hbs"]);
    for file in files {
        registry
            .register_template_file(
                file.trim_end_matches(".hbs"),
                format!("{}/templates/{file}", env!("CARGO_MANIFEST_DIR")),
            )
            .unwrap();
    }
    registry
}

pub fn compare() -> Vec<Row> {
    let data = data();
    let registry = registry();
    let json = serde_json::to_value(&data).unwrap();
    // Made once, so that handlebars-rust is not charged for copying the data.
    let context = handlebars::Context::wraps(&json).unwrap();
    println!(
        "| Page | Bytes | {} | spacebars on JSON | × sailfish | JSON × handlebars-rust |",
        ENGINES.join(" | ")
    );
    println!("|---|{}", "--:|".repeat(9));
    let row = |page: Page| {
        let typed = page.typed.map(|render| {
            let render = render.or(page.typed[0]).unwrap();
            let data = &data;
            move || render(black_box(data))
        });
        let theirs = || registry.render_with_context(page.name, black_box(&context)).unwrap();
        let all: [&dyn Fn() -> String; 6] =
            [&typed[0], &typed[1], &typed[2], &typed[3], &theirs, &|| {
                (page.json)(black_box(&json))
            }];
        assert!(
            all.iter().all(|render| decoded(&render()) == decoded(&all[0]())),
            "the engines disagree on {}",
            page.name
        );
        let mut times = interleaved(&all);
        if page.typed[3].is_none() {
            times[3] = f64::NAN;
        }
        let cell = |time: &f64| {
            if time.is_nan() {
                "–".to_owned()
            } else {
                format!("{:.*}", if *time < 1e-6 { 3 } else { 1 }, time * 1e6)
            }
        };
        let cells: Vec<String> = times.iter().map(cell).collect();
        println!(
            "| {} | {} | {} | {:.2} | {:.0} |",
            page.name,
            all[0]().len(),
            cells.join(" | "),
            times[1] / times[0],
            times[4] / times[5]
        );
        (page.name, [times[0], times[1], times[2], times[3], times[4]])
    };
    pages().into_iter().map(row).collect()
}
