//! No text may leave the place where it is printed, and HTML and script escaping must be exact.

#![no_main]

use spacebars::{Template, template};

fn inside(page: &impl Template, before: &str, after: &str) -> String {
    let html = page.render().expect("text always renders");
    html.strip_prefix(before)
        .and_then(|rest| rest.strip_suffix(after))
        .expect("the fixed text stays")
        .to_owned()
}

libfuzzer_sys::fuzz_target!(|parts: (&str, &str)| {
    let (a, b) = parts;
    let plain =
        a.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;");
    assert_eq!(inside(&template!("<p>{{a}}</p>"), "<p>", "</p>"), plain);
    let wide = plain.replace('\'', "&#x27;").replace('=', "&#x3D;").replace('`', "&#x60;");
    assert_eq!(inside(&template!("{{a}}", dialect = "handlebars"), "", ""), wide);
    assert_eq!(spacebars::escape(a).to_string(), wide);

    let value = inside(&template!("<script>f({{a}})</script>"), "<script>f(", ")</script>");
    let content = inside(&template!("<script>'{{a}}'</script>"), "<script>'", "'</script>");
    assert!(
        !value.contains(['<', '&', '\'', '\n']) && !content.contains(['<', '&', '\'', '"', '\n'])
    );
    for json in [value, format!("\"{content}\"")] {
        assert_eq!(serde_json::from_str::<String>(&json).expect("scripts get JSON"), a);
    }

    let css = inside(&template!("<style>{{a}}{{b}}</style>"), "<style>", "</style>");
    assert!(!css.contains(['<', ';', '{', '}']) && !css.contains("/*"));

    let url = inside(&template!("<a href='{{a}}{{b}}'></a>"), "<a href=\"", "\"></a>");
    let read =
        url.trim_start_matches(|c| c <= ' ').replace(['\t', '\n', '\r'], "").to_ascii_lowercase();
    assert!(!["javascript:", "vbscript:", "data:"].iter().any(|scheme| read.starts_with(scheme)));
    let source =
        inside(&template!("<script src='/{{a}}'></script>"), "<script src=\"", "\"></script>");
    assert!(!source.replace(['\t', '\n', '\r'], "").replace('\\', "/").starts_with("//"));
    let query = inside(&template!("<a href='?q={{a}}'></a>"), "<a href=\"?q=", "\"></a>");
    assert!(query.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-._~%".contains(&byte)));

    let others = template!(
        "<img srcset='{{a}}&{{b}}'><meta http-equiv=refresh content='{{a}}'>",
        dialect = "handlebars"
    );
    assert_eq!(others.render().expect("text always renders").matches(['<', '\'']).count(), 6);
    if let Ok(tag) = template!("<a id=x {{map}}></a>", map = [(a, b), (b, a)]).render() {
        assert_eq!(tag.matches(['<', '>']).count(), 4);
    }
});
