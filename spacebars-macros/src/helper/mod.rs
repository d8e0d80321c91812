//! `#[helper]` and `#[helpers]`: leave the functions as they are, and describe them in types.

mod bare;
mod describe;
mod function;
mod home;
mod loadable;
mod parameter;
mod tokens;

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Error, Generics, Ident, LitStr, Result, Token, Type};

use self::function::HelperFunction;
use self::home::DefinedIn;
pub(crate) use self::parameter::{argument_of, is_attributes};
pub(crate) use self::tokens::{with_crate_paths, with_elided_lifetimes};
use crate::{names, options};

struct HelperOptions {
    spacebars: TokenStream,
    /// Whether the helper is global, and under which other name.
    global: Option<Option<String>>,
    /// The one named template that sees the helpers.
    template: Option<String>,
}

/// What an attribute stands on.
#[derive(Clone, Copy, PartialEq)]
enum StandsOn {
    Function,
    ImplBlock,
}

fn arguments(input: ParseStream<'_>, target: StandsOn) -> Result<HelperOptions> {
    let mut arguments =
        HelperOptions { spacebars: quote!(::spacebars), global: None, template: None };
    while !input.is_empty() {
        let key = input.call(Ident::parse_any)?;
        if key == "crate" {
            arguments.spacebars = options::crate_path(input)?.into_token_stream();
        } else if key == "global" && target == StandsOn::Function {
            let name =
                input.parse::<Option<Token![=]>>()?.map(|_| input.parse::<LitStr>()).transpose()?;
            arguments.global = Some(name.map(|name| name.value()));
        } else if key == "template" && target == StandsOn::ImplBlock {
            input.parse::<Token![=]>()?;
            arguments.template = Some(input.parse::<LitStr>()?.value());
        } else {
            let known = if target == StandsOn::Function {
                "`global`, `global = \"name\"` or `crate = path`"
            } else {
                "`template = \"name\"` or `crate = path`"
            };
            return Err(Error::new(key.span(), format!("expected {known}")));
        }
        input.parse::<Option<Token![,]>>()?;
    }
    Ok(arguments)
}

/// Keeps the item after an error, so that its other uses still compile.
fn or_report(item: TokenStream, expanded: Result<TokenStream>) -> TokenStream {
    expanded.unwrap_or_else(|error| {
        let error = error.into_compile_error();
        let item = tokens::without_markers(item);
        quote!(#error #item)
    })
}

pub(crate) fn expand_function(given: TokenStream, item: TokenStream) -> TokenStream {
    let expand = || {
        let HelperOptions { spacebars, global, .. } =
            (|input: ParseStream<'_>| arguments(input, StandsOn::Function)).parse2(given)?;
        let item = tokens::with_crate_paths(item.clone());
        let function: HelperFunction = syn::parse2(item.clone())?;
        if let Some(receiver) = &function.receiver {
            return Err(Error::new_spanned(
                receiver,
                "`#[helper]` is for free functions\nhelp: put `#[spacebars::helpers]` on the \
                 `impl` block instead",
            ));
        }
        let global = global.map(|name| name.unwrap_or_else(|| function.name.unraw().to_string()));
        let description = describe::describe(
            &function,
            &DefinedIn::Free { global, is_component: false },
            &spacebars,
        )?;
        // A block's content can be compiled into its helper only where that is compiled.
        let says_inline = item.to_string().contains("inline");
        let inline = (function.is_block() && !says_inline).then(|| quote!(#[inline]));
        let item = tokens::without_markers(item);
        Ok(quote!(#inline #item #description))
    };
    or_report(item.clone(), expand())
}

/// The description of the `function` that makes a component.
pub(crate) fn describe_component(
    function: TokenStream,
    spacebars: &TokenStream,
) -> Result<TokenStream> {
    let function: HelperFunction = syn::parse2(tokens::with_crate_paths(function))?;
    describe::describe(&function, &DefinedIn::Free { global: None, is_component: true }, spacebars)
}

pub(crate) fn expand_impl(given: TokenStream, item: TokenStream) -> TokenStream {
    let expand = || {
        let given_at =
            given.clone().into_iter().last().map_or_else(Span::call_site, |token| token.span());
        let HelperOptions { spacebars, template, .. } =
            (|input: ParseStream<'_>| arguments(input, StandsOn::ImplBlock)).parse2(given)?;
        let (home, functions) =
            (|input: ParseStream<'_>| impl_block(input, template)).parse2(item.clone())?;
        let descriptions = functions.iter().map(|function| {
            describe::describe(function, &home, &spacebars)
                .unwrap_or_else(Error::into_compile_error)
        });
        let DefinedIn::Impl { template, generics, only_in: Some(name) } = &home else {
            let item = tokens::without_markers(item.clone());
            return Ok(quote!(#item #(#descriptions)*));
        };
        // Two templates of one struct may each have a helper of one name, so each set is a trait.
        let (declared, parameters, where_clause) = generics.split_for_impl();
        let declarations = functions.iter().map(HelperFunction::declaration);
        let definitions =
            functions.iter().map(|function| tokens::without_markers(function.definition.clone()));
        let attributes = (|input: ParseStream<'_>| {
            Ok((input.call(Attribute::parse_outer)?, input.parse::<TokenStream>()?))
        })
        .parse2(item.clone())?
        .0;
        let key = names::hash(&[name]);
        let text = format!(
            "this struct renders no template named `{name}` that could call these helpers; is the \
             name misspelt?"
        );
        let check = format_ident!("__IsRendered", span = given_at);
        let renders = quote_spanned!(given_at=>
            #check::<0, 0, _>(__sb::probe((__sb::Some(__template), __sb::Key::<#key>)).__renders())
                .0
        );
        let text = crate::generate::verbatim(&text);
        let declaration = crate::generate::CheckForm::Settled.declaration(&check, &text, &[]);
        Ok(quote! {
            #(#attributes)*
            const _: () = {
                fn _check #declared(__template: &#template) #where_clause {
                    use #spacebars::__private::prelude::*;
                    #declaration
                    let _ = #renders;
                }
                trait __Helpers #declared: ::core::marker::Sized #where_clause { #(#declarations)* }
                impl #declared __Helpers #parameters for #template #where_clause {
                    #(#definitions)*
                }
                #(#descriptions)*
            };
        })
    };
    or_report(item.clone(), expand())
}

fn impl_block(
    input: ParseStream<'_>,
    only_in: Option<String>,
) -> Result<(DefinedIn, Vec<HelperFunction>)> {
    let misplaced = |span: Span| {
        Error::new(
            span,
            "`#[helpers]` goes on a template's own `impl` block\nhelp: a free function takes \
             `#[spacebars::helper]`",
        )
    };
    input.call(Attribute::parse_outer)?;
    input.parse::<Token![impl]>().map_err(|error| misplaced(error.span()))?;
    let mut generics: Generics = input.parse()?;
    let template: Box<Type> = input.parse()?;
    if input.peek(Token![for]) {
        return Err(misplaced(input.span()));
    }
    generics.where_clause = input.parse()?;
    let items;
    syn::braced!(items in input);
    items.call(Attribute::parse_inner)?;
    let mut functions = Vec::new();
    while !items.is_empty() {
        if HelperFunction::starts(&items) {
            functions.push(items.parse()?);
        } else if only_in.is_some() {
            return Err(items.error(
                "the helpers of one template are functions only\nhelp: move this to another \
                 `impl` block",
            ));
        } else {
            skip_item(&items)?;
        }
    }
    Ok((DefinedIn::Impl { template, generics, only_in }, functions))
}

/// Passes over a constant or a macro call.
fn skip_item(input: ParseStream<'_>) -> Result<()> {
    loop {
        match input.parse()? {
            TokenTree::Punct(punct) if punct.as_char() == ';' => return Ok(()),
            TokenTree::Group(group)
                if group.delimiter() == Delimiter::Brace
                    && (input.is_empty() || HelperFunction::starts(input)) =>
            {
                return Ok(());
            }
            _ => {}
        }
    }
}
