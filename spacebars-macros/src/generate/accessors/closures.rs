//! The closure of each scope, which runs one accessor when the interpreter asks for it.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use spacebars_syntax::Span;
use spacebars_syntax::accessors::{Accessor, Kind, Purpose, Scope, Use as Wanted};
use spacebars_syntax::ir::{Block, Expr, Pattern, Var};

use crate::generate::recursion::{Recursion, settled};
use crate::generate::tokens;
use crate::generate::values::{Keeping, Use, Values, answers, content, pattern};

pub(super) struct Closures<'p, 'a> {
    pub values: &'p mut Values<'a>,
    pub scopes: &'p [Scope],
}

impl Closures<'_, '_> {
    pub fn of_scope(&mut self, scope: usize) -> TokenStream {
        let arms = self.scopes[scope].accessors.iter().enumerate().map(|(at, accessor)| {
            let code = self.accessor(accessor);
            quote!(#at => { #code })
        });
        let arms: Vec<TokenStream> = arms.collect();
        quote!(&|__accessor, __request, __buffer| match __accessor {
            #(#arms)*
            _ => {}
        })
    }

    fn accessor(&mut self, accessor: &Accessor) -> TokenStream {
        let Accessor { fingerprint, kind, values, inner, uses, .. } = accessor;
        let mut start = TokenStream::new();
        for (at, (var, literal)) in
            accessor.parameters.iter().zip(&fingerprint.literals).enumerate()
        {
            let name = self.values.name_of(*var);
            start.extend(match literal {
                Expr::Bool(_) => quote!(let #name = __sb::flag(__request.boolean(#at));),
                Expr::Integer(_) => {
                    quote!(let #name = __request.integer(#at); let #name = __sb::some(&#name);)
                }
                Expr::Float(_) => {
                    quote!(let #name = __request.float(#at); let #name = __sb::some(&#name);)
                }
                Expr::Text(_) | Expr::Message(_) => {
                    quote!(let #name = __sb::some(__request.literal(#at));)
                }
                _ => quote!(let #name = __sb::some(__request.text(#at));),
            });
        }
        // Errors must name the lines of the edited template.
        let names = fingerprint.spans.iter().enumerate();
        let names = names.map(|(at, span)| (*span, quote!(__request.position_of_name(#at))));
        let block = match kind {
            Kind::Each(span) => Some(*span),
            Kind::Block(block) => Some(block.span),
            _ => None,
        };
        let tags = uses.iter().map(|used| used.tag.span).chain(block);
        let positions = names.chain(tags.map(|span| (span, quote!(__request.position)))).collect();
        let outer = std::mem::replace(&mut self.values.shared_positions, positions);
        let code = match (kind, *inner) {
            (Kind::Binding(is_path), Some(inner)) => self.binding(&values[0], *is_path, inner),
            (Kind::Each(span), Some(inner)) => self.each(&values[0], *span, inner),
            (Kind::Variant(pattern), Some(inner)) => self.variant(&values[0], pattern, inner),
            (Kind::Block(block), Some(inner)) => self.block(&values[0], block, inner),
            (Kind::Define, Some(id)) | (&Kind::Recur(id), _) => self.recursion(kind, values, id),
            (Kind::AllVariants(patterns, span), _) => {
                self.all_variants(&values[0], patterns, *span)
            }
            (Kind::AnyArguments(arguments), _) => self.any_arguments(values, arguments),
            _ => self.value(&values[0], uses),
        };
        self.values.shared_positions = outer;
        quote!(#start #code)
    }

    fn value(&mut self, value: &Expr, uses: &[Wanted]) -> TokenStream {
        let included = uses.iter().find(|used| used.purpose == Purpose::Template);
        let code = match included {
            Some(used) => self.values.value_to_include(value, &used.tag),
            None => self.values.value(value),
        };
        let temporaries = self.values.temporaries();
        let arms: Vec<TokenStream> = uses.iter().map(|used| self.answer(used)).collect();
        quote! {
            #temporaries
            let __given = #code;
            match __request.purpose {
                #(#arms)*
                _ => __given.__plain(__request, __buffer),
            };
        }
    }

    /// The arm that gives `__given` for one purpose.
    fn answer(&mut self, Wanted { purpose, tag }: &Wanted) -> TokenStream {
        let values = &mut *self.values;
        let given = quote!(__given);
        let span = tag.span;
        let classed = |values: &Values<'_>, purpose| {
            let value = values.seen(&given, purpose, span);
            quote!(#value.__class())
        };
        let (reply, answer) = match purpose {
            Purpose::Print => (quote!(value), values.printable(&classed(values, Use::Print), span)),
            Purpose::Json | Purpose::Code => (
                quote!(json),
                values.script_value(&classed(values, Use::Serialise), *purpose, span),
            ),
            Purpose::Attributes => {
                (quote!(attributes), values.attributes(&classed(values, Use::Enter), span))
            }
            Purpose::Template => (quote!(value), values.included(&given, tag)),
            Purpose::Truth | Purpose::TruthOrZero => {
                let tested = values.seen(&given, Use::Test, span);
                let test = values.test(&quote!(__tested), span);
                let zero = (*purpose == Purpose::TruthOrZero)
                    .then(|| quote!(|| __tested.__class().is_zero()));
                (quote!(truth), quote!({ let __tested = #tested; #test #zero }))
            }
            _ => (quote!(value), classed(values, Use::Print)),
        };
        let purpose = tokens::variant(purpose);
        quote!(__sb::reload::Purpose::#purpose => __request.#reply(__buffer, #answer),)
    }

    fn any_arguments(&mut self, values: &[Expr], arguments: &[Var]) -> TokenStream {
        let mut code = TokenStream::new();
        for (at, (argument, compiled)) in arguments.iter().zip(&values[1..]).enumerate() {
            let compiled = self.values.value(compiled);
            let temporaries = self.values.temporaries();
            self.values.stand_ins.insert(*argument);
            let name = self.values.name_of(*argument);
            let held = tokens::local("stand_in", at);
            code.extend(quote! {
                #temporaries
                let __Some(#held) = (if false { #compiled } else { __Val::MISSING })
                    .__stand_in(__request.argument(#at))
                else {
                    return __request.not_plain(__buffer);
                };
                let #name = __sb::maybe(#held.as_ref()).__peel();
            });
        }
        code.extend(self.value(&values[0], &[]));
        code
    }

    /// Declares `__subject` as the `value` that a block takes. In a dry run that is nothing.
    fn subject(&mut self, value: &TokenStream) -> TokenStream {
        let temporaries = self.values.temporaries();
        quote! {
            #temporaries
            let __subject = if __request.is_dry_run { __Val::MISSING } else { #value };
        }
    }

    /// Declares those of the variables of `scope` that its closure reads. Call it after writing
    /// that.
    fn variables(&self, scope: usize, values: &[TokenStream]) -> TokenStream {
        let all = self.scopes[scope].variables.iter().zip(values);
        let used = all.filter(|(var, _)| self.values.is_used(**var));
        used.map(|(var, value)| {
            let name = self.values.name_of(*var);
            quote!(let #name = #value;)
        })
        .collect()
    }

    /// The closure of a loop's scope, and what identifies an item in a live view.
    fn turn(&mut self, scope: usize, has_keys: bool) -> (TokenStream, TokenStream) {
        let [item, index, key] = [0, 1, 2].map(|role| self.scopes[scope].variables[role]);
        self.values.items.insert(index, item);
        self.values.offer_declared(item);
        let closure = self.of_scope(scope);
        let item = self.values.variable(item);
        let fallback = has_keys.then(|| self.values.variable(key));
        let fallback = fallback.map_or(quote!(0), |key| {
            quote!(
                __key.as_ref().map_or(0, |__own| __sb::unless_position(__own, #key.__key(0)))
            )
        });
        let identity = quote!(if __buffer.is_recording() { #item.__key(#fallback) } else { 0 });
        (closure, if cfg!(feature = "live") { identity } else { quote!(0) })
    }

    fn binding(&mut self, value: &Expr, is_path: bool, inner: usize) -> TokenStream {
        let var = self.scopes[inner].variables[0];
        self.values.define(var, value);
        let closure = self.of_scope(inner);
        let (value, declared) = self.values.value_of_variable(var, value);
        let subject = match is_path {
            true => {
                let temporaries = self.values.temporaries();
                quote!(#temporaries let __subject = #value;)
            }
            false => self.subject(&value),
        };
        let variables = self.variables(inner, &[quote!(__subject)]);
        quote!(#subject #variables #declared __request.enter(__buffer, #closure);)
    }

    fn each(&mut self, sequence: &Expr, span: Span, inner: usize) -> TokenStream {
        let sequence = self.values.kept(sequence, Keeping::Stream);
        let subject = self.subject(&sequence);
        let items =
            self.values.items_of(&quote!(__subject), &quote!(__request.strict(__status)), span);
        let (closure, identity) = self.turn(inner, true);
        let key = self.values.name_of(self.scopes[inner].variables[2]);
        let declared = self
            .values
            .bind_declared(self.scopes[inner].variables[0], &quote!(__sb::maybe(__item.as_ref())));
        let variables = self.variables(
            inner,
            &[
                quote!(__sb::maybe(__item.as_ref()).__peel()),
                quote!(__sb::some(&__turn.index)),
                quote!(__sb::maybe(__key.as_ref()).__peel()),
                quote!(__sb::flag(__turn.index == 0)),
                quote!(__sb::flag(__turn.is_last)),
            ],
        );
        quote! {
            #subject
            for (__turn, __key, __item) in __request.turns(__status, #items) {
                #variables
                #declared
                let __identity = #identity;
                __request.enter_item(__buffer, __turn, #key.__class(), __identity, #closure);
            };
        }
    }

    fn variant(&mut self, subject: &Expr, wanted: &Pattern<Var>, inner: usize) -> TokenStream {
        let subject = self.values.value(subject);
        let own = &self.scopes[inner].variables;
        own.iter().for_each(|var| self.values.offer_declared(*var));
        let subject = self.subject(&subject);
        let closure = self.of_scope(inner);
        let variables: Vec<Ident> = own.iter().map(|var| self.values.name_of(*var)).collect();
        let declared = own
            .iter()
            .zip(&variables)
            .map(|(var, name)| self.values.bind_declared(*var, &quote!(#name)));
        let (origin, pattern) = pattern(wanted, &self.values.positions.origin(wanted.span, None));
        let fields = wanted.fields.iter().map(|(_, var)| tokens::local("field", var.0));
        let matched = content(&quote!(__subject), &quote!(__status));
        let nothings = wanted.fields.iter().map(|_| quote!(__Val::MISSING));
        quote! {
            #subject
            #origin
            let (#(#variables,)*) = match #matched.subject() {
                __Some(#pattern) => (#(__sb::some(#fields),)*),
                _ if __request.is_dry_run => (#(#nothings,)*),
                _ => return,
            };
            #(#declared)*
            #(let #variables = #variables.__peel();)*
            __request.enter(__buffer, #closure);
        }
    }

    fn all_variants(&mut self, subject: &Expr, all: &[Pattern<Var>], span: Span) -> TokenStream {
        let subject = content(&self.values.value(subject), &quote!(__status));
        let positions = self.values.positions;
        let (origins, patterns): (Vec<_>, Vec<_>) =
            all.iter().map(|own| pattern(own, &positions.origin(own.span, None))).unzip();
        let matched = positions.blamed(&quote!(match __subject { #(#patterns => {})* }), span);
        quote!(if let __Some(__subject) = #subject.subject() { #(#origins)* #matched })
    }

    fn block(&mut self, value: &Expr, block: &Block, inner: usize) -> TokenStream {
        let runner = self.values.runner(value, block);
        let temporaries = self.values.temporaries();
        let run = if value.is_filled() { quote!(run_filled_in) } else { quote!(run_block_in) };
        let item = self.scopes[inner].variables[0];
        self.values.note_section(item, block);
        let (closure, identity) = self.turn(inner, false);
        let [keeps, all_keep] = answers(item);
        let declared = self.values.bind_declared(item, &quote!(__sb::some(__item)));
        let outer = block.inside.map(answers);
        let all =
            outer.map_or(quote!(#keeps), |[_, outer]| quote!(__sb::both_keep(#keeps, #outer)));
        let variables = self.variables(
            inner,
            &[
                quote!(__sb::some(__item).__peel()),
                quote!(__sb::some(&__turn.index)),
                quote!(__sb::some(&__turn.index)),
                quote!(__sb::flag(__turn.first)),
                quote!(__sb::flag(__turn.last)),
                quote!(__sb::flag(__turn.in_list)),
                quote!(__turn.variables()),
            ],
        );
        quote! {
            #temporaries
            let __runner = #runner;
            __sb::#run(
                __runner, __request.block_site(), __buffer,
            |__buffer, __item, __turn| {
                let #keeps = __sb::some(__item).__keeps();
                let #all_keep = #all;
                #variables
                #declared
                let __identity = #identity;
                __request.enter_block(
                    __buffer, &__turn, [__sb::keeps(#keeps.0), __sb::keeps(#keeps.1)],
                    __identity, #closure
                );
            });
        }
    }

    /// Defines the template that includes itself and has the scope `id`, or else calls it again.
    fn recursion(&mut self, kind: &Kind, arguments: &[Expr], id: usize) -> TokenStream {
        let parameters = &self.scopes[id].variables;
        let recursion = Recursion {
            id,
            parameters,
            arguments: &Vec::from_iter(arguments),
            position: quote!(__request.position),
            handed_on: quote!(__request),
        };
        let (before, call) = if let Kind::Define = kind {
            let count_used = |this: &Self| this.values.used(parameters).len();
            let closure = settled(self, count_used, |this| this.of_scope(id));
            let body = quote!(__request.enter(__buffer, #closure););
            recursion.define(&quote!(&__sb::reload::Request<'_>), &body, self.values)
        } else {
            recursion.recur(self.values)
        };
        quote!(#before #call;)
    }
}
