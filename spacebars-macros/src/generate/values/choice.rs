//! One of two values, which need not have one type. `adapter::chosen` in the core crate explains
//! the code.

use proc_macro2::TokenStream;
use quote::quote;
use spacebars_syntax::Span;

use super::state::{Use, Values};

impl Values<'_> {
    /// `first`, or `second` if that is missing.
    pub(super) fn otherwise(&mut self, first: &TokenStream, second: &TokenStream) -> TokenStream {
        let is_there = quote!(__preferred.subject().is_some());
        let chosen = self.either_reading(&is_there, &quote!(__preferred), second);
        quote!(({
            let __preferred = #first;
            #chosen
        }))
    }

    pub(super) fn otherwise_as_it_is(
        &mut self,
        first: &TokenStream,
        second: &TokenStream,
        span: Span,
    ) -> TokenStream {
        let chosen = self.choose(
            &quote!(__preferred.subject().is_some()),
            &quote!(__preferred),
            second,
            span,
        );
        quote!(({
            let __preferred = #first;
            #chosen
        }))
    }

    /// One of the two things that a name may mean.
    pub(super) fn either_reading(
        &mut self,
        condition: &TokenStream,
        then: &TokenStream,
        otherwise: &TokenStream,
    ) -> TokenStream {
        let merged = self.merged(condition, then, otherwise);
        let is_truthy = quote!(__then.__truthy().is_true() || __otherwise.__truthy().is_true());
        let value = self.stored(&quote!(__merged.or_value(__sides, #is_truthy)));
        quote!(({ #merged #value }))
    }

    /// What the built-in at `span` chooses, as it is.
    pub(super) fn choose(
        &mut self,
        condition: &TokenStream,
        then: &TokenStream,
        otherwise: &TokenStream,
        span: Span,
    ) -> TokenStream {
        let merged = self.merged(condition, then, otherwise);
        let [(first, of_first), (second, of_second)] = [quote!(__then), quote!(__otherwise)]
            .map(|side| (self.temporary("side"), self.ask(&side, span)));
        let object = quote!(__sb::probe((__then.__object(), __otherwise.__object())).__common());
        let value = self.stored(&quote!(__merged.finish(&#first, &#second, #object)));
        quote!(({
            #merged
            let (__then, __otherwise) =
                (__then.if_replaced(__merged.asks()), __otherwise.if_replaced(__merged.asks()));
            #first = #of_first;
            #second = #of_second;
            #value
        }))
    }

    /// Evaluates only the value that `condition` picks, and looks for one type for both.
    fn merged(
        &mut self,
        condition: &TokenStream,
        then: &TokenStream,
        otherwise: &TokenStream,
    ) -> TokenStream {
        let first = self.temporary("first");
        let second = self.temporary("second");
        quote! {
            let (__then, __otherwise) = if #condition {
                (#then, __Val::MISSING)
            } else {
                (__Val::MISSING, #otherwise)
            };
            #first = __then.__class();
            #second = __otherwise.__class();
            let __sides = __sb::Choice { first: &#first, second: &#second };
            let __merged = __sb::probe(__sides).__merge();
        }
    }

    /// What `side` is in text, in a script and in a condition.
    fn ask(&self, side: &TokenStream, span: Span) -> TokenStream {
        let [text, json] =
            [Use::Print, Use::Serialise].map(|purpose| self.seen(side, purpose, span));
        let is_truthy = self.unchecked_test(side, span);
        quote!(__sb::Side {
            text: #text.__class(),
            json: __sb::probe(#json.__class()).__json(),
            is_truthy: #is_truthy,
        })
    }
}
