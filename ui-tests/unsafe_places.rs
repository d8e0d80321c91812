//! Places where no escaping could make a value safe.

use spacebars::template;

fn main() {
    let _ = template!("<script>`{{a}}`</script>");
    let _ = template!("<script>// {{a}}
</script>");
    let _ = template!("<script>/{{a}}/</script>");
    let _ = template!(r#"<script>"\{{a}}"</script>"#);
    let _ = template!(r#"<script>if (a) {} /"/; {{a}}</script>"#);
    let _ = template!(r#"<script>{{#if a}}"{{/if}}</script>"#);
    let _ = template!(r#"<script>"</{{a}}>"</script>"#);
    let _ = template!("<style>/* {{a}} */</style>");
    let _ = template!(r#"<style>a\{{a}}</style>"#);
    let _ = template!(r#"<a href="javascript:go({{a}})"></a>"#);
    let _ = template!(r#"<iframe srcdoc="<a href={{a}}>"></iframe>"#);
    let _ = template!("<svg><script>a &lt; {{a}}</script></svg>");
    let _ = template!(r#"<script type="text/babel">f(<p>{{a}}</p>)</script>"#);
    let _ = template!(r#"<script type="text/template"><img alt={{a}}></script>"#);
    let _ = template!(r#"<noscript><b title="</noscript>"></b></noscript>"#);
    let _ = template!("<svg><script>if (a<b) f()</script></svg>");
    let _ = template!(r#"<svg><script type="text/plain">f({{a}})</script></svg>"#);
}
