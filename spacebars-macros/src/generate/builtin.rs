//! The built-in helpers. Each stands in when no helper of the user's has its name.

use std::ops::RangeInclusive;

use spacebars_shared::date_pattern;
use spacebars_syntax::ir::{Call, Expr, Name};

use super::Generator;
use super::step::{Origin, Settle};

#[derive(Clone, Copy)]
pub(super) enum Builtin {
    /// With whether the result is negated.
    Equal(bool),
    /// With the method of `Ordering` that gives the result.
    Order(&'static str),
    And,
    Or,
    Not,
    Concat,
    Json,
    Lookup,
    FormatDate,
}

/// Each built-in with how many arguments it takes, and an example of them.
const ALL: [(&str, Builtin, RangeInclusive<usize>, &str); 13] = [
    ("eq", Builtin::Equal(false), 2..=2, "a b"),
    ("ne", Builtin::Equal(true), 2..=2, "a b"),
    ("lt", Builtin::Order("is_lt"), 2..=2, "a b"),
    ("lte", Builtin::Order("is_le"), 2..=2, "a b"),
    ("gt", Builtin::Order("is_gt"), 2..=2, "a b"),
    ("gte", Builtin::Order("is_ge"), 2..=2, "a b"),
    ("and", Builtin::And, 1..=64, "a b ..."),
    ("or", Builtin::Or, 1..=64, "a b ..."),
    ("not", Builtin::Not, 1..=1, "value"),
    ("concat", Builtin::Concat, 1..=64, "a b ..."),
    ("json", Builtin::Json, 1..=1, "value"),
    ("lookup", Builtin::Lookup, 2..=2, "collection key"),
    ("formatdate", Builtin::FormatDate, 2..=2, "date \"dd/MM/yyyy\""),
];

pub(super) fn names() -> impl Iterator<Item = &'static str> {
    ALL.into_iter().map(|(name, ..)| name)
}

impl Builtin {
    /// The built-in that `call` names, or why it cannot be called so.
    pub fn of(call: &Call) -> Option<Result<Self, String>> {
        let (name, builtin, counts, example) =
            ALL.into_iter().find(|(name, ..)| *name == call.name.text)?;
        Some(match (builtin, call.positional.get(1)) {
            _ if !counts.contains(&call.positional.len()) || !call.keywords.is_empty() => {
                Err(format!("wrong arguments for the built-in `{name}`, which is called as `{name} {example}`"))
            }
            (Self::FormatDate, _) if !cfg!(feature = "dates") => {
                Err("`formatdate` needs the `dates` feature: add `features = [\"dates\"]` to spacebars in Cargo.toml".to_owned())
            }
            (Self::FormatDate, Some(Expr::Text(pattern))) if pattern != date_pattern::FRIENDLY => match date_pattern::parts(pattern).find_map(Result::err) {
                Some(fault) => Err(format!("the date pattern {pattern:?} is wrong: {fault}")),
                None => Ok(builtin),
            },
            _ => Ok(builtin),
        })
    }

    /// The condition for evaluating another argument after `earlier`, if the built-in stops early.
    pub fn needs_more(&self, earlier: &[String]) -> Option<String> {
        match self {
            Self::And => earlier.last().map(|last| format!("{last}.val().__truthy()")),
            Self::Or => earlier
                .iter()
                .map(|argument| format!("!{argument}.val().__truthy()"))
                .reduce(|all, next| format!("{all}&&{next}")),
            _ => None,
        }
    }
}

impl Generator<'_> {
    pub(super) fn builtin(
        &mut self,
        builtin: Builtin,
        call: &Call,
        arguments: &[String],
        helper: &str,
    ) -> String {
        let (span, site) = (call.name.span, self.site(call.name.span));
        // If the user's helper wins, these are `null`, which every built-in takes.
        let kept = |at: usize| format!("{helper}.kept({})", arguments[at]);
        let value = |at: usize| kept(at) + ".val()";
        let both = || format!("{helper}.both({},{})", arguments[0], arguments[1]);
        let incomparable = "`{A}` cannot be compared with `{B}`";
        let code = match (builtin, call.positional.get(1)) {
            (Builtin::Equal(negated), _) => {
                let equal = self.claim(
                    &format!("{}.__equal()", both()),
                    span,
                    incomparable,
                    &["compare their fields, or derive `PartialEq`; `#match` tells variants apart"],
                );
                return format!("__sb::flag({}{equal})", if negated { "!" } else { "" });
            }
            (Builtin::Order(test), _) => {
                let order = self.claim(
                    &format!("{}.__order({site})", both()),
                    span,
                    incomparable,
                    &["compare their fields, or derive `PartialOrd`"],
                );
                return format!("__sb::flag({order}.is_some_and(__sb::Ordering::{test}))");
            }
            (Builtin::And | Builtin::Or, _) => {
                let negation = if matches!(builtin, Builtin::And) { "!" } else { "" };
                let decided = |rest: String, value: String| {
                    self.choose(&format!("{negation}{value}.__truthy()"), &value, &rest)
                };
                return (0..arguments.len()).map(value).rev().reduce(decided).unwrap_or_default();
            }
            (Builtin::Not, _) => return format!("__sb::flag(!{}.__truthy())", value(0)),
            (Builtin::Concat, _) => {
                let part = |at| format!("__sb::value_of(&{}),", self.printable(&kept(at), span));
                let parts: String = (0..arguments.len()).map(part).collect();
                format!("__sb::concat(&[{parts}],{site})")
            }
            (Builtin::Json, _) => {
                format!("__sb::json({},{site})", self.serialisable(&kept(0), span))
            }
            (Builtin::Lookup, Some(Expr::Text(key))) => {
                return self.step_on(
                    &value(0),
                    &Name { text: key.clone(), exact: false, span },
                    Origin::default(),
                    Settle::Collect,
                );
            }
            (Builtin::Lookup, _) => {
                let note = "`lookup` takes a list, a map or JSON; a struct needs a literal key";
                self.claim(
                    &format!("{}.__lookup()", both()),
                    span,
                    "`lookup` cannot search `{A}` for a `{B}`",
                    &[note],
                )
            }
            (Builtin::FormatDate, _) => {
                let note = "`formatdate` takes an ISO 8601 string, a `SystemTime`, or one of jiff's dates and times";
                let date =
                    self.claim(&(value(0) + ".__date()"), span, "`{A}` is not a date", &[note]);
                format!("__sb::formatdate({date},{},{site})", self.printable(&kept(1), span))
            }
        };
        self.stored(&code)
    }
}
