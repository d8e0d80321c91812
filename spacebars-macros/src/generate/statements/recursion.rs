//! Templates that include themselves.

use proc_macro2::TokenStream;
use quote::quote;
use spacebars_syntax::Span;
use spacebars_syntax::ir::{Expr, Function, Var};

use super::state::Statements;
use crate::generate::recursion::{Recursion, settled};

impl Statements<'_> {
    pub(super) fn define(&mut self, function: &Function) -> TokenStream {
        let &Function { id, ref parameters, ref body, span } = function;
        let arguments: &[&Expr] = &Vec::from_iter(parameters.iter().map(|(_, value)| value));
        let parameters: &[Var] = &Vec::from_iter(parameters.iter().map(|(var, _)| *var));
        self.functions.insert(id, parameters.to_vec());
        let body =
            settled(self, |this| this.values.used(parameters).len(), |this| this.branch(body));
        let body = self.writing(&body);
        let used = self.values.used(parameters).into_iter();
        let shared: TokenStream = used.map(|(_, var)| self.shared_in(Some(var))).collect();
        let position = self.values.position(span);
        let recursion = Recursion { id, parameters, arguments, position, handed_on: quote!(()) };
        let (before, call) =
            recursion.define(&quote!(()), &quote!(#shared #body), &mut self.values);
        quote!({ #before __out.lend(|__buffer| #call); })
    }

    pub(super) fn recur(&mut self, id: usize, arguments: &[Expr], span: Span) -> TokenStream {
        let recursion = Recursion {
            id,
            parameters: self.functions.get(&id).map_or(&[], Vec::as_slice),
            arguments: &Vec::from_iter(arguments),
            position: self.values.position(span),
            handed_on: quote!(()),
        };
        let (before, call) = recursion.recur(&mut self.values);
        let call = self.values.positions.blamed(&call, span);
        quote!({ #before __out.lend(|__buffer| #call); })
    }
}
