//! Plain values of the lowered form, as Rust.

use std::fmt::Debug;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use spacebars_shared::date_pattern::Part;
use spacebars_syntax::Dialect;
use spacebars_syntax::ir::{Accepts, Escape, Slot};

use crate::names;

/// The name of a variant without fields, which the core crate spells in the same way.
pub(super) fn variant(value: impl Debug) -> Ident {
    Ident::new(&format!("{value:?}"), Span::call_site())
}

/// A local name of generated code, such as `__title_3`.
pub(super) fn local(what: &str, number: usize) -> Ident {
    names::token(&format!("__{what}_{number}"), Span::call_site())
}

pub(super) fn dialect(dialect: Dialect) -> TokenStream {
    format_ident!("__{dialect:?}").into_token_stream()
}

pub(super) fn escape(escape: Escape) -> TokenStream {
    let spelled = format!("{escape:?}");
    let Some((name, inner)) = spelled.trim_end_matches(')').split_once('(') else {
        let name = variant(escape);
        return quote!(__Escape::#name);
    };
    let kind = match escape {
        Escape::UrlPart(_) | Escape::EncodedPart(_) | Escape::UrlName(_) => "UrlRule",
        Escape::AttributeName(_) => "Holding",
        Escape::Dormant(_) => "Activation",
        _ => "Host",
    };
    let [name, kind, inner] = [name, kind, inner].map(|word| Ident::new(word, Span::call_site()));
    quote!(__Escape::#name(__sb::#kind::#inner))
}

pub(super) fn date_part(part: Part<'_>) -> TokenStream {
    // A part's `Debug` text is the Rust that makes it.
    let part: TokenStream = format!("{part:?}").parse().unwrap_or_default();
    quote!(__sb::DatePart::#part)
}

/// The attribute for code with one caller. In a debug build it would only cost time.
pub(super) fn inline_always() -> TokenStream {
    quote!(#[cfg_attr(not(debug_assertions), inline(always))])
}

pub(super) fn slot(slot: Slot) -> TokenStream {
    match slot {
        Slot::Main => quote!(__content.main),
        Slot::Inverse => quote!(__content.inverse),
    }
}

pub(super) fn option(value: Option<TokenStream>) -> TokenStream {
    value.map_or_else(|| quote!(__None), |value| quote!(__Some(#value)))
}

pub(super) fn accepts(accepts: Accepts) -> TokenStream {
    match accepts {
        Accepts::NoData => quote!(__sb::NoData),
        Accepts::Bool => quote!(__sb::OrBool),
        Accepts::Value => quote!(__sb::OrValue),
        Accepts::AnyData => quote!(__sb::AnyData),
    }
}
