//! The slots of components.

use spacebars::Template;

#[derive(Template)]
#[template(
    component,
    source = r#"<h2>{{#*slot "head"}}{{title}}{{/slot}}</h2>{{> Template.contentBlock}}
    {{~#if Template.slots.foot}}<p>{{#*slot "foot"}}{{/slot}}</p>{{/if}}"#
)]
struct Card<'a> {
    title: Option<&'a str>,
}

#[derive(Template)]
#[template(
    component,
    slots(column(label: &str, width: Option<u32>) as |&T, usize|),
    source = r#"{{#each column in Template.slots.column}}<b title={{column.width}}>{{column.label}}</b>{{/each}}
        {{~#each rows as |row n|}}<p>{{#each Template.slots.column}}{{> this row n}}{{#unless @last}},{{/unless}}{{/each}}</p>{{/each}}"#
)]
struct Grid<'a, T> {
    rows: &'a [T],
}

#[derive(Clone, Copy, PartialEq)]
enum Pane {
    Crew,
    Cargo,
}

#[derive(Template)]
#[template(
    component,
    slots(tab(pane: Pane)),
    source = "{{#each tab in Template.slots.tab}}{{#if eq tab.pane current}}{{> tab}}{{/if}}{{else}}none{{/each}}"
)]
struct Tabs {
    current: Pane,
}

#[derive(Template)]
#[template(
    component,
    slots(buttons as |&str|),
    source = r#"{{#card}}{{#*fill "head"}}{{#*slot "title" required=true}}{{/slot}}!{{/fill}}{{#*slot "buttons" (concat id "-ok")}}{{/slot}}{{/card}}"#
)]
struct Dialog<'a> {
    id: &'a str,
}

struct Ship {
    name: String,
    crew: u32,
}

fn ships() -> Vec<Ship> {
    vec![Ship { name: "<Tern>".into(), crew: 4 }, Ship { name: "Skua".into(), crew: 9 }]
}

/// What a page renders, which a live view of it must also start with.
macro_rules! page {
    ($($arguments:tt)*) => {{
        let page = spacebars::template!($($arguments)*);
        let html = page.render().unwrap();
        #[cfg(feature = "live")]
        assert_eq!(crate::live::shown(&page), html);
        html
    }};
}

#[test]
fn a_slot_has_its_fill_or_else_its_default() {
    let title = "<page>";
    assert_eq!(
        page!(r#"{{#card title="own"}}a{{#*fill "foot"}}{{title}}{{/fill}}b{{/card}}"#),
        "<h2>own</h2>ab<p>&lt;page&gt;</p>"
    );
    assert_eq!(
        page!(r#"{{#card}}{{#*fill "head"}}<i>{{title}}</i>{{/fill}}{{/card}}{{> card "x"}}"#),
        "<h2><i>&lt;page&gt;</i></h2><h2>x</h2>"
    );
    assert_eq!(Card { title: Some("alone") }.render().unwrap(), "<h2>alone</h2>");
}

#[test]
fn fills_have_typed_arguments_and_are_handed_typed_values() {
    let ships = ships();
    assert_eq!(
        page!(
            r##"{{#grid rows=ships}}
                {{~#*fill "column" label="#" as |ship n|}}{{add n 1}}{{/fill}}
                {{~#*fill "column" label=(concat "Na" "me") width=9 as |ship|}}{{ship.name}}{{/fill}}
                {{~#*fill "column" label="Crew" as |ship|}}{{ship.crew}}/{{ships.length}}{{/fill}}
                {{~#*fill "column" label=""}}-{{/fill}}
            {{~/grid}}"##
        ),
        r#"<b>#</b><b title="9">Name</b><b>Crew</b><b></b><p>1,&lt;Tern&gt;,4/2,-</p><p>2,Skua,9/2,-</p>"#
    );
}

#[test]
fn only_the_fills_that_are_asked_for_are_rendered() {
    #[spacebars::helper]
    fn fail() -> Result<u8, &'static str> {
        Err("rendered")
    }
    assert_eq!(
        page!(
            r#"{{#tabs Pane::Cargo}}{{#*fill "tab" pane=Pane::Crew}}{{(fail)}}{{/fill}}{{#*fill "tab" pane=Pane::Cargo}}fish{{/fill}}{{/tabs}} {{> tabs Pane::Crew}}"#
        ),
        "fish none"
    );
}

#[test]
fn a_fill_sees_its_callers_context_and_loops() {
    #[derive(Template)]
    #[template(source = r#"{{#each ships}}{{#grid rows=../ships}}
        {{~#*fill "column" label=name as |other|}}{{@index}}{{name}}{{other.crew}}{{../port}}{{/fill}}
    {{~/grid}}{{/each}}"#)]
    struct Fleet {
        ships: Vec<Ship>,
        port: char,
    }
    assert_eq!(
        Fleet { ships: ships(), port: 'N' }.render().unwrap(),
        "<b>&lt;Tern&gt;</b><p>0&lt;Tern&gt;4N</p><p>0&lt;Tern&gt;9N</p><b>Skua</b><p>1Skua4N</p><p>1Skua9N</p>"
    );
}

#[test]
fn a_component_passes_a_slot_on_and_may_require_it() {
    assert_eq!(
        page!(
            r#"{{#dialog id="d"}}{{#*fill "buttons" as |id|}}{{id}}{{/fill}}{{#*fill "title"}}Sure{{/fill}}{{/dialog}}"#
        ),
        "<h2>Sure!</h2>d-ok"
    );
    let error = Dialog { id: "d" }.render().unwrap_err().to_string();
    assert!(error.contains("the slot `title` of `Dialog` needs a fill"), "{error}");
}

#[test]
fn fills_alone_are_no_content() {
    #[derive(Template)]
    #[template(
        component,
        source = r#"{{#*slot "a" required=true}}{{/slot}}{{#if Template.contentBlock}}[{{> Template.contentBlock}}]{{/if}}"#
    )]
    struct Frame;
    assert_eq!(
        page!(
            r#"{{#frame}} {{#*fill "a"}}a{{/fill}} {{/frame}}{{#frame}}b{{#*fill "a"}}a{{/fill}}{{/frame}}"#
        ),
        "aa[b]"
    );
}

#[test]
fn a_handlebars_page_fills_a_component() {
    let name = "Tern";
    assert_eq!(
        page!(r#"{{#card}}{{#*fill "head"}}{{name}}{{/fill}}b{{/card}}"#, dialect = "handlebars"),
        "<h2>Tern</h2>b"
    );
}

#[cfg(feature = "live")]
#[tokio::test]
async fn a_fill_passes_an_action_and_attributes() {
    #[derive(Template)]
    #[template(
        component,
        slots(item(go: Option<spacebars::live::Action>, #[keywords] rest: spacebars::Attributes<'_>)),
        source = r#"{{#each item in Template.slots.item}}<button class="item" {{item.rest}} {{on "click" item.go}}>{{> item}}</button>{{/each}}"#
    )]
    struct Menu;
    #[derive(Template)]
    #[template(
        source = r#"{{#menu}}{{#*fill "item" class="off"}}None{{/fill}}{{#*fill "item" go=(action pick 2)}}Two{{/fill}}{{/menu}}"#
    )]
    struct Page(u8);
    impl Page {
        fn pick(&mut self, number: u8) {
            self.0 = number;
        }
    }
    let mut visitor = spacebars::live::Visitor::new(Page(0));
    assert!(visitor.html().unwrap().starts_with(r#"<button class="item off">None"#));
    visitor.find("Two").click().await.unwrap();
    assert_eq!(visitor.view().0, 2);
}

#[test]
fn a_field_that_holds_a_component_takes_fills() {
    let (some, none) = (Some(Card { title: None }), None::<Card<'_>>);
    assert_eq!(
        page!(
            r#"{{#some}}{{#*fill "head"}}a{{/fill}}{{/some}}{{#none}}{{#*fill "head"}}b{{/fill}}{{else}}c{{/none}}"#
        ),
        "<h2>a</h2>c"
    );
}

#[cfg(feature = "live")]
#[tokio::test]
async fn a_live_page_patches_a_fill_and_runs_its_actions() {
    #[derive(Template)]
    #[template(source = r#"{{#grid rows=ships}}
        {{#*fill "column" label="Crew" as |ship|}}{{ship.crew}}{{/fill}}
        {{#*fill "column" label="" as |ship n|}}<button {{on "click" hire n}}>{{ship.name}}</button>{{/fill}}
    {{/grid}}"#)]
    struct Fleet {
        ships: Vec<Ship>,
    }
    impl Fleet {
        fn hire(&mut self, index: usize) {
            self.ships[index].crew += 1;
        }
    }
    let mut view = spacebars::live::View::new(&Fleet { ships: ships() }).unwrap();
    let mut visitor = spacebars::live::Visitor::new(Fleet { ships: ships() });
    visitor.find("Skua").click().await.unwrap();
    let patch: String = view.update(visitor.view()).unwrap().into();
    assert!(patch.contains("\"10\"") && !patch.contains("Skua"), "{patch}");
}
