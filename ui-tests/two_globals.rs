//! Two global helpers of one name.

#[spacebars::helper(global = "_")]
fn translate(key: &str) -> &str {
    key
}

#[spacebars::helper(global = "_")]
fn localise(key: &str) -> &str {
    key
}

fn main() {}
