//! Messages that are printed where an element could stand.

use proc_macro2::TokenStream;
use quote::quote;
use spacebars_syntax::Dialect;
use spacebars_syntax::ir::{Escape, Expr, Landing, MessageCall, Node, Print};
use spacebars_syntax::layout::{Item, Items, Position, next_text};

use super::state::Statements;
use crate::generate::tokens;

/// The call and the dialect of `item`, if it prints a message without arguments between elements.
fn fixed_message<'a>(item: &Item<'a>) -> Option<(&'a MessageCall, Dialect)> {
    let Item::Node(Node::Print(print), Position::BetweenElements) = item else { return None };
    let Expr::Message(call) = &print.value else { return None };
    (print.escape == Escape::Markup && call.arguments.is_empty()).then_some((call, print.dialect))
}

impl Statements<'_> {
    /// The text `start`, and the messages without arguments and the texts that come next in `items`.
    pub(super) fn passage(&mut self, start: &str, items: &mut Items<'_>) -> Option<TokenStream> {
        let (_, dialect) = fixed_message(items.peek()?)?;
        self.fixed_length += start.len();
        let mut rest = Vec::new();
        while let Some((call, _)) =
            items.peek().and_then(fixed_message).filter(|(_, own)| *own == dialect)
        {
            items.next();
            let message = self.values.message_name(call);
            let after = next_text(items);
            self.fixed_length += after.len();
            rest.push(quote!((&#message, #after)));
        }
        let dialect = tokens::dialect(dialect);
        Some(quote!({
            static __PASSAGE: __sb::Passage = __sb::Passage::new(#start, &[#(#rest),*], #dialect);
            __out.passage(&__PASSAGE);
        }))
    }

    /// The `call` that `print` has, between two fixed texts.
    pub(super) fn message(
        &mut self,
        print: &Print,
        call: &MessageCall,
        [before, after]: [&str; 2],
    ) -> TokenStream {
        let message = self.values.message_name(call);
        let arguments = self.values.arguments_of_message(call);
        let is_prose = call.landing == Landing::Prose;
        let dialect = tokens::dialect(print.dialect);
        let position = self.values.position(print.span);
        let temporaries = self.values.temporaries();
        quote!({
            #temporaries
            __out.message([#before, #after], &#message, #arguments, #is_prose, #dialect, #position);
        })
    }
}
