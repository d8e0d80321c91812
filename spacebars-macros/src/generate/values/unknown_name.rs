//! The error for a helper or a field that does not exist.

use spacebars_syntax::ir::Name;
use spacebars_syntax::report::Code;
use spacebars_syntax::{Diagnostic, advice_on_unknown_helper, nearest};

use super::state::Values;
use crate::generate::type_errors::{Message, Note, verbatim};
use crate::names;

/// The error for a name with arguments that nothing answers to. `misuse` is a built-in's own.
pub(super) fn of_helper(name: &Name, misuse: Option<Diagnostic>) -> Message {
    if let Some(misuse) = misuse {
        return Message::of(&misuse);
    }
    let (text, word) = (&name.text, names::snake_case(&name.text));
    if text.starts_with('@') {
        let help = format!(
            "loops set `@index`, `@key`, `@first` and `@last`, and a block helper can set others; for one that is always there, list a helper: `helpers({text:?} = function)`"
        );
        return Message::new(verbatim(&format!("nothing sets `{text}` here")))
            .note(verbatim(&help));
    }
    if let Some(form) = advice_on_unknown_helper(text).filter(|_| text == "on") {
        return Message::new("this `on` is not written as a binding").note(verbatim(&form));
    }
    let help = match advice_on_unknown_helper(text) {
        Some(advice) => advice,
        None if names::is_identifier(&word) => format!(
            "mark `fn {word}` with `#[spacebars::helper]` and import it here, or with `#[spacebars::helper(global)]`"
        ),
        None => format!("mark a function with `#[spacebars::helper(global = {text:?})]`"),
    };
    Message::new(verbatim(&format!("there is no helper named `{text}`")))
        .code(Code::UnknownHelper)
        .note(verbatim(&help))
}

/// What a name that is nothing of the struct's most likely stands for, if it is a habit from elsewhere.
fn habit(written: &str) -> Option<&'static str> {
    Some(match written {
        "self" => "the data context is called `this`, and can be left out",
        "loop" | "forloop" => "a loop sets `@index`, which counts from 0, and `@first` and `@last`",
        "of" | "as" => "a loop is written `{{#each item in items}}`",
        "and" | "or" | "not" => "the helper comes first, as in `and a b` and `(not a)`",
        _ if written.starts_with(char::is_uppercase) => {
            "a variant or a constant is written with its path, as in `Role::Admin`"
        }
        _ => return None,
    })
}

impl Values<'_> {
    /// The error for a name that is none of the struct's fields, and no method or helper either.
    pub(super) fn no_such_member(&mut self, name: &Name, word: &str) -> Message {
        let fields: Vec<&str> =
            self.subject.members.iter().map(|(field, _)| field.as_str()).collect();
        let unknown = Message::new(format!(
            "`{}` has no field or method `{}`",
            self.subject.owner,
            verbatim(&name.text)
        ))
        .code(Code::UnknownMember { owner: self.subject.owner.clone() });
        // Another language's loop leaves its variable unknown.
        let its_loop = Code::ForeignLoop { variable: name.text.clone() };
        let is_its_loop = |warning: &&Diagnostic| *warning.code() == its_loop;
        if let Some(warning) = self.positions.program.warnings.iter().find(is_its_loop) {
            let written =
                warning.span().map(|span| self.positions.written(span)).unwrap_or_default();
            return unknown.note(verbatim(&format!(
                "`{written}` is only text here; {}",
                warning.fixes().concat()
            )));
        }
        match (self.unknown_name.take(), nearest(word, fields.iter().copied()), habit(&name.text)) {
            (given, Some(near), _) => {
                given.unwrap_or(unknown).suggest(format!("did you mean `{near}`?"))
            }
            (Some(given), ..) => given,
            (.., Some(habit)) => unknown.note(verbatim(habit)),
            _ => {
                let listed = match fields.len() {
                    1..=12 => unknown.note(format!("its fields are `{}`", fields.join("`, `"))),
                    _ => unknown,
                };
                listed
                    .note(Note::WithoutCommand("if it is a method, it must take `&self`"))
                    .note("if it is a helper, it must be `global` or listed in `helpers(...)`; with arguments of its own, it needs parentheses")
            }
        }
    }
}
