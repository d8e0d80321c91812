//! Finds what a person can use in a page's HTML, with what they would call it.

use spacebars_core::print::rendered::{
    attribute, attributes, decoded, element_name, tags, value_of,
};

use crate::action::control::{Control, Kind};
use crate::action::{ATTRIBUTE, Binding, Bindings};
use crate::view::marked::{is_field, tags_in_rows};

/// A form, a field, a button, a link, or any element with a binding.
pub(super) struct Element<'a> {
    /// In lower case.
    pub name: String,
    tag: &'a str,
    /// All the HTML after its start tag.
    after: &'a str,
    /// Its text, its labels, its `id` and its `name`.
    pub labels: Vec<String>,
    pub bindings: Vec<Bound<'a>>,
    /// The place of its form among the page's elements.
    pub form: Option<usize>,
    /// The keys of the list items that it is in, if it is a field.
    pub rows: String,
}

/// One binding of an element.
pub(super) struct Bound<'a> {
    pub id: u64,
    pub binding: &'a Binding,
    event: String,
    key: String,
}

impl Bound<'_> {
    pub fn answers(&self, event: &str, key: &str) -> bool {
        self.event == event && (self.key.is_empty() || self.key == key)
    }

    pub fn describe(&self) -> String {
        format!("`{}` on {} {}", self.binding.action.name, self.event, self.key)
            .trim_end()
            .to_owned()
    }
}

impl Element<'_> {
    pub fn attribute(&self, name: &str) -> Option<String> {
        attribute(self.tag, name)
    }

    pub fn has(&self, name: &str) -> bool {
        self.attribute(name).is_some()
    }

    /// The `type` of an input or a button, and otherwise the element's name.
    pub fn kind(&self) -> String {
        match (self.name.as_str(), self.attribute("type")) {
            ("input" | "button", Some(kind)) => kind.to_ascii_lowercase(),
            ("button", None) => "submit".to_owned(),
            (name, _) => name.to_owned(),
        }
    }

    pub fn is_field(&self) -> bool {
        matches!(self.name.as_str(), "input" | "textarea" | "select")
            && !matches!(self.kind().as_str(), "submit" | "image" | "button" | "reset")
    }

    /// It, as a control that has no value yet.
    pub fn control(&self) -> Control {
        let is_multiple = self.name == "select" && self.has("multiple");
        let kind = if is_multiple { Kind::Multiple } else { Kind::of(&self.kind()) };
        Control { name: self.attribute("name").unwrap_or_default(), kind, ..Control::default() }
    }

    /// Whether browsers send nothing for it until something is ticked or chosen.
    pub fn is_box(&self) -> bool {
        self.kind() == "checkbox" || self.name == "select" && self.has("multiple")
    }

    /// The value and the text of each option of a `select`, and whether it is selected.
    pub fn options(&self) -> Vec<(String, String, bool)> {
        let inside =
            tags(self.after).take_while(|(_, tag, _)| !tag.eq_ignore_ascii_case("</select>"));
        let options = inside.filter(|(_, tag, _)| element_name(tag).eq_ignore_ascii_case("option"));
        let option = |(_, tag, after): (&str, &str, &str)| {
            let text = collapsed(after.split('<').next().unwrap_or_default());
            (
                attribute(tag, "value").unwrap_or(text.clone()),
                text,
                attribute(tag, "selected").is_some(),
            )
        };
        options.map(option).collect()
    }

    /// What a field holds until someone changes it.
    pub fn default_values(&self) -> Vec<String> {
        let value = self.attribute("value");
        match self.kind().as_str() {
            "checkbox" | "radio" if !self.has("checked") => Vec::new(),
            "checkbox" | "radio" => vec![value.unwrap_or("on".to_owned())],
            "file" => Vec::new(),
            "textarea" => {
                let text = self.after.split("</textarea").next().unwrap_or_default();
                vec![decoded(text.strip_prefix('\n').unwrap_or(text)).into_owned()]
            }
            "select" => {
                let options = self.options();
                let is_chosen = |(own, _, is_selected): &&(String, String, bool)| {
                    value.as_ref().map_or(*is_selected, |value| value == own)
                };
                let mut chosen: Vec<_> = options.iter().filter(is_chosen).collect();
                if !self.has("multiple") {
                    chosen = chosen.pop().or(options.first()).into_iter().collect();
                }
                chosen.into_iter().map(|(value, ..)| value.clone()).collect()
            }
            _ => vec![value.unwrap_or_default()],
        }
    }
}

fn bound<'a>(tag: &str, bindings: &'a Bindings) -> Vec<Bound<'a>> {
    let one = |(name, whole): (&str, &str)| {
        let id = u64::from_str_radix(name.strip_prefix(ATTRIBUTE)?, 16).ok()?;
        let trigger = value_of((name, whole));
        let part = |at| Some(trigger.split('\n').next()?.splitn(4, ' ').nth(at)?.to_owned());
        Some(Bound { id, binding: bindings.get(id)?, event: part(0)?, key: part(3)? })
    };
    attributes(tag).filter_map(one).collect()
}

/// `marked` is the same page as a live view has it.
pub(super) fn elements<'a>(
    html: &'a str,
    marked: &str,
    bindings: &'a Bindings,
) -> Vec<Element<'a>> {
    let mut rows = tags_in_rows(marked).filter(|(tag, _)| is_field(tag)).map(|(_, keys)| keys);
    let mut all = Vec::new();
    let mut form = None;
    let mut label = None;
    let mut labels_by_id = Vec::new();
    for (_, tag, after) in tags(html) {
        let name = element_name(tag).to_ascii_lowercase();
        match (name.as_str(), attribute(tag, "for")) {
            ("label", Some(id)) => labels_by_id.push((id, label_text(after))),
            ("label", None) => label = Some(label_text(after)),
            ("form", _) => form = Some(all.len()),
            _ if tag.eq_ignore_ascii_case("</label>") => label = None,
            _ if tag.eq_ignore_ascii_case("</form>") => form = None,
            _ => {}
        }
        let bindings = bound(tag, bindings);
        let is_usable =
            ["form", "input", "textarea", "select", "button", "a"].contains(&name.as_str());
        if is_usable || !bindings.is_empty() {
            let own =
                ["aria-label", "id", "name"].into_iter().filter_map(|name| attribute(tag, name));
            let text = if name == "input" { None } else { Some(text_inside(&name, after)) };
            let rows = is_field(tag).then(|| rows.next()).flatten().unwrap_or_default();
            let mut element = Element {
                labels: own.chain(text).collect(),
                name,
                tag,
                after,
                bindings,
                form,
                rows,
            };
            match element.is_field() {
                true => element.labels.extend(label.take()),
                false => element
                    .labels
                    .extend(element.attribute("value").filter(|_| element.name == "input")),
            }
            all.push(element);
        }
    }
    let ids: Vec<_> = all.iter().map(|element| element.attribute("id")).collect();
    for (element, id) in all.iter_mut().zip(&ids) {
        let own = labels_by_id.iter().filter(|(target, _)| Some(target) == id.as_ref());
        element.labels.extend(own.map(|(_, text)| text.clone()));
        if let Some(form) = element.attribute("form") {
            element.form = ids.iter().position(|id| id.as_ref() == Some(&form));
        }
    }
    all
}

fn collapsed(html: &str) -> String {
    // Nobody sees the marks around a message's argument.
    let html = html.replace(['\u{2068}', '\u{2069}'], "");
    decoded(&html.split_whitespace().collect::<Vec<_>>().join(" ")).into_owned()
}

/// The first run of text of the label whose content starts `html`. A field or its message may
/// follow.
fn label_text(html: &str) -> String {
    let mut texts = tags(html).map(|(text, tag, _)| (collapsed(text), tag));
    let found = texts.find(|(text, tag)| !text.is_empty() || tag.eq_ignore_ascii_case("</label>"));
    found.map(|(text, _)| text).unwrap_or_default()
}

/// The text of the `element` whose content starts `html`, or nothing if it has no end tag.
fn text_inside(element: &str, html: &str) -> String {
    let mut text = String::new();
    let mut depth = 1;
    for (before, tag, _) in tags(html) {
        text.push_str(before);
        match tag.strip_prefix("</") {
            Some(end) if element_name(end).eq_ignore_ascii_case(element) => depth -= 1,
            None if element_name(tag).eq_ignore_ascii_case(element) => depth += 1,
            _ => {}
        }
        if depth == 0 {
            return collapsed(&text);
        }
    }
    String::new()
}
