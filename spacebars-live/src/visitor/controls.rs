//! Finds the bindings in a page's HTML, with what a person would call their elements.

use crate::action::{ATTRIBUTE, Binding, Bindings, Sent};
use crate::view::attributes::{attribute, attributes, decoded, element_name, tags, value_of};

/// One binding of one element.
pub(super) struct Control<'a> {
    pub binding: &'a Binding,
    pub names: Vec<String>,
    pub value: Option<String>,
    pub is_disabled: bool,
    /// The names in a form that browsers send nothing for, unless something is ticked or chosen.
    boxes: Vec<String>,
    field: String,
    event: String,
    key: String,
}

impl Control<'_> {
    pub fn answers(&self, event: &str, key: &str) -> bool {
        self.event == event && (self.key.is_empty() || self.key == key)
    }

    /// What a browser sends for this element if it holds `value`.
    pub fn sends(&self, value: &str) -> Sent {
        self.sends_fields(&[(&self.field, value)])
    }

    /// What it sends if these are the fields that have a value.
    pub fn sends_fields(&self, given: &[(&str, &str)]) -> Sent {
        let unticked = self.boxes.iter().filter(|own| given.iter().all(|(name, _)| name != own));
        let given =
            given.iter().map(|(name, value)| ((*name).to_owned(), Some((*value).to_owned())));
        Sent {
            fields: given.chain(unticked.map(|name| (name.clone(), None))).collect(),
            too_long: None,
        }
    }

    pub fn describe(&self) -> String {
        format!("`{}` on {} {}", self.binding.name, self.event, self.key).trim_end().to_owned()
    }
}

pub(super) fn controls<'a>(html: &str, bindings: &'a Bindings) -> Vec<Control<'a>> {
    let mut all = Vec::new();
    for (tag, after) in tags(html).map(|(_, tag, after)| (tag, after)) {
        let attribute = |wanted: &str| attribute(tag, wanted);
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
                boxes: if element_name(tag).eq_ignore_ascii_case("form") {
                    boxes(after)
                } else {
                    Vec::new()
                },
                field: attribute("name").unwrap_or_default(),
                event: part(0),
                key: part(3),
            });
        }
    }
    all
}

/// The names of the checkboxes and multiple choices in the form whose content starts `html`.
fn boxes(html: &str) -> Vec<String> {
    let is_box = |tag: &&str| match element_name(tag).to_ascii_lowercase().as_str() {
        "input" => attribute(tag, "type").is_some_and(|kind| kind.eq_ignore_ascii_case("checkbox")),
        name => name == "select" && attribute(tag, "multiple").is_some(),
    };
    let inside =
        tags(html).map(|(_, tag, _)| tag).take_while(|tag| !tag.eq_ignore_ascii_case("</form>"));
    let enabled = inside.filter(is_box).filter(|tag| attribute(tag, "disabled").is_none());
    enabled.filter_map(|tag| attribute(tag, "name")).collect()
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
