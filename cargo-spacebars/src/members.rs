//! The user's helpers, and the fields, methods and variants of their types, read from their source.
//!
//! rustc leaves its suggestions out of code that a derive wrote. Types are known here by name alone,
//! which is enough for a suggestion.

use std::collections::HashMap;
use std::path::PathBuf;

use syn::ext::IdentExt;
use syn::visit::{self, Visit};
use walkdir::{DirEntry, WalkDir};

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Field,
    /// With the number of its arguments.
    Method(usize),
    /// A method that takes `&mut self`, so that only a binding can call it.
    Action,
    /// A function of the type that takes no `self`.
    Function,
    Variant,
    /// A named field of a variant.
    VariantField,
}

#[derive(Default)]
pub struct Members {
    of_types: HashMap<String, Vec<(String, Kind)>>,
    pub helpers: Vec<String>,
}

fn is_marked(attributes: &[syn::Attribute], name: &str) -> bool {
    attributes.iter().any(|own| own.path().segments.last().is_some_and(|last| last.ident == name))
}

/// `User` for `&model::User<'_, T>`.
pub fn bare_name(written: &str) -> &str {
    let path = written.split('<').next().unwrap_or(written);
    path.rsplit([':', '&', ' ']).next().unwrap_or(path)
}

impl Members {
    pub fn under(folders: &[PathBuf]) -> Self {
        let is_source = |entry: &DirEntry| {
            let name = entry.file_name().to_string_lossy();
            entry.depth() == 0
                || !name.starts_with('.') && name != "target" && name != "node_modules"
        };
        let entries = folders
            .iter()
            .flat_map(|folder| WalkDir::new(folder).into_iter().filter_entry(is_source))
            .flatten();
        let mut paths: Vec<PathBuf> = entries.map(DirEntry::into_path).collect();
        paths.retain(|path| path.extension().is_some_and(|extension| extension == "rs"));
        paths.sort();
        paths.dedup();
        let mut members = Self::default();
        for file in paths
            .iter()
            .filter_map(|path| syn::parse_file(&std::fs::read_to_string(path).ok()?).ok())
        {
            members.visit_file(&file);
        }
        members
    }

    /// The names on the type `written` whose kind `is_wanted`.
    pub fn of(&self, written: &str, is_wanted: impl Fn(Kind) -> bool) -> Vec<&str> {
        let all = self.of_types.get(bare_name(written)).into_iter().flatten();
        all.filter(|(_, kind)| is_wanted(*kind)).map(|(name, _)| name.as_str()).collect()
    }

    /// The enum that has the variant `name`.
    pub fn enum_with(&self, name: &str) -> Option<&str> {
        let has_it =
            |members: &[(String, Kind)]| members.contains(&(name.to_owned(), Kind::Variant));
        self.of_types
            .iter()
            .filter(|(_, members)| has_it(members))
            .map(|(owner, _)| owner.as_str())
            .min()
    }

    fn add(&mut self, owner: &syn::Ident, name: &syn::Ident, kind: Kind) {
        let (known, member) = (
            self.of_types.entry(owner.unraw().to_string()).or_default(),
            (name.unraw().to_string(), kind),
        );
        if !known.contains(&member) {
            known.push(member);
        }
    }
}

impl Visit<'_> for Members {
    fn visit_item_struct(&mut self, item: &syn::ItemStruct) {
        for name in item.fields.iter().filter_map(|field| field.ident.as_ref()) {
            self.add(&item.ident, name, Kind::Field);
        }
    }

    fn visit_item_fn(&mut self, item: &syn::ItemFn) {
        if is_marked(&item.attrs, "helper") {
            self.helpers.push(item.sig.ident.unraw().to_string());
        }
        visit::visit_item_fn(self, item);
    }

    fn visit_item_enum(&mut self, item: &syn::ItemEnum) {
        for variant in &item.variants {
            self.add(&item.ident, &variant.ident, Kind::Variant);
            for name in variant.fields.iter().filter_map(|field| field.ident.as_ref()) {
                self.add(&variant.ident, name, Kind::VariantField);
            }
        }
    }

    fn visit_item_impl(&mut self, item: &syn::ItemImpl) {
        if let syn::Type::Path(owner) = &*item.self_ty
            && let Some(owner) = owner.path.segments.last()
        {
            for member in &item.items {
                let syn::ImplItem::Fn(syn::ImplItemFn { sig, .. }) = member else { continue };
                let kind = match sig.receiver() {
                    Some(syn::Receiver {
                        kind: syn::ReceiverKind::Reference(_, _, Some(_)),
                        ..
                    }) => Kind::Action,
                    Some(_) => Kind::Method(sig.inputs.len() - 1),
                    None => Kind::Function,
                };
                self.add(&owner.ident, &sig.ident, kind);
                if is_marked(&item.attrs, "helpers") {
                    self.helpers.push(sig.ident.unraw().to_string());
                }
            }
        }
        visit::visit_item_impl(self, item);
    }
}
