//! A function's signature. Its body is never parsed, which spares users syn's `full` feature.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::parse::{Parse, ParseStream};
use syn::{
    Attribute, Error, Generics, Ident, Lifetime, Result, ReturnType, Token, Type, Visibility,
    parenthesized,
};

use super::parameter::{HelperParameter, Role};

pub(super) struct HelperFunction {
    /// Its `#[cfg]` attributes.
    pub conditions: Vec<Attribute>,
    pub visibility: Visibility,
    pub name: Ident,
    pub generics: Generics,
    /// `&self` or `&'a self`.
    pub receiver: Option<TokenStream>,
    pub parameters: Vec<HelperParameter>,
    /// The type that it returns.
    pub output: TokenStream,
    /// Its attributes, and all from `fn` on: what it is in a trait's `impl`.
    pub definition: TokenStream,
    /// Why it cannot be called. It is still a helper, so that templates which call it add no error.
    pub fault: Option<Error>,
}

/// The variable that holds the value for the parameter `at`.
pub(super) fn argument_variable(at: usize) -> Ident {
    format_ident!("__argument{at}")
}

impl HelperFunction {
    pub fn is_block(&self) -> bool {
        self.parameters.iter().any(|parameter| parameter.role == Role::Block)
    }

    /// Makes a `Called` of `body`, which runs if `arguments` is `Some` of the `pattern`, and each
    /// provided value that it needs is there. Those are in their [`argument_variable`]s.
    pub fn called(
        &self,
        arguments: &TokenStream,
        pattern: &TokenStream,
        body: &TokenStream,
    ) -> TokenStream {
        let needed: Vec<Ident> = (self.parameters.iter().enumerate())
            .filter(|(_, parameter)| parameter.needs_provided())
            .map(|(at, _)| argument_variable(at))
            .collect();
        if needed.is_empty() {
            return quote!(__sb::called(#arguments.map(|#pattern| #body)));
        }
        quote!(__sb::called_if_provided(#arguments.map(|#pattern| {
            #(let #needed = __sb::needed(#needed)?;)*
            __sb::Ok(#body)
        })))
    }

    /// What it is in a trait.
    pub fn declaration(&self) -> TokenStream {
        let Self { conditions, name, generics, receiver, output, .. } = self;
        let types = self.parameters.iter().map(|parameter| &parameter.declared);
        let receiver = receiver.iter();
        let where_clause = &generics.where_clause;
        quote! {
            #(#conditions)*
            fn #name #generics(#(#receiver,)* #(_: #types),*) -> #output #where_clause;
        }
    }

    pub fn starts(input: ParseStream<'_>) -> bool {
        let ahead = input.fork();
        let passed = ahead.call(Attribute::parse_outer).and_then(|_| ahead.parse::<Visibility>());
        passed.is_ok() && (ahead.peek(Token![fn]) || ahead.peek2(Token![fn]))
    }
}

impl Parse for HelperFunction {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let mut conditions = input.call(Attribute::parse_outer)?;
        let mut definition = quote!(#(#conditions)*);
        conditions.retain(|attribute| attribute.path().is_ident("cfg"));
        let visibility = input.parse()?;
        input.parse::<Option<Token![const]>>()?;
        let fault = input.parse::<Option<Token![async]>>()?.map(|word| {
            Error::new(
                word.span,
                "a helper cannot be `async`\nhelp: await the value before rendering, and \
                 pass it in as data",
            )
        });
        let mut start = input.cursor();
        input
            .parse::<Token![fn]>()
            .map_err(|error| Error::new(error.span(), "a helper must be a plain `fn`"))?;
        let name = input.parse()?;
        let mut generics: Generics = input.parse()?;
        let list;
        parenthesized!(list in input);
        let receiver = receiver(&list)?;
        let parameters =
            list.parse_terminated(HelperParameter::parse, Token![,])?.into_iter().collect();
        let output = match input.parse()? {
            ReturnType::Type(_, output) if !matches!(*output, Type::Never(_)) => {
                output.into_token_stream()
            }
            _ => quote!(()),
        };
        generics.where_clause = input.parse()?;
        match input.parse()? {
            TokenTree::Group(body)
                if matches!(body.delimiter(), Delimiter::Brace | Delimiter::None) => {}
            other => return Err(Error::new(other.span(), "expected the function's body")),
        }
        while let Some((token, rest)) = start.token_tree().filter(|_| start < input.cursor()) {
            definition.extend([token]);
            start = rest;
        }
        Ok(Self {
            conditions,
            visibility,
            name,
            generics,
            receiver,
            parameters,
            output,
            definition,
            fault,
        })
    }
}

fn receiver(input: ParseStream<'_>) -> Result<Option<TokenStream>> {
    let ahead = input.fork();
    let reference: Option<Token![&]> = ahead.parse()?;
    let lifetime: Option<Lifetime> = ahead.parse()?;
    let mutable: Option<Token![mut]> = ahead.parse()?;
    let Some(this) = ahead.parse::<Option<Token![self]>>()? else { return Ok(None) };
    if reference.is_none() || mutable.is_some() {
        return Err(Error::new(
            this.span,
            "a helper takes `&self`, since rendering only reads the template\nhelp: move other \
             methods to an `impl` block of their own",
        ));
    }
    syn::parse::discouraged::Speculative::advance_to(input, &ahead);
    input.parse::<Option<Token![,]>>()?;
    Ok(Some(quote!(&#lifetime self)))
}
