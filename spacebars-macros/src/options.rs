//! The options of `#[template(...)]`, `template!` and `check!`.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use spacebars_syntax::ir::Libraries;
use spacebars_syntax::{Balance, Dialect, Output, Root, nearest};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::{Error, Ident, LitBool, LitStr, Path, Result, Token, Type, parenthesized};

const NAMES: [&str; 14] = [
    "path",
    "source",
    "name",
    "dialect",
    "check_html",
    "check_balance",
    "escape",
    "whitespace",
    "helpers",
    "dynamic",
    "crate",
    "component",
    "slots",
    "response",
];

/// Where a template's text comes from.
pub(crate) enum TemplateText {
    Path(LitStr),
    Source(LitStr),
}

impl TemplateText {
    pub fn span(&self) -> Span {
        let (Self::Path(literal) | Self::Source(literal)) = self;
        literal.span()
    }
}

/// One entry of `helpers(...)`.
pub(crate) struct ListedHelper {
    /// What templates call it.
    pub name: String,
    pub path: Path,
}

/// One entry of `slots(...)`: `column(label: &str) as |&Row|`.
pub(crate) struct DeclaredSlot {
    pub name: String,
    pub span: Span,
    /// What a fill is given by name.
    pub arguments: Vec<syn::Field>,
    /// What the slot hands to a fill.
    pub values: Vec<Type>,
}

#[derive(Default)]
pub(crate) struct Options {
    pub text: Option<TemplateText>,
    pub name: Option<LitStr>,
    pub dialect: Option<Dialect>,
    pub output: Output,
    /// The option that made the output something other than checked HTML.
    pub unchecked_by: Option<Ident>,
    pub balance: Balance,
    pub strip_whitespace: bool,
    pub libraries: Libraries,
    pub helpers: Vec<ListedHelper>,
    pub dynamic: Vec<String>,
    pub component: Option<Ident>,
    pub slots: Vec<DeclaredSlot>,
    pub crate_path: Option<Path>,
    /// Whether the struct has its own `IntoResponse` or `Responder`.
    pub has_own_response: bool,
    seen: Vec<String>,
}

impl Options {
    /// The options that the crate's manifest sets for all its templates.
    pub fn of_crate() -> Result<Self> {
        Ok(Self { libraries: crate::manifest::libraries()?, ..Self::default() })
    }

    /// The options in all of an item's `#[template(...)]` attributes, as far as they could be read.
    pub fn of_item(attributes: &[syn::Attribute]) -> (Self, Result<()>) {
        let mut options = Self::default();
        let mut ours = attributes.iter().filter(|attribute| attribute.path().is_ident("template"));
        let result = ours.try_for_each(|attribute| {
            attribute.parse_args_with(|input: ParseStream<'_>| options.parse_all(input))
        });
        // A mistake in the manifest must not lose the option `crate`, which the error's code needs.
        let result = result
            .and_then(|()| crate::manifest::libraries())
            .map(|libraries| options.libraries = libraries);
        (options, result)
    }

    pub fn slot(&self, name: &str) -> Option<&DeclaredSlot> {
        self.slots.iter().find(|slot| slot.name == name)
    }

    /// The literal that gives the text.
    pub fn span(&self) -> Span {
        self.text.as_ref().map_or_else(Span::call_site, TemplateText::span)
    }

    pub fn for_lowering(&self, root: Root) -> spacebars_syntax::Options {
        spacebars_syntax::Options {
            output: self.output,
            balance: self.balance,
            root,
            strip_whitespace: self.strip_whitespace,
            libraries: self.libraries,
            is_strict: false,
            is_component: self.component.is_some(),
            helpers: self.helpers.iter().map(|listed| listed.name.clone()).collect(),
            dynamic: self.dynamic.clone(),
        }
    }

    /// The path of the `spacebars` crate.
    pub fn spacebars(&self) -> TokenStream {
        self.crate_path.as_ref().map_or_else(|| quote!(::spacebars), ToTokens::to_token_stream)
    }

    /// The path of the `spacebars` crate, from a module that generated code declares.
    pub fn spacebars_from_child(&self) -> TokenStream {
        let Some(path) = &self.crate_path else { return self.spacebars() };
        let mut segments = path.segments.iter();
        match segments.next() {
            Some(first) if first.ident == "self" => quote!(super #(::#segments)*),
            Some(first) if first.ident == "super" => quote!(super::#path),
            _ => self.spacebars(),
        }
    }

    pub fn parse_all(&mut self, input: ParseStream<'_>) -> Result<()> {
        while !input.is_empty() {
            self.parse_one(input)?;
            if !input.is_empty() {
                input.parse::<Token![,]>()?;
            }
        }
        Ok(())
    }

    pub fn parse_one(&mut self, input: ParseStream<'_>) -> Result<()> {
        let key = input.call(Ident::parse_any).map_err(|error| {
            Error::new(error.span(), "expected an option, such as `path = \"page.html\"`")
        })?;
        let name = key.to_string();
        if self.seen.contains(&name) {
            return Err(Error::new(key.span(), format!("the option `{name}` is given twice")));
        }
        match name.as_str() {
            "path" | "source" if self.text.is_some() => {
                return Err(Error::new(key.span(), "give either `path` or `source`, not both"));
            }
            "path" => self.text = Some(TemplateText::Path(path(input)?)),
            "source" => self.text = Some(TemplateText::Source(value(input)?)),
            "name" => self.name = Some(value(input)?),
            "dialect" => {
                self.dialect = Some(one_of(
                    input,
                    &[("spacebars", Dialect::Spacebars), ("handlebars", Dialect::Handlebars)],
                )?)
            }
            "whitespace" => {
                self.strip_whitespace = one_of(input, &[("strip", true), ("keep", false)])?
            }
            "check_html" => {
                if !value::<LitBool>(input)?.value && self.output == Output::Html {
                    self.output = Output::UncheckedHtml;
                    self.unchecked_by = Some(key);
                }
            }
            "check_balance" => {
                self.balance = if value::<LitBool>(input)?.value {
                    Balance::Checked
                } else {
                    Balance::Unchecked
                }
            }
            "escape" => {
                if one_of(input, &[("none", true), ("html", false)])? {
                    self.output = Output::Text;
                    self.unchecked_by = Some(key);
                }
            }
            "helpers" => self.helpers = list(input, ListedHelper::parse)?,
            "dynamic" => self.dynamic = list(input, template_name)?,
            "response" => self.has_own_response = !value::<LitBool>(input)?.value,
            "component" => self.component = Some(key),
            "slots" => self.slots = list(input, DeclaredSlot::parse)?,
            "crate" => self.crate_path = Some(crate_path(input)?),
            _ => {
                let help = nearest(&name, NAMES).map_or_else(
                    || format!("the options are {}", NAMES.join(", ")),
                    |near| format!("did you mean `{near}`?"),
                );
                return Err(Error::new(
                    key.span(),
                    format!("there is no option `{name}`\nhelp: {help}"),
                ));
            }
        }
        self.seen.push(name);
        Ok(())
    }
}

fn value<T: Parse>(input: ParseStream<'_>) -> Result<T> {
    input.parse::<Token![=]>()?;
    input.parse()
}

/// `= "page.html"`, or `= concat!(env!("OUT_DIR"), "/page.html")` for a build script's file.
fn path(input: ParseStream<'_>) -> Result<LitStr> {
    input.parse::<Token![=]>()?;
    constant_text(input)
}

/// A string, a `concat!` or an `env!`. A macro gets those unexpanded, so it expands them itself.
fn constant_text(input: ParseStream<'_>) -> Result<LitStr> {
    if !input.peek2(Token![!]) {
        return input.parse();
    }
    let name: Ident = input.parse()?;
    input.parse::<Token![!]>()?;
    let arguments;
    parenthesized!(arguments in input);
    let inside = arguments.parse_terminated(constant_text, Token![,])?;
    let text: String = inside.iter().map(LitStr::value).collect();
    let text = match name.to_string().as_str() {
        "concat" => Ok(text),
        "env" => std::env::var(&text).map_err(|_| {
            format!(
                "the variable `{text}` is not set\nhelp: cargo sets `OUT_DIR` for a package that \
                 has a build.rs"
            )
        }),
        _ => Err("a path is a string, or is made with `concat!` and `env!`".to_owned()),
    };
    text.map(|text| LitStr::new(&text, name.span()))
        .map_err(|message| Error::new(name.span(), message))
}

/// `= path`, with or without quotes.
pub(crate) fn crate_path(input: ParseStream<'_>) -> Result<Path> {
    input.parse::<Token![=]>()?;
    if input.peek(LitStr) { input.parse::<LitStr>()?.parse() } else { Path::parse_mod_style(input) }
}

fn one_of<T: Copy>(input: ParseStream<'_>, choices: &[(&str, T); 2]) -> Result<T> {
    let literal: LitStr = value(input)?;
    let found =
        choices.iter().find(|(name, _)| *name == literal.value()).map(|(_, choice)| *choice);
    found.ok_or_else(|| {
        Error::new(literal.span(), format!("expected \"{}\" or \"{}\"", choices[0].0, choices[1].0))
    })
}

fn list<T>(input: ParseStream<'_>, item: fn(ParseStream<'_>) -> Result<T>) -> Result<Vec<T>> {
    let items;
    parenthesized!(items in input);
    Ok(items.parse_terminated(item, Token![,])?.into_iter().collect())
}

fn template_name(input: ParseStream<'_>) -> Result<String> {
    if input.peek(LitStr) {
        Ok(input.parse::<LitStr>()?.value())
    } else {
        Ok(input.call(Ident::parse_any)?.unraw().to_string())
    }
}

impl Parse for ListedHelper {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let alias = (input.peek(LitStr) || input.peek2(Token![=]))
            .then(|| template_name(input))
            .transpose()?;
        if alias.is_some() {
            input.parse::<Token![=]>()?;
        }
        let path = Path::parse_mod_style(input)?;
        let own_name = || path.segments.last().map(|last| last.ident.unraw().to_string());
        Ok(Self { name: alias.or_else(own_name).unwrap_or_default(), path })
    }
}

impl Parse for DeclaredSlot {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let span = input.span();
        let name = template_name(input)?;

        let arguments = if input.peek(syn::token::Paren) {
            list(input, syn::Field::parse_named)?
        } else {
            Vec::new()
        };
        let mut values = Vec::new();
        if input.parse::<Option<Token![as]>>()?.is_some() {
            input.parse::<Token![|]>()?;
            values.extend(Punctuated::<Type, Token![,]>::parse_separated_nonempty(input)?);
            input.parse::<Token![|]>()?;
        }
        Ok(Self { name, span, arguments, values })
    }
}
