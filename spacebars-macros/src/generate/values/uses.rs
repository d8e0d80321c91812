//! What a value must be for each use, once the layers in front of it are off.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use spacebars_syntax::Span;
use spacebars_syntax::accessors::Purpose;
use spacebars_syntax::report::TypeFamily;

use super::state::{Use, Values};
use crate::generate::positions::ErrorReader;
use crate::generate::subject::Parameters;
use crate::generate::type_errors::{Message, Note, verbatim};

pub(in crate::generate) const AWAIT: Note = Note::ForTypes(
    TypeFamily::Futures,
    "if it is a future, as an `async fn` gives, `.await` it before rendering; if it is a `Later`, \
     keep it in a field and read that through `{{{{#let name=field}}}}`",
);
pub(in crate::generate) const UNWRAP: Note = Note::ForTypes(
    TypeFamily::Cells,
    "if it is a cell, a lock or an atomic, pass its content, from `get()`, `borrow()`, `lock()` or \
     `load()`",
);

impl Use {
    /// What is behind the layers of `value`. An error in it fails the render at `position`.
    fn of(self, value: &TokenStream, position: &TokenStream) -> TokenStream {
        let (table, times) = self.table();
        let table = format_ident!("__to_{table}");
        let looks = std::iter::repeat_n(quote!(.#table(__status, #position)), times);
        let value = content(value, &quote!(__status));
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

/// The check that `verdict`, which `__truthy` gave, is known and is not that of a lock.
pub(in crate::generate) fn truth(verdict: &TokenStream) -> TokenStream {
    quote!({
        use __sb::NoLock as _;
        let __truth = #verdict;
        __truth.with_attempts(if let __Some(__object) = __truth.witness() {
            __Some((__object.try_lock(), __object.try_read()))
        } else {
            __None
        })
        .__unless_locked()
    })
}

impl Values<'_> {
    /// The start of a message about the value that the template has at `span`.
    pub fn about(&self, span: Span, fault: &str) -> Message {
        let written = self.positions.written(span).trim_matches(['{', '}', '~', ' ']);
        let subject = match self.in_builtin {
            Some(builtin) if builtin == span => format!("an argument of `{}`", verbatim(written)),
            // Without the tag's text, all tags of a file can share the message.
            _ if self.positions.audience == ErrorReader::Person => "this value".to_owned(),
            _ => format!("`{}`", verbatim(written)),
        };
        Message::new(format!("{subject} has the type `{{A}}`, {fault}"))
    }

    /// What is behind the `Result`s and pointers of `value`, for a use at `span`.
    pub fn seen(&self, value: &TokenStream, purpose: Use, span: Span) -> TokenStream {
        purpose.of(value, &self.position(span))
    }

    /// Whether `value` is true, for where [`Self::test`] also checks that this can be known.
    pub(super) fn unchecked_test(&self, value: &TokenStream, span: Span) -> TokenStream {
        let value = self.seen(value, Use::Test, span);
        quote!(#value.__truthy().is_true())
    }

    /// Whether `seen`, which has been made ready for [`Use::Test`], is true.
    pub fn test(&mut self, seen: &TokenStream, span: Span) -> TokenStream {
        let mut message = self.about(span, "whose truth is not known");
        let verdict = quote!(#seen.__truthy());
        let verdict = match self.subject.parameters {
            Parameters::None => verdict,
            Parameters::Known => {
                message = message.note(
                    "if `{A}` is a type parameter, add the bound `spacebars::Truthy`; to ask only \
                     whether an `Option` has a value, write `.is_some`",
                );
                quote!(
                    __sb::probe((#verdict, __sb::PhantomData::<__Parameters>)).__unless_parameter()
                )
            }
            Parameters::Unknown => {
                let site = self.site(span);
                quote!(#verdict.unless_disguised(#site))
            }
        };
        let message = message
            .note(AWAIT)
            .note(UNWRAP)
            .note("to say when it is true, implement `spacebars::Truthy` for it");
        self.type_checks.check(&truth(&verdict), span, message)
    }

    /// The `argument`, if it has text.
    pub fn printable(&mut self, argument: &TokenStream, span: Span) -> TokenStream {
        let message = self.about(span, "which cannot be printed").note(
            "print one of its fields or methods, or give it `Display`; a block helper is called \
             as `{{{{#name}}}}`",
        );
        self.type_checks.require(argument, span, message.note(AWAIT).note(UNWRAP))
    }

    /// The `argument`, if it can be a value in a script, for [`Purpose::Json`] or
    /// [`Purpose::Code`].
    pub fn script_value(
        &mut self,
        argument: &TokenStream,
        purpose: Purpose,
        span: Span,
    ) -> TokenStream {
        let written = verbatim(self.positions.written(span).trim_matches(['{', '}', '~', ' ']));
        let (table, message) = match purpose {
            Purpose::Code => (
                quote!(__code),
                self.about(
                    span,
                    "so it would gain quotes here, where it could only be meant as code",
                ),
            ),
            _ => (
                quote!(__script_value),
                self.about(span, "which is markup, and would become a JavaScript string"),
            ),
        };
        let message = message.note(format!(
            "for code that you trust, give a `TrustedScript`; for data, give the value itself; \
             for a string, write `{{{{{{{{json {written}}}}}}}}}`"
        ));
        let argument =
            self.type_checks.check(&quote!(__sb::probe(#argument).#table()), span, message);
        self.serialisable(&argument, span)
    }

    /// The `argument`, if it has a JSON form.
    pub fn serialisable(&mut self, argument: &TokenStream, span: Span) -> TokenStream {
        let message = self
            .about(span, "which cannot be written as JSON")
            .note("derive `serde::Serialize` for it, or pass one of its fields");
        self.type_checks.check(&quote!(__sb::probe(#argument).__json()), span, message.note(AWAIT))
    }
}
