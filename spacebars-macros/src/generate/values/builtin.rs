//! The code of the built-in helpers.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use spacebars_shared::builtins::{Builtin, Operands};
use spacebars_shared::date_pattern;
use spacebars_syntax::Span;
use spacebars_syntax::ir::{Call, Expr, Name, Standing};

use super::call::CallArguments;
use super::comparison::{Operand, Relation};
use super::state::{Keeping, Use, Values};
use super::step::Base;
use crate::generate::tokens;
use crate::generate::type_errors::{Message, verbatim};
use crate::names::nested_pairs;

impl Values<'_> {
    /// The condition for evaluating another argument after `earlier`, if the built-in stops early.
    pub(super) fn needs_more(
        &self,
        builtin: &Builtin,
        earlier: &[Ident],
        span: Span,
    ) -> Option<TokenStream> {
        let test = |argument: &Ident| self.unchecked_test(&quote!(#argument.val()), span);
        let last = earlier.last()?;
        let all = earlier.iter().map(test);
        match builtin.operands {
            Operands::And => Some(test(last)),
            Operands::Or => Some(quote!(#(!#all)&&*)),
            _ => None,
        }
    }

    /// The argument that is behind the layers of `operand`.
    pub(super) fn behind(&self, operand: &Operand<'_>, purpose: Use, span: Span) -> TokenStream {
        let argument = &operand.argument;
        if operand.written.is_some_and(|value| value.is_literal() || matches!(value, Expr::Nothing))
        {
            return argument.clone();
        }
        let value = self.seen(&quote!(#argument.val()), purpose, span);
        quote!(#value.__class())
    }

    fn is_true(&mut self, operand: &Operand<'_>, span: Span) -> TokenStream {
        let argument = &operand.argument;
        let value = self.seen(&quote!(#argument.val()), Use::Test, span);
        self.test(&value, span)
    }

    fn text(&mut self, operand: &Operand<'_>, span: Span) -> TokenStream {
        let argument = self.behind(operand, Use::Print, span);
        self.printable(&argument, span)
    }

    fn number(&mut self, operand: &Operand<'_>, name: &Name) -> TokenStream {
        let argument = self.behind(operand, Use::Read, name.span);
        let message = Message::new(format!(
            "`{}` needs a number, but this is `{{A}}`",
            verbatim(&name.text)
        ))
        .note("it takes Rust's own integers and floats; calculate with other types in a method");
        let number =
            self.type_checks.check(&quote!(__sb::probe(#argument).__number()), name.span, message);
        quote!(__sb::number_of(&#number))
    }

    /// What the built-in gives, if no helper of the user's takes its place.
    pub(super) fn builtin(
        &mut self,
        builtin: &Builtin,
        call: &Call,
        arguments: &CallArguments,
    ) -> TokenStream {
        let helper = &arguments.helper;
        let span = call.name.span;
        let site = self.site(call.name.span);
        self.in_builtin = Some(span);
        let operands: Vec<Operand<'_>> = (arguments.positional.iter().zip(&call.positional))
            .map(|(argument, value)| Operand {
                argument: quote!(#helper.kept(#argument)),
                written: Some(value),
            })
            .collect();
        let first = &operands[0];
        let last = &operands[operands.len() - 1];
        let only_use = self.only_use.filter(|(used, _)| *used == span).map(|(_, purpose)| purpose);
        // What is passed on stays a `String`, since helpers and methods can tell.
        let text = match only_use {
            Some(Use::Print | Use::Serialise) => quote!(__sb::Scratch),
            _ => quote!(__sb::String),
        };
        let function = format_ident!("{}", builtin.function);
        let result = match (builtin.operands, call.positional.get(1)) {
            (Operands::Equal | Operands::Unequal, _) => {
                let order = self.compare(Relation::Equality, [first, last], &call.name);
                let not = matches!(builtin.operands, Operands::Unequal).then(|| quote!(!));
                return quote!(__sb::flag(#not #order.is_some_and(__sb::Ordering::is_eq)));
            }
            (Operands::Order, _) => {
                let order = self.compare(Relation::Order, [first, last], &call.name);
                let test = format_ident!("is_{function}");
                return quote!(__sb::flag(#order.is_some_and(__sb::Ordering::#test)));
            }
            (Operands::And | Operands::Or, _) if only_use == Some(Use::Test) => {
                let tests = operands.iter().map(|operand| self.is_true(operand, span));
                return match builtin.operands {
                    Operands::And => quote!(__sb::flag(#(#tests)&&*)),
                    _ => quote!(__sb::flag(#(#tests)||*)),
                };
            }
            (Operands::And | Operands::Or, _) => {
                let not = matches!(builtin.operands, Operands::And).then(|| quote!(!));
                // The last one is tested too, so that one whose truth is unknown is refused.
                let test = self.is_true(last, span);
                let argument = &last.argument;
                let last = quote!(({
                    let _ = #test;
                    #argument.val()
                }));
                return operands.iter().rev().skip(1).fold(last, |rest, operand| {
                    let test = self.is_true(operand, span);
                    let argument = &operand.argument;
                    self.choose(&quote!(#not #test), &quote!(#argument.val()), &rest, span)
                });
            }
            (Operands::Not, _) => {
                let test = self.is_true(first, span);
                return quote!(__sb::flag(!#test));
            }
            (Operands::Default, _) => {
                let own = &first.argument;
                let fallback = &last.argument;
                let content = self.behind(first, Use::Enter, span);
                return self.choose(
                    &quote!(!#content.is_nothing()),
                    &quote!(__sb::probe((#own.val(), #content.val())).__wrapper_or_content()),
                    &quote!(#fallback.val()),
                    span,
                );
            }
            (Operands::Texts, _) if builtin.name == "concat" && only_use == Some(Use::Print) => {
                let parts: Vec<_> = operands.iter().map(|part| self.text(part, span)).collect();
                let parts = nested_pairs(parts.into_iter());
                quote!(__sb::Unjoined(#parts, #site))
            }
            (Operands::Texts, _) => {
                let parts = operands.iter().map(|part| self.text(part, span));
                quote!(__sb::builtins::#function::<#text>(&[#(__sb::value_of(&#parts)),*], #site))
            }
            (Operands::Json, _) => {
                let value = self.serialisable(&self.behind(first, Use::Serialise, span), span);
                quote!(__sb::json_text(#value, #site))
            }
            (Operands::Lookup, Some(Expr::Text(key))) => {
                let name = Name { text: key.clone(), exact: false, span };
                let table = self.behind(first, Use::Enter, span);
                let base = Base::Other(quote!(#table.val()));
                let found = self.step(base, &name, Standing::AfterDot, Keeping::Collect, None);
                return quote!(#found.__peel());
            }
            (Operands::Lookup, _) => {
                let message = Message::new("`lookup` cannot search `{A}` for a `{B}`")
                    .note("`lookup` takes a list, a map or JSON; a struct needs a literal key");
                let table = self.behind(first, Use::Read, span);
                let key = &last.argument;
                self.type_checks.check(
                    &quote!(__sb::probe((#table, #key)).__lookup()),
                    span,
                    message,
                )
            }
            (Operands::FormatDate, pattern) => {
                let message = Message::new("`{A}` is not a date").note(
                    "`formatdate` takes an ISO 8601 string, a `SystemTime`, or a date or time of \
                     chrono, time or jiff",
                );
                let date = self.behind(first, Use::Compare, span);
                let date = self.type_checks.check(&quote!(#date.val().__date()), span, message);
                match pattern {
                    Some(Expr::Text(pattern)) if pattern != date_pattern::FRIENDLY => {
                        let parts = date_pattern::parts(pattern).flatten().map(tokens::date_part);
                        quote!(__sb::format_parts::<#text>(#date, &[#(#parts),*], #site))
                    }
                    _ => {
                        let pattern = self.text(last, span);
                        quote!(__sb::formatdate::<#text>(#date, #pattern, #site))
                    }
                }
            }
            (Operands::Log, _) => {
                let parts = operands.iter().map(|part| &part.argument);
                let level = arguments
                    .keywords
                    .first()
                    .map_or(quote!(__sb::null().__class()), |level| quote!(#level));
                return quote!(({
                    if __sb::keeps(#helper.1) {
                        __sb::builtins::log(
                            &[__sb::value_of(&#level), #(__sb::value_of(&#parts)),*],
                            #site
                        );
                    }
                    __sb::null()
                }));
            }
            (Operands::Len, _) => {
                let message = Message::new("`{A}` has no length")
                    .note("`len` takes a collection, a string or JSON");
                let items = self.behind(first, Use::Read, span);
                self.type_checks.check(&quote!(__sb::probe(#items).__length(#site)), span, message)
            }
            (Operands::Numbers, _) => {
                let numbers = operands.iter().map(|operand| self.number(operand, &call.name));
                let result = quote!(__sb::builtins::#function(&[#(#numbers),*], #site));
                if builtin.name == "range" { result } else { quote!(#result.map(__sb::Computed)) }
            }
            (Operands::Join, separator) => {
                let message =
                    Message::new("`join` needs a list whose items print, but this is `{A}`");
                let list = self.behind(first, Use::Read, span);
                let list =
                    self.type_checks.check(&quote!(__sb::probe(#list).__joined()), span, message);
                let separator = separator.map_or(quote!(__sb::COMMA), |_| self.text(last, span));
                match only_use {
                    Some(Use::Print) => {
                        quote!(__sb::Unjoined(__sb::Separated(#list, #separator), #site))
                    }
                    _ => {
                        quote!(__sb::builtins::join::<#text>(
                            &[__sb::value_of(&#list), __sb::value_of(&#separator)],
                            #site
                        ))
                    }
                }
            }
            (Operands::Contains, _) => self.contains(first, last, &call.name),
        };
        self.stored(&result)
    }
}
