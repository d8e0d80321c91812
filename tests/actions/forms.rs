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
        "age: cannot be negative; knots: must be a whole number; height: must be a number; rank: is not one of the choices"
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

thread_local!(static READINGS: std::cell::Cell<usize> = const { std::cell::Cell::new(0) });

/// A number that counts how often one is read.
#[derive(Debug, Deserialize)]
#[serde(try_from = "String")]
struct Counted;

impl TryFrom<String> for Counted {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        READINGS.set(READINGS.get() + 1);
        text.parse::<u8>().map(|_| Self).map_err(|_| "is odd")
    }
}

#[tokio::test]
async fn a_wrong_row_does_not_have_the_others_read_again() {
    type Rows = BTreeMap<String, Vec<BTreeMap<String, Counted>>>;
    let query: String = (0..200).map(|n| format!("a[{n}].good=1&a[{n}].bad=x&")).collect();
    let messages: Vec<_> = (0..200).map(|n| format!("a[{n}].bad: is odd")).collect();
    assert_eq!(read::<Rows>(&query).await, messages.join("; "));
    assert!(READINGS.get() < 400 * 4, "{}", READINGS.get());
}

#[tokio::test]
async fn the_items_of_a_tuple_keep_their_types_beside_a_wrong_one() {
    type Pair = BTreeMap<String, (BTreeMap<u8, u8>, Vec<u8>, String)>;
    let query = "p[0][1]=1&p[1][300]=x&p[1][301]=2&p[1][302]=y&p[2]=z";
    assert_eq!(
        read::<Pair>(query).await,
        "p[1][300]: must be a whole number; p[1][302]: must be a whole number"
    );
}

#[tokio::test]
async fn only_the_wrong_items_of_a_tuple_have_messages() {
    /// The fields are under `p`, and each of `wrong` is no whole number.
    async fn check<T: DeserializeOwned + Debug + Send + 'static>(query: &str, wrong: &[&str]) {
        let messages: Vec<_> =
            wrong.iter().map(|name| format!("{name}: must be a whole number")).collect();
        assert_eq!(read::<BTreeMap<String, T>>(query).await, messages.join("; "), "{query}");
    }
    #[derive(Debug, Deserialize)]
    #[allow(dead_code, reason = "it is only printed")]
    struct Rope(u8, String, u8);

    check::<(u8, String)>("p[0]=x&p[1]=hello", &["p[0]"]).await;
    check::<(u8, String)>("p[]=x&p[]=hello", &["p"]).await;
    check::<(u8, String)>("p=x&p=hello", &["p"]).await;
    check::<[u8; 3]>("p[0]=x&p[1]=1&p[2]=y", &["p[0]", "p[2]"]).await;
    check::<(Vec<u8>, Vec<String>)>("p[0][0]=x&p[0][1]=1&p[1][0]=hello", &["p[0][0]"]).await;
    check::<(Vec<u8>, Vec<u8>)>("p[0][0]=1&p[1][0]=x&p[1][1]=y", &["p[1][0]", "p[1][1]"]).await;
    check::<(Line, String, u8)>("p[0].count=x&p[1]=a&p[2]=y", &["p[0].count", "p[2]"]).await;
    let rows = "p[0][0]=x&p[0][1]=a&p[0][2]=1&p[1][0]=1&p[1][1]=b&p[1][2]=y";
    check::<Vec<Rope>>(rows, &["p[0][0]", "p[1][2]"]).await;
    assert_eq!(
        read::<BTreeMap<String, (Rank, String, u8)>>("p[0]=x&p[1]=a&p[2]=y").await,
        "p[0]: is not one of the choices; p[2]: must be a whole number"
    );
    type Flattened<T> = Flat<BTreeMap<String, T>>;
    let query = "name=a&p[0]=x&p[1]=hello&p[2]=y";
    assert_eq!(
        read::<Flattened<(u8, String, u8)>>(query).await,
        "p[0]: must be a number; p[2]: must be a number"
    );
    assert_eq!(
        read::<Flattened<Vec<u8>>>(query).await,
        "p[0]: must be a number; p[1]: must be a number; p[2]: must be a number"
    );
}

#[derive(Debug, Deserialize)]
#[allow(dead_code, reason = "it is only printed")]
struct Line {
    count: u32,
    gift: bool,
}

#[derive(Debug, Deserialize)]
#[allow(dead_code, reason = "it is only printed")]
struct Order {
    tags: Vec<String>,
    lines: Vec<Line>,
    stock: BTreeMap<u32, i8>,
}

#[tokio::test]
async fn names_may_have_lists_structs_and_maps() {
    assert_eq!(
        read::<Order>(
            "tags[]=a&tags[]=b&lines[10].count=2&lines[2][count]=1&lines[2][gift]=on&stock[7]=-1"
        )
        .await,
        r#"Order { tags: ["a", "b"], lines: [Line { count: 1, gift: true }, Line { count: 2, gift: false }], stock: {7: -1} }"#
    );
    assert_eq!(
        read::<Order>("lines[].count=1&lines[].gift=on&lines[].count=2").await,
        "Order { tags: [], lines: [Line { count: 1, gift: true }, Line { count: 2, gift: false }], stock: {} }"
    );
    assert_eq!(
        read::<Order>("tags[0].x=1&lines[0].count=x&lines[1][gift]=on&stock[a]=1").await,
        "tags[0]: must be a single value; lines[0].count: must be a whole number; lines[1][count]: is required; stock[a]: is not part of this form"
    );
    assert_eq!(read::<BTreeMap<String, u8>>("a.txt=1&b[0]=2").await, r#"{"a.txt": 1, "b[0]": 2}"#);
    let rows: String = (0..3000).map(|at| format!("lines[{at}].count=1&")).collect();
    assert_eq!(submitted::<Order>(&rows).await.view().saved.as_ref().unwrap().lines.len(), 3000);
}

#[tokio::test]
async fn depth_and_size_are_limited() {
    assert!(
        read::<serde_json::Value>(&format!("a{}=1", "[a]".repeat(99)))
            .await
            .ends_with("too many parts")
    );
    assert_eq!(read::<Vec<u8>>(&"a=1&".repeat(10_001)).await, "has too many fields");
}

#[tokio::test]
async fn what_date_and_number_controls_send_parses() {
    for moment in ["a=2024-03-09T17:05", "a=2024-03-09T17:05:00", "a=2024-03-09T17:05:00.000"] {
        assert_eq!(read::<chrono::NaiveDateTime>(moment).await, "2024-03-09T17:05:00");
        assert_eq!(read::<chrono::DateTime<chrono::Utc>>(moment).await, "2024-03-09T17:05:00Z");
        assert_eq!(read::<jiff::civil::DateTime>(moment).await, "2024-03-09T17:05:00");
        assert_eq!(read::<jiff::Timestamp>(moment).await, "2024-03-09T17:05:00Z");
        assert_eq!(read::<time::PrimitiveDateTime>(moment).await, "2024-03-09 17:05:00.0");
        assert_eq!(read::<time::OffsetDateTime>(moment).await, "2024-03-09 17:05:00.0 +00:00:00");
    }
    for clock in ["a=07:05", "a=07:05:00"] {
        assert_eq!(read::<chrono::NaiveTime>(clock).await, "07:05:00");
        assert_eq!(read::<jiff::civil::Time>(clock).await, "07:05:00");
        assert_eq!(read::<time::Time>(clock).await, "7:05:00.0");
    }
    assert_eq!(read::<time::Date>("a=2024-03-09").await, "2024-03-09");
    assert_eq!(read::<Option<time::Date>>("a=").await, "None");
    assert_eq!(read::<rust_decimal::Decimal>("a= 19.90").await, "19.90");
    assert_eq!(read::<Option<rust_decimal::Decimal>>("a= ").await, "None");
    assert_eq!(
        read::<Vec<i64>>("a=2.0&a=1e3&a=-0&a=1500E-2&a=9007199254740993.0").await,
        "[2, 1000, 0, 15, 9007199254740993]"
    );
    assert_eq!(read::<Option<u8>>("a= ").await, "None");
    assert_eq!(read::<Option<String>>("a= ").await, r#"Some(" ")"#);
}

#[tokio::test]
async fn messages_are_for_people() {
    #[derive(Debug, Deserialize)]
    #[serde(try_from = "String")]
    struct Mail;
    impl TryFrom<String> for Mail {
        type Error = &'static str;
        fn try_from(text: String) -> Result<Self, Self::Error> {
            if text.contains('@') { Ok(Self) } else { Err("needs an @") }
        }
    }
    #[derive(Debug, Deserialize)]
    #[allow(dead_code, reason = "it never parses")]
    struct Survey {
        day: chrono::NaiveDate,
        first: Rank,
        second: Rank,
        mail: Mail,
        seats: std::num::NonZeroU8,
        size: u8,
    }
    assert_eq!(
        read::<Survey>("day=soon&mail=x&seats=0&size=1e99").await,
        "day: input contains invalid characters; mail: needs an @; seats: cannot be zero; size: is too large; first: is required; second: is required"
    );
    assert_eq!(read::<time::Date>("a=2023-02-29").await, "a: is not valid");
    assert_eq!(
        read::<Vec<Mail>>("a=x").await,
        "a: needs an @",
        "the same inside another crate's type"
    );
    assert_eq!(read::<u8>("a=2.5").await, "a: must be a whole number");
}

#[tokio::test]
async fn an_unticked_box_overrules_a_default_but_a_missing_one_does_not() {
    fn yes() -> bool {
        true
    }
    #[derive(Debug, Deserialize)]
    struct Settings {
        #[serde(default = "yes")]
        shown: bool,
        #[serde(default = "yes")]
        elsewhere: bool,
        #[serde(default)]
        tip: u8,
    }
    #[derive(Template, Default)]
    #[template(
        source = r#"<form {{on "submit" save}} {{on "cut" save_flat}}><input type=checkbox name=shown><input type=checkbox name=tip value=5></form>"#
    )]
    struct Page {
        saved: Option<(bool, bool, u8)>,
    }
    impl Page {
        fn save(&mut self, input: Input<Settings>) {
            self.saved = input.ok().map(|it| (it.shown, it.elsewhere, it.tip));
        }

        fn save_flat(&mut self, input: Input<Flat<Settings>>) {
            self.saved =
                input.ok().map(|Flat { rest, .. }| (rest.shown, rest.elsewhere, rest.tip + 1));
        }
    }
    let mut visitor = Visitor::new(Page::default());
    visitor.find("save").submit(&[]).await.unwrap();
    assert_eq!(visitor.view().saved, Some((false, true, 0)));
    visitor.find("save_flat").fire("cut", &[("name", "")]).await.unwrap();
    assert_eq!(visitor.view().saved, Some((false, true, 1)));
}

#[test]
fn a_chain_of_errors_shows_each_message_once() {
    let invalid = Invalid::new("age", "too young");
    let chain =
        std::iter::successors(Some(&invalid as &dyn std::error::Error), |error| error.source());
    assert_eq!(chain.filter(|error| error.to_string().contains("too young")).count(), 1);
}

#[derive(Debug, Deserialize)]
#[allow(dead_code, reason = "it is only printed")]
struct Flat<T> {
    name: String,
    #[serde(flatten)]
    rest: T,
}

#[derive(Debug, Deserialize)]
#[allow(dead_code, reason = "it is only printed")]
struct Cargo {
    zip: String,
    count: u8,
    weight: Option<f32>,
    is_dry: bool,
    holds: Vec<u8>,
    rank: Rank,
}

#[derive(Debug, Deserialize)]
#[serde(tag = "kind")]
#[allow(dead_code, reason = "it is only printed")]
enum Fare {
    Seat { value: u32 },
    Cabin { value: String },
    Ticket { at: chrono::NaiveDateTime },
}

#[tokio::test]
async fn values_have_their_types_under_flatten() {
    assert_eq!(
        read::<Flat<Cargo>>("name=7&zip=7&count=7&weight=&holds=3&rank=cook").await,
        r#"Flat { name: "7", rest: Cargo { zip: "7", count: 7, weight: None, is_dry: false, holds: [3], rank: Cook } }"#
    );
    assert_eq!(
        read::<Flat<Cargo>>(
            "name=&zip=&count=2.0&weight=1.5&is_dry=false&is_dry=on&holds=1&holds=2&rank=mate"
        )
        .await,
        r#"Flat { name: "", rest: Cargo { zip: "", count: 2, weight: Some(1.5), is_dry: true, holds: [1, 2], rank: Mate } }"#
    );
    for (count, message) in [
        ("300", "is too large"),
        ("x", "must be a number"),
        ("2.5", "must be a whole number"),
        ("", "is required"),
    ] {
        assert_eq!(
            read::<Flat<Cargo>>(&format!("name=&zip={count}&count={count}&rank=king")).await,
            format!("count: {message}; rank: is not one of the choices")
        );
    }
}

#[tokio::test]
async fn values_have_their_types_in_tagged_enums() {
    assert_eq!(read::<Fare>("value=007&kind=Seat").await, "Seat { value: 7 }");
    assert_eq!(
        read::<Fare>("kind=Ticket&at=2024-03-09T17:05").await,
        "Ticket { at: 2024-03-09T17:05:00 }"
    );
    assert_eq!(read::<Fare>("kind=Deck").await, "kind: is not one of the choices");
    assert_eq!(
        read::<BTreeMap<String, Vec<Fare>>>(
            "a[].kind=Seat&a[].value=1&a[].kind=Cabin&a[].value=01&a[].kind=Seat&a[].value=1"
        )
        .await,
        r#"{"a": [Seat { value: 1 }, Cabin { value: "01" }, Seat { value: 1 }]}"#
    );
    assert_eq!(
        read::<Flat<BTreeMap<String, Vec<Line>>>>("name=&a[0].count=1&a[1].count=2&a[1].gift=on")
            .await,
        r#"Flat { name: "", rest: {"a": [Line { count: 1, gift: false }, Line { count: 2, gift: true }]} }"#
    );
    let rows = "a[].kind=Seat&a[].value=1&".repeat(4000);
    assert_eq!(
        submitted::<BTreeMap<String, Vec<Fare>>>(&rows).await.view().saved.as_ref().unwrap()["a"]
            .len(),
        4000
    );
}

#[tokio::test]
async fn a_parser_sees_only_what_was_sent() {
    thread_local!(static SEEN: std::cell::RefCell<Vec<String>> = const { std::cell::RefCell::new(Vec::new()) });
    #[derive(Debug, Deserialize)]
    #[serde(try_from = "String")]
    struct Code;
    impl TryFrom<String> for Code {
        type Error = &'static str;
        fn try_from(text: String) -> Result<Self, Self::Error> {
            SEEN.with_borrow_mut(|seen| seen.push(text));
            Err("is unknown")
        }
    }
    #[derive(Debug, Deserialize)]
    #[allow(dead_code, reason = "it never parses")]
    struct Voucher {
        code: Code,
        count: u8,
    }
    assert_eq!(
        read::<Voucher>("code= x&count=y").await,
        "code: is unknown; count: must be a whole number"
    );
    assert_eq!(SEEN.take(), [" x"]);
}

#[tokio::test]
async fn a_time_keeps_its_offset() {
    let sent = "a=2026-03-09T09:00-04:30";
    assert_eq!(
        read::<chrono::DateTime<chrono::FixedOffset>>(sent).await,
        "2026-03-09T09:00:00-04:30"
    );
    assert_eq!(read::<chrono::NaiveDateTime>(sent).await, "2026-03-09T09:00:00");
    assert_eq!(read::<jiff::Timestamp>(sent).await, "2026-03-09T13:30:00Z");
    assert_eq!(read::<jiff::ZonedDateTime>(sent).await, "2026-03-09T09:00:00-04:30[-04:30]");
    assert_eq!(read::<time::OffsetDateTime>(sent).await, "2026-03-09 9:00:00.0 -04:30:00");
    assert_eq!(
        read::<jiff::Timestamp>("a=2026-03-09 9:00:00.0 +01:00:00").await,
        "2026-03-09T08:00:00Z"
    );
}

#[tokio::test]
async fn each_parser_under_flatten_gets_its_own_field() {
    #[derive(Debug, Deserialize)]
    #[allow(dead_code, reason = "it is only printed")]
    struct Times {
        note: String,
        at: chrono::DateTime<chrono::Utc>,
        weight: f64,
        local: chrono::NaiveDateTime,
        day: Option<chrono::NaiveDate>,
    }
    let sent = "name=&note=18:00&at=2026-03-09T17:05&weight=2&local=2026-03-09T08:00&day=";
    assert_eq!(
        read::<Flat<Times>>(sent).await,
        r#"Flat { name: "", rest: Times { note: "18:00", at: 2026-03-09T17:05:00Z, weight: 2.0, local: 2026-03-09T08:00:00, day: None } }"#
    );
    assert_eq!(
        read::<Flat<Times>>(&format!("{sent}soon")).await,
        "day: input contains invalid characters"
    );
}

#[tokio::test]
async fn a_type_that_hides_its_errors_still_gets_numbers() {
    #[derive(Debug, Deserialize)]
    #[serde(untagged)]
    #[allow(dead_code, reason = "it is only printed")]
    enum Amount {
        Count(u8),
        Words(String),
    }
    assert_eq!(
        read::<Flat<Option<Line>>>("name=1&count=2&gift=true").await,
        r#"Flat { name: "1", rest: Some(Line { count: 2, gift: true }) }"#
    );
    assert_eq!(
        read::<BTreeMap<String, Amount>>("a=3&b=007&c=300&d=").await,
        r#"{"a": Count(3), "b": Words("007"), "c": Words("300"), "d": Words("")}"#
    );
}

#[tokio::test]
async fn an_alias_has_one_message_and_a_variant_may_have_fields() {
    #[derive(Debug, Deserialize)]
    #[allow(dead_code, reason = "it is only printed")]
    enum Filter {
        By(u8),
    }
    #[derive(Debug, Deserialize)]
    #[allow(dead_code, reason = "it is only printed")]
    struct Search {
        #[serde(alias = "n")]
        count: u8,
        filter: Filter,
    }
    assert_eq!(read::<Search>("n=x&filter.By=3").await, "n: must be a whole number");
    assert_eq!(read::<Search>("n=1&filter.By=3").await, "Search { count: 1, filter: By(3) }");
}
