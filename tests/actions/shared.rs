//! A `Shared` acts as its content.

use spacebars::live::{Shared, Visitor};
use spacebars::{Template, helper, template};

struct User {
    name: &'static str,
}

enum Tide {
    High(u8),
}

#[helper]
fn twice(number: u32) -> u32 {
    2 * number
}

#[helper]
fn held(number: &Shared<u32>) -> u32 {
    *number.get()
}

#[test]
fn in_every_use() {
    let (no, count, names) = (Shared::new(false), Shared::new(7_u32), Shared::new(vec!["a", "b"]));
    let (user, nobody) = (Shared::new(Some(User { name: "Ines" })), Shared::new(None::<User>));
    let tide = Shared::new(Tide::High(3));
    let page = template!(
        "{{#if no}}yes{{else}}no{{/if}} {{count}} {{count.get}} {{add count 1}} {{eq count 7}} {{twice count}} {{held count}} \
         {{#each names}}{{this}}{{/each}} {{names.length}} {{names.get.length}} {{join names}} {{contains names 'b'}} \
         {{user.name}} {{#with user}}{{name}}{{/with}} {{#with nobody}}{{name}}{{else}}nobody{{/with}} {{or no count}} \
         {{#match tide}}{{when Tide::High metres}}{{metres}}{{/match}} <script>f({{names}})</script>"
    );
    assert_eq!(
        page.render().unwrap(),
        r#"no 7 7 8 true 14 7 ab 2 2 a, b true Ines Ines nobody 7 3 <script>f(["a","b"])</script>"#
    );
}

#[test]
fn each_of_many_has_its_own_content() {
    let all: Vec<Shared<usize>> = (0..100).map(Shared::new).collect();
    let expected: String = (0..100).map(|number| format!("{number},")).collect();
    assert_eq!(template!("{{#each all}}{{this}},{{/each}}").render().unwrap(), expected);
}

#[tokio::test]
async fn a_binding_takes_it_and_has_options_inside_a_partial() {
    #[derive(Template, Default)]
    #[template(
        name = "page",
        source = r#"<template name="page">{{> field step=step}}</template>
        <template name="field"><input id="q" {{on "keyup" add step debounce=9 key="a" once=true}}></template>"#
    )]
    struct Page {
        step: Shared<u32>,
        sum: u32,
    }
    impl Page {
        fn add(&mut self, step: u32) {
            self.sum += step;
        }
    }
    let mut visitor = Visitor::new(Page { step: Shared::new(5), sum: 0 });
    visitor.find("q").press("a", "").await.unwrap();
    assert_eq!(visitor.view().sum, 5);
}
