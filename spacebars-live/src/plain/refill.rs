//! Writes what was entered into the fields of a rendered form.
//!
//! A live form stays as it was typed, whatever its template says. This gives a plain one the same,
//! and it works on HTML because fields may come from loops, components or helpers.

use std::collections::{BTreeMap, VecDeque};

use spacebars_core::escape;
use spacebars_core::print::controls::{Edit, edited, option_value, range, removal};
use spacebars_core::print::rendered::{attribute, attributes, element_name, tags};

use super::page::{Destination, PageField, submitted};
use crate::action::Sent;
use crate::action::invalid::Invalid;

/// The words of `autocomplete` that mark a secret, in a field that is not a `password`.
const SECRETS: [&str; 5] =
    ["current-password", "new-password", "one-time-code", "cc-number", "cc-csc"];

/// The values of one name that no field has taken yet.
type Values<'s> = VecDeque<&'s str>;

struct Refill<'h> {
    html: &'h str,
    edits: Vec<Edit>,
}

pub(super) fn refill(
    html: String,
    sent: &Sent,
    destination: &Destination,
    invalid: &Invalid,
) -> String {
    let mut by_name = BTreeMap::<&str, Values<'_>>::new();
    for control in &sent.controls {
        by_name.entry(&control.name).or_default().extend(control.value.as_deref());
    }
    let mut refill = Refill { html: &html, edits: Vec::new() };
    for form in submitted(&html, sent, destination) {
        let mut by_name = by_name.clone();
        let fields = form.fields.iter().filter(|field| !field.is_button());
        // This numbers the rows as those that were sent have been.
        let page = Sent::of(fields.clone().map(PageField::control).collect());
        for (field, control) in fields.zip(&page.controls) {
            if !field.is_disabled {
                refill.fill(field, by_name.get_mut(&*control.name).unwrap_or(&mut Values::new()));
            }
            if field.kind != "hidden" && invalid.iter().any(|(name, _)| control.is_called(name)) {
                refill.set(field.tag, "aria-invalid", Some("true"));
            }
        }
    }
    edited(&html, refill.edits).unwrap_or(html)
}

/// Says whether `value` was among `values`.
fn take(values: &mut Values<'_>, value: &str) -> bool {
    values.iter().position(|own| *own == value).and_then(|at| values.remove(at)).is_some()
}

fn is_secret(field: &PageField<'_>) -> bool {
    let hints = attribute(field.tag, "autocomplete").unwrap_or_default().to_ascii_lowercase();
    field.kind == "password" || hints.split_ascii_whitespace().any(|hint| SECRETS.contains(&hint))
}

impl Refill<'_> {
    fn fill(&mut self, field: &PageField<'_>, values: &mut Values<'_>) {
        match field.kind.as_str() {
            "checkbox" | "radio" => {
                let value = attribute(field.tag, "value").unwrap_or("on".to_owned());
                self.set(field.tag, "checked", take(values, &value).then_some(""));
            }
            "select" => self.choose(field, values),
            kind => match values.pop_front() {
                _ if matches!(kind, "hidden" | "file") || is_secret(field) => {}
                Some(text) if kind == "textarea" => self.write_content(field, text),
                Some(text) => self.set(field.tag, "value", Some(text)),
                None => {}
            },
        }
    }

    fn choose(&mut self, select: &PageField<'_>, values: &mut Values<'_>) {
        let is_multiple = select.has("multiple");
        let mut one = Values::new();
        if !is_multiple {
            one.extend(values.pop_front());
        }
        let values = if is_multiple { values } else { &mut one };
        let is_end = |tag: &str| {
            let name = element_name(tag.strip_prefix("</").unwrap_or_default());
            name.eq_ignore_ascii_case("select")
        };
        let inside = tags(select.after).take_while(|(_, tag, _)| !is_end(tag));
        let options: Vec<(&str, bool)> = inside
            .filter(|(_, tag, _)| element_name(tag).eq_ignore_ascii_case("option"))
            .map(|(_, tag, after)| (tag, take(values, &option_value(tag, after))))
            .collect();
        // If one must be chosen and none of these was, the markup decides.
        if is_multiple || options.iter().any(|(_, is_chosen)| *is_chosen) {
            for (tag, is_chosen) in options {
                self.set(tag, "selected", is_chosen.then_some(""));
            }
        }
    }

    fn write_content(&mut self, textarea: &PageField<'_>, text: &str) {
        let is_end = |window: &[u8]| window.eq_ignore_ascii_case(b"</textarea");
        let after = textarea.after;
        if let Some(end) = after.as_bytes().windows("</textarea".len()).position(is_end) {
            // Browsers drop a first line break.
            let lead = if text.starts_with(['\n', '\r']) { "\n" } else { "" };
            self.edits.push((range(self.html, &after[..end]), format!("{lead}{}", escape(text))));
        }
    }

    /// Gives `tag` the attribute `name` with this `value`, or takes that off.
    fn set(&mut self, tag: &str, name: &str, value: Option<&str>) {
        let mut end = range(self.html, element_name(tag)).end;
        for (own, whole) in attributes(tag) {
            end = range(self.html, whole).end;
            if own.eq_ignore_ascii_case(name) {
                self.edits.push(removal(self.html, whole));
            }
        }
        let written = |value| format!(" {name}=\"{}\"", escape(value));
        self.edits.extend(value.map(|value| (end..end, written(value))));
    }
}
