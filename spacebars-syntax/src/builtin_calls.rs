//! Whether a call fits the built-in helper that it names.

use spacebars_shared::builtins::{BUILTINS, Builtin, Operands};
use spacebars_shared::date_pattern;

use crate::ir::{Call, Expr, Name};
use crate::{Diagnostic, nearest};

impl Call {
    /// The built-in that this names, or why it cannot be called so.
    pub fn builtin(&self, has_dates: bool) -> Option<Result<&'static Builtin, Diagnostic>> {
        let builtin @ Builtin { name, counts, example, operands, .. } =
            Builtin::named(&self.name.text)?;
        let is_known =
            |(keyword, _): &(Name, Expr)| *operands == Operands::Log && keyword.text == "level";
        let refused = |message: String, help: &str| {
            Some(Err(Diagnostic::new(self.name.span, message).help(help)))
        };
        let usage = || format!("the built-in `{name}`, which is called as `{name} {example}`");
        if self.positional.len() > *counts.end() {
            let help = "a call among them needs parentheses, as in `gt (len users) 1`";
            return refused(format!("too many arguments for {}", usage()), help);
        }
        if !counts.contains(&self.positional.len()) || !self.keywords.iter().all(is_known) {
            let message = format!("wrong arguments for {}", usage());
            return Some(Err(Diagnostic::new(self.name.span, message)));
        }
        match (operands, self.positional.get(1)) {
            (Operands::FormatDate, _) if !has_dates => refused(
                "`formatdate` needs the `dates` feature".to_owned(),
                "add `features = [\"dates\"]` to spacebars in Cargo.toml",
            ),
            (Operands::FormatDate, Some(Expr::Text(pattern)))
                if pattern != date_pattern::FRIENDLY
                    && let Some(fault) = date_pattern::parts(pattern).find_map(Result::err) =>
            {
                let message = format!("the date pattern {pattern:?} is wrong: {fault}");
                Some(Err(Diagnostic::new(self.name.span, message)))
            }
            _ => Some(Ok(builtin)),
        }
    }
}

/// What the author most likely meant by the unknown helper `name`, if that is part of the language.
pub fn advice_on_unknown_helper(name: &str) -> Option<String> {
    Some(match name {
        "elseif" | "elsif" | "elif" => "write `{{else if condition}}`".to_owned(),
        "format" => "`concat` joins texts; for more, write a helper".to_owned(),
        "on" => "a binding stands among attributes, with its event in quotes, and its action and the arguments without quotes or parentheses: `<button {{on \"click\" remove id}}>`".to_owned(),
        _ => {
            let near = nearest(name, BUILTINS.iter().map(|builtin| builtin.name));
            format!("did you mean the built-in `{}`?", near.filter(|_| name.len() > 2)?)
        }
    })
}
