//! Lists that a template spells. `adapter::list` in the core crate explains those of several types.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use spacebars_syntax::Span;
use spacebars_syntax::ir::Expr;

use super::arguments::ArgumentTaker;
use super::state::Values;
use crate::generate::type_errors::Message;

/// What is inside a list of literals, below all its levels of lists.
#[derive(Clone, Copy, PartialEq)]
enum Leaves {
    /// All strings, or all integers.
    Alike,
    Values,
    /// Lists beside other values. Those can only be printed, so no name may be read on any.
    Uneven,
}

fn items_of(value: &Expr) -> Option<&[Expr]> {
    if let Expr::List(items) = value { Some(items) } else { None }
}

impl Values<'_> {
    /// An array of the literals' own type if they have one, and otherwise of `Value`s. Lists in it
    /// are `Vec`s.
    pub(super) fn list(&mut self, items: &[Expr]) -> TokenStream {
        let mut leaves: Vec<&Expr> = items.iter().collect();
        let mut depth = 0;
        while let Some(inner) = leaves
            .iter()
            .map(|item| items_of(item))
            .collect::<Option<Vec<_>>>()
            .filter(|all| !all.is_empty())
        {
            leaves = inner.into_iter().flatten().collect();
            depth += 1;
        }
        let all = |is: fn(&Expr) -> bool| !leaves.is_empty() && leaves.iter().all(|leaf| is(leaf));
        let leaves = match () {
            () if all(|leaf| matches!(leaf, Expr::Text(_)))
                || all(|leaf| matches!(leaf, Expr::Integer(_))) =>
            {
                Leaves::Alike
            }
            () if leaves.iter().any(|leaf| items_of(leaf).is_some()) => Leaves::Uneven,
            () => Leaves::Values,
        };
        let array = self.array(items, depth, leaves);
        if depth == 0 && leaves == Leaves::Alike {
            quote!(__sb::some(&#array))
        } else {
            self.stored(&array)
        }
    }

    /// `items`, which are lists of lists down to `depth`.
    fn array(&mut self, items: &[Expr], depth: usize, leaves: Leaves) -> TokenStream {
        let mut item = |item: &Expr| match (item, leaves) {
            (Expr::List(inner), _) if depth > 0 => {
                let inner = self.array(inner, depth - 1, leaves);
                quote!(::std::vec::Vec::from(#inner))
            }
            (Expr::Text(text), Leaves::Alike) => quote!(#text),
            (Expr::Integer(number), Leaves::Alike) => quote!(#number),
            _ => {
                let value = self.value(item);
                quote!(__sb::literal(#value))
            }
        };
        let items: Vec<_> = items.iter().map(&mut item).collect();
        match (depth, leaves) {
            (0, Leaves::Values) => quote!(__sb::list([#(#items),*])),
            (0, Leaves::Uneven) => quote!([#(__sb::Computed(#items)),*]),
            _ => quote!([#(#items),*]),
        }
    }

    /// An array of any values that have one type, or that are all simple.
    pub(super) fn items(&mut self, items: &[Expr], span: Span) -> TokenStream {
        let mut code = TokenStream::new();
        let items: Vec<Ident> = items
            .iter()
            .map(|item| self.evaluate(item, None, ArgumentTaker::Builtin, &mut code))
            .collect();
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
