//! Calls that do not fit their helper.

use spacebars::{Template, helper};

#[helper]
fn label(text: &str, prefix: &str, suffix: Option<&str>) -> String {
    format!("{prefix}{text}{}", suffix.unwrap_or(""))
}

#[derive(Template)]
#[template(path = "calls.html")]
struct Tag {
    name: String,
    count: u32,
}

fn main() {}
