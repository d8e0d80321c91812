//! What is gathered while statements are written.

use std::collections::HashMap;

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use spacebars_syntax::ir::Var;

use crate::generate::subject::Records;
use crate::generate::values::Values;

pub(in crate::generate) struct Statements<'a> {
    pub values: Values<'a>,
    pub fixed_length: usize,
    /// Whether structure is recorded here, rather than all of this as one value.
    pub(super) recording: Records,
    /// Whether values are going into an attribute that must hear of each.
    pub(super) notes_values: bool,
    pub(super) loops: usize,
    /// How many tags have been written outside loops.
    pub(super) single_tags: usize,
    /// The parameters of each recursive template.
    pub(super) functions: HashMap<usize, Vec<Var>>,
    pub(super) shared: Vec<SharedClosure>,
}

/// A closure that tags of one shape share.
pub(super) struct SharedClosure {
    /// The context that it calls a helper in, unless that is the root.
    pub context: Option<Var>,
    pub shape: String,
    pub name: Ident,
    pub declaration: TokenStream,
}

impl<'a> Statements<'a> {
    pub fn new(values: Values<'a>) -> Self {
        Self {
            recording: values.subject.recording,
            values,
            fixed_length: 0,
            notes_values: false,
            loops: 0,
            single_tags: 0,
            functions: HashMap::new(),
            shared: Vec::new(),
        }
    }

    pub(super) fn records(&self) -> bool {
        self.recording == Records::Structure
    }

    /// A statement that writes fixed `text`.
    pub(super) fn fixed(&mut self, text: &str) -> Option<TokenStream> {
        self.fixed_length += text.len();
        (!text.is_empty()).then(|| quote!(__out.fixed(#text);))
    }

    /// `statements` between the start and the end of a sink on `__buffer`.
    pub(super) fn writing(&self, statements: &TokenStream) -> TokenStream {
        self.in_sink(&quote!(new(__buffer)), statements)
    }

    /// `statements` in a sink that resumes at `__cursor`, for code that may be compiled into its
    /// caller.
    pub(super) fn resuming(&self, statements: &TokenStream) -> TokenStream {
        self.in_sink(&quote!(resume(__cursor)), statements)
    }

    fn in_sink(&self, start: &TokenStream, statements: &TokenStream) -> TokenStream {
        let sink = match self.values.subject.recording {
            Records::Structure => quote!(__Sink),
            Records::Off => quote!(__sb::TextSink),
        };
        quote! {
            let mut __out = __sb::Out::<#sink>::#start;
            let __status = __out.status();
            #statements
            __out.finish();
        }
    }

    pub(super) fn unrecorded(
        &mut self,
        write: impl FnOnce(&mut Self) -> TokenStream,
    ) -> TokenStream {
        let recording = std::mem::replace(&mut self.recording, Records::Off);
        let code = write(self);
        self.recording = recording;
        code
    }

    /// What `write` gives, recorded as one value.
    pub(super) fn as_one_value(
        &mut self,
        write: impl FnOnce(&mut Self) -> TokenStream,
    ) -> TokenStream {
        let code = self.unrecorded(write);
        if !self.records() {
            return code;
        }
        quote! {
            __out.begin_value();
            #code
            __out.end_value();
        }
    }

    /// Declares the closures that need `context`. Call it after writing all that can see that.
    pub(super) fn shared_in(&mut self, context: Option<Var>) -> TokenStream {
        let ready = self.shared.extract_if(.., |shared| shared.context == context);
        ready.map(|shared| shared.declaration).collect()
    }

    /// Declares `var` as the `Val` `value`. Call it after writing all that can see it.
    pub(super) fn bind(&mut self, var: Var, value: &TokenStream) -> TokenStream {
        let name = self.values.name_of(var);
        let shared = self.shared_in(Some(var));
        quote! {
            let #name = #value;
            #shared
        }
    }

    /// Sets `var` to a `Val` that is not yet peeled, and keeps it as it is `declared` if that is
    /// wanted.
    pub(super) fn bind_item(&mut self, var: Var, declared: &TokenStream) -> TokenStream {
        let kept = self.values.bind_declared(var, declared);
        let binding = self.bind(var, &quote!(#declared.__peel()));
        quote!(#kept #binding)
    }

    /// Sets `var` to a plain Rust value, which is computed only if `var` was used.
    pub(super) fn bind_if_used(&mut self, var: Var, value: &TokenStream) -> Option<TokenStream> {
        self.values.is_used(var).then(|| {
            let name = self.values.name_of(var);
            let binding = self.bind(var, &quote!(__sb::some(&#name).__peel()));
            quote! {
                let #name = #value;
                #binding
            }
        })
    }
}
