//! Reads what Rust source says of templates: their options, and which helpers read their content.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use spacebars_syntax::Dialect;

/// The options of one derive or one `template!`.
#[derive(Default)]
pub struct Declaration {
    pub path: Option<String>,
    pub source: Option<String>,
    pub dialect: Option<Dialect>,
    /// Whether its output is not HTML, or not checked to be.
    pub is_text: bool,
    pub is_stripped: bool,
    pub is_unbalanced: bool,
    pub is_component: bool,
    /// The struct that it is derived for.
    pub name: String,
    pub dynamic: Vec<String>,
}

#[derive(Default)]
pub struct RustFacts {
    pub declarations: Vec<Declaration>,
    /// The functions that may take a block's content as a string, or write it in a `pre`.
    pub capturing: Vec<String>,
}

/// The text of a string or a name.
fn word(token: &TokenTree) -> Option<String> {
    match token {
        TokenTree::Ident(name) => Some(name.to_string()),
        TokenTree::Literal(literal) => match syn::Lit::new(literal.clone()) {
            syn::Lit::Str(text) => Some(text.value()),
            _ => None,
        },
        TokenTree::Group(_) | TokenTree::Punct(_) => None,
    }
}

fn is_sign(token: &TokenTree, sign: char) -> bool {
    matches!(token, TokenTree::Punct(found) if found.as_char() == sign)
}

fn starts_text_element(text: &str) -> bool {
    text.contains("<pre") || text.contains("<textarea")
}

impl Declaration {
    fn read(&mut self, options: TokenStream) {
        let tokens: Vec<TokenTree> = options.into_iter().collect();
        for option in tokens.split(|token| is_sign(token, ',')) {
            match option {
                [text @ TokenTree::Literal(_)] if self.source.is_none() => self.source = word(text),
                [TokenTree::Ident(key)] => self.is_component |= key == "component",
                [TokenTree::Ident(key), TokenTree::Group(list)] if key == "dynamic" => {
                    self.dynamic.extend(list.stream().into_iter().filter_map(|name| word(&name)));
                }
                [TokenTree::Ident(key), _, value] => self.set(&key.to_string(), word(value)),
                _ => {}
            }
        }
    }

    fn set(&mut self, key: &str, value: Option<String>) {
        match (key, value.as_deref()) {
            ("path", _) => self.path = value,
            ("source", _) => self.source = value,
            ("dialect", Some("handlebars")) => self.dialect = Some(Dialect::Handlebars),
            ("dialect", Some("spacebars")) => self.dialect = Some(Dialect::Spacebars),
            ("escape", Some("none")) | ("check_html", Some("false")) => self.is_text = true,
            ("whitespace", Some("strip")) => self.is_stripped = true,
            ("check_balance", Some("false")) => self.is_unbalanced = true,
            _ => {}
        }
    }
}

/// Whether `source` may have a component, or a helper that reads its content.
pub fn may_have_block(source: &str) -> bool {
    let has_component = source.contains("template(") && source.contains("component");
    let has_helper = source.contains("Block") || source.contains("helper");
    has_component || has_helper && (source.contains(".capture") || starts_text_element(source))
}

/// Reads tokens rather than items, so that it finds a `template!` inside another macro.
pub fn read(source: &str) -> RustFacts {
    let mut facts = RustFacts::default();
    // Each with the name of the function that it is in.
    let mut unread: Vec<(TokenStream, String)> =
        source.parse().into_iter().map(|tokens| (tokens, String::new())).collect();
    while let Some((tokens, mut function)) = unread.pop() {
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        let mut derived: Option<Declaration> = None;
        for at in 0..tokens.len() {
            match &tokens[at..] {
                [TokenTree::Ident(name), bang, TokenTree::Group(options), ..]
                    if name == "template" && is_sign(bang, '!') =>
                {
                    facts.declarations.push_mut(Declaration::default()).read(options.stream());
                }
                [hash, TokenTree::Group(attribute), ..] if is_sign(hash, '#') => {
                    if let Some(options) = template_options(attribute.stream()) {
                        derived.get_or_insert_default().read(options);
                    }
                }
                [TokenTree::Ident(keyword), TokenTree::Ident(name), ..] => {
                    if keyword == "fn" {
                        function = name.to_string();
                    } else if keyword == "struct" || keyword == "enum" {
                        let named = |derived| Declaration { name: name.to_string(), ..derived };
                        facts.declarations.extend(derived.take().map(named));
                    }
                }
                [dot, TokenTree::Ident(method), ..] if is_sign(dot, '.') && method == "capture" => {
                    facts.capturing.push(function.clone());
                }
                [TokenTree::Literal(text), ..] if starts_text_element(&text.to_string()) => {
                    facts.capturing.push(function.clone());
                }
                [TokenTree::Group(group), ..] => unread.push((group.stream(), function.clone())),
                _ => {}
            }
        }
    }
    facts.capturing.retain(|function| !function.is_empty());
    facts
}

/// What is in the parentheses, if `attribute` is `template(...)`.
fn template_options(attribute: TokenStream) -> Option<TokenStream> {
    match &attribute.into_iter().collect::<Vec<_>>()[..] {
        [TokenTree::Ident(name), TokenTree::Group(options)]
            if name == "template" && options.delimiter() == Delimiter::Parenthesis =>
        {
            Some(options.stream())
        }
        _ => None,
    }
}
