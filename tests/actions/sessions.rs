//! Who gets a view back, and that no view gets stuck or piles up.

use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::routing::any;
use spacebars::Template;
use spacebars::live::{self, Live, Shared};
use tungstenite::Message;

use crate::site::Site;
use crate::tab::{DONE, FAILED, Tab, connect_with};

#[derive(Template, Default, Clone)]
#[template(
    source = r#"<p {{on "click" count}} {{on "copy" stall}} {{on "cut" toggle}}>[{{clicks}}]{{checked}}{{text}}</p>"#
)]
struct Page {
    clicks: u32,
    is_broken: bool,
    text: Shared<String>,
    /// Counts the views that exist.
    _alive: Arc<()>,
}

impl Page {
    fn count(&mut self) {
        self.clicks += 1;
    }

    async fn stall(&self) {
        std::future::pending().await
    }

    fn toggle(&mut self) {
        self.is_broken = !self.is_broken;
    }

    fn checked(&self) -> Result<&str, &'static str> {
        if self.is_broken { Err("broken") } else { Ok("") }
    }
}

fn routes(page: &Page, set_up: fn(Live) -> Live) -> Router {
    let page = page.clone();
    Router::new().route("/", any(async move |live: Live| set_up(live).serve(page)))
}

fn eventually(holds: impl Fn() -> bool) -> bool {
    (0..1000).any(|_| holds() || (std::thread::sleep(Duration::from_millis(10)), false).1)
}

#[test]
fn a_view_resumes_only_for_the_same_visitor_and_url() {
    let page = Page::default();
    let nested = Router::new()
        .nest("/admin", routes(&page, |live| live))
        .nest("/public", routes(&page, |live| live));
    let site = Site::serve(nested.nest("/named", routes(&page, |live| live.visitor("ann"))));
    let open = |path, headers: &[(&str, &str)], hello: &str| {
        Tab::on(connect_with(site.address, path, headers).unwrap(), hello)
    };
    let resumes = |first: (_, &[_]), second: (_, &[_])| {
        let tab = open(first.0, first.1, "1 ");
        open(second.0, second.1, &tab.hello()).hello() == tab.hello()
    };
    let (ann, bob) = ([("cookie", "user=ann; theme=dark")], [("cookie", "user=bob; theme=dark")]);
    assert!(resumes(("/admin?a=1", &ann), ("/admin?a=1", &[("cookie", "theme=dark;user=ann")])));
    assert!(!resumes(("/admin", &ann), ("/admin", &bob)));
    assert!(!resumes(("/admin", &ann), ("/admin", &[])));
    assert!(!resumes(("/admin", &[("authorization", "a")]), ("/admin", &[("authorization", "b")])));
    assert!(!resumes(("/admin", &ann), ("/public", &ann)));
    assert!(!resumes(("/admin?a=1", &ann), ("/admin?a=2", &ann)));
    assert!(resumes(("/named", &ann), ("/named", &bob)));
}

#[test]
fn connections_and_lingering_views_are_limited() {
    let page = Page::default();
    let site = Site::serve(routes(&page, |live| live));
    site.runtime.block_on(async { live::limit_connections(2) });
    let (before, connect) =
        (Arc::strong_count(&page._alive), || connect_with(site.address, "/", &[]));
    let tabs = [(); 2].map(|()| Tab::open(site.address, "/"));
    assert!(connect().unwrap_err().contains("503"));
    drop(tabs);
    let mut visits = 0;
    assert!((0..5000).any(|_| {
        visits += connect().map_or(0, |socket| (Tab::on(socket, "1 "), 1).1);
        visits == 20
    }));
    assert!(eventually(|| Arc::strong_count(&page._alive) <= before + 2));
}

#[test]
fn an_action_that_never_returns_fails() {
    let site =
        Site::serve(routes(&Page::default(), |live| live.action_limit(Duration::from_millis(20))));
    let mut tab = Tab::open(site.address, "/");
    assert_eq!(tab.fire(&tab.binding("copy", 0), "").unwrap().0, FAILED);
    assert_eq!(tab.fire(&tab.binding("click", 0), "").unwrap().0, DONE);
}

#[test]
fn a_failed_render_is_told_also_to_the_next_socket() {
    let site = Site::serve(routes(&Page::default(), |live| live));
    let mut tab = Tab::open(site.address, "/");
    let toggle = tab.binding("cut", 0);
    assert_eq!(tab.fire(&toggle, "").unwrap().1, "null");
    let mut next = Tab { sent: 1, ..Tab::greet(site.address, "/", &tab.hello()) };
    assert!(next.greeting[0].is_null());
    assert!(next.fire(&toggle, "").unwrap().1.contains("<p"), "a sync follows");
}

#[test]
fn a_socket_that_takes_nothing_does_not_hold_up_its_replacement() {
    let page = Page::default();
    let site = Site::serve(routes(&page, |live| live));
    let deaf = Tab::open(site.address, "/");
    for letter in ["a", "b", "c", "d", "e", "f"] {
        page.text.set(letter.repeat(6 << 20));
        std::thread::sleep(Duration::from_millis(300));
    }
    page.text.set("short".to_owned());
    let socket = connect_with(site.address, "/", &[]).unwrap();
    // The old socket is given a minute.
    socket.get_ref().set_read_timeout(Some(Duration::from_secs(30))).unwrap();
    assert!(Tab::on(socket, &deaf.hello()).greeting.to_string().contains("short"));
}

#[test]
fn a_close_frame_is_answered() {
    let site = Site::serve(routes(&Page::default(), |live| live));
    let mut tab = Tab::open(site.address, "/");
    tab.socket.close(None).unwrap();
    assert!(matches!(tab.socket.read(), Ok(Message::Close(_))));
}

#[test]
fn a_render_that_changes_shared_state_does_not_wake_itself() {
    #[derive(Template, Clone)]
    #[template(source = r#"<p {{on "click" nothing}}>{{counted}}</p>"#)]
    struct Counting {
        renders: Shared<u32>,
    }
    impl Counting {
        fn counted(&self) -> u32 {
            self.renders.update(|renders| *renders += 1);
            *self.renders.get()
        }

        fn nothing(&self) {}
    }
    let page = Counting { renders: Shared::default() };
    let renders = page.renders.clone();
    let site = Site::serve(Router::new().route("/", any(async move |live: Live| live.serve(page))));
    let mut tabs = [(); 2].map(|()| Tab::open(site.address, "/"));
    for tab in &mut tabs {
        tab.fire(&tab.binding("click", 0), "").unwrap();
    }
    assert_eq!(*renders.get(), 4);
}

#[test]
fn a_cookie_that_no_script_has_added_says_who_the_view_is_for() {
    let site = Site::serve(routes(&Page::default(), |live| live));
    let open = |cookie, hello: &str| {
        Tab::on(connect_with(site.address, "/", &[("cookie", cookie)]).unwrap(), hello)
    };
    let marks = open("theme=dark", "1 ").greeting[6].as_str().unwrap().to_owned();
    let tab = open("theme=dark; user=ann; seen=1", &format!("1  marks={marks}&cookie=seen"));
    assert_eq!(open("theme=dark; user=ann; seen=2", &tab.hello()).hello(), tab.hello());
    let hello = format!("{} marks={}", tab.hello(), tab.greeting[6].as_str().unwrap());
    let other = open("theme=dark; user=bob; seen=1", &hello);
    assert!(other.hello() != tab.hello() && other.greeting[7] == false);
}

#[test]
fn all_pages_of_a_named_visitor_can_be_ended() {
    let page = Page::default();
    let named = Router::new()
        .nest("/leaves", routes(&page, |live| live.visitor("leaves")))
        .nest("/stays", routes(&page, |live| live.visitor("stays")));
    let site = Site::serve(named);
    let [mut one, away, mut other] =
        ["/leaves", "/leaves", "/stays"].map(|path| Tab::open(site.address, path));
    let hello = away.hello();
    drop(away);
    let mut silent = connect_with(site.address, "/leaves", &[]).unwrap();
    live::end_pages(String::from("leaves"));
    assert!(one.fire(&one.binding("click", 0), "").is_err());
    assert_ne!(Tab::greet(site.address, "/leaves", &hello).hello(), hello);
    silent.send("1 ".into()).unwrap();
    assert!(silent.read().unwrap().is_close());
    assert_eq!(other.fire(&other.binding("click", 0), "").unwrap().0, DONE);
}
