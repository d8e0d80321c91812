//! The error for a helper, a template or a field that does not exist.

use spacebars_syntax::ir::{Call, Expr, LaterState, Name};
use spacebars_syntax::report::Code;
use spacebars_syntax::{Diagnostic, Span, advice, nearest};

use super::rivals::is_reserved;
use super::state::Values;
use crate::generate::type_errors::{Message, Note, verbatim};
use crate::names;

/// How many of the struct's fields are listed when none is near.
const LISTED: usize = 12;

const METHOD: Note =
    Note::WithoutCommand("if it is a method, it must take `&self`, and a trait must be imported");

/// `message` with each of `notes`, which name no types.
fn with_notes(message: Message, notes: impl IntoIterator<Item = String>) -> Message {
    notes.into_iter().fold(message, |message, note| message.note(verbatim(&note)))
}

/// The error for an `@name` that nothing sets.
pub(super) fn of_loop_variable(name: &Name) -> Message {
    let text = &name.text;
    let state = nearest(text.trim_start_matches('@'), LaterState::ALL.map(|(own, _)| own));
    let near = state.map(|state| format!("in a `#let`, did you mean `@{state}`?"));
    let help = format!(
        "loops set `@index`, `@key`, `@first` and `@last`, and a block helper can set others; for \
         one that is always there, list a helper: `helpers({text:?} = function)`"
    );
    let message = Message::new(verbatim(&format!("nothing sets `{text}` here")));
    with_notes(message, near.into_iter().chain([help]))
}

/// How to call `name`, if it is a component.
fn as_component(name: &str) -> Option<String> {
    let helper = names::snake_case(name.rsplit("::").next()?);
    names::is_identifier(&helper).then(|| {
        format!(
            "if it is a component, import the helper that its derive declares, and call it by \
             that name: `use …::{helper};`"
        )
    })
}

impl Values<'_> {
    /// The error for a `call` that nothing answers to. `misuse` is the syntax crate's own.
    pub(super) fn no_such_helper(&self, call: &Call, misuse: Option<Diagnostic>) -> Message {
        let name @ Name { text, .. } = &call.name;

        let as_method = (is_reserved(call) && !self.is_operator(call) && call.keywords.is_empty())
            .then(|| format!("to call a method of the data, write `this.{text}`"));
        if let Some(misuse) = misuse {
            return with_notes(Message::of(&misuse), as_method);
        }
        if text.starts_with('@') {
            return of_loop_variable(name);
        }
        let known = advice::on_unknown_helper(text);
        if text == "on" {
            let message = Message::new("this `on` is not written as a binding");
            return with_notes(message, known.into_iter().chain(as_method));
        }
        let message = Message::new(verbatim(&format!("there is no helper named `{text}`")));
        let message = message.code(Code::UnknownHelper);
        if known.is_some() {
            return with_notes(message, known);
        }
        let word = names::snake_case(text);
        let declaration = match names::is_identifier(&word) {
            true => format!(
                "mark `fn {word}` with `#[spacebars::helper]` and import it here, or with \
                 `#[spacebars::helper(global)]`"
            ),
            false => format!("mark a function with `#[spacebars::helper(global = {text:?})]`"),
        };
        let owner = &self.subject.owner;
        let is_nested = !matches!(call.context, Expr::Root) && self.subject.view.is_some();
        let notes = [
            self.has_member(name).then(|| {
                format!("the field `{text}` takes no arguments; `concat a b` joins two values")
            }),
            self.positions.as_name_of_item(name.span),
            is_nested.then(|| {
                format!("if it is a method of `{owner}`, write `@root.{text}` inside this block")
            }),
            Some(declaration),
            as_component(text).filter(|_| !call.keywords.is_empty()),
        ];
        with_notes(message, notes.into_iter().flatten())
    }

    /// The error for a `name` that is neither a template nor anything else that `what` names.
    pub(super) fn no_such_template(&self, name: &str, span: Span, what: &str) -> Message {
        let library = self.positions.library;
        let message = Message::new(format!("there is no {what} named `{}`", verbatim(name)));
        let likely = (advice::on_keyword(name).map(str::to_owned))
            .or_else(|| Some(format!("did you mean `{}`?", library.nearest(name, span)?)))
            .or_else(|| as_component(name));
        let notes = [library.places(name, span)].into_iter().chain(likely);
        with_notes(message.code(Code::UnknownTemplate), notes)
    }

    /// The error for a Handlebars block that nothing can run.
    pub(super) fn no_such_block_helper(&self, name: &str) -> Message {
        let message = Message::new(format!("there is no block helper named `{}`", verbatim(name)));
        let likely = advice::on_keyword(name).map(str::to_owned).or_else(|| as_component(name));
        with_notes(message.code(Code::UnknownTemplate), likely)
    }

    /// The error for a name that is none of the struct's fields, and no method or helper either.
    pub(super) fn no_such_member(&mut self, name: &Name, word: &str) -> Message {
        let fields: Vec<&str> =
            self.subject.members.iter().map(|(field, _)| field.as_str()).collect();
        let owner = self.subject.owner.clone();
        let unknown = format!("`{owner}` has no field or method `{}`", verbatim(&name.text));
        let unknown = Message::new(unknown).code(Code::UnknownMember { owner });
        // Another language's loop leaves its variable unknown.
        let its_loop = Code::ForeignLoop { variable: name.text.clone() };
        let mut warnings = self.positions.program.warnings.iter();
        if let Some(warning) = warnings.find(|warning| *warning.code() == its_loop)
            && let (Some(span), [fix, ..]) = (warning.span(), warning.fixes())
        {
            let written = self.positions.written(span);
            return with_notes(unknown, [format!("`{written}` is only text here; {fix}")]);
        }
        let habit = advice::on_unknown_name(&name.text);
        let near = nearest(word, fields.iter().copied()).filter(|_| !name.text.ends_with(':'));
        let of_item = self.positions.as_name_of_item(name.span);
        match (self.unknown_name.take(), near) {
            (given, Some(near)) => {
                let message = given.unwrap_or(unknown).suggest(format!("did you mean `{near}`?"));
                with_notes(message, of_item)
            }
            (Some(given), None) => given,
            _ if habit.is_some() => with_notes(unknown, habit),
            _ => {
                let listed = (1..=LISTED).contains(&fields.len());
                let listed = listed.then(|| format!("its fields are `{}`", fields.join("`, `")));
                with_notes(unknown, of_item.into_iter().chain(listed)).note(METHOD).note(
                    "if it is a helper, it must be `global` or listed in `helpers(...)`; with \
                     arguments of its own, it needs parentheses",
                )
            }
        }
    }
}
