//! Forms as browsers send them, read as typed values.

use std::collections::BTreeMap;
use std::fmt::Debug;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use spacebars::Template;
use spacebars::live::{Input, Invalid, Visitor};

#[derive(Template)]
#[template(
    source = r#"<form {{on "submit" save}}><i>{{invalid.age}}</i>{{#if invalid}}{{invalid}}{{/if}}</form>"#
)]
struct Form<T: DeserializeOwned + Send + 'static> {
    saved: Option<T>,
    invalid: Invalid,
}

impl<T: DeserializeOwned + Send + 'static> Form<T> {
    fn save(&mut self, input: Input<T>) {
        self.invalid = input.map(|value| self.saved = Some(value)).err().unwrap_or_default();
    }
}

async fn submitted<T: DeserializeOwned + Send + 'static>(query: &str) -> Visitor<Form<T>> {
    let fields: Vec<_> = query.split('&').filter_map(|field| field.split_once('=')).collect();
    let mut visitor = Visitor::new(Form { saved: None, invalid: Invalid::default() });
    visitor.find("save").submit(&fields).await.unwrap();
    visitor
}

async fn read<T: DeserializeOwned + Debug + Send + 'static>(query: &str) -> String {
    let visitor = submitted::<T>(query).await;
    visitor
        .view()
        .saved
        .as_ref()
        .map_or(visitor.view().invalid.to_string(), |value| format!("{value:?}"))
}

#[derive(Debug, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
enum Rank {
    Mate,
    Cook,
}

#[derive(Debug, Deserialize, PartialEq)]
struct Sailor {
    name: String,
    age: u8,
    swims: bool,
    knots: Vec<u32>,
    height: Option<f32>,
    rank: Rank,
    #[serde(default = "home", alias = "from")]
    port: String,
}

fn home() -> String {
    "Bodø".into()
}

#[tokio::test]
async fn what_browsers_leave_out_or_repeat_is_understood() {
    let least = Sailor {
        name: String::new(),
        age: 7,
        swims: false,
        knots: vec![],
        height: None,
        rank: Rank::Cook,
        port: home(),
    };
    assert_eq!(
        submitted("name=&age= 7&height=&rank=cook&unknown=1").await.view().saved,
        Some(least)
    );
    let most = Sailor {
        name: "A".into(),
        age: 7,
        swims: true,
        knots: vec![2, 1],
        height: Some(1.5),
        rank: Rank::Mate,
        port: "X".into(),
    };
    let query = "knots=2&name=A&age=7&swims=false&swims=on&knots=1&height=1.5&rank=mate&from=X";
    assert_eq!(submitted(query).await.view().saved, Some(most));
}

#[tokio::test]
async fn every_wrong_field_has_a_message() {
    assert_eq!(
        read::<Sailor>("name=A&age=-1&knots=1&knots=x&height=NaN&rank=king").await,
        "age: cannot be negative; height: must be a number; knots: must be a whole number; rank: is not one of the choices"
    );
    assert_eq!(read::<Sailor>("age=1&name=A").await, "rank: is required");
    let html = submitted::<Sailor>("name=&age=&rank=cook").await.html().unwrap();
    assert_eq!(html, "<form><i>is required</i>age: is required</form>");
}

#[tokio::test]
async fn one_field_is_a_plain_value() {
    assert_eq!(read::<bool>("").await, "false");
    assert_eq!(read::<bool>("box=anything").await, "true");
    assert_eq!(read::<Option<i8>>("n=").await, "None");
    assert_eq!(read::<Option<i8>>("n=-200").await, "n: is too small");
    assert_eq!(read::<Vec<Rank>>("r=cook&r=mate").await, "[Cook, Mate]");
    assert_eq!(read::<std::net::Ipv4Addr>("ip=").await, "ip: is required");
    assert_eq!(read::<BTreeMap<String, u8>>("b=2&a=1").await, r#"{"a": 1, "b": 2}"#);
}

#[tokio::test]
async fn endless_mistakes_end() {
    let query: String = (0..1000).map(|n| format!("f{n}=x&")).collect();
    assert!(read::<BTreeMap<String, u8>>(&query).await.ends_with("; has too many mistakes"));
}
