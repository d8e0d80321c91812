//! What a value must be for a block, an inclusion or an attribute map, with the error if it is not.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, quote};
use spacebars_syntax::ir::{Accepts, Block, Expr, Name, Pattern, Var};
use spacebars_syntax::report::Code;
use spacebars_syntax::{Dialect, Span};

use super::state::{Use, Values};
use super::uses::{AWAIT, UNWRAP};
use crate::generate::subject::Parameters;
use crate::generate::tokens;
use crate::names;

impl Values<'_> {
    /// The `value` of the inclusion `name`.
    pub fn value_to_include(&mut self, value: &Expr, name: &Name) -> TokenStream {
        self.value_or_say(value, self.no_such_template(&name.text, name.span, "template"))
    }

    /// The `value` of the inclusion `name`, checked to be a template.
    pub fn included(&mut self, value: &TokenStream, name: &Name) -> TokenStream {
        let message = (self.no_such_template(&name.text, name.span, "template").code(Code::Other))
            .note(
                "as data it is a `{A}`, which does not implement `Template`; derive that for it, \
                 or for the type that it holds",
            );
        let value = self.seen(value, Use::Print, name.span);
        self.type_checks.check(
            &quote!(__sb::probe(#value.__class()).__embedded()),
            name.span,
            message,
        )
    }

    /// What runs `block`, which opens with `value`.
    pub fn runner(&mut self, value: &Expr, block: &Block) -> TokenStream {
        let message = match block.dialect {
            Dialect::Handlebars => self.no_such_block_helper(&block.name),
            Dialect::Spacebars => {
                self.no_such_template(&block.name, block.span, "template or block helper")
            }
        };
        if value.is_filled() {
            return self.value_or_say(value, message);
        }
        let value = match block.accepts {
            Accepts::AnyData => self.value(value),
            _ => self.value_or_say(value, message.clone()),
        };
        let accepts = tokens::accepts(block.accepts);
        let message = message.code(Code::Other).note(
            "the name gives a `{A}`; a block needs a template, or a helper with a `&mut Block` \
             parameter; data takes `#if`, `#with` or `#each`",
        );
        let mut value = self.seen(&value, Use::Enter, block.span);
        if block.accepts == Accepts::AnyData && self.subject.parameters == Parameters::Known {
            let test = self.test(&self.seen(&quote!(__section), Use::Test, block.span), block.span);
            value = quote!(({
                let __section = #value;
                let _ = || #test;
                __section
            }));
        }
        self.type_checks.check(
            &quote!(__sb::probe((#value, #accepts)).__runner()),
            block.span,
            message.note(AWAIT).note(UNWRAP),
        )
    }

    /// Notes that the block whose context is `item` may be a section.
    pub fn note_section(&mut self, item: Var, block: &Block) {
        if block.accepts == Accepts::AnyData {
            self.sections.insert(item, (block.name.clone(), block.inside));
        }
    }

    /// The keys and items of `sequence`. `strict` is where JSON that has none fails, if it does.
    pub fn items_of(
        &mut self,
        sequence: &TokenStream,
        strict: &TokenStream,
        span: Span,
    ) -> TokenStream {
        let message = self.about(span, "which `#each` cannot loop over").note(
            "`#each` takes a list, a map, JSON, an iterator, or anything that iterates by \
             reference; `#with` takes one value",
        );
        let sequence = self.seen(sequence, Use::Read, span);
        self.type_checks.check(
            &quote!(#sequence.__each(#strict)),
            span,
            message.note(AWAIT).note(UNWRAP),
        )
    }

    /// The attributes that `argument` gives.
    pub fn attributes(&mut self, argument: &TokenStream, span: Span) -> TokenStream {
        let message = self.about(span, "which does not give attributes").note(
            "use a map, a list of `(name, value)` pairs, a JSON object, or one attribute's name",
        );
        self.type_checks.check(&quote!(__sb::probe(#argument).__attributes()), span, message)
    }
}

/// A check that the names in `pattern` exist, and the pattern, whose errors come from `origin`.
pub(in crate::generate) fn pattern(
    pattern: &Pattern<Var>,
    origin: &Ident,
) -> (TokenStream, TokenStream) {
    let path = names::path(&pattern.variant);
    let names = pattern.fields.iter().map(|(name, _)| match name.parse() {
        Ok(index) => Literal::usize_unsuffixed(index).into_token_stream(),
        Err(_) => names::token(&names::snake_case(name), proc_macro2::Span::call_site())
            .into_token_stream(),
    });
    let fields: Vec<Ident> =
        pattern.fields.iter().map(|(_, var)| tokens::local("field", var.0)).collect();
    // A constant is no reference, and a unit variant need not be matched as one.
    let spelled = match pattern.may_be_constant {
        true => quote!(&#path),
        false => quote!(#path { #(#names: #fields,)* .. }),
    };
    // Alone, a misspelt name would be a new variable, which matches everything.
    let exists =
        (pattern.may_be_constant && pattern.variant.len() == 1).then(|| quote!(let _ = &#path;));
    (quote!(#exists), quote!(#origin!(#spelled)))
}
