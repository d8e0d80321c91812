//! Files: who may send them, how much, and what is left of them.

use std::collections::BTreeMap;
use std::time::Duration;

use axum::Router;
use axum::routing::any;
use serde::Deserialize;
use serde_json::json;
use spacebars::Template;
use spacebars::live::{self, Input, Live, Upload, Visitor};
use tungstenite::Message;

use crate::site::Site;
use crate::tab::{DONE, INVALID, Tab};

#[derive(Deserialize)]
struct Papers {
    cover: Option<Upload>,
    pages: Vec<Upload>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Strict {
    note: String,
}

#[derive(Template, Default)]
#[template(
    source = r#"<form {{on "submit" papers}} {{on "cut" texts}} {{on "copy" strict}}></form>
    <input type="file" name="one" {{on "change" one}}>{{log}}{{tab.invalid}}"#
)]
struct Page {
    tab: live::Tab<Self>,
    log: String,
    kept: Option<Upload>,
}

impl Page {
    async fn papers(
        &mut self,
        papers: Input<Papers>,
    ) -> Result<(), Box<dyn std::error::Error + Send + Sync>> {
        let Papers { cover, pages } = papers?;
        for file in cover.iter().chain(&pages) {
            let text = String::from_utf8(file.bytes().await?)?;
            self.log += &format!("{} {} {};", file.name(), file.content_type(), text.trim());
        }
        Ok(())
    }

    fn texts(&mut self, texts: Input<BTreeMap<String, String>>) {
        self.log = texts.unwrap().into_keys().collect();
    }

    fn strict(&mut self, form: Input<Strict>) {
        self.log = form.unwrap().note;
    }

    fn one(&mut self, file: Input<Upload>) {
        self.kept = file.ok();
    }
}

fn site() -> Site {
    Site::serve(
        Router::new()
            .route("/", any(async |live: Live| live.upload_limits(4096, 2).serve(Page::default()))),
    )
}

fn file(field: &str, name: &str, size: usize) -> String {
    format!("&!file:{field}={name}&!file={size}\ntext/plain")
}

/// A tab that has been asked for the files of `fields`.
fn asked(site: &Site, fields: &str) -> Tab {
    let mut tab = Tab::open(site.address, "/");
    tab.send(&tab.binding("submit", 0), fields);
    assert_eq!(tab.reply().unwrap()[1][0][1], 6);
    tab
}

fn piece(tab: &mut Tab, text: &str) -> Message {
    tab.socket.send(Message::binary(text.as_bytes().to_vec())).unwrap();
    tab.socket.read().unwrap()
}

#[test]
fn files_arrive_in_pieces_under_harmless_names() {
    let site = site();
    let fields = file("unwanted", "x", 1 << 30)
        + &file("cover", "../../.ssh/key", 1026)
        + &file("pages[]", "C:\\..", 0);
    let mut tab = asked(&site, &fields);
    for text in [&format!("{:>1024}", "a"), "bc"] {
        assert_eq!(piece(&mut tab, text), Message::text("+"));
    }
    let (answer, patch) = tab.fire(&tab.binding("submit", 0), &(fields + "&!sent=")).unwrap();
    assert!(answer == DONE && patch.contains("key text/plain abc;file text/plain ;"), "{patch}");
}

#[test]
fn a_file_past_a_limit_gets_a_message_and_is_never_sent() {
    let site = site();
    let mut tab = Tab::open(site.address, "/");
    for (fields, message, places) in [
        (file("pages", "a", 4097), "pages: is larger than 4 kB", json!([0])),
        (file("pages", "a", 1).repeat(3), "the most is 2", json!([0, 1, 2])),
    ] {
        tab.send(&tab.binding("submit", 0), &fields);
        let reply = tab.reply().unwrap();
        assert!(reply[0].to_string().contains(message), "{reply}");
        assert_eq!(reply[1][0], json!([tab.sent, INVALID, places]));
    }
    assert!(piece(&mut tab, "a").is_close());
}

#[test]
fn a_socket_sends_only_what_it_was_asked_for() {
    let (site, fields) = (site(), file("cover", "a", 2));
    assert!(piece(&mut asked(&site, &fields), "abc").is_close());
    assert!(piece(&mut asked(&site, &fields), "a").is_close());
    let (mut own, mut other) = (asked(&site, &fields), Tab::open(site.address, "/"));
    piece(&mut own, "ab");
    assert!(other.fire(&other.binding("submit", 0), &format!("{fields}&!sent=")).is_err());
    assert!(
        own.fire(&own.binding("submit", 0), &format!("{}&!sent=", file("cover", "a", 3))).is_err()
    );
}

#[test]
fn a_type_without_uploads_never_sees_a_file() {
    let site = site();
    let mut tab = Tab::open(site.address, "/");
    for (event, shown) in [("cut", "\"note\""), ("copy", "\"hello\"")] {
        let (answer, patch) = tab
            .fire(&tab.binding(event, 0), &format!("note=hello{}", file("scan", "a", 9)))
            .unwrap();
        assert!(answer == DONE && patch.contains(shown), "{patch}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_socket_that_drops_leaves_no_file() {
    let held = || {
        let open = std::fs::read_dir("/proc/self/fd").unwrap().flatten();
        open.filter(|file| std::fs::metadata(file.path()).is_ok_and(|about| about.len() == 1777))
            .count()
    };
    let site = site();
    let mut tab = asked(&site, &file("cover", "a", 4000));
    piece(&mut tab, &"a".repeat(1777));
    assert_eq!(held(), 1);
    drop(tab);
    assert!((0..1000).any(
        |_| held() == 0 || (std::thread::sleep(std::time::Duration::from_millis(10)), false).1
    ));
}

#[tokio::test]
async fn a_field_alone_uploads_and_saving_replaces_nothing() {
    let mut visitor = Visitor::new(Page::default());
    visitor.find("one").attach("a.txt", "text").await.unwrap();
    let (file, path) = (
        visitor.view().kept.clone().unwrap(),
        format!("{}/saved-upload", env!("CARGO_TARGET_TMPDIR")),
    );
    std::fs::remove_file(&path).ok();
    file.save(&path).await.unwrap();
    assert!(file.save(&path).await.is_err());
    assert_eq!(std::fs::read_to_string(path).unwrap(), "text");
}

#[test]
fn uploads_share_a_limit_and_a_stalled_one_gives_its_room_back() {
    let page =
        async |live: Live| live.upload_deadline(Duration::from_millis(500)).serve(Page::default());
    let site = Site::serve(Router::new().route("/", any(page)));
    site.runtime.block_on(async { live::limit_uploads(5000) });
    let fields = file("cover", "a", 3000);
    let mut stalled = asked(&site, &fields);
    piece(&mut stalled, &"a".repeat(2000));
    let mut other = Tab::open(site.address, "/");
    let (answer, patch) = other.fire(&other.binding("submit", 0), &fields).unwrap();
    assert!(answer == INVALID && patch.contains("cover: cannot be taken now"), "{patch}");
    assert_eq!(stalled.reply().unwrap_err(), "the upload has stalled");
    assert!(stalled.socket.read().is_err());
    assert!((0..100).any(|_| other.fire(&other.binding("submit", 0), &fields).unwrap().0 == 6));
}
