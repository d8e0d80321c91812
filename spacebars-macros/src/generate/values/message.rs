//! Translated messages.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use spacebars_syntax::ir::{Landing, MessageCall};

use super::state::Values;

impl Values<'_> {
    /// The `static` that holds the message of `call`.
    pub fn message_name(&mut self, call: &MessageCall) -> Ident {
        self.declarations.messages.name(&call.key, &call.translated)
    }

    /// The message as a value, given the slice of its `arguments`.
    pub(super) fn message(&mut self, call: &MessageCall, arguments: &TokenStream) -> TokenStream {
        let message = self.message_name(call);
        if call.arguments.is_empty() {
            return quote!(__sb::some(#message.fixed()));
        }
        let site = self.site(call.span);
        let method = if call.landing == Landing::Text { quote!(text) } else { quote!(value) };
        let made = self.temporary("message");
        let value = self.stored(&quote!(#made.value()));
        quote!(({
            #made = #message.#method(#arguments, #site);
            #value
        }))
    }
}
