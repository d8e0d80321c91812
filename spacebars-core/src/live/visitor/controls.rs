//! Finds the bindings in a page's HTML, with what a person would call their elements.

use crate::action::{ATTRIBUTE, Binding, Bindings};
use crate::live::attributes::{attributes, element_name, split_tag};

/// What the escapers write.
const REFERENCES: [(&str, &str); 8] = [
    ("&lt;", "<"),
    ("&gt;", ">"),
    ("&quot;", "\""),
    ("&#x27;", "'"),
    ("&#39;", "'"),
    ("&#x60;", "`"),
    ("&#x3D;", "="),
    ("&amp;", "&"),
];

/// One binding of one element.
pub(super) struct Control<'a> {
    pub binding: &'a Binding,
    pub names: Vec<String>,
    pub value: Option<String>,
    pub is_disabled: bool,
    field: String,
    event: String,
    key: String,
}

impl Control<'_> {
    pub fn answers(&self, event: &str, key: &str) -> bool {
        self.event == event && (self.key.is_empty() || self.key == key)
    }

    /// What a browser sends for this element if it holds `value`.
    pub fn sends(&self, value: &str) -> Vec<(String, String)> {
        vec![(self.field.clone(), value.to_owned())]
    }

    pub fn describe(&self) -> String {
        format!("`{}` on {} {}", self.binding.name, self.event, self.key).trim_end().to_owned()
    }
}

pub(super) fn controls<'a>(html: &str, bindings: &'a Bindings) -> Vec<Control<'a>> {
    let mut all = Vec::new();
    for (tag, after) in tags(html).map(|(_, tag, after)| (tag, after)) {
        let attribute = |wanted: &str| {
            attributes(tag).find(|(name, _)| name.eq_ignore_ascii_case(wanted)).map(value_of)
        };
        for (name, whole) in attributes(tag) {
            let id = name.strip_prefix(ATTRIBUTE).and_then(|id| u64::from_str_radix(id, 16).ok());
            let Some(binding) = id.and_then(|id| bindings.get(id)) else { continue };
            let (trigger, labels) =
                (value_of((name, whole)), ["aria-label", "id", "name"].map(attribute));
            let part = |at| trigger.splitn(4, ' ').nth(at).unwrap_or_default().to_owned();
            let names = [binding.name.to_owned(), text_inside(element_name(tag), after)];
            all.push(Control {
                binding,
                names: names.into_iter().chain(labels.into_iter().flatten()).collect(),
                value: attribute("value"),
                is_disabled: attribute("disabled").is_some(),
                field: attribute("name").unwrap_or_default(),
                event: part(0),
                key: part(3),
            });
        }
    }
    all
}

/// Each tag of `html`, between the text before it and all that follows it.
fn tags(mut html: &str) -> impl Iterator<Item = (&str, &str, &str)> {
    let starts_tag =
        |rest: &str| rest.starts_with(|c: char| c.is_ascii_alphabetic() || matches!(c, '/' | '!'));
    std::iter::from_fn(move || {
        let (start, _) = html.match_indices('<').find(|(at, _)| starts_tag(&html[at + 1..]))?;
        let (text, rest) = html.split_at(start);
        let comment = rest.starts_with("<!--").then(|| rest.split_once("-->")).flatten();
        let (tag, after) = comment.map(|(_, after)| ("", after)).or_else(|| split_tag(rest))?;
        // Whatever these hold is text.
        let name = element_name(tag).to_ascii_lowercase();
        let end =
            matches!(name.as_str(), "script" | "style").then(|| after.find(&format!("</{name}")));
        html = &after[end.flatten().unwrap_or(0)..];
        Some((text, tag, after))
    })
}

fn decoded(html: &str) -> String {
    REFERENCES
        .iter()
        .fold(html.to_owned(), |text, (reference, plain)| text.replace(reference, plain))
}

fn value_of((name, whole): (&str, &str)) -> String {
    let value = whole[name.len()..].trim_start().trim_start_matches('=').trim_start();
    let is_quoted = value.starts_with(['"', '\'']);
    decoded(if is_quoted { value.get(1..value.len() - 1).unwrap_or_default() } else { value })
}

/// The text of the `element` whose content starts `html`, or nothing if it has no end tag.
fn text_inside(element: &str, html: &str) -> String {
    let (mut text, mut depth) = (String::new(), 1);
    for (before, tag, _) in tags(html) {
        text.push_str(before);
        match tag.strip_prefix("</") {
            Some(end) if element_name(end).eq_ignore_ascii_case(element) => depth -= 1,
            None if element_name(tag).eq_ignore_ascii_case(element) => depth += 1,
            _ => {}
        }
        if depth == 0 {
            return decoded(&text.split_whitespace().collect::<Vec<_>>().join(" "));
        }
    }
    String::new()
}
