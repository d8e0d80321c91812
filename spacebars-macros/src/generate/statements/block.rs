//! Blocks that Rust code runs, and inclusions of templates that are values.

use proc_macro2::TokenStream;
use quote::quote;
use spacebars_syntax::ir::{Block, Expr, Name, SlotValue};

use super::state::Statements;
use crate::generate::tokens;
use crate::generate::values::answers;

impl Statements<'_> {
    pub(super) fn embed(&mut self, value: &Expr, name: &Name) -> TokenStream {
        if let Expr::Slot(kind, _) = value
            && let SlotValue::Fill(_) = **kind
        {
            return self.fill(value);
        }
        let value = self.values.value_to_include(value, name);
        let template = self.values.included(&value, name);
        let temporaries = self.values.temporaries();
        let position = self.values.position(name.span);
        quote!({
            #temporaries
            let __template = #template;
            __out.include(__template, #position);
        })
    }

    /// A component's fill. It is known to be markup, and so is written as content is.
    fn fill(&mut self, fill: &Expr) -> TokenStream {
        let fill = self.values.value(fill);
        let temporaries = self.values.temporaries();
        quote!({
            #temporaries
            let __fill = #fill;
            __out.write_fill(__fill);
        })
    }

    pub(super) fn block(&mut self, block: &Block) -> TokenStream {
        let runner = self.values.runner(&block.value, block);
        let temporaries = self.values.temporaries();
        self.values.note_section(block.turn.item, block);
        self.values.describe(block.in_list, "in_list");
        self.values.describe(block.variables, "variables");
        let body = self.turn(block.turn, &block.body, None);
        let body = self.resuming(&body);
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
            let inverse = self.resuming(&inverse);
            quote!(&|__cursor: &mut __sb::Cursor<'_, '_>| { #inverse })
        }));
        let escape = tokens::option(block.escape.map(tokens::escape));
        let dialect = tokens::dialect(block.dialect);
        let position = self.values.position(block.span);
        let inline = tokens::inline_always();
        let run = if block.value.is_filled() { quote!(run_filled) } else { quote!(run_block) };
        quote!({
            #temporaries
            let __runner = #runner;
            __out.lend_cursor(#inline |__cursor| {
                __sb::#run(
                    __runner,
                    __sb::BlockSite {
                        inverse: #inverse, escape: #escape, dialect: #dialect, position: #position
                    },
                    __cursor,
                    #inline |__cursor, __item, __turn| {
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
