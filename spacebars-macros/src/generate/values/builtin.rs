//! The built-in helpers. Each stands in when no helper of the user's has its name.

use std::ops::RangeInclusive;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use spacebars_shared::date_pattern;
use spacebars_syntax::ir::{Call, Expr, Name, Standing};
use spacebars_syntax::nearest;

use super::call::Arguments;
use super::state::{Keeping, Values};
use super::step::Base;
use crate::generate::claims::{Message, verbatim};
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
}

/// Each built-in with how many arguments it takes, and an example of them.
const ALL: [(&str, Builtin, RangeInclusive<usize>, &str); 13] = [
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
];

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
    pub fn needs_more(self, earlier: &[Ident]) -> Option<TokenStream> {
        let last = earlier.last()?;
        match self {
            Self::And => Some(quote!(#last.val().__truthy())),
            Self::Or => Some(quote!(#(!#earlier.val().__truthy())&&*)),
            _ => None,
        }
    }
}

/// The error for a name with arguments that nothing answers to. `misuse` is a built-in's own.
pub(super) fn unknown_helper(name: &Name, misuse: Option<String>) -> Message {
    if let Some(misuse) = misuse {
        return Message::new(verbatim(&misuse));
    }
    let (text, word) = (&name.text, names::snake_case(&name.text));
    let help = match nearest(text, ALL.map(|(name, ..)| name)).filter(|_| text.len() > 2) {
        _ if matches!(text.as_str(), "elseif" | "elsif" | "elif") => {
            "write `{{else if condition}}`".to_owned()
        }
        Some(near) => format!("did you mean the built-in `{near}`?"),
        None if names::is_identifier(&word) => format!(
            "mark `fn {word}` with `#[spacebars::helper]` and import it here, or with `#[spacebars::helper(global)]`"
        ),
        None => format!("mark a function with `#[spacebars::helper(global = {text:?})]`"),
    };
    Message::new(verbatim(&format!("there is no helper named `{text}`"))).note(verbatim(&help))
}

impl Values<'_> {
    pub(super) fn builtin(
        &mut self,
        builtin: Builtin,
        call: &Call,
        arguments: &Arguments,
    ) -> TokenStream {
        let (span, site, helper) = (call.name.span, self.site(call.name.span), &arguments.helper);
        // If the user's helper wins, these are `null`, which every built-in takes.
        let kept: Vec<TokenStream> =
            arguments.positional.iter().map(|argument| quote!(#helper.kept(#argument))).collect();
        let (first, all) = (&kept[0], quote!(__sb::probe((#(#kept),*))));
        let incomparable = Message::new("`{A}` cannot be compared with `{B}`");
        let result = match (builtin, call.positional.get(1)) {
            (Builtin::Equal | Builtin::Unequal, _) => {
                let message = incomparable.note(
                    "compare their fields, or derive `PartialEq`; `#match` tells variants apart",
                );
                let equal = self.claims.check(&quote!(#all.__equal()), span, message);
                let not = matches!(builtin, Builtin::Unequal).then(|| quote!(!));
                return quote!(__sb::flag(#not #equal));
            }
            (Builtin::Order(test), _) => {
                let message = incomparable.note("compare their fields, or derive `PartialOrd`");
                let order = self.claims.check(&quote!(#all.__order(#site)), span, message);
                let test = format_ident!("{test}");
                return quote!(__sb::flag(#order.is_some_and(__sb::Ordering::#test)));
            }
            (Builtin::And | Builtin::Or, _) => {
                let not = matches!(builtin, Builtin::And).then(|| quote!(!));
                let decided =
                    |rest, value| self.choose(&quote!(#not #value.__truthy()), &value, &rest);
                let values = kept.iter().map(|argument| quote!(#argument.val()));
                return values.rev().reduce(decided).unwrap_or_default();
            }
            (Builtin::Not, _) => return quote!(__sb::flag(!#first.val().__truthy())),
            (Builtin::Concat, _) => {
                let parts = kept.iter().map(|part| self.printable(part, span));
                quote!(__sb::concat(&[#(__sb::value_of(&#parts)),*], #site))
            }
            (Builtin::Json, _) => {
                let value = self.serialisable(first, span);
                quote!(__sb::json(#value, #site))
            }
            (Builtin::Lookup, Some(Expr::Text(key))) => {
                let name = Name { text: key.clone(), exact: false, span };
                return self.step(
                    Base::Other(quote!(#first.val())),
                    &name,
                    Standing::AfterDot,
                    Keeping::Collect,
                );
            }
            (Builtin::Lookup, _) => {
                let message = Message::new("`lookup` cannot search `{A}` for a `{B}`")
                    .note("`lookup` takes a list, a map or JSON; a struct needs a literal key");
                self.claims.check(&quote!(#all.__lookup()), span, message)
            }
            (Builtin::FormatDate, _) => {
                let message = Message::new("`{A}` is not a date")
                    .note("`formatdate` takes an ISO 8601 string, a `SystemTime`, or one of jiff's dates and times");
                let date = self.claims.check(&quote!(#first.val().__date()), span, message);
                let pattern = self.printable(&kept[1], span);
                quote!(__sb::formatdate(#date, #pattern, #site))
            }
        };
        self.stored(&result)
    }
}
