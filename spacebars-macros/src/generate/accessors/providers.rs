//! The closure of each scope, which computes an entry when the interpreter asks for it.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use spacebars_syntax::ir::{Accepts, Expr, Pattern, Var};

use super::tree::{Entry, Offer, Scope};
use crate::generate::statements::pattern;
use crate::generate::tokens;
use crate::generate::values::{Keeping, Use, Values, answers, content, truth};

pub(super) struct Providers<'p, 'a> {
    pub values: &'p mut Values<'a>,
    pub scopes: &'p [Scope],
}

impl Providers<'_, '_> {
    pub fn closure(&mut self, scope: usize) -> TokenStream {
        let entries = self.scopes[scope].entries.iter().enumerate().map(|(at, entry)| {
            let code = self.entry(entry);
            quote!(#at => { #code })
        });
        let entries: Vec<TokenStream> = entries.collect();
        quote!(&|__entry: __sb::usize, __request: &__sb::reload::Request<'_>, __buffer: &mut __sb::Buffer<'_>| match __entry {
            #(#entries)*
            _ => {}
        })
    }

    fn entry(&mut self, entry: &Entry) -> TokenStream {
        let holes = entry.holes.iter().zip(&entry.meaning.literals).enumerate().map(
            |(at, (hole, literal))| {
                let (name, kind) = (
                    self.values.name_of(*hole),
                    match literal {
                        Expr::Bool(_) => quote!(boolean),
                        Expr::Integer(_) => quote!(integer),
                        Expr::Float(_) => quote!(float),
                        _ => quote!(text),
                    },
                );
                quote!(let #name = __request.#kind(#at);)
            },
        );
        let holes: TokenStream = holes.collect();
        // Errors must name the lines of the edited template.
        let positions: Vec<_> = (entry.meaning.spans.iter().enumerate())
            .map(|(at, span)| (*span, tokens::local("position", at)))
            .collect();
        let declared = positions
            .iter()
            .enumerate()
            .map(|(at, (_, name))| quote!(let #name = __request.position(#at);));
        let declared: TokenStream = declared.collect();
        let outer = std::mem::replace(&mut self.values.shared_positions, positions);
        let code = match (&entry.offer, entry.inner) {
            (Offer::Binding { .. }, Some(inner)) => self.binding(entry, inner),
            (Offer::Each, Some(inner)) => self.each(entry, inner),
            (Offer::Variant(pattern), Some(inner)) => self.variant(entry, pattern, inner),
            (Offer::Block { accepts, inside }, Some(inner)) => {
                self.block(entry, *accepts, *inside, inner)
            }
            (Offer::Define, Some(inner)) => self.define(entry, inner),
            (Offer::Recur(function), _) => self.recur(entry, *function),
            (Offer::AnyArguments(arguments), _) => self.any_arguments(entry, arguments),
            (Offer::Simple, _) => {
                let value = self.values.value(&entry.values[0]);
                quote!(__request.give_simple(__buffer, #value);)
            }
            _ => self.give(&entry.values[0]),
        };
        self.values.shared_positions = outer;
        quote!(#holes #declared #code)
    }

    fn give(&mut self, value: &Expr) -> TokenStream {
        let (value, temporaries) = (self.values.value(value), self.values.temporaries());
        let [call, print, read, test, serialise, enter] =
            [Use::Call, Use::Print, Use::Read, Use::Test, Use::Serialise, Use::Enter]
                .map(|purpose| purpose.of(&quote!(__given), &quote!(__site)));
        let truth = truth(&quote!(#test.__truthy()));
        let key = cfg!(feature = "live").then(|| quote!(__sb::reload::Purpose::Key(__other) => __see(__sb::reload::Seen::Key(__given.__key(__other))),));
        quote! {
            #temporaries
            let __given = #value;
            __request.give(__buffer, &|__purpose, __site, __see| match __purpose {
                __sb::reload::Purpose::Print => __sb::reload::see_value(#print.__class(), __see),
                __sb::reload::Purpose::Read => __sb::reload::see_value(#read.__class(), __see),
                __sb::reload::Purpose::Test => __sb::reload::see_truth(#truth, __see),
                __sb::reload::Purpose::Serialise => __sb::reload::see_json(__sb::probe(#serialise.__class()).__json(), __see),
                __sb::reload::Purpose::Spread => __sb::reload::see_attributes(__sb::probe(#enter.__class()).__any_attributes(), __see),
                #key
                _ => __sb::reload::see_value(#call.__class(), __see),
            });
        }
    }

    fn any_arguments(&mut self, entry: &Entry, arguments: &[Var]) -> TokenStream {
        let mut code = TokenStream::new();
        for (at, (argument, compiled)) in arguments.iter().zip(&entry.values[1..]).enumerate() {
            let (compiled, temporaries) = (self.values.value(compiled), self.values.temporaries());
            let (name, held) = (self.values.name_of(*argument), tokens::local("stand_in", at));
            code.extend(quote! {
                #temporaries
                let __sb::Some(#held) = (if false { #compiled } else { __sb::none() }).__stand_in(__request.argument(#at)) else {
                    return __request.refuse();
                };
                let #name = __sb::maybe(#held.as_deref());
            });
        }
        code.extend(self.give(&entry.values[0]));
        code
    }

    /// The value that a block takes, which is nothing if the block is opened only for its types.
    fn subject(&mut self, entry: &Entry, keeping: Keeping) -> TokenStream {
        let (value, temporaries) =
            (self.values.kept(&entry.values[0], keeping), self.values.temporaries());
        quote! {
            #temporaries
            let __subject = if __request.is_vacuous() { __sb::none() } else { #value };
        }
    }

    fn variables(&self, scope: usize) -> Vec<Ident> {
        self.scopes[scope].variables.iter().map(|var| self.values.name_of(*var)).collect()
    }

    /// The closure of a loop's scope, whose variables begin with the item and its `@index`.
    fn turn(&mut self, scope: usize) -> TokenStream {
        if let [item, index, ..] = self.scopes[scope].variables[..] {
            self.values.items.insert(index, item);
        }
        self.closure(scope)
    }

    fn binding(&mut self, entry: &Entry, inner: usize) -> TokenStream {
        let (subject, variables, closure) =
            (self.subject(entry, Keeping::Collect), self.variables(inner), self.closure(inner));
        quote! {
            #subject
            #(let #variables = __subject;)*
            __request.enter(__buffer, __sb::reload::NOTHING_KEPT, #closure);
        }
    }

    fn each(&mut self, entry: &Entry, inner: usize) -> TokenStream {
        let (subject, variables, closure) =
            (self.subject(entry, Keeping::Stream), self.variables(inner), self.turn(inner));
        let sequence = Use::Read.of(&quote!(__subject), &quote!(__request.site(__status)));
        quote! {
            #subject
            for __turn in __request.turns(__status, #sequence.__each(__request.strict(__status))) {
                let (#(#variables),*) = (
                    __sb::maybe(__turn.item.as_ref()).__peel(),
                    __sb::some(&__turn.index),
                    __sb::maybe(__turn.key.as_ref()).__peel(),
                    __sb::flag(__turn.index == 0),
                    __sb::flag(__turn.is_last),
                );
                __request.enter(__buffer, __sb::reload::NOTHING_KEPT, #closure);
            };
        }
    }

    fn variant(&mut self, entry: &Entry, wanted: &Pattern<Var>, inner: usize) -> TokenStream {
        let (subject, variables, closure) =
            (self.subject(entry, Keeping::Collect), self.variables(inner), self.closure(inner));
        let (origin, pattern) = pattern(wanted, &self.values.positions.origin(wanted.span, None));
        let fields = wanted.fields.iter().map(|(_, var)| tokens::local("field", var.0));
        let matched = content(&quote!(__subject), &quote!(__status));
        let nothings = variables.iter().map(|_| quote!(__sb::none()));
        quote! {
            #subject
            #origin
            let (#(#variables,)*) = match #matched.subject() {
                __sb::Some(#pattern) => (#(__sb::some(#fields).__peel(),)*),
                _ if __request.is_vacuous() => (#(#nothings,)*),
                _ => return,
            };
            __request.enter(__buffer, __sb::reload::NOTHING_KEPT, #closure);
        }
    }

    fn block(
        &mut self,
        entry: &Entry,
        accepts: Accepts,
        inside: Option<Var>,
        inner: usize,
    ) -> TokenStream {
        let (subject, variables, closure) =
            (self.subject(entry, Keeping::Collect), self.variables(inner), self.turn(inner));
        let (runner, accepts) = (
            Use::Enter.of(&quote!(__subject), &quote!(__request.site(__status))),
            tokens::accepts(accepts),
        );
        let [keeps, all_keep] = answers(self.scopes[inner].variables[0]);
        let all = inside
            .map(answers)
            .map_or(quote!(#keeps), |[_, outer]| quote!(__sb::both_keep(#keeps, #outer)));
        quote! {
            #subject
            let __sb::Some(__runner) = __request.runner(__sb::probe((#runner, #accepts)).__runner()) else { return };
            __sb::run_block(__runner, __request.site_of_block(__buffer), |__buffer, __item, __turn| {
                let #keeps = __sb::some(__item).__keeps();
                let #all_keep = #all;
                let (#(#variables),*) = (
                    __sb::some(__item).__peel(),
                    __sb::some(&__turn.index),
                    __sb::some(&__turn.index),
                    __sb::flag(__turn.first),
                    __sb::flag(__turn.last),
                    __sb::flag(__turn.in_list),
                    __turn.variables(),
                );
                __request.enter(__buffer, [__sb::keeps(#keeps.0), __sb::keeps(#keeps.1)], #closure);
            });
        }
    }

    /// The places of the parameters of `function` that are read.
    fn used(&self, function: usize) -> Vec<usize> {
        let all = self.scopes[function].variables.iter().enumerate();
        all.filter(|(_, var)| self.values.is_used(**var)).map(|(at, _)| at).collect()
    }

    fn pass(&mut self, entry: &Entry, function: usize) -> (TokenStream, Vec<Ident>) {
        let used = self.used(function);
        let names: Vec<Ident> = used.iter().map(|at| tokens::local("passed", *at)).collect();
        let values: Vec<TokenStream> = used
            .iter()
            .map(|at| self.values.value(entry.values.get(*at).unwrap_or(&Expr::Unset)))
            .collect();
        let temporaries = self.values.temporaries();
        (quote!(#temporaries #(let #names = #values;)*), names)
    }

    fn define(&mut self, entry: &Entry, inner: usize) -> TokenStream {
        // As in the compiled template, passing one parameter on can use another.
        let (closure, used) = loop {
            let (used, closure) = (self.used(inner), self.closure(inner));
            if self.used(inner) == used {
                break (closure, used);
            }
        };
        let ((evaluated, passed), all) = (self.pass(entry, inner), self.variables(inner));
        let (types, parameters) =
            (used.iter().map(|at| format_ident!("Passed{at}")), used.iter().map(|at| &all[*at]));
        let again = tokens::local("again", inner);
        quote! {
            __sb::recursion!(__start(&__sb::reload::Request<'_>; #(#passed: #types),*));
            #evaluated
            __start(__buffer, __request.site(__status).1, __request, #(#passed,)* &|__buffer, #again, __request, #(#parameters),*| {
                __request.enter(__buffer, __sb::reload::NOTHING_KEPT, #closure);
            });
        }
    }

    fn recur(&mut self, entry: &Entry, function: usize) -> TokenStream {
        let ((evaluated, passed), again) =
            (self.pass(entry, function), tokens::local("again", function));
        quote! {
            #evaluated
            #again(__buffer, __request.site(__status).1, __request, #(#passed),*);
        }
    }
}
