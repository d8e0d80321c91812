//! One cargo workspace: its Rust source and its templates, kept current with the disk.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use spacebars_syntax::ir::Libraries;

use super::meaning::Answers;
use super::pages::CompiledPage;
use super::templates::Templates;
use crate::index::{Index, Package, Packages, RustFiles, Stamp};

/// If looking for changes takes longer than this, it is not done again for each request.
const QUICK: Duration = Duration::from_millis(5);

/// What decides the targets and dependencies of a package: its manifest, and where cargo looks.
type Layout = (Option<Stamp>, Vec<PathBuf>);

pub struct Workspace {
    /// The folder that it was found from.
    folder: PathBuf,
    pub packages: Packages,
    /// Of the packages in `templates`, and of those that they depend on.
    pub index: Index,
    /// How often the index has been made. Each gives its items new numbers.
    pub generation: usize,
    is_indexed: bool,
    /// What rustc has said since the index was made.
    pub answers: Answers,
    /// Of each package that has had an open file, by its folder.
    pub templates: BTreeMap<PathBuf, Templates>,
    rust: RustFiles,
    layouts: Vec<Layout>,
    is_slow_to_refresh: bool,
}

/// What has changed on disk.
#[derive(Default)]
pub struct Changes {
    pub rust: bool,
    pub templates: bool,
}

fn layout(folder: &Path) -> Layout {
    let found = ["src/bin", "examples", "tests"].map(|inner| fs::read_dir(folder.join(inner)));
    let entries = found.into_iter().flatten().flatten().flatten().map(|entry| entry.path());
    let roots = ["src/lib.rs", "src/main.rs"].map(|root| folder.join(root));
    let paths = entries.chain(roots.into_iter().filter(|root| root.exists()));
    (Stamp::of(&folder.join("Cargo.toml")), paths.collect())
}

/// The folder of the package that has the file at `path`. Outside any, it is that which holds
/// `templates`, or else the file's own.
pub fn package_folder(path: &Path) -> PathBuf {
    let folders = || path.ancestors().skip(1);
    let of_templates = || folders().find(|folder| folder.ends_with("templates"))?.parent();
    let package = folders().find(|folder| folder.join("Cargo.toml").is_file());
    package.or_else(of_templates).or(path.parent()).unwrap_or(path).to_owned()
}

impl Workspace {
    /// That of the package in `folder`. If there is none, it has no Rust source.
    pub fn new(folder: &Path) -> Self {
        let mut workspace = Self {
            folder: folder.to_owned(),
            packages: Packages::default(),
            index: Index::default(),
            generation: 0,
            is_indexed: false,
            answers: Answers::default(),
            templates: BTreeMap::new(),
            rust: RustFiles::default(),
            layouts: Vec::new(),
            is_slow_to_refresh: false,
        };
        workspace.refresh();
        workspace
    }

    pub fn has(&self, folder: &Path) -> bool {
        self.folder == folder || self.package(folder).is_some()
    }

    pub fn package(&self, folder: &Path) -> Option<&Package> {
        self.packages.position(folder).map(|at| &self.packages.all[at])
    }

    /// The templates of other engines have the same folder and extensions, and are left alone.
    pub fn serves(&self, folder: &Path) -> bool {
        self.package(folder).is_none_or(|package| package.uses_spacebars)
    }

    /// The templates of the package in `folder`, unless they are another engine's.
    pub fn templates_in(&mut self, folder: &Path) -> Option<&mut Templates> {
        if !self.serves(folder) {
            return None;
        }
        if !self.templates.contains_key(folder) {
            self.templates.insert(folder.to_owned(), Templates::new(folder.to_owned()));
            self.is_indexed = false;
            self.refresh();
        }
        self.templates.get_mut(folder)
    }

    fn current_layouts(&self) -> Vec<Layout> {
        let folders = self.packages.all.iter().map(|package| &package.folder);
        folders.chain([&self.folder, &self.packages.root]).map(|folder| layout(folder)).collect()
    }

    /// As [`Self::refresh`], unless that would hold up a request.
    pub fn refresh_if_quick(&mut self) -> Changes {
        if self.is_slow_to_refresh { Changes::default() } else { self.refresh() }
    }

    /// Reads again whatever has changed on disk.
    pub fn refresh(&mut self) -> Changes {
        let start = Instant::now();
        let mut changes = Changes { rust: self.rust.note_changes(), templates: false };
        if self.layouts != self.current_layouts() {
            // While a manifest is broken, what it last said is the best that is known.
            let has_manifest = self.folder.join("Cargo.toml").is_file();
            if let Some(packages) = has_manifest.then(|| Packages::at(&self.folder)).flatten() {
                self.packages = packages;
            }
            self.layouts = self.current_layouts();
            changes.rust = true;
        }
        let is_outdated = changes.rust || !self.is_indexed;
        if is_outdated {
            let wanted = self.packages.needed_by(self.templates.keys());
            self.index = self.rust.index(&self.packages, &wanted);
            self.answers = Answers::default();
            self.generation += 1;
            self.is_indexed = true;
        }
        for templates in self.templates.values_mut() {
            if is_outdated {
                find_pages(templates, &self.index, &self.packages);
            }
            changes.templates |= templates.refresh();
        }
        if !is_outdated && !changes.templates {
            self.is_slow_to_refresh = start.elapsed() > QUICK;
        }
        changes
    }
}

fn find_pages(templates: &mut Templates, index: &Index, packages: &Packages) {
    let number = packages.position(&templates.root).filter(|at| packages.all[*at].uses_spacebars);
    templates.libraries = Libraries::new(number.is_some_and(|at| packages.all[at].uses_datastar));
    templates.source_language = number.and_then(|at| packages.all[at].source_language.clone());
    let pages =
        number.map(|at| CompiledPage::all(index, at, templates.libraries, &templates.mended));
    templates.pages = pages.unwrap_or_default();
}
