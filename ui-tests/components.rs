use spacebars::{Attributes, Template, template};

#[derive(Template)]
#[template(component, source = r#"<p title="{{#*slot "tip"}}{{/slot}}" {{rest}}>{{title}}{{#*slot "head"}}{{/slot}}</p>"#)]
struct Card<'a> {
    title: Option<&'a str>,
    #[keywords]
    rest: Attributes<'a>,
}

#[derive(Template)]
#[template(component, slots(column(label: &str) as |&u8|))]
#[template(source = r#"{{#each column in Template.slots.column}}{{column.label}}{{> column row}}{{/each}}"#)]
struct Grid {
    row: u8,
}

#[derive(Template)]
#[template(component, source = r#"{{#*slot "title" required=true}}{{/slot}}{{#*slot "foot"}}{{/slot}}"#)]
struct Dialog;

#[derive(Template)]
#[template(component, source = r#"{{#*slot "row" 1}}{{/slot}}"#)]
struct Undeclared;

#[derive(Template)]
#[template(component, slots(rwo as |u8|), source = r#"{{#*slot "row" 1}}{{/slot}}"#)]
struct Misspelt;

#[derive(Template)]
#[template(component, slots(row as |&Grid|), source = r#"{{#*slot "row" "text"}}{{/slot}}"#)]
struct WrongValue;

#[derive(Template)]
#[template(source = "<p {{rest}}></p>")]
struct NoComponent<'a> {
    #[keywords]
    rest: Attributes<'a>,
}

#[derive(Template)]
#[template(component, dialect = "handlebars", source = "<p {{rest}}></p>")]
struct Ported<'a> {
    #[keywords]
    rest: Attributes<'a>,
}

#[derive(Template)]
#[template(component, source = r#"{{#if Template.slots.fot}}{{#*slot "foot"}}{{/slot}}{{/if}}"#)]
struct OnlyAsked;

struct Ship;

fn main() {
    let ship = Ship;
    template!(r#"{{> card titel="a"}}"#);
    template!(r#"{{> card on:click="save"}}"#);
    template!("{{> card data-ship=ship}}");
    template!(r#"{{#card}}{{#*fill "haed"}}{{/fill}}{{/card}}"#);
    template!(r#"{{#crad title="a"}}{{#*fill "head"}}{{/fill}}{{/crad}}"#);
    template!(r#"{{#card}}{{#*fill "tip"}}{{/fill}}{{/card}}"#);
    template!(r#"{{#card}}{{#*fill "head"}}{{/fill}}{{#*fill "head"}}{{/fill}}{{/card}}"#);
    template!(r#"{{#card}}{{#*fill "head" as |x|}}{{x}}{{/fill}}{{/card}}"#);
    template!(r#"{{#card}}{{#if true}}{{#*fill "head"}}{{/fill}}{{/if}}{{/card}}"#);
    template!(r#"{{#grid 1}}{{#*fill "column"}}{{/fill}}{{/grid}}"#);
    template!(r#"{{#grid 1}}{{#*fill "column" lable="a"}}{{/fill}}{{/grid}}"#);
    template!(r#"{{#grid 1}}{{#*fill "column" label=2}}{{/fill}}{{/grid}}"#);
    template!(r#"{{#grid 1}}{{#*fill "column" label="a" as |n|}}{{n.name}}{{/fill}}{{/grid}}"#);
    template!("{{#> card}}a{{/card}}", dialect = "handlebars");
    template!("{{> dialog}}");
    template!(r#"{{#dialog}}{{#*fill "foot"}}{{/fill}}{{/dialog}}"#);
}
