//! Tags where they may not stand.

use spacebars::template;

fn main() {
    let _ = template!("<{{a}}></b>");
    let _ = template!("<h{{a}}></h1>");
    let _ = template!(r#"<a title="{{{a}}}"></a>"#);
    let _ = template!("<a {{{a}}}></a>");
    let _ = template!(r#"<a title="{{> a}}"></a>"#);
    let _ = template!(r#"<a title="{{#box}}{{/box}}"></a>"#);
    let _ = template!("<a {{#each a}}b{{/each}}></a>");
    let _ = template!("<a {{#match a}}{{when A}}{{/match}}></a>");
    let _ = template!(r#"<a {{a}}="b"></a>"#);
    let _ = template!(r#"<a on{{a}}="b"></a>"#);
    let _ = template!(r#"<a title="{{#if a}}"{{/if}}></a>"#);
    let _ = template!("<a {{#if a}}>{{/if}}</a>");
    let _ = template!("<a {{#if a}}b{{/if}}{{c}}></a>", dialect = "handlebars");
}
