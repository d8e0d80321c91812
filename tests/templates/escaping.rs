//! The exact output of each escaping context. `hostile` proves that none can be left.

use serde_json::json;
use spacebars::{SafeString, TrustedScript, TrustedStyle, TrustedUrl, template};

const INVALID: &str = "about:invalid";

#[test]
fn every_url_attribute_is_checked() {
    let u = " Java\nScript:x";
    let page = html!(
        "<a href={{u}} ping='/ok {{u}}'></a><form action={{u}}><button formaction={{u}}></button></form><object data={{u}}></object>
         <iframe src={{u}}></iframe><video poster={{u}}></video><img srcset='a.png 1x, {{v}} 2x'><q cite={{u}}></q>
         <meta content='0; url={{u}}' http-equiv=Refresh><svg><a xlink:href={{u}}><set attributeName=href to={{u}} /><animate values='/a;{{u}}' /></a></svg>",
        v = "data:image/svg+xml,x"
    );
    assert_eq!(page.matches(&format!("\"{INVALID}\"")).count(), 13, "{page}");
    assert_eq!(
        html!("<meta name=description content={{v}}><p data={{v}}></p>", v = "javascript: a?b=c"),
        r#"<meta name="description" content="javascript: a?b=c"><p data="javascript: a?b=c"></p>"#
    );
}

#[test]
fn the_whole_value_is_read_as_a_browser_would() {
    let (java, rest) = ("java", "script:x");
    for page in [
        html!("<a href='{{java}}{{rest}}'></a>"),
        html!("<a href='java{{rest}}'></a>"),
        html!("<a href='{{java}}script&colon;x'></a>"),
        html!(
            "<a href='{{#if no}}/{{/if}}{{#each all}}{{this}}{{/each}}'></a>",
            no = false,
            all = [java, rest]
        ),
        hbs!("<a href='{{a}}&{{b}}'></a>", a = "javascript", b = "#58x"),
        html!("<a {{map}}></a>", map = [("HREF", "vbscript:x")]),
    ] {
        assert!(page.contains(INVALID), "{page}");
    }
    assert_eq!(
        html!("<a href='{{#if no}}{{java}}{{else}}javascript:void(0){{/if}}'></a>", no = false),
        r#"<a href="javascript:void(0)"></a>"#
    );
}

#[test]
fn data_urls_pass_only_as_raster_images() {
    let image = |u: &str| html!("<img src={{u}}>").contains(u);
    assert!(
        image("data:image/png;base64,AA")
            && image("DATA:image/JPEG,x")
            && !image("data:image/svg+xml,x")
            && !image("data:image/pngx,x")
    );
    assert!(html!("<a href={{u}}></a>", u = "data:image/png,x").contains(INVALID));
    assert_eq!(
        html!("<img src='data:image/gif;base64,{{b}}'>", b = "A+/="),
        r#"<img src="data:image/gif;base64,A+/=">"#
    );
}

#[test]
fn data_cannot_choose_where_script_comes_from() {
    let whole = |u: &str| !html!("<script src={{u}}></script><base href={{u}}>").contains(INVALID);
    assert!(whole("/app.js") && whole("js/a:b.js") && whole("?v=1"));
    assert!(
        !whole("//evil.test/a.js")
            && !whole("https://evil.test")
            && !whole("\\/evil.test")
            && !whole("/\t/evil.test")
            && !whole("blob:x")
            && !whole("http:evil.test")
    );
    let rooted = |u: &str| !html!("<script src='/{{u}}'></script>").contains(INVALID);
    assert!(rooted("app.js") && !rooted("/evil.test") && !rooted("/"));
    let hosted =
        |u: &str| !html!("<script src='https://cdn.test{{u}}'></script>").contains(INVALID);
    assert!(hosted("/a.js") && !hosted(".evil.test/a.js") && !hosted("@evil.test"));
    let trusted = |u: &str| {
        !html!("<script src='{{cdn}}{{u}}'></script>", cdn = TrustedUrl::new("https://cdn.test"))
            .contains(INVALID)
    };
    assert!(trusted("/a.js") && trusted("") && !trusted(".evil.test"));
    assert!(html!("<script {{map}}></script>", map = [("src", "//evil.test")]).contains(INVALID));
}

#[test]
fn query_values_are_percent_encoded() {
    let (q, base) = ("a&b /é", "/s?x=1");
    assert_eq!(
        html!("<a href='/{{q}}?q={{q}}#{{q}}'></a>"),
        r#"<a href="/a&amp;b /é?q=a%26b%20%2F%C3%A9#a&amp;b /é"></a>"#
    );
    assert_eq!(
        html!("<a href='{{base}}&amp;q={{q}}'></a>"),
        r#"<a href="/s?x=1&amp;q=a%26b%20%2F%C3%A9"></a>"#
    );
    assert_eq!(
        html!(
            "<a href='/s{{#if q}}?a=1{{/if}}{{#each all}}&k={{this}}{{/each}}'></a>",
            all = ["&"]
        ),
        r#"<a href="/s?a=1&k=%26"></a>"#
    );
}

#[test]
fn scripts_take_json_values_and_string_content() {
    let data = json!({"s": "</script>'\"\\", "n": -1, "o": {"__proto__": [null, 1.5]}});
    assert_eq!(
        html!("<script>f({{s}}, '{{s}}', 2-{{n}}, {{o}}, {{no}})</script>", data),
        r#"<script>f("\u003c/script\u003e\u0027\"\\", '\u003c/script\u003e\u0027\u0022\\', 2- -1, {["__proto__"]:[null,1.5]}, null)</script>"#
    );
    assert_eq!(
        html!("<script type='application/ld+json'>{{o}}</script>", data),
        r#"<script type="application/ld+json">{"__proto__":[null,1.5]}</script>"#
    );
    assert_eq!(
        html!("<script type='text/template'><b>{{s}}</b></script>", data),
        r#"<script type="text/template"><b>&lt;/script&gt;&#x27;&quot;\</b></script>"#
    );
    assert_eq!(
        html!("<b onclick='f(&quot;{{n}}&quot;, {{t}})'></b>", n = "\"", t = "t"),
        r#"<b onclick="f(&quot;\u0022&quot;, &quot;t&quot;)"></b>"#
    );
}

#[test]
fn the_script_scanner_is_not_misled() {
    let page = html!(
        r#"<script>a = /["'`]/.test(b) / 2; if (c) /'/.exec(d); e.return / 2; `${'`'}`; /* ' */ // "
        for (i = 0; i<{{n}}; i++) g([{{#each all}}{{this}},{{/each}}], {{s}})</script>"#,
        n = 1,
        all = [1, 2],
        s = "s"
    );
    assert!(page.ends_with(r#"i<1; i++) g([1,2,], "s")</script>"#), "{page}");
}

#[test]
fn css_values_cannot_end_their_declaration() {
    let value = |v: &str| {
        html!("<style>a { color: {{v}} }</style>")
            .replace("<style>a { color: ", "")
            .replace(" }</style>", "")
    };
    for harmless in [
        "rgb(1, 2, 3)",
        "#fff !important",
        "\"Open Sans\", serif",
        "calc(2 * 1px / 3)",
        "url(/a.png)",
    ] {
        assert_eq!(value(harmless), harmless);
    }
    assert_eq!(value("red; x: y"), r"red\3b  x: y");
    assert_eq!(value("rgb(}/*"), r"rgb\28 \7d /\2a ");
    assert_eq!(
        html!(r#"<b style="{{a}}; content: '{{b}}'"></b>"#, a = "top: 0; font: 'A'}", b = "'"),
        r#"<b style="top: 0; font: 'A'\7d ; content: '\27 '"></b>"#
    );
}

#[test]
fn srcdoc_takes_text_twice_escaped_or_a_whole_document() {
    let page = template!("<p>{{s}}</p>", s = "<");
    assert_eq!(
        html!("<iframe srcdoc={{page}}></iframe><iframe srcdoc={{s}}></iframe>", s = "<"),
        r#"<iframe srcdoc="&lt;p&gt;&amp;lt;&lt;/p&gt;"></iframe><iframe srcdoc="&amp;lt;"></iframe>"#
    );
}

#[test]
fn a_wrapper_is_trusted_only_in_its_own_place() {
    let (url, script, style, markup) = (
        TrustedUrl::new("javascript:\""),
        TrustedScript::new("f(\"x\")"),
        TrustedStyle::new("a{b:c}"),
        SafeString::new("javascript:<b>"),
    );
    assert_eq!(
        html!("<a href={{url}} onclick={{script}}></a><style>{{style}}</style>"),
        r#"<a href="javascript:&quot;" onclick="f(&quot;x&quot;)"></a><style>a{b:c}</style>"#
    );
    assert_eq!(
        html!(
            "<a href={{markup}}>{{url}}</a><script>f({{style}})</script><textarea>{{markup}}</textarea>"
        ),
        r#"<a href="about:invalid">javascript:&quot;</a><script>f("a{b:c}")</script><textarea>javascript:&lt;b&gt;</textarea>"#
    );
}

#[test]
fn a_map_cannot_set_a_handler_or_a_document() {
    for name in ["onclick", "ONLOAD", "srcdoc"] {
        assert!(
            failure!("<iframe {{map}}></iframe>", map = [(name, "x")])
                .contains("which runs script")
        );
        assert_eq!(
            html!("<iframe {{name}}></iframe>", dialect = "handlebars"),
            format!("<iframe {name}></iframe>")
        );
    }
}

#[test]
fn jsx_is_followed_as_jsx() {
    assert_eq!(
        html!(
            "<script type='text/babel'>f(<p a='{{u}}' b={ {{u}} }>Don't {g('{{u}}')}</p>, {{u}})</script>",
            u = "'"
        ),
        r#"<script type="text/babel">f(<p a='&#x27;' b={ "\u0027" }>Don't {g('\u0027')}</p>, "\u0027")</script>"#
    );
}

#[test]
fn a_slash_is_read_both_ways_until_one_is_a_syntax_error() {
    assert!(html!("<script>var x\n/'/.test(s);\nf({{u}})</script>", u = "u").contains(r#"f("u")"#));
    assert!(
        html!("<script>a\n/ {{n}}; b.c / typeof /'/; f({{u}})</script>", n = 1, u = "u")
            .contains(r#"f("u")"#)
    );
}

#[test]
fn a_dormant_script_is_safe_as_markup_and_as_code() {
    assert_eq!(
        html!("<script type='text/plain'>f('{{u}}', {{u}})</script>", u = "g('"),
        r#"<script type="text/plain">f('g(\u0027', g&#x0028;&#x27;)</script>"#
    );
    assert_eq!(
        html!(
            "<script type='text/html'><a href='{{u}}' id='{{u}}'></script>",
            u = "javascript:f()"
        ),
        r#"<script type="text/html"><a href='about:invalid' id='javascript:f()'></script>"#
    );
}

#[test]
fn no_value_completes_a_reference() {
    let after = |u: &str| hbs!("a&{{u}} <a href='?b&{{u}}'></a>");
    assert_eq!(after("page"), "a&page <a href='?b&page'></a>");
    for u in ["#106", "lt;", "copy"] {
        assert_eq!(after(u), format!("a&amp;{u} <a href='?b&amp;{u}'></a>"));
    }
    assert_eq!(hbs!("&#{{n}}; &item{{n}} &{{n}};", n = 1), "&amp;#1; &item1 &amp;1;");
}

#[test]
fn a_template_is_not_printed_where_browsers_would_misread_it() {
    let snippet = template!("<textarea><a href='{{u}}'></a></textarea>", u = "javascript:f()");
    let between = template!("<g>{{snippet}}</g>");
    assert!(
        failure!("<svg>{{between}}</svg>")
            .starts_with("<template!>:1:11: this template is printed inside")
    );
    assert!(failure!("<math><desc>{{snippet}}</desc></math>").contains("printed inside"));
    assert!(html!("<svg><desc>{{snippet}}</desc></svg>{{snippet}}").contains("<textarea>"));
    let quote = template!("<b title='</noscript>'></b>");
    assert!(failure!("<noscript>{{quote}}</noscript>").contains("printed inside"));
}
