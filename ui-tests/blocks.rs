//! Blocks that do not nest, or have the wrong arguments.

use spacebars::template;

fn main() {
    let _ = template!("{{#if a}}x");
    let _ = template!("{{#if a}}
  {{#each b}}
{{/if}}");
    let _ = template!("{{/if}}");
    let _ = template!("{{else}}");
    let _ = template!("{{#if a}}{{else}}{{else}}{{/if}}");
    let _ = template!("{{#if}}{{/if}}");
    let _ = template!("{{#if a includeZero=b}}{{/if}}");
    let _ = template!("{{#each a.b in c}}{{/each}}");
    let _ = template!("{{#let a}}{{/let}}");
    let _ = template!("{{#let a=1}}{{else}}{{/let}}");
    let _ = template!("{{#with a as |b c|}}{{/with}}");
    let _ = template!("{{#match a}}x{{/match}}", a = 1);
    let _ = template!("{{#match}}{{when A}}{{/match}}");
    let _ = template!("{{#match a}}x{{when A}}{{/match}}");
    let _ = template!("{{#match a}}{{when 1}}{{/match}}");
    let _ = template!("{{#match a}}{{when A x | B}}{{/match}}");
    let _ = template!("{{#markdown}}{{else}}{{/markdown}}");
    let _ = template!("{{#> a}}{{else}}{{/a}}", dialect = "handlebars");
}
