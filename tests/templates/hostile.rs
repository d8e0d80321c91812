//! Hostile strings in every context, read back by html5ever.

use html5ever::tendril::TendrilSink;
use markup5ever_rcdom::{Handle, NodeData, RcDom};

use crate::random::Random;

/// A page's structure, and every piece of text in it by the `id` of its element.
#[derive(Default)]
struct Parsed {
    outline: String,
    texts: Vec<(String, String)>,
}

impl Parsed {
    fn new(html: &str) -> Self {
        let dom = html5ever::parse_document(RcDom::default(), Default::default()).one(html);
        let mut parsed = Self::default();
        parsed.walk(&dom.document, "");
        parsed
    }

    fn walk(&mut self, node: &Handle, parent: &str) {
        let mut id = parent.to_owned();
        match &node.data {
            NodeData::Text { contents } => {
                return self.texts.push((id, contents.borrow().to_string()));
            }
            NodeData::Element { name, attrs, .. } => {
                self.outline += &format!("<{}", name.local);
                id = attrs
                    .borrow()
                    .iter()
                    .find(|a| &a.name.local == "id")
                    .map(|a| a.value.to_string())
                    .unwrap_or_default();
                for attribute in attrs.borrow().iter() {
                    self.outline += &format!(" {}", attribute.name.local);
                    self.texts.push((
                        format!("{id}@{}", attribute.name.local),
                        attribute.value.to_string(),
                    ));
                }
            }
            _ => self.outline += "<!",
        }
        node.children.borrow().iter().for_each(|child| self.walk(child, &id));
        self.outline += ">";
    }

    fn text(&self, place: &str) -> &str {
        &self
            .texts
            .iter()
            .find(|(name, _)| name == place)
            .unwrap_or_else(|| panic!("nothing at {place}"))
            .1
    }
}

fn percent_decoded(text: &str) -> String {
    let mut parts = text.split('%');
    let mut bytes = parts.next().unwrap().as_bytes().to_vec();
    for part in parts {
        bytes.push(u8::from_str_radix(&part[..2], 16).unwrap());
        bytes.extend(part[2..].bytes());
    }
    String::from_utf8(bytes).unwrap()
}

fn css_decoded(text: &str) -> String {
    let mut parts = text.split('\\');
    let first = parts.next().unwrap().to_owned();
    parts.fold(first, |decoded, part| {
        format!("{decoded}{}{}", u8::from_str_radix(&part[..2], 16).unwrap() as char, &part[3..])
    })
}

fn runs_script(url: &str) -> bool {
    let url = url.trim_start_matches(|c| c <= ' ').replace(['\t', '\n'], "").to_lowercase();
    ["javascript:", "vbscript:", "data:"].iter().any(|scheme| url.starts_with(scheme))
}

fn check(render: impl Fn(&str) -> String) {
    let harmless = Parsed::new(&render("a"));
    let mut random = Random(5);
    for _ in 0..1500 {
        let value = random.hostile();
        let html = render(&value);
        let page = Parsed::new(&html);
        let json = |text: &str| serde_json::from_str::<String>(text).unwrap();
        let inside = |place: &str, before: &str, after: &str| {
            page.text(place).strip_prefix(before).unwrap().strip_suffix(after).unwrap()
        };
        assert_eq!(page.outline, harmless.outline, "{html}");
        for place in [
            "title",
            "text",
            "text@title",
            "text@lang",
            "text@dir",
            "text@data-map",
            "area",
            "svg",
            "block",
            "included",
        ] {
            assert_eq!(page.text(place).trim_start_matches('.'), value, "{place} in {html}");
        }
        for place in ["link@href", "spread@href", "svglink@href"] {
            assert_eq!(
                page.text(place),
                if runs_script(&value) { "about:invalid" } else { &value },
                "{html}"
            );
        }
        assert_eq!(percent_decoded(inside("query@href", "/?q=", "&z")), value);
        for place in ["script", "text@onclick", "svgscript"] {
            assert_eq!(json(inside(place, "f(", ")")), value, "{html}");
        }
        for place in ["string", "link@onclick"] {
            let content = inside(place, "f('", "')");
            assert!(!content.contains('\'') && json(&format!("\"{content}\"")) == value, "{html}");
        }
        assert_eq!(json(page.text("json")), value);
        for css in [
            inside("style", "a{top:", "}"),
            inside("text@style", "top:", ""),
            inside("link@style", "content:'", "'"),
        ] {
            assert!(
                !css.contains([';', '{', '}']) && !css.contains("/*") && css_decoded(css) == value,
                "{html}"
            );
        }
        let document = Parsed::new(page.text("frame@srcdoc"));
        assert_eq!(
            (document.outline.as_str(), document.text("in")),
            ("<!<html<head><body<p id>>>>", value.as_str())
        );
    }
}

#[test]
fn spacebars() {
    check(|v| {
        html!(
            path = "tests/contexts.html",
            map = [("data-map", v)],
            links = [("href", v)],
            all = [v]
        )
    });
}

#[test]
fn handlebars() {
    check(|v| {
        html!(
            path = "tests/contexts.html",
            dialect = "handlebars",
            map = [("data-map", v)],
            links = [("href", v)],
            all = [v]
        )
    });
}
