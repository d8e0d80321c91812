//! The real htmx and Alpine work on what patches add and change. `npm ci` in `tools` installs them.

use axum::Router;
use axum::extract::Path;
use axum::routing::{any, get};
use spacebars::Template;
use spacebars::live::Live;

use crate::chromium::{script, verdict};

#[derive(Template)]
#[template(path = "tests/browser/beside.html")]
struct Page {
    case: &'static str,
    step: u32,
    rows: Vec<u32>,
}

impl Page {
    fn advance(&mut self) {
        self.step += 1;
        self.rows.reverse();
        self.rows.push(self.step);
    }
}

fn check(case: &'static str) {
    let file = match case {
        "htmx_2" => "htmx2/dist/htmx.js",
        "htmx_4" => "htmx.org/dist/htmx.js",
        _ => "alpinejs/dist/cdn.js",
    };
    let code = std::fs::read_to_string(format!("tools/node_modules/{file}")).unwrap();
    let page = move |live: Live| async move { live.serve(Page { case, step: 0, rows: vec![0] }) };
    let routes = Router::new()
        .route("/", any(page))
        .route("/echo/{text}", get(async |Path(text): Path<String>| text))
        .route("/loaded/{row}", get(""))
        .route("/library.js", script(code.leak()))
        .route("/test.js", script(include_str!("beside.js")));
    assert_eq!(verdict(routes), "done");
}

cases! {
    htmx_2
    htmx_4
    alpine
}
