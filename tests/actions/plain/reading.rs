//! What a plain form cannot tell, and what is made of that.

#![allow(dead_code, reason = "most fields are only printed")]

use chrono::{DateTime, NaiveDateTime, Utc};
use serde::Deserialize;
use spacebars::forms::{FieldProblem, Input, Invalid, Rules, Submitted, Wording, Zone};
use spacebars::live::{Tab, Visitor};
use spacebars::{ProvidedValues, Template};

use super::{get, post, told};

async fn read<T: serde::de::DeserializeOwned + std::fmt::Debug>(body: &str) -> String {
    told(&post::<T>(body).await.0)
}

#[derive(Debug, Deserialize)]
struct Flat<T> {
    #[serde(flatten)]
    inner: T,
}

#[tokio::test]
async fn what_is_not_sent_is_unticked_and_other_fields_keep_their_defaults() {
    #[derive(Debug, Deserialize)]
    struct Alerts {
        mail: bool,
    }
    #[derive(Debug, Deserialize)]
    #[serde(default)]
    struct Settings {
        #[serde(alias = "letters")]
        news: bool,
        days: Vec<u8>,
        alerts: Alerts,
        size: u8,
        port: Option<String>,
    }
    impl Default for Settings {
        fn default() -> Self {
            let alerts = Alerts { mail: true };
            Self { news: true, days: vec![1], alerts, size: 9, port: Some("Vik".into()) }
        }
    }
    let rest = r#"days: [], alerts: Alerts { mail: false }, size: 9, port: Some("Vik") }"#;
    assert_eq!(read::<Settings>("").await, format!("Settings {{ news: false, {rest}"));
    for ticked in ["news=on", "letters=on"] {
        assert_eq!(read::<Settings>(ticked).await, format!("Settings {{ news: true, {rest}"));
    }
    assert_eq!(read::<Settings>("size=x&days=y").await.matches("whole number").count(), 2);
}

#[tokio::test]
async fn a_field_that_could_be_in_either_of_two_rows_is_refused() {
    #[derive(Debug, Deserialize)]
    struct Line {
        n: u8,
        ok: bool,
    }
    #[derive(Debug, Deserialize)]
    struct Order {
        l: Vec<Line>,
    }
    for (body, expected) in [
        ("l[].n=1&l[].ok=on&l[].n=2&l[].ok=on", vec![true, true]),
        ("l[].n=1&l[].n=2&l[].ok=on", vec![false, true]),
        ("l[].n=1&l[].ok=on&l[].id=a&l[].n=2&l[].id=b", vec![true, false]),
        ("l[0].n=1&l[1].ok=on&l[1].n=2", vec![false, true]),
    ] {
        let lines = post::<Order>(body).await.0.unwrap().l;
        assert_eq!(lines.iter().map(|line| line.ok).collect::<Vec<_>>(), expected, "{body}");
    }
    for body in [
        "l[].n=1&l[].ok=on&l[].n=2",
        "l[].ok=on&l[].n=1&l[].n=2&l[].ok=on&l[].n=3",
        "l[].n=1&l[].ok=0&l[].ok=1&l[].n=2&l[].ok=0",
    ] {
        assert!(read::<Order>(body).await.ends_with("could belong to more than one row"), "{body}");
    }
}

#[tokio::test]
async fn rows_that_have_nothing_but_boxes_need_indices() {
    #[derive(Debug, Deserialize)]
    struct Rights {
        read: bool,
        write: bool,
        owner: Option<String>,
        #[serde(default)]
        tags: Vec<u8>,
    }
    #[derive(Debug, Deserialize)]
    struct Flat {
        #[serde(flatten)]
        _rights: Rights,
    }
    #[derive(Debug, Deserialize)]
    struct Table<T> {
        rows: Vec<T>,
    }
    for body in [
        "rows[].read=on&rows[].write=on",
        "rows[].read=1&rows[].write=yes",
        "rows[].read=on&rows[].read=on",
        "rows[].read=on&rows[].unread=on",
        "rows[].write=on",
    ] {
        for told in [read::<Table<Rights>>(body).await, read::<Table<Flat>>(body).await] {
            assert!(told.ends_with("could belong to more than one row"), "{body}: {told}");
        }
    }
    for body in ["rows[].read=on&rows[].owner=ann", "rows[].tags[]=1&rows[].tags[]=2"] {
        assert!(read::<Table<Rights>>(body).await.ends_with("more than one row"), "{body}");
    }
    for body in [
        "rows[0].read=on&rows[0].write=on",
        "rows[].id=7&rows[].read=on&rows[].write=on",
        "rows[].owner=&rows[].read=on&rows[].write=on",
    ] {
        let rows = post::<Table<Rights>>(body).await.0.unwrap().rows;
        let [Rights { read: true, write: true, owner: None, tags }] = &rows[..] else {
            panic!("{body}: {rows:?}");
        };
        assert!(tags.is_empty());
    }
}

#[tokio::test]
async fn no_is_false_in_any_case_and_a_year_has_four_digits() {
    #[derive(Debug, Deserialize)]
    struct One<T> {
        a: T,
    }
    for word in ["False", "No", "OFF", "+no"] {
        assert!(!post::<One<bool>>(&format!("a={word}")).await.0.unwrap().a, "{word}");
    }
    assert!(post::<One<bool>>("a=Yes").await.0.unwrap().a);
    assert_eq!(read::<One<chrono::NaiveDate>>("a=27-01-02").await, "a: must be a date");
    assert_eq!(
        read::<One<Option<NaiveDateTime>>>("a=27-01-02T10:00:00").await,
        "a: must be a date"
    );
    assert!(post::<One<chrono::NaiveDate>>("a=0027-01-02").await.0.is_ok());
    assert_eq!(post::<One<String>>("a=27-01-02").await.0.unwrap().a, "27-01-02");
}

#[derive(Debug, Deserialize)]
struct Times {
    chrono: DateTime<Utc>,
    jiff: jiff::Timestamp,
    time: time::OffsetDateTime,
    local: NaiveDateTime,
}

fn times(text: &str) -> String {
    ["chrono", "jiff", "time", "local"].map(|name| format!("{name}={text}")).join("&")
}

#[tokio::test]
async fn an_instant_needs_a_zone_or_an_offset() {
    let body = times("2027-07-01T12:30");
    for invalid in [post::<Times>(&body).await.0.err(), post::<Flat<Times>>(&body).await.0.err()] {
        let invalid = invalid.unwrap();
        assert_eq!(invalid.get("chrono"), Some("needs a time zone"), "{invalid}");
        assert_eq!((invalid.get("jiff"), invalid.get("local")), (invalid.get("chrono"), None));
    }
    let mut has_run = false;
    let refused = post::<Times>(&body).await.0.with_rules(|_, _| has_run = true).unwrap_err();
    assert!(has_run && refused.get("time") == Some("needs a time zone"));
    let given = post::<Times>(&times("2027-07-01T12:30%2B02:00")).await.0.unwrap();
    assert_eq!(given.chrono.to_string(), "2027-07-01 10:30:00 UTC");
    let rows = read::<std::collections::BTreeMap<String, Vec<DateTime<Utc>>>>(
        "at[0]=2027-07-01T12:30&at[1]=2027-07-01T12:30Z&at[2]=2027-07-01T12:31",
    );
    assert_eq!(rows.await, "at[0]: needs a time zone; at[2]: needs a time zone");
}

#[tokio::test]
async fn the_application_may_know_the_zone() {
    let zone = Zone::new("America/St_Johns", |local| {
        (local != "2027-03-14T02:30:00.000000000").then_some(-9000)
    });
    let body = times("2027-07-01T12:30");
    let provided = ProvidedValues::new().with(zone.clone()).around(post::<Times>(&body)).await.0;
    for read in [provided, post::<()>(&body).await.1.read_in::<Times>(&zone)] {
        let Times { chrono, jiff, time, local } = read.unwrap();
        assert_eq!(chrono.to_string(), "2027-07-01 15:00:00 UTC");
        assert_eq!([jiff.as_second(), time.unix_timestamp()], [chrono.timestamp(); 2]);
        assert_eq!(local.to_string(), "2027-07-01 12:30:00");
    }
    let skipped = post::<()>(&times("2027-03-14T02:30")).await.1.read_in::<Times>(&zone);
    let skipped = skipped.unwrap_err();
    assert_eq!(skipped.get("jiff"), Some("is skipped or repeated when the clocks change"));
    assert_eq!(skipped.iter().count(), 3);
}

#[derive(Debug, Deserialize)]
struct Trip {
    port: String,
    seats: u8,
    price: f32,
}

#[tokio::test]
async fn the_text_is_there_whether_or_not_it_parsed() {
    let body = "csrf=a%2Bb&port=Bod%C3%B8+%0D%0Ahavn&seats=x&price=1&l[7].n=1&l[2].n=&do=add";
    let Submitted(trip, entered) = post::<Trip>(body).await;
    assert_eq!(told(&trip), "seats: must be a whole number");
    assert_eq!((entered.get("csrf"), entered.get("do")), (Some("a+b"), Some("add")));
    assert_eq!(entered.get("port"), Some("Bodø \nhavn"));
    assert_eq!(entered.rows("l"), ["7", "2"]);
    assert_eq!(spacebars::template!("{{entered.seats}}").render().unwrap(), "x");
    assert!(!format!("{entered:?}{trip:?}").contains("havn"));
    let Submitted(trip, _) = get::<Trip>("/?port=A&seats=2.0&price=1").await;
    assert_eq!(told(&trip), r#"Trip { port: "A", seats: 2, price: 1.0 }"#);
}

#[derive(Template, Default)]
#[template(source = r#"<form {{on "submit" book}}>{{tab.invalid}}</form>"#)]
struct Booking {
    tab: Tab<Self>,
}

impl Booking {
    fn book(&self, trip: Input<Trip>) -> Result<(), Invalid> {
        trip.map(drop)
    }
}

#[tokio::test]
async fn one_wording_serves_both_kinds_of_form() {
    let wording = Wording::new(|problem, field| match problem {
        FieldProblem::TooLarge => Some(format!("for mange {field}")),
        _ => None,
    });
    let expected = "seats: for mange seats; price: must be a number";
    let values = ProvidedValues::new().with(wording.clone());
    assert_eq!(values.around(read::<Trip>("port=&seats=300&price=x")).await, expected);
    let mut visitor = Visitor::new(Booking::default().provide(wording));
    let fields = [("port", ""), ("seats", "300"), ("price", "x")];
    visitor.find("book").submit(&fields).await.unwrap();
    assert_eq!(visitor.view().tab.invalid().to_string(), expected);
}
