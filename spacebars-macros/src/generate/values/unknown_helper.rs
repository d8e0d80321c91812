//! The error for a helper that does not exist.

use spacebars_syntax::advice_on_unknown_helper;
use spacebars_syntax::ir::Name;

use crate::generate::type_errors::{Message, verbatim};
use crate::names;

/// The error for a name with arguments that nothing answers to. `misuse` is a built-in's own.
pub(super) fn message(name: &Name, misuse: Option<String>) -> Message {
    if let Some(misuse) = misuse {
        return Message::new(verbatim(&misuse));
    }
    let (text, word) = (&name.text, names::snake_case(&name.text));
    if text.starts_with('@') {
        let help = format!(
            "loops set `@index`, `@key`, `@first` and `@last`, and a block helper can set others; for one that is always there, list a helper: `helpers({text:?} = function)`"
        );
        return Message::new(verbatim(&format!("nothing sets `{text}` here")))
            .note(verbatim(&help));
    }
    let help = match advice_on_unknown_helper(text) {
        Some(advice) => advice,
        None if names::is_identifier(&word) => format!(
            "mark `fn {word}` with `#[spacebars::helper]` and import it here, or with `#[spacebars::helper(global)]`"
        ),
        None => format!("mark a function with `#[spacebars::helper(global = {text:?})]`"),
    };
    Message::new(verbatim(&format!("there is no helper named `{text}`"))).note(verbatim(&help))
}
