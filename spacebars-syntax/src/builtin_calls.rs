//! Whether a call fits the built-in helper that it names.

use spacebars_shared::builtins::{BUILTINS, Builtin, Operands};
use spacebars_shared::date_pattern;

use crate::ir::{Call, Expr, Name};
use crate::nearest;

impl Call {
    /// The built-in that this names, or why it cannot be called so.
    pub fn builtin(&self, has_dates: bool) -> Option<Result<&'static Builtin, String>> {
        let builtin @ Builtin { name, counts, example, operands, .. } =
            Builtin::named(&self.name.text)?;
        let is_known =
            |(keyword, _): &(Name, Expr)| *operands == Operands::Log && keyword.text == "level";
        Some(match (operands, self.positional.get(1)) {
            _ if self.positional.len() > *counts.end() => Err(format!(
                "too many arguments for the built-in `{name}`, which is called as `{name} {example}`; a call among them needs parentheses, as in `gt (len users) 1`"
            )),
            _ if !counts.contains(&self.positional.len()) || !self.keywords.iter().all(is_known) => {
                Err(format!("wrong arguments for the built-in `{name}`, which is called as `{name} {example}`"))
            }
            (Operands::FormatDate, _) if !has_dates => {
                Err("`formatdate` needs the `dates` feature: add `features = [\"dates\"]` to spacebars in Cargo.toml".to_owned())
            }
            (Operands::FormatDate, Some(Expr::Text(pattern))) if pattern != date_pattern::FRIENDLY => {
                match date_pattern::parts(pattern).find_map(Result::err) {
                    Some(fault) => Err(format!("the date pattern {pattern:?} is wrong: {fault}")),
                    None => Ok(builtin),
                }
            }
            _ => Ok(builtin),
        })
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
