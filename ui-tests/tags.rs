//! Mistakes inside one tag.

use spacebars::template;

fn main() {
    let _ = template!("{{}}");
    let _ = template!("{{name");
    let _ = template!("{{name
<p>text</p>");
    let _ = template!("{{{name}}");
    let _ = template!("{{a + b}}");
    let _ = template!("{{first-name}}");
    let _ = template!("{{items.0}}");
    let _ = template!("{{a/../b}}");
    let _ = template!("{{a.}}");
    let _ = template!("{{[]}}");
    let _ = template!("{{[a}}");
    let _ = template!(r#"{{f "a}}"#);
    let _ = template!(r#"{{f "\xZZ"}}"#);
    let _ = template!("{{f (g a}}");
    let _ = template!("{{f k=1 a}}");
    let _ = template!("{{f k=1 k=2}}");
    let _ = template!("{{f k=}}");
    let _ = template!("{{!-- a }}");
    let _ = template!(r#"{{#with "a" b}}{{/with}}"#);
    let _ = template!(r#"{{user.can what="x"}}"#);
    let _ = template!("{{if a}}");
    let _ = template!("{{@index}}");
    let _ = template!("{{@idnex}}");
    let _ = template!("{{#each a as |x}}{{/each}}", dialect = "handlebars");
    let _ = template!("{{* log}}", dialect = "handlebars");
    let _ = template!("{{=<% %>=}}", dialect = "handlebars");
    let _ = template!("{{{{raw}}}} x", dialect = "handlebars");
    let _ = template!("{{{{a.b}}}}{{{{/a.b}}}}", dialect = "handlebars");
}
