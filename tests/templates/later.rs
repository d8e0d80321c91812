//! `Later`, and what a `#let` makes of it. `tests/streaming` has the responses.

use std::cell::Cell;
use std::future::pending;
use std::pin::pin;
use std::task::{Context, Poll, Waker};

use spacebars::{Error, Later, Template, helper, template};
use tokio::sync::oneshot;

/// The page, if nothing but its own futures is needed to make it.
fn waited(page: impl Template) -> Result<String, Error> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_time().build().unwrap();
    let limit = std::time::Duration::from_secs(20);
    runtime.block_on(async { tokio::time::timeout(limit, page.render_async()).await.unwrap() })
}

fn soon<T: Send + Sync + 'static>(value: T) -> Later<T> {
    Later::new(async {
        tokio::task::yield_now().await;
        value
    })
}

struct Ship {
    name: &'static str,
    crew: Later<Option<u8>>,
}

#[helper]
fn doubled(number: u32) -> u32 {
    2 * number
}

#[test]
fn a_value_is_checked_and_escaped_as_its_type_is() {
    let ships =
        vec![Ship { name: "A&B", crew: soon(Some(0)) }, Ship { name: "C", crew: soon(None) }];
    let page = template!(
        "{{#let all=ships n=count}}{{#each all}}{{name}}:{{#let c=crew}}{{c}} {{c.is_some}}{{/let}};{{/each}}{{doubled n}}{{/let}}",
        ships = soon(ships),
        count = Some(soon(Ok::<_, String>(4))),
    );
    assert_eq!(waited(page).unwrap(), "A&amp;B:0 true;C: ;8");
    let page = template!(
        r#"<title>{{#let u=url}}{{u}}{{/let}}</title><a href="{{#let u=url}}{{u}}{{/let}}"></a><script>f({{#let u=url}}{{u}}{{/let}})</script><textarea>{{#let t=text}}{{t}}{{/let}}</textarea><select value="b">{{#let o=option}}<option>{{o}}</option>{{/let}}</select>"#,
        url = soon("javascript:<"),
        text = soon("\nx"),
        option = soon("b"),
    );
    let streamed = waited(&page).unwrap();
    assert_eq!(streamed, page.render().unwrap());
    assert!(streamed.contains("selected") && !streamed.contains("href=\"javascript"), "{streamed}");
}

#[test]
fn states_are_asked_of_the_innermost_let_or_by_name() {
    let states = |a: Later<Result<u8, &'static str>>| {
        let page = template!(
            r#"{{#let a=a plain=1}}{{#let b=b}}{{#if @pending}}P{{/if}}{{#if @rejected}}R{{/if}}{{#if @rejected "b" "a"}}r{{/if}}{{#if @resolved "a"}}{{a}}{{/if}}{{#unless @resolved 'plain'}}?{{/unless}}{{b}}{{/let}}{{/let}}"#,
            b = soon(2),
        );
        waited(page).unwrap()
    };
    assert_eq!(states(soon(Ok(1))), "12");
    assert_eq!(states(soon(Err("no"))), "r2");
    assert_eq!(states(Later::new(async { std::panic::resume_unwind(Box::new(())) })), "r2");
    let data = serde_json::json!({"a": 1});
    assert_eq!(
        html!("{{#let n=a}}{{#if @pending}}P{{else if @resolved 'n'}}{{n}}{{/if}}{{/let}}", data),
        "1"
    );
}

#[test]
fn what_is_not_ready_or_is_rejected_is_an_error_that_names_it() {
    let slow = Later::<u8>::new(pending());
    let error = failure!("<p>{{#let ships=slow}}{{#if @pending}}{{/if}}{{/let}}</p>");
    assert!(error.contains("1:11: `ships` is a `Later` that is not ready"), "{error}");
    let failed = soon(Ok::<_, std::fmt::Error>(Err::<u8, _>("no route")));
    let error = waited(template!("{{#let a=failed b=1}}{{#if @rejected 'b'}}{{/if}}{{/let}}"));
    assert!(format!("{:#}", error.unwrap_err()).ends_with("`a` was rejected: no route"));
}

#[derive(Template)]
#[template(
    source = r#"{{turn}}{{#let a=first}}{{turn}}{{#let b=second}}{{a}}{{b}}{{/let}}{{/let}}{{#*fragment "end"}}{{turn}}{{#let c=third}}{{c}}{{/let}}{{/fragment}}"#
)]
struct Nested {
    first: Later<char>,
    second: Later<char>,
    third: Later<char>,
    turns: Cell<u8>,
}

impl Nested {
    fn turn(&self) -> u8 {
        self.turns.replace(self.turns.get() + 1)
    }
}

#[test]
fn all_fields_run_at_once_and_each_tag_once() {
    let (send, receive) = oneshot::channel();
    let first = Later::new(async { receive.await.unwrap() });
    let second = Later::new(async { send.send('a').map(|()| 'b').unwrap() });
    let page = Nested { first, second, third: soon('c'), turns: Cell::new(0) };
    assert_eq!(waited(&page).unwrap(), "02ab1c");
    assert_eq!(page.turns.get(), 3);
}

#[test]
fn a_fragment_waits_only_for_its_own_values() {
    let unwanted = || Later::new(async { unreachable!() });
    let page = Nested { first: unwanted(), second: unwanted(), third: soon('c'), turns: 0.into() };
    assert_eq!(waited((&page).only([Nested::END])).unwrap(), "0c");
    let error = page.render().unwrap_err().to_string();
    assert!(error.contains("`a` is a `Later` that is not ready"), "{error}");
}

#[derive(Template)]
#[template(
    source = "{{#if is_first}}{{#let n=kept}}{{n}}{{/let}}{{/if}}{{#if makes}}{{#let n=fresh}}{{n}}{{/let}}{{/if}}"
)]
struct Fickle {
    kept: Later<u8>,
    first: Cell<bool>,
    makes: bool,
}

impl Fickle {
    fn is_first(&self) -> bool {
        self.first.take()
    }

    fn fresh(&self) -> Later<u8> {
        soon(1)
    }
}

#[test]
fn a_value_that_cannot_be_found_again_is_an_error() {
    let error = |first: bool| waited(Fickle { kept: soon(1), first: first.into(), makes: !first });
    assert!(error(true).unwrap_err().to_string().contains("1:24: the page no longer leads"));
    assert!(error(false).unwrap_err().to_string().contains("keep it in a field"));
}

#[test]
fn clones_share_one_run_though_the_page_that_began_it_is_gone() {
    let (send, receive) = oneshot::channel();
    let shared: Later<u8> = Later::new(async { receive.await.unwrap() });
    let page = || template!("{{#let n=n}}{{n}}{{/let}}", n = shared.clone());
    let polled =
        pin!(page().render_async()).poll(&mut Context::from_waker(Waker::noop())).is_pending();
    assert!(polled);
    std::thread::spawn(|| send.send(5));
    assert_eq!(waited(page()).unwrap(), "5");
    assert_eq!(shared.get(), Some(&5));
    let ready = pin!(page().render_async()).poll(&mut Context::from_waker(Waker::noop()));
    assert!(matches!(ready, Poll::Ready(Ok(text)) if text == "5"));
}

#[helper]
fn shouted(block: &mut spacebars::Block<'_>) {
    let content = block.capture(&()).to_string().to_uppercase();
    block.write(content);
}

#[test]
fn a_helper_never_captures_half_of_its_content() {
    let error =
        waited(template!("{{#shouted}}{{#let w=w}}{{w}}{{/let}}{{/shouted}}", w = soon("a")));
    assert!(error.unwrap_err().to_string().contains("put the `#let` around that block"));
    let page = template!("{{#let w=w}}{{#shouted}}{{w}}{{/shouted}}{{/let}}", w = soon("a"));
    assert_eq!(waited(page).unwrap(), "A");
}

#[test]
fn an_error_behind_an_option_is_a_rejection() {
    let page = |n: Option<Result<u8, &'static str>>| {
        template!("{{#let n=n}}{{#if @rejected}}!{{/if}}{{n}}{{/let}}", n = soon(n))
    };
    let all = [Some(Err("no")), Some(Ok(1_u8)), None].map(|n| waited(page(n)).unwrap());
    assert_eq!(all, ["!", "1", ""]);
}

#[cfg(feature = "registry")]
#[test]
fn a_tracked_block_cannot_ask_about_a_let_outside() {
    let source = "{{#let x=a}}{{#*tracked x}}{{#if @pending}}{{/if}}{{/tracked}}{{/let}}";
    let error = spacebars::Registry::new().render_source(source, &()).unwrap_err().to_string();
    assert!(error.contains("does not name"), "{error}");
}
