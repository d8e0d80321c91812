//! A task that is faster than the method that it calls.

use std::time::Duration;

use axum::Router;
use axum::routing::any;
use spacebars::Template;
use spacebars::live::{self, Live, NotTaken, Sender, Visitor};

use crate::site::Site;
use crate::tab::Tab;

#[derive(Template, Default)]
#[template(
    source = r#"<p {{on "click" flood}} {{on "copy" look}}>{{#if (eq taken 300)}}all{{/if}} at {{looked}};</p>"#
)]
struct Page {
    tab: live::Tab<Self>,
    taken: u32,
    looked: u32,
}

impl Page {
    fn flood(&self) {
        let sender = self.tab.sender(Self::take_slowly);
        std::thread::spawn(move || (0..300).for_each(|number| sender.send(number))).join().unwrap();
    }

    async fn take_slowly(&mut self, number: u32) {
        tokio::time::sleep(Duration::from_millis(3)).await;
        self.take(number);
    }

    fn take(&mut self, number: u32) {
        assert_eq!(number, self.taken);
        self.taken += 1;
    }

    fn look(&mut self) {
        self.looked = self.taken + 1;
    }
}

#[test]
fn events_get_their_turn_and_no_value_is_dropped() {
    let page =
        async |live: Live| live.action_limit(Duration::from_millis(500)).serve(Page::default());
    let site = Site::serve(Router::new().route("/", any(page)));
    let mut tab = Tab::open(site.address, "/");
    tab.send(&tab.binding("click", 0), "");
    let (_, patch) = tab.fire(&tab.binding("copy", 0), "").unwrap();
    assert!(!patch.contains("301"), "{patch}");
    tab.wait_for("all");
}

#[tokio::test]
async fn a_sender_learns_when_a_value_is_not_taken() {
    let mut visitor = Visitor::new(Page::default());
    let sender = visitor.view().tab.sender(Page::take);
    assert_eq!(
        (0..).find_map(|number| sender.try_send(number).err()),
        Some(NotTaken::Full(10_000))
    );
    let patient = sender.clone();
    let waiting = tokio::spawn(async move { patient.send_async(10_000).await });
    tokio::task::yield_now().await;
    assert!(!waiting.is_finished());
    visitor.settle().await.unwrap();
    waiting.await.unwrap().unwrap();
    visitor.settle().await.unwrap();
    assert_eq!(visitor.view().taken, 10_001);

    (10_001..20_002).for_each(|number| sender.send(number));
    assert!(format!("{:#}", visitor.settle().await.unwrap_err()).contains("dropped values"));
    drop(visitor);
    assert_eq!(sender.send_async(1).await, Err(NotTaken::Closed(1)));
    assert_eq!(Sender::default().try_send(1), Err(NotTaken::Closed(1)));
}
