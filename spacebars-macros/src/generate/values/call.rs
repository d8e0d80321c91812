//! Calls of helpers and of the data's methods.
//!
//! Whether a helper exists is known only to rustc. So a call is always written out, along with
//! what stands in if there is none, and types make one of the two harmless.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use spacebars_shared::attribute::may_have_a_role;
use spacebars_syntax::Span;
use spacebars_syntax::ir::{Call, Name};
use spacebars_syntax::report::Code;

use super::rivals::may_be_a_method;
use super::state::{Extras, Keeping, Values};

use super::uses::AWAIT;
use crate::generate::tokens;
use crate::generate::type_errors::{CheckForm, Message, Note, verbatim};
use crate::names::{self, nested_pairs};

const COPY: Note = Note::WithoutCommand(
    "if both are the same, the parameter needs a copy: take `&{A}` instead, or derive `Clone`",
);

const KEYWORDS: &str = "a keyword names a helper's parameter, a component's field or a slot's \
    argument, unless one is marked `#[keywords]`";
const ATTRIBUTES: &str = "`Attributes` take the names of HTML, any name with a hyphen, and \
    `on:click=(action save)`";

/// The evaluated arguments of a call.
pub(super) struct CallArguments {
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
    /// The helper's result, or else that of the context's method, or else the error `unknown`,
    /// which is left out if that has been checked before.
    pub(super) fn helper_or_method(
        &mut self,
        call: &Call,
        arguments: &CallArguments,
        unknown: Option<Message>,
        keeping: Keeping,
    ) -> TokenStream {
        let CallArguments { helper, code, positional, .. } = arguments;
        let mut called = self.helper(call, arguments);
        if may_be_a_method(call) {
            let context = quote!(__context.if_kept(#helper.1).__context_receiver());
            let method = self.method_call(&context, &call.name, positional, Lacking::NotFound);
            called = quote!(#helper.or(#called, #method));
        }
        let mut found = self.settle(&called, call.name.span, keeping);
        if let Some(unknown) = unknown {
            found = self.type_checks.check(&found, call.name.span, unknown);
        }
        self.result(code, &found)
    }

    pub(super) fn helper_or_data(
        &mut self,
        call: &Call,
        arguments: &CallArguments,
        data: &TokenStream,
        keeping: Keeping,
    ) -> TokenStream {
        let helper = &arguments.helper;
        let called = self.helper_or_method(call, arguments, None, keeping);
        let data = quote!(if __sb::keeps(#helper.1) { #data } else { __Val::MISSING });
        quote!(#helper.or(#called.__peel(), #data))
    }

    /// The result of the user's helper that has the name of one of ours, or else `ours`.
    pub(super) fn helper_or_ours(
        &mut self,
        call: &Call,
        arguments: &CallArguments,
        ours: &TokenStream,
        keeping: Keeping,
    ) -> TokenStream {
        let CallArguments { callee, helper, code, positional, keywords } = arguments;
        let Name { text, span, .. } = &call.name;
        let called = if keywords.is_empty() {
            let site = self.site(*span);
            let positional = nested_pairs(positional.iter().map(|argument| quote!(&#argument)));
            let bound = quote!(#helper.overriding(#text, __context, #positional, #site));
            self.positions.blamed(&quote!(#callee.0.call(#bound)), *span)
        } else {
            self.helper(call, arguments)
        };
        let settled = self.settle(&called, *span, keeping);
        let result = self.temporary("result");
        quote!(({
            #code
            #result = #settled;
            #helper.or(#result.value().__peel(), #ours)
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
        let called = self.method_call(&quote!(#receiver), name, arguments, Lacking::Error);
        self.result(code, &self.settle(&called, name.span, keeping))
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
        let position = self.position(span);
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
        let conversion = quote!(
            #slot.argument(&#argument, #declared, #label, __status, #position)
            #(.with_truth(#truth))* #(.or_handle(&#handle))*
        );
        self.type_checks.check(&conversion, span, message.form(CheckForm::Conversion))
    }

    /// The call of the helper, which gives `NoMethod` if there is none.
    pub(super) fn helper(&mut self, call: &Call, arguments: &CallArguments) -> TokenStream {
        let helper = &arguments.helper;
        let Name { text, span, .. } = &call.name;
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
        let keywords: Vec<TokenStream> = (arguments.keywords.iter().enumerate())
            .map(|(index, argument)| self.keyword(helper, call, index, argument))
            .collect();
        let given = match (positional.len(), keywords.len()) {
            (1, 0) => "1 argument".to_owned(),
            (count, 0) => format!("{count} arguments"),
            (count, named) => format!("{count} positional and {named} keyword arguments"),
        };
        let message =
            Message::new(format!("`{}` cannot be called with {given} here", verbatim(text)))
                .form(CheckForm::Call)
                .note(
                    "it has {__REQUIRED} required and {__OPTIONAL} optional parameters, each to \
                     be given once; a `#[context]` parameter must take `&{A}`",
                );
        let [positional, keywords] =
            [positional, keywords].map(|list| nested_pairs(list.into_iter()));
        let missing = Message::new(format!("`{}` needs an argument for `{{A}}`", verbatim(text)))
            .note("add it in its place, or by its name; or make the parameter an `Option`");
        let bound = quote!(#helper.bind(__context, #positional, #keywords, __status).complete());
        let bound = self.type_checks.check(&bound, *span, missing);
        let bound = self.type_checks.check(&bound, *span, message);
        // A generic helper's own bounds are checked at this call, where we cannot word the error.
        let callee = &arguments.callee;
        let called = self.positions.blamed(&quote!(#callee.0.call(__arguments)), *span);
        quote!(({
            let __arguments = #bound;
            #called
        }))
    }

    /// The keyword argument of `call` at `index`, with its slot.
    fn keyword(
        &mut self,
        helper: &Ident,
        call: &Call,
        index: usize,
        argument: &Ident,
    ) -> TokenStream {
        let name = &call.name.text;
        let Name { text, span, .. } = &call.keywords[index].0;
        let key = names::keyword_key(text);
        let message = Message::new(verbatim(&format!("`{name}` has no parameter `{text}`")));
        let (kind, message) = match call.may_be_attribute(index) {
            true => (quote!(attribute), message.note(KEYWORDS)),
            false => (quote!(keyword), message.note(KEYWORDS).note(ATTRIBUTES)),
        };
        let slot = self.type_checks.check(
            &quote!(#helper.#kind(__sb::Key::<#key>).__slot()),
            *span,
            message,
        );
        let converted =
            self.converted(&quote!(__slot), argument, &format!("`{text}` of `{name}`"), *span);
        let is_literal = call.literal_keywords.binary_search(&index).is_ok();
        let keyword = match may_have_a_role(text) {
            true => quote!(__sb::SpecialKeyword(#text, #is_literal)),
            false => quote!(#text),
        };
        quote!({
            let __slot = #slot;
            let __passed = #converted;
            (__slot, #keyword, __passed)
        })
    }

    fn method_call(
        &mut self,
        receiver: &TokenStream,
        name: &Name,
        arguments: &[Ident],
        lacking: Lacking,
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
        let has_receiver = match generic {
            Some((_, method)) => {
                let method = Ident::new(method, proc_macro2::Span::call_site());
                let probed = quote!(__sb::probe((#receiver, __sb::#method)).__generic());
                quote!(let (__Some(__receiver), __generic) = #probed)
            }
            None => quote!(let __Some(__receiver) = #receiver),
        };
        quote!(__sb::called(
            if #has_receiver && !__status.failed() #(&& let __Some(#passed) = #converted.0)* {
                __Some(#call)
            } else {
                __None
            }
        ))
    }
}
