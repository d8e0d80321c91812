//! The code of the built-in helpers.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use spacebars_syntax::Span;
use spacebars_syntax::ir::{Call, Expr, Name, Standing};

use super::call::Arguments;
use super::catalogue::Builtin;
use super::state::{Keeping, Values};
use super::step::Base;
use super::uses::{AWAIT, UNWRAP, Undecided, Use};
use crate::generate::claims::{Message, verbatim};

/// An evaluated argument. If the name means something of the user's, it is `null`, which every
/// built-in takes.
struct Operand {
    argument: TokenStream,
    is_literal: bool,
}

impl Values<'_> {
    /// The condition for evaluating another argument after `earlier`, if the built-in stops early.
    pub(super) fn needs_more(
        &self,
        builtin: Builtin,
        earlier: &[Ident],
        span: Span,
    ) -> Option<TokenStream> {
        let test = |argument: &Ident| self.unchecked_test(&quote!(#argument.val()), span);
        let (last, all) = (earlier.last()?, earlier.iter().map(test));
        match builtin {
            Builtin::And => Some(test(last)),
            Builtin::Or => Some(quote!(#(!#all)&&*)),
            _ => None,
        }
    }

    /// The argument that is behind the layers of `operand`.
    fn behind(&self, operand: &Operand, purpose: Use, span: Span) -> TokenStream {
        let argument = &operand.argument;
        if operand.is_literal {
            return argument.clone();
        }
        let value = self.seen(&quote!(#argument.val()), purpose, span);
        quote!(#value.__class())
    }

    fn is_true(&mut self, operand: &Operand, span: Span) -> TokenStream {
        let argument = &operand.argument;
        let value = self.seen(&quote!(#argument.val()), Use::Test, span);
        self.test(&value, Undecided::True, span)
    }

    fn text(&mut self, operand: &Operand, span: Span) -> TokenStream {
        let argument = self.behind(operand, Use::Print, span);
        self.printable(&argument, span)
    }

    fn number(&mut self, operand: &Operand, name: &Name) -> TokenStream {
        let argument = self.behind(operand, Use::Read, name.span);
        let message = Message::new(format!(
            "`{}` needs a number, but this is `{{A}}`",
            verbatim(&name.text)
        ))
        .note("it takes Rust's own integers and floats; calculate with other types in a method");
        let number =
            self.claims.check(&quote!(__sb::probe(#argument).__number()), name.span, message);
        quote!(__sb::value_of(&#number))
    }

    /// The two operands, as they are and as what is behind them.
    fn both(&self, operands: &[Operand], span: Span) -> TokenStream {
        let own = operands.iter().map(|operand| &operand.argument);
        let behind = operands.iter().map(|operand| self.behind(operand, Use::Compare, span));
        quote!(__sb::probe(((#(#own),*), (#(#behind),*))))
    }

    /// `meaning` is the variable that says whether the name means something of the user's.
    pub(super) fn builtin(
        &mut self,
        builtin: Builtin,
        call: &Call,
        meaning: &Ident,
        arguments: &Arguments,
    ) -> TokenStream {
        let (span, site) = (call.name.span, self.site(call.name.span));
        self.in_builtin = Some(span);
        let operand = |(argument, value): (&Ident, &Expr)| Operand {
            argument: quote!(#meaning.kept(#argument)),
            is_literal: matches!(
                value,
                Expr::Nothing | Expr::Bool(_) | Expr::Integer(_) | Expr::Float(_) | Expr::Text(_)
            ),
        };
        let operands: Vec<Operand> =
            arguments.positional.iter().zip(&call.positional).map(operand).collect();
        let (first, last) = (&operands[0], &operands[operands.len() - 1]);
        // What is passed on stays a `String`, since helpers and methods can tell.
        let text = match self.written_call == Some(span) {
            true => quote!(__sb::Scratch),
            false => quote!(__sb::String),
        };
        let incomparable = Message::new("`{A}` cannot be compared with `{B}`");
        let result = match (builtin, call.positional.get(1)) {
            (Builtin::Equal | Builtin::Unequal, _) => {
                let message = incomparable.note(
                    "compare their fields, or derive `PartialEq`; `#match` tells variants apart",
                );
                let both = self.both(&operands, span);
                let equal = quote!(#both.__equal_operands().__equal());
                let equal = self.claims.check(&equal, span, message.note(AWAIT).note(UNWRAP));
                let not = matches!(builtin, Builtin::Unequal).then(|| quote!(!));
                return quote!(__sb::flag(#not #equal));
            }
            (Builtin::Order(test), _) => {
                let message = incomparable.note("compare their fields, or derive `PartialOrd`");
                let both = self.both(&operands, span);
                let order = quote!(#both.__ordered_operands().__order(#site));
                let order = self.claims.check(&order, span, message.note(AWAIT).note(UNWRAP));
                let test = format_ident!("{test}");
                return quote!(__sb::flag(#order.is_some_and(__sb::Ordering::#test)));
            }
            (Builtin::And | Builtin::Or, _) => {
                let not = matches!(builtin, Builtin::And).then(|| quote!(!));
                // The last one is tested too, so that one whose truth is unknown is refused.
                let (test, argument) = (self.is_true(last, span), &last.argument);
                let last = quote!(({
                    let _ = #test;
                    #argument.val()
                }));
                return operands.iter().rev().skip(1).fold(last, |rest, operand| {
                    let (test, argument) = (self.is_true(operand, span), &operand.argument);
                    self.choose(&quote!(#not #test), &quote!(#argument.val()), &rest)
                });
            }
            (Builtin::Not, _) => {
                let test = self.is_true(first, span);
                return quote!(__sb::flag(!#test));
            }
            (Builtin::Default, _) => {
                let (value, fallback) = (self.behind(first, Use::Enter, span), &last.argument);
                return self.choose(
                    &quote!(!#value.is_nothing()),
                    &quote!(#value.val()),
                    &quote!(#fallback.val()),
                );
            }
            (Builtin::Concat, _) => {
                let parts = operands.iter().map(|part| self.text(part, span));
                quote!(__sb::concat::<#text>(&[#(__sb::value_of(&#parts)),*], #site))
            }
            (Builtin::Json, _) => {
                let value = self.serialisable(&self.behind(first, Use::Serialise, span), span);
                quote!(__sb::json(#value, #site))
            }
            (Builtin::Lookup, Some(Expr::Text(key))) => {
                let (name, table) = (
                    Name { text: key.clone(), exact: false, span },
                    self.behind(first, Use::Enter, span),
                );
                let base = Base::Other(quote!(#table.val()));
                return self.step(base, &name, Standing::AfterDot, Keeping::Collect);
            }
            (Builtin::Lookup, _) => {
                let message = Message::new("`lookup` cannot search `{A}` for a `{B}`")
                    .note("`lookup` takes a list, a map or JSON; a struct needs a literal key");
                let (table, key) = (self.behind(first, Use::Read, span), &last.argument);
                self.claims.check(&quote!(__sb::probe((#table, #key)).__lookup()), span, message)
            }
            (Builtin::FormatDate, _) => {
                let message = Message::new("`{A}` is not a date").note(
                    "`formatdate` takes an ISO 8601 string, a `SystemTime`, or a date or time of chrono, time or jiff",
                );
                let date = self.behind(first, Use::Compare, span);
                let date = self.claims.check(&quote!(#date.val().__date()), span, message);
                let pattern = self.text(last, span);
                quote!(__sb::formatdate::<#text>(#date, #pattern, #site))
            }
            (Builtin::Log, _) => {
                let parts = operands.iter().map(|part| &part.argument);
                let level = arguments
                    .keywords
                    .first()
                    .map_or(quote!(__sb::null().__class()), |level| quote!(#level));
                return quote!(({
                    if __sb::keeps(#meaning.1) {
                        __sb::log(&[#(__sb::value_of(&#parts)),*], __sb::value_of(&#level), #site);
                    }
                    __sb::null()
                }));
            }
            (Builtin::Len, _) => {
                let message = Message::new("`{A}` has no length")
                    .note("`len` takes a collection, a string or JSON");
                let items = self.behind(first, Use::Read, span);
                self.claims.check(&quote!(__sb::probe(#items).__length(#site)), span, message)
            }
            (Builtin::Arithmetic(operation), _) => {
                let [a, b] = [first, last].map(|operand| self.number(operand, &call.name));
                let operation = format_ident!("{operation}");
                quote!(__sb::Operation::#operation.apply(#a, #b, #site))
            }
            (Builtin::Range, end) => {
                let start = end.map_or(quote!(__sb::AsValue::as_value(&0)), |_| {
                    self.number(first, &call.name)
                });
                let end = self.number(last, &call.name);
                quote!(__sb::range(#start, #end, #site))
            }
            (Builtin::Join, separator) => {
                let message =
                    Message::new("`join` needs a list whose items print, but this is `{A}`");
                let list = self.behind(first, Use::Read, span);
                let list = self.claims.check(&quote!(__sb::probe(#list).__joined()), span, message);
                let separator =
                    separator.map_or(quote!(__sb::some(", ").__class()), |_| self.text(last, span));
                quote!(__sb::join::<#text>(__sb::value_of(&#list), __sb::value_of(&#separator), #site))
            }
            (Builtin::Contains, _) => {
                let message = Message::new("`contains` cannot search `{A}` for a `{B}`")
                    .note("`contains` takes a list or set with an item, a map with a key, or a string with a part of it");
                let (all, one) = (self.behind(first, Use::Read, span), &last.argument);
                self.claims.check(
                    &quote!(__sb::probe((#all, #one)).__contains(#site)),
                    span,
                    message,
                )
            }
        };
        self.stored(&result)
    }
}
