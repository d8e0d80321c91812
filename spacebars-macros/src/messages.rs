//! Translated messages as `static` data, and `translations!`.

use std::collections::BTreeMap;
use std::sync::Arc;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use spacebars_shared::fluent::{Locale, NumberFormat, Pattern, Selection, VariantKey, own};
use spacebars_syntax::ir::Translated;
use spacebars_syntax::report::DEV_MESSAGES;

use crate::compile;
use crate::options::Options;

/// The messages that one template uses, by their keys.
#[derive(Default)]
pub(crate) struct UsedMessages(BTreeMap<String, (Ident, Arc<Translated>)>);

impl UsedMessages {
    /// The `static` that holds the message `key`.
    pub fn name(&mut self, key: &str, translated: &Arc<Translated>) -> Ident {
        let name = format_ident!("__MESSAGE_{}", self.0.len());
        self.0.entry(key.to_owned()).or_insert_with(|| (name, translated.clone())).0.clone()
    }

    pub fn items(&self) -> Option<TokenStream> {
        let (_, any) = self.0.values().next()?;
        let locales = locales(&any.locales, any.locales_id);
        let messages = self.0.values().map(|(name, translated)| {
            let patterns = translated.patterns.iter().map(pattern);
            quote!(static #name: __sb::Message = __sb::Message(__LOCALES, &[#(#patterns),*]);)
        });
        Some(quote!(#locales #(#messages)*))
    }
}

fn locales(all: &[Locale], id: u64) -> TokenStream {
    let count = all.len();
    let each = all.iter().map(|Locale { tag, is_right_to_left, fallback, .. }| {
        quote!(__sb::Locale::new(__sb::Cow::Borrowed(#tag), #is_right_to_left, #fallback))
    });
    quote! {
        static __ALL_LOCALES: [__sb::Locale; #count] = [#(#each),*];
        static __LOCALES: __sb::Locales = __sb::Locales { id: #id, all: &__ALL_LOCALES };
    }
}

fn pattern(own: &Pattern) -> TokenStream {
    match own {
        Pattern::Missing => quote!(__sb::Pattern::Missing),
        Pattern::Text(text) => quote!(__sb::Pattern::text(#text)),
        Pattern::Argument(slot) => quote!(__sb::Pattern::Argument(#slot)),
        Pattern::Number(slot, format) => {
            let format = number_format(*format);
            quote!(__sb::Pattern::Number(#slot, #format))
        }
        Pattern::Parts(parts) => {
            let parts = parts.iter().map(pattern);
            quote!(__sb::Pattern::Parts(__sb::Items::Fixed(&[#(#parts),*])))
        }
        Pattern::Select(slot, Selection { format, variants, default }) => {
            let format = number_format(*format);
            let keys = variants.iter().map(|(key, _)| match key {
                VariantKey::Word(word) => quote!(__sb::VariantKey::word(#word)),
                VariantKey::Number(bits) => quote!(__sb::VariantKey::Number(#bits)),
            });
            let patterns = variants.iter().map(|(_, variant)| pattern(variant));
            quote!(__sb::Pattern::Select(#slot, __sb::Selection {
                format: #format,
                variants: __sb::Items::Fixed(&[#((#keys, #patterns)),*]),
                default: #default,
            }))
        }
    }
}

fn number_format(format: NumberFormat) -> TokenStream {
    if format == NumberFormat::PLAIN {
        return quote!(__sb::NumberFormat::PLAIN);
    }
    let NumberFormat { is_ordinal, least_digits, most_digits } = format;
    let most = most_digits.map_or(quote!(__None), |most| quote!(__Some(#most)));
    quote!(__sb::NumberFormat {
        is_ordinal: #is_ordinal,
        least_digits: #least_digits,
        most_digits: #most,
    })
}

/// `translations!()`, whose only option is `crate = path`.
pub(crate) fn expand(input: syn::parse::ParseStream<'_>) -> syn::Result<TokenStream> {
    let mut options = Options::of_crate()?;
    if input.peek(syn::Token![crate]) {
        options.parse_one(input)?;
    }
    let mut library = compile::library();
    let Some(messages) = library.sound_messages() else {
        let message =
            "there are no messages\nhelp: add a file such as templates/locales/en/main.ftl";
        return Err(syn::Error::new(Span::call_site(), message));
    };
    let report = |error| compile::report(&library, Span::call_site(), &error);
    let catalogue = messages.map_err(report)?.catalogue;
    let locales = locales(&catalogue.locales, catalogue.locales_id);
    let ours = catalogue.entries.iter().filter(|(key, _)| key.starts_with(own::PREFIX));
    let ours = ours.map(|(key, entry)| {
        let patterns = entry.translated.patterns.iter().map(pattern);
        quote!((#key, &[#(#patterns),*]))
    });
    let spacebars = options.spacebars();
    let tracking = compile::tracking(&library);
    Ok(quote!({
        use #spacebars::__private::prelude::*;
        #tracking
        let _ = ::core::option_env!(#DEV_MESSAGES);
        #locales
        static __OWN: &[__sb::OwnMessage] = &[#(#ours),*];
        __sb::translations(__LOCALES, __OWN)
    }))
}
