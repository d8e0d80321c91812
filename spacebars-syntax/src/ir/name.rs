//! Names in the lowered form.

use crate::Span;

/// A name as the template spells it.
#[derive(Clone, Debug)]
pub struct Name {
    /// The name, without brackets or quotes.
    pub text: String,
    /// Whether it stood in brackets or quotes.
    pub exact: bool,
    /// Where it stands.
    pub span: Span,
}

impl Name {
    /// The segments, if this is a Rust path such as `Role::Admin`.
    pub fn rust_path(&self) -> Option<Vec<&str>> {
        let is_word = |word: &&str| {
            word.starts_with(|c| c == '_' || unicode_ident::is_xid_start(c))
                && word.chars().all(unicode_ident::is_xid_continue)
                && *word != "_"
        };
        let segments: Vec<&str> = self.text.split("::").collect();
        let is_constant = segments.last()?.starts_with(char::is_uppercase);
        (!self.exact && segments.len() > 1 && is_constant && segments.iter().all(is_word))
            .then_some(segments)
    }
}
