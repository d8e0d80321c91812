//! How a template's names are spelled in Rust.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
pub(crate) use spacebars_syntax::snake_case;

/// Sorted.
const KEYWORDS: &[&str] = &[
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "do", "dyn",
    "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in", "let",
    "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub", "ref", "return",
    "static", "struct", "trait", "true", "try", "type", "typeof", "unsafe", "unsized", "use",
    "virtual", "where", "while", "yield",
];

/// Whether `name` is an identifier as it stands, or would be with `r#`.
pub(crate) fn is_identifier(name: &str) -> bool {
    let is_word = spacebars_syntax::is_plain_word(name)
        || name.starts_with(|c| c == '_' || spacebars_syntax::is_xid_start(c))
            && name.chars().all(spacebars_syntax::is_xid_continue);
    is_word && !matches!(name.as_bytes(), b"" | b"_" | b"self" | b"Self" | b"super" | b"crate")
}

/// The nearest identifier to `name`: `r#type` for `type`, `self_` for `self`, `a_b` for `a b`.
pub(crate) fn identifier(name: &str) -> String {
    if KEYWORDS.binary_search(&name).is_ok() {
        return format!("r#{name}");
    }
    if is_identifier(name) {
        return name.to_owned();
    }
    let letters: String =
        name.chars().map(|c| if spacebars_syntax::is_xid_continue(c) { c } else { '_' }).collect();
    let trailing = format!("{letters}_");
    [letters, trailing.clone(), format!("_{trailing}")]
        .into_iter()
        .find(|name| is_identifier(name))
        .unwrap_or_default()
}

/// [`identifier`] as a token.
pub(crate) fn token(name: &str, span: Span) -> Ident {
    let spelled = identifier(name.strip_prefix("r#").unwrap_or(name));
    spelled
        .strip_prefix("r#")
        .map_or_else(|| Ident::new(&spelled, span), |raw| Ident::new_raw(raw, span))
}

/// A Rust path that a template spells, such as `Status::Late`.
pub(crate) fn path(words: &[impl AsRef<str>]) -> TokenStream {
    let segments = words.iter().map(AsRef::as_ref).map(|word| match word {
        "crate" | "self" | "super" | "Self" => Ident::new(word, Span::call_site()),
        _ => token(word, Span::call_site()),
    });
    quote!(#(#segments)::*)
}

/// FNV-1a, which is the same in every build.
pub(crate) fn hash(parts: &[&str]) -> u64 {
    let mut hash = 0xcbf2_9ce4_8422_2325_u64;
    for part in parts {
        for byte in part.as_bytes() {
            hash = (hash ^ u64::from(*byte)).wrapping_mul(0x0100_0000_01b3);
        }
        hash = hash.rotate_left(29);
    }
    hash
}

/// What identifies a keyword argument.
pub(crate) fn keyword_key(name: &str) -> u64 {
    hash(&[&spacebars_syntax::signature::keyword_of(name)])
}

/// What identifies a slot.
pub(crate) fn slot_key(name: &str) -> u64 {
    hash(&[name])
}

/// What identifies a helper. It holds the crate's name, so that global helpers stay in their crate.
pub(crate) fn helper_key(name: &str) -> u64 {
    hash(&[&crate_name(), &snake_case(name)])
}

/// What identifies a helper that only `template` sees.
pub(crate) fn helper_key_in(template: &str, name: &str) -> u64 {
    hash(&[&crate_name(), &snake_case(name), template])
}

/// `(a, (b, ()))`
pub(crate) fn nested_pairs(items: impl DoubleEndedIterator<Item = TokenStream>) -> TokenStream {
    items.rfold(quote!(()), |rest, item| quote!((#item, #rest)))
}

pub(crate) fn crate_name() -> String {
    std::env::var("CARGO_CRATE_NAME").unwrap_or_default()
}

/// Types that a helper's name would find in scope, and that cannot be searched for one.
pub(crate) const PRIMITIVES: &[&str] = &[
    "bool", "char", "str", "f16", "f32", "f64", "f128", "i8", "i16", "i32", "i64", "i128", "isize",
    "u8", "u16", "u32", "u64", "u128", "usize",
];

/// The module by which a block helper shows that its content keeps the context outside it.
pub(crate) fn keeps_context(helper: &str) -> Ident {
    token(&format!("__{}_keeps_context", snake_case(helper)), Span::call_site())
}

/// Whether a helper of this name can be looked for in scope.
pub(crate) fn may_name_a_helper(name: &str) -> bool {
    is_identifier(name) && !PRIMITIVES.contains(&name)
}

/// The methods of `Template` that take arguments, and whose names a field may well have.
pub(crate) const TEMPLATE_METHODS: [&str; 2] = ["provide", "only"];

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_keyword_is_made_raw() {
        assert!(KEYWORDS.iter().all(|keyword| identifier(keyword) == format!("r#{keyword}")));
    }

    #[test]
    fn like_names_have_different_keys() {
        let names = (0..3000).flat_map(|n| [format!("item{n}"), format!("f{n}_title")]);
        let keys: std::collections::BTreeSet<_> = names.map(|name| helper_key(&name)).collect();
        assert_eq!(keys.len(), 6000);
        assert_eq!(helper_key("siteName"), helper_key("site_name"));
    }

    #[test]
    fn every_spelling_gives_an_identifier() {
        let cases = [
            ("pageTitle", "page_title"),
            ("PageTitle", "page_title"),
            ("page-title", "page_title"),
            ("homeURL", "home_url"),
            ("URLPath", "url_path"),
            ("memberIDs", "member_ids"),
            ("URLsToVisit", "urls_to_visit"),
            ("saveURLAsFile", "save_url_as_file"),
            ("HTMLEscape", "html_escape"),
            ("line2Text", "line2_text"),
            ("_id", "_id"),
            ("type", "r#type"),
            ("self", "self_"),
            ("", "__"),
            ("a b", "a_b"),
            ("1st", "_1st_"),
            ("größe", "größe"),
            ("$", "__"),
        ];
        for (written, expected) in cases {
            assert_eq!(identifier(&snake_case(written)), expected);
        }
    }
}
