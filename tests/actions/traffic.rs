//! What a socket and an event stream are spared: text that the page has, and the page itself.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpStream;

use axum::Router;
use axum::routing::any;
use serde_json::json;
use spacebars::Template;
use spacebars::live::{self, Live, Shared};

use crate::site::Site;
use crate::tab::{Loaded, Tab};

#[derive(Template, Default, Clone)]
#[template(source = r#"<p {{on "click" grow}}>{{text}}</p><b>{{news}}</b>"#)]
struct Answer {
    text: String,
    news: Shared<String>,
}

impl Answer {
    fn grow(&mut self) {
        self.text += "tide ";
    }
}

fn serve(answer: &Answer) -> Site {
    let answer = answer.clone();
    Site::serve(Router::new().route("/", any(async move |live: Live| live.serve(answer))))
}

fn is_sync(tab: &Tab) -> bool {
    tab.greeting[0].to_string().contains("[5,[],")
}

#[test]
fn a_page_that_is_as_it_was_rendered_gets_no_content() {
    let answer = Answer { text: "ebb ".repeat(100), ..Answer::default() };
    let site = serve(&answer);
    let page = Loaded::from(site.address, "/");
    let mut tab = page.connect(None, 0);
    assert_eq!(tab.greeting[0], json!([]));
    // The client has only parsed the text so far, so the first change brings its source.
    assert!(tab.fire(&page.binding, "").unwrap().1.contains(&answer.text));
    assert_eq!(tab.fire(&page.binding, "").unwrap().1, r#"[[6,[1],405,0,"tide "]]"#);
}

#[test]
fn a_page_that_may_differ_gets_a_sync() {
    let answer = Answer::default();
    let site = serve(&answer);
    assert!(
        is_sync(&Loaded::from(site.address, "/").connect(None, 1)),
        "another view has patched it"
    );
    let page = Loaded::from(site.address, "/");
    answer.news.set("new".to_owned());
    assert!(is_sync(&page.connect(None, 0)));
}

#[test]
fn a_reconnect_syncs_only_if_a_patch_was_missed() {
    let site = serve(&Answer::default());
    let page = Loaded::from(site.address, "/");
    let mut tab = page.connect(None, 0);
    tab.fire(&page.binding, "").unwrap();
    let mut tab = page.connect(Some(&tab), 1);
    assert_eq!([&tab.greeting[0], &tab.greeting[5]], [&json!([]), &json!(1)]);
    tab.fire(&page.binding, "").unwrap();
    for revision in [1, 0, 2] {
        tab = page.connect(Some(&tab), revision);
        assert!(is_sync(&tab), "{revision}");
    }
}

#[test]
fn growing_text_is_small_on_a_socket() {
    let answer = Answer::default();
    let site = serve(&answer);
    let mut tab = Loaded::from(site.address, "/").connect(None, 0);
    let reply = |_| {
        answer.news.update(|news| *news += "tide ");
        tab.reply().unwrap().to_string().len()
    };
    let bytes: usize = (0..2000).map(reply).sum();
    assert!(bytes < 100_000, "{bytes}");
}

#[test]
fn growing_text_is_small_on_an_event_stream() {
    let (sender, receiver) = tokio::sync::watch::channel(Answer::default());
    let site = Site::serve(Router::new().route("/", any(async || live::events(receiver))));
    let mut stream = TcpStream::connect(site.address).unwrap();
    stream.write_all(b"GET / HTTP/1.0\r\n\r\n").unwrap();
    let lines = BufReader::new(stream).lines().map(Result::unwrap);
    let events = lines.filter(|line| line.starts_with("data:")).take(2001);
    let sizes = events.map(|event| {
        sender.send_modify(Answer::grow);
        event.len() + "\n\n".len()
    });
    let bytes: usize = sizes.sum();
    assert!(bytes < 100_000, "{bytes}");
}
