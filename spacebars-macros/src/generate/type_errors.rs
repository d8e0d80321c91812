//! Local traits that put a template's position and our own words into rustc's type errors.
//!
//! `adapter::type_check` in the core crate explains them.

use std::collections::{HashMap, HashSet};

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use spacebars_syntax::report::{Code, Report, TypeFamily};
use spacebars_syntax::{Diagnostic, FileId, Span};

use super::positions::{ErrorReader, Positions};

/// Which types a message can name.
#[derive(Clone, Copy)]
pub(crate) enum CheckForm {
    /// `{A}` and `{B}`
    Settled,
    /// `{A}`, the argument's type, and `{P}`, the parameter's
    Conversion,
    /// `{A}`, the context, and `{__REQUIRED}` and `{__OPTIONAL}`, the helper's parameter counts
    Call,
}

impl CheckForm {
    /// Declares `check`, and the trait that it requires, whose absence rustc reports with `text`
    /// and `notes`. Those may name the const parameters `__LINE` and `__COLUMN`.
    pub fn declaration(self, check: &Ident, text: &str, notes: &[String]) -> TokenStream {
        let kind = format_ident!("{}_holds", check.to_string());
        let position = quote!(const __LINE: __u32, const __COLUMN: __u32);
        let wording = quote! {
            #[diagnostic::on_unimplemented(
                message = #text, label = "in this template" #(, note = #notes)*
            )]
        };
        let (declared, named, out, other) = match self {
            Self::Settled => {
                let is_named = |name: &&str| {
                    let placeholder = format!("{{{name}}}");
                    text.contains(&placeholder) || notes.concat().contains(&placeholder)
                };
                let types = ["A", "B"].into_iter().filter(is_named);
                let types: Vec<Ident> = types.map(|name| format_ident!("{name}")).collect();
                return quote! {
                    #wording
                    trait #kind<#(#types: ?__Sized,)* #position> {}
                    #[diagnostic::do_not_recommend]
                    impl<#(#types,)* #position> #kind<#(#types,)* __LINE, __COLUMN> for __Yes {}
                    struct #check<#position, X: __TypeCheck>(X)
                    where
                        X::Verdict: #kind<#(X::#types,)* __LINE, __COLUMN>;
                };
            }
            Self::Conversion => (quote!(P, M), quote!(P, M), quote!(__sb::Passed<P, M>), None),
            Self::Call => (
                quote!(const __REQUIRED: __usize, const __OPTIONAL: __usize, O),
                quote!(__REQUIRED, __OPTIONAL, O),
                quote!(O),
                Some(quote!(, B = __sb::Arity<__REQUIRED, __OPTIONAL>)),
            ),
        };
        let declared = quote!(A: ?__Sized, #declared, #position);
        let named = quote!(A, #named, __LINE, __COLUMN);
        quote! {
            #wording
            trait #kind<#declared>: __Holds<#out> {}
            #[diagnostic::do_not_recommend]
            impl<#declared, X: __Holds<#out>> #kind<#named> for X {}
            fn #check<#declared>(
                _: __At<__LINE, __COLUMN>,
                __check: impl __sb::Names<A = A #other> + #kind<#named>,
            ) -> #out {
                __check.out()
            }
        }
    }
}

/// A way to fix a mistake. `cargo spacebars` sees the types, so it leaves out what does not apply.
#[derive(Clone)]
pub(super) enum Note {
    Always(String),
    ForTypes(TypeFamily, &'static str),
    /// For a case that the command finds out and words by itself, from the message's code.
    WithoutCommand(&'static str),
}

impl<T: Into<String>> From<T> for Note {
    fn from(text: T) -> Self {
        Self::Always(text.into())
    }
}

impl Note {
    fn text(&self) -> &str {
        match self {
            Self::Always(text) => text,
            Self::ForTypes(_, text) | Self::WithoutCommand(text) => text,
        }
    }
}

/// What to say if a check is false. Braces name types, unless they come through [`verbatim`].
#[derive(Clone)]
pub(super) struct Message {
    form: CheckForm,
    code: Code,
    text: String,
    suggestion: Option<String>,
    notes: Vec<Note>,
}

impl Message {
    pub fn new(text: impl Into<String>) -> Self {
        let text = text.into();
        Self {
            form: CheckForm::Settled,
            code: Code::Other,
            text,
            suggestion: None,
            notes: Vec::new(),
        }
    }

    /// For a mistake that the syntax crate words, but that depends on types.
    pub fn of(mistake: &Diagnostic) -> Self {
        let message = Self::new(verbatim(mistake.message())).code(mistake.code().clone());
        mistake.fixes().iter().fold(message, |message, fix| message.note(verbatim(fix)))
    }

    pub fn form(self, form: CheckForm) -> Self {
        Self { form, ..self }
    }

    pub fn code(self, code: Code) -> Self {
        Self { code, ..self }
    }

    pub fn note(mut self, note: impl Into<Note>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// Gives the most likely fix.
    pub fn suggest(self, suggestion: String) -> Self {
        Self { suggestion: Some(suggestion), ..self }
    }

    /// All that `cargo spacebars` needs, as the `message` of `on_unimplemented`.
    fn for_command(self, positions: Positions<'_>, span: Span) -> String {
        let Self { code, text: message, suggestion, notes, .. } = self;
        let found_type = "{A}".to_owned();
        let mut report = Report { code, message, suggestion, found_type, ..positions.report(span) };
        for note in notes {
            match note {
                Note::Always(help) => report.help.push(help),
                Note::ForTypes(family, help) => report.help_for_types.push((family, help.into())),
                Note::WithoutCommand(_) => {}
            }
        }
        report.to_format()
    }

    /// The `message` and the notes of `on_unimplemented`, for a person.
    fn for_person(self, positions: Positions<'_>, file: FileId) -> (String, Vec<String>) {
        let name = verbatim(positions.library.sources.name(file));
        let suggestion = self.suggestion.map(|fix| format!("; {fix}")).unwrap_or_default();
        let inclusions = positions.inclusions(file).into_iter().map(|note| verbatim(&note));
        let notes = inclusions.chain(self.notes.iter().map(|note| note.text().to_owned()));
        (format!("{name}:{{__LINE}}:{{__COLUMN}}: {}{suggestion}", self.text), notes.collect())
    }
}

pub(crate) fn verbatim(text: &str) -> String {
    text.replace('{', "{{").replace('}', "}}")
}

pub(super) struct TypeChecks<'a> {
    positions: Positions<'a>,
    /// By its message and notes, what makes each kind of check. All tags of a file share these.
    declared: HashMap<(String, Vec<String>), Ident>,
    checked: HashSet<(Span, Ident)>,
    items: TokenStream,
}

impl<'a> TypeChecks<'a> {
    pub fn new(positions: Positions<'a>) -> Self {
        let items = TokenStream::new();
        Self { positions, declared: HashMap::new(), checked: HashSet::new(), items }
    }

    /// The result of `check`, or the error `message` at `span`.
    pub fn check(&mut self, check: &TokenStream, span: Span, message: Message) -> TokenStream {
        if let CheckForm::Settled = message.form {
            let checked = self.require(check, span, message);
            return quote!(#checked.out());
        }
        let (function, position) = self.declare(span, message);
        quote!(#function(__At::<#position>, #check))
    }

    /// The settled `check` itself, or the error `message` at `span`.
    pub fn require(&mut self, check: &TokenStream, span: Span, message: Message) -> TokenStream {
        let (wrapper, position) = self.declare(span, message);
        quote!(#wrapper::<#position, _>(#check).0)
    }

    /// What makes the checks that have this `message`, and the line and column of `span`.
    fn declare(&mut self, span: Span, message: Message) -> (Ident, TokenStream) {
        let Self { positions, declared, checked, items } = self;
        let form = message.form;
        let wording = match positions.audience {
            ErrorReader::Person => message.for_person(*positions, span.file),
            ErrorReader::Command => (message.for_command(*positions, span), Vec::new()),
        };
        let number = declared.len();
        let check = declared.entry(wording).or_insert_with_key(|(text, notes)| {
            let check = format_ident!("__tag_check_{number}");
            items.extend(form.declaration(&check, text, notes));
            check
        });
        checked.insert((span, check.clone()));
        let (line, column) = positions.library.sources.line_and_column(span);
        let [line, column] = [line, column].map(Literal::usize_unsuffixed);
        (check.clone(), quote!(#line, #column))
    }

    /// How many checks there are, with each tag's counted once.
    pub fn count(&self) -> usize {
        self.checked.len()
    }

    pub fn items(self) -> TokenStream {
        self.items
    }
}
