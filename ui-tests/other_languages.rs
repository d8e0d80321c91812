//! What people bring from other template languages.

use spacebars::{Template, template};

#[derive(Template)]
#[template(source = "{{self.name}} {{#if name}}{{elseif name}}{{/if}}")]
struct Page {
    name: String,
}

fn main() {
    let _ = template!("{{name | upper}}");
    let _ = template!("{{#if a == 1}}{{/if}}");
    let _ = template!("{{#if a != 1}}{{/if}}");
    let _ = template!("{{#if a && b}}{{/if}}");
    let _ = template!("{{#if !a}}{{/if}}");
    let _ = template!("{{items.len()}}");
    let _ = template!("{{f a, b}}");
    let _ = template!("{{#for item in items}}{{item}}{{/for}}");
}
