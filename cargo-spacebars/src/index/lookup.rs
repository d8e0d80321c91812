//! What a path means in a module, by Rust's rules for modules, imports and privacy.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::outline::{ItemKind, Visibility};
use super::tree::{Index, ItemId, ModuleId, Target};

/// How many imports may lead to each other.
const HOPS: usize = 16;

/// The names of `known.txt` that need no import.
#[rustfmt::skip]
const PRELUDE: [&str; 26] = [
    "Box", "DoubleEndedIterator", "ExactSizeIterator", "IntoIterator", "Iterator", "Option",
    "Result", "String", "Vec", "bool", "char", "f32", "f64", "i128", "i16", "i32", "i64", "i8",
    "isize", "str", "u128", "u16", "u32", "u64", "u8", "usize",
];

/// Rust keeps these apart, so one name may mean one of each.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Namespace {
    /// Types, traits and modules.
    Types,
    /// Helpers and constants.
    Values,
}

/// What a module has under a name.
#[derive(Clone)]
enum Found {
    Nothing,
    /// With the module in which that name is visible, unless it is public.
    One(Target, Option<ModuleId>),
    /// Several that `#[cfg]` chooses from, or an import that cannot be followed.
    Unsure,
}

impl Found {
    fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::Nothing, only) | (only, Self::Nothing) => only,
            (Self::One(first, visible), Self::One(second, _)) if first == second => {
                Self::One(first, visible)
            }
            _ => Self::Unsure,
        }
    }
}

/// The imports that one path has led to, by their module and name.
#[derive(Default)]
struct Imports {
    /// Those that are being followed. In `use m::m;` the first `m` is not the import itself.
    open: Vec<(ModuleId, String)>,
    /// `#[cfg]` may give a name many imports, so without this each hop would multiply the work.
    followed: HashMap<(ModuleId, String, Namespace), Found>,
}

struct Search<'a> {
    name: &'a str,
    namespace: Namespace,
    imports: &'a mut Imports,
    /// The modules that globs have led to.
    visited: HashSet<ModuleId>,
}

impl<'a> Search<'a> {
    fn new(name: &'a str, namespace: Namespace, imports: &'a mut Imports) -> Self {
        Self { name, namespace, imports, visited: HashSet::new() }
    }
}

impl Index {
    /// What `path` means in `module`.
    pub fn resolve(
        &self,
        module: ModuleId,
        path: &[impl AsRef<str>],
        namespace: Namespace,
    ) -> Option<Target> {
        self.follow(module, path, namespace, &mut Imports::default())
    }

    /// The item of `known.txt` that the crate `owner` calls `name`.
    pub fn known(&self, owner: &str, name: &str) -> Option<ItemId> {
        let module = self.child(self.crates.first()?.root, owner).next()?;
        Some(ItemId(module, *self.module(module).outline.by_name.get(name)?.first()?))
    }

    /// Whether code in `from` can use what `home` declares with this `visibility`.
    pub fn is_visible(&self, visibility: &Visibility, home: ModuleId, from: ModuleId) -> bool {
        self.is_within(self.visible_in(visibility, home), from)
    }

    /// The helpers and components that `module` can name, with those names.
    pub fn helpers_in_scope(&self, module: ModuleId) -> &[(String, ItemId)] {
        self.module(module).helpers.get_or_init(|| {
            let helper = |name: &str| match self.resolve(module, &[name], Namespace::Values)? {
                Target::Item(id) if matches!(self.item(id).kind, ItemKind::Helper(_)) => {
                    Some((name.to_owned(), id))
                }
                _ => None,
            };
            let is_helper = |kind: &ItemKind| matches!(kind, ItemKind::Helper(_));
            let mut names = BTreeSet::new();
            for near in self.reached_from(module) {
                let outline = &self.module(near).outline;
                let helpers = outline.items.iter().filter(|item| is_helper(&item.kind));
                names.extend(helpers.map(|item| item.declaration.name.as_str()));
                let imported = outline.imports.iter().filter_map(|import| import.name.as_deref());
                names.extend(imported.filter(|name| !name.starts_with(char::is_uppercase)));
            }
            names.into_iter().filter_map(helper).collect()
        })
    }

    /// Whether `module` can call the methods of the trait `id`.
    pub fn has_trait_in_scope(&self, module: ModuleId, id: ItemId) -> bool {
        let name = &self.item(id).declaration.name;
        let is_it = |path: &[String]| {
            self.resolve(module, path, Namespace::Types) == Some(Target::Item(id))
        };
        let scopes = self.scopes(module);
        let mut imports = scopes.flat_map(|scope| &self.module(scope).outline.imports);
        is_it(std::slice::from_ref(name))
            || imports.any(|import| import.path.last() == Some(name) && is_it(&import.path))
    }

    /// A path by which `module` can name the type `id`.
    pub fn path_to(&self, id: ItemId, module: ModuleId) -> Option<Vec<String>> {
        let name = [self.item(id).declaration.name.clone()];
        let imports = self.scopes(module).flat_map(|scope| &self.module(scope).outline.imports);
        let imported = imports.filter_map(|import| import.name.clone());
        let short = imported.flat_map(|first| [vec![first.clone()], vec![first, name[0].clone()]]);
        let crates = self.crate_of(module).dependencies.keys().map(String::as_str);
        let inside = self.path_of(id.0);
        let full = ["crate"].into_iter().chain(crates).flat_map(|root| {
            let root = [root.to_owned()];
            [[&root[..], &name].concat(), [&root[..], &inside, &name].concat()]
        });
        let mut paths = [name.to_vec()].into_iter().chain(short).chain(full);
        paths.find(|path| self.resolve(module, path, Namespace::Types) == Some(Target::Item(id)))
    }

    /// `module`, and if it is the body of a function, those that its names are looked for in next.
    fn scopes(&self, module: ModuleId) -> impl Iterator<Item = ModuleId> {
        std::iter::successors(Some(module), |inner| {
            self.module(*inner).parent.filter(|_| self.module(*inner).name.is_none())
        })
    }

    /// The scopes of `module`, and all that their globs lead to.
    fn reached_from(&self, module: ModuleId) -> HashSet<ModuleId> {
        let mut reached = HashSet::new();
        let mut unsearched: Vec<ModuleId> = self.scopes(module).collect();
        while let Some(next) = unsearched.pop() {
            if reached.insert(next) {
                unsearched.extend(self.module(next).globs.iter().filter_map(|glob| match glob {
                    (Target::Module(other), _) => Some(*other),
                    _ => None,
                }));
            }
        }
        reached
    }

    fn child(&self, module: ModuleId, name: &str) -> impl Iterator<Item = ModuleId> {
        let children = self.module(module).children.iter().copied();
        children.filter(move |child| self.module(*child).name.as_deref() == Some(name))
    }

    fn is_within(&self, outer: Option<ModuleId>, module: ModuleId) -> bool {
        outer.is_none_or(|outer| self.outwards(module).any(|id| id == outer))
    }

    fn visible_in(&self, visibility: &Visibility, home: ModuleId) -> Option<ModuleId> {
        let Visibility::In(path) = visibility else { return None };
        let step = |module: ModuleId, name: &String| {
            self.by_keyword(module, name).or_else(|| self.child(module, name).next())
        };
        Some(path.iter().try_fold(home, step).unwrap_or(home))
    }

    fn by_keyword(&self, module: ModuleId, word: &str) -> Option<ModuleId> {
        match word {
            "crate" => Some(self.crate_of(module).root),
            "self" => self.scopes(module).last(),
            "super" => self.scopes(self.module(self.scopes(module).last()?).parent?).last(),
            _ => None,
        }
    }

    fn follow(
        &self,
        from: ModuleId,
        path: &[impl AsRef<str>],
        namespace: Namespace,
        imports: &mut Imports,
    ) -> Option<Target> {
        let namespace_at = |at| if at + 1 == path.len() { namespace } else { Namespace::Types };
        if imports.open.len() > HOPS {
            return None;
        }
        let first = Search::new(path.first()?.as_ref(), namespace_at(0), imports);
        let mut target = self.first_segment(from, first)?;
        for (at, name) in path.iter().map(AsRef::as_ref).enumerate().skip(1) {
            let mut search = Search::new(name, namespace_at(at), imports);
            target = match target {
                Target::Module(module) if name == "super" => {
                    Target::Module(self.by_keyword(module, name)?)
                }
                Target::Module(module) => match self.in_module(module, &mut search) {
                    Found::One(found, visible) => self.is_within(visible, from).then_some(found)?,
                    Found::Nothing => self.unseen(module, name)?,
                    Found::Unsure => return None,
                },
                Target::Item(owner) => Target::Associated(owner, name.to_owned()),
                Target::Foreign(mut foreign) => {
                    foreign.push(name.to_owned());
                    Target::Foreign(foreign)
                }
                Target::Unseen(..) | Target::Associated(..) => return None,
            };
        }
        Some(self.described(target))
    }

    /// `target`, or the item of `known.txt` that describes it.
    fn described(&self, target: Target) -> Target {
        let Target::Foreign(path) = &target else { return target };
        let [owner, .., name] = &path[..] else { return target };
        self.known(owner, name).map_or(target, Target::Item)
    }

    fn first_segment(&self, from: ModuleId, mut search: Search<'_>) -> Option<Target> {
        let name = search.name;
        if let Some(module) = self.by_keyword(from, name) {
            return Some(Target::Module(module));
        }
        let dependency = self.crate_of(from).dependencies.get(name);
        // In `use time::time;` the first word is the crate, whatever the second is.
        if let Some(found) = dependency.filter(|_| !search.imports.open.is_empty())
            && self.child(from, name).next().is_none()
        {
            return Some(found.clone());
        }
        for scope in self.scopes(from) {
            match self.in_module(scope, &mut search) {
                Found::One(found, _) => return Some(found),
                Found::Unsure => return None,
                Found::Nothing => {}
            }
        }
        let in_prelude = || self.known("std", name).filter(|_| PRELUDE.contains(&name));
        let by_glob = || {
            let mut globs = self.scopes(from).flat_map(|scope| &self.module(scope).globs);
            globs.find_map(|(glob, _)| match glob {
                Target::Module(module) => self.unseen(*module, name),
                _ => None,
            })
        };
        (dependency.cloned())
            .or_else(|| in_prelude().map(Target::Item))
            .or_else(|| self.scopes(from).find_map(|scope| self.unseen(scope, name)))
            .or_else(by_glob)
    }

    fn unseen(&self, module: ModuleId, name: &str) -> Option<Target> {
        let is_mentioned = self.module(module).outline.macro_words.contains(name);
        is_mentioned.then(|| Target::Unseen(module, name.to_owned()))
    }

    /// What the module `id` imports by name.
    fn imported(&self, id: ModuleId, search: &mut Search<'_>) -> Found {
        let Search { name, namespace, ref mut imports, .. } = *search;
        let all = self.module(id).outline.imports.iter();
        let mut named = all.filter(|import| import.name.as_deref() == Some(name)).peekable();
        let is_open = |(module, own): &(ModuleId, String)| *module == id && own == name;
        if named.peek().is_none() || imports.open.iter().any(is_open) {
            return Found::Nothing;
        }
        let key = (id, name.to_owned(), namespace);
        if let Some(found) = imports.followed.get(&key) {
            return found.clone();
        }
        imports.open.push((id, name.to_owned()));
        let mut found = Found::Nothing;
        for import in named {
            let visible = self.visible_in(&import.visibility, id);
            let target = self.follow(id, &import.path, namespace, imports);
            found = found.and(target.map_or(Found::Unsure, |it| Found::One(it, visible)));
        }
        imports.open.pop();
        imports.followed.insert(key, found.clone());
        found
    }

    fn in_module(&self, id: ModuleId, search: &mut Search<'_>) -> Found {
        let Search { name, namespace, .. } = *search;
        let module = self.module(id);
        let outline = &module.outline;
        let one = |target, visibility| Found::One(target, self.visible_in(visibility, id));
        let mut found = Found::Nothing;
        for number in outline.by_name.get(name).into_iter().flatten() {
            let item = &outline.items[*number];
            let is_value = matches!(item.kind, ItemKind::Helper(_) | ItemKind::Constant(_));
            if is_value == (namespace == Namespace::Values) {
                let target = Target::Item(ItemId(id, *number));
                found = found.and(one(target, &item.declaration.visibility));
            }
        }
        for child in self.child(id, name).filter(|_| namespace == Namespace::Types) {
            found = found.and(one(Target::Module(child), &self.module(child).visibility));
        }
        if !matches!(found, Found::Nothing) {
            return found;
        }
        found = self.imported(id, search);
        if !matches!(found, Found::Nothing) || !search.visited.insert(id) {
            return found;
        }
        for (glob, number) in &module.globs {
            let target = match glob {
                Target::Module(other) if !search.visited.contains(other) => {
                    match self.in_module(*other, search) {
                        Found::One(target, visible) if self.is_within(visible, id) => target,
                        Found::Unsure => return Found::Unsure,
                        _ => continue,
                    }
                }
                Target::Item(owner) => match &self.item(*owner).kind {
                    ItemKind::Enum(all) if all.iter().any(|own| own.declaration.name == name) => {
                        Target::Associated(*owner, name.to_owned())
                    }
                    _ => continue,
                },
                _ => continue,
            };
            found = found.and(one(target, &outline.imports[*number].visibility));
        }
        match found {
            // An item that a macro made would hide this one.
            Found::One(..) if outline.macro_words.contains(name) => Found::Unsure,
            found => found,
        }
    }
}
