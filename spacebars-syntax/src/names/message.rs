//! `t`, where it is built in.

use super::expression::Resolver;
use crate::ast::{Argument, Literal};
use crate::ir::{Call, Expr, Name};
use crate::{Diagnostic, Result};

impl Resolver<'_> {
    /// The message that `call` asks for, if it is one of the built-in `t`. Otherwise the call.
    pub(super) fn message_or_call(&mut self, call: Call, written: &[Argument]) -> Result<Expr> {
        if call.name.text != "t" || self.is_listed_helper("t") {
            return Ok(Expr::Call(Box::new(call)));
        }
        self.wants_messages = true;
        let Some(messages) = self.messages else { return Ok(Expr::Call(Box::new(call))) };
        let span = call.name.span;
        let found = match (messages, written) {
            (Err(error), _) => Err(error.clone()),
            (Ok(messages), [Argument::Literal(Literal::Text(text), at)]) => {
                let key = Name { text: text.clone(), exact: true, span: *at };
                messages.call(span, key, call.keywords)
            }
            (_, [_, extra, ..]) => {
                Err(Diagnostic::new(extra.span(), "the arguments of a message have names")
                    .help("write `t \"key\" name=value`"))
            }
            _ => Err(Diagnostic::new(span, "`t` needs a key in quotes, so that it can be checked")
                .help("choose among keys with `#if` or `#match`, or pass `(t \"key\")` itself")),
        };
        match found {
            Ok(call) => Ok(Expr::Message(Box::new(call))),
            Err(error) => self.checks.refuse(error, Expr::Nothing),
        }
    }
}
