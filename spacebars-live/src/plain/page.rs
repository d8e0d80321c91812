//! The forms of a rendered page.

use std::collections::BTreeMap;

use spacebars_core::print::rendered::{attribute, element_name, tags};

use crate::action::control::{Control, Kind};

/// An element that has a name to send.
pub(super) struct PageField<'h> {
    pub tag: &'h str,
    /// All the HTML after its start tag.
    pub after: &'h str,
    pub name: String,
    /// The `type` of an input or a button, and otherwise the element's name. In lower case.
    pub kind: String,
    pub is_disabled: bool,
}

#[derive(Default)]
pub(super) struct PageForm<'h> {
    pub fields: Vec<PageField<'h>>,
    /// Its own, and those of its buttons.
    pub actions: Vec<String>,
    pub methods: Vec<String>,
}

/// One whose end tag has not come yet.
struct Fieldset {
    is_disabled: bool,
    /// How many start and end tags of a `legend` it has had.
    legend_tags: usize,
}

impl Fieldset {
    /// What is inside its first legend stays enabled.
    fn disables(&self) -> bool {
        self.is_disabled && self.legend_tags != 1
    }
}

impl PageField<'_> {
    pub fn has(&self, name: &str) -> bool {
        attribute(self.tag, name).is_some()
    }

    pub fn is_button(&self) -> bool {
        matches!(self.kind.as_str(), "submit" | "image" | "button" | "reset")
    }

    /// It, as a control that has no value.
    pub fn control(&self) -> Control {
        Control { name: self.name.clone(), kind: Kind::of(&self.kind), ..Control::default() }
    }

    /// Whether the visitor cannot change its text. Browsers ignore `readonly` on choices.
    pub fn is_fixed(&self) -> bool {
        let is_choice = matches!(&*self.kind, "checkbox" | "radio" | "select" | "range" | "color");
        self.kind == "hidden" || self.has("readonly") && !is_choice
    }

    /// Whether it sends one value when it is enabled, whatever the visitor does.
    pub fn has_one_value(&self) -> bool {
        let is_list = self.kind == "select" && self.has("multiple");
        !(is_list || matches!(&*self.kind, "checkbox" | "radio") || self.is_button())
    }
}

impl PageForm<'_> {
    /// Adds where and how `tag` submits the form instead, as a button or through htmx.
    fn add_ways_of(&mut self, tag: &str) {
        self.actions.extend(attribute(tag, "formaction"));
        self.methods.extend(attribute(tag, "formmethod"));
        for name in ["hx-get", "hx-post", "hx-put", "hx-patch", "hx-delete"] {
            let action = attribute(tag, name).or_else(|| attribute(tag, &format!("data-{name}")));
            if let Some(action) = action {
                self.actions.push(action);
                self.methods.push(if name == "hx-get" { "get" } else { "post" }.to_owned());
            }
        }
    }
}

/// The forms of `html`. The first holds the fields that are in none, as in a fragment for htmx.
pub(super) fn forms(html: &str) -> Vec<PageForm<'_>> {
    let mut forms = vec![PageForm::default()];
    let mut ids = BTreeMap::new();
    let mut controls = Vec::new();
    let mut current = 0;
    let mut fieldsets = Vec::<Fieldset>::new();
    let mut open_templates = 0_usize;
    for (_, tag, after) in tags(html) {
        let is_end = tag.starts_with("</");
        let name = element_name(if is_end { &tag[2..] } else { tag }).to_ascii_lowercase();
        match (name.as_str(), is_end) {
            ("template", false) => open_templates += 1,
            ("template", true) => open_templates = open_templates.saturating_sub(1),
            _ if open_templates > 0 => {}
            ("form", false) => {
                current = forms.len();
                ids.extend(attribute(tag, "id").map(|id| (id, current)));
                let mut form = PageForm::default();
                form.add_ways_of(tag);
                let is_left_to_htmx = !form.methods.is_empty();
                let own = |name| attribute(tag, name).or((!is_left_to_htmx).then(String::new));
                form.actions.extend(own("action"));
                form.methods.extend(own("method"));
                forms.push(form);
            }
            ("form", true) => current = 0,
            ("fieldset", false) => fieldsets.push(Fieldset {
                is_disabled: attribute(tag, "disabled").is_some(),
                legend_tags: 0,
            }),
            ("legend", _) if let Some(fieldset) = fieldsets.last_mut() => fieldset.legend_tags += 1,
            ("fieldset", true) => drop(fieldsets.pop()),
            ("input" | "button" | "select" | "textarea", false) => {
                let kind = match (name.as_str(), attribute(tag, "type")) {
                    ("input" | "button", Some(kind)) => kind.to_ascii_lowercase(),
                    ("button", None) => "submit".to_owned(),
                    _ => name,
                };
                let name = attribute(tag, "name").unwrap_or_default();
                let is_disabled = fieldsets.iter().any(Fieldset::disables)
                    || attribute(tag, "disabled").is_some();
                controls.push((current, PageField { tag, after, name, kind, is_disabled }));
            }
            _ => {}
        }
    }
    for (around, field) in controls {
        let named = attribute(field.tag, "form").map(|id| ids.get(&id).copied().unwrap_or(0));
        let form = &mut forms[named.unwrap_or(around)];
        form.add_ways_of(field.tag);
        form.fields.extend(Some(field).filter(|field| !field.name.is_empty()));
    }
    forms
}
