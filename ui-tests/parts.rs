use spacebars::{Later, Template, template};

#[derive(Template)]
#[template(source = r#"{{#*fragment "rows"}}{{/fragment}}"#)]
struct Page;

#[derive(Template)]
#[template(source = r#"{{#*fragment "rows"}}{{/fragment}}"#)]
struct Other;

#[derive(Template)]
#[template(source = "")]
struct Whole;

fn misspelt() {
    let _ = Page.only([Page::ROW]);
}

fn of_another_page() {
    let _ = Page.only([Other::ROWS]);
}

fn without_fragments() {
    let _ = Whole.only([]);
}

fn not_awaited(count: Later<u8>, names: Option<Later<Vec<String>>>) {
    let _ = template!("{{count}}");
    let _ = template!("{{#each names}}{{this}}{{/each}}");
    let _ = template!("{{names.length}}");
    let _ = template!("{{#if names}}a{{/if}}");
    let _ = template!("{{#with count}}a{{/with}}");
    let _ = template!("{{#count}}a{{/count}}", dialect = "handlebars");
    let _ = template!("{{#if (eq count 1)}}{{/if}}");
    let _ = template!("<script>f({{count}})</script>");
    let _ = template!("{{#if @rejected 'n'}}{{/if}}");
    let _ = template!("{{#fragment 'a'}}{{/fragment}}", dialect = "handlebars");
}

fn main() {}
