//! The layer that chooses a language, and live pages under it.

use axum::Router;
use axum::body::{Body, to_bytes};
use axum::extract::Request;
use axum::http::HeaderValue;
use axum::routing::get;
use spacebars::for_axum::choose_language;
use spacebars::live::{Input, Invalid, Offloaded, Tab, Visitor};
use spacebars::{Language, Later, ProvidedValues, Template, template, translations};
use tower_service::Service;

#[tokio::test]
async fn a_cookie_comes_before_the_header() {
    let mut routes: Router = Router::new()
        .route("/", get(async || ([("vary", "HX-Request")], template!(r#"{{t "@lang"}}"#))))
        .layer(choose_language(translations!(), "language"));
    for (cookie, accepted, expected) in [
        (&b""[..], "", "en"),
        (b"", "da, nb-NO;q=0.9, en;q=0.8", "nb"),
        (b"other=\xff; language=ar", "nb", "ar"),
        (b"language=xx; my-language=ar; language2=ar", "nb", "nb"),
    ] {
        let cookie = HeaderValue::from_bytes(cookie).unwrap();
        let request =
            Request::get("/").header("cookie", cookie).header("accept-language", accepted);
        let response = routes.call(request.body(Body::empty()).unwrap()).await.unwrap();
        let vary: Vec<_> = response.headers().get_all("vary").iter().collect();
        assert_eq!(vary, ["HX-Request", "Accept-Language, Cookie"]);
        assert_eq!(to_bytes(response.into_body(), 100).await.unwrap(), expected);
    }
}

#[derive(serde::Deserialize)]
#[allow(dead_code, reason = "only its mistakes are looked at")]
struct Passenger {
    age: f32,
    bags: f32,
    seats: u8,
    cabin: u8,
}

#[derive(Template, Default)]
#[template(source = r#"<form {{on "submit" book}}>
    <input name="age"><input name="bags"><input name="seats"><input name="cabin"></form>
    <p>{{t "ships" count=count port="A"}}</p><p>{{t "harbour"}}</p>"#)]
struct Booking {
    tab: Tab<Self>,
    count: u32,
}

impl Booking {
    fn book(&mut self, passenger: Input<Passenger>) -> Result<(), Invalid> {
        self.count += 1;
        passenger.map(drop)
    }
}

#[tokio::test]
async fn a_live_page_keeps_its_language_for_messages_and_forms() {
    let values = ProvidedValues::new().with(translations!()).with(Language::new("nb"));
    let mut visitor = values.during(|| Visitor::new(Booking::default()));
    assert!(visitor.html().unwrap().contains("0 skip i A"));
    let fields = [("age", "x"), ("bags", "x"), ("seats", ""), ("cabin", "300")];
    visitor.find("book").submit(&fields).await.unwrap();
    let html = visitor.html().unwrap();
    assert!(html.contains("Ett skip i A") && html.contains("Havn"), "{html}");
    assert_eq!(
        visitor.view().tab.invalid().to_string(),
        "age: må være en alder; bags: må være et tall; seats: må fylles ut; cabin: is too large"
    );
}

#[derive(Template)]
#[template(source = r#"{{t "harbour"}}/{{#let text=slow}}{{text}}{{/let}}"#)]
struct Waiting {
    slow: Later<String>,
}

#[tokio::test]
async fn a_future_has_the_language_of_its_page() {
    let values = ProvidedValues::new().with(Language::new("ar")).with(7_u8);
    let slow = values.during(|| {
        Later::new(async {
            format!("{}{}", template!(r#"{{t "harbour"}}"#), spacebars::provided::<u8>().unwrap())
        })
    });
    let page = Waiting { slow }.provide(Language::new("nb"));
    assert_eq!(page.render_async().await.unwrap(), "Havn/Havn7");
}

#[test]
fn offloaded_messages_stay_on_pages_of_their_language() {
    let made_in = |tag| ProvidedValues::new().with(Language::new(tag));
    let hello = || template!(r#"{{t "test-hello" name="A"}}"#);
    let row = made_in("ar").during(|| Offloaded::new(&hello())).unwrap();
    let page = template!("{{row}}<option>{{row}}</option>");
    let expected = "مرحبا \u{2068}A\u{2069}!<option>مرحبا A!</option>";
    assert_eq!(made_in("ar").during(|| page.render()).unwrap(), expected);
    let error = made_in("nb").during(|| page.render()).unwrap_err().to_string();
    assert!(error.contains("has messages in `ar`, and its page is in `nb`"), "{error}");
    let chosen = Offloaded::new(&hello().provide(Language::new("en"))).unwrap();
    let plain = made_in("ar").during(|| Offloaded::new(&template!("?"))).unwrap();
    let page = template!("{{chosen}}{{plain}}");
    assert_eq!(made_in("nb").during(|| page.render()).unwrap(), "Hello, A!?");
}

#[derive(Template, Default)]
#[template(source = r#"<button {{on "click" greet}}>{{t "test-hello" name="A"}}</button>"#)]
struct Greeter {
    is_greeted: bool,
}

impl Greeter {
    fn greet(&mut self) {
        self.is_greeted = true;
    }
}

#[tokio::test]
async fn a_visitor_finds_a_label_without_its_marks() {
    let values = ProvidedValues::new().with(Language::new("ar"));
    let mut visitor = values.during(|| Visitor::new(Greeter::default()));
    visitor.find("مرحبا A!").click().await.unwrap();
    assert!(visitor.view().is_greeted);
}
