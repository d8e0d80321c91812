//! Two hundred values of each kind, from a fixed seed.

use std::fmt;
use std::net::Ipv4Addr;

use chrono::NaiveDate;
use serde_json::{Value, json};

const ITEMS: usize = 200;

pub struct Data {
    pub integer: Vec<i64>,
    pub price: Vec<f64>,
    pub float: Vec<f64>,
    pub boolean: Vec<bool>,
    pub short: Vec<String>,
    pub long: Vec<String>,
    pub non_latin: Vec<String>,
    pub display: Vec<Host>,
    pub option: Vec<Option<String>>,
    pub helper: Vec<u32>,
    pub date: Vec<NaiveDate>,
    pub json: Vec<Value>,
}

#[derive(serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Host {
    Unknown,
    Local,
    #[serde(untagged)]
    Address(Ipv4Addr),
}

impl fmt::Display for Host {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unknown => f.write_str("unknown"),
            Self::Local => f.write_str("local"),
            Self::Address(address) => address.fmt(f),
        }
    }
}

fn items<T>(make: impl Fn(u64) -> T) -> Vec<T> {
    let next = |n: &u64| Some(n.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1));
    std::iter::successors(Some(7), next).skip(1).take(ITEMS).map(|n| make(n >> 33)).collect()
}

fn pick(words: &[&str], n: u64) -> String {
    words[n as usize % words.len()].to_owned()
}

pub fn data() -> Data {
    let word =
        |n| pick(&["oak", "birch", "juniper", "rowan", "silver-fir", "black-poplar", "elm"], n);
    let sentence =
        "The ferry leaves the north quay at dawn, weather allowing, and calls at every island. ";
    let places =
        ["Северная набережная", "東京都港区の桟橋", "Причал у старого маяка", "부산항 여객터미널"];
    Data {
        integer: items(|n| (n % 10_u64.pow(1 + n as u32 % 7)) as i64 - 20),
        price: items(|n| (n % 100_000) as f64 / 100.0),
        float: items(|n| n as f64 / 7_654_321.0),
        boolean: items(|n| n % 3 != 0),
        short: items(word),
        long: items(|n| sentence.repeat(2 + n as usize % 3) + "Tea & cake on board."),
        non_latin: items(|n| pick(&places, n)),
        display: items(|n| match n % 3 {
            0 => Host::Unknown,
            1 => Host::Local,
            _ => Host::Address(Ipv4Addr::from(n as u32)),
        }),
        option: items(|n| (n % 4 != 0).then(|| word(n))),
        helper: items(|n| n as u32 % 100),
        date: items(|n| NaiveDate::default() + chrono::Days::new(n % 25_000)),
        json: items(|n| json!({ "id": n, "name": word(n), "open": true })),
    }
}
