//! Reads the parts that items are made of: names, fields, signatures and slots.

use std::path::Path;
use std::sync::Arc;

use proc_macro2::{Span, TokenTree};
use spacebars_syntax::signature::ParameterRole;
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Attribute, Token};

use super::attributes::{self, has};
use super::outline::{
    Declaration, Field, Function, Parameter, Place, Receiver, SlotTypes, Visibility,
};
use super::written::{Generic, Written, segments, word};

/// The file that is being read.
pub struct RustText<'a> {
    pub path: Option<Arc<Path>>,
    pub lines: Vec<&'a str>,
}

pub fn visibility(written: &syn::Visibility) -> Visibility {
    match written {
        syn::Visibility::Public(_) => Visibility::Public,
        syn::Visibility::Restricted(inside) => Visibility::In(segments(&inside.path)),
        _ => Visibility::In(vec!["self".to_owned()]),
    }
}

/// The source from `first` to `last`, on one line.
pub fn source(first: Span, last: Span) -> String {
    let text = first.join(last).and_then(|span| span.source_text()).unwrap_or_default();
    let lines = text.lines().map(str::trim).filter(|line| !line.starts_with("//"));
    lines.collect::<Vec<_>>().join(" ").replace("( ", "(").replace(", )", ")")
}

pub fn role(attributes: &[Attribute], written: &Written) -> ParameterRole {
    match written {
        _ if has(attributes, "provided") => ParameterRole::Provided,
        _ if has(attributes, "context") => ParameterRole::Context,
        _ if has(attributes, "variables") => ParameterRole::Variables,
        _ if has(attributes, "rest") => ParameterRole::Rest,
        _ if has(attributes, "keywords") => ParameterRole::Keywords,
        Written::Reference(inner) if inner.last_name() == Some("Block") => ParameterRole::Block,
        _ if written.last_name() == Some("Option") => ParameterRole::Optional,
        _ => ParameterRole::Required,
    }
}

impl RustText<'_> {
    fn place(&self, span: Span) -> Option<Place> {
        let start = span.start();
        let line = self.lines.get(start.line.checked_sub(1)?)?;
        let units = |column| line.chars().take(column).map(char::len_utf16).sum();
        let columns = units(start.column)..units(span.end().column);
        Some(Place { path: self.path.clone()?, line: start.line - 1, columns })
    }

    pub fn declaration(
        &self,
        name: &syn::Ident,
        text: String,
        attributes: &[Attribute],
        visibility: Visibility,
    ) -> Declaration {
        Declaration {
            name: word(name),
            place: self.place(name.span()),
            text,
            docs: attributes::docs(attributes),
            visibility,
            is_conditional: has(attributes, "cfg"),
        }
    }

    /// A name with a type: a field, a constant or a parameter.
    pub fn typed(
        &self,
        name: &syn::Ident,
        written: &syn::Type,
        attributes: &[Attribute],
        visibility: Visibility,
    ) -> Field {
        let text = source(name.span(), written.span());
        let declaration = self.declaration(name, text, attributes, visibility);
        Field { declaration, written: Written::of(written) }
    }

    /// Those of a variant are as visible as its enum, which `inherited` says.
    pub fn fields(&self, fields: &syn::Fields, inherited: Option<&Visibility>) -> Vec<Field> {
        let field = |(at, field): (usize, &syn::Field)| {
            let visible = inherited.cloned().unwrap_or_else(|| visibility(&field.vis));
            let span = field.ty.span();
            let name = field.ident.clone().unwrap_or_else(|| syn::Ident::new("_", span));
            let mut read = self.typed(&name, &field.ty, &field.attrs, visible);
            if field.ident.is_none() {
                read.declaration.name = at.to_string();
                read.declaration.text.insert_str(0, &format!("{at}: "));
            }
            read
        };
        fields.iter().enumerate().map(field).collect()
    }

    pub fn function(
        &self,
        signature: &syn::Signature,
        attributes: &[Attribute],
        visibility: Visibility,
    ) -> Function {
        let parameter = |input: &syn::FnArg| {
            let syn::FnArg::Typed(input) = input else { return None };
            let name = match &*input.pat {
                syn::Pat::Ident(pattern) => pattern.ident.clone(),
                other => syn::Ident::new("_", other.span()),
            };
            let Field { declaration, written } =
                self.typed(&name, &input.ty, &input.attrs, Visibility::Public);
            Some(Parameter { declaration, role: role(&input.attrs, &written), written })
        };
        let (output, end) = match &signature.output {
            syn::ReturnType::Type(_, output) => (Written::of(output), output.span()),
            syn::ReturnType::Default => (Written::UNIT, signature.paren_token.span.close()),
        };
        let start = signature.asyncness.map_or(signature.fn_token.span, |word| word.span);
        let text = source(start, end);
        Function {
            declaration: self.declaration(&signature.ident, text, attributes, visibility),
            generics: Generic::all(&signature.generics),
            receiver: match signature.receiver().map(|receiver| &receiver.kind) {
                None => Receiver::None,
                Some(syn::ReceiverKind::Reference(_, _, None)) => Receiver::Shared,
                Some(syn::ReceiverKind::Reference(..)) => Receiver::Mutable,
                Some(_) => Receiver::Owned,
            },
            parameters: signature.inputs.iter().filter_map(parameter).collect(),
            output,
            is_special: signature.asyncness.is_some()
                || matches!(signature.safety, syn::Safety::Unsafe(_)),
        }
    }

    /// The entries of the option `slots(...)`, unless one of them is faulty.
    pub fn slots(&self, attributes: &[Attribute]) -> Option<Vec<SlotTypes>> {
        let mut options = attributes::lists(attributes, "template");
        let option = options.find(|option| option[0].to_string() == "slots")?;
        let TokenTree::Group(list) = option.get(1)? else { return None };
        let all = |input: ParseStream<'_>| {
            let mut slots = Vec::new();
            while !input.is_empty() {
                slots.push(self.slot(input)?);
                input.parse::<Option<Token![,]>>()?;
            }
            Ok(slots)
        };
        all.parse2(list.stream()).ok()
    }

    /// `column(label: &str) as |&Row|`
    fn slot(&self, input: ParseStream<'_>) -> syn::Result<SlotTypes> {
        let name: TokenTree = input.parse()?;
        let mut last = name.span();
        let mut arguments = Vec::new();
        if input.peek(syn::token::Paren) {
            let inside;
            last = syn::parenthesized!(inside in input).span.close();
            while !inside.is_empty() {
                let name = inside.call(syn::Ident::parse_any)?;
                inside.parse::<Token![:]>()?;
                arguments.push(self.typed(&name, &inside.parse()?, &[], Visibility::Public));
                inside.parse::<Option<Token![,]>>()?;
            }
        }
        let mut values = Vec::new();
        if input.parse::<Option<Token![as]>>()?.is_some() {
            input.parse::<Token![|]>()?;
            let types = Punctuated::<syn::Type, Token![,]>::parse_separated_nonempty(input)?;
            values.extend(types.iter().map(Written::of));
            last = input.parse::<Token![|]>()?.span;
        }
        let text = source(name.span(), last);
        let unnamed = syn::Ident::new("_", name.span());
        let declaration = Declaration {
            name: attributes::text(&name).unwrap_or_default(),
            ..self.declaration(&unnamed, text, &[], Visibility::Public)
        };
        Ok(SlotTypes { declaration, arguments, values })
    }
}
