//! HTML that is malformed or does not balance.

use spacebars::template;

fn main() {
    let _ = template!("<div>");
    let _ = template!("<b><i>
</b></i>");
    let _ = template!("<ul><li>a</ul>");
    let _ = template!("<b></i>");
    let _ = template!("</p>");
    let _ = template!("<br></br>");
    let _ = template!("<div/>");
    let _ = template!("1 < 2");
    let _ = template!("</p x>");
    let _ = template!("<!-- a");
    let _ = template!("<!-->");
    let _ = template!("<!x>");
    let _ = template!("<!DOCTYPE");
    let _ = template!("<script>x");
    let _ = template!("<script><!--<script></script>");
    let _ = template!("{{#if a}}<b>{{/if}}</b>");
    let _ = template!("<b>{{#if a}}</b>{{/if}}");
    let _ = template!("&nbps;");
    let _ = template!("&copy 2026");
    let _ = template!("<a");
    let _ = template!("<a <b>");
    let _ = template!("<a id=1 ID=2></a>");
    let _ = template!(r#"<a id="x></a>"#);
    let _ = template!("<a id=></a>");
    let _ = template!(r#"<a id=a"b></a>"#);
    let _ = template!(r#"<a id="a"lang="b"></a>"#);
    let _ = template!("<div>", dialect = "handlebars");
}
