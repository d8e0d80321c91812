//! Templates that are loaded at run time. Each render starts from Rust structs, so converting them
//! is timed too.

use std::hint::black_box;

use serde::Serialize;

use crate::timing::interleaved;

const HANDLEBARS: [&str; 2] = [
    "<h1>{{title}}</h1><ul>{{#each parcels}}{{> row}}{{/each}}</ul>",
    "<li class=\"{{#if late}}late{{else}}due{{/if}}\"><a href=\"/parcels/{{id}}\">{{label}}</a> \
     {{sender.town}}{{#each stops}} <i>{{this}}</i>{{/each}}</li>",
];
const JINJA: [&str; 2] = [
    r#"<h1>{{title}}</h1><ul>{% for parcel in parcels %}{% include "row.html" %}{% endfor %}</ul>"#,
    "<li class=\"{% if parcel.late %}late{% else %}due{% endif %}\"><a \
     href=\"/parcels/{{parcel.id}}\">{{parcel.label}}</a> {{parcel.sender.town}}{% for stop in \
     parcel.stops %} <i>{{stop}}</i>{% endfor %}</li>",
];

#[derive(Serialize)]
struct Sender {
    town: &'static str,
    street: String,
}

#[derive(Serialize)]
struct Parcel {
    id: usize,
    label: String,
    late: bool,
    sender: Sender,
    stops: Vec<&'static str>,
}

#[derive(Serialize)]
struct Depot {
    title: &'static str,
    parcels: Vec<Parcel>,
}

fn depot(count: usize) -> Depot {
    let parcel = |id: usize| Parcel {
        id,
        label: format!("Nuts & bolts, box {id}"),
        late: id.is_multiple_of(7),
        sender: Sender { town: "Narvik", street: format!("Quay {id}") },
        stops: ["Bodø", "Molde", "Bergen"][..id % 4].to_vec(),
    };
    Depot { title: "Today", parcels: (0..count).map(parcel).collect() }
}

type Engine = Box<dyn Fn(&Depot) -> String>;

/// Each engine with the templates loaded, in the order of the table's columns.
const LOADERS: [fn() -> Engine; 4] = [
    || {
        let mut registry = spacebars::Registry::new();
        for (name, text) in ["page.hbs", "row.hbs"].into_iter().zip(HANDLEBARS) {
            registry.add(name, text).unwrap();
        }
        Box::new(move |data| registry.render("page.hbs", data).unwrap())
    },
    || {
        let mut engine = minijinja::Environment::new();
        for (name, text) in ["page.html", "row.html"].into_iter().zip(JINJA) {
            engine.add_template(name, text).unwrap();
        }
        Box::new(move |data| {
            engine.get_template("page.html").unwrap().render(minijinja::value::Serde(data)).unwrap()
        })
    },
    || {
        let mut engine = tera::Tera::new();
        for (name, text) in ["page.html", "row.html"].into_iter().zip(JINJA).rev() {
            engine.add_raw_template(name, text).unwrap();
        }
        Box::new(move |data| {
            engine.render("page.html", &tera::Context::from_serialize(data).unwrap()).unwrap()
        })
    },
    || {
        let mut engine = handlebars::Handlebars::new();
        for (name, text) in ["page", "row"].into_iter().zip(HANDLEBARS) {
            engine.register_template_string(name, text).unwrap();
        }
        Box::new(move |data| engine.render("page", data).unwrap())
    },
];

fn print_row(name: &str, work: [impl Fn() -> String; 4]) {
    assert!(work.iter().all(|render| render() == work[0]()), "the engines disagree on {name}");
    let times = interleaved(&work.each_ref().map(|work| work as &dyn Fn() -> String));
    let cells: String = times.iter().map(|time| format!(" {:.1} |", time * 1e6)).collect();
    println!(
        "| {name} |{cells} {:.2} |",
        times[1..].iter().copied().fold(f64::MAX, f64::min) / times[0]
    );
}

pub fn measure() {
    println!(
        "| Microseconds | spacebars | minijinja | tera | handlebars-rust | × the fastest |\n\
         |---|--:|--:|--:|--:|--:|"
    );
    let engines = LOADERS.map(|load| load());
    for count in [1, 100, 1000] {
        let data = &depot(count);
        print_row(
            &format!("{count} rows"),
            engines.each_ref().map(|render| move || render(black_box(data))),
        );
    }
    // A registry prepares a template on its first render.
    let data = &depot(1);
    print_row("Load, and render one row", LOADERS.map(|load| move || load()(data)));
}
