//! What the pages show.

use chrono::{DateTime, Utc};

pub struct Data {
    pub base: String,
    pub user: String,
    pub orders: Vec<Order>,
}

pub struct Order {
    pub id: u64,
    pub slug: String,
    pub title: String,
    pub tone: &'static str,
    pub price: u32,
    pub count: u32,
    pub stars: u32,
    pub tags: Vec<String>,
    pub placed: DateTime<Utc>,
}

pub fn data() -> Data {
    let words = ["rope", "anchor", "chart & compass", "sail", "oar", "lantern", "net"];
    let order = |n: u32| Order {
        id: 1000 + u64::from(n) * 37,
        slug: format!("{}-{n}", words[n as usize % 2]),
        title: format!("A new {} for boat {n}", words[n as usize % 7]),
        tone: ["ok", "late", "warning"][n as usize % 3],
        price: 250 + n * 13,
        count: 1 + n % 9,
        stars: 1 + n % 5,
        tags: words.iter().skip(n as usize % 4).take(3).map(|word| (*word).to_owned()).collect(),
        placed: DateTime::from_timestamp(1_770_000_000 + i64::from(n) * 40_009, 0).unwrap(),
    };
    Data {
        base: "https://harbour.example".to_owned(),
        user: "Ines".to_owned(),
        orders: (0..200).map(order).collect(),
    }
}
