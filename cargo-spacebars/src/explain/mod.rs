//! One of rustc's diagnostics, in the terms of the template that it is about.

mod missing;
mod rustc;
mod source;

use std::iter::successors;
use std::path::Path;

use cargo_metadata::diagnostic::{Diagnostic, DiagnosticSpan};
use spacebars_syntax::report::{Code, Report, TypeFamily};

use self::missing::{Explanation, MissingName, ON_LATER, is_later};
pub use self::rustc::receiver;
use self::source::{NameKind, UserSource};
use crate::index::{Index, Packages};

/// The derive or macro call that the user wrote, and that `diagnostic` comes from.
pub fn compiled_at(diagnostic: &Diagnostic) -> Option<&DiagnosticSpan> {
    let primary = diagnostic.spans.iter().find(|span| span.is_primary);
    successors(primary, |span| Some(&span.expansion.as_ref()?.span)).last()
}

/// The report on `diagnostic`, if it is about a template of the crate whose root is `root_file`.
///
/// `index` is called only if it is needed.
pub fn explain<'a>(
    diagnostic: &Diagnostic,
    index: impl FnOnce() -> (&'a Index, &'a Packages),
    root_file: &Path,
) -> Option<Report> {
    let worded = Report::find_in(&diagnostic.message);
    let report = worded.clone().or_else(|| origin(diagnostic))?;
    let written = report.location.as_ref().map(|at| at.text.clone()).unwrap_or_default();
    let page = report.page.clone();
    let none = <(Index, Packages)>::default();
    let is_complete = worded.is_some() && report.code == Code::Other;
    let (index, packages) = if is_complete { (&none.0, &none.1) } else { index() };
    let file = compiled_at(diagnostic).map(|span| span.file_name.as_str());
    let source = &UserSource::new(index, packages, root_file, file);
    let name = MissingName { written: &written, page: page.as_deref(), source };
    let mut report = match worded {
        Some(_) => completed(report, &name),
        None => rustc::reworded(diagnostic, report, &name),
    };
    report.help.splice(..0, report.suggestion.take());
    for text in [&mut report.message].into_iter().chain(&mut report.help) {
        *text = without_internals(text);
    }
    Some(report)
}

/// The report that names the macro whose code has the error.
fn origin(diagnostic: &Diagnostic) -> Option<Report> {
    let primary = diagnostic.spans.iter().find(|span| span.is_primary)?;
    successors(primary.expansion.as_deref(), |inner| inner.span.expansion.as_deref())
        .find_map(|origin| Report::find_in(&origin.macro_decl_name))
}

/// `text` without the paths of types that users cannot name.
fn without_internals(text: &str) -> String {
    let replacements = [
        ("a `spacebars::__private::NamedArguments`", "an inclusion's named arguments"),
        ("a `spacebars::__private::Object<'_>`", "an inclusion's named arguments"),
        ("spacebars::__private::Nothing", "null"),
        ("spacebars::__private::", ""),
    ];
    let replace = |text: String, (internal, word)| text.replace(internal, word);
    let text = replacements.into_iter().fold(text.to_owned(), replace);
    // Generated code declares a type for each parameter, inside unnamed constants.
    let short = |part| str::rsplit_once(part, "_::_::").map_or(part, |(_, name)| name);
    text.split('`').map(short).collect::<Vec<_>>().join("`")
}

fn is_of(family: TypeFamily, printed: &str) -> bool {
    let parts: &[&str] = match family {
        TypeFamily::Futures => &["Future", "{async", "JoinHandle"],
        TypeFamily::Cells => &["Cell<", "Mutex<", "Lock<", "Atomic"],
    };
    parts.iter().any(|part| printed.contains(part))
}

/// A `report` that a macro worded, with what only the types and the user's source can tell.
fn completed(mut report: Report, name: &MissingName<'_>) -> Report {
    let found = &report.found_type;
    let cause = match &report.code {
        Code::ArgumentType { parameter, wanted } if wanted == found => Some(Explanation::new(
            format!("{parameter} is taken by value, but `{found}` is not `Clone`"),
            format!("the parameter needs a copy: take `&{found}` instead, or derive `Clone`"),
        )),
        Code::UnknownMember { owner } => (name.uncallable(owner))
            .or_else(|| name.uncalled_helper())
            .or_else(|| name.of_trait(owner)),
        Code::UnknownHelper => {
            name.unimported().or_else(|| name.of_page()).or_else(|| name.of_trait(name.page?))
        }
        Code::UnknownTemplate => name.unimported(),
        _ => None,
    };
    if let Some(cause) = cause {
        return cause.of(report);
    }
    // The derive sees its struct's fields, but neither its methods nor any helper.
    let helpers = name.helpers();
    let candidates = match &report.code {
        Code::UnknownMember { owner } => name.source.of(owner, |kind| kind == NameKind::Method(0)),
        Code::UnknownAction { owner } => {
            name.source.of(owner, |kind| matches!(kind, NameKind::Method(_) | NameKind::Action))
        }
        Code::UnknownHelper | Code::UnknownTemplate => helpers.iter().map(String::as_str).collect(),
        _ => Vec::new(),
    };
    report.suggestion = report.suggestion.or_else(|| name.did_you_mean(&candidates));
    // Inside a block, the type of the data context is not known.
    let of_trait = match &report.code {
        Code::UnknownHelper => name.perhaps_of_trait(None),
        Code::UnknownMember { owner } => name.perhaps_of_trait(Some(owner)),
        _ => None,
    };
    report.help.splice(..0, of_trait);
    if is_later(found) {
        report.help = vec![ON_LATER.to_owned()];
    }
    let fitting = report
        .help_for_types
        .drain(..)
        .filter(|(family, _)| is_of(*family, found) && !is_later(found));
    report.help.splice(..0, fitting.map(|(_, help)| help));
    report
}
