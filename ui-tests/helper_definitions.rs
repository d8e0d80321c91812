//! Functions that cannot be helpers.

use spacebars::{Block, helper, helpers};

#[helper]
async fn waits() {}

#[helper]
fn changes(_text: &mut String) {}

#[helper]
fn by_value(#[context] _n: u8) {}

#[helper]
fn slice(#[rest] _all: &[u8]) {}

#[helper]
fn unpaired(#[keywords] _all: Vec<u8>) {}

#[helper]
fn twice(#[rest] _a: Vec<u8>, #[rest] _b: Vec<u8>) {}

#[helper(public)]
fn option() {}

#[helper]
fn returns(_block: &mut Block<'_>) -> u8 {
    1
}

#[helper]
struct NoFunction;

struct Page;

impl Page {
    #[helper]
    fn method(&self) {}
}

#[helpers]
impl Page {
    fn mutates(&mut self) {}
}

#[helpers]
fn free() {}

#[helper]
fn provided_text(#[provided] _language: &str) {}

#[helper]
fn provided_anything<T>(#[provided] _value: &T) {}

fn main() {}
