//! Attributes that need more than their text: optional ones, URLs and maps.

use proc_macro2::TokenStream;
use quote::quote;
use spacebars_syntax::ir::{Attribute, Expr, Libraries, Node};
use spacebars_syntax::{Dialect, Span};

use super::print::Around;
use super::state::Statements;
use crate::generate::tokens;
use crate::generate::values::Use;

impl Statements<'_> {
    pub(super) fn attribute(&mut self, attribute: &Attribute) -> TokenStream {
        let Attribute { before, value, after, when_empty, url } = attribute;
        // One tag can be judged before anything is written.
        if let ([Node::Text(before)], [Node::Print(print)]) = (before.as_slice(), value.as_slice())
            && attribute.can_be_judged_by(print)
        {
            return self.print(print, before, after, Around::Attribute(*when_empty, *url));
        }
        let before = self.branch(before);
        let outer = std::mem::replace(&mut self.notes_values, true);
        let value = self.branch(value);
        self.notes_values = outer;
        let url = tokens::option(url.map(tokens::variant).map(|rule| quote!(__sb::UrlRule::#rule)));
        let when_empty = tokens::variant(when_empty);
        quote!({
            let __start = __out.hold();
            #before
            let __mark = __out.begin_attribute_value(__start);
            #value
            __out.end_attribute(__mark, __sb::WhenEmpty::#when_empty, #url, #after);
        })
    }

    pub(super) fn merge(&mut self, nodes: &[Node], name_bits: u64, is_xml: bool) -> TokenStream {
        let attributes = self.branch(nodes);
        quote!({
            let __merged = &__out.merge(#name_bits, #is_xml);
            #attributes
            __out.release();
        })
    }

    pub(super) fn spread(
        &mut self,
        value: &Expr,
        (element, libraries): (&str, Libraries),
        dialect: Dialect,
        span: Span,
    ) -> TokenStream {
        let argument = self.values.argument(value, Use::Enter, span);
        let attributes = self.values.attributes(&argument, span);
        let libraries = tokens::variant(libraries);
        let merged = tokens::option((dialect == Dialect::Spacebars).then(|| quote!(__merged)));
        let temporaries = self.values.temporaries();
        let position = self.values.position(span);
        quote!({
            #temporaries
            let __attributes = #attributes;
            __out.spread(__attributes, (#element, __sb::Libraries::#libraries), #merged, #position);
        })
    }
}
