//! Inclusions that fail. An error in an included file shows how it was reached.

use spacebars::{Template, template};

struct Item {
    label: String,
}

#[derive(Template)]
#[template(path = "outer.html")]
struct Outer {
    items: Vec<Item>,
}

#[derive(Template)]
#[template(source = "{{> nav}} {{> midle}}")]
struct Unknown;

fn main() {
    let _ = template!("{{> leads_to_broken}}");
    let _ = template!("{{> twin}}");
    let _ = template!("{{> icons/star}}");
    let _ = template!("{{> Template.dynamic template=a}}");
    let _ = template!("{{> Template.dynamic name=a}}");
    let _ = template!("{{> Template.contentBlock 1}}");
    let _ = template!("<template name='a'>{{#a}}x{{> Template.contentBlock}}{{/a}}</template>");
    let _ = template!("{{#*inline 'a'}}{{> a}}{{/inline}}<p title='{{> a}}'></p>", dialect = "handlebars");
    let _ = template!("{{#*inline 'a'}}{{> a}}{{/inline}}{{#> a}}<b>{{/a}}", dialect = "handlebars");
}
