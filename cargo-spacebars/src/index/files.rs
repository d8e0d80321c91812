//! Reads the Rust files of some packages, keeps them current, and makes an index of them.

use std::collections::{BTreeSet, HashMap};
use std::fs;
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};
use std::thread;
use std::time::SystemTime;

use spacebars_syntax::snake_case;

use super::lookup::Namespace;
use super::outline::{ItemKind, Outline, Written};
use super::packages::{Package, Packages, SPACEBARS};
use super::read;
use super::tree::{Implementation, Index, Target};
use super::types::{Bindings, Type};

/// syn recurses as deep as the code nests. Only what is used of this is ever touched.
const STACK: usize = 512 << 20;
/// How many globs may be needed to find the module that another glob names.
const GLOB_ROUNDS: usize = 2;

static KNOWN: LazyLock<Arc<Outline>> =
    LazyLock::new(|| Arc::new(read::outline(include_str!("known.txt"), None).unwrap_or_default()));

/// What tells that a file has changed. One that does not exist has none.
#[derive(Clone, Copy, PartialEq)]
pub struct Stamp(SystemTime, u64);

impl Stamp {
    pub fn of(path: &Path) -> Option<Self> {
        let about = fs::metadata(path).ok()?;
        Some(Self(about.modified().ok()?, about.len()))
    }
}

struct RustFile {
    stamp: Option<Stamp>,
    /// Of the last text that parsed. A file is often saved while it is half written.
    outline: Arc<Outline>,
    /// Whether the file has changed since it was read.
    is_outdated: bool,
}

/// The outline of the file at `path`, if it parses.
fn outline_of(path: &Path) -> Option<Outline> {
    read::outline(&fs::read_to_string(path).ok()?, Some(path))
}

/// Each file that a `mod` has named, or might have meant.
#[derive(Default)]
pub struct RustFiles(HashMap<PathBuf, RustFile>);

impl RustFiles {
    /// Marks the files that have changed, and says whether there were any.
    pub fn note_changes(&mut self) -> bool {
        let mut has_changed = false;
        for (path, file) in self.0.iter_mut().filter(|(_, file)| !file.is_outdated) {
            file.is_outdated = file.stamp != Stamp::of(path);
            has_changed |= file.is_outdated;
        }
        has_changed
    }

    /// The index of the packages with the `wanted` numbers. No file is read a second time.
    pub fn index(&mut self, packages: &Packages, wanted: &BTreeSet<usize>) -> Index {
        loop {
            let mut unread = Vec::new();
            let mut outlines = |path: &Path| match self.0.get(path) {
                Some(file) if !file.is_outdated => file.stamp.map(|_| file.outline.clone()),
                _ => {
                    unread.push(path.to_owned());
                    path.is_file().then(Arc::default)
                }
            };
            let mut index = Index::of_modules(packages, wanted, KNOWN.clone(), &mut outlines);
            if unread.is_empty() {
                index.link(packages);
                return index;
            }
            unread.sort();
            unread.dedup();
            self.read_all(unread);
        }
    }

    /// proc-macro2 keeps each text for as long as its thread lives, so this has threads of its own.
    fn read_all(&mut self, paths: Vec<PathBuf>) {
        for path in &paths {
            let outline = self.0.remove(path).map(|file| file.outline).unwrap_or_default();
            let file = RustFile { stamp: Stamp::of(path), outline, is_outdated: false };
            self.0.insert(path.clone(), file);
        }
        let workers = thread::available_parallelism().map_or(1, NonZero::get).min(paths.len());
        let queue = Mutex::new(paths.iter());
        let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
        let work = || -> Vec<_> {
            std::iter::from_fn(next).filter_map(|path| Some((path, outline_of(path)?))).collect()
        };
        thread::scope(|scope| {
            let start = |_| thread::Builder::new().stack_size(STACK).spawn_scoped(scope, work).ok();
            let started: Vec<_> = (0..workers).filter_map(start).collect();
            let parsed = started.into_iter().flat_map(|worker| worker.join().unwrap_or_default());
            for (path, outline) in parsed {
                self.0.entry(path.clone()).and_modify(|file| file.outline = Arc::new(outline));
            }
        });
    }
}

impl Index {
    /// Resolves what every lookup depends on: the names of crates, globs, and `impl` blocks.
    fn link(&mut self, packages: &Packages) {
        for at in 0..self.crates.len() {
            let package = self.crates[at].origin.map(|(package, _)| package);
            self.crates[at].dependencies = self.dependencies(packages, package);
        }
        for module in (0..GLOB_ROUNDS).flat_map(|_| self.module_ids()).collect::<Vec<_>>() {
            let imports = self.module(module).outline.imports.iter().enumerate();
            let globs =
                imports.filter(|(_, import)| import.name.is_none()).filter_map(|(at, glob)| {
                    Some((self.resolve(module, &glob.path, Namespace::Types)?, at))
                });
            self.module_mut(module).globs = globs.collect();
        }
        for module in self.module_ids() {
            let outline = self.module(module).outline.clone();
            for (number, block) in outline.impls.iter().enumerate() {
                let implemented = match &block.implemented {
                    Some(Written::Path(path, _)) => self.resolve(module, path, Namespace::Types),
                    _ => None,
                };
                let found = Implementation { module, number, implemented };
                let owner =
                    self.resolve_type(&block.owner, module, &Bindings::of(&block.generics, &[]));
                let is_parameter = |name| block.generics.iter().any(|own| own.name == name);
                match owner.without_references() {
                    Type::Named { target, .. } => {
                        self.impls.entry(target.clone()).or_default().push(found);
                    }
                    _ if block.owner.last_name().is_some_and(is_parameter) => {
                        self.blanket_impls.push(found);
                    }
                    _ => {}
                }
            }
            let globals = self.items_in(module).filter_map(|(id, item)| match &item.kind {
                ItemKind::Helper(helper) => Some((snake_case(helper.global.as_ref()?), id)),
                _ => None,
            });
            let globals: Vec<_> = globals.collect();
            let owner = self.module(module).owner;
            self.crates[owner].globals.extend(globals);
        }
    }

    /// The crates that those of the package with this `number` can name.
    fn dependencies(&self, packages: &Packages, number: Option<usize>) -> HashMap<String, Target> {
        let foreign = |name: &str| Target::Foreign(vec![name.replace('-', "_")]);
        let mut all: HashMap<String, Target> =
            ["std", "core", "alloc"].map(|name| (name.to_owned(), foreign("std"))).into();
        let Some(number) = number else { return all };
        let library = |number: usize| {
            let package: &Package = &packages.all[number];
            let at = package.roots.iter().position(|root| root.is_library)?;
            let found = self.crates.iter().find(|own| own.origin == Some((number, at)))?;
            let target = match package.name == SPACEBARS {
                true => foreign(SPACEBARS),
                false => Target::Module(found.root),
            };
            Some((package.roots[at].name.clone(), target))
        };
        all.extend(library(number));
        for other in &packages.all[number].dependencies {
            let read = other.folder.as_ref().and_then(|folder| library(packages.position(folder)?));
            let (name, target) =
                read.unwrap_or_else(|| (other.package.clone(), foreign(&other.package)));
            all.insert(other.rename.clone().unwrap_or(name).replace('-', "_"), target);
        }
        all
    }
}
