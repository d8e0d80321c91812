//! `eq`, `lt`, `contains` and their kin. `dispatch::comparisons` in the core crate decides by type.

use proc_macro2::TokenStream;
use quote::quote;
use spacebars_syntax::ir::{Expr, Name};

use super::state::{Use, Values};
use super::uses::{AWAIT, UNWRAP};
use crate::generate::type_errors::{Message, verbatim};
use crate::names;

#[derive(Clone, Copy)]
pub(super) enum Relation {
    Equality,
    Order,
}

/// A literal that is often written in the wrong way for the field that it is compared with.
#[derive(Clone, Copy)]
enum Literal {
    Number,
    QuotedNumber,
}

/// An evaluated argument. If the name means something of the user's, it is `null`, which every
/// built-in takes.
pub(super) struct Operand<'a> {
    pub argument: TokenStream,
    /// Absent for a member of a collection.
    pub written: Option<&'a Expr>,
}

impl Values<'_> {
    /// The `Option<Ordering>` of two operands of the built-in `name`.
    pub(super) fn compare(
        &mut self,
        question: Relation,
        operands: [&Operand<'_>; 2],
        name: &Name,
    ) -> TokenStream {
        let span = name.span;
        let site = self.site(span);
        let (asked, wanted, advice) = match question {
            Relation::Equality => {
                (quote!(Equality), "PartialEq", "; `#match` tells variants apart")
            }
            Relation::Order => (quote!(Order), "PartialOrd", ""),
        };
        let has = |test: fn(&Expr) -> bool| operands.iter().filter_map(|one| one.written).any(test);
        let is_about_text = has(|value| matches!(value, Expr::Text(_) | Expr::Nothing));
        let with_number = (!is_about_text).then(|| quote!(.__with_number(__site)));
        let own = operands.map(|operand| &operand.argument);
        let behind = operands.map(|operand| self.behind(operand, Use::Compare, span));
        let literal = match question {
            _ if has(is_number) => Some(Literal::Number),
            Relation::Equality if has(is_quoted_number) => Some(Literal::QuotedNumber),
            _ => None,
        };
        let may_be_equal = literal.map(|literal| self.may_be_equal(operands, literal, name));
        let mut left = quote!(__operands);
        if !is_about_text {
            let message = Message::new(
                "`{A}` and `{B}` could be compared only by their printed text, which two \
                 different values may share",
            )
            .note(format!(
                "implement `{wanted}` between their types, or compare their fields; to mean the \
                 text, compare `(concat value)` with a string"
            ));
            left = self.type_checks.check(&quote!(#left.__unless_by_text()), span, message);
        }
        let message = Message::new("`{A}` cannot be compared with `{B}`").note(
            match operands.iter().find_map(|operand| variant_name(operand.written?)) {
                Some(name) => format!(
                    "for a variant of an enum that derives `{wanted}`, write its path without \
                     quotes: `{{A}}::{name}`"
                ),
                None => format!("compare their fields, or derive `{wanted}`{advice}"),
            },
        );
        let order = quote!(#left.__by_text(__site));
        let order = self.type_checks.check(&order, span, message.note(AWAIT).note(UNWRAP));
        quote!(({
            #may_be_equal
            let __site = #site;
            let __operands = __sb::operands(__sb::#asked, (#(#own),*), (#(#behind),*))
                .__as_they_are(__site) #with_number
                .__or_behind().__as_they_are(__site) #with_number;
            #order
        }))
    }

    /// Refuses a field whose type can never equal the `literal` beside it. A variable is let
    /// through, since a partial may get a string from one caller and a number from another.
    fn may_be_equal(
        &mut self,
        operands: [&Operand<'_>; 2],
        literal: Literal,
        name: &Name,
    ) -> TokenStream {
        let is_field = |operand: &&Operand<'_>| matches!(operand.written, Some(Expr::Step(..)));
        let Some(Operand { argument, .. }) = operands.into_iter().find(is_field) else {
            return quote!();
        };
        let (kind, fix, table) = match literal {
            Literal::Number => (
                "number",
                "put the number in quotes, or make the field a number",
                quote!(__may_be_number),
            ),
            Literal::QuotedNumber => {
                ("string", "write the number without quotes", quote!(__may_be_string))
            }
        };
        let builtin = verbatim(&name.text);
        let text = format!("`{builtin}` compares a `{{A}}` with a {kind}, which is never true");
        let message = Message::new(text).note(fix);
        let check = quote!(__sb::probe(#argument).#table());
        let check = self.type_checks.check(&check, name.span, message);
        quote!(let () = #check;)
    }

    /// Whether a member of `all` equals `one`.
    pub(super) fn contains(
        &mut self,
        all: &Operand<'_>,
        one: &Operand<'_>,
        name: &Name,
    ) -> TokenStream {
        let message = Message::new("`contains` cannot search `{A}` for a `{B}`").note(
            "`contains` takes a list or set with an item, a map with a key, or a string with a \
             part of it",
        );
        let all = self.behind(all, Use::Read, name.span);
        let wanted = &one.argument;
        let site = self.site(name.span);
        let members = quote!(__sb::probe((#all, #wanted)).__members(#site));
        let members = self.type_checks.check(&members, name.span, message);
        let member = Operand { argument: quote!(__member), written: None };
        let order = self.compare(Relation::Equality, [&member, one], name);
        quote!(({
            let (__is_there, mut __members) = #members;
            __is_there || __sb::Iterator::any(&mut __members, |__member| {
                let __member = __sb::some(&__member).__peel().__class();
                #order.is_some_and(__sb::Ordering::is_eq)
            })
        }))
    }
}

/// The variant that the literal `value` most likely stands for.
fn variant_name(value: &Expr) -> Option<String> {
    let Expr::Text(text) = value else { return None };
    let capitalised = |word: &str| {
        word.chars()
            .take(1)
            .flat_map(char::to_uppercase)
            .chain(word.chars().skip(1))
            .collect::<String>()
    };
    Some(text.split(['_', '-']).map(capitalised).collect::<String>())
        .filter(|name| names::is_identifier(name))
}

fn is_number(value: &Expr) -> bool {
    matches!(value, Expr::Integer(_) | Expr::WideInteger(_) | Expr::Float(_))
}

fn is_quoted_number(value: &Expr) -> bool {
    matches!(value, Expr::Text(text) if text.parse().is_ok_and(f64::is_finite))
}
