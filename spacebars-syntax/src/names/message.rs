//! `t`, where it is built in.

use super::expression::Resolver;
use crate::ast::{Argument, Literal};
use crate::ir::{Call, Expr, Name, Var};
use crate::{Diagnostic, Result, Span};

/// The built-in helpers whose result may hold the text of an argument.
const PASS_TEXT_ON: [&str; 6] = ["and", "concat", "default", "join", "lookup", "or"];

impl Resolver<'_> {
    /// Whether `value` may hold a translator's text that no helper of the user's has seen.
    fn holds_message(&self, value: &Expr) -> bool {
        match value {
            Expr::Message(_) => true,
            Expr::Var(var) => self.message_holders.contains(var),
            Expr::Choose(parts, _) => parts[1..].iter().any(|part| self.holds_message(part)),
            Expr::Method(base, ..) => self.holds_message(base),
            Expr::Call(call) if !PASS_TEXT_ON.contains(&&*call.name.text) => false,
            other => other.parts().into_iter().any(|part| self.holds_message(part)),
        }
    }

    /// Notes whether `var`, which is given `value`, may hold a message.
    pub(crate) fn note_message(&mut self, var: Var, value: &Expr) {
        if self.holds_message(value) {
            self.message_holders.insert(var);
        }
    }

    /// Keeps the tag at `span`, which has three braces, from letting a translator add markup.
    pub(crate) fn refuse_raw_message(&mut self, value: &Expr, span: Span) -> Result<()> {
        if !self.holds_message(value) {
            return Ok(());
        }
        let error = Diagnostic::new(span, "a message is text, and cannot be printed raw")
            .help("use two braces, and pass the markup as an argument");
        self.checks.refuse(error, ())
    }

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
