//! From the text of a Rust file to its outline.

use std::path::Path;
use std::sync::Arc;

use proc_macro2::{Span, TokenStream, TokenTree};
use spacebars_syntax::signature::ParameterRole;
use spacebars_syntax::snake_case;
use syn::Attribute;
use syn::spanned::Spanned;
use syn::visit::Visit;

use super::attributes::{self, has};
use super::outline::{
    Declaration, Field, Function, Helper, Impl, Import, Item, ItemKind, Outline, Parameter, Place,
    Receiver, Submodule, TemplateOptions, Variant, Visibility,
};
use super::written::{Generic, Written, segments, word};

/// The outline of `text`, unless it does not parse. Its places are in the file at `path`.
pub fn outline(text: &str, path: Option<&Path>) -> Option<Outline> {
    let text = text.trim_start_matches('\u{feff}');
    let reader = Reader { path: path.map(Arc::from), lines: text.split('\n').collect() };
    syn::parse_file(text).ok().map(|file| reader.module(&file.items))
}

struct Reader<'a> {
    path: Option<Arc<Path>>,
    lines: Vec<&'a str>,
}

/// The items and the calls of `template!` in the body of a function.
#[derive(Default)]
struct Nested<'a> {
    items: Vec<&'a syn::Item>,
    templates: Vec<TemplateOptions>,
}

impl<'a> Visit<'a> for Nested<'a> {
    fn visit_item(&mut self, item: &'a syn::Item) {
        self.items.push(item);
    }

    fn visit_macro(&mut self, call: &'a syn::Macro) {
        if call.path.segments.last().is_some_and(|last| last.ident == "template") {
            self.templates.extend(TemplateOptions::of_macro(call.tokens.clone()));
        }
    }
}

fn visibility(written: &syn::Visibility) -> Visibility {
    match written {
        syn::Visibility::Public(_) => Visibility::Public,
        syn::Visibility::Restricted(inside) => Visibility::In(segments(&inside.path)),
        _ => Visibility::In(vec!["self".to_owned()]),
    }
}

/// The source from `first` to `last`, on one line.
fn source(first: Span, last: Span) -> String {
    let text = first.join(last).and_then(|span| span.source_text()).unwrap_or_default();
    let lines = text.lines().map(str::trim).filter(|line| !line.starts_with("//"));
    lines.collect::<Vec<_>>().join(" ").replace("( ", "(").replace(", )", ")")
}

fn add_imports(tree: &syn::UseTree, start: &[String], visible: &Visibility, all: &mut Vec<Import>) {
    let extended = |last: &syn::Ident| match last == "self" && !start.is_empty() {
        true => start.to_vec(),
        false => [start, &[word(last)]].concat(),
    };
    let (name, path) = match tree {
        syn::UseTree::Path(more) => {
            return add_imports(&more.tree, &extended(&more.ident), visible, all);
        }
        syn::UseTree::Group(group) => {
            return group.items.iter().for_each(|tree| add_imports(tree, start, visible, all));
        }
        syn::UseTree::Name(last) => (extended(&last.ident).pop(), extended(&last.ident)),
        syn::UseTree::Rename(last) => (Some(word(&last.rename)), extended(&last.ident)),
        syn::UseTree::Glob(_) => (None, start.to_vec()),
    };
    all.push(Import { name, path, visibility: visible.clone() });
}

fn add_words(tokens: TokenStream, outline: &mut Outline) {
    for token in tokens {
        match token {
            TokenTree::Ident(ident) => drop(outline.macro_words.insert(word(&ident))),
            TokenTree::Group(group) => add_words(group.stream(), outline),
            _ => {}
        }
    }
}

fn role(attributes: &[Attribute], written: &Written) -> ParameterRole {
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

impl Reader<'_> {
    fn place(&self, span: Span) -> Option<Place> {
        let start = span.start();
        let line = self.lines.get(start.line.checked_sub(1)?)?;
        let units = |column| line.chars().take(column).map(char::len_utf16).sum();
        let columns = units(start.column)..units(span.end().column);
        Some(Place { path: self.path.clone()?, line: start.line - 1, columns })
    }

    fn declaration(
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
    fn typed(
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
    fn fields(&self, fields: &syn::Fields, inherited: Option<&Visibility>) -> Vec<Field> {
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

    fn function(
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

    fn module<'a>(&self, items: impl IntoIterator<Item = &'a syn::Item>) -> Outline {
        let mut outline = Outline::default();
        for item in items {
            self.add(item, &mut outline);
        }
        for (at, item) in outline.items.iter().enumerate() {
            outline.by_name.entry(item.declaration.name.clone()).or_default().push(at);
        }
        outline
    }

    fn add_body(&self, body: &syn::Block, outline: &mut Outline) {
        let mut nested = Nested::default();
        nested.visit_block(body);
        if !nested.items.is_empty() || !nested.templates.is_empty() {
            let inner = Outline { inline_templates: nested.templates, ..self.module(nested.items) };
            let inline = Some(Arc::new(inner));
            let visibility = Visibility::Public;
            outline.modules.push(Submodule { name: None, visibility, path: None, inline });
        }
    }

    fn add(&self, item: &syn::Item, outline: &mut Outline) {
        let named =
            |keyword: &str, name, attributes, visible, generics: &syn::Generics, kind| Item {
                declaration: self.declaration(
                    name,
                    format!("{keyword} {name}"),
                    attributes,
                    visibility(visible),
                ),
                generics: Generic::all(generics),
                kind,
                template: TemplateOptions::of_derive(attributes),
            };
        let constant = |Field { declaration, written }| Item {
            declaration,
            generics: Vec::new(),
            kind: ItemKind::Constant(written),
            template: None,
        };
        let read = match item {
            syn::Item::Struct(own) => {
                let kind = ItemKind::Struct(self.fields(&own.fields, None));
                let read = named("struct", &own.ident, &own.attrs, &own.vis, &own.generics, kind);
                outline.items.extend(self.component(&read, &own.fields));
                read
            }
            syn::Item::Enum(own) => {
                let variants = own.variants.iter().map(|variant| {
                    let end = match &variant.fields {
                        syn::Fields::Unit => variant.ident.span(),
                        fields => fields.span(),
                    };
                    let text = format!("{}::{}", own.ident, source(variant.ident.span(), end));
                    let all = Visibility::Public;
                    Variant {
                        fields: self.fields(&variant.fields, Some(&all)),
                        declaration: self.declaration(&variant.ident, text, &variant.attrs, all),
                    }
                });
                let kind = ItemKind::Enum(variants.collect());
                named("enum", &own.ident, &own.attrs, &own.vis, &own.generics, kind)
            }
            syn::Item::Type(own) => {
                let kind = ItemKind::Alias(Written::of(&own.ty));
                named("type", &own.ident, &own.attrs, &own.vis, &own.generics, kind)
            }
            syn::Item::Trait(own) => {
                let functions = own.items.iter().filter_map(|member| match member {
                    syn::TraitItem::Fn(member) => {
                        Some(self.function(&member.sig, &member.attrs, Visibility::Public))
                    }
                    _ => None,
                });
                let kind = ItemKind::Trait(functions.collect());
                named("trait", &own.ident, &own.attrs, &own.vis, &own.generics, kind)
            }
            syn::Item::Const(own) => {
                constant(self.typed(&own.ident, &own.ty, &own.attrs, visibility(&own.vis)))
            }
            syn::Item::Static(own) => {
                constant(self.typed(&own.ident, &own.ty, &own.attrs, visibility(&own.vis)))
            }
            syn::Item::Fn(own) => {
                self.add_body(&own.block, outline);
                return outline.items.extend(self.helper(own));
            }
            syn::Item::Impl(own) => return self.add_impl(own, outline),
            syn::Item::Use(own) => {
                return add_imports(&own.tree, &[], &visibility(&own.vis), &mut outline.imports);
            }
            syn::Item::Mod(own) => {
                return outline.modules.push(Submodule {
                    name: Some(word(&own.ident)),
                    visibility: visibility(&own.vis),
                    path: attributes::texts(&own.attrs, "path").next(),
                    inline: own.content.as_ref().map(|(_, items)| Arc::new(self.module(items))),
                });
            }
            syn::Item::Macro(own) => return add_words(own.mac.tokens.clone(), outline),
            _ => return,
        };
        outline.items.push(read);
    }

    fn helper(&self, item: &syn::ItemFn) -> Option<Item> {
        attributes::marked(&item.attrs, "helper").next()?;
        let function = self.function(&item.sig, &item.attrs, visibility(&item.vis));
        let global = attributes::option(&item.attrs, "helper", "global")
            .map(|name| name.unwrap_or_else(|| function.declaration.name.clone()));
        Some(Item {
            declaration: function.declaration.clone(),
            generics: Vec::new(),
            kind: ItemKind::Helper(Box::new(Helper { function, global, is_component: false })),
            template: None,
        })
    }

    /// The helper that the derive declares for `item`, if that is a component.
    fn component(&self, item: &Item, fields: &syn::Fields) -> Option<Item> {
        item.template.as_ref().filter(|options| options.is_component)?;
        let parameter = |(Field { declaration, written }, field): (Field, &syn::Field)| Parameter {
            declaration,
            role: role(&field.attrs, &written),
            written,
        };
        let parameters: Vec<Parameter> =
            self.fields(fields, None).into_iter().zip(fields).map(parameter).collect();
        let texts: Vec<&str> = parameters.iter().map(|own| &*own.declaration.text).collect();
        let owner = &item.declaration;
        let declaration = Declaration {
            name: snake_case(&owner.name),
            text: format!("{} {{ {} }}", owner.text, texts.join(", ")),
            ..owner.clone()
        };
        let own = |generic: &Generic| Written::Path(vec![generic.name.clone()], Vec::new());
        let function = Function {
            declaration: declaration.clone(),
            generics: item.generics.clone(),
            receiver: Receiver::None,
            parameters,
            output: Written::Path(
                vec![owner.name.clone()],
                item.generics.iter().map(own).collect(),
            ),
            is_special: false,
        };
        let helper = Helper { function, global: None, is_component: true };
        let kind = ItemKind::Helper(Box::new(helper));
        Some(Item { declaration, generics: Vec::new(), kind, template: None })
    }

    fn add_impl(&self, item: &syn::ItemImpl, outline: &mut Outline) {
        let mut read = Impl {
            generics: Generic::all(&item.generics),
            owner: Written::of(&item.self_ty),
            implemented: item.trait_.as_ref().map(|(path, _)| Written::of_path(path)),
            functions: Vec::new(),
            constants: Vec::new(),
            types: Vec::new(),
            helpers: has(&item.attrs, "helpers")
                .then(|| attributes::option(&item.attrs, "helpers", "template").flatten()),
            is_conditional: has(&item.attrs, "cfg"),
        };
        let visible =
            |own| if item.trait_.is_some() { Visibility::Public } else { visibility(own) };
        for member in &item.items {
            match member {
                syn::ImplItem::Fn(own) => {
                    read.functions.push(self.function(&own.sig, &own.attrs, visible(&own.vis)));
                    self.add_body(&own.block, outline);
                }
                syn::ImplItem::Const(own) => {
                    let constant = self.typed(&own.ident, &own.ty, &own.attrs, visible(&own.vis));
                    read.constants.push(constant);
                }
                syn::ImplItem::Type(own) => {
                    read.types.push((word(&own.ident), Written::of(&own.ty)));
                }
                _ => {}
            }
        }
        outline.impls.push(read);
    }
}
