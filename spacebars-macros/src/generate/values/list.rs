//! Lists that a template spells. `adapter::list` in the core crate explains those of several types.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use spacebars_syntax::Span;
use spacebars_syntax::ir::Expr;

use super::arguments::Taker;
use super::state::Values;
use crate::generate::type_errors::Message;

impl Values<'_> {
    /// An array of the literals' own type if they have one, and otherwise of `Value`s.
    pub(super) fn list(&mut self, items: &[Expr]) -> TokenStream {
        let own = |item: &Expr| match item {
            Expr::Text(text) if matches!(items[0], Expr::Text(_)) => Some(quote!(#text)),
            Expr::Integer(number) if matches!(items[0], Expr::Integer(_)) => Some(quote!(#number)),
            _ => None,
        };
        if let Some(all) =
            items.iter().map(own).collect::<Option<Vec<_>>>().filter(|all| !all.is_empty())
        {
            return quote!(__sb::some(&[#(#all),*]));
        }
        let (count, items) =
            (items.len(), items.iter().map(|item| self.value(item)).collect::<Vec<_>>());
        self.stored(&quote!(__sb::list::<#count>([#(__sb::literal(#items)),*])))
    }

    /// An array of any values that have one type, or that are all simple.
    pub(super) fn items(&mut self, items: &[Expr], span: Span) -> TokenStream {
        let mut code = TokenStream::new();
        let items: Vec<Ident> =
            items.iter().map(|item| self.evaluate(item, None, Taker::Builtin, &mut code)).collect();
        let message = Message::new("this list has a `{A}` among items of another type").note(
            "its items must have one type, or all be strings, numbers, booleans or JSON; for a \
             value's text, write `(concat value)`",
        );
        let first = &items[0];
        let mut kind = quote!(#first.as_first_item());
        for item in &items[1..] {
            code.extend(quote!(let __kind = #kind;));
            kind = self.type_checks.check(
                &quote!(__sb::probe((__kind, #item)).__with_item()),
                span,
                message.clone(),
            );
        }
        let list = self.stored(&quote!([#(__kind.item(&#items)),*]));
        quote!(({
            #code
            let __kind = #kind;
            #list
        }))
    }
}
