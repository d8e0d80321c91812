//! Which parameters of a query reach a view, and which it leaves alone.

use std::collections::BTreeMap;
use std::fmt::Debug;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use spacebars::Template;
use spacebars::live::{Tab, Visitor};

trait Query: Debug + Default + Serialize + DeserializeOwned + Send + 'static {}
impl<T: Debug + Default + Serialize + DeserializeOwned + Send + 'static> Query for T {}

#[derive(Template, Default)]
#[template(
    source = r#"<a href="?project=1&page=3">Own</a> <a href="?project=2">Other</a> <p {{on "click" push}}></p>"#
)]
struct Page<Q: Query> {
    tab: Tab<Self>,
    query: Q,
}

impl<Q: Query> Page<Q> {
    fn push(&self) {
        self.tab.push_query(&self.query);
    }
}

async fn open<Q: Query>(query: &str) -> Visitor<Page<Q>> {
    let page = Page::<Q>::default();
    page.tab.on_query(|page: &mut Page<Q>, query| page.query = query);
    Visitor::open(&format!("/?{query}"), page).await.unwrap()
}

async fn read<Q: Query>(query: &str) -> String {
    format!("{:?}", open::<Q>(query).await.view().query)
}

#[derive(Debug, Default, Serialize, Deserialize)]
struct Paging {
    #[serde(alias = "p")]
    page: u32,
    size: u8,
}

#[derive(Debug, Default, Serialize, Deserialize)]
struct Flat {
    q: String,
    #[serde(flatten)]
    paging: Paging,
}

#[derive(Debug, Default, Serialize, Deserialize)]
struct Nested {
    q: String,
    inner: Paging,
    maybe: Option<Paging>,
}

#[derive(Debug, Serialize, Deserialize)]
struct Full {
    tags: Vec<u8>,
    stock: BTreeMap<String, u8>,
}

impl Default for Full {
    fn default() -> Self {
        Self { tags: vec![1], stock: [("a".into(), 1)].into() }
    }
}

#[tokio::test]
async fn one_bad_parameter_resets_only_itself() {
    assert_eq!(read::<Paging>("p=2&size=x").await, "Paging { page: 2, size: 0 }");
    assert_eq!(
        read::<Flat>("q=1&p=2&size=999").await,
        r#"Flat { q: "1", paging: Paging { page: 2, size: 0 } }"#
    );
    assert_eq!(
        read::<Nested>("q=a&inner[size]=5&maybe.page=1").await,
        r#"Nested { q: "a", inner: Paging { page: 0, size: 5 }, maybe: None }"#
    );
    assert_eq!(
        read::<Nested>("inner.p=3&inner.size=x&q=a").await,
        r#"Nested { q: "a", inner: Paging { page: 3, size: 0 }, maybe: None }"#
    );
}

#[tokio::test]
async fn a_list_or_a_map_replaces_its_default() {
    let mut visitor = open::<Full>("tags=&stock.b=2").await;
    visitor.find("push").click().await.unwrap();
    assert_eq!(read::<Full>(&visitor.url()[2..]).await, r#"Full { tags: [], stock: {"b": 2} }"#);
}

async fn keeps_other_parameters<Q: Query>() {
    let mut visitor = open::<Q>("p=2&project=1").await;
    visitor.find("push").click().await.unwrap();
    assert_eq!(visitor.url(), "/?project=1&page=2");
    visitor.find("Own").click().await.unwrap();
    assert!(format!("{:?}", visitor.view().query).contains("page: 3"));
    visitor.find("Other").click().await.unwrap();
    assert!(visitor.find("push").click().await.unwrap_err().to_string().contains("has left"));
}

#[tokio::test]
async fn other_parameters_stay_and_a_change_in_them_leaves_the_view() {
    keeps_other_parameters::<Paging>().await;
    keeps_other_parameters::<Flat>().await;
}
