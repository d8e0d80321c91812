//! Blocks that Rust code runs, and inclusions of templates that are values.

use proc_macro2::TokenStream;
use quote::quote;
use spacebars_syntax::ir::{Accepts, Block, Escape, Expr, Name};
use spacebars_syntax::{Dialect, Span};

use super::state::Statements;
use crate::generate::tokens;
use crate::generate::type_errors::{Message, verbatim};
use crate::generate::values::{AWAIT, UNWRAP, Use, answers};

impl Statements<'_> {
    /// What to say when `name` is neither a template nor anything else that `what` names.
    fn no_such_template(&self, name: &str, span: Span, what: &str) -> Message {
        let library = self.values.positions.library;
        let near = library.nearest(name, span).map(|near| format!("did you mean `{near}`?"));
        let message = Message::new(format!("there is no {what} named `{}`", verbatim(name)));
        [library.places(name, span)]
            .into_iter()
            .chain(near)
            .fold(message, |message, note| message.note(verbatim(&note)))
    }

    pub(super) fn embed(&mut self, value: &Expr, name: &Name) -> TokenStream {
        let message = self.no_such_template(&name.text, name.span, "template");
        let value = self.values.value_or_say(value, message.clone());
        let message = message.note("as data it is a `{A}`, which does not implement `Template`");
        let value = self.values.seen(&value, Use::Print, name.span);
        let template = quote!(__sb::probe(#value.__class()).__embedded());
        let template = self.values.type_checks.check(&template, name.span, message);
        let (escape, dialect) =
            (tokens::escape(Escape::Markup), tokens::dialect(Dialect::Spacebars));
        let (temporaries, position) = (self.values.temporaries(), self.values.position(name.span));
        quote!({
            #temporaries
            let __template = #template;
            __out.print("", __template, "", #escape, #dialect, #position);
        })
    }

    /// What runs `block`.
    fn runner(&mut self, block: &Block) -> TokenStream {
        let message = match block.dialect {
            Dialect::Handlebars => {
                Message::new(format!("there is no block helper named `{}`", verbatim(&block.name)))
            }
            Dialect::Spacebars => {
                self.no_such_template(&block.name, block.span, "template or block helper")
            }
        };
        let message = match block.name.as_str() {
            "match" => message.note("on a Rust enum, start each branch with a variant, as in `{{{{when Status::Late days}}}}`"),
            _ => message,
        };
        let value = match block.accepts {
            Accepts::AnyData => self.values.value(&block.value),
            _ => self.values.value_or_say(&block.value, message.clone()),
        };
        let accepts = tokens::accepts(block.accepts);
        let message = message.note(
            "the name gives a `{A}`; a block needs a template, or a helper with a `&mut Block` parameter; data takes `#if`, `#with` or `#each`",
        );
        let value = self.values.seen(&value, Use::Enter, block.span);
        self.values.type_checks.check(
            &quote!(__sb::probe((#value, #accepts)).__runner()),
            block.span,
            message.note(AWAIT).note(UNWRAP),
        )
    }

    pub(super) fn block(&mut self, block: &Block) -> TokenStream {
        let (runner, temporaries) = (self.runner(block), self.values.temporaries());
        if block.accepts == Accepts::AnyData {
            self.values.sections.insert(block.turn.item, (block.name.clone(), block.inside));
        }
        self.values.describe(block.in_list, "in_list");
        self.values.describe(block.variables, "variables");
        let body = self.turn(block.turn, &block.body, None);
        let body = self.writing(&body);
        let values =
            [quote!(__turn.index), quote!(__turn.index), quote!(__turn.first), quote!(__turn.last)];
        let variables = self.bind_turn(block.turn, values);
        let in_list = self.bind_if_used(block.in_list, &quote!(__turn.in_list));
        let set = self
            .values
            .is_used(block.variables)
            .then(|| self.bind(block.variables, &quote!(__turn.variables())));
        let [keeps, all_keep] = answers(block.turn.item);
        let all = match block.inside.map(answers) {
            Some([_, outer]) => quote!(__sb::both_keep(#keeps, #outer)),
            None => quote!(#keeps),
        };
        let inverse = tokens::option(block.otherwise.as_ref().map(|nodes| {
            let inverse = self.branch(nodes);
            let inverse = self.writing(&inverse);
            quote!(&|__buffer: &mut __sb::Buffer<'_>| { #inverse })
        }));
        let escape = tokens::option(block.escape.map(tokens::escape));
        let (dialect, position) =
            (tokens::dialect(block.dialect), self.values.position(block.span));
        quote!({
            #temporaries
            let __runner = #runner;
            __out.lend(|__buffer| {
                __sb::run_block(
                    __runner,
                    __sb::BlockSite { buffer: __buffer, inverse: #inverse, escape: #escape, dialect: #dialect, position: #position },
                    |__buffer, __item, __turn| {
                        let #keeps = __sb::some(__item).__keeps();
                        let #all_keep = #all;
                        #variables
                        #in_list
                        #set
                        #body
                    },
                )
            });
        })
    }
}
