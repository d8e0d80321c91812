//! One loaded page, by the size of its data and of its text.

use serde_json::json;
use spacebars::Registry;

use crate::compiled::data;
use crate::{Table, repeated};

const BY_DATA: &[(&str, &str)] = &[
    ("render", "{{#each rows}}<a href=\"/{{id}}\">{{name}}</a>{{/each}}"),
    ("text in each place", "<a href=\"/?q={{text}}\" onclick=\"f({{text}})\">{{text}}</a>"),
    ("data in a script", "<script>f({{this}})</script>"),
    ("`#each` of a map", "{{#each map}}{{@key}}{{this}}{{/each}}"),
    ("attribute map", "<p id=a {{map}}></p>"),
    ("`#with @root` in a loop", "{{#each rows}}{{#with @root}}{{title}}{{/with}}{{/each}}"),
    ("`helper @root` in a loop", "{{#each rows}}{{one @root}}{{/each}}"),
    ("`ne ../rows null`", "{{#each rows}}{{ne ../rows null}}{{/each}}"),
    ("`eq ../rows ../rows`", "{{#each rows}}{{eq ../rows ../rows}}{{/each}}"),
    ("`../rows.length`", "{{#each rows}}{{../rows.length}}{{/each}}"),
    ("`contains map key`", "{{#each rows}}{{contains ../map key}}{{/each}}"),
    ("`lookup map key`", "{{#each rows}}{{lookup ../map key}}{{/each}}"),
];

/// A name, a file, and the text that is repeated in it.
const BY_TEXT: &[(&str, &str, &str)] = &[
    ("tags", "page.html", "<p title=\"{{aN}}\">{{#if bN}}{{cN}}{{/if}}</p>\n"),
    ("tags in Handlebars", "page.hbs", "<p title=\"{{aN}}\">{{#if bN}}{{cN}}{{/if}}</p>\n"),
    ("inline partials", "page.hbs", "{{#*inline \"pN\"}}<p>{{a}}</p>{{/inline}}{{> pN}}"),
];

pub fn measure(table: &Table) {
    for (name, source) in BY_DATA {
        table.row(&format!("loaded: {name}"), 500, |size, cost| {
            let mut registry = Registry::new();
            let data = data(size);
            registry.closure("one", |_| Ok(1)).add("page.html", source)?;
            registry.render("page.html", &data)?;
            cost.of(|| Ok(registry.render("page.html", &data)?))
        });
    }
    for (name, file, piece) in BY_TEXT {
        table.row(&format!("loaded: add and prepare, by {name}"), 100, |size, cost| {
            let mut registry = Registry::new();
            let text = repeated(piece, size);
            cost.of(|| Ok(registry.add(file, text).and_then(|()| registry.render(file, &()))?))
        });
    }
    table.row("loaded: render_source", 100, |size, cost| {
        let text = repeated("<p>{{aN}}</p>", size);
        cost.of(|| Ok(Registry::new().render_source(&text, &())?))
    });
    table.row("loaded: partials that data chooses in turn", 30, |size, cost| {
        let mut registry = Registry::new();
        registry.add("page.hbs", "{{> (lookup this \"kind\")}}")?;
        (0..size).try_for_each(|n| registry.add(format!("p{n}.hbs"), "<p>{{kind}}</p>"))?;
        let render = |n| registry.render("page.hbs", &json!({"kind": format!("p{n}")})).map(drop);
        (0..size).try_for_each(render)?;
        cost.of(|| Ok((0..size).try_for_each(render)?))
    });
}
