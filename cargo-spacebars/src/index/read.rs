//! From the text of a Rust file to its outline.

use std::path::Path;
use std::sync::Arc;

use proc_macro2::{TokenStream, TokenTree};
use spacebars_syntax::snake_case;
use syn::spanned::Spanned;
use syn::visit::Visit;

use super::attributes::{self, has};
use super::declarations::{RustText, role, source, visibility};
use super::outline::{
    Declaration, Field, Function, Helper, Impl, Import, Item, ItemKind, Outline, Parameter,
    Receiver, Submodule, TemplateOptions, Variant, Visibility,
};
use super::written::{Generic, Written, word};

/// The outline of `text`, unless it does not parse. Its places are in the file at `path`.
pub fn outline(text: &str, path: Option<&Path>) -> Option<Outline> {
    let text = text.trim_start_matches('\u{feff}');
    let reader = RustText { path: path.map(Arc::from), lines: text.split('\n').collect() };
    syn::parse_file(text).ok().map(|file| reader.module(&file.items))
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

/// Adds the words that a macro may turn into the names of items. In a call that is any word, and
/// in a macro's own rules one after a keyword.
fn add_words(tokens: TokenStream, is_call: bool, outline: &mut Outline) {
    let mut is_declared = false;
    for token in tokens {
        match &token {
            TokenTree::Ident(ident) if is_call || is_declared => {
                outline.macro_words.insert(word(ident));
            }
            TokenTree::Group(group) => add_words(group.stream(), is_call, outline),
            _ => {}
        }
        let keywords = ["as", "const", "enum", "fn", "mod", "static", "struct", "trait", "type"];
        is_declared = matches!(token, TokenTree::Ident(own) if keywords.iter().any(|it| own == it));
    }
}

impl RustText<'_> {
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
                is_copy: attributes::derives_copy(attributes),
                template: TemplateOptions::of_derive(attributes).map(|options| TemplateOptions {
                    slots: self.slots(attributes).unwrap_or_default().into(),
                    ..options
                }),
            };
        let constant = |Field { declaration, written }| Item {
            declaration,
            generics: Vec::new(),
            kind: ItemKind::Constant(written),
            is_copy: false,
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
            syn::Item::Macro(own) => {
                return add_words(own.mac.tokens.clone(), own.ident.is_none(), outline);
            }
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
            kind: ItemKind::Helper(Box::new(Helper { function, global, component: None })),
            is_copy: false,
            template: None,
        })
    }

    /// The helper that the derive declares for `item`, if that is a component.
    fn component(&self, item: &Item, fields: &syn::Fields) -> Option<Item> {
        let options = item.template.as_ref().filter(|options| options.lowering.is_component)?;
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
        let helper = Helper { function, global: None, component: Some(options.clone()) };
        let kind = ItemKind::Helper(Box::new(helper));
        Some(Item { declaration, generics: Vec::new(), kind, is_copy: false, template: None })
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
