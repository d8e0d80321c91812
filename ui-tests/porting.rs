#![deny(deprecated)]

use spacebars::{Template, template};

#[derive(Template)]
#[template(path = "pages/unbalanced.hbs")]
struct Unbalanced;

#[derive(Template)]
#[template(path = "pages/unfinished.hbs")]
struct Unfinished;

spacebars::check!("templates/pages");

#[derive(Template)]
#[template(name = "page", source = r#"<template name="page">{{> row user=who}}</template><template name="row">{{usr}}{{currentUser}}{{other}}</template>"#)]
struct Misspelt {
    who: u8,
}

struct Task;

#[derive(Template)]
#[template(name = "page", source = r#"<template name="page">{{> row task=task}}</template><template name="row">{{tone}}</template>"#)]
struct OtherContext {
    task: Task,
}

#[spacebars::helpers(template = "row")]
impl OtherContext {
    fn tone(&self, #[context] _task: &Task) -> u8 {
        0
    }
}

#[spacebars::helper(global = "let")]
fn bind(x: u8) -> bool {
    x > 0
}

fn main() {
    let _ = template!("{{Template.instance.x}}");
    let _ = template!("{{@site.title}} {{#eq 1 1}}{{@number}}{{/eq}}", dialect = "handlebars");
    let _ = template!("{{#let x=1}}{{/let}}", dialect = "handlebars");
    let _ = template!("<{{x}}", dialect = "handlebars");
    let _ = template!("{{#if x}}<svg>{{/if}}", dialect = "handlebars", check_balance = false);
    let _ = template!("<svg>{{#if x}}</svg>{{/if}}</svg>", dialect = "handlebars", check_balance = false);
    let _ = template!("<noscript>{{#if x}}</noscript>{{/if}}</noscript>", dialect = "handlebars", check_balance = false);
    let _ = template!("<svg><foreignObject><p></foreignObject></svg>", dialect = "handlebars");
}
