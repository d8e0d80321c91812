//! Patches under a policy of nonces and Trusted Types. Each case is a function in policy.js.

use axum::Router;
use axum::http::header::CONTENT_TYPE;
use axum::routing::{any, get};
use spacebars::live::{self, Live};
use spacebars::{Nonce, Template, for_axum, helper, template};
use tokio::sync::watch;

use crate::chromium::{script, verdict};

const POLICY: &str = "script-src 'nonce-{nonce}' 'strict-dynamic'; \
    style-src 'self' 'nonce-{nonce}'; require-trusted-types-for 'script'; trusted-types spacebars";

/// What a visitor may have written, one for each step.
const RAW: [&str; 6] = [
    r#"<script>ran.push("raw")</script><script src="/raw.js"></script>"#,
    r#"<script nonce="shared">ran.push("raw")</script><script nonce="">ran.push("raw")</script>"#,
    r#"</div><script nonce="x" src="/raw.js"></script><div>"#,
    r#"<!--sb)0--><!--sb@0.1--><script nonce>ran.push("raw")</script>"#,
    r#"<svg><script>ran.push("raw")</script></svg><style nonce="x">#raw { top: 9px }</style>"#,
    r#"<script src="/raw.js" title=""#,
];

/// Raw HTML that leaves a tag open, so that it may swallow the template's next tag. A parser drops
/// an attribute whose name it has had, and with it all sign of what was swallowed.
const OPEN: [&str; 6] = [
    r#"<script src=/raw.js a a=""#,
    r#"<script src=/raw.js a a="#,
    r#"<script src=/raw.js "#,
    r#"<!--sb@0.1--><script src=/raw.js a a=""#,
    r#"<link rel=stylesheet href=/raw.css a a=""#,
    r#"<i title=""#,
];

#[helper(global)]
fn page_nonce(#[provided] nonce: &Nonce) -> &Nonce {
    nonce
}

/// A template that a live view records as one value.
#[helper]
fn counted(name: &'static str) -> impl Template {
    template!(
        "<script nonce={{pageNonce}}>ran.push({{name}})</script>",
        helpers(page_nonce),
        name = name
    )
}

/// One value that holds both raw HTML and a tag with the nonce.
#[helper]
fn before_script(html: &'static str) -> impl Template {
    template!(
        r#"{{{html}}}<script src="/added.js" nonce={{pageNonce}}></script>"#,
        helpers(page_nonce),
        html = html
    )
}

#[derive(Template)]
#[template(path = "tests/browser/policy.html")]
struct Page {
    case: &'static str,
    step: usize,
    raw: Option<&'static str>,
}

impl Page {
    fn advance(&mut self) {
        match self.case {
            "raw_html_gets_no_nonce" => {
                self.raw = RAW.get(self.step / 2).copied().filter(|_| self.raw.is_none())
            }
            "an_open_tag_takes_no_nonce" | "an_open_tag_takes_no_nonce_within_a_value" => {
                self.raw = OPEN.get(self.step / 2).copied().filter(|_| self.raw.is_none())
            }
            "raw_html_cannot_spell_the_nonce_of_a_shared_render" => {
                self.raw = Some(concat!(
                    r#"<script nonce="\uFDD0">ran.push("raw")</script>"#,
                    "<script nonce=\"\u{FDD0}\">ran.push('raw')</script>\\uFDD0 \u{FDD0}",
                ))
            }
            _ => self.raw = None,
        }
        self.step += 1;
    }

    fn panic(&self) {
        panic!("this action panics");
    }
}

fn check(case: &'static str) {
    let page = move || Page { case, step: 0, raw: None };
    let channel = watch::Sender::new(page());
    let home = match case {
        _ if case.contains("shared_render") => live::route(channel.subscribe()),
        _ => any(move |live: Live| async move { live.serve(page()) }),
    };
    let routes = Router::new()
        .route("/", home)
        .route("/advance", get(async move || channel.send_modify(Page::advance)))
        .route("/test.js", script(include_str!("policy.js")))
        .route("/added.js", script(r#"ran.push("added")"#))
        .route("/raw.js", script(r#"ran.push("raw")"#))
        .route("/added.css", get(([(CONTENT_TYPE, "text/css")], "#fixed { right: 1px }")));
    assert_eq!(verdict(routes.layer(for_axum::content_security_policy(POLICY))), "done");
}

cases! {
    a_patch_adds_scripts_and_styles
    a_new_session_keeps_the_nonce_of_the_document
    a_shared_render_gets_the_nonce_of_each_document
    raw_html_gets_no_nonce
    an_open_tag_takes_no_nonce
    an_open_tag_takes_no_nonce_within_a_value
    raw_html_cannot_spell_the_nonce_of_a_shared_render
}
