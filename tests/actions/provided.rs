//! A live view keeps the values that were provided when it was made.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpStream;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::time::Duration;

use axum::Router;
use axum::extract::FromRequestParts;
use axum::http::StatusCode;
use axum::http::request::Parts;
use axum::routing::any;
use spacebars::live::{self, Child, Live, Visitor};
use spacebars::{Nonce, ProvidedValues, Template, for_axum, helper, provided};
use tokio::sync::watch;

use crate::site::Site;
use crate::tab::{Tab, connect_with, fetch_with};

struct Locale(String);

impl<S: Sync> FromRequestParts<S> for Locale {
    type Rejection = StatusCode;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, StatusCode> {
        tokio::task::yield_now().await;
        let language = parts.headers.get("accept-language").ok_or(StatusCode::NOT_ACCEPTABLE)?;
        Ok(Self(language.to_str().unwrap().to_owned()))
    }
}

#[helper(global)]
fn spoken(#[provided] locale: &Locale) -> &str {
    &locale.0
}

#[helper(global)]
fn own_nonce(#[provided] nonce: Option<&Nonce>) -> Option<&Nonce> {
    nonce
}

fn heard() -> String {
    provided::<Locale>().map_or("none".into(), |locale| locale.0.clone())
}

#[derive(Template, Default)]
#[template(source = r#"<button {{on "click" note}}>Note</button> child:{{spoken}} {{noted}}"#)]
struct Pad {
    noted: String,
}

impl Pad {
    fn note(&mut self) {
        self.noted = format!("noted:{}", heard());
    }
}

#[derive(Template)]
#[template(source = r#"<button {{on "click" ask}}>Ask</button> {{concat "view:" spoken}}
    {{log}} {{> pad}} <i nonce={{ownNonce}}></i>"#)]
struct Desk {
    tab: live::Tab<Self>,
    log: String,
    pad: spacebars::Provided<Child<Pad>>,
}

impl Desk {
    fn new() -> Self {
        let pad = Child::default().provide(Locale("se".into()));
        Self { tab: live::Tab::default(), log: format!("made:{}", heard()), pad }
    }

    async fn ask(&mut self) {
        tokio::task::yield_now().await;
        self.log = format!("action:{}", heard());
        self.tab
            .spawn(async { heard() }, |desk: &mut Self, job| {
                desk.log += &format!(" job:{job} result:{}", heard());
            })
            .detach();
    }
}

#[tokio::test]
async fn actions_jobs_and_children_see_the_values() {
    let mut norwegian = Visitor::new(Desk::new().provide(Locale("nb".into())));
    let german = ProvidedValues::new().with(Locale("de".into()));
    let mut german = german.during(|| Visitor::new(Desk::new()));
    norwegian.find("Ask").click().await.unwrap();
    german.find("Ask").click().await.unwrap();
    german.find("Note").click().await.unwrap();
    norwegian.settle().await.unwrap();
    german.settle().await.unwrap();
    assert_eq!(norwegian.view().log, "action:nb job:nb result:nb");
    assert_eq!(german.view().log, "action:de job:de result:de");
    let html = german.html().unwrap();
    assert!(html.contains("view:de") && html.contains("child:se noted:se"), "{html}");
    assert_eq!(heard(), "none");
}

fn site(routes: Router) -> Site {
    let policy = for_axum::content_security_policy("script-src 'nonce-{nonce}'");
    Site::serve(routes.layer(for_axum::provide_extracted::<Locale, _>(())).layer(policy))
}

fn greet(site: &Site, path: &str, language: &str, hello: &str) -> Tab {
    Tab::on(connect_with(site.address, path, &[("accept-language", language)]).unwrap(), hello)
}

#[test]
fn a_session_keeps_the_values_of_its_layers_and_the_nonce_of_its_page() {
    let load = async |live: Live| live.load(async { Ok::<_, StatusCode>(Desk::new()) }).await;
    let serve = async |live: Live| live.serve(Desk::new());
    let site = site(Router::new().route("/load", any(load)).route("/serve", any(serve)));
    for path in ["/load", "/serve"] {
        let page = fetch_with(site.address, path, "accept-language: nb\r\n");
        let nonce = &page.split_once("'nonce-").unwrap().1[..32];
        assert!(page.contains(&format!("nonce=\"{nonce}\" defer></script>")), "{page}");
        assert!(page.contains("view:nb") && page.contains("made:nb"), "{page}");

        let mut tab = greet(&site, path, "de", &format!("1  nonce={nonce}"));
        let greeting = tab.greeting.to_string();
        assert!(["view:de", "made:de", nonce].iter().all(|text| greeting.contains(text)));
        tab.send(&tab.binding("click", 0), "");
        tab.wait_for("action:de job:de result:de");

        let back = greet(&site, path, "fr", &tab.hello()).greeting.to_string();
        assert!(back.contains("view:de") && back.contains(nonce), "{back}");
    }
}

#[test]
fn a_browser_names_a_nonce_only_in_base64_and_in_place_of_a_provided_one() {
    let routes = Router::new().route("/", any(async |live: Live| live.serve(Desk::new())));
    let without_policy = Site::serve(routes.clone().layer(for_axum::provide(Locale("nb".into()))));
    let with_policy = site(routes);
    let is_taken = |site: &Site, nonce: &str| {
        let greeting = greet(site, "/", "nb", &format!("1  nonce={nonce}")).greeting.to_string();
        assert!(greeting.contains("view:nb"), "{greeting}");
        greeting.contains("chosen")
    };
    assert!(!is_taken(&without_policy, "chosen"));
    for nonce in ["chosen", "chosen+/9==", "chosen-_="] {
        assert!(is_taken(&with_policy, nonce), "{nonce}");
    }
    for nonce in ["chosen'", "chosen x", "chosen=x", "chosen===", "chosenø", &"chosen".repeat(50)]
    {
        assert!(!is_taken(&with_policy, nonce), "{nonce}");
    }
}

#[derive(Template, Default)]
#[template(source = r#"<button {{on "click" listen}}>Listen</button> {{log}}"#)]
struct Ear {
    tab: live::Tab<Self>,
    log: String,
}

impl Ear {
    fn listen(&mut self) {
        self.log = format!("action:{}", heard());
        self.tab
            .spawn(async { heard() }, |ear: &mut Self, job| {
                ear.log += &format!(" job:{job} result:{}", heard());
            })
            .detach();
    }
}

#[derive(Template)]
#[template(source = r#"<button {{on "click" switch}}>Switch</button> {{> translated}}"#)]
struct Booth {
    language: &'static str,
    ear: Child<Ear>,
}

impl Booth {
    fn switch(&mut self) {
        self.language = "de";
    }

    fn translated(&self) -> impl Template {
        (&self.ear).provide(Locale(self.language.into()))
    }
}

#[tokio::test]
async fn all_of_a_child_sees_the_values_of_the_last_render() {
    let mut visitor = Visitor::new(Booth { language: "nb", ear: Child::default() });
    visitor.find("Switch").click().await.unwrap();
    visitor.find("Listen").click().await.unwrap();
    visitor.settle().await.unwrap();
    assert_eq!(visitor.view().ear.get().log, "action:de job:de result:de");
}

#[test]
fn our_script_carries_a_nonce_that_the_view_provides() {
    let page = async |live: Live| {
        live.serve(Pad::default().provide(Locale("nb".into())).provide(Nonce::new("a\"b")))
    };
    let site = Site::serve(Router::new().route("/", any(page)));
    assert!(fetch_with(site.address, "/", "").contains("nonce=\"a&quot;b\" defer></script>"));
}

/// The patches of a stream that is opened with this language.
fn patches(site: &Site, language: &str) -> impl Iterator<Item = String> + use<> {
    let mut stream = TcpStream::connect(site.address).unwrap();
    stream.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
    write!(stream, "GET /?spacebars-events HTTP/1.0\r\naccept-language: {language}\r\n\r\n")
        .unwrap();
    BufReader::new(stream).lines().map(Result::unwrap).filter(|line| line.starts_with("data: "))
}

#[derive(Template)]
#[template(source = "<p>{{rendered}} {{#if isPersonal}}{{concat spoken number}}{{/if}}</p>")]
struct Tide {
    is_personal: bool,
    number: u32,
    renders: AtomicU32,
}

impl Tide {
    fn rendered(&self) -> u32 {
        self.renders.fetch_add(1, Relaxed);
        self.number
    }
}

#[test]
fn watchers_share_a_render_only_while_it_reads_none_of_their_values() {
    let tide = |is_personal, number| Tide { is_personal, number, renders: AtomicU32::new(0) };
    let channel = watch::Sender::new(tide(false, 1));
    let site = site(Router::new().route("/", live::route(channel.subscribe())));
    let mut streams = ["nb", "de"].map(|language| patches(&site, language));
    let mut next = || streams.each_mut().map(|stream| stream.next().unwrap());
    next();

    channel.send_replace(tide(false, 2));
    next();
    assert_eq!(channel.borrow().renders.load(Relaxed), 1);

    for number in [3, 4] {
        channel.send_replace(tide(true, number));
        let [norwegian, german] = next();
        assert!(norwegian.contains(&format!("nb{number}")), "{norwegian}");
        assert!(german.contains(&format!("de{number}")), "{german}");
    }
    assert!(patches(&site, "fr").next().unwrap().contains("fr4"));
}
