//! Generated visits to one template, as a live form and as a plain one. Both must give the same
//! value or the same messages, and html5ever must find the posted fields in the page that follows.
//! `SEED` and `ROUNDS` choose the visits.

#![allow(dead_code, reason = "the fields are only printed")]

use std::collections::BTreeMap;

use html5ever::tendril::TendrilSink;
use markup5ever_rcdom::{Handle, NodeData, RcDom};
use serde::Deserialize;
use spacebars::Template;
use spacebars::forms::{Input, Invalid, Rules, Submitted};
use spacebars::live::{Tab, Visitor};

use super::{MULTIPART, get, multipart, post, send, told};
use crate::random::Random;

#[derive(Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Deck {
    Upper,
    Lower,
}

fn yes() -> bool {
    true
}

#[derive(Debug, Deserialize)]
struct Line {
    count: u8,
    #[serde(default = "yes")]
    done: bool,
    note: Option<String>,
}

#[derive(Debug, Deserialize)]
struct Extras {
    weight: Option<f64>,
    pets: bool,
}

#[derive(Debug, Deserialize)]
struct Order {
    title: String,
    story: String,
    day: Option<chrono::NaiveDate>,
    at: Option<chrono::NaiveDateTime>,
    #[serde(default = "yes")]
    news: bool,
    deck: Deck,
    cabin: Option<Deck>,
    meals: Vec<u8>,
    ports: Vec<String>,
    stock: BTreeMap<u8, bool>,
    lines: Vec<Line>,
    bags: Vec<Line>,
    more: Flat,
    act: String,
}

#[derive(Debug, Deserialize)]
struct Flat {
    #[serde(flatten)]
    extras: Extras,
}

#[derive(Template, Default)]
#[template(source = r#"
    <form method="post" {{on "submit" save}}>
      <input type="hidden" name="csrf" value="7f3a">
      <input name="title" value="Old"> <textarea name="story">Old</textarea>
      <input type="date" name="day"> <input type="datetime-local" name="at">
      <input type="checkbox" name="news" checked={{starts_ticked}}>
      <input type="radio" name="deck" value="upper"> <input type="radio" name="deck" value="lower">
      <select name="cabin"><option value="">None</option><option>upper</option>
        <option selected>lower</option><option>roof</option></select>
      {{#each n in three}}
        <input type="checkbox" name="meals[]" value={{n}} checked={{starts_ticked}}>
      {{/each}}
      <select name="ports" multiple><option>Vik</option><option>A &amp; B</option></select>
      {{#each n in three}}<input type="checkbox" name="stock[{{n}}]">{{/each}}
      {{#each row in rows}}
        <input type="checkbox" name="lines[{{row}}].done" checked={{@root.starts_ticked}}>
        <input name="lines[{{row}}].count"> <input name="lines[{{row}}][note]">
      {{/each}}
      {{#each row in rows}}
        <input name="bags[].count"> <input type="checkbox" name="bags[].done">
        <input name="bags[].note">
      {{/each}}
      <input type="number" name="more.weight"> <input type="checkbox" name="more.pets">
      <button name="act" value="save">Save</button> <button name="act" value="send">Send</button>
      <p>{{tab.invalid}}</p>
    </form>
"#)]
struct Page {
    tab: Tab<Self>,
    starts_ticked: bool,
    three: [u8; 3],
    rows: Vec<usize>,
    told: String,
}

fn checked(order: Input<Order>) -> Input<Order> {
    order.with_rules(|order, invalid| {
        if order.title.contains('<') {
            invalid.insert("title", "has a bracket");
        }
    })
}

impl Page {
    fn save(&mut self, order: Input<Order>) -> Result<(), Invalid> {
        let order = checked(order);
        self.told = told(&order);
        order.map(drop)
    }
}

/// Uses the live form, and notes what a browser would post of that.
struct Filling {
    visitor: Visitor<Page>,
    random: Random,
    posted: Vec<(String, String)>,
}

impl Filling {
    fn pick<'a>(&mut self, texts: &[&'a str]) -> &'a str {
        texts[self.random.below(texts.len())]
    }

    fn number(&mut self) -> &'static str {
        match self.random.below(6) {
            0 => self.pick(&["", " ", "x", "-1", "300", "1.5", "NaN"]),
            _ => self.pick(&["0", "7", " 12 ", "2.0", "1e2", "007"]),
        }
    }

    async fn fill(&mut self, name: &str, nth: usize, text: &str) {
        self.visitor.find(name).nth(nth).fill(text).await.unwrap();
        self.posted.push((name.to_owned(), text.to_owned()));
    }

    async fn fill_text(&mut self, name: &str, nth: usize) {
        let text = if self.random.below(4) == 0 { String::new() } else { self.random.hostile() };
        self.fill(name, nth, &text).await;
    }

    async fn fill_number(&mut self, name: &str, nth: usize) {
        let number = self.number();
        self.fill(name, nth, number).await;
    }

    async fn tick(&mut self, name: &str, nth: usize, value: &str, was_ticked: bool) {
        let is_ticked = self.random.below(2) == 0;
        if is_ticked != was_ticked {
            self.visitor.find(name).nth(nth).click().await.unwrap();
        }
        self.posted.extend(is_ticked.then(|| (name.to_owned(), value.to_owned())));
    }

    async fn fill_all(&mut self, starts_ticked: bool, rows: usize) {
        self.fill_text("title", 0).await;
        self.fill_text("story", 0).await;
        let day = self.pick(&["", "2027-02-28"]);
        self.fill("day", 0, day).await;
        let at = self.pick(&["", "2027-02-28T09:30", "2027-02-28T09:30:15.250"]);
        self.fill("at", 0, at).await;
        self.tick("news", 0, "on", starts_ticked).await;
        if let Some(nth) = [Some(0), Some(1), Some(1), None][self.random.below(4)] {
            self.visitor.find("deck").nth(nth).click().await.unwrap();
            self.posted.push(("deck".into(), ["upper", "lower"][nth].into()));
        }
        let cabin = self.pick(&["", "", "upper", "lower", "lower", "roof"]);
        self.fill("cabin", 0, cabin).await;
        for (nth, value) in ["1", "2", "3"].into_iter().enumerate() {
            self.tick("meals[]", nth, value, starts_ticked).await;
        }
        for port in ["Vik", "A & B"] {
            if self.random.below(2) == 0 {
                self.fill("ports", 0, port).await;
            }
        }
        for name in ["stock[1]", "stock[2]", "stock[3]"] {
            self.tick(name, 0, "on", false).await;
        }
        for row in 0..rows {
            self.tick(&format!("lines[{row}].done"), 0, "on", starts_ticked).await;
            self.fill_number(&format!("lines[{row}].count"), 0).await;
            self.fill_text(&format!("lines[{row}][note]"), 0).await;
        }
        for row in 0..rows {
            self.fill_number("bags[].count", row).await;
            self.tick("bags[].done", row, "on", false).await;
            self.fill_text("bags[].note", row).await;
        }
        self.fill_number("more.weight", 0).await;
        self.tick("more.pets", 0, "on", false).await;
    }
}

fn text_of(node: &Handle) -> String {
    match &node.data {
        NodeData::Text { contents } => contents.borrow().to_string(),
        _ => node.children.borrow().iter().map(text_of).collect(),
    }
}

/// Adds what the fields under `node` would send. `select` is the name of the one around it.
fn fields(node: &Handle, select: Option<&str>, found: &mut Vec<(String, String)>) {
    let (element, attributes) = match &node.data {
        NodeData::Element { name, attrs, .. } => (&*name.local, attrs.borrow().clone()),
        _ => ("", Vec::new()),
    };
    let get = |wanted: &str| {
        attributes.iter().find(|own| &*own.name.local == wanted).map(|own| own.value.to_string())
    };
    let is_box = matches!(get("type").as_deref(), Some("checkbox" | "radio"));
    let value = match element {
        "input" if is_box => get("checked").map(|_| get("value").unwrap_or("on".into())),
        "input" => Some(get("value").unwrap_or_default()),
        "textarea" => Some(text_of(node)),
        "option" => get("selected").map(|_| get("value").unwrap_or_else(|| text_of(node))),
        _ => None,
    };
    let name = get("name").or(select.map(str::to_owned));
    found.extend(name.clone().zip(value));
    for child in node.children.borrow().iter() {
        fields(child, name.as_deref(), found);
    }
}

fn sorted(told: &str) -> Vec<&str> {
    let mut parts: Vec<_> = told.split("; ").collect();
    parts.sort_unstable();
    parts
}

/// Says whether the form was right.
async fn visit(seed: u64) -> bool {
    let mut random = Random(seed);
    let starts_ticked = random.below(2) == 0;
    let rows = random.below(4);
    let page =
        || Page { starts_ticked, three: [1, 2, 3], rows: (0..rows).collect(), ..Page::default() };
    let posted = vec![("csrf".into(), "7f3a".into())];
    let mut filling = Filling { visitor: Visitor::new(page()), random, posted };
    filling.fill_all(starts_ticked, rows).await;
    let button = filling.pick(&["Save", "Send"]);
    filling.visitor.find(button).click().await.unwrap();
    let live = filling.visitor.view();

    let pairs = filling.posted.iter().map(|(name, value)| (&**name, value.replace('\n', "\r\n")));
    let pairs: Vec<_> = pairs.chain([("act", button.to_lowercase())]).collect();
    let encoded = |text: &str| text.bytes().map(|byte| format!("%{byte:02X}")).collect::<String>();
    let query = pairs.iter().map(|(name, value)| format!("{}={}", encoded(name), encoded(value)));
    let query = query.collect::<Vec<_>>().join("&");
    let body = multipart(pairs.iter().map(|(name, value)| (*name, None, &**value)));
    let with_parts = send::<Order>("/", MULTIPART, body).await.unwrap();
    let in_url = checked(get(&format!("/?{query}")).await.0);
    assert_eq!(sorted(&told(&in_url)), sorted(&live.told), "SEED={seed}");
    for Submitted(order, entered) in [post(&query).await, with_parts] {
        let order = checked(order);
        assert_eq!(sorted(&told(&order)), sorted(&live.told), "SEED={seed}");
        let page = page();
        let invalid = order.err().unwrap_or_default();
        let html = entered.render(&invalid, &page).unwrap();
        assert_eq!(page.tab.invalid(), invalid, "SEED={seed}");
        assert_eq!(html.contains("aria-invalid"), !invalid.is_empty(), "SEED={seed}");
        let mut found = Vec::new();
        let dom = html5ever::parse_document(RcDom::default(), Default::default()).one(&*html);
        fields(&dom.document, None, &mut found);
        assert_eq!(found, filling.posted, "SEED={seed}");
    }
    live.tab.invalid().is_empty()
}

#[tokio::test]
async fn the_same_fields_read_the_same_and_come_back() {
    let setting = |name| std::env::var(name).ok().and_then(|text| text.parse::<u64>().ok());
    let first = setting("SEED").unwrap_or(0);
    let count = 40 * setting("ROUNDS").unwrap_or(1);
    let mut right = 0;
    for seed in first..first + count {
        right += u64::from(visit(seed).await);
    }
    assert!(right > 0 && right < count, "{right} of {count} forms were right");
}
