//! Jobs, timers, sources and presence, and that all of them end with their view.

use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::routing::any;
use spacebars::Template;
use spacebars::live::{self, Job, Live, Presence, Shared, Visitor};
use tokio::sync::{Semaphore, mpsc, watch};

use crate::site::Site;
use crate::tab::{DONE, Tab};

#[derive(Template)]
#[template(
    source = r#"<p {{on "click" search}} {{on "cut" stall}} {{on "copy" explode}}>{{#if job}}Loading{{/if}}{{log}}[{{here}}]</p>"#
)]
struct Page {
    tab: live::Tab<Self>,
    job: Job,
    searches: u32,
    log: Vec<u32>,
    gate: Arc<Semaphore>,
    here: Presence<u8>,
}

impl Page {
    fn new() -> Self {
        let (tab, job, log, here) = Default::default();
        Self { tab, job, searches: 0, log, gate: Arc::new(Semaphore::new(0)), here }
    }

    fn search(&mut self) {
        self.searches += 1;
        let (gate, number) = (self.gate.clone(), self.searches);
        self.job = self
            .tab
            .spawn(async move { gate.acquire().await.map(|_| number).unwrap() }, |page, number| {
                page.log.push(number)
            });
    }

    fn explode(&mut self) {
        self.job = self.tab.spawn(async { std::panic::resume_unwind(Box::new(())) }, |_, ()| ());
    }

    fn note(&mut self, number: u32) {
        self.log.push(number);
    }

    async fn stall(&self) {
        std::future::pending().await
    }
}

#[tokio::test]
async fn a_newer_job_supersedes_an_older_even_if_that_has_just_finished() {
    let mut visitor = Visitor::new(Page::new());
    visitor.find("search").click().await.unwrap();
    visitor.find("search").click().await.unwrap();
    assert!(visitor.html().unwrap().contains("Loading"));
    visitor.view().gate.add_permits(1);
    tokio::time::sleep(Duration::from_millis(5)).await;
    visitor.find("search").click().await.unwrap();
    visitor.settle().await.unwrap();
    assert_eq!(visitor.html().unwrap(), "<p>3[]</p>");
}

#[tokio::test]
async fn a_job_that_panics_fails_and_is_no_longer_running() {
    let mut visitor = Visitor::new(Page::new());
    visitor.find("explode").fire("copy", &[]).await.unwrap();
    assert!(format!("{:#}", visitor.settle().await.unwrap_err()).contains("panicked"));
    assert!(!visitor.view().job.is_running());
}

#[tokio::test]
async fn a_view_follows_sources_and_timers_until_it_ends() {
    let (page, shared) = (Page::new(), Shared::new(0));
    let ((queue, queued), (watched, watching)) = (mpsc::channel(8), watch::channel(0));
    page.tab.follow(queued, Page::note);
    page.tab.follow(watching, Page::note);
    page.tab.follow(&shared, |page: &mut Page, value: Arc<u32>| page.note(*value));
    shared.set(1);
    let mut visitor = Visitor::new(page);
    visitor.next_call().await.unwrap();
    watched.send(2).unwrap();
    visitor.next_call().await.unwrap();
    queue.send(3).await.unwrap();
    visitor.next_call().await.unwrap();
    visitor.view().tab.every(Duration::ZERO, |page: &mut Page| page.note(4));
    visitor.next_call().await.unwrap();
    visitor.next_call().await.unwrap();
    assert_eq!(visitor.view().log, [1, 2, 3, 4, 4]);
    drop(visitor);
    queue.closed().await;
    watched.closed().await;
}

#[test]
fn presence_follows_the_socket_and_events_go_on_beside_a_job() {
    let (here, gate) = (Presence::default(), Arc::new(Semaphore::new(0)));
    let (shared, opened) = (here.clone(), gate.clone());
    let page = async move |live: Live, query: axum::extract::RawQuery| {
        let page = Page { here: shared, gate, ..Page::new() };
        page.tab.join(&page.here, query.0.unwrap().parse().unwrap());
        live.serve(page)
    };
    let site = Site::serve(Router::new().route("/", any(page)));
    crate::tab::fetch(site.address, "/?9");
    let [mut first, mut second, twice] =
        ["/?1", "/?2", "/?2"].map(|path| Tab::open(site.address, path));
    first.wait_for("1,2");
    assert_eq!(*here.get(), [1, 2]);

    let search = first.binding("click", 0);
    assert_eq!([(); 2].map(|()| first.fire(&search, "").unwrap().0), [DONE; 2]);
    opened.add_permits(1);
    first.wait_for("\"2\"");

    second.send(&second.binding("cut", 0), "");
    drop((second, twice));
    first.wait_for("\"1\"");
    assert_eq!(*here.get(), [1]);
}

#[derive(Template, Default)]
#[template(source = "<b>{{sum}}</b>")]
struct Adder {
    tab: live::Tab<Self>,
    sum: u32,
}

impl Adder {
    /// Adds each number from `number` down, with one job after the other.
    fn count_down(&mut self, number: u32) {
        self.sum += number;
        if number > 0 {
            self.tab.spawn(async move { number - 1 }, Self::count_down).detach();
        }
    }
}

#[tokio::test]
async fn every_job_of_many_gives_its_result_to_its_own_child() {
    #[derive(Template)]
    #[template(source = "{{#each adder in adders}}{{> adder}}{{/each}}")]
    struct Adders {
        adders: Vec<live::Child<Adder>>,
    }
    let adder = |jobs| {
        let mut adder = Adder::default();
        (0..jobs).for_each(|_| adder.count_down(3));
        live::Child::new(adder)
    };
    let mut visitor = Visitor::new(Adders { adders: (0..40).map(adder).collect() });
    visitor.settle().await.unwrap();
    let sums: String = (0..40).map(|jobs| format!("<b>{}</b>", 6 * jobs)).collect();
    assert_eq!(visitor.html().unwrap(), sums);
}
