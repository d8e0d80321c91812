//! What a value must be for each use, once the layers in front of it are off.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use spacebars_syntax::{Dialect, Span};

use super::state::{Use, Values};
use crate::generate::type_errors::{Message, verbatim};

pub(in crate::generate) const AWAIT: &str =
    "if it is a future, as an `async fn` gives, `.await` it before rendering";
pub(in crate::generate) const UNWRAP: &str = "if it is a cell, a lock or an atomic, pass its content, from `get()`, `borrow()`, `lock()` or `load()`";

impl Use {
    /// What is behind the layers of `value`. An error in it fails the render at `site`.
    pub fn of(self, value: &TokenStream, site: &TokenStream) -> TokenStream {
        let (table, times) = self.table();
        let table = format_ident!("__to_{table}");
        let looks = std::iter::repeat_n(quote!(.#table(#site)), times);
        let value = content(value, &quote!(#site.0));
        quote!(#value #(#looks)*)
    }

    /// The table, and how often it is applied. Each time costs every such tag some build time.
    fn table(self) -> (&'static str, usize) {
        match self {
            Self::Call => ("call", 1),
            Self::Test => ("test", 2),
            Self::Print => ("print", 1),
            Self::Serialise => ("serialise", 1),
            Self::Read => ("read", 2),
            Self::Compare => ("compare", 2),
            Self::Enter => ("enter", 1),
        }
    }
}

/// `value`, or what it holds if it is a handle. Only the `live` feature has such types.
pub(in crate::generate) fn content(value: &TokenStream, status: &TokenStream) -> TokenStream {
    let loaded = cfg!(feature = "live").then(|| quote!(.__handle().content(#status)));
    quote!(#value #loaded)
}

/// What a type counts as when nothing decides its truth.
#[derive(Clone, Copy)]
pub(in crate::generate) enum Undecided {
    /// An object, which is true.
    True,
    /// It is a type parameter, which may stand for anything.
    Refused,
}

/// The check that `verdict`, which `__truthy` gave, is known and is not that of a lock.
pub(in crate::generate) fn truth(verdict: &TokenStream) -> TokenStream {
    quote!({
        let __truth = #verdict;
        {
            use __sb::NoLock as _;
            __truth.with_attempts(match __truth.witness() {
                __sb::Some(__object) => __sb::Some((__object.try_lock(), __object.try_read())),
                __sb::None => __sb::None,
            })
        }
        .__unless_locked()
    })
}

impl Values<'_> {
    /// The start of a message about the value that the template has at `span`.
    pub fn about(&self, span: Span, fault: &str) -> Message {
        let written = self.positions.written(span).trim_matches(['{', '}', '~', ' ']);
        let subject = match self.in_builtin {
            Some(builtin) if builtin == span => format!("an argument of `{}`", verbatim(written)),
            _ => format!("`{}`", verbatim(written)),
        };
        Message::new(format!("{subject} has the type `{{A}}`, {fault}"))
    }

    /// What is behind the `Result`s and pointers of `value`, for a use at `span`.
    pub fn seen(&self, value: &TokenStream, purpose: Use, span: Span) -> TokenStream {
        purpose.of(value, &self.site(span))
    }

    /// Whether `value` is true, for where [`Self::test`] also checks that this can be known.
    pub(super) fn unchecked_test(&self, value: &TokenStream, span: Span) -> TokenStream {
        let value = self.seen(value, Use::Test, span);
        quote!(#value.__truthy().is_true())
    }

    /// Whether `seen`, which has been made ready for [`Use::Test`], is true.
    pub fn test(&mut self, seen: &TokenStream, undecided: Undecided, span: Span) -> TokenStream {
        let message = self.about(span, "whose truth is not known");
        let (strictly, message) = match undecided {
            Undecided::True => (
                None,
                message
                    .note(AWAIT)
                    .note(UNWRAP)
                    .note("to say when it is true, implement `spacebars::Truthy` for it"),
            ),
            Undecided::Refused => (
                Some(quote!(.without_assuming())),
                message.note("add the bound `{A}: spacebars::Truthy` to the struct"),
            ),
        };
        let truth = truth(&quote!(#seen.__truthy() #strictly));
        self.type_checks.check(&truth, span, message)
    }

    /// The `argument`, if it has text.
    pub fn printable(&mut self, argument: &TokenStream, span: Span) -> TokenStream {
        let message = self.about(span, "which cannot be printed").note(
            "print one of its fields or methods, or give it `Display`; a block helper is called as `{{{{#name}}}}`",
        );
        self.type_checks.check(argument, span, message.note(AWAIT).note(UNWRAP))
    }

    /// A warning if `value`, at `span` in a script, is a `SafeString`. handlebars.js pastes one in as code.
    pub fn markup_in_script(&mut self, value: &TokenStream, span: Span) -> Option<TokenStream> {
        (self.positions.library.dialect_at(span) == Dialect::Handlebars).then(|| {
            let text = format!(
                "{}: this `SafeString` becomes a JavaScript string; for code return a `TrustedScript`, and for data write the value itself",
                self.positions.text(span)
            );
            self.declarations.warnings.unless_replaced(&quote!(#value.__is_no_markup()), text, self.subject.span)
        })
    }

    /// The `argument`, if it has a JSON form.
    pub fn serialisable(&mut self, argument: &TokenStream, span: Span) -> TokenStream {
        let message = self
            .about(span, "which cannot be written as JSON")
            .note("derive `serde::Serialize` for it, or pass one of its fields");
        self.type_checks.check(&quote!(__sb::probe(#argument).__json()), span, message.note(AWAIT))
    }
}
