//! Forms with rows: which row a control belongs to, and which row a message stands beside.

use serde::Deserialize;
use spacebars::Template;
use spacebars::live::{Input, Invalid, Keyed, Tab, Visitor};

#[derive(Debug, Deserialize, PartialEq)]
struct Line {
    done: bool,
    gift: bool,
    tags: Vec<String>,
    count: u8,
}

#[derive(Deserialize)]
struct Order {
    lines: Vec<Line>,
}

#[derive(Keyed)]
struct Row {
    id: u32,
}

struct Unkeyed {
    id: u32,
}

macro_rules! page {
    ($name:ident, $row:ident) => {
        #[derive(Template)]
        #[template(source = r#"<form {{on "submit" save}}>{{#each rows}}
            <input type="checkbox" name="lines[].done" id="done{{id}}">
            <input type="hidden" name="lines[].gift" value="false"><input type="checkbox" name="lines[].gift" id="gift{{id}}">
            <input type="checkbox" name="lines[].tags" value="a" id="a{{id}}"><input type="checkbox" name="lines[].tags" value="b" id="b{{id}}">
            <input name="lines[].count" value="1" id="count{{id}}">
            [{{id}}:{{lookup @root.tab.invalid (concat "lines[" @index "].count")}}]
            <button type="button" id="remove{{id}}" {{on "click" remove id}}></button>
            {{/each}}<button>Save</button></form>"#)]
        struct $name {
            tab: Tab<Self>,
            rows: Vec<$row>,
            saved: Vec<Line>,
        }

        impl $name {
            fn visit() -> Visitor<Self> {
                let rows = (0..3).map(|id| $row { id }).collect();
                Visitor::new(Self { tab: Tab::default(), rows, saved: Vec::new() })
            }

            fn save(&mut self, order: Input<Order>) -> Result<(), Invalid> {
                self.saved = order?.lines;
                Ok(())
            }

            fn remove(&mut self, id: u32) {
                self.rows.retain(|row| row.id != id);
            }
        }
    };
}

page!(WithKeys, Row);
page!(WithoutKeys, Unkeyed);

#[tokio::test]
async fn a_tick_lands_on_its_own_row() -> Result<(), spacebars::Error> {
    let mut visitor = WithKeys::visit();
    for id in ["done2", "gift1", "a1", "b1", "b2", "Save"] {
        visitor.find(id).click().await?;
    }
    let line = |done, gift, tags: &str| Line {
        done,
        gift,
        tags: tags.chars().map(String::from).collect(),
        count: 1,
    };
    assert_eq!(
        visitor.view().saved,
        [line(false, false, ""), line(false, true, "ab"), line(true, false, "b")]
    );
    Ok(())
}

#[tokio::test]
async fn a_message_follows_a_row_with_a_key() -> Result<(), spacebars::Error> {
    let mut visitor = WithKeys::visit();
    visitor.find("count1").fill("x").await?;
    visitor.find("Save").click().await?;
    visitor.find("remove0").click().await?;
    let html = visitor.html()?;
    assert!(html.contains("[1:must be a whole number]") && html.contains("[2:]"), "{html}");
    assert!(visitor.view().tab.invalid().get("lines[].count").is_some());
    visitor.find("remove1").click().await?;
    assert!(visitor.view().tab.invalid().is_empty());
    Ok(())
}

#[tokio::test]
async fn what_is_typed_follows_a_row_with_a_key() -> Result<(), spacebars::Error> {
    let mut visitor = WithKeys::visit();
    visitor.find("count1").fill("9").await?;
    visitor.find("remove0").click().await?;
    visitor.find("Save").click().await?;
    assert_eq!(visitor.view().saved.iter().map(|line| line.count).collect::<Vec<_>>(), [9, 1]);
    Ok(())
}

#[tokio::test]
async fn without_keys_a_message_goes_when_any_row_does() -> Result<(), spacebars::Error> {
    let mut visitor = WithoutKeys::visit();
    visitor.find("count0").fill("x").await?;
    visitor.find("Save").click().await?;
    assert!(visitor.html()?.contains("[0:must be a whole number]"));
    visitor.find("remove0").click().await?;
    assert!(visitor.html()?.contains("[1:]"));
    Ok(())
}
