//! Values as their fields and functions declare them, before any `Option` is looked through.
//!
//! Only a few things ask for that: `{{when None}}`, `is_some`, and a parameter of the type
//! `&Option<T>`.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use spacebars_shared::builtins::Operands;
use spacebars_syntax::Span;
use spacebars_syntax::ir::{Asks, Awaited, Expr, Name, Var};

use super::state::{Keeping, Values};
use crate::generate::tokens;
use crate::generate::type_errors::Message;

fn name_of_declared(var: Var) -> Ident {
    tokens::local("declared", var.0)
}

impl Values<'_> {
    /// Notes that `var` is set to `value`.
    pub fn define(&mut self, var: Var, value: &Expr) {
        self.pass_index_on(var, value.unawaited());
        self.definitions.insert(var, value.clone());
        self.offer_declared(var);
    }

    /// Says that whatever sets `var` will also call [`Self::bind_declared`].
    pub fn offer_declared(&mut self, var: Var) {
        self.declared.entry(var).or_default();
    }

    /// Keeps `var` as it is `declared`, if that was wanted. Call it after writing all that can see
    /// it.
    pub fn bind_declared(&self, var: Var, declared: &TokenStream) -> Option<TokenStream> {
        let name = name_of_declared(var);
        (self.declared.get(&var) == Some(&true)).then(|| quote!(let #name = #declared;))
    }

    /// The value that `var` is set to, and what follows that to keep it as it is declared. Call it
    /// after writing all that can see it.
    pub fn value_of_variable(
        &mut self,
        var: Var,
        value: &Expr,
    ) -> (TokenStream, Option<TokenStream>) {
        if self.declared.get(&var) != Some(&true) {
            return (self.value(value), None);
        }
        let (value, declared) = self.with_declared(value);
        (value, self.bind_declared(var, &declared))
    }

    /// The code for `value`, and code that afterwards gives it as it is declared.
    pub(super) fn with_declared(&mut self, value: &Expr) -> (TokenStream, TokenStream) {
        match value {
            Expr::Var(var) if self.stand_ins.contains(var) => {
                (self.value(value), quote!(__StandIn))
            }
            Expr::Var(var) if let Some(is_wanted) = self.declared.get_mut(var) => {
                *is_wanted = true;
                let declared = name_of_declared(*var);
                (self.value(value), quote!(#declared))
            }
            Expr::Gate(inner, keeps, side) => {
                let (value, declared) = self.with_declared(inner);
                (Self::gate(&value, *keeps, *side), Self::gate(&declared, *keeps, *side))
            }
            Expr::Awaited(inner, awaited) => {
                let (value, declared) = self.with_declared(inner);
                let value = self.awaited(&value, awaited);
                (quote!(#value.__peel()), self.awaited(&declared, awaited))
            }
            Expr::Either(keeps, sides) => {
                let [(kept, first), (replaced, second)] =
                    sides.each_ref().map(|side| self.with_declared(side));
                (
                    self.either(*keeps, &kept, &replaced),
                    quote!(__sb::probe((#first, #second)).__declared()),
                )
            }
            _ if value.is_literal()
                || matches!(value, Expr::Var(_) | Expr::Root | Expr::Nothing) =>
            {
                let value = self.value(value);
                (value.clone(), value)
            }
            _ => {
                let (code, peel) = match self.unpeeled(value, Keeping::Collect) {
                    Some(code) => (code, Some(quote!(.__peel()))),
                    None => (self.value(value), None),
                };
                // It is not set where the value is not evaluated.
                let held = self.optional_temporary("declared");
                // Giving `held` itself would hide a mistake in `code` from what follows, which
                // would add errors.
                (quote!(({ let __held = #code; #held = __held; __held })#peel), quote!(#held))
            }
        }
    }

    /// What `value` has resolved to, as that is declared, if it is a `Later`.
    pub(super) fn awaited(&self, value: &TokenStream, awaited: &Awaited) -> TokenStream {
        let Awaited { name: Name { text, span, .. }, asks, .. } = awaited;
        let site = self.site(*span);
        let asks = match *asks {
            Asks::NOTHING => quote!(::NOTHING),
            Asks { pending, rejected } => quote!({ pending: #pending, rejected: #rejected }),
        };
        quote!(#value.__await(__sb::LetValue(#site, #text, __sb::Asks #asks)))
    }

    /// The code for `value`, and code that afterwards says how it can be missing.
    pub(super) fn with_optionality(&mut self, value: &Expr) -> (TokenStream, TokenStream) {
        // The parameters of a template that includes itself are such variables.
        let is_unknown = self.operands_of(value) == Some(Operands::Lookup)
            || matches!(self.definition(value), Expr::Var(var) if !self.declared.contains_key(var));
        let (value, declared) = self.with_declared(value);
        let declared = if is_unknown { quote!(__sb::undeclared()) } else { declared };
        let held = self.optional_temporary("content");
        (quote!(({ #held = #value; #held })), quote!(__sb::probe((#held, #declared)).__optional()))
    }

    /// The subject of a `#match` whose `{{when}}` at `span` asks for `Some` or `None`.
    pub(super) fn optional(&mut self, value: &Expr, span: Span, has_some: bool) -> TokenStream {
        let message = Message::new(
            "this asks whether an `Option` holds a value, but the `#match` is on a `{A}`",
        )
        .note(
            "for a variant of your own enum, write its path, as in `{{{{when Access::None}}}}`; \
             to ask whether an entry is there, add `{{{{when Some}}}}`; for any other value, use \
             `#if` or `#with`",
        );
        let (value, optionality) = self.with_optionality(value);
        let asked = if has_some { quote!(has_some) } else { quote!(has_none) };
        let check = self.type_checks.check(&quote!(#optionality.#asked()), span, message);
        quote!(({
            let __subject = #value;
            let () = #check;
            __subject
        }))
    }
}
