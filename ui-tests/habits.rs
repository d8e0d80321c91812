//! What people write out of habit from askama, tera, Svelte, JSX and Rust.

#![deny(deprecated)]

use spacebars::{SafeString, Template, helper, template};

#[helper]
fn raw(text: &str) -> SafeString {
    SafeString::new(text)
}

#[derive(Template)]
#[template(dialect = "handlebars", source = "{% if n %}{# why #}{% endif %}{% include \"a.html\" %}<pre>{% if n %}</pre>")]
struct Jinja;

#[derive(Template)]
#[template(source = "{% for u in users %}{{u}}{% endfor %}")]
struct Loop {
    users: Vec<u8>,
}

#[derive(Template)]
#[template(dialect = "handlebars", source = "{% for u in users %}{{u}}{% endfor %}")]
struct HandlebarsLoop {
    users: Vec<u8>,
}

mod kit {
    #[derive(spacebars::Template)]
    #[template(component, source = "<b>{{label}}</b>")]
    pub struct Badge<'a> {
        label: &'a str,
    }

    pub trait Even {
        fn is_even(&self) -> bool {
            true
        }
    }

    impl Even for super::Names {}
}

#[derive(Template)]
#[template(source = "{{> Badge label=title}}{{isEven}}{{#each u in users}}{{name}}{{/each}}{{#each users}}{{times 2}}{{/each}}{{#if title or users}}{{/if}}")]
struct Names {
    title: String,
    users: Vec<u8>,
}

impl Names {
    fn times(&self, factor: usize) -> usize {
        self.users.len() * factor
    }
}

#[derive(Template)]
#[template(name = "page", source = "<template name='page'>{{> menu a=1}}</template><template name='menu'>{{a}}{{user}}{{note}}</template>")]
struct Hidden {
    user: u8,
}

#[spacebars::helpers(template = "mneu")]
impl Hidden {
    fn one(&self) -> u8 {
        1
    }
}

#[derive(Template)]
#[template(dialect = "handlebars", source = "<script>let a = {{raw code}};</script>")]
struct Script {
    code: String,
}

#[derive(Template)]
#[template(path = concat!(env!("OUT_DIR_OF_NOBODY"), "/page.html"))]
struct NoBuildScript;

fn main() {
    let _ = template!("<Badge label='New' />");
    let _ = template!("{{#each i in 1..n}}{{/each}}");
    let _ = template!("{{#each (i, u) in users}}{{/each}}");
    let _ = template!("{{#each users as u}}{{/each}}");
    let _ = template!("{{price:.2}}");
    let _ = template!("{#if n}some{/if}");
    let _ = template!("{{> badge label='Hi {{name}}'}}");
    let _ = template!("{{users[0]}}");
    let _ = template!("{{#if let Some(n) = votes}}{{/if}}");
    let _ = template!("{{title | shout}}");
    let _ = template!("{{title|safe}}");
    let _ = template!("{{users.len()}}");
    let _ = template!("{{shout &title}}");
    let _ = template!("{{#for u in users}}{{/for}}");
    let _ = template!("{{#if a}}{{endif}}");
    let _ = template!("{{#match a}}{{when Some(n)}}{{/match}}");
    let _ = template!("{{#match a}}{{when Some n}}{{/match}}");
    let _ = template!("{{#match a}}{{when 1}}{{/match}}");
    let _ = template!("{{#match a}}{{when _}}{{/match}}");
    let _ = template!("{{#match a}}{{when A::B}}{{when None}}{{/match}}");
    let _ = template!(r#"{{#*fill "a"}}{{/fill}}"#);
    let _ = template!(
        r#"<template name="a">{{#b}}{{#*fill "haed"}}{{/fill}}{{/b}}</template><template name="b">{{#*slot "head"}}{{/slot}}</template>"#,
        name = "a"
    );
}
