//! `template!`

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use spacebars_files::Library;
use spacebars_syntax::Root;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Error, Ident, LitBool, LitStr, Result, Token, token};

use crate::generate::{self, CompiledFor, Fields, Generated, Local, Records};
use crate::options::{Options, TemplateText};
use crate::{compile, names};

const OWNER: &str = "template!";

pub(crate) struct InlineInput {
    options: Options,
    data: Option<TokenStream>,
    named: Vec<(Ident, TokenStream)>,
}

impl Parse for InlineInput {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let mut parsed = Self { options: Options::of_crate()?, data: None, named: Vec::new() };
        while !input.is_empty() {
            parsed.argument(input)?;
            if !input.is_empty() {
                input.parse::<Token![,]>()?;
            }
        }
        if parsed.options.text.is_none() {
            return Err(Error::new(
                Span::call_site(),
                "the template has no text\n\
                 help: start with a string literal, or with `path = \"page.html\"`",
            ));
        }
        Ok(parsed)
    }
}

impl InlineInput {
    fn argument(&mut self, input: ParseStream<'_>) -> Result<()> {
        if self.options.text.is_none() && input.peek(LitStr) {
            self.options.text = Some(TemplateText::Source(input.parse()?));
            return Ok(());
        }
        let key =
            input.fork().call(Ident::parse_any).map(|key| key.to_string()).unwrap_or_default();
        let is_named = !key.is_empty() && input.peek2(Token![=]) && !input.peek2(Token![==]);
        let is_option = match key.as_str() {
            "helpers" | "dynamic" => input.peek2(token::Paren),
            "crate" => is_named,
            "path" | "source" => is_named && self.options.text.is_none(),
            "dialect" | "escape" | "whitespace" => is_named && input.peek3(LitStr),
            "check_html" | "check_balance" => is_named && input.peek3(LitBool),
            _ => false,
        };
        if is_option {
            return self.options.parse_one(input);
        }
        if !is_named {
            let span = input.span();
            return match self.data.replace(expression(input)?) {
                None => Ok(()),
                Some(_) => Err(Error::new(
                    span,
                    "only one value can be the data context\n\
                     help: give the others names, as in `user = user`",
                )),
            };
        }
        let name = input.call(Ident::parse_any)?.unraw();
        if self.named.iter().any(|(known, _)| *known == name) {
            return Err(Error::new(name.span(), format!("`{name}` is given twice")));
        }
        input.parse::<Token![=]>()?;
        self.named.push((name, expression(input)?));
        Ok(())
    }
}

/// The tokens up to the next comma that is not in a turbofish. rustc parses them later.
fn expression(input: ParseStream<'_>) -> Result<TokenStream> {
    let mut tokens = TokenStream::new();
    let mut depth = 0_usize;
    let mut last = ' ';
    while !input.is_empty() && (depth > 0 || !input.peek(Token![,])) {
        let token: TokenTree = input.parse()?;
        let c = if let TokenTree::Punct(punct) = &token { punct.as_char() } else { ' ' };
        match c {
            '<' if depth > 0 || last == ':' || tokens.is_empty() => depth += 1,
            '>' if last != '-' => depth = depth.saturating_sub(1),
            _ => {}
        }
        last = c;
        tokens.extend([token]);
    }
    if tokens.is_empty() { Err(input.error("expected a value")) } else { Ok(tokens) }
}

/// Whether `tokens` name a variable or a part of one, which must be borrowed rather than moved.
fn is_place(tokens: &TokenStream) -> bool {
    let tokens: Vec<TokenTree> = tokens.clone().into_iter().collect();
    match tokens.as_slice() {
        [TokenTree::Group(only)] => {
            matches!(only.delimiter(), Delimiter::None | Delimiter::Parenthesis)
                && is_place(&only.stream())
        }
        [TokenTree::Punct(first), rest @ ..] => {
            first.as_char() == '*' && is_place(&rest.iter().cloned().collect())
        }
        [TokenTree::Ident(_), rest @ ..] => {
            rest.iter().all(|token| match token {
                TokenTree::Punct(punct) => matches!(punct.as_char(), '.' | ':'),
                TokenTree::Group(group) => group.delimiter() == Delimiter::Bracket,
                TokenTree::Ident(word) => word != "as" && word != "await",
                TokenTree::Literal(_) => true,
            }) && !rest.windows(2).any(|pair| pair.iter().all(|token| token.to_string() == "."))
        }
        _ => false,
    }
}

/// The variable that holds a named value, or after those a variable in scope.
fn local(at: usize) -> Ident {
    format_ident!("__local_{at}")
}

/// The value of a variable in scope, or a `NoConstant` if one of its blocks sets a context.
///
/// Inside a Handlebars section the name is the data's, and naming a variable that does not exist
/// would be an error. So a stand-in shadows the name, unless one of two marks shows that the block
/// is a helper which keeps the context. One is an empty module beside the helper. The other is a
/// variant of its description, which is imported along with it. If that is found in the module
/// around the template, a private import of it hides the stand-in from the glob that would bring
/// that in. `declarations::in_scope` explains imports that cannot fail.
fn captured(local: &Local, span: Span, options: &Options) -> TokenStream {
    let spacebars = options.spacebars();
    let from_child = options.spacebars_from_child();
    let name = names::token(&local.name, span);
    // If there is no such variable, rustc names this macro as the error's origin.
    let origin = Ident::new(&local.origin.to_string(), span);
    let value = quote_spanned!(span=> #origin!(#spacebars::__private::captured!(#name)));
    let value = quote!({
        use #spacebars::__private::origin as #origin;
        #value
    });
    local.blocks.iter().fold(value, |value, block| {
        let sign = names::keeps_context(block);
        let block = names::token(block, Span::mixed_site());
        quote!({
            use #spacebars::__private::absent::function as #sign;
            mod __Shadow {
                use #from_child::__private::absent as __absent;
                pub(super) use #from_child::__private::NoConstant as __NoConstant;
                mod __stand_in { pub(in super::super) use super::__NoConstant as #name; }
                mod __around {
                    pub(super) use super::{super::*, __absent::function as #block};
                    pub(super) use {super::__absent::*, self::#block as __Found};
                }
                mod __marks {
                    pub(super) use super::{__around::__Found::*, __absent::__KeepsContext};
                }
                pub(super) use self::__stand_in::*;
                use self::__marks::__KeepsContext as #name;
            }
            {
                use #sign as __Shadow;
                {
                    use __Shadow::*;
                    #value
                }
            }
        })
    })
}

pub(crate) fn expand(mut input: InlineInput) -> TokenStream {
    let mut library = compile::library();
    let (generated, error) = match generate(&mut input, &mut library) {
        Ok(generated) => (generated, None),
        Err(error) => (Generated::default(), Some(error.into_compile_error())),
    };
    let about = generated.about();
    let Generated { items, body, locals, .. } = generated;
    let spacebars = input.options.spacebars();
    let tracking = compile::tracking(&library);
    // The literal's span lets the names see the variables around it, as in `format!`.
    let span = input.options.span();
    let captured =
        locals.iter().map(|local| captured(local, span, &input.options)).collect::<Vec<_>>();
    let data = input.data.unwrap_or_else(|| quote!(#spacebars::__private::LocalVariables {}));

    let held = |value: TokenStream| {
        if is_place(&value) { quote!(#spacebars::__private::captured!(#value)) } else { value }
    };
    let values: Vec<TokenStream> =
        input.named.into_iter().map(|(_, value)| held(value)).chain(captured).collect();
    let variables = (0..values.len()).map(local);
    let data = held(data);
    // A `match` keeps the values' temporaries alive for the whole statement.
    quote! {
        match (#data, #(#values,)*) {
            (__data, #(#variables,)*) => {
                use #spacebars::__private::prelude::*;
                #error
                #tracking
                #items
                static __ABOUT: __sb::About = #about;
                __sb::inline(&__ABOUT, move |__cursor, __content| { let __this = &(); #body })
            }
        }
    }
}

fn generate(input: &mut InlineInput, library: &mut Library) -> Result<Generated> {
    let main = compile::open(library, &input.options, OWNER)?;
    // `name = "row"` is the option only if there is such a template, and otherwise data.
    let fragment = |(key, value): &(Ident, TokenStream)| {
        syn::parse2::<LitStr>(value.clone())
            .ok()
            .filter(|name| key == "name" && main.has_fragment(&name.value()))
    };
    if let Some((at, name)) =
        input.named.iter().enumerate().find_map(|(at, named)| Some((at, fragment(named)?)))
    {
        input.options.name = Some(name);
        input.named.remove(at);
    }
    let root = if input.data.is_some() { Root::Value } else { Root::Locals };
    let program = compile::lower(library, main, &input.options, root)?;
    let members = input
        .named
        .iter()
        .enumerate()
        .map(|(at, (name, _))| (name.to_string(), local(at).into_token_stream()))
        .collect();
    let subject = CompiledFor {
        owner: OWNER.to_owned(),
        span: input.options.span(),
        context: quote!(&__data),
        members,
        root,
        parameters: generate::Parameters::Unknown,
        view: None,
        fields: Fields::MaybeMore,
        recording: Records::Off,
    };
    Ok(generate::generate(&program, &subject, &input.options, library))
}
