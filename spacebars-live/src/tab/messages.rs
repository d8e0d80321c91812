//! The messages that a view shows beside its fields, and how they keep to their rows.

use spacebars_core::print::rendered::{attribute, tags};

use crate::action::control::{Control, Kind, bare, unnumbered};
use crate::action::invalid::Invalid;
use crate::action::{ATTRIBUTE, Bindings, Sent};
use crate::view::marked::{is_field, tags_in_rows};

#[derive(Default)]
pub(super) struct Messages(Vec<FieldMessage>);

struct FieldMessage {
    /// The id of the binding whose action gave the message.
    binding: u64,
    field: String,
    text: String,
    /// Where its field stood in the last render, if that is in a row.
    row: Option<RowPlace>,
}

struct RowPlace {
    /// The keys of the list items around the field, within its form.
    keys: String,
    /// How many rows had that field.
    count: usize,
}

impl Messages {
    pub fn all(&self) -> Invalid {
        let mut invalid = Invalid::default();
        self.0.iter().for_each(|message| invalid.insert(&message.field, &message.text));
        invalid
    }

    /// Puts `invalid` in place of the messages of this binding and of the fields that it has sent.
    pub fn replace(&mut self, binding: u64, sent: &Sent, invalid: &Invalid) {
        let is_sent = |field: &str| sent.controls.iter().any(|control| control.is_called(field));
        self.0.retain(|old| old.binding != binding && !is_sent(&old.field));
        self.0.extend(invalid.iter().map(|(field, text)| FieldMessage {
            binding,
            field: field.into(),
            text: text.into(),
            row: None,
        }));
    }

    /// A form that has left the page takes its messages along.
    pub fn keep_those_of(&mut self, bindings: &Bindings) {
        self.0.retain(|message| bindings.get(message.binding).is_some());
    }

    pub fn has_rows(&self) -> bool {
        self.0.iter().any(FieldMessage::is_in_row)
    }

    /// Gives each message the name that its field has in this marked `html`, in which rows may have
    /// moved. If its row has gone, or nothing tells which one has, the message goes too.
    pub fn follow_rows(&mut self, html: &str) {
        let mut form = (None, Vec::new());
        self.0.retain_mut(|message| {
            if message.is_in_row() && form.0 != Some(message.binding) {
                form = (Some(message.binding), fields_of(html, message.binding));
            }
            !message.is_in_row() || message.follow(&form.1).is_some()
        });
    }
}

impl FieldMessage {
    fn is_in_row(&self) -> bool {
        unnumbered(&self.field) != self.field
    }

    fn follow(&mut self, fields: &[RenderedField]) -> Option<()> {
        let pattern = unnumbered(&self.field);
        let alike: Vec<_> = fields.iter().filter(|field| field.pattern == pattern).collect();
        let same_name = alike.iter().find(|field| field.name == self.field);
        let field = match &self.row {
            // It may be about no field of the page.
            None if same_name.is_none() => return Some(()),
            None => same_name,
            Some(row) if row.keys.is_empty() => same_name.filter(|_| alike.len() >= row.count),
            Some(row) => same_name.into_iter().chain(&alike).find(|field| field.keys == row.keys),
        }?;
        self.field.clone_from(&field.name);
        self.row = Some(RowPlace { keys: field.keys.clone(), count: alike.len() });
        Some(())
    }
}

struct RenderedField {
    name: String,
    /// Its name without numbers.
    pattern: String,
    keys: String,
}

/// The fields inside the form that has `binding`.
fn fields_of(html: &str, binding: u64) -> Vec<RenderedField> {
    let name = format!("{ATTRIBUTE}{binding:x}");
    let form = tags(html).find(|(_, tag, _)| attribute(tag, &name).is_some());
    let inside = tags_in_rows(form.map_or("", |(.., after)| after));
    let inside = inside.take_while(|(tag, _)| !tag.eq_ignore_ascii_case("</form>"));
    let control = |(tag, keys)| {
        let kind = Kind::of(&attribute(tag, "type").unwrap_or_default().to_ascii_lowercase());
        Some((Control { name: attribute(tag, "name")?, kind, ..Control::default() }, keys))
    };
    let (controls, keys): (Vec<_>, Vec<_>) =
        inside.filter(|(tag, _)| is_field(tag)).filter_map(control).unzip();
    let sent = Sent::of(controls);
    let field = |(control, keys): (&Control, String)| {
        let name = bare(&control.name);
        RenderedField { name: name.to_owned(), pattern: unnumbered(name), keys }
    };
    sent.controls.iter().zip(keys).map(field).collect()
}

/// While a form is being filled in, only the fields that have been touched get a message.
pub(super) fn only_touched(all: &Invalid, sent: &Sent) -> Invalid {
    let is_shown = |name: &str| {
        !sent.is_draft || sent.controls.iter().any(|own| own.is_touched && own.is_called(name))
    };
    let mut shown = Invalid::default();
    all.iter().filter(|(name, _)| is_shown(name)).for_each(|(name, text)| shown.insert(name, text));
    shown
}
