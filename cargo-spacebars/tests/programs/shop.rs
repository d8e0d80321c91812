//! A program that renders its pages for each line on its input.

use std::sync::atomic::{AtomicU32, Ordering};

use serde_json::json;
use spacebars::{Block, Later, Template, helper};

struct User {
    name: &'static str,
    home: &'static str,
    #[allow(dead_code)]
    email: &'static str,
}

enum Status {
    Open,
    #[allow(dead_code)]
    Late(u8),
}

struct Item {
    title: &'static str,
    price: u32,
    sold: bool,
    status: Status,
}

#[derive(Template)]
#[template(path = "shop.html")]
#[allow(dead_code)]
struct Shop {
    title: &'static str,
    user: User,
    items: Vec<Item>,
    unused_note: Option<&'static str>,
    unused_tags: Vec<u8>,
}

#[spacebars::helpers(template = "shop")]
impl Shop {
    fn tone(&self) -> &str {
        "dark"
    }
}

#[derive(Template)]
#[template(path = "data.hbs")]
struct Data(serde_json::Value);

#[derive(Template)]
#[template(path = "parts.html")]
#[allow(dead_code)]
struct Parts {
    title: &'static str,
    ships: Later<u8>,
    lost: Later<Result<u8, &'static str>>,
    unused: Later<u8>,
}

#[helper]
fn t(key: &str) -> String {
    format!("[{key}]")
}

#[helper]
fn money(cents: u32, currency: Option<&str>) -> String {
    format!("{cents}{}", currency.unwrap_or("c"))
}

#[helper]
fn greet(user: &User, word: &str) -> String {
    format!("{word} {}", user.name)
}

#[helper]
fn repeat(times: usize, block: &mut Block<'_>) {
    (0..times).for_each(|_| block.render(&()));
}

#[helper(global)]
fn site_name() -> &'static str {
    "Harbour"
}

/// No template has this name when the program is built.
#[helper(global)]
fn port_fee() -> u32 {
    5
}

static COUNT: AtomicU32 = AtomicU32::new(0);

#[helper(global)]
fn next_id() -> u32 {
    COUNT.fetch_add(1, Ordering::Relaxed)
}

fn main() {
    let item = |title, price, sold| Item { title, price, sold, status: Status::Open };
    let shop = Shop {
        title: "A & B",
        user: User { name: "Ines", home: "javascript:go()", email: "i@example.org" },
        items: vec![item("Rope", 250, false), item("Oar", 900, true)],
        unused_note: Some("<note>"),
        unused_tags: vec![1, 2],
    };
    let data = Data(
        json!({"name": "Tern", "crew": [{"name": "Omar", "age": 31}, {"name": "Bo", "age": 9}], "port": {"city": "Bodø"}, "portFee": 0}),
    );
    let parts = Parts {
        title: "Port",
        ships: Later::ready(3),
        lost: Later::ready(Err("fog")),
        unused: Later::ready(7),
    };
    for line in std::io::stdin().lines().map(Result::unwrap) {
        COUNT.store(0, Ordering::Relaxed);
        let page = match &*line {
            "shop" => shop.render(),
            "data" => data.render(),
            "parts" => parts.render(),
            "count" => (&parts).only([Parts::COUNT]).render(),
            _ => Ok(shop.to_string()),
        };
        println!("{}", json!(page.unwrap_or_else(|error| format!("{:?} {error}", error.kind()))));
    }
}
