//! The user's helpers and traits, and the fields, methods and variants of their types.
//!
//! These are read from the source, since rustc leaves its suggestions out of code that a derive
//! wrote. Types are known here by name alone, which is enough for a suggestion.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use spacebars_syntax::snake_case;
use syn::ext::IdentExt;
use syn::visit::{self, Visit};
use walkdir::{DirEntry, WalkDir};

#[derive(Clone, Copy, PartialEq)]
pub enum MemberKind {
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

/// Where an item is declared.
#[derive(Clone, Default)]
pub struct Module {
    /// The name of its crate, if that is a library.
    library: Option<String>,
    path: Vec<String>,
}

impl Module {
    /// The module that `file` holds, in the package at `folder`, by cargo's usual layout.
    fn of(file: &Path, folder: &Path) -> Self {
        let source = folder.join("src");
        let inside = file.strip_prefix(&source).ok().filter(|inside| !inside.starts_with("bin"));
        let Some(inside) = inside.map(|inside| inside.with_extension("")) else {
            return Self::default();
        };
        let mut path: Vec<String> = inside.iter().map(|part| part.display().to_string()).collect();
        let root = fs::read_to_string(source.join("lib.rs")).unwrap_or_default();
        let is_library = path
            .first()
            .is_some_and(|first| first == "lib" || root.contains(&format!("mod {first};")));
        path.pop_if(|last| ["lib", "main", "mod"].contains(&last.as_str()));
        Self { library: is_library.then(|| library_name(folder)).flatten(), path }
    }

    /// The statement that imports `name` from here into the crate `library`, or into a program.
    pub fn import(&self, name: &str, library: Option<&str>) -> String {
        let root = self.library.as_deref().filter(|own| Some(*own) != library).unwrap_or("crate");
        let modules: String = self.path.iter().map(|module| format!("{module}::")).collect();
        format!("use {root}::{modules}{name};")
    }
}

fn library_name(folder: &Path) -> Option<String> {
    let text = fs::read_to_string(folder.join("Cargo.toml")).ok()?;
    let manifest = toml::de::DeTable::parse(&text).ok()?.into_inner();
    let name_in = |table: &&str| manifest.get(*table)?.get_ref().get("name");
    let name = ["lib", "package"].iter().find_map(name_in)?.get_ref();
    Some(name.as_str()?.replace('-', "_"))
}

/// What a template can call or include by a name in snake case.
#[derive(Clone, Copy, PartialEq)]
pub enum CallableKind {
    Helper,
    /// A method of a `#[helpers]` block, which cannot be imported.
    OwnHelper,
    Component,
    /// A derived template without the option `component`.
    Template,
}

/// A trait, as far as the user's source shows it.
#[derive(Default)]
pub struct Trait {
    /// Absent for one of another package.
    pub module: Option<Module>,
    methods: Vec<String>,
    types: Vec<String>,
    is_for_any_type: bool,
}

#[derive(Default)]
pub struct Members {
    of_types: HashMap<String, Vec<(String, MemberKind)>>,
    pub callables: Vec<(String, CallableKind, Module)>,
    traits: HashMap<String, Trait>,
    /// The module that is being read.
    module: Module,
}

fn marked<'a>(
    attributes: &'a [syn::Attribute],
    name: &'a str,
) -> impl Iterator<Item = &'a syn::Attribute> {
    let is_named = move |last: &syn::PathSegment| last.ident == name;
    attributes.iter().filter(move |own| own.path().segments.last().is_some_and(is_named))
}

/// `User` for `&model::User<'_, T>`.
pub fn bare_name(written: &str) -> &str {
    let path = written.split('<').next().unwrap_or(written);
    path.rsplit([':', '&', ' ']).next().unwrap_or(path)
}

fn last_name(path: &syn::Path) -> String {
    path.segments.last().map(|last| last.ident.unraw().to_string()).unwrap_or_default()
}

fn kind_of(function: &syn::Signature) -> MemberKind {
    match function.receiver().map(|receiver| &receiver.kind) {
        Some(syn::ReceiverKind::Reference(_, _, Some(_))) => MemberKind::Action,
        Some(_) => MemberKind::Method(function.inputs.len() - 1),
        None => MemberKind::Function,
    }
}

impl Members {
    /// Reads the packages at `folders`.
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
        for path in &paths {
            let package = folders.iter().filter(|folder| path.starts_with(folder)).max();
            let file = fs::read_to_string(path).ok().and_then(|text| syn::parse_file(&text).ok());
            if let (Some(package), Some(file)) = (package, file) {
                members.module = Module::of(path, package);
                members.visit_file(&file);
            }
        }
        members
    }

    /// Whether the user's source declares the type `written`.
    pub fn knows(&self, written: &str) -> bool {
        self.of_types.contains_key(bare_name(written))
    }

    /// The names on the type `written` whose kind `is_wanted`, apart from those of traits.
    pub fn of(&self, written: &str, is_wanted: impl Fn(MemberKind) -> bool) -> Vec<&str> {
        let all = self.of_types.get(bare_name(written)).into_iter().flatten();
        all.filter(|(_, kind)| is_wanted(*kind)).map(|(name, _)| name.as_str()).collect()
    }

    /// The enum that has the variant `name`.
    pub fn enum_with(&self, name: &str) -> Option<&str> {
        let variant = (name.to_owned(), MemberKind::Variant);
        let enums = self.of_types.iter().filter(|(_, members)| members.contains(&variant));
        enums.map(|(owner, _)| owner.as_str()).min()
    }

    /// A trait that gives the `method` to the type `owner`, or to some type if that is not known.
    pub fn trait_with(&self, method: &str, owner: Option<&str>) -> Option<(&str, &Trait)> {
        // Another crate's type may well have it through `Deref`, as a `String` has those of `str`.
        let owner = owner.filter(|owner| self.knows(owner)).map(bare_name);
        let fits = |found: &Trait| {
            found.methods.iter().any(|known| known == method)
                && (found.is_for_any_type
                    || owner.is_none_or(|owner| found.types.iter().any(|known| known == owner)))
        };
        let traits = self.traits.iter().filter(|(_, found)| fits(found));
        traits.map(|(name, found)| (name.as_str(), found)).min_by_key(|(name, _)| *name)
    }

    fn add(&mut self, owner: &str, name: &syn::Ident, kind: MemberKind) {
        let known = self.of_types.entry(owner.to_owned()).or_default();
        let member = (name.unraw().to_string(), kind);
        if !known.contains(&member) {
            known.push(member);
        }
    }

    fn add_fields(&mut self, owner: &syn::Ident, fields: &syn::Fields, kind: MemberKind) {
        for name in fields.iter().filter_map(|field| field.ident.as_ref()) {
            self.add(&owner.unraw().to_string(), name, kind);
        }
    }

    fn add_callable(&mut self, name: &syn::Ident, callable: CallableKind) {
        self.callables.push((snake_case(&name.unraw().to_string()), callable, self.module.clone()));
    }
}

impl Visit<'_> for Members {
    fn visit_item_mod(&mut self, item: &syn::ItemMod) {
        self.module.path.push(item.ident.to_string());
        visit::visit_item_mod(self, item);
        self.module.path.pop();
    }

    fn visit_item_struct(&mut self, item: &syn::ItemStruct) {
        self.of_types.entry(item.ident.unraw().to_string()).or_default();
        self.add_fields(&item.ident, &item.fields, MemberKind::Field);
        let lists = marked(&item.attrs, "template").filter_map(|own| own.meta.require_list().ok());
        let options: Vec<_> = lists.flat_map(|list| list.tokens.clone()).collect();
        if options.iter().any(|option| option.to_string() == "component") {
            self.add_callable(&item.ident, CallableKind::Component);
        } else if !options.is_empty() {
            self.add_callable(&item.ident, CallableKind::Template);
        }
    }

    fn visit_item_fn(&mut self, item: &syn::ItemFn) {
        if marked(&item.attrs, "helper").next().is_some() {
            self.add_callable(&item.sig.ident, CallableKind::Helper);
        }
        visit::visit_item_fn(self, item);
    }

    fn visit_item_enum(&mut self, item: &syn::ItemEnum) {
        for variant in &item.variants {
            self.add(&item.ident.unraw().to_string(), &variant.ident, MemberKind::Variant);
            self.add_fields(&variant.ident, &variant.fields, MemberKind::VariantField);
        }
    }

    fn visit_item_trait(&mut self, item: &syn::ItemTrait) {
        let found = self.traits.entry(item.ident.unraw().to_string()).or_default();
        found.module = Some(self.module.clone());
        for member in &item.items {
            if let syn::TraitItem::Fn(function) = member
                && let MemberKind::Method(_) = kind_of(&function.sig)
            {
                found.methods.push(function.sig.ident.unraw().to_string());
            }
        }
    }

    fn visit_item_impl(&mut self, item: &syn::ItemImpl) {
        visit::visit_item_impl(self, item);
        let syn::Type::Path(owner) = &*item.self_ty else { return };
        let owner = last_name(&owner.path);
        let implemented = item.trait_.as_ref().map(|(path, _)| last_name(path));
        if let Some(name) = &implemented {
            let found = self.traits.entry(name.clone()).or_default();
            found.is_for_any_type |= item.generics.type_params().any(|own| own.ident == owner);
            found.types.push(owner.clone());
        }
        for member in &item.items {
            let syn::ImplItem::Fn(syn::ImplItemFn { sig, .. }) = member else { continue };
            match (&implemented, kind_of(sig)) {
                (Some(name), MemberKind::Method(_)) => {
                    let found = self.traits.entry(name.clone()).or_default();
                    found.methods.push(sig.ident.unraw().to_string());
                }
                (_, kind) => self.add(&owner, &sig.ident, kind),
            }
            if marked(&item.attrs, "helpers").next().is_some() {
                self.add_callable(&sig.ident, CallableKind::OwnHelper);
            }
        }
    }
}
