//! Evaluates the arguments of a call, and picks the kind of call that takes them.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use spacebars_shared::builtins::Builtin;
use spacebars_syntax::accessors::Reach;
use spacebars_syntax::ir::{Call, Expr};

use super::call::CallArguments;
use super::rivals::is_reserved;
use super::state::{Extras, Keeping, Values};

/// What takes an argument.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ArgumentTaker {
    /// A helper or a method, whose parameter may be a `&Option<T>`.
    Function,
    Builtin,
}

impl Values<'_> {
    /// Adds to `code` what evaluates `value`, if `guard` holds, and gives the argument's variable.
    pub(super) fn evaluate(
        &mut self,
        value: &Expr,
        guard: Option<&TokenStream>,
        taker: ArgumentTaker,
        code: &mut TokenStream,
    ) -> Ident {
        let may_be_handle = cfg!(feature = "live") && !self.is_literal(value);
        let is_logical = self.is_logical(value);
        let (mut value, declared) = match taker {
            ArgumentTaker::Function => self.with_declared(value),
            ArgumentTaker::Builtin => (self.value(value), quote!(())),
        };
        if let Some(guard) = guard {
            value = quote!((if #guard { #value } else { __Val::MISSING }));
        }
        let handle = may_be_handle.then(|| self.temporary("handle"));
        let argument = self.temporary("argument");
        if let Some(handle) = &handle {
            code.extend(quote!(#handle = #value.__handle();));
            value = quote!(#handle.content(__status));
        }
        self.extras.insert(argument.clone(), Extras { handle, declared, is_logical });
        code.extend(quote!(#argument = #value.__class();));
        argument
    }

    pub(super) fn arguments(&mut self, call: &Call, builtin: Option<&Builtin>) -> CallArguments {
        let helper = self.helper_variable(&call.name, Reach::Called);
        let taker = if Builtin::named(&call.name.text).is_some() {
            ArgumentTaker::Builtin
        } else {
            ArgumentTaker::Function
        };
        if taker == ArgumentTaker::Function {
            self.declarations.called.push(helper.clone());
        }
        let mut code = TokenStream::new();
        let mut positional = Vec::new();
        for value in &call.positional {
            let is_needed =
                builtin.and_then(|builtin| self.needs_more(builtin, &positional, call.name.span));
            let guard = is_needed.map(|is_needed| quote!(!__sb::keeps(#helper.1) || #is_needed));
            positional.push(self.evaluate(value, guard.as_ref(), taker, &mut code));
        }
        let keywords: Vec<Ident> = call
            .keywords
            .iter()
            .map(|(_, value)| self.evaluate(value, None, taker, &mut code))
            .collect();
        let context = self.value(&call.context);
        code.extend(quote!(let __context = #context;));
        let is_read =
            |value: &&Expr| !self.is_literal(value) && !matches!(value, Expr::Nothing | Expr::Root);
        let mut callee = helper.clone();
        // What replaces a built-in is called with no checks of ours, which could repeat an error.
        let has_checks = builtin.is_none() || !keywords.is_empty();
        if has_checks && call.parts().iter().chain([&&call.context]).any(is_read) {
            let all = positional.iter().chain(&keywords);
            callee = self.fresh("callee");
            code.extend(quote! {
                let #callee = &#helper;
                let #helper = (#helper, (__context, #(#all),*)).__unless_wrong();
            });
        }
        CallArguments { callee, helper, code, positional, keywords }
    }

    /// A call that fits the built-in of its name.
    pub(super) fn builtin_call(&mut self, call: &Call, keeping: Keeping) -> TokenStream {
        self.unknown_name = None;
        let Some(builtin) = Builtin::named(&call.name.text) else { return quote!(__sb::null()) };
        let arguments = self.arguments(call, Some(builtin));
        let ours = self.builtin(builtin, call, &arguments);
        self.helper_or_ours(call, &arguments, &ours, keeping)
    }

    /// Any other call, which must be of a helper or of a method. Its result is not peeled.
    pub(super) fn users_call(&mut self, call: &Call, keeping: Keeping) -> TokenStream {
        let misuse = call.builtin(cfg!(feature = "dates")).and_then(Result::err);
        let is_suspect = misuse.is_some() || is_reserved(call);
        let unknown = self.unknown_name.take().unwrap_or_else(|| self.no_such_helper(call, misuse));
        if !is_suspect {
            let arguments = self.arguments(call, None);
            return self.helper_or_method(call, &arguments, Some(unknown), keeping);
        }
        let (check, call) = self.require_users_own(call, unknown);
        let arguments = self.arguments(&call, None);
        let called = self.helper_or_method(&call, &arguments, None, keeping);
        quote!(({ #check #called }))
    }
}
