//! What patches hold. The browser tests show that they work.

use serde_json::{Value, json};
use spacebars::live::{Keyed, View};
use spacebars::{ErrorKind, Template, template};

#[derive(Clone, Keyed)]
struct Row {
    id: u32,
    name: String,
}

#[derive(Clone, Template)]
#[template(
    source = "<table><tbody>{{#each rows}}<tr class='fixed' data-id={{id}}><td>{{name}}</td></tr>{{else}}<tr><td>empty</td></tr>{{/each}}</tbody></table>"
)]
struct Table {
    rows: Vec<Row>,
}

fn table(length: u32) -> Table {
    Table { rows: (0..length).map(|id| Row { id, name: format!("row {id}") }).collect() }
}

fn patch(old: &dyn Template, new: &dyn Template) -> String {
    View::new(old).unwrap().update(new).unwrap().into()
}

fn without_markers(html: &str) -> String {
    html.split("<!--sb")
        .map(|piece| piece.split_once("-->").map_or(piece, |(_, rest)| rest))
        .collect()
}

/// What a view of `template` starts with.
pub fn shown(template: &dyn Template) -> String {
    without_markers(View::new(template).unwrap().html(None).as_str())
}

#[test]
fn the_html_is_the_plain_render_with_comments() {
    for rows in 0..3 {
        assert_eq!(
            without_markers(View::new(&table(rows)).unwrap().html(Some("/e?a=-->")).as_str()),
            table(rows).to_string()
        );
    }
}

#[test]
fn small_changes_make_small_patches() {
    let old = table(1000);
    let (mut edited, mut swapped) = (old.clone(), old.clone());
    edited.rows[500].name = "<new>".into();
    swapped.rows.swap(1, 998);
    assert!(View::new(&old).unwrap().update(&old).unwrap().is_empty());
    assert_eq!(patch(&old, &edited), r#"[[1,[0,500,1],"&lt;new&gt;"]]"#);
    assert_eq!(patch(&old, &swapped), "[[4,[0],[0,1],[998,-1],[2,996],[1,-1],[999,1]]]");
}

#[test]
fn fixed_markup_is_sent_once_for_each_connection() {
    let mut view = View::new(&table(1)).unwrap();
    let counts =
        [3, 9].map(|rows| view.update(&table(rows)).unwrap().as_str().matches("fixed").count());
    assert_eq!(counts, [1, 0]);
    assert_eq!(view.sync().as_str().matches("fixed").count(), 1);
}

#[derive(Template)]
#[template(source = "{{#each this}}<i>{{json this}}</i>{{/each}}")]
struct List(Value);

#[test]
fn items_are_matched_by_id_by_value_or_by_position() {
    let moves = |old: Value, new: Value| patch(&List(old), &List(new)) == "[[4,[0],[1,-1],[0,1]]]";
    assert!(moves(
        json!([{"_id": 1}, {"_id": {"$oid": "b"}}]),
        json!([{"_id": {"$oid": "b"}}, {"_id": 1}])
    ));
    assert!(moves(json!(["a", 2]), json!([2, "a"])));
    assert!(
        patch(&List(json!([{"n": 1}, {"n": 2}])), &List(json!([{"n": 2}, {"n": 1}])))
            .starts_with("[[1,[0,0,0],")
    );
}

#[test]
fn only_the_attributes_that_changed_are_sent() {
    #[derive(Template)]
    #[template(source = "<a class='k' href={{url}} {{more}}></a>")]
    struct Link(Value);
    let old = Link(json!({"url": "/", "more": {"id": "same", "title": "gone"}}));
    assert_eq!(
        patch(&old, &Link(json!({"url": "javascript:x", "more": {"id": "same"}}))),
        r#"[[2,[0],"href=\"about:invalid\"","title"]]"#
    );
}

#[test]
fn a_failed_update_changes_nothing() {
    let mut view = View::new(&List(json!([1]))).unwrap();
    assert_eq!(view.update(&List(json!("no list"))).unwrap_err().kind(), ErrorKind::Data);
    assert!(view.update(&List(json!([1]))).unwrap().is_empty());
}

#[test]
fn markup_that_browsers_rearrange_is_refused() {
    #[derive(Template)]
    #[template(source = "<table>{{#each this}}<tr></tr>{{/each}}</table>")]
    struct Rows(Value);
    #[derive(Template)]
    #[template(source = "<p><span><div></div></span></p>")]
    struct Paragraph;
    let error = View::new(&Rows(json!([1]))).unwrap_err();
    assert_eq!(
        error.to_string(),
        "<Rows>:1:22: this cannot be updated live: browsers do not leave `<tr>` straight in `<table>`; wrap the rows in `<tbody>`"
    );
    assert_eq!(View::new(&Paragraph).unwrap_err().kind(), ErrorKind::Markup);
    assert!(
        Paragraph.render().is_ok()
            && View::new(&template!("x", dialect = "handlebars", escape = "none")).is_err()
    );
}

#[test]
fn key_on_a_keyed_type_is_its_field() {
    use spacebars::live::Keyed;

    #[derive(Keyed)]
    struct Issue {
        id: u8,
        key: &'static str,
    }
    assert_eq!(html!("{{issue.key}}", issue = Issue { id: 1, key: "SHIP-7" }), "SHIP-7");
}
