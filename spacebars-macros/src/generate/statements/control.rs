//! Conditions, loops and matches.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use spacebars_syntax::ir::{Condition, Each, Expr, Match, Node, Turn, Var};
use spacebars_syntax::{Dialect, Span};

use super::state::Statements;
use crate::generate::tokens;
use crate::generate::values::{Keeping, Use, content, pattern};

impl Statements<'_> {
    pub(super) fn if_block(
        &mut self,
        condition: &Condition,
        then: &[Node],
        otherwise: &[Node],
    ) -> TokenStream {
        let (value, test) = match condition {
            Condition::Truthy(Expr::Tracked(named), _) if self.records() => {
                return self.tracked(named, then);
            }
            Condition::Truthy(value, span) => {
                let value = self.values.value_for(value, Use::Test, *span);
                (value, self.values.test(&quote!(__tested), *span))
            }
            Condition::TruthyOrZero(value, span) => {
                let value = self.values.value(value);
                let test = self.values.test(&quote!(__tested), *span);
                let test = quote!(#test || __tested.__class().is_zero());
                (self.values.seen(&value, Use::Test, *span), test)
            }
            Condition::Is(value, text, _) => {
                (self.values.value(value), quote!(__tested.__class().is(#text)))
            }
            // Only a registry asks this.
            Condition::NamesTemplate(value, ..) | Condition::Precedes(value, ..) => {
                (self.values.value(value), quote!(false))
            }
            Condition::CompletesReference(value, _) => {
                (self.values.value(value), quote!(__tested.__class().completes_reference()))
            }
        };
        let temporaries = self.values.temporaries();
        // What the condition holds, such as a lock's guard, is dropped before the branch runs.
        let condition = quote!(({
            #temporaries
            let __tested = #value;
            #test
        }));
        self.branches(&condition, then, otherwise)
    }

    /// A branch that a live view renders only if one of the `named` values has changed.
    fn tracked(&mut self, named: &[(Expr, Span)], body: &[Node]) -> TokenStream {
        let inputs = self.values.inputs(named);
        let temporaries = self.values.temporaries();
        let was_in_tracked = std::mem::replace(&mut self.values.is_in_tracked, true);
        let body = self.branch(body);
        self.values.is_in_tracked = was_in_tracked;
        quote!({
            let __block = if __out.is_recording() {
                #temporaries
                #inputs
                __out.lend(|__buffer| __sb::TrackedBlock::new(__buffer, __inputs))
            } else {
                __sb::TrackedBlock::Plain
            };
            if __block.renders() {
                #body
                __out.lend(|__buffer| __block.leave(__buffer));
            }
        })
    }

    fn branches(
        &mut self,
        condition: &TokenStream,
        then: &[Node],
        otherwise: &[Node],
    ) -> TokenStream {
        let then = self.branch(then);
        let otherwise = self.branch(otherwise);
        let otherwise = (!otherwise.is_empty()).then(|| quote!(else { #otherwise }));
        quote!(if #condition { #then } #otherwise)
    }

    /// The body of a loop, whose items are identified by their own keys or else by `fallback`.
    pub(super) fn turn(&mut self, turn: Turn, body: &[Node], fallback: Option<Var>) -> TokenStream {
        let Turn { item, index, key, first, last } = turn;
        for (var, role) in
            [(item, "item"), (index, "index"), (key, "key"), (first, "first"), (last, "last")]
        {
            self.values.describe(var, role);
        }
        self.values.items.insert(index, item);
        self.values.offer_declared(item);
        if !self.records() {
            return self.branch(body);
        }
        let item = self.values.name_of(item);
        let fallback = fallback.map(|var| self.values.variable(var)).map_or(
            quote!(0),
            |key| quote!(__sb::unless_position(&__sb::key_of(__key, __count), #key.__key(0))),
        );
        self.keyed_branch(
            body,
            &quote!(if __out.is_recording() { #item.__key(#fallback) } else { 0 }),
        )
    }

    /// Declares those of a turn's variables that its body has used.
    pub(super) fn bind_turn(
        &mut self,
        turn: Turn,
        [index, key, first, last]: [TokenStream; 4],
    ) -> TokenStream {
        let mut code = self.bind_item(turn.item, &quote!(__sb::some(__item)));
        let all = [(turn.index, index), (turn.key, key), (turn.first, first), (turn.last, last)];
        code.extend(all.into_iter().filter_map(|(var, value)| self.bind_if_used(var, &value)));
        code
    }

    pub(super) fn each(&mut self, each: &Each) -> TokenStream {
        let strict = tokens::option(
            (each.dialect == Dialect::Spacebars).then(|| self.values.site(each.span)),
        );
        let sequence = self.values.kept(&each.sequence, Keeping::Stream);
        let sequence = self.values.items_of(&sequence, &strict, each.span);
        let temporaries = self.values.temporaries();
        // The outermost loop is enough to end a failed render promptly.
        let stop = (self.loops == 0).then(|| {
            quote!(if __status.failed() {
                break;
            })
        });
        self.loops += 1;
        let calls = self.values.declarations.called.len();
        let body = self.turn(each.turn, &each.body, Some(each.turn.key));
        self.loops -= 1;
        let has_calls = self.values.declarations.called.len() > calls;
        let with_last = quote!(((__key, ref __item), __is_last));
        let (pattern, items) = match self.values.is_used(each.turn.last) {
            true => (with_last, quote!(__sb::with_last(__items))),
            false if has_calls => {
                (with_last, quote!(__sb::with_last_if(__items, __reads_variables)))
            }
            false => (quote!((__key, ref __item)), quote!(__items)),
        };
        let noted = has_calls.then(|| {
            quote!(
                let __noted = __sb::note_key(
                    __reads_variables,
                    __count,
                    __sb::some(&__sb::key_of(__key, __count)).__peel().__class(),
                    __is_last
                );
            )
        });
        let values = [
            quote!(__count),
            quote!(__sb::key_of(__key, __count)),
            quote!(__count == 0),
            quote!(__is_last),
        ];
        let variables = self.bind_turn(each.turn, values);
        let mut code = quote! {
            if let __Some(__items) = #sequence {
                for #pattern in #items {
                    #stop
                    #noted
                    #variables
                    __count += 1;
                    #body
                }
            };
        };
        if self.records() {
            code = quote! {
                let __list = __out.open_list();
                #code
                __out.close(__list);
            };
        }
        let otherwise = (!each.otherwise.is_empty())
            .then(|| self.branches(&quote!(__count == 0), &each.otherwise, &[]));
        quote!({
            let mut __count = 0_usize;
            {
                #temporaries
                #code
            }
            #otherwise
        })
    }

    /// One `match` picks the arm and its fields; a second runs it, so that it is outside the macro.
    pub(super) fn match_block(&mut self, block: &Match) -> TokenStream {
        let subject = self.values.value(&block.subject);
        let temporaries = self.values.temporaries();
        let subject = content(&subject, &quote!(__status));
        let mut declared = Vec::new();
        let mut picks = Vec::new();
        let mut arms = Vec::new();
        let mut origins = Vec::new();
        for (at, (alternatives, body)) in block.arms.iter().enumerate() {
            let vars = alternatives.iter().flat_map(|pattern| &pattern.fields).map(|(_, var)| *var);
            let held: Vec<Ident> = vars.clone().map(|var| tokens::local("held", var.0)).collect();
            let fields = vars.clone().map(|var| tokens::local("field", var.0));
            let patterns = alternatives.iter().map(|alternative| {
                let (declaration, pattern) =
                    pattern(alternative, &self.values.positions.origin(alternative.span, None));
                origins.push(declaration);
                pattern
            });
            // An `{{else}}` after all variants is for a missing value. With a guard, rustc does not
            // call it unreachable.
            let is_before_else = block.otherwise.is_some() && at + 1 == block.arms.len();
            let guard = is_before_else.then(|| quote!(if true));
            picks.push(quote! {
                #(#patterns)|* #guard => {
                    #(#held = __sb::some(#fields);)*
                    #at
                }
            });
            vars.clone().for_each(|var| self.values.offer_declared(var));
            let body = self.branch(body);
            let bindings = vars.zip(&held).map(|(var, held)| self.bind_item(var, &quote!(#held)));
            arms.push(quote!(#at => { #(#bindings)* #body }));
            declared.extend(held);
        }
        let no_arm = block.arms.len();
        picks.extend(block.otherwise.as_ref().map(|_| quote!(_ => #no_arm)));
        let picked =
            self.values.positions.blamed(&quote!(match __subject { #(#picks)* }), block.span);
        let otherwise = self.branch(block.otherwise.as_deref().unwrap_or_default());
        quote!({
            #temporaries
            #(let mut #declared = __Val::MISSING;)*
            let __arm = if let __Some(__subject) = #subject.subject() {
                #(#origins)*
                #picked
            } else {
                #no_arm
            };
            match __arm {
                #(#arms)*
                _ => { #otherwise }
            };
        })
    }
}
