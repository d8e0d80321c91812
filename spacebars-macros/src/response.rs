//! What makes a derived template the response of a web framework.

use proc_macro2::TokenStream;
use quote::quote;
use syn::DeriveInput;

const HAS_FRAMEWORK: bool = cfg!(any(feature = "axum", feature = "actix-web"));

fn has_parameters(input: &DeriveInput) -> bool {
    !input.generics.params.is_empty()
}

/// The method by which a response keeps the page, to render more of it later. Of a type with
/// parameters, nothing here can ask whether it borrows.
pub(crate) fn keep(input: &DeriveInput) -> Option<TokenStream> {
    (HAS_FRAMEWORK && !has_parameters(input)).then(|| {
        quote!(
            fn __keep(self: __sb::Box<Self>) -> __sb::MaybeKept {
                __sb::Keeper(self).__kept()
            }
        )
    })
}

/// Lets handlers return the template. If it `awaits`, it must then not borrow.
pub(crate) fn implementations(input: &DeriveInput, awaits: bool) -> TokenStream {
    let name = &input.ident;
    let must_own = awaits && has_parameters(input);
    let (impl_generics, type_generics, declared) = input.generics.split_for_impl();
    let bounds = declared.iter().flat_map(|clause| &clause.predicates);
    let where_clause = match must_own {
        true => quote!(where #(#bounds,)* Self: ::core::marker::Send + 'static),
        false => quote!(#declared),
    };
    let axum = cfg!(feature = "axum").then(|| {
        let respond = if must_own { quote!(axum_stream) } else { quote!(axum_response) };
        quote! {
            #[automatically_derived]
            impl #impl_generics __sb::IntoResponse for #name #type_generics #where_clause {
                #[inline]
                fn into_response(self) -> __sb::AxumResponse {
                    __sb::#respond(self)
                }
            }
        }
    });
    let actix = cfg!(feature = "actix-web").then(|| {
        let respond = if must_own { quote!(actix_stream) } else { quote!(actix_response) };
        quote! {
            #[automatically_derived]
            impl #impl_generics __sb::Responder for #name #type_generics #where_clause {
                type Body = __sb::BoxBody;
                #[inline]
                fn respond_to(self, __request: &__sb::HttpRequest) -> __sb::HttpResponse {
                    __sb::#respond(self, __request)
                }
            }
        }
    });
    quote!(#axum #actix)
}
