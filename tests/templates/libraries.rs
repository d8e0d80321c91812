//! The attributes of htmx, Alpine, Vue and Datastar.

use serde_json::json;
use spacebars::{SafeString, Template, TrustedScript, helper};

#[test]
fn a_string_in_an_expression_stays_a_string() {
    let v = "O'B";
    assert_eq!(
        html!(
            r#"<p x-data="{a: '{{v}}', b: {{v}} }" @click="f('{{v}}')" :id="'{{v}}'" v-if="a == {{v}}" hx-on::load="f({{v}})"></p>"#
        ),
        r#"<p x-data="{a: 'O\u0027B', b: &quot;O\u0027B&quot; }" @click="f('O\u0027B')" :id="'O\u0027B'" v-if="a == &quot;O\u0027B&quot;" hx-on::load="f(&quot;O\u0027B&quot;)"></p>"#
    );
    assert_eq!(
        html!("<p x-ref={{v}} hx-target={{v}} data-text={{v}}></p>"),
        r#"<p x-ref="O'B" hx-target="O'B" data-text="O'B"></p>"#
    );
}

#[test]
fn a_false_condition_is_written() {
    let (open, none) = (false, None::<bool>);
    assert_eq!(
        html!("<p x-show={{open}} v-if={{none}} @click={{none}}></p>"),
        r#"<p x-show="false" v-if="null"></p>"#
    );
}

#[test]
fn htmx_gets_json_and_urls() {
    let (v, all) = ("a\"&b", json!({"k": "a\"", "__proto__": 1}));
    assert_eq!(
        hbs!(r#"<p hx-vals='{"a": "{{v}}", "b": {{v}} }' data-hx-get="/?q={{v}}"></p>"#),
        r#"<p hx-vals='{"a": "a\u0022\u0026b", "b": &quot;a\u0022\u0026b&quot; }' data-hx-get="/?q=a%22%26b"></p>"#
    );
    assert_eq!(
        html!("<p hx-vals={{all}}></p>").replace("&quot;", "'"),
        r#"<p hx-vals="{'k':'a\u0022','__proto__':1}"></p>"#
    );
    assert_eq!(
        html!(r#"<p hx-vals="js:{a: `${f('')}`, b: '{{v}}'}"></p>"#),
        r#"<p hx-vals="js:{a: `${f('')}`, b: 'a\u0022\u0026b'}"></p>"#
    );
    for v in ["js:f()", "javascript:f()"] {
        assert_eq!(
            html!("<p hx-get={{v}} hx-confirm={{v}}></p>"),
            format!(r#"<p hx-get="about:invalid" hx-confirm=" {v}"></p>"#)
        );
    }
    assert_eq!(
        html!(r#"<p hx-confirm="{{v}}?a={{v}}"></p>"#, v = "j s"),
        r#"<p hx-confirm="j s?a=j s"></p>"#
    );
}

#[test]
fn data_cannot_add_a_filter_to_a_trigger() {
    let (wait, key) = ("5s", "],x[");
    assert_eq!(
        html!(r#"<p hx-trigger="every {{wait}}, keyup[key=='{{key}}'] delay:{{wait}}"></p>"#),
        r#"<p hx-trigger="every 5s, keyup[key=='\u005D\u002Cx\u005B'] delay:5s"></p>"#
    );
    assert!(failure!("<p hx-trigger={{key}}></p>").contains("would start JavaScript"));
}

#[test]
fn datastar_finds_no_signal_in_a_value() {
    let v = "$a @get(";
    assert_eq!(
        html!(r#"<p data-on:click="f('{{v}}', {{v}})"></p>"#),
        r#"<p data-on:click="f('\u0024a \u0040get(', &quot;\u0024a \u0040get(&quot;)"></p>"#
    );
}

#[test]
fn a_string_is_not_taken_for_code() {
    let data = json!({"v": "go()", "n": 2});
    for error in [
        failure!("<p x-data={{v}}></p>", data),
        failure!(r#"<p hx-vals=" {{v}} "></p>"#, data),
        failure!(r#"<p hx-vals="js:{{v}}"></p>"#, data),
        failure!(r#"<p onclick="a = 1; {{v}}"></p>"#, data),
        failure!(r#"<p @click="{{v}}()"></p>"#, data),
        failure!(r#"<p @click="if (a) {{v}}"></p>"#, data),
        failure!(r#"<p x-model="form.{{v}}"></p>"#, data),
        failure!("<script>{{v}}</script>", data),
    ] {
        assert!(error.contains("`json value`") && error.contains("TrustedScript"), "{error}");
    }
    let code = TrustedScript::new("go('a')");
    assert_eq!(
        html!(r#"<p x-text="{{json data.v}}" x-show="tab{{data.n}}" @click={{code}}></p>"#),
        r#"<p x-text="&quot;go()&quot;" x-show="tab2" @click="go('a')"></p>"#
    );
}

#[test]
fn a_literal_that_is_passed_is_its_authors_code() {
    let page = html!(
        name = "page",
        r#"<template name="page">{{> outer go="open = 'a'"}}{{> outer go=(if open "a()" "b()")}}</template>
           <template name="outer">{{> button click=go}}</template>
           <template name="button"><b @click="{{click}}" :id="!{{click}} + '{{click}}'" onclick="f({{click}})"></b></template>"#,
        open = false
    );
    assert_eq!(
        page,
        r#"<b @click="open = 'a'" :id="!open = 'a' + 'open = \u0027a\u0027'" onclick="f(&quot;open = \u0027a\u0027&quot;)"></b>"#.to_owned() + r#"<b @click="b()" :id="!b() + 'b()'" onclick="f(&quot;b()&quot;)"></b>"#);
    assert_eq!(
        html!(
            r#"{{#let a="go()"}}<b @click="if (ok) {{default a 'stay()'}}" onclick="if (ok) {{a}}; else {{a}}"></b>{{/let}}"#
        ),
        r#"<b @click="if (ok) go()" onclick="if (ok) go(); else go()"></b>"#
    );
    // This one would turn the string after it inside out.
    assert_eq!(
        html!(r#"{{#let a="b = '"}}<b @click="f({{a}}, '{{a}}')"></b>{{/let}}"#),
        r#"<b @click="f(&quot;b = \u0027&quot;, 'b = \u0027')"></b>"#
    );
    assert_eq!(
        html!(
            r#"{{#let a="javascript:void(0)"}}<a href={{a}}></a><a href="{{a}}{{v}}"></a>{{/let}}"#,
            v = 1
        ),
        r#"<a href="javascript:void(0)"></a><a href="about:invalid"></a>"#
    );
}

#[test]
fn data_cannot_name_an_attribute_that_runs() {
    let (verb, event, key, v) = ("post", "click", "hx-on:click", "a&'");
    assert_eq!(
        html!(r#"<p hx-{{verb}}="/?q={{v}}" x-on:{{event}}="f('{{v}}')"></p>"#),
        r#"<p hx-post="/?q=a%26%27" x-on:click="f('a\u0026\u0027')"></p>"#
    );
    assert!(failure!("<p data-{{key}}={{v}}></p>").contains("data cannot name"));
    assert!(failure!("<p x-{{name}}={{v}}></p>", name = "init").contains("data cannot name"));
    for name in ["@click", "x-data", "hx-vals", "data-on:click"] {
        assert!(
            failure!("<p {{map}}></p>", map = [(name, "f()")]).contains("TrustedScript"),
            "{name}"
        );
    }
    let map = json!({"hx-get": "js:f()", "hx-vals": {"a": 1}, "x-data": ""});
    assert_eq!(
        html!("<p {{map}}></p>"),
        r#"<p hx-get="about:invalid" hx-vals="{&quot;a&quot;:1}" x-data=""></p>"#
    );
}

#[test]
fn markup_is_no_value_of_a_script() {
    let (markup, code) = (SafeString::new("<b>"), spacebars::TrustedScript::new("g()"));
    assert_eq!(html!("<script>f({{or code 1}})</script>"), "<script>f(g())</script>");
    assert!(failure!("<script>f({{or markup 1}})</script>").contains("TrustedScript"));
    assert_eq!(
        html!("<script>f({{json markup}})</script>"),
        r#"<script>f("\u003cb\u003e")</script>"#
    );
}

#[helper]
fn same(text: &str) -> String {
    text.to_owned()
}

#[helper]
fn safe(text: &str) -> SafeString {
    SafeString::new(text)
}

#[test]
fn what_a_handlebars_helper_has_encoded_stays() {
    let link = |v: &str| hbs!(r#"<a href="?u={{same v}}">{{#if v}}{{/if}}</a>"#);
    for (given, written) in [
        ("a%20b!", "a%20b!"),
        ("a+b%26", "a+b%26"),
        ("a+b", "a%2Bb"),
        ("5%", "5%25"),
        ("a%20b&c", "a%2520b%26c"),
    ] {
        assert_eq!(link(given), format!(r#"<a href="?u={written}"></a>"#));
    }
    assert_eq!(
        hbs!(r#"<a href="?u={{or (same 'a%20b') '-'}}&v={{safe 'a+b'}}"></a>"#),
        r#"<a href="?u=a%20b&v=a+b"></a>"#
    );
    let v = "a%20b";
    assert_eq!(hbs!(r#"<a href="?u={{v}}"></a>"#), r#"<a href="?u=a%2520b"></a>"#);
    assert_eq!(html!(r#"<a href="?u={{same v}}"></a>"#), r#"<a href="?u=a%2520b"></a>"#);

    #[derive(Template)]
    #[template(
        dialect = "handlebars",
        source = r#"{{#*inline "p"}}{{u}}{{/inline}}<a href="/{{#if on}}?a{{/if}}&b={{same raw}}&c={{encoded}}&d={{> p u=(same raw)}}&e={{raw}}"></a>"#
    )]
    struct Page {
        on: bool,
        raw: &'static str,
    }
    #[spacebars::helpers]
    impl Page {
        fn encoded(&self) -> &str {
            self.raw
        }
    }
    assert_eq!(
        Page { on: true, raw: v }.to_string(),
        r#"<a href="/?a&b=a%20b&c=a%20b&d=a%20b&e=a%2520b"></a>"#
    );
}
