//! Cookies that a redirect sets.

use std::time::Duration;

use axum::Router;
use axum::http::HeaderMap;
use axum::routing::{any, get};
use serde_json::Value;
use spacebars::Template;
use spacebars::live::{self, Cookie, Live, SameSite, Tab, Visitor};
use tungstenite::client::ClientRequestBuilder;

use crate::site::Site;
use crate::tab::{self, fetch, fetch_with};

const SECRET: &str = "s3cret; Domain=other.test\r\nX: 100%é";
const ENCODED: &str = "s3cret%3B%20Domain=other.test%0D%0AX:%20100%25%C3%A9";

#[derive(Template)]
#[template(source = r#"<button {{on "click" enter}}>Enter</button>"#)]
struct Gate {
    tab: Tab<Self>,
    cookies: Vec<Cookie>,
}

impl Gate {
    fn setting(cookies: impl Into<Vec<Cookie>>) -> Self {
        Self { tab: Tab::default(), cookies: cookies.into() }
    }

    fn usual() -> Self {
        Self::setting([Cookie::new("session", SECRET), Cookie::removal("guest")])
    }

    fn enter(&self) {
        self.tab.redirect_with_cookies("/elsewhere", self.cookies.clone());
        self.tab.set_flash("Welcome");
        self.tab.redirect("/home");
    }
}

fn routes() -> Router {
    let early = async |live: Live| {
        let gate = Gate::usual();
        gate.enter();
        live.serve(gate)
    };
    Router::new()
        .route("/gate", any(async |live: Live| live.serve(Gate::usual())))
        .route("/early", any(early))
}

fn set_by(response: &str) -> Vec<&str> {
    response.lines().filter_map(|line| line.strip_prefix("set-cookie: ")).collect()
}

/// A page's socket, with the cookies that its opening has set.
fn open(site: &Site, path: &str, origin: &str, held: &str) -> (tab::Tab, Vec<String>) {
    let address = site.address;
    let request = ClientRequestBuilder::new(format!("ws://{address}{path}").parse().unwrap())
        .with_header("origin", format!("{origin}://{address}"))
        .with_header("cookie", held);
    let stream = std::net::TcpStream::connect(address).unwrap();
    let (socket, answer) = tungstenite::client(request, stream).unwrap();
    let lines = answer.headers().get_all("set-cookie").iter();
    (tab::Tab::on(socket, "1 "), lines.map(|line| line.to_str().unwrap().to_owned()).collect())
}

/// The reply to a click on the button.
fn enter(tab: &mut tab::Tab) -> Value {
    tab.send(&tab.binding("click", 0), "");
    tab.reply().unwrap()
}

/// What a server answers when the redirect of `reply` is handed back with the cookie `mark`.
fn hand_back(site: &Site, page: &str, reply: &Value, mark: &str) -> String {
    let [address, sealed] = [4, 5].map(|at| reply[4][0][at].as_str().unwrap());
    let url = if address.starts_with('?') { [page, address].concat() } else { address.into() };
    let mark = mark.split(';').next().unwrap();
    let headers = format!("host: {}\r\nspacebars-cookies: {sealed}\r\n", site.address);
    fetch_with(site.address, &url, &format!("{headers}cookie: {mark}\r\n"))
}

#[test]
fn cookies_pass_the_script_sealed() {
    let nested = Router::new().nest("/a", routes()).nest("/b", live::with_script(routes()));
    let site = Site::serve(nested);
    for (page, origin, secure) in [("/a/gate?x=1", "http", ""), ("/b/gate", "https", "; Secure")] {
        let (mut tab, marks) = open(&site, page, origin, "");
        assert!(marks[0].ends_with(&format!("; Path=/; SameSite=Lax; HttpOnly{secure}")));
        let reply = enter(&mut tab);
        assert!(!reply.to_string().contains("s3cret"), "{reply}");
        assert_eq!(reply[4].as_array().unwrap().len(), 1);
        assert_eq!(reply[4][0][1], "/home");
        let answer = hand_back(&site, page.split('?').next().unwrap(), &reply, &marks[0]);
        let expected = [
            format!("session={ENCODED}; Path=/; SameSite=Lax; HttpOnly{secure}"),
            format!("guest=; Path=/; Max-Age=0; SameSite=Lax; HttpOnly{secure}"),
        ];
        assert_eq!(set_by(&answer), expected);
        assert!(answer.contains("cache-control: no-store"), "{answer}");
    }
}

#[test]
fn only_the_browser_with_the_mark_gets_them() {
    let site = Site::serve(routes());
    let (mut tab, own) = open(&site, "/gate", "http", "");
    let (_, other) = open(&site, "/gate", "http", "");
    let reply = enter(&mut tab);
    let name = own[0].split_once('=').unwrap().0;
    let renamed = format!("{name}={}", other[0].split_once('=').unwrap().1);
    let mut changed = reply.clone();
    changed[4][0][5] = format!("{}AAAA", reply[4][0][5].as_str().unwrap()).into();
    for (reply, mark) in
        [(&reply, ""), (&reply, &other[0]), (&reply, &renamed), (&changed, &own[0])]
    {
        let answer = hand_back(&site, "/gate", reply, mark);
        assert!(answer.starts_with("HTTP/1.0 410") && set_by(&answer).is_empty(), "{answer}");
    }
}

#[test]
fn a_browser_keeps_its_mark_for_every_socket_and_redirect() {
    let site = Site::serve(routes());
    let (mut first, marks) = open(&site, "/gate", "http", "");
    let mark = marks[0].split(';').next().unwrap();
    let (mut second, further) = open(&site, "/gate", "http", mark);
    assert_eq!(further, [""; 0]);
    for reply in [enter(&mut second), enter(&mut first), enter(&mut first)] {
        assert_eq!(set_by(&hand_back(&site, "/gate", &reply, mark)).len(), 2);
    }
}

#[test]
fn a_mark_that_a_script_adds_does_not_stand_for_the_browsers_own() {
    let site = Site::serve(routes());
    let added = "spacebars-browser-x=known";
    let (mut tab, _) = open(&site, "/gate", "http", &format!("{added}; spacebars-browser-1=own"));
    assert!(hand_back(&site, "/gate", &enter(&mut tab), added).starts_with("HTTP/1.0 410"));
}

#[test]
fn a_redirect_before_the_first_render_sets_them_itself() {
    let site = Site::serve(routes());
    let plain = format!("session={ENCODED}; Path=/; SameSite=Lax; HttpOnly");
    let secure = format!("{plain}; Secure");
    let answer = fetch(site.address, "/early");
    assert!(answer.starts_with("HTTP/1.0 303") && answer.contains("location: /home"), "{answer}");
    assert_eq!(set_by(&answer)[..2], [&plain, &secure]);
    let answer = fetch_with(site.address, "/early", "x-forwarded-proto: https\r\n");
    assert_eq!(set_by(&answer).len(), 3);
    assert_eq!(set_by(&answer)[0], secure);
}

#[test]
fn a_plain_handler_sets_and_reads_the_same_cookie() {
    let all = Cookie::new("a", "b").path("/x").domain("x.test").same_site(SameSite::Strict);
    let all = all.max_age(Duration::from_millis(1500)).http_only(false).secure(false);
    let host = Cookie::new("__Host-a", "b").secure(false);
    let read = async |headers: HeaderMap| Cookie::read(&headers, "session").unwrap();
    let routes = Router::new()
        .route("/set", get(async || (all, host, "")))
        .route("/wrong", get(async || (Cookie::new("a\r\nb", ""), "")))
        .route("/read", get(read));
    let site = Site::serve(routes);
    let expected = [
        "a=b; Path=/x; Domain=x.test; Max-Age=2; SameSite=Strict",
        "__Host-a=b; Path=/; SameSite=Lax; HttpOnly; Secure",
    ];
    assert_eq!(set_by(&fetch(site.address, "/set")), expected);
    assert!(fetch(site.address, "/wrong").starts_with("HTTP/1.0 500"));
    let held = format!("cookie: sessions=1; session={ENCODED}\r\n");
    assert!(fetch_with(site.address, "/read", &held).ends_with(SECRET));
}

#[tokio::test]
async fn a_visitor_sees_them() {
    let mut visitor = Visitor::new(Gate::usual());
    visitor.find("Enter").click().await.unwrap();
    assert_eq!((visitor.url().as_str(), visitor.flash()), ("/home", Some("Welcome")));
    assert_eq!(visitor.cookie("session"), Some(SECRET));
    assert!(visitor.cookies().eq([("session", Some(SECRET)), ("guest", None)]));
}

#[tokio::test]
async fn one_that_a_browser_would_drop_or_misread_fails_the_action() {
    let cookie = || Cookie::new("a", "s3cret");
    for (wrong, words) in [
        (Cookie::new("a=b; c", ""), "needs a name"),
        (Cookie::new("", ""), "needs a name"),
        (cookie().path("/; Secure"), "needs a path"),
        (cookie().path("x"), "needs a path"),
        (cookie().domain("x.test\r\nA: b"), "needs a domain"),
        (Cookie::new("__Host-a", "").path("/x"), "can have no path"),
        (Cookie::new("a", "s3cret".repeat(700)), "4000 bytes"),
    ] {
        let mut visitor = Visitor::new(Gate::setting([wrong]));
        let error = format!("{:#}", visitor.find("Enter").click().await.unwrap_err());
        assert!(error.contains(words) && !error.contains("s3cret"), "{error}");
        assert_eq!((visitor.url().as_str(), visitor.cookies().count()), ("/", 0));
    }
}
