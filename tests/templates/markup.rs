//! Conditional comments, the values of controls, and markup as real themes write it.

use serde_json::json;
use spacebars::{SafeString, helper};

#[test]
fn a_conditional_comment_is_markup() {
    let (url, label) = ("javascript:a", "<&>");
    let expected = r#"<!--[if mso]><table><tr><td><v:roundRect href="about:invalid" src="?q=%3C%26%3E"><w:anchorLock/>&lt;&amp;&gt;</v:roundRect><![endif]-->x<!--[if mso]></td></tr></table><![endif]-->"#;
    assert_eq!(
        html!(
            r#"<!--[if mso]><table><tr><td><v:roundRect href="{{url}}" src="?q={{label}}"><w:anchorLock/>{{label}}</v:roundRect><![endif]-->x<!--[if mso]></td></tr></table><![endif]-->"#
        ),
        expected
    );
    assert_eq!(
        hbs!(
            r#"<!--[if mso]><table><tr><td><v:roundRect href="{{url}}" src="?q={{label}}"><w:anchorLock/>{{label}}</v:roundRect><![endif]-->x<!--[if mso]></td></tr></table><![endif]-->"#
        ),
        expected
    );
    assert_eq!(
        html!("<!--[if !mso]><!-->{{label}}<!--<![endif]--><!-- [iffy] {{a}} -->"),
        "<!--[if !mso]><!-->&lt;&amp;&gt;<!--<![endif]--><!-- [iffy] {{a}} -->"
    );
    assert_eq!(
        html!("<!-- [if so] {{a}} --><![if !mso]>{{label}}<![endif]>"),
        "<!-- [if so] {{a}} --><![if !mso]>&lt;&amp;&gt;<![endif]>"
    );
    let inner = SafeString::new("<!-- a -->");
    assert!(failure!("<!--[if mso]>{{inner}}<![endif]-->").contains("would end early"));
}

#[test]
fn a_select_shows_its_value() {
    let page = |v: Option<&str>| {
        html!(
            r#"<select value={{v}}><option selected>a</option><optgroup><option value="b&amp;">B</option></optgroup>{{#each all}}<option> {{this}}  &eacute; </option>{{/each}}</select>"#,
            all = ["<"]
        )
    };
    let selected = |v| {
        page(v).split("<option").skip(1).map(|rest| rest.contains("selected")).collect::<Vec<_>>()
    };
    assert_eq!(selected(Some("b&")), [false, true, false]);
    assert_eq!(selected(Some("< é")), [false, false, true]);
    for other in [None, Some("a"), Some("unknown")] {
        assert_eq!(selected(other), [true, false, false]);
    }
    let (map, raw, many) =
        ([("value", "2")], SafeString::new("<option>1<option value=2>x"), [1, 2]);
    assert_eq!(
        html!("<select {{map}}>{{raw}}</select>"),
        r#"<select value="2"><option>1<option value=2 selected>x</select>"#
    );
    assert_eq!(
        html!("<select multiple value={{many}}>{{raw}}</select>").matches("selected").count(),
        2
    );
}

#[test]
fn each_item_of_a_list_selects_one_option() {
    let chosen = |v: serde_json::Value| {
        let page = html!(
            "<select multiple value={{v}}><option>a, b</option><option selected>a</option><option>b</option></select>"
        );
        page.split("<option").skip(1).map(|rest| rest.contains("selected")).collect::<Vec<_>>()
    };
    assert_eq!(chosen(json!(["a, b", "b"])), [true, false, true]);
    assert_eq!(chosen(json!("b")), [false, false, true]);
    assert_eq!(chosen(json!([])), [false; 3]);
    assert_eq!(chosen(json!(null)), [false, true, false]);
}

#[test]
fn false_is_written_where_it_is_a_choice() {
    let (no, none) = (false, None::<bool>);
    assert_eq!(
        html!(
            "<select value={{no}}><option value={{none}}>?</option><option value={{no}}>No</option></select>"
        ),
        r#"<select value="false"><option value="">?</option><option value="false" selected>No</option></select>"#
    );
    assert_eq!(
        html!(
            "<input type=radio value={{no}} aria-expanded={{no}} hx-push-url={{no}} draggable={{none}} title={{no}}>"
        ),
        r#"<input type="radio" value="false" aria-expanded="false" hx-push-url="false">"#
    );
}

#[test]
fn a_textarea_shows_its_value() {
    assert_eq!(
        compiled!("<textarea>{{v}}</textarea>", v = "\na", dialect = "handlebars"),
        "<textarea>\n\na</textarea>"
    );
    let page = |v: Option<&str>| html!("<textarea value={{v}} rows=2>else</textarea>");
    assert_eq!(
        page(Some("\n</textarea>")),
        "<textarea rows=\"2\">\n\n&lt;/textarea&gt;</textarea>"
    );
    assert_eq!(page(None), r#"<textarea rows="2">else</textarea>"#);
}

#[cfg(feature = "live")]
#[test]
fn the_first_page_of_a_live_view_shows_them_too() {
    #[derive(spacebars::Template)]
    #[template(
        source = "<select value={{v}}><option>a</option><option>{{v}}</option></select><textarea value={{v}}></textarea>"
    )]
    struct Form {
        v: &'static str,
    }
    let html = spacebars::live::View::new(&Form { v: "b" }).unwrap().html(None).to_string();
    assert!(
        html.contains("<option>a")
            && html.contains("<option selected")
            && html.contains(">b</textarea>"),
        "{html}"
    );
}

#[test]
fn a_condition_may_choose_an_attributes_name() {
    let url = "javascript:a";
    let pages = |lazy: bool| {
        [
            hbs!(r#"<img {{#if lazy}}data-{{/if}}src="{{url}}" alt=a>"#),
            html!(r#"<img {{#if lazy}}data-{{/if}}src="{{url}}" alt=a>"#).replace("\"a\"", "a"),
            hbs!(r#"<img {{#unless lazy}}src{{else}}data-src{{/unless}}="{{url}}" alt=a>"#),
            hbs!(r#"<img {{#if lazy}}data-{{/if}}s{{#if url}}rc{{/if}}="{{url}}" alt=a>"#),
        ]
    };
    assert_eq!(pages(true), [r#"<img data-src="javascript:a" alt=a>"#; 4]);
    assert_eq!(pages(false), [r#"<img src="about:invalid" alt=a>"#; 4]);
    assert_eq!(
        html!(r#"<b hx-{{#if url}}put{{else}}post{{/if}}="/?a={{url}}"></b>"#),
        r#"<b hx-put="/?a=javascript%3Aa"></b>"#
    );
    assert_eq!(html!(r#"<b {{#if url}}hidden{{/if}}id="a"></b>"#), r#"<b hidden id="a"></b>"#);
}

#[test]
fn a_stray_end_tag_may_stand_in_svg() {
    let page = spacebars::template!(
        "<svg><path/></path></g></svg>",
        dialect = "handlebars",
        check_balance = false
    );
    assert_eq!(page.to_string(), "<svg><path/></path></g></svg>");
}

#[test]
fn an_empty_partial_is_not_indented() {
    let page = hbs!(
        "{{#*inline \"a\"}}A {{/inline}}{{#*inline \"b\"}}{{#if no}}x{{/if}}{{/inline}}<p>\n {{> a}}\n {{> b}}\n</p>",
        no = false
    );
    assert_eq!(page, "<p>\n A </p>");
}

#[helper]
fn is_above(a: i64, b: i64) -> bool {
    a > b
}

#[test]
fn a_listed_helper_replaces_a_built_in_block() {
    let page = spacebars::template!(
        "{{#if 1 2}}a{{else}}b{{/if}}{{if 2 1}}",
        dialect = "handlebars",
        helpers("if" = is_above)
    );
    assert_eq!(page.to_string(), "btrue");
}
