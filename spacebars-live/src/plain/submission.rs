//! Finds the form that was submitted, among those of a rendered page.
//!
//! A form is ruled out if its method, its action or its identity contradicts the request. Of those
//! that are left, the likeliest is the one, unless another is as likely.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use spacebars_core::print::rendered::attribute;

use super::destination::{ActionFit, Destination};
use super::page::{PageField, PageForm};
use crate::action::Sent;
use crate::action::control::unnumbered;

/// A name that holds one of these is that of a value which may be new in each page.
const TOKENS: [&str; 6] = ["csrf", "xsrf", "token", "nonce", "captcha", "idempotency"];
/// A name that ends with one of these words says which record a form is for.
const IDENTITIES: [&str; 4] = ["id", "uuid", "slug", "pk"];

/// The values of each name, which is without the numbers of its rows.
type ByName<V> = BTreeMap<String, BTreeSet<V>>;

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

/// A form whose method and action allow that it is the one.
struct Candidate<'h> {
    form: &'h PageForm<'h>,
    likeness: Likeness,
    /// What its hidden and read-only fields and its buttons send.
    fixed: ByName<String>,
}

struct Submission<'s> {
    names: BTreeSet<&'s str>,
    values: ByName<&'s str>,
    destination: &'s Destination,
}

fn fixed_values(form: &PageForm<'_>) -> ByName<String> {
    let mut fixed = ByName::new();
    for field in &form.fields {
        if (field.is_fixed() || field.is_button())
            && !field.is_disabled
            && let Some(value) = attribute(field.tag, "value").filter(|value| !value.is_empty())
        {
            fixed.entry(unnumbered(&field.name)).or_default().insert(value);
        }
    }
    fixed
}

fn is_token(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    TOKENS.iter().any(|word| name.contains(word))
}

/// Such as `id`, `item_id`, `item[id]` and `itemId`, but not `paid`.
fn is_called_an_identity(name: &str) -> bool {
    let last = name.split(|c: char| !c.is_ascii_alphabetic()).rfind(|word| !word.is_empty());
    let last = last.unwrap_or_default();
    let start = last.trim_end_matches(char::is_lowercase).trim_end_matches(char::is_uppercase);
    IDENTITIES.iter().any(|word| last[start.len()..].eq_ignore_ascii_case(word))
}

/// The names in whose fixed values the forms differ.
fn differing(candidates: &[Candidate<'_>]) -> BTreeSet<String> {
    let mut first = BTreeMap::new();
    let all = candidates.iter().flat_map(|candidate| &candidate.fixed);
    let differing = all.filter(|(name, values)| *first.entry(*name).or_insert(*values) != *values);
    differing.map(|(name, _)| name.clone()).collect()
}

impl Submission<'_> {
    /// Whether it has one of these `values` for `name`. Nothing if it lacks that name.
    fn agrees(&self, name: &str, values: &BTreeSet<String>) -> Option<bool> {
        let sent = self.values.get(name)?;
        Some(values.iter().any(|value| sent.contains(value.as_str())))
    }

    /// Drops the `candidates` that are for another record, by the names that are an identity.
    fn rule_out(&self, candidates: &mut Vec<Candidate<'_>>, is_identity: impl Fn(&str) -> bool) {
        let most_names = candidates.iter().map(|own| own.likeness.names).max();
        candidates.retain(|own| {
            let identities =
                own.fixed.iter().filter(|(name, _)| is_identity(name) && !is_token(name));
            let agrees = identities.filter_map(|(name, values)| self.agrees(name, values)).min();
            // A form that lacks some of the names must not stand in for one that is ruled out.
            agrees.unwrap_or(Some(own.likeness.names) == most_names)
        });
    }

    fn candidate<'h>(&self, form: &'h PageForm<'h>) -> Option<Candidate<'h>> {
        let fits = form.actions.iter().map(|action| self.destination.fit(action));
        let action = fits.max().unwrap_or(ActionFit::Unstated);
        let has_method = form.methods.iter().any(|method| self.destination.has_method(method));
        // Only fields that are in no form have no method.
        if action == ActionFit::Elsewhere || !has_method && !form.methods.is_empty() {
            return None;
        }
        let was_sent = |field: &&PageField<'_>| {
            self.names.contains(&*field.name)
                || field.name.contains("[]") && self.values.contains_key(&unnumbered(&field.name))
        };
        let fields = form.fields.iter();
        let names = fields.clone().filter(was_sent).map(|field| unnumbered(&field.name));
        let unsent =
            fields.filter(|field| field.has_one_value() && !field.is_disabled && !was_sent(field));
        let fixed = fixed_values(form);
        let agreeing =
            fixed.iter().filter(|(name, values)| self.agrees(name, values) == Some(true));
        let likeness = Likeness {
            names: names.collect::<BTreeSet<_>>().len(),
            action,
            has_method,
            fixed_values: agreeing.count(),
            unsent: Reverse(unsent.count()),
        };
        // A form of boxes alone posts nothing if none is ticked.
        let may_be_empty = !self.destination.is_get && has_method;
        (likeness.names > 0 || may_be_empty).then_some(Candidate { form, likeness, fixed })
    }
}

/// The one among `forms` that was `sent`, if that can be told.
pub(super) fn submitted<'h>(
    forms: &'h [PageForm<'h>],
    sent: &Sent,
    destination: &Destination,
) -> Option<&'h PageForm<'h>> {
    let names = sent.controls.iter().map(|control| &*control.name).collect();
    let mut submission = Submission { names, values: ByName::new(), destination };
    for control in &sent.controls {
        let values = submission.values.entry(unnumbered(&control.name)).or_default();
        values.extend(control.value.as_deref());
    }
    let mut candidates = forms.iter().filter_map(|form| submission.candidate(form)).collect();
    submission.rule_out(&mut candidates, is_called_an_identity);
    // Any other value, such as a version, may have changed. It counts only to tell forms apart.
    let differing = differing(&candidates);
    submission.rule_out(&mut candidates, |name| differing.contains(name));
    let best = candidates.iter().map(|own| own.likeness).max()?;
    candidates.retain(|own| own.likeness == best);
    if let [only] = &candidates[..] {
        return Some(only.form);
    }
    log::warn!(
        target: "spacebars",
        "what was typed is not shown again, since {} forms of the page could have sent it; give \
         each its own `action` or hidden `id`",
        candidates.len()
    );
    None
}
