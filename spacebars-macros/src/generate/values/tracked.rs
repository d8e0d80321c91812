//! The values that a `{{#*tracked}}` block names.

use proc_macro2::TokenStream;
use quote::quote;
use spacebars_syntax::Span;
use spacebars_syntax::ir::Expr;

use super::state::Values;

impl Values<'_> {
    /// Statements that make `__inputs` of `named`, each checked to be of a type that is tracked.
    pub fn inputs(&mut self, named: &[(Expr, Span)]) -> TokenStream {
        let mut code = quote! {
            static __SITE: ::core::primitive::u8 = 0;
            let mut __inputs = __sb::Inputs::new(__status, &__SITE, || ());
        };
        for (value, span) in named {
            let message = (self.about(*span, "whose changes a `#*tracked` block cannot see"))
                .note(
                    "hold it in a `live::Tracked` or a `live::Shared`; or name a string, or a \
                     small value that is `Copy` and `Debug`",
                )
                .note(
                    "what those two hold must be `Sync` and derive `PartialEq`, which shows that \
                     it has no lock, cell, `Shared` or `Child` that could change unseen",
                );
            let (value, declared) = self.with_declared(value);
            let added = quote!(__sb::probe((#declared, __value)).__track(&mut __inputs));
            let added = self.type_checks.check(&added, *span, message);
            code.extend(quote!({
                let __value = #value;
                let () = #added;
            }));
        }
        code
    }

    /// The condition of a block that is not being recorded. It holds, once its types are checked.
    pub(super) fn always_rendered(&mut self, named: &[(Expr, Span)]) -> TokenStream {
        let inputs = cfg!(feature = "live").then(|| self.inputs(named));
        quote!(({
            if false { #inputs }
            __sb::some(&true)
        }))
    }
}
