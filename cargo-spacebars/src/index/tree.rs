//! The outlines of files, joined into the modules of crates.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use super::outline::{Impl, Item, Outline, Visibility};
use super::packages::{Packages, SPACEBARS};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ModuleId(usize);

/// An item, by its number in its module.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ItemId(pub ModuleId, pub(super) usize);

/// What a path means.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    Module(ModuleId),
    Item(ItemId),
    /// Something of this name that a macro may have made in this module.
    Unseen(ModuleId, String),
    /// Something in a crate whose source is not read.
    Foreign(Vec<String>),
    /// A variant or an associated constant, by its owner and its name.
    Associated(ItemId, String),
}

pub struct Crate {
    /// Its package, and its number among that one's roots. `known.txt` has none.
    pub origin: Option<(usize, usize)>,
    pub root: ModuleId,
    /// The crates that it can name.
    pub(super) dependencies: HashMap<String, Target>,
    /// Its global helpers, by their names in snake case.
    pub globals: HashMap<String, ItemId>,
}

pub struct Module {
    pub owner: usize,
    pub parent: Option<ModuleId>,
    /// Absent for a crate's root and for the body of a function.
    pub name: Option<String>,
    pub(super) visibility: Visibility,
    pub outline: Arc<Outline>,
    pub(super) children: Vec<ModuleId>,
    /// What each of its `use …::*` names, with the number of that import.
    pub(super) globs: Vec<(Target, usize)>,
    /// The helpers and components in scope, once they are needed.
    pub(super) helpers: OnceLock<Vec<(String, ItemId)>>,
}

/// An `impl` block, with the trait that it implements.
pub(super) struct Implementation {
    pub module: ModuleId,
    pub number: usize,
    pub implemented: Option<Target>,
}

#[derive(Default)]
pub struct Index {
    pub crates: Vec<Crate>,
    pub(super) modules: Vec<Module>,
    /// By the type that they are for.
    pub(super) impls: HashMap<Target, Vec<Implementation>>,
    /// Those for any type, as in `impl<T: Display> Shout for T`.
    pub(super) blanket_impls: Vec<Implementation>,
}

/// Gives the outline of the file at a path, if there is such a file.
pub(super) type Outlines<'a> = dyn FnMut(&Path) -> Option<Arc<Outline>> + 'a;

/// Where a module's files are.
struct Folders<'a> {
    /// Where its submodules are.
    own: PathBuf,
    /// Where a `#[path]` starts.
    of_paths: PathBuf,
    /// The outlines of the modules around it, none of which can be inside it again.
    outer: &'a [*const Outline],
}

impl Index {
    /// The modules of the `wanted` packages, with no name resolved yet. `known` has other crates.
    pub(super) fn of_modules(
        packages: &Packages,
        wanted: &BTreeSet<usize>,
        known: Arc<Outline>,
        outlines: &mut Outlines<'_>,
    ) -> Self {
        let mut index = Self::default();
        index.add_crate(None, known, Path::new(""), outlines);
        for &number in wanted {
            let package = &packages.all[number];
            for (at, root) in package.roots.iter().enumerate() {
                let is_read = !(root.is_library && package.name == SPACEBARS);
                let outline = is_read.then(|| outlines(&root.file)).flatten().unwrap_or_default();
                let folder = root.file.parent().unwrap_or(&root.file);
                index.add_crate(Some((number, at)), outline, folder, outlines);
            }
        }
        index
    }

    fn add_crate(
        &mut self,
        origin: Option<(usize, usize)>,
        outline: Arc<Outline>,
        folder: &Path,
        outlines: &mut Outlines<'_>,
    ) {
        let root = ModuleId(self.modules.len());
        let dependencies = HashMap::new();
        self.crates.push(Crate { origin, root, dependencies, globals: HashMap::new() });
        let folders = Folders { own: folder.to_owned(), of_paths: folder.to_owned(), outer: &[] };
        self.add_module(None, None, Visibility::Public, outline, &folders, outlines);
    }

    fn add_module(
        &mut self,
        parent: Option<ModuleId>,
        name: Option<String>,
        visibility: Visibility,
        outline: Arc<Outline>,
        folders: &Folders<'_>,
        outlines: &mut Outlines<'_>,
    ) -> ModuleId {
        let id = ModuleId(self.modules.len());
        self.modules.push(Module {
            owner: self.crates.len() - 1,
            parent,
            name,
            visibility,
            outline: outline.clone(),
            children: Vec::new(),
            globs: Vec::new(),
            helpers: OnceLock::new(),
        });
        let outer = &[folders.outer, &[Arc::as_ptr(&outline)]].concat();
        for module in &outline.modules {
            let name = module.name.as_deref().unwrap_or_default();
            let mut own = folders.own.join(name);
            let mut of_paths = own.clone();
            let inner = match (&module.inline, &module.path) {
                (Some(inline), _) => Some(inline.clone()),
                (None, Some(path)) => {
                    let file = folders.of_paths.join(path);
                    let file =
                        file.canonicalize().ok().filter(|_| path.contains("..")).unwrap_or(file);
                    own = file.parent().unwrap_or(&file).to_owned();
                    of_paths = own.clone();
                    outlines(&file)
                }
                (None, None) => outlines(&folders.own.join(format!("{name}.rs")))
                    .inspect(|_| of_paths = folders.own.clone())
                    .or_else(|| outlines(&own.join("mod.rs"))),
            };
            let inner = inner.filter(|inner| !outer.contains(&Arc::as_ptr(inner)));
            let child = self.add_module(
                Some(id),
                module.name.clone(),
                module.visibility.clone(),
                inner.unwrap_or_default(),
                &Folders { own, of_paths, outer },
                outlines,
            );
            self.modules[id.0].children.push(child);
        }
        id
    }

    pub fn module(&self, id: ModuleId) -> &Module {
        &self.modules[id.0]
    }

    pub(super) fn module_mut(&mut self, id: ModuleId) -> &mut Module {
        &mut self.modules[id.0]
    }

    pub fn module_ids(&self) -> impl Iterator<Item = ModuleId> + use<> {
        (0..self.modules.len()).map(ModuleId)
    }

    pub fn crate_of(&self, module: ModuleId) -> &Crate {
        &self.crates[self.module(module).owner]
    }

    pub fn item(&self, ItemId(module, number): ItemId) -> &Item {
        &self.module(module).outline.items[number]
    }

    pub fn items_in(&self, module: ModuleId) -> impl Iterator<Item = (ItemId, &Item)> {
        let items = self.module(module).outline.items.iter().enumerate();
        items.map(move |(number, item)| (ItemId(module, number), item))
    }

    /// Every item of the user's.
    pub fn items(&self) -> impl Iterator<Item = (ItemId, &Item)> {
        let own = self.module_ids().filter(|module| self.crate_of(*module).origin.is_some());
        own.flat_map(|module| self.items_in(module))
    }

    pub(super) fn impl_of(&self, found: &Implementation) -> &Impl {
        &self.module(found.module).outline.impls[found.number]
    }

    /// `module`, and those around it.
    pub fn outwards(&self, module: ModuleId) -> impl Iterator<Item = ModuleId> {
        std::iter::successors(Some(module), |inner| self.module(*inner).parent)
    }

    /// The names of the modules from the root of its crate down to `module`.
    pub fn path_of(&self, module: ModuleId) -> Vec<String> {
        let mut path: Vec<String> =
            self.outwards(module).filter_map(|id| self.module(id).name.clone()).collect();
        path.reverse();
        path
    }
}
