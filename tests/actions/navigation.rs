//! Redirects, flash messages, the URL's query, and views that are made once.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

use axum::Router;
use axum::http::StatusCode;
use axum::routing::any;
use serde::{Deserialize, Serialize};
use serde_json::json;
use spacebars::Template;
use spacebars::live::{self, Input, Live, Visitor};

use crate::site::Site;
use crate::tab::{Tab, connect, fetch, fetch_with, request};

#[derive(Debug, Serialize, Deserialize, PartialEq)]
struct Query {
    q: String,
    page: u32,
    tags: Vec<String>,
    open: bool,
    owner: Option<u8>,
}

impl Default for Query {
    fn default() -> Self {
        Self { q: String::new(), page: 1, tags: Vec::new(), open: true, owner: None }
    }
}

#[derive(Template, Default)]
#[template(
    source = r#"<p {{on "click" next}} {{on "cut" go}}>[{{query.page}}]({{tab.flash}})</p>"#
)]
struct Page {
    tab: live::Tab<Self>,
    query: Query,
    _alive: Arc<()>,
}

impl Page {
    fn new() -> Self {
        let page = Self::default();
        page.tab.on_query(Self::show);
        page
    }

    async fn show(&mut self, query: Query) {
        tokio::task::yield_now().await;
        self.query = query;
    }

    fn next(&self) {
        let tags = vec!["a&b".to_owned(), "ø".to_owned()];
        self.tab.push_query(&Query {
            page: self.query.page + 1,
            tags,
            open: false,
            ..Query::default()
        });
        self.tab.emit("turned", json!({"to": 2}));
    }

    fn go(&self, url: Input<String>) {
        self.tab.redirect(url.unwrap());
        self.tab.set_flash("Saved; <ok> = 100%");
    }
}

#[tokio::test]
async fn a_query_falls_back_on_its_defaults_one_parameter_at_a_time() {
    let visitor = Visitor::open("/?q=a+b&page=x&owner=300&other=1", Page::new()).await.unwrap();
    assert_eq!(visitor.view().query, Query { q: "a b".into(), ..Query::default() });
}

#[tokio::test]
async fn a_pushed_query_gives_the_same_view_as_its_url() {
    let mut visitor = Visitor::new(Page::new());
    visitor.find("next").click().await.unwrap();
    assert_eq!(visitor.url(), "/?page=2&tags=a%26b&tags=%C3%B8&open=false");
    assert_eq!(
        Visitor::open(&visitor.url(), Page::new()).await.unwrap().view().query,
        visitor.view().query
    );
    assert_eq!(visitor.emitted().collect::<Vec<_>>(), [("turned", r#"{"to":2}"#)]);
}

#[tokio::test]
async fn a_redirect_that_could_run_script_fails() {
    let mut visitor = Visitor::new(Page::new());
    for url in ["javascript:x", " Java\tScript:x", "data:text/html,x"] {
        assert!(visitor.find("go").fire("cut", &[("", url)]).await.is_err(), "{url}");
    }
    visitor.find("go").fire("cut", &[("", "/next")]).await.unwrap();
    assert_eq!(visitor.url(), "/next");
    assert!(visitor.find("next").click().await.unwrap_err().to_string().contains("has left"));
}

fn served() -> Site {
    Site::serve(Router::new().route("/", any(async |live: Live| live.serve(Page::new()))))
}

fn hello_of(html: &str) -> String {
    let source = html.split("sb:socket%3A").nth(1).unwrap().split("-->").next().unwrap();
    let codes = [("%20", "  "), ("%2B", "+"), ("%3D", "="), ("%26", "&"), ("%25", "%")];
    codes.iter().fold(source.to_owned(), |text, (code, plain)| text.replace(code, plain))
}

#[test]
fn a_flash_reaches_another_server_once_and_outlives_a_lost_reply() {
    let (first, second) = (served(), served());
    let mut tab = Tab::open(first.address, "/");
    tab.send(&tab.binding("cut", 0), "=/");
    let reply = tab.reply().unwrap();
    assert!(!reply[0].to_string().contains("Saved"));
    assert_eq!(Tab::greet(first.address, "/", &tab.hello()).greeting[4][0], reply[4][0]);
    let cookie = reply[4][0][2].as_str().unwrap().split(';').next().unwrap();
    let html = fetch_with(second.address, "/", &format!("Cookie: a=b; {cookie}\r\n"));
    assert!(
        html.contains("Saved; &lt;ok&gt; = 100%")
            && html.contains("spacebars-flash=; Path=/; Max-Age=0"),
        "{html}"
    );
    assert!(
        Tab::greet(first.address, "/", &hello_of(&html)).greeting[0].to_string().contains("100%")
    );
}

#[test]
fn a_session_answers_to_the_url_that_its_page_now_has() {
    let site = served();
    assert!(fetch(site.address, "/?page=7").contains(">7<"));
    let mut tab = Tab::open(site.address, "/?page=7");
    tab.fire(&tab.binding("click", 0), "").unwrap();
    let greet =
        |path, more| Tab::greet(site.address, path, &format!("{} {more}", tab.hello())).greeting;
    let behind = greet("/?page=7", "");
    assert_eq!((&behind[2], &behind[4][0][0]), (&tab.greeting[2], &json!("replace")));
    let visit = greet("/?page=12", "visit");
    assert!(visit[2] == tab.greeting[2] && visit[0].to_string().contains("\"12\""));
    assert_eq!(greet("/?page=12&project=2", "visit"), json!([[], []]));
    assert_ne!(greet("/?page=12&project=2", "")[2], tab.greeting[2]);
}

#[test]
fn a_post_is_refused_unless_the_handler_takes_it() {
    let routes = Router::new()
        .route("/", any(async |live: Live| live.serve(Page::new())))
        .route("/own", any(async |live: Live, _: String| live.allow_post().serve(Page::new())));
    let site = Site::serve(routes);
    let post = |path| request(site.address, "POST", path, "Content-Length: 0\r\n");
    assert!(post("/").starts_with("HTTP/1.0 405") && post("/own").starts_with("HTTP/1.0 200"));
}

#[tokio::test]
async fn a_view_behind_a_pointer_keeps_its_tab_or_says_why_not() {
    async fn turns(view: impl Template + 'static) -> Result<String, spacebars::Error> {
        let mut visitor = Visitor::open("/?page=4", view).await?;
        visitor.find("next").click().await?;
        visitor.html()
    }
    assert!(turns(Box::new(Page::new())).await.unwrap().contains("[5]"));
    assert!(turns(Box::new(Page::new()) as Box<dyn Template>).await.unwrap().contains("[5]"));
    assert!(turns(Arc::new(Page::new())).await.unwrap().contains("[5]"));
    let shared = Arc::new(Page::new());
    let leaked: &Page = Box::leak(Box::new(Page::new()));
    for refused in [turns(shared.clone()).await, turns(leaked).await] {
        assert!(format!("{:#}", refused.unwrap_err()).contains("pass it by value"));
    }
}

#[test]
fn a_loaded_view_is_made_once_and_only_its_own_socket_gets_it() {
    let (loads, alive) = (Arc::new(AtomicUsize::new(0)), Arc::new(()));
    let (counted, held) = (loads.clone(), Arc::downgrade(&alive));
    let page = async move |live: Live| {
        live::limit_connections(30);
        live.load(async move {
            let view = Page { _alive: held.upgrade().unwrap(), ..Page::new() };
            if counted.fetch_add(1, SeqCst) < 20 { Ok(view) } else { Err(StatusCode::NOT_FOUND) }
        })
        .await
    };
    let site = Site::serve(Router::new().route("/", any(page)));
    let hello = hello_of(&fetch_with(
        site.address,
        "/?page=3",
        &format!("Host: {}\r\nCookie: user=own\r\n", site.address),
    ));
    let stranger = crate::tab::connect_with(site.address, "/?page=3", &[("cookie", "user=other")]);
    let _stranger = Tab::on(stranger.unwrap(), &hello);
    assert_eq!(loads.load(SeqCst), 2);
    let own =
        crate::tab::connect_with(site.address, "/?page=3", &[("cookie", "user=own; analytics=1")]);
    let own = Tab::on(own.unwrap(), &hello);
    assert!(own.greeting[0].to_string().contains("\"3\""));
    assert_eq!(loads.load(SeqCst), 2);

    (0..18).for_each(|_| drop(fetch(site.address, "/")));
    assert!(Arc::strong_count(&alive) <= 1 + 2 + 3, "at most a tenth of the limit waits");
    assert!(fetch(site.address, "/").starts_with("HTTP/1.0 404"));
    let late =
        Tab::on(connect(site.address, "/", &format!("http://{}", site.address)).unwrap(), "1 ");
    assert_eq!(late.greeting, json!([[], []]));
}

#[test]
fn a_visit_passes_the_future_of_load_and_can_be_taken_back() {
    let page = async |live: Live, uri: axum::http::Uri| {
        let is_refused = uri.query() == Some("page=2");
        live.load(
            async move { if is_refused { Err(StatusCode::FORBIDDEN) } else { Ok(Page::new()) } },
        )
        .await
    };
    let site = Site::serve(Router::new().route("/", any(page)));
    let tab = Tab::open(site.address, "/?page=7");
    let greet =
        |path, more| Tab::greet(site.address, path, &format!("{} {more}", tab.hello())).greeting;
    assert_eq!(greet("/?page=2", "visit"), json!([[], []]));
    assert!(greet("/?page=3", "visit")[0].to_string().contains("\"3\""));
    assert!(greet("/?page=7", "stay")[0].to_string().contains("\"7\""));
}
