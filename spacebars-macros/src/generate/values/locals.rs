//! The Rust variables that `template!` captures.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use spacebars_syntax::Root;
use spacebars_syntax::accessors::Reach;
use spacebars_syntax::ir::{Expr, Name, Side, Standing, Var};

use super::state::{Keeping, Values};
use super::step::{Base, Spelled};
use crate::generate::Local;
use crate::names;

/// The block that must have kept its context for `value` to be the root.
fn block_around(value: &Expr) -> Option<Var> {
    match value {
        Expr::UnlessHelper(inner, _) => block_around(inner),
        Expr::Gate(inner, keeps, Side::Kept) if matches!(**inner, Expr::Root) => Some(keeps.block),
        _ => None,
    }
}

impl Values<'_> {
    /// A named value of `template!`, or a variable in its scope.
    pub(super) fn local(&mut self, name: &Name) -> TokenStream {
        self.local_behind(name, Vec::new())
    }

    fn local_behind(&mut self, name: &Name, blocks: Vec<String>) -> TokenStream {
        let spelled = Spelled::of(name);
        let place = self.member(name, &spelled).map_or_else(
            || {
                let is_constant = name.text.len() > 1
                    && names::is_identifier(&name.text)
                    && !name.text.contains(char::is_lowercase);
                let word = if is_constant { name.text.clone() } else { spelled.word.clone() };
                let origin = self.positions.origin(name.span, None);
                let at = self.declarations.local(Local { name: word, blocks, origin });
                format_ident!("__local_{}", self.subject.members.len() + at).into_token_stream()
            },
            |(_, place)| place,
        );
        quote!(__sb::some(&#place))
    }

    /// The names of the Handlebars blocks around a step on the root, each a helper or a section.
    fn blocks_around(&self, base: &Expr) -> Option<Vec<String>> {
        let mut block = Some(block_around(base)?);
        let mut names = Vec::new();
        while let Some(item) = block {
            let (name, outer) = self.sections.get(&item)?;
            names.push(names::snake_case(name));
            block = *outer;
        }
        Some(names)
    }

    /// Whether `name` is a variable, if the blocks around it turn out to be helpers.
    pub(super) fn may_be_local(&self, base: &Expr, name: &Name, standing: Standing) -> bool {
        let word = Spelled::of(name).word;
        let is_usable = |block: &String| names::may_name_a_helper(block) && *block != word;
        matches!(self.subject.root, Root::Locals)
            && standing != Standing::AfterDot
            && !self.has_member(name)
            && names::is_identifier(&word)
            && self.blocks_around(base).is_some_and(|blocks| blocks.iter().all(is_usable))
    }

    /// The variable in scope that `name` means inside blocks, or else what the name is on the root.
    pub(super) fn local_in_blocks(
        &mut self,
        base: &Expr,
        name: &Name,
        standing: Standing,
        keeping: Keeping,
    ) -> TokenStream {
        let local = self.local_behind(name, self.blocks_around(base).unwrap_or_default());
        let base = self.value(base);
        let helper = self.helper_variable(name, Reach::Called);
        let data = self.step(
            Base::Root(quote!(#base.if_kept(__variable.1))),
            name,
            standing,
            keeping,
            None,
        );
        let value = self.otherwise(
            &quote!(__variable.0.if_replaced(__variable.1).if_kept(#helper.1)),
            &quote!(#data.__peel()),
        );
        quote!(({
            let __variable = #local.__peel().__constant();
            #value
        }))
    }
}
