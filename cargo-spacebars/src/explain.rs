//! One of rustc's diagnostics, in the terms of the template that it is about.

use std::iter::successors;

use cargo_metadata::diagnostic::{Diagnostic, DiagnosticLevel};
use spacebars_syntax::report::{Code, HOLDER, Report, TypeFamily};
use spacebars_syntax::{nearest, snake_case};

use crate::members::{Kind, Members, bare_name};

/// How many of a type's names are listed when none is near.
const LISTED: usize = 12;

/// The user's types, which are read only if they are needed.
type Types<'a> = &'a dyn Fn() -> &'a Members;

/// The report on `diagnostic`, if it is about a template.
pub fn explain(diagnostic: &Diagnostic, types: Types<'_>) -> Option<Report> {
    let mut report = match Report::find_in(&diagnostic.message) {
        Some(report) => completed(report, types),
        None => of_rustc(diagnostic, types)?,
    };
    report.help.splice(..0, report.suggestion.take());
    for text in [&mut report.message].into_iter().chain(&mut report.help) {
        *text = without_internals(text);
    }
    Some(report)
}

fn without_internals(text: &str) -> String {
    let replacements = [
        ("a `spacebars::__private::NamedArguments`", "an inclusion's named arguments"),
        ("a `spacebars::__private::Object<'_>`", "an inclusion's named arguments"),
        ("spacebars::__private::Nothing", "null"),
        ("spacebars::__private::", ""),
        ("`_::_::", "`"),
    ];
    replacements.iter().fold(text.to_owned(), |text, (internal, word)| text.replace(internal, word))
}

/// What `text` has in backticks.
fn quoted(text: &str) -> Vec<&str> {
    text.split('`').skip(1).step_by(2).collect()
}

fn is_of(family: TypeFamily, printed: &str) -> bool {
    let parts: &[&str] = match family {
        TypeFamily::Futures => &["Future", "{async", "JoinHandle"],
        TypeFamily::Cells => &["Cell<", "Mutex<", "Lock<", "Atomic"],
    };
    parts.iter().any(|part| printed.contains(part))
}

/// A macro's `report`, with what only the types and the user's source can tell.
fn completed(mut report: Report, types: Types<'_>) -> Report {
    let written = report.location.as_ref().map(|at| at.text.clone()).unwrap_or_default();
    let found = report.found_type.clone();
    let fitting = report.help_for_types.drain(..).filter(|(family, _)| is_of(*family, &found));
    report.help.splice(..0, fitting.map(|(_, help)| help));
    let near = |names: Vec<&str>| did_you_mean(&written, &names);
    let suggestion = match &report.code {
        Code::ArgumentType { parameter, wanted } if *wanted == found => {
            report.message = format!("{parameter} is taken by value, but `{found}` is not `Clone`");
            report.help = vec![format!(
                "the parameter needs a copy: take `&{found}` instead, or derive `Clone`"
            )];
            None
        }
        Code::UnknownMember { owner }
            if let Some((message, help)) = uncallable(&written, owner, types()) =>
        {
            return Report { message, help, suggestion: None, ..report };
        }
        Code::UnknownMember { .. } if types().helpers.contains(&snake_case(&written)) => {
            let message = format!("the helper `{written}` is not called here");
            let help = vec![
                format!("among other arguments, a call needs parentheses: `({written} …)`"),
                "to call it with no arguments, list it in `helpers(...)` or make it `global`"
                    .to_owned(),
            ];
            return Report { message, help, suggestion: None, ..report };
        }
        // The derive sees its struct's fields, but neither its methods nor any helper.
        Code::UnknownMember { owner } => near(types().of(owner, |kind| kind == Kind::Method(0))),
        Code::UnknownAction { owner } => {
            near(types().of(owner, |kind| matches!(kind, Kind::Method(_) | Kind::Action)))
        }
        Code::UnknownHelper | Code::UnknownTemplate => {
            near(types().helpers.iter().map(String::as_str).collect())
        }
        _ => None,
    };
    report.suggestion = report.suggestion.or(suggestion);
    report
}

/// The message and the fixes, if `written` is a function of `owner` that a template cannot call.
fn uncallable(written: &str, owner: &str, members: &Members) -> Option<(String, Vec<String>)> {
    let name = snake_case(written);
    let is = |wanted| members.of(owner, |kind| kind == wanted).contains(&name.as_str());
    let mut help = vec![format!("declare it as `fn {name}(&self)`")];
    if is(Kind::Action) {
        help.push(format!("if it is an action, bind it with `{{{{on \"click\" {name}}}}}`, or pass it on as `(action {name})`"));
        return Some((
            format!("`{written}` takes `&mut self`, but rendering only reads `{owner}`"),
            help,
        ));
    }
    is(Kind::Function)
        .then(|| (format!("`{written}` takes no `self`, so it is no method of `{owner}`"), help))
}

fn did_you_mean(written: &str, names: &[&str]) -> Option<String> {
    let near = nearest(&snake_case(written), names.iter().copied())
        .or_else(|| nearest(written, names.iter().copied()))
        .filter(|near| *near != written && written.len() > 1)?;
    Some(format!("did you mean `{near}`?"))
}

/// The nearest of `names`, or else all of them, or else `otherwise`.
fn choices(written: &str, names: &[&str], otherwise: &str) -> String {
    let listed = || match names.len() {
        1..=LISTED => format!("it has `{}`", names.join("`, `")),
        _ => otherwise.to_owned(),
    };
    did_you_mean(written, names).unwrap_or_else(listed)
}

/// The user's type in what rustc prints for a receiver.
fn receiver(printed: &str) -> &str {
    let held =
        printed.split_once(&format!("{HOLDER}, ")).and_then(|(_, held)| held.strip_suffix('>'));
    held.unwrap_or(printed).trim_start_matches('&')
}

/// An error in rustc's own words, from code that a macro named after its tag wrote.
fn of_rustc(diagnostic: &Diagnostic, types: Types<'_>) -> Option<Report> {
    let primary = diagnostic.spans.iter().find(|span| span.is_primary)?;
    let mut origins =
        successors(primary.expansion.as_deref(), |inner| inner.span.expansion.as_deref());
    let mut report = origins.find_map(|origin| Report::find_in(&origin.macro_decl_name))?;
    let written = report.location.as_ref()?.text.clone();
    let (message, help) = in_words(diagnostic, &written, types);
    let code = diagnostic.code.as_ref().map(|code| code.code.as_str());
    report.suggestion.take_if(|_| code != Some("E0609"));
    report.help.push(help);
    report.message = message;
    Some(report)
}

/// The message and the fix for a tag in which the template has `written`.
fn in_words(diagnostic: &Diagnostic, written: &str, types: Types<'_>) -> (String, String) {
    let (text, code) =
        (&diagnostic.message, diagnostic.code.as_ref().map_or("", |code| &code.code));
    let (words, rust_name) = (quoted(text), snake_case(written));
    let last = written.rsplit("::").next().unwrap_or(written);
    match (code, &words[..]) {
        ("E0609" | "E0610" | "E0615", [.., printed]) => {
            missing_member(written, receiver(printed), types())
        }
        ("E0616", [_, owner]) => (
            format!("the field `{written}` of `{owner}` is private"),
            format!("make it `pub`, or give `{owner}` a method `pub fn {rust_name}(&self)`"),
        ),
        ("E0624", _) => (format!("the method `{written}` is private"), "make it `pub`".to_owned()),
        ("E0061", _) => (
            text.replace("this method", &format!("`{written}`")),
            format!(
                "write its arguments after it, as in `{{{{value.{written} argument}}}}`, or in parentheses within another tag"
            ),
        ),
        ("E0599", [_, printed, ..]) if text.starts_with("no method") => {
            let (owner, takes_arguments) =
                (receiver(printed), |kind| matches!(kind, Kind::Method(1..)));
            let otherwise = "define it, or make it a `#[spacebars::helper]`";
            (
                format!("`{owner}` has no method `{written}`"),
                choices(written, &types().of(owner, takes_arguments), otherwise),
            )
        }
        ("E0599", [_, owner, ..]) if text.starts_with("no variant") => {
            let variants = types().of(owner, |kind| kind == Kind::Variant);
            (
                format!("`{owner}` has no variant `{last}`"),
                choices(last, &variants, "check its spelling against the enum"),
            )
        }
        ("E0026", [variant, field, ..]) => {
            let fields = types().of(variant, |kind| kind == Kind::VariantField);
            (
                format!("`{written}` has no field `{field}`"),
                choices(field, &fields, "bind only the fields that the variant has"),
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
        ("E0425", _) if !written.contains("::") => {
            let near = diagnostic
                .children
                .iter()
                .flat_map(|child| &child.spans)
                .find_map(|span| span.suggested_replacement.as_ref());
            let otherwise =
                || format!("declare it before the macro, or pass it: `{rust_name} = value`");
            (
                format!("there is no variable `{written}` in scope"),
                near.map_or_else(otherwise, |near| format!("did you mean `{near}`?")),
            )
        }
        ("E0422", _) if let Some(owner) = types().enum_with(written) => {
            (format!("`{written}` is not in scope"), format!("write `{owner}::{written}`"))
        }
        ("E0422" | "E0425" | "E0433", _) => (
            format!("`{written}` is not in scope"),
            "import it where the template is compiled, or write its path from `crate::`".to_owned(),
        ),
        _ => {
            let label = diagnostic
                .spans
                .iter()
                .filter(|span| span.is_primary)
                .find_map(|span| span.label.clone());
            let notes = diagnostic
                .children
                .iter()
                .filter(|child| child.level == DiagnosticLevel::Note && child.spans.is_empty());
            let advice = notes
                .map(|note| note.message.clone())
                .chain(label)
                .find(|advice| !advice.contains("__"));
            (
                text.clone(),
                advice.unwrap_or_else(|| format!("check the types that `{written}` is used with")),
            )
        }
    }
}

fn missing_member(written: &str, owner: &str, members: &Members) -> (String, String) {
    let rust_name = snake_case(written);
    if let Some((message, mut help)) = uncallable(written, owner, members) {
        return (message, help.swap_remove(0));
    }
    if members.of(owner, |kind| matches!(kind, Kind::Method(_))).contains(&rust_name.as_str()) {
        return (
            format!("the method `{written}` of `{owner}` is private, or does not take `&self`"),
            format!("declare it as `pub fn {rust_name}(&self)`"),
        );
    }
    let is_list = ["Vec<", "VecDeque<", "["].iter().any(|list| owner.starts_with(list));
    let otherwise = match owner {
        _ if is_list => "a list has `length` and `[0]`; loop over it with `#each`",
        _ if ["unwrap", "is_some", "is_none", "as_ref"].contains(&rust_name.as_str()) => {
            "an `Option` is its content: leave this out, and test it with `#if` or `#match`"
        }
        _ if bare_name(owner) == "Child" => {
            "a child is included whole, as `{{> name}}`; `name.get.field` reads its state"
        }
        _ if bare_name(owner) == "Tab" => "a template can read a tab's `flash` and `invalid`",
        _ if owner.contains("Future") => "it is a future; `.await` it before rendering",
        _ => "add such a field or a method that takes `&self`, or read another name",
    };
    let mut names = members.of(owner, |kind| matches!(kind, Kind::Field | Kind::Method(0)));
    names.extend(
        nearest(written, ["length"]).filter(|_| is_list || matches!(owner, "String" | "str")),
    );
    (format!("`{owner}` has no field or method `{written}`"), choices(written, &names, otherwise))
}
