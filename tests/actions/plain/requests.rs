//! Files, limits, and requests that are no form.

use std::io::Write;
use std::time::Duration;

use axum::Router;
use axum::extract::{FromRequest, Request};
use serde::Deserialize;
use spacebars::ProvidedValues;
use spacebars::forms::{self, FormLimits, Submitted, Upload};

use super::{MULTIPART, URLENCODED, multipart, post, send, told};
use crate::site::Site;

#[derive(Debug, Deserialize)]
struct Papers {
    title: String,
    manifest: Option<Upload>,
    photos: Vec<Upload>,
}

async fn upload(limits: FormLimits, body: String) -> Result<Submitted<Papers>, u16> {
    ProvidedValues::new().with(limits).around(send("/", MULTIPART, body)).await
}

#[tokio::test]
async fn files_arrive_whole() {
    let long = "salt\r\n--Edg".repeat(300_000);
    let body = multipart([
        ("photos[]", Some("../a%22.txt"), &*long),
        ("title", None, "a\r\nb"),
        ("manifest", Some(""), ""),
        ("photos[]", Some("tom.txt"), ""),
    ]);
    let papers = upload(FormLimits::default(), body).await.unwrap().0.unwrap();
    assert!(papers.title == "a\nb" && papers.manifest.is_none());
    let [first, second] = &papers.photos[..] else { panic!("{papers:?}") };
    assert_eq!((first.name(), first.content_type()), ("a\".txt", "text/plain"));
    assert!(first.bytes().await.unwrap() == long.as_bytes());
    assert_eq!(second.bytes().await.unwrap(), b"");
}

#[tokio::test]
async fn a_file_past_a_limit_has_a_message_and_the_text_is_kept() {
    let limits = FormLimits::default().uploads(4, 1);
    let title = ("title", None, "Salt");
    for (files, message) in [
        (vec![("manifest", Some("a"), "12345")], "manifest: is larger than 4 bytes"),
        (vec![("photos", Some("a"), "1"); 2], "photos: has too many files; the most is 1"),
    ] {
        let body = multipart(files.into_iter().chain([title]));
        let Submitted(papers, entered) = upload(limits, body).await.unwrap();
        assert_eq!((&*told(&papers), entered.get("title")), (message, Some("Salt")));
    }
}

#[tokio::test]
async fn only_files_that_the_type_takes_use_the_servers_room() {
    forms::limit_uploads(4);
    let with = |name| multipart([("title", None, ""), (name, Some("a"), "123")]);
    let limits = FormLimits::default();
    let held = upload(limits, with("manifest")).await.unwrap();
    assert!(upload(limits, with("other")).await.unwrap().0.is_ok());
    let refused = upload(limits, with("manifest")).await.unwrap().0;
    assert_eq!(told(&refused), "manifest: cannot be taken now; try again later");
    drop(held);
    assert!(upload(limits, with("manifest")).await.unwrap().0.is_ok());
}

#[tokio::test]
async fn a_file_is_found_alone_in_a_tuple_and_in_a_row() {
    #[derive(Deserialize)]
    struct Row {
        file: Upload,
    }
    #[derive(Deserialize)]
    struct Nested {
        pair: (u8, Upload),
        rows: Vec<Row>,
    }
    let file = |name| (name, Some("a"), "12");
    let parts = [("pair[0]", None, "1"), file("pair[1]"), file("rows[].file"), file("rows[].file")];
    let nested = send::<Nested>("/", MULTIPART, multipart(parts)).await.unwrap().0.unwrap();
    let alone = send::<Upload>("/", MULTIPART, multipart([file("x")])).await.unwrap().0.unwrap();
    for file in [&nested.pair.1, &nested.rows[1].file, &alone] {
        assert_eq!(file.bytes().await.unwrap(), b"12");
    }
}

#[tokio::test]
async fn what_is_no_form_is_rejected() {
    let text = multipart([("title", None, "abc")]);
    let long = "x".repeat(3 << 20);
    let mut not_utf8 = text.clone().into_bytes();
    not_utf8[text.find("abc").unwrap()] = 0xff;
    for (content_type, body, status) in [
        ("application/json", b"{}".to_vec(), 415),
        ("", b"title=a".to_vec(), 415),
        ("application/x-www-form-urlencoded; charset=ISO-8859-1", b"title=a".to_vec(), 415),
        (URLENCODED, b"title=Bod%F8".to_vec(), 400),
        (URLENCODED, long.clone().into(), 413),
        ("multipart/form-data", text.clone().into(), 400),
        (MULTIPART, not_utf8, 400),
        (MULTIPART, text[..text.len() - 9].into(), 400),
        (MULTIPART, Vec::new(), 400),
        (MULTIPART, long.clone().into(), 413),
        (MULTIPART, multipart([("title", None, &*long)]).into(), 413),
    ] {
        let rejected = send::<Papers>("/", content_type, body).await.err();
        assert_eq!(rejected, Some(status), "{content_type}");
    }
    let spelled = "Application/X-WWW-Form-Urlencoded; Charset=\"UTF-8\"";
    assert!(send::<Papers>("/", spelled, "title").await.unwrap().0.is_ok());
}

#[tokio::test]
async fn depth_and_size_are_limited() {
    let many = "a[].b=1&".repeat(200_000);
    assert_eq!(told(&post::<Papers>(&many).await.0), "has too many fields");
    let many = multipart(vec![("a", Some("a"), ""); 12_000]);
    let refused = upload(FormLimits::default(), many).await.unwrap().0;
    assert_eq!(told(&refused), "has too many fields");
    let deep = post::<Papers>(&format!("a{}.b=1", "[]".repeat(500_000))).await.0;
    assert!(told(&deep).ends_with("has a name with too many parts"));
}

#[test]
fn a_body_that_stops_is_given_up() {
    let handler = async |request: Request| {
        let limits = FormLimits::default().deadline(Duration::from_millis(20));
        let reading = Submitted::<Papers>::from_request(request, &());
        ProvidedValues::new().with(limits).around(reading).await.map(drop)
    };
    let site = Site::serve(Router::new().route("/", axum::routing::post(handler)));
    let mut stream = std::net::TcpStream::connect(site.address).unwrap();
    write!(stream, "POST / HTTP/1.0\r\ncontent-type: {URLENCODED}\r\n").unwrap();
    write!(stream, "content-length: 9\r\n\r\na=").unwrap();
    assert!(std::io::read_to_string(stream).unwrap().starts_with("HTTP/1.0 408"));
}
