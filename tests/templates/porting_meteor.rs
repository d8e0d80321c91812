//! Meteor's helpers of one template, and its own names.

use serde_json::json;
use spacebars::Template;

struct Task {
    owner: u8,
    editing: bool,
}

#[derive(Template)]
#[template(
    name = "list",
    source = r#"
    <template name="list">{{#if editing}}rename {{/if}}{{tone}}{{#each tasks}} {{> row}}{{/each}} {{#frame}}{{tone}}{{/frame}}</template>
    <template name="row">{{#if editing}}edit{{else}}view{{/if}}/{{tone}}/{{#eq 1 1}}{{whose}}{{/eq}}/{{label "x"}}/{{shared}}</template>
    <template name="frame">{{> Template.contentBlock}}</template>
"#
)]
struct List<'a, T: Copy + Into<u8>> {
    tasks: &'a [Task],
    viewer: T,
}

#[spacebars::helpers(template = "list")]
impl<T: Copy + Into<u8>> List<'_, T> {
    fn editing(&self) -> bool {
        true
    }

    pub fn tone(&self) -> &str {
        "dark"
    }
}

#[spacebars::helpers(template = "row")]
impl<'a, T: Copy + Into<u8>> List<'a, T> {
    fn tone(&self) -> &str {
        "light"
    }

    fn whose(&self, #[context] task: &Task) -> &'static str {
        if task.owner == self.viewer.into() { "mine" } else { "theirs" }
    }

    fn label(&self, text: &str) -> impl std::fmt::Display {
        format!("{text}-{}", self.tone())
    }
}

#[spacebars::helpers]
impl<T: Copy + Into<u8>> List<'_, T> {
    fn shared(&self) -> u8 {
        self.viewer.into()
    }
}

#[test]
fn a_helper_belongs_to_the_template_that_it_is_written_for() {
    let tasks = [Task { owner: 1, editing: false }, Task { owner: 2, editing: true }];
    assert_eq!(
        List { tasks: &tasks, viewer: 1_u8 }.to_string(),
        "rename dark view/light/mine/x-light/1 edit/light/theirs/x-light/1 dark"
    );
}

#[test]
fn the_current_user_is_the_roots_in_any_context() {
    #[derive(Template)]
    #[template(
        name = "page",
        source = r#"
        <template name="page">{{#each rows}}{{currentUser}}{{/each}}{{> row n=1}}</template>
        <template name="row">{{#if Template.subscriptionsReady}}{{currentUser.length}}{{/if}}</template>
    "#
    )]
    struct Page {
        current_user: Option<&'static str>,
        rows: [u8; 1],
    }
    assert_eq!(Page { current_user: Some("Ines"), rows: [0] }.to_string(), "Ines4");
    let data = json!({"currentUser": {"name": "Omar"}, "rows": [{}]});
    assert_eq!(html!("{{#each rows}}{{currentUser.name}}{{/each}}", data), "Omar");
}
