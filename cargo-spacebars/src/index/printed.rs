//! Finds what rustc's messages name. They have as much of the end of a type's path as is unique.

use super::lookup::Namespace;
use super::outline::{ItemKind, Receiver, Written};
use super::tree::{Implementation, Index, ItemId, ModuleId, Target};
use super::types::Type;

/// A trait that gives a method to some type.
pub struct TraitWithMethod<'a> {
    pub name: &'a str,
    /// Absent for one of another package.
    pub item: Option<ItemId>,
    /// Whether the type that was asked about surely has the method, for a template to call.
    pub is_certain: bool,
}

impl Index {
    /// The type that rustc prints as `printed` while it compiles the crate of `module`.
    pub fn printed_type(&self, printed: &str, module: ModuleId) -> Type {
        let Ok(parsed) = syn::parse_str(printed) else { return Type::Unknown };
        let root = self.crate_of(module).root;
        Type::of(&Written::of(&parsed), &mut |path, arguments| {
            self.as_printed(path, arguments, root)
        })
    }

    fn as_printed(&self, path: &[String], arguments: Vec<Type>, root: ModuleId) -> Type {
        let name = path.last().cloned().unwrap_or_default();
        let target = match &self.types_at(path, root)[..] {
            [only] => Some(only.clone()),
            [] if path.len() == 1 => self.known("std", &name).map(Target::Item),
            [] => self.resolve(root, path, Namespace::Types),
            _ => None,
        };
        let target = target.unwrap_or_else(|| Target::Foreign(path.to_vec()));
        Type::Named { target, name, arguments }
    }

    /// The user's types that the crate at `root` may print as `path`.
    fn types_at(&self, path: &[String], root: ModuleId) -> Vec<Target> {
        let Some((name, modules)) = path.split_last() else { return Vec::new() };
        let crates = self.reachable_crates(root);
        let full_path = |module: ModuleId| {
            let own = self.crate_of(module).root;
            let (crate_name, _) = crates.iter().find(|(_, known)| *known == own)?;
            Some(Vec::from_iter(crate_name.iter().cloned().chain(self.path_of(module))))
        };
        let is_type = |kind: &ItemKind| {
            matches!(kind, ItemKind::Struct(_) | ItemKind::Enum(_) | ItemKind::Trait(_))
        };
        let declared =
            self.items().filter(|(_, item)| item.declaration.name == *name && is_type(&item.kind));
        let unseen = self.impls.keys().filter_map(|target| match target {
            Target::Unseen(module, own) if own == name => Some((target.clone(), *module)),
            _ => None,
        });
        let all = declared.map(|(id, _)| (Target::Item(id), id.0)).chain(unseen);
        let mut all: Vec<_> =
            all.filter_map(|(target, module)| Some((target, full_path(module)?))).collect();
        let has_whole = all.iter().any(|(_, path)| path == modules);
        all.retain(|(_, path)| if has_whole { path == modules } else { path.ends_with(modules) });
        all.into_iter().map(|(target, _)| target).collect()
    }

    /// The crate at `root`, which has no name in its own messages, and all that it depends on.
    fn reachable_crates(&self, root: ModuleId) -> Vec<(Option<String>, ModuleId)> {
        let mut all = vec![(None, root)];
        let mut done = 0;
        while let Some((_, next)) = all.get(done) {
            for (name, target) in &self.crate_of(*next).dependencies {
                if let Target::Module(other) = target
                    && all.iter().all(|(_, known)| known != other)
                {
                    all.push((Some(name.clone()), *other));
                }
            }
            done += 1;
        }
        all
    }

    /// A trait that may give the `method` to `owner`, or to some type if that is not the user's.
    pub fn trait_with(&self, method: &str, owner: &Type) -> Option<TraitWithMethod<'_>> {
        // Another crate's type may well have it through `Deref`, as a `String` has those of `str`.
        let own = owner.item().filter(|id| self.crate_of(id.0).origin.is_some()).map(Target::Item);
        let of_types =
            self.impls.iter().filter(|(target, _)| own.as_ref().is_none_or(|own| own == *target));
        let impls = of_types.flat_map(|(_, impls)| impls).chain(&self.blanket_impls);
        // rustc names the `String`, though a template reads its `str`.
        let text = self.standard("str");
        let owner = if self.is(owner, "std", "String") { &text } else { owner };
        let fitting = self.impls_for(owner);
        let traits = impls.filter_map(|found| {
            let block = self.impl_of(found);
            let item = match found.implemented {
                Some(Target::Item(id)) => {
                    Some(id).filter(|id| self.crate_of(id.0).origin.is_some())
                }
                _ => None,
            };
            let functions = match item.map(|id| &self.item(id).kind) {
                Some(ItemKind::Trait(functions)) => functions,
                _ => &block.functions,
            };
            let name = block.implemented.as_ref()?.last_name()?;
            let function = functions.iter().find(|own| own.declaration.name == method)?;
            let is_among = |other: &Implementation| std::ptr::eq(found, other);
            let fits = match self.blanket_impls.iter().any(is_among) {
                true => block.generics.iter().all(|generic| generic.bounds.is_empty()),
                false => {
                    fitting.iter().any(|(other, _)| is_among(other))
                        && !self.has_further_bounds(block, owner)
                        && self.keeps_its_traits(owner)
                }
            };
            let is_certain = fits
                && function.receiver == Receiver::Shared
                && !block.is_conditional
                && !function.declaration.is_conditional;
            Some(TraitWithMethod { name, item, is_certain })
        });
        traits.min_by_key(|found| (!found.is_certain, found.name))
    }
}
