use std::sync::Mutex;

use spacebars::Template;
use spacebars::live::{Action, Tracked};

macro_rules! page {
    ($($name:ident $source:literal)*) => {$(
        #[derive(Template)]
        #[template(source = $source)]
        struct $name {
            rows: Tracked<Vec<u32>>,
            plain: Vec<u32>,
            locked: Tracked<Mutex<u32>>,
            title: String,
            close: Action,
        }
    )*};
}

page! {
    Bare "{{#*tracked rows}}{{title}}{{/tracked}}"
    Parent "{{#*tracked rows}}{{../title}}{{/tracked}}"
    Root "{{#*tracked rows}}{{@root.title}}{{/tracked}}"
    This "{{#*tracked rows}}{{json this}}{{/tracked}}"
    Variable "{{#let name=title}}{{#*tracked rows}}{{name}}{{/tracked}}{{/let}}"
    Index "{{#each plain}}{{#*tracked n=this}}{{@index}}{{/tracked}}{{/each}}"
    Content "{{#*tracked rows}}{{> Template.contentBlock}}{{/tracked}}"
    Untracked "{{#*tracked plain}}{{plain.length}}{{/tracked}}"
    Locked "{{#*tracked locked}}{{/tracked}}"
    Unnamed "{{#*tracked rows.length}}{{/tracked}}"
    Passed "{{#*tracked rows}}<a {{on 'click' close}}></a>{{/tracked}}"
    Empty "{{#*tracked}}{{/tracked}}"
    Otherwise "{{#*tracked rows}}{{else}}{{/tracked}}"
}

#[derive(Template)]
#[template(
    dialect = "handlebars",
    source = "{{#*inline 'frame'}}{{#*tracked rows}}{{> @partial-block}}{{/tracked}}{{/inline}}\
    {{#> frame}}{{@root.title}}{{/frame}}"
)]
struct ThroughLayout {
    rows: Tracked<Vec<u32>>,
    title: String,
}

fn main() {}
