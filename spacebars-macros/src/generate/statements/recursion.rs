//! Templates that include themselves.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use spacebars_syntax::Span;
use spacebars_syntax::ir::{Expr, Function, Var};

use super::state::Statements;
use crate::generate::tokens;

impl Statements<'_> {
    /// The parameters of the function `id` that are used, with their places among all.
    fn used_parameters(&self, id: usize) -> Vec<(usize, Var)> {
        let all = self.functions.get(&id).into_iter().flatten().copied().enumerate();
        all.filter(|(_, var)| self.values.is_used(*var)).collect()
    }

    /// Evaluates the arguments for those parameters, and lists their variables.
    fn pass(&mut self, id: usize, arguments: &[&Expr]) -> (TokenStream, Vec<Ident>) {
        let used = self.used_parameters(id);
        let names: Vec<Ident> = used.iter().map(|(at, _)| tokens::local("passed", *at)).collect();
        let values: Vec<TokenStream> = used
            .iter()
            .map(|(at, _)| self.values.value(arguments.get(*at).unwrap_or(&&Expr::Unset)))
            .collect();
        let temporaries = self.values.temporaries();
        (quote!(#temporaries #(let #names = #values;)*), names)
    }

    pub(super) fn define(&mut self, function: &Function) -> TokenStream {
        let Function { id, parameters, body, span } = function;
        self.functions.insert(*id, parameters.iter().map(|(var, _)| *var).collect());
        // An unused parameter is left out, since its type may differ from level to level. Passing
        // one on can use another, so this repeats until nothing more is used.
        let (body, used) = loop {
            let used = self.used_parameters(*id);
            let body = self.branch(body);
            if self.used_parameters(*id) == used {
                break (self.writing(&body), used);
            }
        };
        let shared: TokenStream = used.iter().map(|(_, var)| self.shared_in(Some(*var))).collect();
        let (evaluated, passed) =
            self.pass(*id, &parameters.iter().map(|(_, value)| value).collect::<Vec<_>>());
        let types = used.iter().map(|(at, _)| format_ident!("Passed{at}"));
        let parameters = used.iter().map(|(_, var)| self.values.name_of(*var));
        let (start, again) = (tokens::local("start", *id), tokens::local("again", *id));
        let position = self.values.position(*span);
        quote!({
            __sb::recursion!(#start((); #(#passed: #types),*));
            #evaluated
            __out.lend(|__buffer| {
                #start(__buffer, #position, (), #(#passed,)* &|__buffer, #again, (), #(#parameters),*| {
                    #shared
                    #body
                })
            });
        })
    }

    pub(super) fn recur(&mut self, id: usize, arguments: &[Expr], span: Span) -> TokenStream {
        let (evaluated, passed) = self.pass(id, &arguments.iter().collect::<Vec<_>>());
        let (again, position) = (tokens::local("again", id), self.values.position(span));
        let call = self
            .values
            .positions
            .blamed(&quote!(#again(__buffer, #position, (), #(#passed),*)), span);
        quote!({
            #evaluated
            __out.lend(|__buffer| #call);
        })
    }
}
