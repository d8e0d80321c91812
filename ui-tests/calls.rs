//! Calls that do not fit their helper.

use spacebars::{Template, helper};

#[helper]
fn label(text: &str, prefix: &str, suffix: Option<&str>) -> String {
    format!("{prefix}{text}{}", suffix.unwrap_or(""))
}

trait Priced {}

#[helper]
fn price(_item: &impl Priced) -> u32 {
    0
}

#[derive(Template)]
#[template(path = "calls.html")]
struct Tag {
    name: String,
    count: u32,
}

#[helper]
fn concat(first: &str, second: &str) -> String {
    format!("{first}{second}")
}

#[derive(Template)]
#[template(source = "{{concat name count}}\n{{concat name}}")]
struct Replaced {
    name: String,
    count: u32,
}

fn main() {}
