//! Functions with `#[helper]`, and closures.

use std::fmt::Display;
use std::sync::atomic::{AtomicU32, Ordering};

use serde::{Deserialize, Serialize};
use serde_json::json;
use spacebars::{AsValue, Block, Registry, SafeString, Template, Value, Variables, helper};

use crate::shown;

#[derive(Deserialize, Serialize)]
struct Port<'a> {
    name: &'a str,
}

#[derive(Serialize)]
struct Stop {
    name: String,
}

struct Private;

#[derive(Template)]
#[template(component, source = "<div>{{title}}{{> Template.contentBlock}}</div>")]
struct Card<'a> {
    title: &'a str,
}

#[helper]
fn cut_short(text: &str, length: usize, end: Option<&str>) -> String {
    text.chars().take(length).chain(end.unwrap_or("").chars()).collect()
}

#[helper]
fn list(
    first: impl Display,
    #[rest] more: Vec<&Port<'_>>,
    #[keywords] named: Vec<(&str, Value<'_>)>,
) -> String {
    let (more, named) = (
        more.iter().map(|port| port.name),
        named.iter().map(|(key, value)| format!("{key}{value}")),
    );
    format!("{first}{}{}", more.collect::<String>(), named.collect::<String>())
}

#[helper]
fn loud_name(#[context] port: &Port<'_>) -> SafeString {
    SafeString::new(format!("<b>{}</b>", spacebars::escape(port.name)))
}

#[helper]
fn ports(names: &str) -> impl Iterator<Item = Port<'_>> {
    names.split(',').map(|name| Port { name })
}

#[helper]
fn number(text: &str) -> Result<u8, std::num::ParseIntError> {
    text.parse()
}

#[helper]
fn twice(block: &mut Block<'_>) {
    block.render(&());
    let text = block.capture(&());
    block.write(text);
}

#[helper]
fn visit(names: Vec<String>, block: &mut Block<'_, Stop, Variables>) {
    for (day, name) in names.iter().cloned().enumerate() {
        block.render_with(&Stop { name }, &[("day", day.as_value())]);
    }
    if names.is_empty() {
        block.render_else();
    }
}

#[helper]
fn place(#[variables] variables: Variables) -> String {
    format!("{}/{}", variables.get("index"), variables.get("day"))
}

#[helper]
fn private(_: &Private) -> Private {
    Private
}

fn registry() -> Registry {
    let mut registry = Registry::new();
    registry
        .helper::<cut_short>()
        .helper::<list>()
        .helper::<loud_name>()
        .helper::<ports>()
        .helper::<number>();
    registry
        .helper::<twice>()
        .helper::<visit>()
        .helper::<place>()
        .helper::<private>()
        .helper::<card>();
    registry
}

#[test]
fn every_kind_of_parameter_and_result_works() {
    let data = json!({"name": "A&B", "home": {"name": "Bodø"}, "route": ["x", "y"], "none": []});
    for (source, expected) in [
        ("{{cutShort name 2}} {{cut_short name end='…' length=1}}", "A&amp; A…"),
        ("{{list 1 home home a=2 b=name}}", "1BodøBodøa2bA&amp;B"),
        ("{{loudName}}{{#with home}}{{loudName}}{{/with}}", "<b>A&amp;B</b><b>Bodø</b>"),
        ("{{#each (ports 'a,b')}}{{name}};{{/each}}{{add (number '7') 1}}", "a;b;8"),
        ("{{#twice}}<i>{{home.name}}</i>{{/twice}}", "<i>Bodø</i><i>Bodø</i>"),
        (
            "{{#visit route}}{{@day}}{{name}}{{../name.length}}{{/visit}}{{#visit none}}{{else}}home{{/visit}}",
            "0x31y3home",
        ),
        ("{{#each route}}{{#visit ../route}}{{(place)}} {{/visit}}{{/each}}", "0/0 0/1 1/0 1/1 "),
        (
            "{{#card title=name}}{{home.name}}{{/card}}{{> card title='x'}}",
            "<div>A&amp;BBodø</div><div>x</div>",
        ),
    ] {
        assert_eq!(shown(&registry(), source, &data), expected, "{source}");
    }
}

#[test]
fn a_wrong_call_says_what_is_wrong() {
    for (source, expected) in [
        ("{{cutShrot name 1}}", "did you mean `cut_short`?"),
        ("{{cutShort name}}", "page.hbs:1:3: `cutShort` needs its argument `length`"),
        ("{{cutShort name 1 2 3}}", "takes at most 3 arguments, but has 4 here"),
        ("{{cutShort name lenght=1}}", "did you mean `length`?"),
        ("{{cutShort name 1 length=1}}", "is given `length` twice"),
        (
            "{{cutShort name length=-1}}",
            "`length` of `cutShort` must be `usize`, but it is the number -1",
        ),
        ("{{list 1 this.name}}", "argument 2 of `list` must be `&"),
        ("{{number name}}", "the call failed: invalid digit"),
        ("{{visit name}}", "`visit` is a block helper"),
        ("{{#visti name}}{{/visti}}", "did you mean `visit`?"),
        ("{{private name}}", "derive `serde::Deserialize`"),
        ("{{name.contains 'a'}}", "a loaded template cannot use a method of the data"),
    ] {
        let error = shown(&registry(), source, &json!({"name": "Tern"}));
        assert!(error.starts_with("page.hbs:1:") && error.contains(expected), "{source}: {error}");
    }
}

#[test]
fn a_closure_holds_state_and_reads_all_the_data() {
    let (mut registry, count) = (Registry::new(), AtomicU32::new(0));
    registry.closure("next", move |_| Ok(count.fetch_add(1, Ordering::Relaxed)));
    registry.closure("@site", |call| Ok(json!({"lang": call.root().get("lang")})));
    registry.closure("say", |call| {
        let word = call.argument(0).as_str().ok_or("a word is missing")?;
        Ok(format!("{word}{}{}", call.keyword("end"), call.context()))
    });
    let data = json!({"lang": "nb", "all": [5, 6]});
    assert_eq!(
        shown(
            &registry,
            "{{#each all}}{{next}}{{@site.lang}}{{say 'hei' end='!'}} {{/each}}",
            &data
        ),
        "0nbhei!5 1nbhei!6 "
    );
    assert_eq!(
        shown(&registry, "{{say 1}}", &data),
        "page.hbs:1:3: the call failed: a word is missing"
    );
}

#[helper]
fn when_above(a: i64, b: i64, block: &mut Block<'_>) {
    if a > b { block.render(&()) } else { block.render_else() }
}

#[test]
fn a_helper_named_if_replaces_the_built_in() {
    let mut registry = Registry::new();
    registry.helper_as::<when_above>("if");
    assert_eq!(
        shown(&registry, "{{#if 2 1}}a{{else}}b{{/if}}{{#if 1 2}}a{{else}}b{{/if}}", &()),
        "ab"
    );
}

#[helper]
fn yes_no(flag: bool) -> &'static str {
    if flag { "yes" } else { "no" }
}

#[test]
fn a_bool_parameter_gets_the_truth_of_and_and_or() {
    let mut registry = Registry::new();
    registry.helper::<yes_no>();
    let source =
        "{{yesNo (and name count)}} {{yesNo (or missing name)}} {{yesNo (and missing name)}}";
    assert_eq!(shown(&registry, source, &json!({"name": "Tern", "count": 0})), "no yes no");
}

#[test]
fn a_template_that_fails_in_a_helpers_text_fails_the_page() {
    let mut registry = Registry::new();
    registry.closure("row", |_| Ok(spacebars::template!("{{div 1 0}}").to_string()));
    assert!(shown(&registry, "{{row}}", &()).starts_with("<template!>:1:3: "));
}

#[test]
fn a_keyword_of_each_is_for_a_helper_alone() {
    #[helper]
    fn upto(end: u8) -> Vec<u8> {
        (0..end).collect()
    }
    let mut registry = Registry::new();
    registry.helper::<upto>();
    let data = json!({"users": [1]});
    assert_eq!(shown(&registry, "{{#each upto end=2}}{{this}}{{/each}}", &data), "01");
    let error = shown(&registry, r#"{{#each users key="name"}}{{/each}}"#, &data);
    assert!(error.contains("`#each` takes no keywords"), "{error}");
}

#[test]
fn a_helper_can_read_write_and_debug_the_deepest_data() {
    #[derive(serde::Serialize, serde::Deserialize)]
    struct Chain {
        next: Option<Box<Chain>>,
    }
    #[spacebars::helper]
    fn links(chain: &Chain, value: spacebars::Value<'_>) -> String {
        let read = std::iter::successors(Some(chain), |link| link.next.as_deref()).count();
        let texts = [format!("{value:?}"), serde_json::to_string(&value).unwrap()];
        format!("{read} {:?}", texts.map(|text| text.matches("next").count()))
    }
    let mut registry = spacebars::Registry::new();
    registry.helper::<links>();
    let chain = (0..1990).fold(None, |next, _| Some(Box::new(Chain { next })));
    let page = registry.render_source("{{links this this}}", &chain).unwrap();
    assert_eq!(page, "1990 [1990, 1990]");
}
