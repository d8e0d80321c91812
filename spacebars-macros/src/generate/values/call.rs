//! Calls of helpers and of the data's methods.
//!
//! Whether a helper exists is known only to rustc. So a call is always written out, along with
//! what stands in if there is none, and types make one of the two harmless.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use spacebars_syntax::Span;
use spacebars_syntax::ir::{Call, Name};
use spacebars_syntax::report::Code;

use super::state::{Extras, Keeping, Values};
use super::step::may_take_arguments;
use super::uses::AWAIT;
use crate::generate::tokens;
use crate::generate::type_errors::{Form, Message, Note, verbatim};
use crate::names::{self, nested_pairs};

const COPY: Note = Note::WithoutCommand(
    "if both are the same, the parameter needs a copy: take `&{A}` instead, or derive `Clone`",
);

/// The evaluated arguments of a call.
pub(super) struct Arguments {
    /// The variable of the helper that the name resolves to. A result may borrow from it.
    pub callee: Ident,
    /// A copy for all checks, of which rustc says nothing if an argument is wrong.
    pub helper: Ident,
    /// What sets the other variables, and `__context`.
    pub code: TokenStream,
    pub positional: Vec<Ident>,
    pub keywords: Vec<Ident>,
}

/// What a type without the method that is called gives.
#[derive(Clone, Copy)]
enum Lacking {
    NotFound,
    Error,
}

/// Which argument of `method` is generic on the standard types, and the core crate's marker for it.
fn generic_argument(method: &str, count: usize) -> Option<(usize, &'static str)> {
    Some(match (method, count) {
        ("contains", 1) => (0, "Contains"),
        ("get" | "contains_key", 1) => (0, "Get"),
        ("join", 1) => (0, "Join"),
        ("splitn" | "rsplitn", 2) => (1, "Search"),
        ("replace", 2) | ("replacen", 3) => (0, "Search"),
        (
            "starts_with" | "ends_with" | "strip_prefix" | "strip_suffix" | "find" | "rfind"
            | "matches" | "split" | "rsplit" | "split_once" | "rsplit_once" | "split_inclusive"
            | "split_terminator" | "trim_start_matches" | "trim_end_matches",
            1,
        ) => (0, "Search"),
        _ => return None,
    })
}

impl Values<'_> {
    /// What the helper gives, or else the method of the `context`, or else `NotFound`.
    fn found(
        &mut self,
        call: &Call,
        arguments: &Arguments,
        context: &TokenStream,
        keeping: Keeping,
    ) -> TokenStream {
        let Arguments { helper, positional, keywords, .. } = arguments;
        let found = self.helper(call, arguments, keeping);
        if !keywords.is_empty()
            || positional.is_empty()
            || !may_take_arguments(&names::snake_case(&call.name.text))
        {
            return found;
        }
        let method = self.method_call(context, &call.name, positional, Lacking::NotFound, keeping);
        quote!(#helper.or(#found, #method))
    }

    /// The helper's result, or else that of the context's method, or else the error `unknown`.
    pub(super) fn helper_or_method(
        &mut self,
        call: &Call,
        arguments: &Arguments,
        unknown: Message,
        keeping: Keeping,
    ) -> TokenStream {
        let helper = &arguments.helper;
        let found = self.found(
            call,
            arguments,
            &quote!(__context.if_kept(#helper.1).__receiver()),
            keeping,
        );
        let found = self.type_checks.check(&found, call.name.span, unknown);
        self.result(&arguments.code, &found)
    }

    /// The same with a built-in in place of the error. Its code can read the variable `resolution`.
    pub(super) fn helper_or_method_or(
        &mut self,
        call: &Call,
        arguments: &Arguments,
        resolution: &Ident,
        keeping: Keeping,
        builtin: impl FnOnce(&mut Self) -> TokenStream,
    ) -> TokenStream {
        let Arguments { helper, code, .. } = arguments;
        let found =
            self.found(call, arguments, &quote!(__context.if_kept(#helper.1).__rival()), keeping);
        let (result, builtin) = (self.temporary("result"), builtin(self));
        quote!(({
            #code
            #result = #found;
            let #resolution = __sb::Resolved((), #result.answer());
            #resolution.or(#result.value().__peel(), #builtin)
        }))
    }

    pub(super) fn helper_or_data(
        &mut self,
        call: &Call,
        arguments: &Arguments,
        data: &TokenStream,
        keeping: Keeping,
    ) -> TokenStream {
        let (helper, called) = (&arguments.helper, self.helper(call, arguments, keeping));
        let called = self.result(&arguments.code, &called);
        quote!(#helper.or(#called.__peel(), if __sb::keeps(#helper.1) { #data } else { __sb::none() }))
    }

    /// The result of the user's helper that has a built-in's name, or else `builtin`.
    pub(super) fn helper_or_builtin(
        &mut self,
        call: &Call,
        arguments: &Arguments,
        builtin: &TokenStream,
        keeping: Keeping,
    ) -> TokenStream {
        let Arguments { callee, helper, code, positional, .. } = arguments;
        let (Name { text, span, .. }, site) = (&call.name, self.site(call.name.span));
        let positional = nested_pairs(positional.iter().map(|argument| quote!(&#argument)));
        let called =
            quote!(#callee.0.call(#helper.overriding(#text, __context, #positional, #site)));
        let called = self.positions.blamed(&called, *span);
        let settled = self.settle(&quote!((#called)), *span, keeping);
        let called = self.result(&TokenStream::new(), &settled);
        quote!(({
            #code
            #helper.or(#called.__peel(), #builtin)
        }))
    }

    /// Calls a method of the `Option` in `receiver`, which `code` sets along with the `arguments`.
    pub(super) fn method(
        &mut self,
        code: &TokenStream,
        receiver: &Ident,
        name: &Name,
        arguments: &[Ident],
        keeping: Keeping,
    ) -> TokenStream {
        let called = self.method_call(&quote!(#receiver), name, arguments, Lacking::Error, keeping);
        self.result(code, &called)
    }

    /// After `code`, the value of the settled call `found`, not yet peeled.
    fn result(&mut self, code: &TokenStream, found: &TokenStream) -> TokenStream {
        let result = self.temporary("result");
        quote!(({
            #code
            #result = #found;
            #result.value()
        }))
    }

    /// The argument converted for `slot`. `label` says which argument of what it is.
    pub(super) fn converted(
        &mut self,
        slot: &TokenStream,
        argument: &Ident,
        label: &str,
        span: Span,
    ) -> TokenStream {
        let site = self.site(span);
        let message =
            Message::new(format!("{} must be `{{P}}`, but it is `{{A}}`", verbatim(label)));
        let message = message
            .code(Code::ArgumentType { parameter: verbatim(label), wanted: "{P}".to_owned() })
            .note("pass a value of that type, or change the parameter")
            .note(COPY)
            .note(AWAIT);
        let Extras { handle, declared, is_logical } = &self.extras[argument];
        let handle = handle.iter();
        let truth =
            is_logical.then(|| self.unchecked_test(&quote!(#argument.val()), span)).into_iter();
        let conversion = quote!(#slot.argument(&#argument, #declared, #label, #site) #(.with_truth(#truth))* #(.or_handle(&#handle))*);
        self.type_checks.check(&conversion, span, message.form(Form::Conversion))
    }

    /// What the helper gives, or `NotFound`.
    fn helper(&mut self, call: &Call, arguments: &Arguments, keeping: Keeping) -> TokenStream {
        let (helper, Name { text, span, .. }) = (&arguments.helper, &call.name);
        let mut index = quote!(__sb::First);
        let mut positional = Vec::new();
        for (at, argument) in arguments.positional.iter().enumerate() {
            let label = format!("argument {} of `{text}`", at + 1);
            positional.push(self.converted(
                &quote!(#helper.position::<#index>()),
                argument,
                &label,
                *span,
            ));
            index = quote!(__sb::Next<#index>);
        }
        let keywords: Vec<TokenStream> = (call.keywords.iter().zip(&arguments.keywords))
            .map(|((keyword, _), argument)| self.keyword(helper, text, keyword, argument))
            .collect();
        let given = match (positional.len(), keywords.len()) {
            (1, 0) => "1 argument".to_owned(),
            (count, 0) => format!("{count} arguments"),
            (count, named) => format!("{count} positional and {named} keyword arguments"),
        };
        let message =
            Message::new(format!("`{}` cannot be called with {given} here", verbatim(text)))
                .form(Form::Call)
                .note(
                    "it has {__REQUIRED} required and {__OPTIONAL} optional parameters, each to \
                     be given once; a `#[context]` parameter must take `&{A}`",
                );
        let [positional, keywords] =
            [positional, keywords].map(|list| nested_pairs(list.into_iter()));
        let site = self.site(*span);
        let missing = Message::new(format!("`{}` needs an argument for `{{A}}`", verbatim(text)))
            .note("add it in its place, or by its name; or make the parameter an `Option`");
        let bound = quote!(#helper.bind(__context, #positional, #keywords, #site).complete());
        let bound = self.type_checks.check(&bound, *span, missing);
        let bound = self.type_checks.check(&bound, *span, message);
        // A generic helper's own bounds are checked at this call, where we cannot word the error.
        let callee = &arguments.callee;
        let called = self.positions.blamed(&quote!(#callee.0.call(__arguments)), *span);
        let called = quote!(({
            let __arguments = #bound;
            #called
        }));
        self.settle(&called, *span, keeping)
    }

    /// A keyword argument of the helper `name`, with its slot.
    fn keyword(
        &mut self,
        helper: &Ident,
        name: &str,
        keyword: &Name,
        argument: &Ident,
    ) -> TokenStream {
        let (Name { text, span, .. }, key) = (keyword, names::keyword_key(&keyword.text));
        let message = Message::new(verbatim(&format!("`{name}` has no parameter `{text}`"))).note(
            "a keyword names one of the function's parameters, unless one of them is marked \
             `#[keywords]`",
        );
        let slot = self.type_checks.check(
            &quote!(#helper.keyword(__sb::Key::<#key>).__slot()),
            *span,
            message,
        );
        let converted =
            self.converted(&quote!(__slot), argument, &format!("`{text}` of `{name}`"), *span);
        quote!({
            let __slot = #slot;
            let __passed = #converted;
            (__slot, #text, __passed)
        })
    }

    fn method_call(
        &mut self,
        receiver: &TokenStream,
        name: &Name,
        arguments: &[Ident],
        lacking: Lacking,
        keeping: Keeping,
    ) -> TokenStream {
        let word = names::identifier(&names::snake_case(&name.text));
        let generic = generic_argument(&word, arguments.len());
        let convert = |(at, argument)| {
            let label = format!("argument {} of `{}`", at + 1, name.text);
            let slot = match generic {
                Some((position, _)) if position == at => quote!(__generic),
                _ => quote!(__sb::UNDECLARED),
            };
            self.converted(&slot, argument, &label, name.span)
        };
        let converted: Vec<TokenStream> = arguments.iter().enumerate().map(convert).collect();
        let passed: Vec<Ident> =
            (1..=arguments.len()).map(|at| tokens::local("passed", at)).collect();
        let method = names::token(&word, proc_macro2::Span::call_site());
        let call = quote!(__receiver.#method(#(#passed),*));
        let call = match lacking {
            Lacking::NotFound => self.declarations.with_fallback(&call, &word, arguments.len()),
            Lacking::Error => self.positions.blamed(&call, name.span),
        };
        let receiver = match generic {
            Some((_, method)) => {
                let method = proc_macro2::Ident::new(method, proc_macro2::Span::call_site());
                quote!(__sb::probe((#receiver, __sb::#method)).__generic())
            }
            None => quote!((#receiver, ())),
        };
        let called = quote! {
            __sb::called(match #receiver {
                (__sb::Some(__receiver), __generic) if !__status.failed() => match (#(#converted.0,)*) {
                    (#(__sb::Some(#passed),)*) => __sb::Some(#call),
                    _ => __sb::None,
                },
                _ => __sb::None,
            })
        };
        self.settle(&called, name.span, keeping)
    }
}
