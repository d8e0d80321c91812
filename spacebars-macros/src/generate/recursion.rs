//! The function for a template that includes itself, in a compiled body and in an accessor alike.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use spacebars_syntax::ir::{Expr, Var};

use super::tokens;
use super::values::Values;

/// One call of the function for a template that includes itself.
pub(super) struct Recursion<'a> {
    pub id: usize,
    pub parameters: &'a [Var],
    pub arguments: &'a [&'a Expr],
    /// Where the tag stands.
    pub position: TokenStream,
    /// What every level is passed beside the parameters. It serves as a value and as a pattern.
    pub handed_on: TokenStream,
}

/// The body that `write` gives, once writing it again uses no further parameter.
///
/// An unused parameter is left out, since its type may differ from level to level. But passing
/// one on can use another. `count_used` says how many are used so far.
pub(super) fn settled<Writer>(
    writer: &mut Writer,
    count_used: impl Fn(&Writer) -> usize,
    write: impl Fn(&mut Writer) -> TokenStream,
) -> TokenStream {
    loop {
        let before = count_used(writer);
        let body = write(writer);
        if count_used(writer) == before {
            return body;
        }
    }
}

impl Values<'_> {
    /// Those of `parameters` that are read, with their places among all.
    pub(super) fn used(&self, parameters: &[Var]) -> Vec<(usize, Var)> {
        parameters.iter().copied().enumerate().filter(|(_, var)| self.is_used(*var)).collect()
    }
}

impl Recursion<'_> {
    /// What evaluates the arguments for the `used` parameters, and the variables that it sets.
    fn pass(&self, used: &[(usize, Var)], values: &mut Values<'_>) -> (TokenStream, Vec<Ident>) {
        let names: Vec<Ident> = used.iter().map(|(at, _)| tokens::local("passed", *at)).collect();
        let arguments =
            used.iter().map(|(at, _)| *self.arguments.get(*at).unwrap_or(&&Expr::Unset));
        let arguments: Vec<TokenStream> = arguments.map(|value| values.value(value)).collect();
        let temporaries = values.temporaries();
        (quote!(#temporaries #(let #names = #arguments;)*), names)
    }

    /// What prepares the outermost call, and that call, which runs `body` at each level.
    pub fn define(
        &self,
        type_handed_on: &TokenStream,
        body: &TokenStream,
        values: &mut Values<'_>,
    ) -> (TokenStream, TokenStream) {
        let Self { id, position, handed_on, .. } = self;
        let used = values.used(self.parameters);
        let (evaluated, passed) = self.pass(&used, values);
        let types = used.iter().map(|(at, _)| format_ident!("Passed{at}"));
        let parameters = used.iter().map(|(_, var)| values.name_of(*var));
        let start = tokens::local("start", *id);
        let again = tokens::local("again", *id);
        let level = quote!(&|__buffer, #again, #handed_on, #(#parameters),*| { #body });
        (
            quote!(__sb::recursion!(#start(#type_handed_on; #(#passed: #types),*)); #evaluated),
            quote!(#start(__buffer, #position, #handed_on, #(#passed,)* #level)),
        )
    }

    /// What prepares a call from inside the function, and that call.
    pub fn recur(&self, values: &mut Values<'_>) -> (TokenStream, TokenStream) {
        let Self { id, position, handed_on, .. } = self;
        let (evaluated, passed) = self.pass(&values.used(self.parameters), values);
        let again = tokens::local("again", *id);
        (evaluated, quote!(#again(__buffer, #position, #handed_on, #(#passed),*)))
    }
}
