//! Whether a call fits the built-in helper that it names.

use spacebars_shared::builtins::{Builtin, Operands};
use spacebars_shared::date_pattern;

use crate::ir::{Call, Expr, Name};
use crate::{Diagnostic, advice};

impl Call {
    /// The built-in that this calls, or else its mistake, unless the user has such a helper.
    pub fn builtin(&self, has_dates: bool) -> Option<Result<&'static Builtin, Diagnostic>> {
        let Some(builtin) = Builtin::named(&self.name.text) else {
            return self.slip.clone().map(Err);
        };
        let Builtin { name, counts, example, operands, .. } = builtin;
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
                let help = match advice::date_pattern(pattern) {
                    Some(ours) => format!("write {ours:?}"),
                    None => "a pattern is written as \"yyyy-MM-dd HH:mm\"".to_owned(),
                };
                refused(message, &help)
            }
            _ => Some(Ok(builtin)),
        }
    }
}
