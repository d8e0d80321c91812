//! Two editors of one kind, and a template that changes with the release.

use axum::response::Response;
use spacebars::Template;
use spacebars::live::{Child, Live};

#[derive(Template, Default)]
#[template(
    source = r#"{{#if is_open}}<form {{on "submit" toggle}}><input name="text" value={{text}}>
        <button type="button" class="cancel" {{on "click" toggle}}>Cancel</button></form>
        {{else}}<button class="edit" {{on "click" toggle}}>Edit</button>{{/if}}"#
)]
struct Editor {
    is_open: bool,
    text: String,
}

impl Editor {
    fn toggle(&mut self) {
        self.is_open = !self.is_open;
    }
}

#[derive(Template, Default)]
#[template(
    source = r#"<!DOCTYPE html><html><body><div id=one>{{> one}}</div><div id=two>{{> two}}</div>
        {{#each name in ["alpha", "beta"]}}<button id={{name}} {{on "click" open name}}>Open</button>{{/each}}
        {{#if opened}}<div id=backdrop style="padding: 50px" {{on "click" open "" from="self"}}>
          <form {{on "submit" open opened}}><input id=record name=title value={{opened}}>
          <input id=tick type=checkbox name=tick></form></div>{{/if}}
        </body></html>"#
)]
struct Editors {
    one: Child<Editor>,
    two: Child<Editor>,
    /// The record in the dialog.
    opened: String,
}

impl Editors {
    fn open(&mut self, name: String) {
        self.opened = name;
    }
}

#[derive(Template, Default)]
#[template(
    source = "<!DOCTYPE html><html><body><h1>New</h1><div id=one>{{> one}}</div></body></html>"
)]
struct NextRelease {
    one: Child<Editor>,
}

pub async fn page(live: Live) -> Response {
    match std::env::var_os("RELEASE") {
        None => live.serve(Editors::default()),
        Some(_) => live.serve(NextRelease::default()),
    }
}
