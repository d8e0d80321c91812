//! A macro that changes nothing but where rustc says that its code comes from.
//!
//! Generated code imports it under the name of a tag's position. An error in rustc's own words then
//! ends with "this error originates in the macro `shop_html_line_2_col_5`".

use proc_macro::{Group, Span, TokenStream, TokenTree};

pub(crate) fn expand(code: TokenStream) -> TokenStream {
    let claim = |mut token: TokenTree| {
        if let TokenTree::Group(group) = &token {
            token = Group::new(group.delimiter(), expand(group.stream())).into();
        }
        token.set_span(Span::call_site());
        token
    };
    code.into_iter().map(claim).collect()
}
