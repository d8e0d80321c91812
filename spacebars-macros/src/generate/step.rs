//! One name of a path. `probe::step` in the core crate explains the code.

use spacebars_syntax::ir::{Expr, Name};
use spacebars_syntax::{Span, nearest};

use super::claim::verbatim;
use super::{Generator, literal};
use crate::names;

/// Methods that traits give to nearly every type, sorted. In a template these are always fields.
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

impl Settle {
    fn method(self) -> &'static str {
        match self {
            Self::Collect => "__settle",
            Self::Stream => "__stream",
        }
    }
}

/// Whether a method called `name` can be tried without meeting a trait's.
pub(super) fn may_be_method(name: &str) -> bool {
    UNIVERSAL_METHODS.binary_search(&name).is_err() && !name.starts_with("__")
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

/// The parts of one step, which become a link of a chain or a value of their own.
pub(super) enum Parts {
    Field(String),
    /// A field that the macro sees, unless a helper has its name.
    Member {
        picked: String,
        settled: String,
    },
    /// `opened` gives the variable `receiver` and `__b`, from which `settled` gives `found`.
    Probed {
        opened: String,
        receiver: String,
        settled: String,
        found: String,
        value: String,
    },
}

impl Generator<'_> {
    /// The code that makes a value of a call's `outcome`.
    pub(super) fn settle(&self, outcome: &str, span: Span, settle: Settle) -> String {
        format!("{outcome}.{}(__status,{})", settle.method(), self.position(span))
    }

    /// The place of the field `name`, if the macro sees one.
    fn member(&self, name: &Name) -> Option<String> {
        let find = |wanted: &str| self.subject.members.iter().find(|(known, _)| known == wanted);
        let (_, place) = find(&name.text)
            .or_else(|| find(names::identifier(&spelling(name)).trim_start_matches("r#")))?;
        Some(place.clone())
    }

    pub(super) fn local(&mut self, name: &Name) -> String {
        let place = self.member(name).unwrap_or_else(|| {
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
            format!("__local{}", self.subject.members.len() + at)
        });
        format!("__some(&{place}).__peel()")
    }

    pub(super) fn origin(&self, base: &Expr, name: &Name, is_bare: bool) -> Origin {
        let on_root = self.member(name);
        Origin {
            is_bare,
            is_on_root: is_bare && on_root.is_some(),
            member: on_root.filter(|_| is_root(base)),
            has_no_field: is_root(base) && self.subject.has_no_other_fields,
        }
    }

    pub(super) fn parts(
        &mut self,
        base: &str,
        name: &Name,
        origin: Origin,
        settle: Settle,
    ) -> Parts {
        let spelled = spelling(name);
        let index = name.text.parse::<i128>().ok().filter(|index| index.to_string() == name.text);
        let is_callable = !(name.exact && names::is_identifier(&name.text))
            && index.is_none()
            && may_be_method(&spelled);
        let is_bare = origin.is_bare && is_callable;
        let hint = match (&origin.member, index) {
            (Some(place), _) if !is_bare => {
                return Parts::Field(format!("__some(&{place}).__peel()"));
            }
            (Some(place), _) => {
                return Parts::Member {
                    picked: format!(
                        "{base}.member({}).__member(&{place})",
                        self.helper_name("__this", &name.text)
                    ),
                    settled: self.settle(".__call()", name.span, settle),
                };
            }
            (_, Some(index)) => Some(format!("IsIndex({index})")),
            _ if name.text == "length" => Some("IsLength".to_owned()),
            _ if !is_callable => Some("IsField".to_owned()),
            _ => ORD_METHODS.contains(&spelled.as_str()).then(|| "IsOrdMethod".to_owned()),
        };
        let (step, key) = match is_bare {
            true => ("bare", self.helper_name("__this", &name.text)),
            false => ("step", literal(&name.text)),
        };
        let opened = match hint {
            Some(hint) => format!("{base}.{step}_with({key},__sb::{hint}).__open()"),
            None => format!("{base}.{step}({key}).__open()"),
        };
        let field = if matches!(index, Some(0..=TUPLE_FIELDS)) {
            name.text.clone()
        } else {
            names::identifier(&spelled)
        };
        let (receiver, found) = (self.fresh("t"), self.fresh("t"));
        let called = if is_callable {
            self.with_fallback(&format!("{receiver}.{field}()"), &field, 0)
        } else {
            format!("&mut {receiver}")
        };
        let outcome = format!("__b.or({called})");
        let (settled, value) = if origin.has_no_field {
            let settled = self.settle(&outcome, name.span, settle);
            (self.on_root(&settled, name, &spelled), format!("{found}.found().__peel()"))
        } else {
            let names = self.names_with(name.span, &field, origin.is_on_root);
            (
                format!("{outcome}.{}_at({names},{})", settle.method(), self.at(name.span)),
                format!("{found}.finish(&{found}.{field}).__peel()"),
            )
        };
        Parts::Probed { opened, receiver, settled, found, value }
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
    /// The place of the field of that name, if the derive sees one.
    member: Option<String>,
    /// Whether the derive sees that there is no such field.
    has_no_field: bool,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_universal_method_is_found() {
        assert!(!UNIVERSAL_METHODS.iter().any(|name| may_be_method(name)));
    }
}
