//! One name of a path. `probe::step` in the core crate explains the code.

use spacebars_syntax::ir::{Expr, Name};
use spacebars_syntax::{Span, nearest};

use super::claim::verbatim;
use super::{Generator, literal};
use crate::names;

/// Methods that traits give to nearly every type. In a template these names are always fields.
const UNIVERSAL_METHODS: &[&str] = &[
    "as_mut",
    "as_ref",
    "borrow",
    "borrow_mut",
    "clone",
    "clone_from",
    "clone_into",
    "cmp",
    "deref",
    "deref_mut",
    "drop",
    "eq",
    "fmt",
    "ge",
    "gt",
    "hash",
    "into",
    "into_future",
    "into_iter",
    "into_response",
    "le",
    "lt",
    "ne",
    "partial_cmp",
    "render",
    "render_into",
    "serialize",
    "to_owned",
    "try_into",
    "type_id",
    "write_to",
];
/// These are methods too, but only on types that are not `Ord`.
const ORD_METHODS: &[&str] = &["clamp", "max", "min"];
/// The highest index that is also tried as a tuple's field.
const TUPLE_FIELDS: i128 = 31;

/// What is done with an iterator that a call returns.
#[derive(Clone, Copy)]
pub(super) enum Settle {
    Collect,
    Stream,
}

/// Whether a method called `name` can be tried without meeting a trait's.
pub(super) fn may_be_method(name: &str) -> bool {
    !UNIVERSAL_METHODS.contains(&name) && !name.starts_with("__")
}

pub(super) fn may_take_arguments(name: &str) -> bool {
    names::is_identifier(name) && may_be_method(name) && !ORD_METHODS.contains(&name)
}

/// A name as Rust spells it, without `r#`.
fn spelling(name: &Name) -> String {
    if name.exact && names::is_identifier(&name.text) {
        name.text.clone()
    } else {
        names::snake_case(&name.text)
    }
}

fn is_root(value: &Expr) -> bool {
    match value {
        Expr::Gate(inner, ..) | Expr::UnlessHelper(inner, _) => is_root(inner),
        other => matches!(other, Expr::Root),
    }
}

impl Generator<'_> {
    /// The code that makes a value of what `call` returns. `base` is what the step has without it.
    pub(super) fn settle(
        &self,
        call: &str,
        base: &str,
        names: &str,
        span: Span,
        settle: Settle,
    ) -> String {
        let method = if matches!(settle, Settle::Stream) { "__stream" } else { "__settle" };
        format!("__outcome({call},{base}).{method}(&{names},{},{})", self.at(span), self.site(span))
    }

    fn member(&self, name: &Name) -> Option<String> {
        let find = |wanted: &str| self.subject.members.iter().find(|(known, _)| known == wanted);
        let (_, place) = find(&name.text)
            .or_else(|| find(names::identifier(&spelling(name)).trim_start_matches("r#")))?;
        Some(format!("__some(&{place}).__peel()"))
    }

    pub(super) fn local(&mut self, name: &Name) -> String {
        self.member(name).unwrap_or_else(|| {
            let (place, spelled) = (self.place_identifier(name.span), spelling(name));
            let locals = &mut self.state.locals;
            let is_constant = name.text.len() > 1
                && names::is_identifier(&name.text)
                && !name.text.contains(char::is_lowercase);
            let spelled = if is_constant { name.text.clone() } else { spelled };
            let at = locals.iter().position(|(known, _)| *known == spelled).unwrap_or_else(|| {
                locals.push((spelled, place));
                locals.len() - 1
            });
            format!("__some(&__local{}).__peel()", self.subject.members.len() + at)
        })
    }

    pub(super) fn step(
        &mut self,
        base: &Expr,
        name: &Name,
        is_bare: bool,
        settle: Settle,
    ) -> String {
        let on_root = self.member(name);
        let is_on_root = is_bare && on_root.is_some();
        let member = on_root.filter(|_| is_root(base));
        let has_no_field = is_root(base) && self.subject.has_no_other_fields;
        let base = self.value(base);
        self.step_on(&base, name, Origin { is_bare, is_on_root, member, has_no_field }, settle)
    }

    pub(super) fn step_on(
        &mut self,
        base: &str,
        name: &Name,
        origin: Origin,
        settle: Settle,
    ) -> String {
        let spelled = spelling(name);
        let index = name.text.parse::<i128>().ok().filter(|index| index.to_string() == name.text);
        let is_callable = !(name.exact && names::is_identifier(&name.text))
            && index.is_none()
            && may_be_method(&spelled);
        let is_bare = origin.is_bare && is_callable;
        let hint = match (&origin.member, index) {
            (Some(member), _) if !is_bare => return member.clone(),
            (Some(member), _) => format!("__sb::Known({member})"),
            (_, Some(index)) => format!("__sb::IsIndex({index})"),
            _ if name.text == "length" => "__sb::IsLength".to_owned(),
            _ if !is_callable => "__sb::IsField".to_owned(),
            _ if ORD_METHODS.contains(&spelled.as_str()) => "__sb::IsOrdMethod".to_owned(),
            _ => "()".to_owned(),
        };
        let step = match is_bare {
            true => format!("bare({hint},__this,{})", self.helper_key(&name.text)),
            false => format!("step({hint})"),
        };
        let field = if matches!(index, Some(0..=TUPLE_FIELDS)) {
            name.text.clone()
        } else {
            names::identifier(&spelled)
        };
        let (kept, called) = if is_callable {
            self.state.methods.insert((0, field.clone()));
            let receiver = self.temporary();
            (format!("{receiver}=__r;"), format!("{{use __fallbacks::Plain;{receiver}.{field}()}}"))
        } else {
            (String::new(), "__NoMethod".to_owned())
        };
        let found = self.temporary();
        let (settled, finished) = if origin.member.is_some() {
            (self.settle(&called, "__b", "()", name.span, settle), "found()".to_owned())
        } else if origin.has_no_field {
            let settled = self.settle(
                &called,
                "__sb::WithoutFields::without_fields(__b)",
                "()",
                name.span,
                settle,
            );
            (self.on_root(&settled, name, &spelled), "found()".to_owned())
        } else {
            let names = self.names_with(name.span, &field, origin.is_on_root);
            (
                self.settle(&called, "__b", &names, name.span, settle),
                format!("finish(&{found}.{field})"),
            )
        };
        let key = literal(&name.text);
        format!(
            "(if let __Some((__r,__b))={base}.{step}.__open({key}){{{kept}{found}={settled};{found}.{finished}.__peel()}}else{{__none()}})"
        )
    }

    /// Claims that a name which is none of the struct's fields is a method or a helper.
    fn on_root(&mut self, settled: &str, name: &Name, spelled: &str) -> String {
        let fields: Vec<&str> =
            self.subject.members.iter().map(|(field, _)| field.as_str()).collect();
        let near =
            nearest(spelled, fields.iter().copied()).map(|near| format!("did you mean `{near}`?"));
        let (message, notes) = self.state.root_message.take().unwrap_or_else(|| {
            let listed = match fields.len() {
                1..=12 if near.is_none() => {
                    Some(format!("its fields are `{}`", fields.join("`, `")))
                }
                _ => None,
            };
            let helper = near.is_none().then(|| match spelled {
                "self" => "the data context is called `this`, and can be left out".to_owned(),
                _ => "a helper without arguments must be `global`, or be listed in `helpers(...)`"
                    .to_owned(),
            });
            (
                format!("`{}` has no field or method `{}`", self.subject.owner, verbatim(spelled)),
                listed.into_iter().chain(helper).collect(),
            )
        });
        let message = near.map_or(message.clone(), |near| format!("{message}; {near}"));
        self.claim(
            settled,
            name.span,
            &message,
            &notes.iter().map(String::as_str).collect::<Vec<_>>(),
        )
    }
}

/// What is known about where a step starts.
#[derive(Default)]
pub(super) struct Origin {
    /// Whether the name may also be a helper.
    is_bare: bool,
    /// Whether the name stands alone, and the outermost context has it.
    is_on_root: bool,
    /// The value, if the derive sees a field of that name.
    member: Option<String>,
    /// Whether the derive sees that there is no such field.
    has_no_field: bool,
}
