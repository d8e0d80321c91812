//! The packages of a workspace and those that it depends on by path, as cargo describes them.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use cargo_metadata::{Metadata, MetadataCommand, TargetKind};

/// Our own crate. Its source is not read, since `known.txt` has what templates see of it.
pub const SPACEBARS: &str = "spacebars";

pub struct Package {
    pub folder: PathBuf,
    pub name: String,
    pub roots: Vec<CrateRoot>,
    pub dependencies: Vec<Dependency>,
    /// Whether it has spacebars among its dependencies, or is that.
    pub uses_spacebars: bool,
    /// Whether it asks for the feature `live`.
    pub is_live: bool,
    pub uses_datastar: bool,
    /// The language of its messages, if it asks for the feature `fluent`.
    pub source_language: Option<String>,
}

/// One target of a package.
pub struct CrateRoot {
    /// As Rust code names it.
    pub name: String,
    pub file: PathBuf,
    pub is_library: bool,
    /// The arguments by which cargo builds it alone.
    pub alone: Vec<String>,
    /// The argument by which cargo builds all of its kind.
    pub with_its_kind: &'static str,
}

pub struct Dependency {
    pub package: String,
    pub rename: Option<String>,
    pub folder: Option<PathBuf>,
}

#[derive(Default)]
pub struct Packages {
    pub root: PathBuf,
    pub target_folder: PathBuf,
    pub all: Vec<Package>,
}

fn metadata(folder: &Path) -> Option<Metadata> {
    let manifest = folder.join("Cargo.toml");
    MetadataCommand::new().manifest_path(manifest).current_dir(folder).no_deps().exec().ok()
}

impl Packages {
    /// Those of the workspace that the package in `folder` belongs to, if cargo can read it.
    pub fn at(folder: &Path) -> Option<Self> {
        metadata(folder).as_ref().map(Self::of)
    }

    pub fn of(workspace: &Metadata) -> Self {
        let mut all: Vec<Package> = workspace.packages.iter().map(Package::of).collect();
        let mut outside: Vec<Package> = Vec::new();
        let mut done = 0;
        while let Some(package) = all.get(done) {
            let others = package.dependencies.iter().filter(|other| other.package != SPACEBARS);
            let folders: Vec<PathBuf> = others.filter_map(|other| other.folder.clone()).collect();
            for folder in folders {
                let is_it = |known: &Package| known.folder == folder;
                if all.iter().any(is_it) {
                    continue;
                }
                // One answer of cargo's describes the whole of another workspace.
                if !outside.iter().any(is_it) {
                    let found = metadata(&folder).map(|found| found.packages).unwrap_or_default();
                    outside.extend(found.iter().map(Package::of));
                }
                all.extend(outside.iter().position(is_it).map(|at| outside.swap_remove(at)));
            }
            done += 1;
        }
        Self {
            root: workspace.workspace_root.clone().into(),
            target_folder: workspace.target_directory.clone().into(),
            all,
        }
    }

    /// The numbers of the packages in `folders`, and of all that those depend on.
    pub fn needed_by<'a>(&'a self, folders: impl Iterator<Item = &'a PathBuf>) -> BTreeSet<usize> {
        let mut needed = BTreeSet::new();
        let mut unsearched: Vec<&PathBuf> = folders.collect();
        while let Some(folder) = unsearched.pop() {
            if let Some(at) = self.position(folder).filter(|at| needed.insert(*at)) {
                let others = self.all[at].dependencies.iter();
                let read = others.filter(|other| other.package != SPACEBARS);
                unsearched.extend(read.flat_map(|other| &other.folder));
            }
        }
        needed
    }

    /// The number of the package in `folder`.
    pub fn position(&self, folder: &Path) -> Option<usize> {
        self.all.iter().position(|package| package.folder == folder)
    }
}

impl Package {
    fn of(package: &cargo_metadata::Package) -> Self {
        let ours = || package.dependencies.iter().filter(|other| other.name == SPACEBARS);
        let is_ours = package.name.as_str() == SPACEBARS;
        let dependency = |other: &cargo_metadata::Dependency| Dependency {
            package: other.name.clone(),
            rename: other.rename.clone(),
            folder: other.path.clone().map(PathBuf::from),
        };
        let of_features = package.features.values().flatten();
        let of_features = of_features.filter_map(|own| own.strip_prefix("spacebars/"));
        let features: Vec<&str> =
            ours().flat_map(|own| &own.features).map(String::as_str).chain(of_features).collect();
        let has = |name: &str| is_ours || features.contains(&name);
        let language = package.metadata[SPACEBARS]["source-language"].as_str();
        let language = language.unwrap_or(spacebars_files::Library::USUAL_LANGUAGE);
        Self {
            source_language: has("fluent").then(|| language.to_owned()),
            folder: package.manifest_path.parent().map(PathBuf::from).unwrap_or_default(),
            name: package.name.to_string(),
            roots: package.targets.iter().filter_map(CrateRoot::of).collect(),
            dependencies: package.dependencies.iter().map(dependency).collect(),
            uses_spacebars: is_ours || ours().next().is_some(),
            is_live: has("live"),
            uses_datastar: package.metadata[SPACEBARS]["datastar"] == true,
        }
    }
}

impl CrateRoot {
    fn of(target: &cargo_metadata::Target) -> Option<Self> {
        let (one, all) = match target.kind.first()? {
            TargetKind::CustomBuild => return None,
            TargetKind::Bin => ("--bin", "--bins"),
            TargetKind::Example => ("--example", "--examples"),
            TargetKind::Test => ("--test", "--tests"),
            TargetKind::Bench => ("--bench", "--benches"),
            _ => ("--lib", "--lib"),
        };
        let is_library = one == "--lib";
        let mut alone = vec![one.to_owned()];
        alone.extend((!is_library).then(|| target.name.clone()));
        alone.extend(target.required_features.iter().map(|name| format!("--features={name}")));
        Some(Self {
            name: target.name.replace('-', "_"),
            file: target.src_path.clone().into(),
            is_library,
            alone,
            with_its_kind: all,
        })
    }
}
