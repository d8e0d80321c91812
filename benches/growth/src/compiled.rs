//! Compiled templates, on Rust data and on JSON.

use std::collections::BTreeMap;

use serde_json::{Value, json};
use spacebars::{Template, template};

use crate::Table;

/// A list, a map and a text, each of `size` parts.
pub fn data(size: usize) -> Value {
    let row = |id| json!({"id": id, "key": format!("data-k{id}"), "name": "Salt & rope"});
    let rows: Vec<Value> = (0..size).map(row).collect();
    json!({"title": "Stock", "rows": rows, "map": map(size), "text": "Bodø & <b> ".repeat(size)})
}

fn map(size: usize) -> BTreeMap<String, usize> {
    (0..size).map(|id| (format!("data-k{id}"), id)).collect()
}

pub fn measure(table: &Table) {
    table.row("compiled: render", 1000, |size, cost| {
        let rows: Vec<_> = map(size).into_iter().collect();
        let page = template!("{{#each rows}}<a href=\"/{{[1]}}\">{{[0]}}</a>{{/each}}");
        cost.of(|| Ok(page.render()?))
    });
    table.row("compiled: write_to", 1000, |size, cost| {
        let page = template!("{{#each rows}}<p>{{this}}</p>{{/each}}", rows = 0..size);
        cost.of(|| Ok(page.write_to(&mut std::io::sink())?))
    });
    table.row("compiled: attribute map", 200, |size, cost| {
        let page = template!("<p id=a {{map}}></p>", map = map(size));
        cost.of(|| Ok(page.render()?))
    });
    macro_rules! on_json {
        ($($name:literal: $source:tt,)*) => {$(
            table.row(concat!("on JSON: ", $name), 500, |size, cost| {
                let data = &data(size);
                let page = template!($source, data = data);
                cost.of(|| Ok(page.render()?))
            });
        )*};
    }
    on_json! {
        "render": "{{#each data.rows}}<a href=\"/{{id}}\">{{name}}</a>{{/each}}",
        "text in each place": "<a href=\"/?q={{data.text}}\" onclick=\"f({{data.text}})\">\
                               {{data.text}}</a>",
        "data in a script": "<script>f({{data}})</script>",
        "attribute map": "<p id=a {{data.map}}></p>",
        "`#with @root` in a loop": "{{#each data.rows}}{{#with @root}}{{data.title}}{{/with}}\
                                    {{/each}}",
        "`contains map key`": "{{#each data.rows}}{{contains @root.data.map key}}{{/each}}",
        "`lookup map key`": "{{#each data.rows}}{{lookup @root.data.map key}}{{/each}}",
    }
    table.row("to_context", 1000, |size, cost| {
        let map = map(size);
        cost.of(|| Ok(spacebars::to_context(&map)?))
    });
}
