//! Which built-in helpers there are, and how each is called.

use std::ops::RangeInclusive;

use spacebars_shared::date_pattern;
use spacebars_syntax::ir::{Call, Expr, Name};
use spacebars_syntax::nearest;

use crate::generate::type_errors::{Message, verbatim};
use crate::names;

#[derive(Clone, Copy)]
pub(super) enum Builtin {
    Equal,
    Unequal,
    /// With the method of `Ordering` that gives the result.
    Order(&'static str),
    And,
    Or,
    Not,
    Concat,
    Json,
    Lookup,
    FormatDate,
    Len,
    /// With the variant of `Operation`.
    Arithmetic(&'static str),
    Range,
    Join,
    Contains,
    Default,
    Log,
}

/// What else of its name a built-in gives way to.
#[derive(Clone, Copy)]
pub(super) enum Rank {
    AfterHelpers,
    /// Also to a method of the data context.
    Last,
}

/// Each built-in with how many arguments it takes, and an example of them.
const ALL: [(&str, Builtin, RangeInclusive<usize>, &str); 24] = [
    ("eq", Builtin::Equal, 2..=2, "a b"),
    ("ne", Builtin::Unequal, 2..=2, "a b"),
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
    ("len", Builtin::Len, 1..=1, "collection"),
    ("add", Builtin::Arithmetic("Add"), 2..=2, "a b"),
    ("sub", Builtin::Arithmetic("Sub"), 2..=2, "a b"),
    ("mul", Builtin::Arithmetic("Mul"), 2..=2, "a b"),
    ("div", Builtin::Arithmetic("Div"), 2..=2, "a b"),
    ("mod", Builtin::Arithmetic("Mod"), 2..=2, "a b"),
    ("range", Builtin::Range, 1..=2, "start end"),
    ("join", Builtin::Join, 1..=2, "list \", \""),
    ("contains", Builtin::Contains, 2..=2, "collection item"),
    ("default", Builtin::Default, 2..=2, "value fallback"),
    ("log", Builtin::Log, 1..=64, "a b ... level=\"warn\""),
];

impl Builtin {
    fn rank(self) -> Rank {
        match self {
            Self::Len
            | Self::Arithmetic(_)
            | Self::Range
            | Self::Join
            | Self::Contains
            | Self::Default
            | Self::Log => Rank::Last,
            _ => Rank::AfterHelpers,
        }
    }

    /// The built-in that `call` names, or why it cannot be called so.
    pub fn of(call: &Call) -> Option<Result<(Self, Rank), String>> {
        let (name, builtin, counts, example) =
            ALL.into_iter().find(|(name, ..)| *name == call.name.text)?;
        let is_known = |(keyword, _): &(Name, Expr)| name == "log" && keyword.text == "level";
        Some(match (builtin, call.positional.get(1)) {
            _ if !counts.contains(&call.positional.len()) || !call.keywords.iter().all(is_known) => {
                Err(format!("wrong arguments for the built-in `{name}`, which is called as `{name} {example}`"))
            }
            (Self::FormatDate, _) if !cfg!(feature = "dates") => {
                Err("`formatdate` needs the `dates` feature: add `features = [\"dates\"]` to spacebars in Cargo.toml".to_owned())
            }
            (Self::FormatDate, Some(Expr::Text(pattern))) if pattern != date_pattern::FRIENDLY => match date_pattern::parts(pattern).find_map(Result::err) {
                Some(fault) => Err(format!("the date pattern {pattern:?} is wrong: {fault}")),
                None => Ok((builtin, builtin.rank())),
            },
            _ => Ok((builtin, builtin.rank())),
        })
    }
}

/// The error for a name with arguments that nothing answers to. `misuse` is a built-in's own.
pub(super) fn unknown_helper(name: &Name, misuse: Option<String>) -> Message {
    if let Some(misuse) = misuse {
        return Message::new(verbatim(&misuse));
    }
    let (text, word) = (&name.text, names::snake_case(&name.text));
    if text.starts_with('@') {
        let help = format!(
            "loops set `@index`, `@key`, `@first` and `@last`, and a block helper can set others; for one that is always there, list a helper: `helpers({text:?} = function)`"
        );
        return Message::new(verbatim(&format!("nothing sets `{text}` here")))
            .note(verbatim(&help));
    }
    let help = match nearest(text, ALL.map(|(name, ..)| name)).filter(|_| text.len() > 2) {
        _ if matches!(text.as_str(), "elseif" | "elsif" | "elif") => {
            "write `{{else if condition}}`".to_owned()
        }
        _ if text == "on" => {
            "a binding stands among attributes, with its event in quotes and its action without: `<button {{on \"click\" remove id}}>`".to_owned()
        }
        Some(near) => format!("did you mean the built-in `{near}`?"),
        None if names::is_identifier(&word) => format!(
            "mark `fn {word}` with `#[spacebars::helper]` and import it here, or with `#[spacebars::helper(global)]`"
        ),
        None => format!("mark a function with `#[spacebars::helper(global = {text:?})]`"),
    };
    Message::new(verbatim(&format!("there is no helper named `{text}`"))).note(verbatim(&help))
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_interpreter_knows_every_builtin() {
        assert_eq!(super::ALL.map(|(name, ..)| name), spacebars_syntax::fingerprint::BUILTINS);
    }
}
