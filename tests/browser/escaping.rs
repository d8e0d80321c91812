//! No value runs, and values reach scripts as they were.

use axum::Router;
use axum::response::Html;
use axum::routing::get;
use serde_json::json;
use spacebars::template;

use crate::chromium::{script, verdict};
use crate::random::Random;

#[test]
#[ignore = "needs Chromium"]
fn hostile_values_stay_values() {
    let mut random = Random(9);
    let mut values: Vec<String> = (0..400).map(|_| random.hostile()).collect();
    values.extend(
        ["javascript:pwned()", " JAVA\nscript:pwned()", "\0\r\u{1}", "red;}p{color:red"]
            .map(String::from),
    );
    let rows: Vec<_> = values.iter().map(|v| json!({"v": v, "map": {"href": v, "style": v}, "object": {"__proto__": v, v: [v, 1.5, null]}})).collect();
    let data = json!({"rows": rows});
    let pages = [
        template!(path = "tests/browser/hostile.html", data).render().unwrap(),
        template!(path = "tests/browser/hostile.html", data, dialect = "handlebars")
            .render()
            .unwrap(),
    ];
    for page in pages {
        let data = data.to_string();
        let routes = Router::new()
            .route("/", get(Html(page)))
            .route("/data", get(data))
            .route("/test.js", script(include_str!("escaping.js")));
        assert_eq!(verdict(routes), "404 values");
    }
}
