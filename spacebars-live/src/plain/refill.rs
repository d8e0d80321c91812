//! Writes what was entered into the fields of a rendered form.
//!
//! A live form stays as it was typed, whatever its template says. This gives a plain one the same,
//! and it works on HTML because fields may come from loops, components or helpers.

use std::collections::{BTreeMap, BTreeSet};

use spacebars_core::escape;
use spacebars_core::print::controls::{
    Audience, Edit, edited, range, removal, select_where, write_textarea,
};
use spacebars_core::print::rendered::{attribute, attributes, element_name};

use super::destination::Destination;
use super::page::{PageField, forms};
use super::submission::submitted;
use super::values::SentValues;
use crate::action::Sent;
use crate::action::control::unnumbered;
use crate::action::invalid::Invalid;

/// The words of `autocomplete` that mark a secret, in a field that is not a `password`.
const SECRETS: [&str; 5] =
    ["current-password", "new-password", "one-time-code", "cc-number", "cc-csc"];

/// Stands for a choice that the page no longer offers. It sends nothing.
const NO_CHOICE: &str = r#"<option value="" selected disabled hidden></option>"#;

struct Refill<'h> {
    html: &'h str,
    values: SentValues<'h>,
    /// The names of secret fields in any form of the page, without the numbers of their rows.
    secrets: BTreeSet<String>,
    /// For each name, how many of the form's fields have one value, be they disabled or not.
    field_counts: BTreeMap<&'h str, usize>,
    edits: Vec<Edit>,
}

pub(super) fn refill(
    html: String,
    sent: &Sent,
    destination: &Destination,
    invalid: &Invalid,
) -> String {
    let forms = forms(&html);
    let Some(form) = submitted(&forms, sent, destination) else { return html };
    let all_fields = forms.iter().flat_map(|form| &form.fields);
    let mut refill = Refill {
        html: &html,
        values: SentValues::of(sent),
        secrets: all_fields.filter(is_secret).map(|field| unnumbered(&field.name)).collect(),
        field_counts: BTreeMap::new(),
        edits: Vec::new(),
    };
    let fields = form.fields.iter().filter(|field| !field.is_button());
    // This numbers the rows as those that were sent have been.
    let page = Sent::of(fields.clone().map(PageField::control).collect());
    for (field, control) in fields.zip(&page.controls) {
        *refill.field_counts.entry(&control.name).or_default() +=
            usize::from(field.has_one_value());
    }
    let has_message = invalid.about_controls();
    let mut controls = page.controls.iter();
    for field in &form.fields {
        if field.is_button() {
            refill.pass_button(field);
        } else if let Some(control) = controls.next() {
            refill.fill(field, &control.name);
            if field.kind != "hidden" && has_message(control) {
                refill.set(field.tag, "aria-invalid", Some("true"));
            }
        }
    }
    edited(&html, refill.edits).unwrap_or(html)
}

fn is_secret(field: &&PageField<'_>) -> bool {
    let hints = attribute(field.tag, "autocomplete").unwrap_or_default().to_ascii_lowercase();
    field.kind == "password" || hints.split_ascii_whitespace().any(|hint| SECRETS.contains(&hint))
}

impl Refill<'_> {
    fn field_count(&self, name: &str) -> usize {
        self.field_counts.get(name).copied().unwrap_or(0)
    }

    /// If `button` was pressed, its value is not for a field of the same name.
    fn pass_button(&mut self, button: &PageField<'_>) {
        if self.values.count(&button.name) > self.field_count(&button.name) {
            self.values.take(&button.name, &attribute(button.tag, "value").unwrap_or_default());
        }
    }

    /// `name` is that of the `field`, with the numbers of its rows.
    fn fill(&mut self, field: &PageField<'_>, name: &str) {
        // A disabled radio button must give way to the one that was chosen.
        let is_in_chosen_group = field.kind == "radio" && self.values.count(name) > 0;
        match field.kind.as_str() {
            _ if field.is_disabled && !is_in_chosen_group => {
                // With a value for each field, it was not disabled when the form was sent.
                if field.has_one_value() && self.values.count(name) >= self.field_count(name) {
                    self.values.next(name);
                }
            }
            "checkbox" | "radio" => {
                let value = attribute(field.tag, "value").unwrap_or("on".to_owned());
                let was_sent = self.values.take(name, &value);
                self.set(field.tag, "checked", was_sent.then_some(""));
            }
            "select" if field.has("multiple") => {
                let was_sent = &mut |value: &str| self.values.take(name, value);
                let edits = select_where(self.html, field.after, Audience::Plain, was_sent);
                self.edits.extend(edits);
            }
            kind => match self.values.next(name) {
                Some(value) if kind == "select" => self.choose(field, value),
                _ if kind == "file" || field.is_fixed() => {}
                _ if self.secrets.contains(&unnumbered(name)) => {}
                Some(text) if kind == "textarea" => {
                    let text = escape(text).to_string();
                    self.edits.push(write_textarea(self.html, field.after, &text));
                }
                Some(text) => self.set(field.tag, "value", Some(text)),
                None => {}
            },
        }
    }

    /// Selects the option with the value `chosen`. If that has gone, no other must seem chosen.
    fn choose(&mut self, select: &PageField<'_>, chosen: &str) {
        let mut is_found = false;
        let mut is_first_match =
            |value: &str| value == chosen && !std::mem::replace(&mut is_found, true);
        let inside = select.after;
        self.edits.extend(select_where(self.html, inside, Audience::Plain, &mut is_first_match));
        if !is_found {
            self.edits.push((range(self.html, &inside[..0]), NO_CHOICE.to_owned()));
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
