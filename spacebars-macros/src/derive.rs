//! `#[derive(Template)]`

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use spacebars_files::Library;
use spacebars_syntax::Root;
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Data, DeriveInput, Fields};

use crate::generate::{self, CompiledFor, Generated, Records};
use crate::options::Options;
use crate::{compile, component, names, regions, response};

/// The most tags that a component may have and still be compiled into each of its callers.
const INLINED_TAGS: usize = 8;

pub(crate) fn expand(input: &DeriveInput) -> TokenStream {
    let mut library = compile::library();
    let (options, parsed) = Options::of_item(&input.attrs);
    // After an error the traits are still implemented, so that one mistake is one error.
    let (generated, error) = match parsed.and_then(|()| generate(input, &options, &mut library)) {
        Ok(generated) => (generated, None),
        Err(error) => (Generated::default(), Some(error.into_compile_error())),
    };
    let about = generated.about();
    let Generated { items, body, tags, templates, slots, fragments, .. } = generated;
    let laters = regions::later_fields(input);
    let body = regions::starting(&laters, body);
    let spacebars = options.spacebars();
    let tracking = compile::tracking(&library);
    let name = &input.ident;
    let (impl_generics, type_generics, where_clause) = input.generics.split_for_impl();
    let parameters =
        quote!(&self, __cursor: &mut __sb::Cursor<'_, '_>, __content: __sb::Content<'_>);
    // A component is mostly small and in a loop, where a call would cost as much as its text.
    let inline = options.component.as_ref().map(|_| match tags <= INLINED_TAGS {
        true => quote!(#[cfg_attr(not(debug_assertions), inline(always))]),
        false => quote!(#[inline]),
    });
    let (generic_body, body) = knowing_parameters(input, !slots.is_empty(), body, inline.as_ref());
    let (slotted, body) = component::with_slots(input, (&slots, &options), body, inline.as_ref());
    let (methods, shared) = if cfg!(feature = "live") {
        let write = inline.clone().unwrap_or(quote!(#[inline]));
        let tab = tab(input);
        let methods = quote! {
            #tab
            #write
            fn __write(#parameters) {
                <Self as __sb::Body>::write::<__sb::TextSink>(self, __cursor, __content);
            }
            #[inline]
            fn __record(#parameters) {
                <Self as __sb::Body>::write::<__sb::Recording>(self, __cursor, __content);
            }
        };
        let shared = quote! {
            #[automatically_derived]
            impl #impl_generics __sb::Body for #name #type_generics #where_clause {
                #inline fn write<__Sink: __sb::Sink>(#parameters) { let __this = self; #body }
            }
        };
        (methods, shared)
    } else {
        (quote!(#inline fn __write(#parameters) { let __this = self; #body }), quote!())
    };
    let renders = templates.iter().map(|template| {
        let key = names::hash(&[template]);
        quote!(impl #impl_generics __sb::Renders<__sb::Key<#key>>
            for #name #type_generics #where_clause {})
    });
    let hidden_fields = hidden_fields(input);
    let fragments = regions::constants(input, &fragments);
    let keep = response::keep(input);
    let responses =
        (!options.has_own_response).then(|| response::implementations(input, !laters.is_empty()));
    let component =
        options.component.as_ref().map(|_| component::constructor(input, &slots, &spacebars));
    quote! {
        #error
        #component
        const _: () = {
            use #spacebars::__private::prelude::*;
            #tracking
            #items
            #[automatically_derived]
            impl #impl_generics __sb::Template for #name #type_generics #where_clause {}
            #[automatically_derived]
            impl #impl_generics __sb::Compiled for #name #type_generics #where_clause {
                #[inline]
                fn __about(&self) -> &'static __sb::About {
                    static ABOUT: __sb::About = #about;
                    &ABOUT
                }
                #methods
                #keep
            }
            #shared
            #generic_body
            #slotted
            #(#renders)*
            #hidden_fields
            #fragments
            #[automatically_derived]
            impl #impl_generics ::core::fmt::Display for #name #type_generics #where_clause {
                #[inline]
                fn fmt(&self, __formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    __sb::display(self, __formatter)
                }
            }
            #responses
        };
    }
}

fn generate(
    input: &DeriveInput,
    options: &Options,
    library: &mut Library,
) -> syn::Result<Generated> {
    let owner = input.ident.unraw().to_string();
    let (context, fields) = match &input.data {
        Data::Struct(syn::DataStruct { fields: Fields::Unnamed(only), .. })
            if only.unnamed.len() == 1 =>
        {
            (quote!(&__this.0), None)
        }
        Data::Struct(data) => (quote!(__this), Some(&data.fields)),
        Data::Enum(_) => (quote!(__this), None),
        Data::Union(data) => {
            return Err(syn::Error::new(
                data.union_token.span,
                "a union cannot be a template\nhelp: use a struct or an enum",
            ));
        }
    };
    let member = |(at, field): (usize, &syn::Field)| match &field.ident {
        Some(ident) => {
            let name = ident.unraw().to_string();
            let field = names::token(&name, Span::call_site());
            (name, quote!(__this.#field))
        }
        None => {
            let index = syn::Index::from(at);
            (at.to_string(), quote!(__this.#index))
        }
    };
    let members = fields.into_iter().flatten().enumerate().map(member).collect();
    let mut program = match compile::asked(library, options, &owner) {
        Some(question) => question,
        None => {
            let main = compile::open(library, options, &owner)?;
            component::check_keywords(input, options, main.dialect)?;
            compile::lower(library, main, options, Root::Value)?
        }
    };
    component::require_declared(&program.slots, options, library)?;
    if program.has_fragments() || !regions::later_fields(input).is_empty() {
        program.guard();
    }
    let subject = CompiledFor {
        owner,
        span: options.span(),
        context,
        root: Root::Value,
        view: Some(quote!(Self)),
        members,
        parameters: match input.generics.type_params().next() {
            Some(_) => generate::Parameters::Known,
            None => generate::Parameters::None,
        },
        fields: if fields.is_some() {
            generate::Fields::AllKnown
        } else {
            generate::Fields::MaybeMore
        },
        recording: if cfg!(feature = "live") { Records::Structure } else { Records::Off },
    };
    Ok(generate::generate(&program, &subject, options, library))
}

/// Has other templates read a field such as `provide`, where they would meet a method of `Template`.
fn hidden_fields(input: &DeriveInput) -> TokenStream {
    let Data::Struct(data) = &input.data else { return TokenStream::new() };
    let name = &input.ident;
    let (impl_generics, type_generics, where_clause) = input.generics.split_for_impl();
    let fields = data.fields.iter().filter_map(|field| field.ident.as_ref());
    let methods = fields.filter_map(|own| names::TEMPLATE_METHODS.iter().position(|it| own == it));
    quote!(#(
        impl #impl_generics __sb::FieldsOnly<#name #type_generics>
            for __sb::IsTemplateMethod<#methods> #where_clause {}
    )*)
}

/// The method that finds the `live::Tab` among the fields. Only rustc knows what each type is.
fn tab(input: &DeriveInput) -> Option<TokenStream> {
    let Data::Struct(data) = &input.data else { return None };
    let owned = data.fields.iter().zip(data.fields.members());
    let fields = owned.filter(|(field, _)| !matches!(field.ty, syn::Type::Reference(_)));
    let found = fields.map(|(field, member)| {
        // An error about another view's tab then points at the field.
        let this = quote_spanned!(Span::call_site().located_at(field.ty.span())=> self);
        quote!(__sb::probe(&self.#member).__as_tab().__must_be_tab_of_self(#this))
    });
    Some(quote!(fn __tab(&self) -> __sb::Option<__sb::Attachment> { __sb::None #(.or(#found))* }))
}

/// Adds the associated types of type parameters that `tokens` name, such as `T::Id`.
fn gather_associated(tokens: TokenStream, generics: &syn::Generics, found: &mut Vec<TokenStream>) {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    for at in 0..tokens.len() {
        match &tokens[at..] {
            [TokenTree::Group(inner), ..] => gather_associated(inner.stream(), generics, found),
            [
                TokenTree::Ident(owner),
                TokenTree::Punct(first),
                TokenTree::Punct(second),
                TokenTree::Ident(name),
                rest @ ..,
            ] if [first, second].iter().all(|mark| mark.as_char() == ':')
                && generics.type_params().any(|own| own.ident == *owner)
                && !matches!(rest.first(), Some(TokenTree::Punct(mark)) if mark.as_char() == '<') =>
            {
                found.push(quote!(#owner::#name))
            }
            _ => {}
        }
    }
}

/// Moves the `body` of a generic template into a method, where its type parameters can be told from
/// other types. Gives that method, and the body that calls it.
fn knowing_parameters(
    input: &DeriveInput,
    has_slots: bool,
    body: TokenStream,
    inline: Option<&TokenStream>,
) -> (TokenStream, TokenStream) {
    let mut all: Vec<TokenStream> =
        input.generics.type_params().map(|own| own.ident.to_token_stream()).collect();
    if all.is_empty() {
        return (quote!(), body);
    }
    if let Data::Struct(data) = &input.data {
        gather_associated(
            data.fields.iter().map(|field| field.ty.to_token_stream()).collect(),
            &input.generics,
            &mut all,
        );
    }
    let name = &input.ident;
    let (impl_generics, type_generics, where_clause) = input.generics.split_for_impl();
    let (declared, sink) = match cfg!(feature = "live") {
        true => (quote!(__Sink: __sb::Sink), quote!(__Sink)),
        false => (quote!(), quote!()),
    };
    let fills = has_slots.then(|| quote!(__fills)).into_iter();
    let passed = fills.clone();
    let method = quote! {
        impl #impl_generics #name #type_generics #where_clause {
            #inline
            fn __body<__Parameters: #(__sb::KnowsParameter<#all>)+*, #declared>(
                __this: &Self,
                __cursor: &mut __sb::Cursor<'_, '_>,
                __content: __sb::Content<'_>,
                #(#fills: __sb::Fills<'_, '_, Self>,)*
            ) {
                #body
            }
        }
    };
    (method, quote!(Self::__body::<(), #sink>(__this, __cursor, __content #(, #passed)*);))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every kind of tag that is common, with the tags of a table's row.
    const PAGE: &str = r#"<h1 title="{{user.email}}">{{t "welcome"}} {{user.name}}</h1>
        {{#if gt (len items) 1}}<p>{{page}} {{t "of"}} {{pages}}</p>{{/if}}
        {{#each item in items}}<a href="/{{item.slug}}" class="{{#if item.isNew}}new{{/if}}">
        {{item.owner.name}} {{money item.price}}</a>{{else}}{{t "none"}}{{/each}}
        {{#with user}}<button {{on "click" remove id}}>{{name}}</button>{{/with}}"#;

    /// What Handlebars adds to those: sections, partials, block helpers and keywords.
    const MAIL: &str = r#"{{#*inline "line"}}<li>{{name}} {{badge label=kind}}</li>{{/inline}}
        {{#user}}{{name}}{{/user}}{{#card title="Items"}}{{#items}}{{> line}}{{/items}}{{/card}}"#;

    /// Users' build times follow these counts. Raise a budget only for what makes up for that.
    const BUDGETS: [usize; 2] =
        if cfg!(feature = "live") { [10_850, 8_850] } else { [9_850, 8_200] };

    fn count(tokens: TokenStream) -> usize {
        let of_one = |token| match token {
            TokenTree::Group(group) => 2 + count(group.stream()),
            _ => 1,
        };
        tokens.into_iter().map(of_one).sum()
    }

    #[test]
    fn pages_stay_within_their_budgets_of_tokens() {
        let pages = [(PAGE, "spacebars"), (MAIL, "handlebars")];
        for ((source, dialect), budget) in pages.into_iter().zip(BUDGETS) {
            let page = expand(&syn::parse_quote! {
                #[template(source = #source, dialect = #dialect)]
                struct Page { user: User, items: Vec<Item>, page: u32, pages: u32 }
            });
            assert!(!page.to_string().contains("compile_error"), "{page}");
            let tokens = count(page);
            assert!(tokens <= budget, "{dialect} gives {tokens} tokens, of at most {budget}");
        }
    }
}
