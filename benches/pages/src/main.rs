//! Pages with components, block helpers and built-ins, beside the same pages written out flat for
//! sailfish and askama. `docs/performance.md` explains them.
//!
//! With a page's name as the argument, it renders only ours for five seconds, for a profiler.

mod data;
#[path = "../../src/timing.rs"]
mod timing;

use std::hint::black_box;
use std::time::Instant;

use spacebars::{Attributes, Block, Template, helper};

use self::data::{Data, data};

#[derive(Template)]
#[template(
    component,
    source = r#"<div class="card {{tone}}"><h3>{{title}}</h3>{{> Template.contentBlock}}</div>"#
)]
struct Card<'a> {
    title: &'a str,
    tone: &'a str,
}

#[derive(Template)]
#[template(component, source = r#"<span class="badge">{{label}}</span>"#)]
struct Badge<'a> {
    label: &'a str,
}

#[derive(Template)]
#[template(
    component,
    source = r#"<button class="button" type="button" {{rest}}>{{> Template.contentBlock}}</button>"#
)]
struct Button<'a> {
    #[keywords]
    rest: Attributes<'a>,
}

#[derive(Template)]
#[template(
    component,
    source = r#"<div><h3>{{#*slot "head"}}Order{{/slot}}</h3>{{> Template.contentBlock}}</div>"#
)]
struct Panel;

#[derive(Template)]
#[template(component, path = "pages.html", name = "grid", slots(column(label: &str) as |&T|))]
struct Table<'a, T> {
    rows: &'a [T],
}

#[helper]
fn times(count: u32, block: &mut Block<'_>) {
    for _ in 0..count {
        block.render(&());
    }
}

#[helper]
fn grade(stars: u32) -> &'static str {
    ["poor", "fair", "good"][stars as usize / 2]
}

struct Page {
    name: &'static str,
    /// spacebars, sailfish and askama.
    engines: [fn(&Data) -> String; 3],
}

macro_rules! page {
    ($name:literal, $sailfish:literal, $askama:literal) => {{
        #[derive(Template)]
        #[template(path = "pages.html", name = $name)]
        struct Ours<'a>(&'a Data);
        #[derive(sailfish::Template)]
        #[template(path = $sailfish)]
        struct Sailfish<'a> {
            d: &'a Data,
        }
        #[derive(askama::Template)]
        #[template(path = $askama, escape = "html")]
        struct Askama<'a> {
            d: &'a Data,
        }
        Page {
            name: $name,
            engines: [
                |d| Ours(d).render().unwrap(),
                |d| sailfish::Template::render(&Sailfish { d }).unwrap(),
                |d| askama::Template::render(&Askama { d }).unwrap(),
            ],
        }
    }};
}

fn main() {
    let pages = [
        page!("components", "components.stpl", "components.j2"),
        page!("attributes", "attributes.stpl", "attributes.j2"),
        page!("slots", "slots.stpl", "slots.j2"),
        page!("columns", "columns.stpl", "columns.j2"),
        page!("arithmetic", "arithmetic.stpl", "arithmetic.j2"),
        page!("blocks", "blocks.stpl", "blocks.j2"),
        page!("links", "links.stpl", "links.j2"),
        page!("dates", "dates.stpl", "dates.j2"),
        page!("application", "application.stpl", "application.j2"),
    ];
    let data = data();
    let wanted = std::env::args().nth(1);
    if let Some(page) = pages.iter().find(|page| Some(page.name) == wanted.as_deref()) {
        let start = Instant::now();
        while start.elapsed().as_secs() < 5 {
            black_box(page.engines[0](black_box(&data)));
        }
        return;
    }
    println!("| Page | spacebars | sailfish | askama | × the faster |\n|---|--:|--:|--:|--:|");
    for Page { name, engines } in pages {
        let [ours, sailfish, askama] =
            engines.map(|engine| engine(&data).replace("&#38;", "&amp;"));
        assert!(ours == sailfish && ours == askama, "{ours:.600}\n{sailfish:.600}\n{askama:.600}");
        let data = &data;
        let [ours, sailfish, askama] = engines.map(|engine| move || engine(black_box(data)));
        let seconds = timing::interleaved(&[&ours, &sailfish, &askama]);
        let [ours, sailfish, askama] = [0, 1, 2].map(|at| seconds[at] * 1e6);
        let ratio = sailfish.min(askama) / ours;
        println!("| {name} | {ours:.1} | {sailfish:.1} | {askama:.1} | {ratio:.2} |");
    }
}
