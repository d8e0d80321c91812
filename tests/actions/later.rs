//! A `Later` on a live page is a patch.

use std::sync::Arc;

use axum::Router;
use axum::routing::any;
use spacebars::live::{Live, Visitor};
use spacebars::{Later, Template};
use tokio::sync::Mutex;

use crate::site::Site;
use crate::tab::Tab;

#[derive(Template)]
#[template(
    source = r#"<p {{on "click" again}} {{on "cut" lock}}>{{#let n=count}}{{#if @pending}}wait{{else}}<b>{{n}} ships</b>{{/if}}{{/let}}|{{#let n=count}}<i>{{n}}</i>{{/let}}|<a href="{{#let n=count}}/ships/{{n}}{{/let}}">a</a></p>"#
)]
struct Port {
    count: Later<u8>,
    door: Arc<Mutex<()>>,
}

impl Port {
    fn new() -> Self {
        Self { count: Later::new(async { 12 }), door: Arc::default() }
    }

    /// The new value holds the door until it is polled.
    async fn again(&mut self) {
        let guard = self.door.clone().lock_owned().await;
        self.count = Later::new(async move { (13, drop(guard)).0 });
    }

    async fn lock(&mut self) {
        drop(self.door.lock().await);
    }
}

#[test]
fn its_value_is_sent_when_it_comes() {
    let site =
        Site::serve(Router::new().route("/", any(async |live: Live| live.serve(Port::new()))));
    assert!(crate::tab::fetch(site.address, "/").contains("wait"));
    let mut tab = Tab::open(site.address, "/");
    tab.wait_for("12");
    let again = tab.binding("click", 0);
    tab.send(&again, "");
    tab.wait_for("13");
}

#[tokio::test]
async fn it_goes_on_while_an_action_waits() {
    let mut visitor = Visitor::new(Port::new());
    assert!(visitor.html().unwrap().contains(r#">wait||<a href="/ships/">"#));
    visitor.settle().await.unwrap();
    assert!(visitor.html().unwrap().contains("<b>12 ships</b>|<i>12</i>|"));
    visitor.find("again").click().await.unwrap();
    visitor.find("lock").fire("cut", &[]).await.unwrap();
    assert!(visitor.html().unwrap().contains("/ships/13"));
}

#[test]
fn what_cannot_be_patched_refuses_a_pending_value() {
    let slow = Later::<u8>::new(std::future::pending());
    let error =
        spacebars::live::Offloaded::new(&spacebars::template!("{{#let n=slow}}{{n}}{{/let}}"));
    assert!(error.unwrap_err().to_string().contains("not ready"));
}

#[spacebars::helper]
fn halved(number: u8) -> u8 {
    number / 2
}

#[test]
fn an_error_says_that_a_value_is_pending() {
    let page = spacebars::template!(
        "{{#let n=slow}}{{#if @pending}}{{/if}}{{halved n}}{{/let}}",
        slow = Later::<u8>::new(std::future::pending()),
    );
    let error = Visitor::new(page).html().unwrap_err().to_string();
    assert!(error.contains("still pending"), "{error}");
}
