//! What attributes say: doc comments, and the options of our macros.
//!
//! A mistake in those is for the macro to report, so here it is passed over.

use proc_macro2::{TokenStream, TokenTree};
use spacebars_syntax::{Balance, Dialect, Output};
use syn::Attribute;

use super::outline::TemplateOptions;
use super::written::word;

/// The attributes whose path ends in `name`.
pub fn marked<'a>(all: &'a [Attribute], name: &'a str) -> impl Iterator<Item = &'a Attribute> {
    all.iter().filter(move |own| own.path().segments.last().is_some_and(|last| last.ident == name))
}

pub fn has(all: &[Attribute], name: &str) -> bool {
    marked(all, name).next().is_some()
}

/// The strings of the attributes `#[name = "…"]`.
pub fn texts<'a>(all: &'a [Attribute], name: &'a str) -> impl Iterator<Item = String> {
    marked(all, name).filter_map(|own| match &own.meta.require_name_value().ok()?.value {
        syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(text), .. }) => Some(text.value()),
        _ => None,
    })
}

pub fn docs(all: &[Attribute]) -> String {
    let unindented = |line: String| line.strip_prefix(' ').unwrap_or(&line).trim_end().to_owned();
    texts(all, "doc").map(unindented).collect::<Vec<_>>().join("\n")
}

/// What stands in the parentheses of the attributes called `name`.
pub fn lists<'a>(all: &'a [Attribute], name: &'a str) -> impl Iterator<Item = Vec<TokenTree>> {
    let lists = marked(all, name).filter_map(|own| own.meta.require_list().ok());
    lists.flat_map(|list| between_commas(list.tokens.clone()))
}

pub fn between_commas(tokens: TokenStream) -> Vec<Vec<TokenTree>> {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let is_comma = |token: &TokenTree| matches!(token, TokenTree::Punct(p) if p.as_char() == ',');
    tokens.split(is_comma).filter(|part| !part.is_empty()).map(<[_]>::to_vec).collect()
}

/// A word, or what a string says.
pub fn text(token: &TokenTree) -> Option<String> {
    match token {
        TokenTree::Ident(ident) => Some(word(ident)),
        _ => string(token),
    }
}

fn string(token: &TokenTree) -> Option<String> {
    syn::parse2::<syn::LitStr>(token.clone().into()).ok().map(|literal| literal.value())
}

/// A string, or a `concat!` of strings. The package's own folder may come first, and is `..` from
/// `templates`, where paths start. Any other `env!` only a build can tell.
fn path_text(tokens: &[TokenTree]) -> Option<String> {
    match tokens {
        [literal] => string(literal),
        [TokenTree::Ident(name), _, TokenTree::Group(inside)] => {
            let parts = between_commas(inside.stream());
            let text = parts.iter().map(|part| path_text(part)).collect::<Option<String>>()?;
            match (&*word(name), &*text) {
                ("concat", _) => Some(text),
                ("env", "CARGO_MANIFEST_DIR") => Some("..".to_owned()),
                _ => None,
            }
        }
        _ => None,
    }
}

/// Whether the attributes called `name` have the option `key`, and its value if it has one.
pub fn option(all: &[Attribute], name: &str, key: &str) -> Option<Option<String>> {
    let found = lists(all, name).find(|option| text(&option[0]).is_some_and(|own| own == key))?;
    Some(found.get(2).and_then(string))
}

pub fn derives_copy(all: &[Attribute]) -> bool {
    lists(all, "derive").any(|path| path.last().and_then(text).is_some_and(|last| last == "Copy"))
}

impl TemplateOptions {
    /// The options of a derive, if `attributes` have any.
    pub fn of_derive(attributes: &[Attribute]) -> Option<Self> {
        Self::of_list(lists(attributes, "template"))
    }

    /// The options in `list`, if they give a text.
    pub fn of_list(list: impl Iterator<Item = Vec<TokenTree>>) -> Option<Self> {
        let mut options = Self::default();
        for option in list {
            let mut rest = &option[..];
            // A missing comma loses no option.
            while let [_, _, TokenTree::Literal(_), TokenTree::Ident(_), ..] = rest {
                options.add(&rest[..3]);
                rest = &rest[3..];
            }
            options.add(rest);
        }
        (options.path.is_some() || options.source.is_some()).then_some(options)
    }

    /// The options of a call of `template!`, if it has a text.
    pub fn of_macro(arguments: TokenStream) -> Option<Self> {
        let mut options = Self::default();
        for argument in between_commas(arguments) {
            let has_text = options.path.is_some() || options.source.is_some();
            match text(&argument[0]).as_deref() {
                _ if !has_text && argument.len() == 1 => options.source = string(&argument[0]),
                // These name the template's data.
                Some("path" | "source") if has_text => {}
                Some("name" | "component") => {}
                _ => options.add(&argument),
            }
        }
        (options.path.is_some() || options.source.is_some()).then_some(options)
    }

    fn add(&mut self, option: &[TokenTree]) {
        let value = option.get(2).filter(|_| option.len() == 3);
        let list = match option.get(1) {
            Some(TokenTree::Group(group)) => between_commas(group.stream()),
            _ => Vec::new(),
        };
        let lowering = &mut self.lowering;
        match (text(&option[0]).as_deref().unwrap_or_default(), value.and_then(text).as_deref()) {
            ("path", _) => self.path = option.get(2..).and_then(path_text),
            ("source", _) => self.source = value.and_then(string),
            ("name", _) => self.name = value.and_then(string),
            ("dialect", Some("handlebars")) => self.dialect = Some(Dialect::Handlebars),
            ("dialect", Some("spacebars")) => self.dialect = Some(Dialect::Spacebars),
            ("component", _) => lowering.is_component = true,
            ("escape", Some("none")) => lowering.output = Output::Text,
            ("check_html", Some("false")) if lowering.output == Output::Html => {
                lowering.output = Output::UncheckedHtml;
            }
            ("check_balance", Some("false")) => lowering.balance = Balance::Unchecked,
            ("whitespace", Some("strip")) => lowering.strip_whitespace = true,
            ("dynamic", _) => lowering.dynamic.extend(list.iter().filter_map(|one| text(&one[0]))),
            ("helpers", _) => {
                for entry in list {
                    let has_alias = entry.get(1).is_some_and(|second| second.to_string() == "=");
                    let mut path: Vec<String> = entry.iter().filter_map(text).collect();
                    let alias = (has_alias && !path.is_empty()).then(|| path.remove(0));
                    if let Some(name) = alias.or_else(|| path.last().cloned()) {
                        lowering.helpers.push(name);
                        self.helper_paths.push(path);
                    }
                }
            }
            _ => {}
        }
    }
}
