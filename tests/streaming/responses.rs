//! What is sent when, with both frameworks.

use std::future::poll_fn;
use std::pin::Pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use actix_web::Responder;
use axum::body::HttpBody;
use axum::response::IntoResponse;
use spacebars::{Later, Nonce, StreamLimit, Template};

use crate::{DOCUMENT, ask, promised, served, so_far};

#[derive(Template)]
#[template(
    source = r#"<!DOCTYPE html><html><body>{{#let a=slow}}{{#if @pending}}A?{{else if @rejected}}sorry{{else}}{{a}}{{/if}}{{/let}}|{{#*fragment "quick"}}{{#let b=quick}}{{#if @pending}}B?{{else}}{{b}}{{/if}}{{/let}}{{/fragment}}</body></html>"#
)]
struct Two {
    slow: Later<Result<u8, &'static str>>,
    quick: Later<Result<u8, &'static str>>,
}

const START: &str = "<!DOCTYPE html><html><body>";

#[test]
fn without_the_script_a_page_comes_in_order() {
    let ((slow, a), (quick, b)) = (promised(), promised());
    let response = Two { slow: a, quick: b }.into_response();
    assert_eq!(response.headers()["x-accel-buffering"], "no");
    let body = &mut response.into_body();
    assert_eq!(so_far(body), START);
    quick.send(Ok(2)).unwrap();
    assert_eq!(so_far(body), "");
    slow.send(Err("secret")).unwrap();
    assert_eq!(so_far(body), "sorry|2</body></html>$");
}

#[test]
fn with_it_the_quicker_part_comes_first() {
    let ((slow, a), (quick, b)) = (promised(), promised());
    let page = Two { slow: a, quick: b }.provide(Nonce::new("4fa1"));
    let body = &mut served(page, DOCUMENT).into_body();
    let first = so_far(body);
    let (script, rest) = first[START.len()..].split_once(" async></script>").unwrap();
    assert!(script.starts_with("<script src=\"/app/spacebars-later.js?"), "{script}");
    assert!(script.ends_with(" nonce=\"4fa1\""), "{script}");
    assert_eq!(rest, "<!--sb-later 1-->A?<!--/sb-later 1-->|<!--sb-later 2-->B?<!--/sb-later 2-->");
    quick.send(Ok(2)).unwrap();
    assert_eq!(so_far(body), "<template data-sb-later=\"2\">2</template><!---->");
    slow.send(Ok(1)).unwrap();
    let end = format!(
        "<template data-sb-later=\"1\">1</template><!---->{script}></script></body></html>$"
    );
    assert_eq!(so_far(body), end);
    let routes = spacebars::for_axum::with_later_script(axum::Router::new());
    let file = ask(routes, &script["<script src=\"/app".len()..script.rfind("\" ").unwrap()], &[]);
    assert!(file.headers()["cache-control"].to_str().unwrap().ends_with("immutable"));
}

#[test]
fn scripts_crawlers_and_fragments_get_it_in_order() {
    let headers =
        [("sec-fetch-dest", "empty"), ("hx-request", "true"), ("user-agent", "Mozilla/5.0")];
    let (_keep, slow) = promised();
    let page = || Two { slow: slow.clone(), quick: slow.clone() };
    for header in headers {
        assert_eq!(so_far(&mut served(page(), &[header]).into_body()), START, "{header:?}");
    }
    assert_eq!(so_far(&mut served(page().only([Two::QUICK]), DOCUMENT).into_body()), "");
    let navigation = [headers[2], ("upgrade-insecure-requests", "1")];
    assert!(so_far(&mut served(page(), &navigation).into_body()).contains("B?"));
}

#[derive(Template)]
#[template(component, source = "<template>{{> Template.contentBlock}}</template>")]
struct Inert;

#[test]
fn what_is_pending_is_shown_only_inside_the_head_or_the_body() {
    macro_rules! first {
        ($source:literal) => {{
            #[derive(Template)]
            #[template(dialect = "handlebars", source = $source)]
            struct Page(Wrapped);
            let (_keep, slow) = promised();
            let text = so_far(&mut served(Page(Wrapped { slow }), DOCUMENT).into_body());
            text.split("<script").next().unwrap().to_owned()
                + if text.contains('?') { "?" } else { "" }
        }};
    }
    struct Wrapped {
        slow: Later<u8>,
    }
    assert_eq!(first!("<hr>{{#let n=slow}}{{#if @pending}}?{{/if}}{{/let}}"), "<hr><body>?");
    assert_eq!(
        first!("<head>{{#let n=slow}}{{#if @pending}}<title>?</title>{{/if}}{{/let}}</head>"),
        "<head>?"
    );
    assert_eq!(
        first!("<head></head>{{#let n=slow}}<body>{{#if @pending}}?{{/if}}</body>{{/let}}"),
        "<head></head>"
    );
    assert_eq!(
        first!("{{#inert}}{{#let n=slow}}{{#if @pending}}?{{/if}}{{/let}}{{/inert}}"),
        "<template>"
    );
}

#[test]
fn a_rejection_that_is_not_shown_fails_the_response() {
    let page = Two { slow: Later::ready(Ok(1)), quick: Later::new(async { Err("secret") }) };
    let body = &mut page.into_response().into_body();
    assert_eq!(so_far(body), format!("{START}1|!the page failed"));
    let page = Two { slow: Later::ready(Ok(1)), quick: Later::ready(Err("secret")) };
    assert_eq!(page.into_response().status(), 500);
}

#[tokio::test(start_paused = true)]
async fn the_time_limit_rejects_what_has_not_come() {
    let page = Two { slow: Later::new(std::future::pending()), quick: Later::ready(Ok(2)) };
    let began = tokio::time::Instant::now();
    let body = page.provide(StreamLimit(Duration::from_secs(5))).into_response().into_body();
    let text = axum::body::to_bytes(body, usize::MAX).await.unwrap();
    assert_eq!(text, format!("{START}sorry|2</body></html>"));
    assert_eq!(began.elapsed().as_secs(), 5);
}

#[derive(Template)]
#[template(source = "{{#each (counted)}}{{#let n=this}}{{n}}{{/let}}{{/each}}")]
struct Many {
    values: Vec<Later<u8>>,
    renders: Arc<AtomicUsize>,
}

impl Many {
    fn counted(&self) -> &[Later<u8>] {
        self.renders.fetch_add(1, Relaxed);
        &self.values
    }
}

#[tokio::test(start_paused = true)]
async fn many_values_are_rendered_in_batches_and_a_single_one_soon() {
    let after = |milliseconds| {
        Later::new(
            async move { (tokio::time::sleep(Duration::from_millis(milliseconds)).await, 1).1 },
        )
    };
    let values = [after(1)].into_iter().chain((5000..7000).map(after)).collect();
    let renders = Arc::new(AtomicUsize::new(0));
    let began = tokio::time::Instant::now();
    let mut body = Many { values, renders: renders.clone() }.into_response().into_body();
    let first = poll_fn(|context| Pin::new(&mut body).poll_frame(context)).await;
    assert_eq!(first.unwrap().unwrap().into_data().unwrap(), "1");
    assert!(began.elapsed() < Duration::from_millis(100));
    assert_eq!(axum::body::to_bytes(body, usize::MAX).await.unwrap().len(), 2000);
    assert!(renders.load(Relaxed) < 300, "{renders:?}");
}

#[test]
fn a_visitor_who_leaves_cancels_the_futures() {
    let held = Arc::new(());
    let waiting = |held: Arc<()>| Later::new(async move { (std::future::pending().await, held).0 });
    let page: Box<dyn Template> =
        Box::new(Two { slow: waiting(held.clone()), quick: waiting(held.clone()) });
    let mut body = page.into_response().into_body();
    assert_eq!((so_far(&mut body), Arc::strong_count(&held)), (START.to_owned(), 3));
    drop(body);
    assert_eq!(Arc::strong_count(&held), 1);
}

#[derive(Template)]
#[template(source = "{{title}} {{#let n=count}}{{n}}{{/let}}")]
struct Titled<'a, T: spacebars::AsValue> {
    title: &'a T,
    count: Later<u8>,
}

#[derive(Template)]
#[template(source = "{{#let n=count}}{{n}}{{/let}}")]
struct Local {
    count: std::rc::Rc<Later<u8>>,
}

#[test]
fn only_a_page_that_can_be_kept_streams() {
    let titled = || Titled { title: &1, count: Later::new(async { 2 }) };
    assert_eq!(so_far(&mut titled().into_response().into_body()), "1 2$");
    assert_eq!(titled().provide(()).into_response().status(), 500);
    assert_eq!(Local { count: Later::new(async { 2 }).into() }.into_response().status(), 500);
    assert_eq!(Local { count: Later::ready(2).into() }.into_response().status(), 200);
}

#[test]
fn actix_streams_too() {
    use actix_web::test::{TestRequest, call_and_read_body, init_service};
    let page =
        || Two { slow: Later::new(std::future::pending()), quick: Later::new(async { Ok(2) }) };
    let page = move || page().provide(StreamLimit(Duration::from_millis(20)));
    actix_web::rt::System::new().block_on(async {
        let response = page().respond_to(&TestRequest::default().to_http_request());
        let text = actix_web::body::to_bytes(response.into_body()).await.unwrap();
        assert_eq!(text, format!("{START}sorry|2</body></html>"));
        let app = actix_web::App::new().configure(spacebars::for_actix::later_script);
        let app =
            init_service(app.route("/", actix_web::web::get().to(move || async move { page() })))
                .await;
        let get = async |path| {
            call_and_read_body(
                &app,
                TestRequest::with_uri(path).insert_header(DOCUMENT[0]).to_request(),
            )
            .await
        };
        let text = String::from_utf8(get("/").await.into()).unwrap();
        assert!(
            text.contains("A?") && text.contains("<script src=\"/spacebars-later.js?"),
            "{text}"
        );
        assert!(get("/spacebars-later.js").await.starts_with(b"// Puts"));
    });
}

#[cfg(feature = "forms")]
#[tokio::test]
async fn a_refused_form_waits_for_its_values_and_keeps_what_was_typed() {
    use axum::extract::{FromRequest, Request};
    use spacebars::forms::Submitted;

    #[derive(serde::Deserialize)]
    struct Order {
        #[serde(rename = "n")]
        _count: u8,
    }
    #[derive(Template)]
    #[template(
        source = r#"<form method="post">{{#let a=unit}}{{#if @pending}}?{{else}}<input name="n">{{a}}{{/if}}{{/let}}</form>"#
    )]
    struct Form {
        unit: Later<&'static str>,
    }

    let request = Request::post("/").header("content-type", "application/x-www-form-urlencoded");
    let request = request.body("n=x".into()).unwrap();
    let Ok(Submitted::<Order>(Err(invalid), entered)) = Submitted::from_request(request, &()).await
    else {
        panic!("the form has been taken")
    };
    let (send, unit) = promised();
    let response = entered.refuse(&invalid, Form { unit });
    assert_eq!(response.status(), 422);
    let body = &mut response.into_body();
    assert_eq!(so_far(body), "");
    send.send("kg").unwrap();
    let page = so_far(body);
    assert!(page.contains(r#"value="x""#) && page.ends_with("kg</form>$"), "{page}");
}
