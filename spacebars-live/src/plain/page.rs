//! Finds the form that was submitted, among those of a rendered page.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use axum::http::Uri;
use percent_encoding::percent_decode_str;
use spacebars_core::print::rendered::{attribute, element_name, tags};

use crate::action::Sent;
use crate::action::control::{Control, Kind, unnumbered};

/// Where a form was sent, and how.
#[derive(Clone)]
pub(super) struct Destination {
    pub uri: Uri,
    pub is_get: bool,
}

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
    actions: Vec<String>,
    methods: Vec<String>,
}

/// How well a form fits a submission. The first of these that differs decides.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Likeness {
    /// How many of the names that were sent it has.
    names: usize,
    has_method: bool,
    action: ActionFit,
    /// How many of its hidden fields and buttons were sent with their values.
    fixed_values: usize,
    /// How many of its fields were not sent, though they always are.
    unsent: Reverse<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum ActionFit {
    Elsewhere,
    Unstated,
    Here,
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

    fn is_always_sent(&self) -> bool {
        let is_choice = matches!(self.kind.as_str(), "checkbox" | "radio" | "select");
        !(is_choice || self.is_button() || self.is_disabled)
    }
}

impl PageForm<'_> {
    /// Adds where and how `tag` submits the form instead, as a button or through htmx.
    fn add_ways_of(&mut self, tag: &str) {
        self.actions.extend(attribute(tag, "formaction"));
        self.methods.extend(attribute(tag, "formmethod"));
        for name in ["hx-get", "hx-post", "hx-put", "hx-patch"] {
            if let Some(action) = attribute(tag, name) {
                self.actions.push(action);
                self.methods.push(if name == "hx-get" { "get" } else { "post" }.to_owned());
            }
        }
    }
}

/// The forms of `html`. The first holds the fields that are in none, as in a fragment for htmx.
fn forms(html: &str) -> Vec<PageForm<'_>> {
    let mut forms = vec![PageForm::default()];
    let mut ids = BTreeMap::new();
    let mut controls = Vec::new();
    let mut current = 0;
    // For each open fieldset, whether it is disabled.
    let mut fieldsets = Vec::new();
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
            ("fieldset", false) => fieldsets.push(attribute(tag, "disabled").is_some()),
            ("fieldset", true) => drop(fieldsets.pop()),
            ("input" | "button" | "select" | "textarea", false) => {
                let kind = match (name.as_str(), attribute(tag, "type")) {
                    ("input" | "button", Some(kind)) => kind.to_ascii_lowercase(),
                    ("button", None) => "submit".to_owned(),
                    _ => name,
                };
                let name = attribute(tag, "name").unwrap_or_default();
                let is_disabled = fieldsets.contains(&true) || attribute(tag, "disabled").is_some();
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

impl Destination {
    /// A proxy may have taken a prefix off the request's path, so only the ends are compared.
    fn fit(&self, action: &str) -> ActionFit {
        let decoded = |text| percent_decode_str(text).decode_utf8_lossy();
        let action = action.split('#').next().unwrap_or_default();
        let (path, query) = action.split_once('?').unwrap_or((action, ""));
        let own_path = decoded(self.uri.path().trim_start_matches('/'));
        let path = decoded(path.trim_start_matches(['.', '/']));
        let mut steps = path.rsplit('/').zip(own_path.rsplit('/'));
        let has_path = action.starts_with('?') || steps.all(|(step, own)| step == own);
        // A GET replaces the action's query.
        let has_query =
            self.is_get || decoded(query) == decoded(self.uri.query().unwrap_or_default());
        match has_path && has_query {
            _ if action.is_empty() => ActionFit::Unstated,
            true => ActionFit::Here,
            false => ActionFit::Elsewhere,
        }
    }
}

/// What was sent, in the ways in which it is compared with each form.
struct Submission<'s> {
    patterns: BTreeSet<String>,
    pairs: BTreeSet<(&'s str, &'s str)>,
    destination: &'s Destination,
}

impl Submission<'_> {
    /// Nothing if `form` cannot be the one.
    fn likeness(&self, form: &PageForm<'_>) -> Option<Likeness> {
        let was_sent = |field: &&PageField<'_>| self.patterns.contains(&unnumbered(&field.name));
        let has_fixed_value = |field: &&PageField<'_>| {
            let value = attribute(field.tag, "value").unwrap_or_default();
            (field.kind == "hidden" || field.is_button())
                && self.pairs.contains(&(field.name.as_str(), value.as_str()))
        };
        let fields = form.fields.iter();
        let names = fields.clone().filter(was_sent).map(|field| unnumbered(&field.name));
        let unsent = fields.clone().filter(|field| field.is_always_sent() && !was_sent(field));
        let fits = form.actions.iter().map(|action| self.destination.fit(action));
        let action = fits.max().unwrap_or(ActionFit::Unstated);
        let is_method =
            |method: &String| method.eq_ignore_ascii_case("post") != self.destination.is_get;
        let has_method = form.methods.iter().any(is_method);
        // A link must not fill a form that posts.
        if self.destination.is_get && !has_method && !form.methods.is_empty() {
            return None;
        }
        let likeness = Likeness {
            names: names.collect::<BTreeSet<_>>().len(),
            action,
            has_method,
            fixed_values: fields.filter(has_fixed_value).count(),
            unsent: Reverse(unsent.count()),
        };
        // A form of boxes alone posts nothing if none is ticked.
        let may_be_empty = !self.destination.is_get && has_method && action != ActionFit::Elsewhere;
        (likeness.names > 0 || may_be_empty).then_some(likeness)
    }
}

/// The form of `html` that fits best what was `sent`. Several that fit equally are the same form to
/// their handler, as when a page has one for each size of screen.
pub(super) fn submitted<'h>(
    html: &'h str,
    sent: &Sent,
    destination: &Destination,
) -> Vec<PageForm<'h>> {
    let controls = sent.controls.iter();
    let submission = Submission {
        patterns: controls.clone().map(|control| unnumbered(&control.name)).collect(),
        pairs: controls.filter_map(|own| Some((&*own.name, own.value.as_deref()?))).collect(),
        destination,
    };
    let judged = |form| Some((submission.likeness(&form)?, form));
    let candidates: Vec<_> = forms(html).into_iter().filter_map(judged).collect();
    let best = candidates.iter().map(|(likeness, _)| *likeness).max();
    let best = candidates.into_iter().filter(|(likeness, _)| Some(*likeness) == best);
    best.map(|(_, form)| form).collect()
}
