//! Bindings in a `#*tracked` block that is being skipped.

use axum::Router;
use axum::routing::any;
use spacebars::Template;
use spacebars::live::{Child, Live, Shared, Tracked, Visitor};

use crate::site::Site;
use crate::tab::{DONE, GONE, Loaded, Tab, bindings};

#[derive(Template, Default)]
#[template(source = r#"<p {{on "click" count}}>{{clicks}}</p>
    {{#*tracked rows}}<hr {{on "click" count}}>
    {{#each rows}}<button {{on "cut" remove this}}>{{this}}</button>{{/each}}{{/tracked}}
    {{#*tracked news}}<b>{{news}}</b>{{/tracked}}
    {{> bell}}<i {{on "copy" renew}}></i>"#)]
struct Page {
    clicks: u32,
    rows: Tracked<Vec<u32>>,
    news: Shared<String>,
    bell: Child<Bell>,
}

impl Page {
    fn count(&mut self) {
        self.clicks += 1;
    }

    fn remove(&mut self, row: u32) {
        self.rows.retain(|other| *other != row);
    }

    fn renew(&mut self) {
        self.bell = Child::default();
    }
}

#[derive(Template, Default)]
#[template(source = r#"{{#*tracked n=1}}<a {{on "paste" ring}}></a>{{/tracked}}rung {{strokes}}"#)]
struct Bell {
    strokes: u32,
}

impl Bell {
    fn ring(&mut self) {
        self.strokes += 1;
    }
}

fn page(news: Shared<String>) -> Page {
    Page { rows: (70..73).collect(), news, ..Page::default() }
}

fn open(news: &Shared<String>) -> (Site, Tab) {
    let news = news.clone();
    let site =
        Site::serve(Router::new().route("/", any(async |live: Live| live.serve(page(news)))));
    let tab = Tab::open(site.address, "/");
    (site, tab)
}

#[test]
fn bindings_last_as_long_as_their_rows() {
    let (_site, mut tab) = open(&Shared::default());
    let [outside, inside] = [0, 1].map(|at| tab.binding("click", at));
    let [second, third] = [1, 2].map(|at| tab.binding("cut", at));
    assert_ne!(outside, inside);
    assert_eq!(tab.fire(&outside, "").unwrap(), (DONE, r#"[[1,[1],"1"]]"#.into()));
    assert_eq!(tab.fire(&inside, "").unwrap(), (DONE, r#"[[1,[1],"2"]]"#.into()));
    assert_eq!(tab.fire(&second, "").unwrap(), (DONE, "[[4,[2,1],[0,1],[2,1]]]".into()));
    assert_eq!(tab.fire(&second, "").unwrap().0, GONE);
    assert_eq!(tab.fire(&third, "").unwrap().0, DONE);
}

#[test]
fn a_skipped_block_still_hears_of_its_shared_value() {
    let news = Shared::default();
    let (_site, mut tab) = open(&news);
    tab.fire(&tab.binding("click", 0), "").unwrap();
    news.set("high water".to_owned());
    tab.wait_for("high water");
}

#[test]
fn a_new_child_does_not_inherit_the_bindings_of_the_old() {
    let (_site, mut tab) = open(&Shared::default());
    let old = tab.binding("paste", 0);
    assert_eq!(tab.fire(&old, "").unwrap().0, DONE);
    let (_, patch) = tab.fire(&tab.binding("copy", 0), "").unwrap();
    assert_eq!(tab.fire(&old, "").unwrap().0, GONE);
    assert_eq!(tab.fire(&bindings(&patch, "paste")[0], "").unwrap().0, DONE);
}

#[test]
fn a_page_with_blocks_connects_without_content() {
    let (site, _) = open(&Shared::default());
    assert_eq!(Loaded::from(site.address, "/").connect(None, 0).greeting[0].to_string(), "[]");
}

#[tokio::test]
async fn a_visitor_finds_them() {
    let mut visitor = Visitor::new(page(Shared::default()));
    visitor.find("71").fire("cut", &[]).await.unwrap();
    assert_eq!(*visitor.view().rows, [70, 72]);
}
