//! What the user's source can add to an error.

use std::path::{Path, PathBuf};

use crate::index::outline::{Item, ItemKind, Receiver};
use crate::index::{Index, ItemId, Member, MemberKind, ModuleId, Packages, Type};

/// What a name of a type is to a template.
#[derive(Clone, Copy, PartialEq)]
pub enum NameKind {
    Field,
    /// With the number of its arguments.
    Method(usize),
    /// A method that takes `&mut self`, so that only a binding can call it.
    Action,
    /// A function of the type that takes no `self`.
    Function,
    Constant,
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

pub struct UnimportedTrait<'a> {
    pub name: &'a str,
    /// The statement that imports it.
    pub import: String,
    /// Whether nothing else can keep the template from its method.
    pub is_certain: bool,
}

/// The index, as one crate sees it.
pub struct UserSource<'a> {
    index: &'a Index,
    packages: &'a Packages,
    /// The root of the crate that is being compiled.
    root: Option<ModuleId>,
    /// The file that the template is compiled in.
    file: Option<PathBuf>,
}

/// `User` for `&model::User<'_, T>`.
pub fn bare_name(written: &str) -> &str {
    let path = written.split('<').next().unwrap_or(written);
    path.rsplit([':', '&', ' ']).next().unwrap_or(path)
}

fn kind_of(member: &Member<'_>) -> NameKind {
    match member.kind {
        MemberKind::Field(_) => NameKind::Field,
        MemberKind::Constant(_) => NameKind::Constant,
        MemberKind::Function(function) => match function.receiver {
            Receiver::None => NameKind::Function,
            Receiver::Mutable => NameKind::Action,
            Receiver::Shared | Receiver::Owned => NameKind::Method(function.parameters.len()),
        },
    }
}

impl<'a> UserSource<'a> {
    /// For the crate whose root is `root_file`, and a derive in `file`, as rustc names that.
    pub fn new(
        index: &'a Index,
        packages: &'a Packages,
        root_file: &Path,
        file: Option<&str>,
    ) -> Self {
        let is_it =
            |(package, at): (usize, usize)| packages.all[package].roots[at].file == root_file;
        let compiled = index.crates.iter().find(|own| own.origin.is_some_and(is_it));
        let file = file.map(|file| packages.root.join(file));
        Self { index, packages, root: compiled.map(|own| own.root), file }
    }

    /// The user's type that rustc or the derive calls `written`.
    fn type_named(&self, written: &str) -> Type {
        let Some(root) = self.root else { return Type::Unknown };
        let is_own = |id: ItemId| self.index.crate_of(id.0).origin.is_some();
        // The derive names its struct without a path, even if others have that name too.
        let is_derived = |item: &Item| {
            let file = item.declaration.place.as_ref().map(|place| &*place.path);
            item.declaration.name == written && file == self.file.as_deref()
        };
        let mut items = self.items().filter(|(_, item)| item.template.is_some());
        if let Some((id, _)) = items.find(|(_, item)| is_derived(item)) {
            return self.index.own_type(id);
        }
        let printed = self.index.printed_type(written, root);
        match (printed.item(), printed.arguments()) {
            (Some(id), _) if !is_own(id) => Type::Unknown,
            (Some(id), []) => self.index.own_type(id),
            _ => printed,
        }
    }

    /// The items of the crate that is being compiled, and of the libraries.
    fn items(&self) -> impl Iterator<Item = (ItemId, &'a Item)> {
        self.index.items().filter(|(id, _)| self.crate_name(id.0).is_some())
    }

    /// What the crate that is being compiled calls the crate of `module`, if it can name it.
    fn crate_name(&self, module: ModuleId) -> Option<&'a str> {
        let owner = self.index.crate_of(module);
        let (package, at) = owner.origin?;
        let root = &self.packages.all[package].roots[at];
        let library = root.is_library.then_some(root.name.as_str());
        if Some(owner.root) == self.root { Some("crate") } else { library }
    }

    /// The statement that imports `name` from `module`.
    pub fn import(&self, module: ModuleId, name: &str) -> String {
        let root = self.crate_name(module).unwrap_or("…");
        let path = self.index.path_of(module);
        let modules: String = path.iter().map(|module| format!("{module}::")).collect();
        format!("use {root}::{modules}{name};")
    }

    /// The names on the type `written` whose kind `is_wanted`, apart from those of traits.
    pub fn of(&self, written: &str, is_wanted: impl Fn(NameKind) -> bool) -> Vec<&'a str> {
        let members = self.index.members(&self.type_named(written));
        let own = members.iter().filter(|member| member.needs.is_none());
        let named = own.filter(|member| !member.name().starts_with(|c: char| c.is_ascii_digit()));
        named.filter(|member| is_wanted(kind_of(member))).map(Member::name).collect()
    }

    pub fn variants(&self, written: &str) -> Vec<&'a str> {
        let variants = self.index.variants(&self.type_named(written));
        variants.iter().map(|variant| variant.declaration.name.as_str()).collect()
    }

    /// The named fields of the variant with this `path`.
    pub fn variant_fields(&self, path: &str) -> Vec<&'a str> {
        let Some((owner, name)) = path.rsplit_once("::") else { return Vec::new() };
        let variants = self.index.variants(&self.type_named(owner)).iter();
        let fields =
            variants.filter(|own| own.declaration.name == name).flat_map(|own| &own.fields);
        let names = fields.map(|field| field.declaration.name.as_str());
        names.filter(|name| name.parse::<usize>().is_err()).collect()
    }

    /// The enum that has the variant `name`.
    pub fn enum_with(&self, name: &str) -> Option<&'a str> {
        let has_it = |item: &Item| match &item.kind {
            ItemKind::Enum(variants) => variants.iter().any(|own| own.declaration.name == name),
            _ => false,
        };
        self.items().filter(|(_, item)| has_it(item)).map(|(_, item)| &*item.declaration.name).min()
    }

    /// A trait that may give the `method` to the type `owner`, or to some type if that is not
    /// known, and that may lack its import.
    pub fn trait_with(&self, method: &str, owner: Option<&str>) -> Option<UnimportedTrait<'a>> {
        let printed = owner.zip(self.root).map(|(owner, root)| match self.type_named(owner) {
            Type::Unknown => self.index.printed_type(owner, root),
            own => own,
        });
        let found = self.index.trait_with(method, &printed.unwrap_or(Type::Unknown))?;
        let is_in_scope = |id| self.homes().any(|home| self.index.has_trait_in_scope(home, id));
        if !found.is_certain && found.item.is_some_and(is_in_scope) {
            return None;
        }
        let import = found.item.map(|id| self.import(id.0, found.name));
        let import = import.unwrap_or_else(|| format!("use …::{};", found.name));
        Some(UnimportedTrait { name: found.name, import, is_certain: found.is_certain })
    }

    /// The modules that the template may be compiled in: those with a derive in its file.
    fn homes(&self) -> impl Iterator<Item = ModuleId> {
        let is_in_file = |item: &Item| {
            item.declaration.place.as_ref().map(|place| &*place.path) == self.file.as_deref()
        };
        let derived = self.items().filter(|(_, item)| item.template.is_some());
        derived.filter(move |(_, item)| is_in_file(item)).map(|(id, _)| id.0)
    }

    /// Whether the method `name` of `owner` is private to the template, or takes `self` by value.
    pub fn is_out_of_reach(&self, owner: &str, name: &str) -> bool {
        let is_hidden = |member: &Member<'_>| {
            let sees = |from| self.index.can_use(member, from);
            member.method(Receiver::Owned).is_some() || !self.homes().chain(self.root).any(sees)
        };
        let members = self.index.members(&self.type_named(owner));
        let is_method = |member: &&Member<'_>| matches!(kind_of(member), NameKind::Method(_));
        let mut own = members.iter().filter(is_method).filter(|member| member.needs.is_none());
        own.any(|member| member.name() == name && is_hidden(member))
    }

    /// Each helper, component and derived template, by its name in snake case.
    pub fn callables(&self) -> Vec<(String, CallableKind, ModuleId)> {
        let mut all = Vec::new();
        for (id, item) in self.items() {
            let kind = match (&item.kind, &item.template) {
                (ItemKind::Helper(helper), _) if helper.component.is_some() => {
                    CallableKind::Component
                }
                (ItemKind::Helper(_), _) => CallableKind::Helper,
                (_, Some(options)) if !options.lowering.is_component => CallableKind::Template,
                _ => continue,
            };
            all.push((spacebars_syntax::snake_case(&item.declaration.name), kind, id.0));
        }
        for module in self.index.module_ids().filter(|id| self.crate_name(*id).is_some()) {
            let blocks = self.index.module(module).outline.impls.iter();
            let own = blocks.filter(|block| block.helpers.is_some()).flat_map(|own| &own.functions);
            all.extend(
                own.map(|own| (own.declaration.name.clone(), CallableKind::OwnHelper, module)),
            );
        }
        all
    }
}
