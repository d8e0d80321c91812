//! Values reach the real htmx, Alpine, Vue and Datastar as they were. `npm ci` in `tools` installs those.

#![cfg(feature = "registry")]

use std::sync::{Arc, Mutex};

use axum::Router;
use axum::extract::RawQuery;
use axum::response::Html;
use axum::routing::{get, post};
use serde_json::json;
use spacebars::Registry;
use spacebars::registry::Options;

use crate::chromium::{script, verdict};
use crate::random::Random;

const VALUES: &[&str] = &[
    "O'Brien",
    "'+pwned()+'",
    "${pwned()}",
    "js:pwned()",
    "javascript:pwned()",
    "\",\"admin\":\"1",
    "a&admin=1#b",
    "] || pwned() || [",
    "a, load",
    "$5 @get('/a'); $name",
    "let a = 1",
    "C:\\new\\",
];

fn check(case: &str) {
    let (library, file) = match case {
        "htmx_2" => ("htmx", "htmx2/dist/htmx.js"),
        "htmx_4" => ("htmx", "htmx.org/dist/htmx.js"),
        "alpine" => (case, "alpinejs/dist/cdn.js"),
        "vue" => (case, "vue/dist/vue.global.prod.js"),
        _ => (case, "@starfederation/datastar/dist/datastar.js"),
    };
    let code = std::fs::read_to_string(format!("tools/node_modules/{file}")).unwrap();

    let mut random = Random(5);
    let values =
        VALUES.iter().map(|v| v.to_string()).chain((0..88).map(|_| random.hostile() + "x"));
    let rows: Vec<_> =
        values.map(|v| json!({"v": v, "no": false, "pair": {"a": v, "b": v}})).collect();
    let data = json!({"library": library, "rows": rows});

    let (mut registry, mut options) = (Registry::new(), Options::default());
    options.datastar = library == "datastar";
    registry.set_options(options).add("page.hbs", include_str!("libraries.hbs")).unwrap();

    let requests = Arc::new(Mutex::new(Vec::new()));
    let noted = requests.clone();
    let note =
        async move |RawQuery(query), body: String| noted.lock().unwrap().push(json!([query, body]));
    let routes = Router::new()
        .route("/", get(Html(registry.render("page.hbs", &data).unwrap())))
        .route("/data", get(data.to_string()))
        .route("/echo", post(note))
        .route("/requests", get(async move || json!(*requests.lock().unwrap()).to_string()))
        .route("/library.js", script(code.leak()))
        .route("/test.js", script(include_str!("libraries.js")));
    assert_eq!(verdict(routes), "100 values");
}

cases! {
    htmx_2
    htmx_4
    alpine
    vue
    datastar
}
