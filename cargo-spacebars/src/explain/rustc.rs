//! Errors in rustc's own words, from code that a macro named after its tag wrote.

use cargo_metadata::diagnostic::{Diagnostic, DiagnosticLevel};
use spacebars_syntax::report::{HOLDER, Report};
use spacebars_syntax::snake_case;

use super::missing::{Explanation, MissingName};

/// `report`, which has only the place of `diagnostic` so far, with a message and a fix.
pub fn reworded(diagnostic: &Diagnostic, mut report: Report, name: &MissingName<'_>) -> Report {
    let code = diagnostic.code.as_ref().map_or("", |code| &code.code);
    let Explanation { message, mut help } = in_words(diagnostic, code, name);
    // What the macro says is for a name that is missing.
    if !matches!(code, "E0609" | "E0610" | "E0425") {
        return Report { message, help, suggestion: None, ..report };
    }
    if report.suggestion.is_some() || !report.help.is_empty() {
        help.truncate(1);
    }
    help.append(&mut report.help);
    Report { message, help, ..report }
}

/// The user's type in what rustc prints for a receiver.
pub fn receiver(printed: &str) -> &str {
    let held = printed.split_once(&format!("{HOLDER}, "));
    let held = held.and_then(|(_, held)| held.strip_suffix('>'));
    held.unwrap_or(printed).trim_start_matches('&')
}

/// The code that rustc proposes.
fn replacements(diagnostic: &Diagnostic) -> impl Iterator<Item = &str> {
    let spans = diagnostic.children.iter().flat_map(|child| &child.spans);
    spans.filter_map(|span| Some(span.suggested_replacement.as_ref()?.trim()))
}

fn in_words(diagnostic: &Diagnostic, code: &str, name: &MissingName<'_>) -> Explanation {
    let text = &diagnostic.message;
    let quoted: Vec<&str> = text.split('`').skip(1).step_by(2).collect();
    let MissingName { written, source, .. } = *name;
    let rust_name = snake_case(written);
    let (message, help) = match (code, &quoted[..]) {
        ("E0609" | "E0610" | "E0615", [.., printed]) => return name.member_of(receiver(printed)),
        ("E0616", [_, owner]) => (
            format!("the field `{written}` of `{owner}` is private"),
            format!("make it `pub`, or give `{owner}` a method `pub fn {rust_name}(&self)`"),
        ),
        ("E0624", _) => (format!("the method `{written}` is private"), "make it `pub`".to_owned()),
        ("E0061", _) => (
            text.replace("this method", &format!("`{written}`")),
            format!(
                "write its arguments after it, as in `{{{{value.{written} argument}}}}`, or in \
                 parentheses within another tag"
            ),
        ),
        ("E0599", [_, printed, ..]) if text.starts_with("no method") => {
            let is_import = |code: &&str| code.starts_with("use ") && !code.contains("__");
            let import = replacements(diagnostic).find(is_import);
            return match import.and_then(|import| Some((import, import.rsplit("::").next()?))) {
                Some((import, last)) => name.unimported_trait(last.trim_end_matches(';'), import),
                None => name.method_of(receiver(printed)),
            };
        }
        ("E0599", [variant, owner, ..]) if text.starts_with("no variant") => {
            let variants = source.variants(owner);
            (
                format!("`{owner}` has no variant `{variant}`"),
                name.choices(&variants, "check its spelling against the enum"),
            )
        }
        ("E0026", [variant, field, ..]) => {
            let fields = source.variant_fields(variant);
            let field = MissingName { written: field, ..*name };
            (
                format!("`{written}` has no field `{}`", field.written),
                field.choices(&fields, "bind only the fields that the variant has"),
            )
        }
        ("E0769", _) => {
            (text.clone(), "bind the fields of a tuple variant in order, without names".to_owned())
        }
        ("E0004", missing) => {
            let variants: Vec<&str> = missing
                .iter()
                .filter_map(|pattern| pattern.trim_start_matches('&').split(['(', ' ']).next())
                .collect();
            let first = variants.first().copied().unwrap_or("…");
            (
                format!("this `#match` does not cover `{}`", variants.join("`, `")),
                format!("add `{{{{when {first}}}}}`, or an `{{{{else}}}}`"),
            )
        }
        ("E0425", _) if !written.contains("::") => (
            format!("there is no variable `{written}` in scope"),
            match replacements(diagnostic).next() {
                Some(near) => format!("did you mean `{near}`?"),
                None => format!("declare it before the macro, or pass it: `{rust_name} = value`"),
            },
        ),
        ("E0422", _) if let Some(owner) = source.enum_with(written) => {
            (format!("`{written}` is not in scope"), format!("write `{owner}::{written}`"))
        }
        ("E0422" | "E0425" | "E0433", _) => (
            format!("`{written}` is not in scope"),
            "import it where the template is compiled, or write its path from `crate::`".to_owned(),
        ),
        _ => {
            let primary = diagnostic.spans.iter().filter(|span| span.is_primary);
            let notes = diagnostic
                .children
                .iter()
                .filter(|child| child.level == DiagnosticLevel::Note && child.spans.is_empty());
            let advice = notes
                .map(|note| note.message.clone())
                .chain(primary.filter_map(|span| span.label.clone()))
                .find(|advice| !advice.contains("__"));
            let otherwise = || format!("check the types that `{written}` is used with");
            (text.clone(), advice.unwrap_or_else(otherwise))
        }
    };
    Explanation::new(message, help)
}
