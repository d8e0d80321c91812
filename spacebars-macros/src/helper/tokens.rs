//! Small rewrites of a function's tokens.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use syn::Generics;

/// The attributes that give a parameter its role.
pub(super) const MARKERS: [&str; 5] = ["context", "rest", "keywords", "variables", "provided"];

/// What replaces how many tokens, given those before them and those from them on.
type Rule<'a> = &'a dyn Fn(&[TokenTree], &[TokenTree]) -> Option<(usize, TokenStream)>;

fn rewrite(tokens: TokenStream, rule: Rule<'_>) -> TokenStream {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let mut out = TokenStream::new();
    let mut at = 0;
    while let Some(token) = tokens.get(at) {
        let (length, replacement) =
            rule(&tokens[..at], &tokens[at..]).unwrap_or_else(|| match token {
                TokenTree::Group(group) => {
                    let mut rewritten =
                        Group::new(group.delimiter(), rewrite(group.stream(), rule));
                    rewritten.set_span(group.span());
                    (1, TokenTree::Group(rewritten).into())
                }
                other => (1, other.clone().into()),
            });
        out.extend(replacement);
        at += length;
    }
    out
}

fn is_punct(token: &TokenTree, c: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == c)
}

fn is_word(token: &TokenTree, word: &str) -> bool {
    matches!(token, TokenTree::Ident(ident) if ident == word)
}

pub(super) fn mentions(tokens: TokenStream, words: &[&str]) -> bool {
    tokens.into_iter().any(|token| match &token {
        TokenTree::Group(group) => mentions(group.stream(), words),
        other => words.iter().any(|word| is_word(other, word)),
    })
}

/// Removes `#[context]` and its like, which rustc does not know. Bodies keep their exact tokens.
pub(super) fn without_markers(item: TokenStream) -> TokenStream {
    rewrite(item, &|_, rest| match rest {
        [hash, TokenTree::Group(inner), ..]
            if is_punct(hash, '#') && MARKERS.contains(&inner.stream().to_string().as_str()) =>
        {
            Some((2, quote!()))
        }
        [body @ TokenTree::Group(inner), ..]
            if inner.delimiter() == Delimiter::Brace && !mentions(inner.stream(), &MARKERS) =>
        {
            Some((1, quote!(#body)))
        }
        _ => None,
    })
}

/// Makes `url::Url` mean the crate inside a helper named `url`, whose description would hide it.
pub(crate) fn with_crate_paths(function: TokenStream) -> TokenStream {
    let name = function
        .clone()
        .into_iter()
        .skip_while(|token| !is_word(token, "fn"))
        .nth(1)
        .map(|name| name.to_string())
        .unwrap_or_default();
    rewrite(function, &|before, rest| match rest {
        [word, colon, second, TokenTree::Ident(_), ..]
            if is_word(word, &name) && is_punct(colon, ':') && is_punct(second, ':') =>
        {
            let continues_path =
                matches!(before, [.., a, b] if is_punct(a, ':') && is_punct(b, ':'));
            (!continues_path).then(|| (1, quote_spanned!(word.span()=> ::#word)))
        }
        [whole @ TokenTree::Group(inner), ..] if !mentions(inner.stream(), &[&name]) => {
            Some((1, quote!(#whole)))
        }
        _ => None,
    })
}

pub(super) fn with_self(tokens: TokenStream, template: &TokenStream) -> TokenStream {
    rewrite(tokens, &|_, rest| match rest {
        [word, colon, ..] if is_word(word, "Self") && is_punct(colon, ':') => {
            Some((1, quote!(<#template>)))
        }
        [word, ..] if is_word(word, "Self") => Some((1, template.clone())),
        _ => None,
    })
}

/// What becomes of a reference without a lifetime.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Elided {
    Kept,
    Replaced,
}

/// Replaces the function's own lifetimes.
pub(super) fn with_lifetimes(
    tokens: TokenStream,
    generics: &Generics,
    lifetime: &TokenStream,
    elided: Elided,
) -> TokenStream {
    rewrite(tokens, &|_, rest| match rest {
        [tick, TokenTree::Ident(name), ..] if is_punct(tick, '\'') => {
            let is_own = generics.lifetimes().any(|parameter| parameter.lifetime.ident == *name);
            (is_own || name == "_").then(|| (2, lifetime.clone()))
        }
        [and, next, ..]
            if elided == Elided::Replaced && is_punct(and, '&') && !is_punct(next, '\'') =>
        {
            Some((1, quote!(&#lifetime)))
        }
        _ => None,
    })
}

/// Gives `lifetime` to each reference that has none, and puts it in place of `'_`.
pub(crate) fn with_elided_lifetimes(tokens: TokenStream, lifetime: &TokenStream) -> TokenStream {
    with_lifetimes(tokens, &Generics::default(), lifetime, Elided::Replaced)
}

/// Makes each `impl Trait` capture whatever is in scope, in any edition.
pub(super) fn capturing_everything(output: TokenStream) -> TokenStream {
    rewrite(output, &|_, rest| match rest {
        [word, ..] if is_word(word, "impl") => Some((1, quote!(impl))),
        [plus, word, ..] if is_punct(plus, '+') && is_word(word, "use") => {
            Some((rest.iter().position(|token| is_punct(token, '>'))? + 1, quote!()))
        }
        _ => None,
    })
}
