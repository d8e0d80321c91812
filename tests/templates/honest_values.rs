//! Values that mean no harm arrive as they are.

use serde_json::json;
use spacebars::{Block, SafeString, helper};

#[test]
fn only_a_refresh_holds_a_url() {
    let meta = |content: &str| html!("<meta {{map}}>", map = [("content", content)]);
    assert_eq!(meta("Big data: a primer"), r#"<meta content="Big data: a primer">"#);
    assert_eq!(meta("JavaScript: a primer"), r#"<meta content="JavaScript: a primer">"#);
    assert_eq!(meta("0; URL = 'javascript:x'"), r#"<meta content="about:invalid">"#);
    assert_eq!(
        html!("<meta content='Why? a={{v}}' {{map}}>", v = "b c", map = [("name", "x")]),
        r#"<meta content="Why? a=b c" name="x">"#
    );
    assert_eq!(
        html!("<meta http-equiv=refresh content='0;url={{u}}'>", u = "/?q=data:x"),
        r#"<meta http-equiv="refresh" content="0;url=/?q=data:x">"#
    );
}

#[test]
fn css_keeps_words_and_spaces() {
    let whole = |v: &str| html!("<p style='a: {{v}}'></p>").contains(v);
    assert!(whole("url(/gene-expression.png)") && whole("url(/wiki/JavaScript:Basics.png)"));
    assert!(!whole("Expression (f())") && !whole("url( 'javascript:f')"));
    assert_eq!(
        html!("<style>a{b:url({{v}});c:url('{{v}}')}</style>", v = "a b"),
        r"<style>a{b:url(a\20 b);c:url('a b')}</style>"
    );
}

#[test]
fn a_srcset_keeps_its_candidates_apart() {
    let (file, list) = ("a b,.png,", "s.png 1x, l.png 2x");
    assert_eq!(
        html!("<img srcset='/{{file}}'><img srcset='{{file}} {{w}}w, {{list}}'>", w = 9),
        r#"<img srcset="/a%20b,.png%2C"><img srcset="a%20b,.png%2C 9w, s.png 1x, l.png 2x">"#
    );
    assert_eq!(
        html!(
            "<img srcset='/i?s=1,2&amp;n={{n}} 1x,{{list}},{{u}}'>",
            n = "a&b",
            u = "/i?a,data:b 3x"
        ),
        r#"<img srcset="/i?s=1,2&amp;n=a%26b 1x,s.png 1x, l.png 2x,/i?a,data:b 3x">"#
    );
}

#[test]
fn the_branch_that_ran_decides_between_path_and_query() {
    let link = |s: &str| {
        html!("<a href='{{#if s}}/?q={{s}}{{else}}/docs/{{/if}}{{rest}}'></a>", rest = "a/b")
    };
    assert_eq!(
        [link(""), link("x")],
        [r#"<a href="/docs/a/b"></a>"#, r#"<a href="/?q=xa%2Fb"></a>"#]
    );
}

#[test]
fn words_that_start_with_on_and_icons() {
    assert_eq!(
        html!("<x-y online={{v}} ononline=f({{v}}) {{map}}></x-y>", v = "a", map = [("once", "b")]),
        r#"<x-y online="a" ononline="f(&quot;a&quot;)" once="b"></x-y>"#
    );
    let icon = "data:image/vnd.microsoft.icon;base64,AA";
    assert!(html!("<link rel=icon href={{icon}}>").contains(icon));
}

#[test]
fn a_number_stays_apart_from_the_script_around_it() {
    let (n, m, s) = (5, -2, "s");
    assert_eq!(
        html!(
            "<script>f({{n}}.toFixed(), {{m}} ** 2, {{#if n}}{{m}}{{/if}}\n.a, {{s}}.length, {{m}}); return{{n}}</script>"
        ),
        "<script>f((5).toFixed(), (-2) ** 2, (-2)\n.a, \"s\".length, -2); return 5</script>"
    );
    assert_eq!(
        html!("<script>chart{{n}}.draw({{n}}000, {{n}}.{{n}})</script>"),
        "<script>chart5.draw(5000, 5.5)</script>"
    );
}

#[test]
fn markup_keeps_its_references_where_it_is_text() {
    #[helper]
    fn trimmed(block: &mut Block<'_>) {
        let text = block.capture(&());
        block.write(SafeString::new(text.as_str().trim()));
    }
    assert_eq!(
        html!("<textarea>{{#trimmed}} {{v}} {{/trimmed}}</textarea>", v = "a & <b>"),
        "<textarea>a &amp; &lt;b&gt;</textarea>"
    );
    assert_eq!(
        hbs!("<a title='{{v}}'></a>", v = SafeString::new("a &amp; 'b' &")),
        "<a title='a &amp; &#x27;b&#x27; &amp;'></a>"
    );
}

#[test]
fn stripping_whitespace_keeps_a_space_between_inline_neighbours() {
    assert_eq!(
        html!(
            "<p>\n<a>\n a\n</a>\n<b>b</b>\n{{#if 1}}\nc<i>\nd\n</i>e{{/if}}\n<!---->\nf</p>",
            whitespace = "strip"
        )
        .replace("  ", " "),
        "<p><a>a</a> <b>b</b> c<i> d </i>e <!----> f</p>"
    );
    assert_eq!(
        html!(
            "<div>\n{{#if 1}}\n{{#if 1}}\n<p>a</p>\n{{/if}}\n{{/if}}\n</div>",
            whitespace = "strip"
        ),
        "<div><p>a</p></div>"
    );
}

#[test]
fn an_xml_declaration_makes_the_rest_xml() {
    let data = json!({"u": "https://a.test/?a&b", "t": "<b>]]>"});
    assert_eq!(
        html!(
            "<?xml version='1.0'?><?xml-stylesheet href='{{u}}'?><rss><link>{{u}}</link><pubDate/><title><![CDATA[<i>{{t}}]]></title></rss>",
            data
        ),
        r#"<?xml version="1.0"?><?xml-stylesheet href="about:invalid"?><rss><link>https://a.test/?a&amp;b</link><pubDate></pubDate><title><![CDATA[<i>&lt;b&gt;]]&gt;]]></title></rss>"#
    );
    assert_eq!(
        hbs!(
            "<?xml version='1.0' ?><svg><s:script>f({{u}})</s:script><a l:href='{{u}}'/></svg>",
            u = "javascript:"
        ),
        r#"<?xml version='1.0' ?><svg><s:script>f("javascript:")</s:script><a l:href='about:invalid'/></svg>"#
    );
    assert_eq!(
        hbs!("{{#*inline 'icon'}}<?xml version='1.0'?><svg/>{{/inline}}{{> icon}}<br>"),
        "<?xml version='1.0'?><svg/><br>"
    );
}

#[test]
fn every_kind_of_query_is_encoded_but_a_whole_one_is_kept() {
    let (text, whole, is_first) = ("a&b c", "a=1&b=2", true);
    let page = spacebars::template!(
        r#"<a href="/?{{text}}=1&f[{{text}}]=2" ping="/p/{{text}} {{text}}/q"></a><a href="/?{{whole}}"></a><a href="/#/r?q={{text}}"></a><a href="/{{#if is_first}}?{{/if}}{{text}}=1"></a><i style="background: url('/i?q={{text}}')"></i>"#
    );
    assert_eq!(
        page.render().unwrap().replace("a%26b%20c", "Q"),
        r#"<a href="/?Q=1&f[Q]=2" ping="/p/a&amp;b%20c a&amp;b%20c/q"></a><a href="/?a=1&amp;b=2"></a><a href="/#/r?q=Q"></a><a href="/?Q=1"></a><i style="background: url('/i?q=Q')"></i>"#
    );
}

#[test]
fn a_value_does_not_join_what_stands_beside_it() {
    let (no, text, object, query) = (false, "be", serde_json::json!({"a": 1}), "(width >= 1px)");
    let page = spacebars::template!(
        r#"<input checked={{no}}/><img src={{text}}/><script>f(() => {{object}}, () => {{no}})</script><style>@media {{query}} {q{content:"\201C{{text}}"} }</style>"#
    );
    assert_eq!(
        page.render().unwrap(),
        r#"<input><img src="be"><script>f(() => ({"a":1}), () => false)</script><style>@media (width >= 1px) {q{content:"\201C be"} }</style>"#
    );
}
