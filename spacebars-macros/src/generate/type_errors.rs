//! Local traits that put a template's position and our own words into rustc's type errors.
//!
//! `adapter::type_check` in the core crate explains them.

use std::collections::HashMap;

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use spacebars_syntax::Span;

use super::positions::Positions;
use crate::names;

/// Which types a message can name.
#[derive(Clone, Copy)]
pub(super) enum Form {
    /// `{A}` and `{B}`
    Settled,
    /// `{A}`, the argument's type, and `{P}`, the parameter's
    Conversion,
    /// `{A}`, the context, and `{__REQUIRED}` and `{__OPTIONAL}`, the helper's parameter counts
    Call,
}

/// What to say if a check is false. Braces name types, unless they come through [`verbatim`].
#[derive(Clone)]
pub(super) struct Message {
    form: Form,
    text: String,
    notes: Vec<String>,
}

impl Message {
    pub fn new(text: impl Into<String>) -> Self {
        Self { form: Form::Settled, text: text.into(), notes: Vec::new() }
    }

    pub fn form(self, form: Form) -> Self {
        Self { form, ..self }
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    pub fn and(self, more: &str) -> Self {
        Self { text: format!("{}; {more}", self.text), ..self }
    }
}

pub(super) fn verbatim(text: &str) -> String {
    text.replace('{', "{{").replace('}', "}}")
}

pub(super) struct TypeChecks<'a> {
    positions: Positions<'a>,
    /// A tag that is included twice has the same checks both times.
    declared: HashMap<(Span, String), Ident>,
    items: TokenStream,
}

impl<'a> TypeChecks<'a> {
    pub fn new(positions: Positions<'a>) -> Self {
        Self { positions, declared: HashMap::new(), items: TokenStream::new() }
    }

    /// The result of `check`, or the error `message` at `span`.
    pub fn check(&mut self, check: &TokenStream, span: Span, message: Message) -> TokenStream {
        let Self { positions, declared, items } = self;
        let number = declared.len();
        let function = declared.entry((span, message.text.clone())).or_insert_with(|| {
            let name = format!("is_valid_at_{}_check_{number}", positions.identifier(span));
            let name = names::token(&name, proc_macro2::Span::call_site());
            let form = match message.form {
                Form::Settled => quote!(settled),
                Form::Conversion => quote!(conversion),
                Form::Call => quote!(call),
            };
            let text = format!("{}: {}", verbatim(&positions.text(span)), message.text);
            let inclusions = positions.inclusions(span.file);
            let notes = inclusions.iter().map(|note| verbatim(note)).chain(message.notes).chain(positions.report(span, None));
            items.extend(quote! {
                __sb::type_check!(#form #name message = #text, label = "in this template" #(, note = #notes)*);
            });
            name
        });
        quote!(#function(#check))
    }

    pub fn count(&self) -> usize {
        self.declared.len()
    }

    pub fn items(self) -> TokenStream {
        self.items
    }
}
