//! Mistakes in markup that more than one reader meets.

use super::element::{End, OpenElement};
use crate::languages::elements::{self, Model};
use crate::languages::namespace::Namespace;
use crate::{Diagnostic, Dialect, NO_BALANCE, NO_HTML, Span};

/// An error in markup, with the way out that Handlebars has.
pub(super) fn markup_error(dialect: Dialect, diagnostic: Diagnostic) -> Diagnostic {
    match dialect {
        Dialect::Spacebars => diagnostic,
        Dialect::Handlebars => {
            diagnostic.help(format!("if the markup is meant to be like this, set {NO_HTML}"))
        }
    }
}

/// An error in balance, with the way out that an element whose end is `needed` so has.
pub(super) fn balance_error(dialect: Dialect, needed: End, diagnostic: Diagnostic) -> Diagnostic {
    match (dialect, needed) {
        (Dialect::Handlebars, End::Required) => diagnostic.help(format!(
            "if the markup is meant to be like this, set {NO_BALANCE}, which keeps escaping by \
             context"
        )),
        _ => markup_error(dialect, diagnostic),
    }
}

/// The fix for an element whose `name` is that of an address, as in `<ann@example.com>` and
/// `<https://example.com>`.
pub(super) fn as_address(name: &str) -> Option<String> {
    (name.contains('@') || name.ends_with(':'))
        .then(|| "browsers read this address as a start tag: write `&lt;` for its `<`".to_owned())
}

/// `end` is the tag that ends the body, or an empty span at the end of the template.
pub(super) fn unclosed(open: &OpenElement, end: Span) -> Diagnostic {
    let name = &open.spelling;
    if end.start == end.end {
        let error = Diagnostic::new(open.span, format!("`<{name}>` is never closed"))
            .help(as_address(name).unwrap_or_else(|| format!("add `</{name}>` where it ends")));
        return if end.file == open.span.file {
            error
        } else {
            error.also(end, "the page ends here")
        };
    }
    Diagnostic::new(open.span, format!("`<{name}>` is not closed in the block that opens it"))
        .also(end, "the branch ends here")
        .help(as_address(name).unwrap_or_else(|| {
            format!("add `</{name}>` before that; each branch must balance its own tags")
        }))
}

pub(super) fn tag_as_name(span: Span) -> Diagnostic {
    Diagnostic::new(span, "a tag cannot be part of an element's name").help(
        "choose between whole elements with `{{#if}}`, or put a space before the tag if it gives \
         attributes",
    )
}

pub(super) fn runs_on(span: Span) -> Diagnostic {
    Diagnostic::new(span, "this could run into the attribute before it")
        .help("put a space before it")
}

/// An end tag that does not close the innermost `open` element. None below `floor` is in reach.
pub(super) fn unbalanced(
    name: &str,
    span: Span,
    open: &[OpenElement],
    floor: usize,
    namespace: Namespace,
) -> Diagnostic {
    if elements::model(name) == Model::Void && !namespace.is_xml() {
        return Diagnostic::new(span, format!("`<{name}>` has no end tag"))
            .help(format!("remove `</{name}>`"));
    }
    match (
        open[floor..].iter().rfind(|open| open.end != End::Optional),
        open.iter().rfind(|open| open.name == name),
    ) {
        (Some(inner), matching) => {
            let wanted = &inner.spelling;
            let help = match matching {
                Some(_) if elements::has_optional_end(&inner.name) => {
                    format!("add `</{wanted}>` first; it cannot be left out here")
                }
                Some(_) => format!("add `</{wanted}>` first"),
                None => format!("write `</{wanted}>`, or remove this end tag"),
            };
            Diagnostic::new(span, format!("expected `</{wanted}>`, found `</{name}>`"))
                .also(inner.span, "this element is still open")
                .help(as_address(wanted).unwrap_or(help))
        }
        (None, Some(outer)) => Diagnostic::new(
            span,
            format!("`</{name}>` closes an element that was opened outside this block or template"),
        )
        .also(outer.span, "opened here")
        .help("put the start tag and the end tag in the same branch"),
        (None, None) => Diagnostic::new(span, format!("`</{name}>` closes no element"))
            .help(format!("remove it, or add `<{name}>` before it")),
    }
}
