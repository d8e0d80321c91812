//! What a visitor has put into a page's fields, and what a browser would send of that.

use std::collections::BTreeMap;

use super::elements::Element;
use crate::action::Sent;
use crate::action::control::{Control, Kind, bare, unnumbered};
use crate::action::upload::Upload;

/// What tells a field from the others, from one render to the next: the first binding of its form
/// or of itself, its name with the keys of its rows, and how many such fields come before it.
type FieldKey = (Option<u64>, String, usize);

#[derive(Default)]
struct FieldContent {
    values: Vec<String>,
    files: Vec<Upload>,
    /// What the page had there. Once it has something else, that replaces this.
    replaces: Vec<String>,
}

#[derive(Default)]
pub(super) struct Typed(BTreeMap<FieldKey, FieldContent>);

fn key(page: &[Element<'_>], at: usize) -> FieldKey {
    let start = |element: &Element<'_>| {
        let form = element.form.and_then(|form| page[form].bindings.first());
        (
            form.or(element.bindings.first()).map(|bound| bound.id),
            match element.attribute("name").unwrap_or_default() {
                name if element.rows.is_empty() => name,
                name => unnumbered(&name) + &element.rows,
            },
        )
    };
    let (id, name) = start(&page[at]);
    let before = page[..at].iter().filter(|other| start(other) == (id, name.clone())).count();
    (id, name, before)
}

/// The places of the fields of the form at `form`.
fn fields_of(page: &[Element<'_>], form: usize) -> impl Iterator<Item = usize> {
    (0..page.len()).filter(move |at| page[*at].form == Some(form) && page[*at].is_field())
}

impl Typed {
    fn content(&mut self, page: &[Element<'_>], at: usize) -> &mut FieldContent {
        let content = self.0.entry(key(page, at)).or_default();
        content.replaces = page[at].default_values();
        content
    }

    pub fn values(&self, page: &[Element<'_>], at: usize) -> Vec<String> {
        self.0
            .get(&key(page, at))
            .map_or_else(|| page[at].default_values(), |content| content.values.clone())
    }

    /// Submitting a form counts as touching all its fields.
    pub fn touch_all(&mut self, page: &[Element<'_>], form: usize) {
        for at in fields_of(page, form) {
            self.content(page, at).values = self.values(page, at);
        }
    }

    pub fn set(&mut self, page: &[Element<'_>], at: usize, values: Vec<String>) {
        if page[at].kind() == "radio" {
            let group = |element: &Element<'_>| (element.form, element.attribute("name"));
            for other in (0..page.len()).filter(|other| group(&page[*other]) == group(&page[at])) {
                self.content(page, other).values.clear();
            }
        }
        self.content(page, at).values = values;
    }

    pub fn attach(&mut self, page: &[Element<'_>], at: usize, file: Upload) {
        let files = &mut self.content(page, at).files;
        if !page[at].has("multiple") {
            files.clear();
        }
        files.push(file);
    }

    /// Forgets the fields that have left the page, or that it has given another value.
    pub fn follow(&mut self, page: &[Element<'_>]) {
        if !self.0.is_empty() {
            let now: BTreeMap<_, _> = (0..page.len()).map(|at| (key(page, at), at)).collect();
            self.0.retain(|key, content| {
                now.get(key).is_some_and(|at| page[*at].default_values() == content.replaces)
            });
        }
    }

    /// What a reset of the form at `form` forgets.
    pub fn reset(page: &[Element<'_>], form: usize) -> impl FnOnce(&mut Self) + use<> {
        let keys: Vec<FieldKey> = fields_of(page, form).map(|at| key(page, at)).collect();
        move |typed| typed.0.retain(|key, _| !keys.contains(key))
    }

    /// What the field at `at` sends.
    pub fn controls(&self, page: &[Element<'_>], at: usize) -> Vec<Control> {
        let content = self.0.get(&key(page, at));
        let empty = Control { is_touched: content.is_some(), ..page[at].control() };
        if page[at].has("disabled") {
            return vec![Control { kind: Kind::Other, ..empty }];
        }
        let texts = self.values(page, at).into_iter().map(|text| (text, None));
        let files = content.into_iter().flat_map(|content| &content.files);
        let files = files.map(|file| (file.name().to_owned(), Some(file.clone())));
        let control = |(number, (text, file))| Control {
            kind: if number == 0 { empty.kind } else { Kind::More },
            value: Some(text),
            file,
            ..empty.clone()
        };
        let controls: Vec<Control> = texts.chain(files).enumerate().map(control).collect();
        if controls.is_empty() { vec![empty] } else { controls }
    }

    /// What the form at `form` sends when the button at `button` submits it.
    pub fn submitted(&self, page: &[Element<'_>], form: usize, button: usize) -> Sent {
        let is_sent = |at: &usize| {
            page[*at].form == Some(form)
                && page[*at].has("name")
                && (page[*at].is_field() || *at == button)
        };
        Sent::of((0..page.len()).filter(is_sent).flat_map(|at| self.controls(page, at)).collect())
    }

    /// What it sends while it is being filled in. Its files stay behind.
    pub fn draft(&self, page: &[Element<'_>], form: usize) -> Sent {
        let controls = |at: usize| match page[at].kind().as_str() {
            "file" => vec![page[at].control()],
            _ => self.controls(page, at),
        };
        let named = fields_of(page, form).filter(|at| page[*at].has("name"));
        Sent { is_draft: true, ..Sent::of(named.flat_map(controls).collect()) }
    }
}

/// Adds the boxes of the form at `form` that are not among `controls`. In which row a box without a
/// number is missing, nobody can tell.
pub(super) fn add_unticked(page: &[Element<'_>], form: usize, controls: &mut Vec<Control>) {
    let boxes = fields_of(page, form).map(|at| &page[at]);
    for field in boxes.filter(|field| field.is_box() && field.has("name") && !field.has("disabled"))
    {
        let unticked = field.control();
        if !bare(&unticked.name).contains("[]")
            && controls.iter().all(|own| own.name != unticked.name)
        {
            controls.push(unticked);
        }
    }
}
