//! Handlebars as people write it.

use serde_json::{Value as Json, json};
use spacebars::{AsValue, Block, SafeString, Template, Variables, helper};

#[test]
fn an_element_may_close_in_another_partial() {
    let page = hbs!(
        r#"{{#*inline "top"}}<main><svg>{{/inline}}{{#*inline "end"}}</svg></main>{{/inline}}{{> top}}<a href="{{u}}"></a>{{> end}}<i>{{u}}</i>"#,
        u = "javascript:<"
    );
    assert_eq!(
        page,
        r#"<main><svg><a href="about:invalid"></a></svg></main><i>javascript:&lt;</i>"#
    );
    assert_eq!(
        hbs!(
            r#"{{#*inline "frame"}}<b>{{> @partial-block}}</i>{{/inline}}{{#> frame}}</b><i>{{/frame}}"#
        ),
        "<b></b><i></i>"
    );
}

#[test]
fn end_tags_may_be_left_out_where_html_allows() {
    let page = hbs!(
        "<table>{{#each rows}}<tr><td>{{this}} <3<td>a < b{{/each}}</table><dl><dt>a<dd>b</dl><p>c",
        rows = [1]
    );
    assert_eq!(page, "<table><tr><td>1 <3<td>a < b</table><dl><dt>a<dd>b</dl><p>c");
    assert_eq!(hbs!("<![if !mso]><p>a</p><![endif]>"), "<![if !mso]><p>a</p><![endif]>");
}

#[cfg(feature = "live")]
#[test]
fn a_live_view_needs_every_end_tag() {
    #[derive(Template)]
    #[template(dialect = "handlebars", source = "<ul>{{#each rows}}<li>{{this}}{{/each}}</ul>")]
    struct List {
        rows: [u8; 1],
    }
    let error = spacebars::live::View::new(&List { rows: [1] }).unwrap_err().to_string();
    assert!(error.starts_with("<List>:1:19") && error.contains("needs its `</li>`"), "{error}");
}

#[test]
fn without_the_balance_check_values_are_still_escaped_by_place() {
    let page = hbs!(
        r#"{{#if u}}<a href="{{u}}">{{/if}}<td/><script>f({{u}})</script>{{#if u}}</a>{{/if}}</div>"#,
        u = "javascript:x",
        check_balance = false
    );
    assert_eq!(
        page,
        r#"<a href="about:invalid"><td/><script>f("javascript:x")</script></a></div>"#
    );
    assert_eq!(
        html!("{{#if u}}<B>{{/if}}x{{#if u}}</B>{{/if}}", u = true, check_balance = false),
        "<b>x</b>"
    );
}

#[helper(global)]
fn teaser() -> Json {
    json!({"name": "helper"})
}

#[test]
fn an_argument_or_the_start_of_a_path_is_data() {
    const SHOWN: &str = "helper|data|data|helper";
    assert_eq!(
        compiled!(
            "{{#with (teaser)}}{{name}}{{/with}}|{{teaser.name}}|{{#with teaser}}{{name}}{{/with}}|{{lookup (teaser) 'name'}}",
            json!({"teaser": {"name": "data"}}),
            dialect = "handlebars"
        ),
        SHOWN
    );
    assert_eq!(hbs!("{{#if teaser}}T{{else}}F{{/if}}", json!({})), "F");
    struct Post {
        teaser: bool,
    }
    assert_eq!(
        hbs!(
            "{{#each posts}}{{#if teaser}}T{{else}}F{{/if}}{{/each}}",
            posts = [Post { teaser: false }]
        ),
        "F"
    );
}

#[test]
fn a_helper_stands_in_where_there_can_be_no_such_data() {
    #[helper]
    fn motto() -> &'static str {
        "onward"
    }
    #[derive(Template)]
    #[template(
        dialect = "handlebars",
        helpers(motto),
        source = "{{teaser.name}} {{motto.length}} {{#each rows}}{{#if isOpen}}open{{/if}}{{/each}}"
    )]
    struct Page {
        rows: [u8; 1],
    }
    #[spacebars::helpers]
    impl Page {
        fn is_open(&self) -> bool {
            true
        }
    }
    assert_eq!(Page { rows: [0] }.to_string(), "helper 6 open");
}

#[test]
fn match_and_let_may_be_the_users() {
    #[helper]
    fn same(a: &str, b: &str) -> bool {
        a == b
    }
    #[helper]
    fn wrap(x: u8, block: &mut Block<'_, u8>) {
        block.render(&x);
    }
    let data = json!({"a": "x", "when": "now", "match": {"when": "then"}, "let": [1]});
    assert_eq!(
        hbs!(r#"{{#match a "x"}}{{when}}{{else}}n{{/match}}"#, data, helpers("match" = same)),
        "now"
    );
    assert_eq!(
        hbs!("{{#match}}{{when}}{{/match}}{{#let}}{{this}}{{/let}}{{#let b=a}}{{b}}{{/let}}", data),
        "then1x"
    );
    assert_eq!(hbs!("{{#let x=4}}{{this}}{{/let}}", data, helpers("let" = wrap)), "4");
}

#[helper]
fn foreach<T>(items: &[T], block: &mut Block<'_, T, Variables>) {
    for (index, item) in items.iter().enumerate() {
        let (number, first) = (index + 1, index == 0);
        block.render_with(
            item,
            &[
                ("index", index.as_value()),
                ("number", number.as_value()),
                ("first", first.as_value()),
            ],
        );
    }
}

#[test]
fn a_block_helper_sets_variables() {
    register!(foreach);
    let data = json!({"rows": [["a", "b"], ["c"]]});
    assert_eq!(
        hbs!(
            "{{#each rows}}{{#foreach this}}{{#if @first}}^{{/if}}{{@../index}}{{@index}}{{@number}}{{#if @last}}${{/if}} {{/foreach}}{{/each}}",
            data
        ),
        "^001 012 ^101$ "
    );
    assert_eq!(
        hbs!(
            "{{#foreach rows}}{{#each this}}{{#eq 1 1}}{{@number}}{{/eq}}{{/each}}{{/foreach}}",
            data
        ),
        "112"
    );
    assert_eq!(html!("{{#foreach list}}{{@number}}{{@index}}{{/foreach}}", list = [7]), "10");
}

#[test]
fn a_helper_gives_a_variable_that_is_always_there() {
    #[derive(Template)]
    #[template(dialect = "handlebars", helpers("@site" = site), source = "{{#foreach rows}}{{@site.title}}{{/foreach}}")]
    struct Page {
        rows: [u8; 1],
        site: Json,
    }
    #[spacebars::helpers]
    impl Page {
        fn site(&self) -> &Json {
            &self.site
        }
    }
    assert_eq!(Page { rows: [0], site: json!({"title": "Log"}) }.to_string(), "Log");
}

#[test]
fn a_computed_partial_block_falls_back_to_its_content() {
    let page = |kind: &str| {
        hbs!(
            r#"{{#*inline "a"}}[{{> @partial-block}}]{{/inline}}{{#> (concat kind)}}x{{/undefined}}"#,
            dynamic(a)
        )
    };
    assert_eq!([page("a"), page("b")], ["[x]", "x"]);
}

#[test]
fn a_value_helper_stands_for_its_block() {
    #[helper]
    fn plain(text: &str) -> String {
        format!("<{text}>")
    }
    #[helper]
    fn bold(text: &str) -> SafeString {
        SafeString::new(format!("<b>{text}</b>"))
    }
    assert_eq!(hbs!("{{#plain 'a'}}x{{/plain}}{{#bold 'b'}}x{{/bold}}"), "&lt;a&gt;<b>b</b>");
}

#[test]
fn decimals_are_names_and_log_prints_nothing() {
    assert_eq!(
        hbs!(
            "{{1.5}}{{#1.5}}{{this}}{{/1.5}}[{{log 'seen' this level='debug'}}]",
            json!({"1.5": "x"})
        ),
        "xx[]"
    );
}

#[test]
fn a_start_tag_or_a_value_may_end_in_each_branch() {
    let pages = [true, false].map(|on| {
        let url = "javascript:go()";
        let page = spacebars::template!(
            dialect = "handlebars",
            check_balance = false,
            r#"{{#if on}}<a href="{{url}}"{{else}}<span{{/if}} id="a">|<b class="x{{#if on}} y" id="b">{{else}}">{{/if}}|<{{#unless on}}i{{else if on}}u{{else}}s{{/unless}}>|<a {{#if on}}href="{{else}}title="{{/if}}{{url}}">"#
        );
        page.render().unwrap()
    });
    assert_eq!(
        pages[0],
        r#"<a href="about:invalid" id="a">|<b class="x y" id="b">|<u>|<a href="about:invalid">"#
    );
    assert_eq!(pages[1], r#"<span id="a">|<b class="x">|<i>|<a title="javascript:go()">"#);
}

#[test]
fn literals_and_tildes_of_handlebars_rust_are_read() {
    #[spacebars::helper]
    fn dump(value: &serde_json::Value) -> String {
        value.to_string()
    }
    let markup = "<i>";
    let page = spacebars::template!(
        dialect = "handlebars",
        r#"a {{{~markup~}}} {{#each ["x", 'y']}}{{this}}{{/each}}{{#each [1, "z", null]}}{{this}}{{/each}}{{#each []}}{{else}}-{{/each}} {{{dump "a"}}}{{dump (add 1 2)}}{{dump [1, 2]}} {{contains [1, 2] 2}}"#
    );
    assert_eq!(page.render().unwrap(), r#"a<i>xy1z- "a"3[1,2] true"#);
}

#[test]
fn a_helper_reads_variables_and_a_block_overrules_one() {
    use spacebars::{AsValue, Block, Variables};
    struct Site {
        name: &'static str,
    }
    #[spacebars::helper]
    fn at(name: &str, #[variables] variables: Variables) -> String {
        variables.get(name).to_string()
    }
    #[spacebars::helper]
    fn seated(block: &mut Block<'_, (), Variables>) {
        block.render_with(&(), &[("seat", 4.as_value())]);
    }
    #[spacebars::helper]
    fn seat() -> u8 {
        9
    }
    #[spacebars::helper]
    fn site() -> Site {
        Site { name: "s" }
    }
    let page = spacebars::template!(
        dialect = "handlebars",
        helpers("@seat" = seat, "@site" = site),
        r#"{{#each ["a", "b"]}}{{at "index"}}{{at "last"}}{{#seated}}{{at "seat"}}{{@seat}}{{at "key"}}{{@site.name}}{{/seated}} {{/each}}{{@seat}}{{at "index"}}"#
    );
    assert_eq!(page.render().unwrap(), "0440s 1true441s 9");
}

#[test]
fn partials_that_all_include_each_other_are_compiled_once() {
    #[derive(spacebars::Template)]
    #[template(
        dialect = "handlebars",
        source = r#"{{#*inline "a"}}a{{up}}{{#each a}}{{> a up=../n}}{{/each}}{{#each b}}{{> b}}{{/each}}{{#each c}}{{> c up=../n}}{{/each}}{{/inline}}
{{~#*inline "b"}}b{{#each a}}{{> a}}{{/each}}{{#each b}}{{> b up=../n}}{{/each}}{{#each c}}{{> c}}{{/each}}{{/inline}}
{{~#*inline "c"}}c{{up}}{{#each a}}{{> a up=../n}}{{/each}}{{#each b}}{{> b}}{{/each}}{{#each c}}{{> c}}{{/each}}{{/inline}}{{> a}}"#
    )]
    struct Page(serde_json::Value);
    let data = serde_json::json!({"n": 1, "c": [{"n": 2, "b": [{"a": [{"n": 3, "a": [{"n": 4, "c": [{"c": [{}]}]}]}]}]}]});
    assert_eq!(spacebars::Template::render(&Page(data)).unwrap(), "ac1baa3c4c");
}
