//! Finds the templates that may include one another, in files and in Rust source.

use std::collections::HashMap;
use std::fs;
use std::path::{Component, Path, PathBuf};
use std::thread;

use spacebars_files::{Store, dialect_of};
use spacebars_syntax::outline::{TagRole, outline};
use spacebars_syntax::{Dialect, decode};
use walkdir::{DirEntry, WalkDir};

use super::rust::{self, Declaration};

/// One template file, or one template in Rust source.
pub struct Source {
    pub path: Option<PathBuf>,
    pub text: String,
    pub dialect: Dialect,
    /// What tags may call it.
    pub names: Vec<String>,
    pub is_text: bool,
    pub is_stripped: bool,
    pub is_unbalanced: bool,
}

#[derive(Default)]
pub struct SourceSet {
    pub all: Vec<Source>,
    pub by_path: HashMap<PathBuf, usize>,
    /// The helpers that may take a block's content as a string, or write it in a `pre`.
    pub capturing: Vec<String>,
    /// The templates that data may choose.
    pub dynamic: Vec<String>,
}

/// A name, spelled so that `codeBlock`, `code_block` and `CodeBlock` are alike.
pub fn key(name: &str) -> String {
    let name = name.strip_prefix("Template.").unwrap_or(name);
    name.rsplit("./").next().unwrap_or(name).replace('_', "").to_lowercase()
}

/// `txt` for `mail.txt.hbs`, and nothing for `mail.hbs` or `mail.html.hbs`.
pub fn other_kind(path: &Path) -> Option<String> {
    let kind = Path::new(path.file_stem()?).extension()?.to_string_lossy().to_lowercase();
    let is_html = matches!(&*kind, "htm" | "html");
    (dialect_of(path) == Some(Dialect::Handlebars) && !is_html).then_some(kind)
}

/// The folder whose templates may include those in `folder`: its package's or its theme's, or
/// else `otherwise`.
pub fn root_of<'p>(folder: &'p Path, otherwise: &'p Path) -> &'p Path {
    let has_manifest = |folder: &&Path| {
        ["Cargo.toml", ".meteor/packages"].iter().any(|name| folder.join(name).is_file())
    };
    let named = |name: &str| folder.ancestors().find(|folder| folder.ends_with(name));
    let top = || named("templates").or_else(|| named("partials")?.parent());
    (folder.ancestors().find(has_manifest))
        .or_else(|| top().filter(|top| otherwise.starts_with(top)))
        .unwrap_or(otherwise)
}

/// The files under `folder`, apart from hidden ones, and from what tools have built or fetched.
pub fn files_under(folder: &Path) -> impl Iterator<Item = Result<PathBuf, walkdir::Error>> {
    let is_own = |entry: &DirEntry| {
        let name = entry.file_name().to_string_lossy();
        let is_built = name == "target" && entry.path().with_file_name("Cargo.toml").exists()
            || entry.file_type().is_dir() && entry.path().join("CACHEDIR.TAG").exists();
        entry.depth() == 0 || !(name.starts_with('.') || name == "node_modules" || is_built)
    };
    let entries = WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(is_own);
    let files = entries.filter(|entry| entry.as_ref().map_or(true, |entry| entry.path().is_file()));
    files.map(|entry| entry.map(DirEntry::into_path))
}

fn workspace_of(package: &Path) -> &Path {
    let is_workspace = |folder: &&Path| {
        fs::read_to_string(folder.join("Cargo.toml")).is_ok_and(|text| text.contains("[workspace"))
    };
    package.ancestors().find(is_workspace).unwrap_or(package)
}

/// The name by which only the file or folder at `path` goes.
pub fn full_name(path: &Path) -> String {
    let mut parts = Vec::new();
    for part in path.components() {
        match part {
            Component::Normal(part) => parts.push(part.to_string_lossy()),
            Component::ParentDir => drop(parts.pop()),
            _ => {}
        }
    }
    key(&format!("/{}", parts.join("/")))
}

/// Each way to name the file: with and without its extensions, and from each folder where names
/// may start. In a folder below `templates`, only its neighbours find it without that folder.
fn names_of(path: &Path, root: &Path) -> Vec<String> {
    let mut spellings = vec![path.to_owned(), path.with_extension("")];
    if other_kind(path).is_none() {
        spellings.push(path.with_extension("").with_extension(""));
    }
    spellings.dedup();
    let is_top = |folder: &&Path| {
        folder.ends_with("templates")
            || folder.ends_with("partials")
            || folder.strip_prefix(root).is_ok_and(|way| way.iter().all(|part| part != "templates"))
    };
    let mut names = Vec::new();
    for spelling in spellings {
        let ways =
            path.ancestors().skip(1).filter(is_top).flat_map(|top| spelling.strip_prefix(top));
        names.extend(ways.map(|way| key(&way.to_string_lossy().replace('\\', "/"))));
        names.push(full_name(&spelling));
    }
    names
}

impl SourceSet {
    /// The templates under `root`. Those in `given` have that text, and need not be on disk.
    pub fn under(root: &Path, given: &[(&Path, &str)], dialect: Option<Dialect>) -> Self {
        let mut set = Self::default();
        for (path, text) in given {
            set.add_file(path, (*text).to_owned(), root);
        }
        for path in files_under(root).flatten().filter(|path| dialect_of(path).is_some()) {
            set.file(&path, root);
        }
        if let Some(dialect) = dialect {
            set.all.iter_mut().for_each(|source| source.dialect = dialect);
        }
        if root.join("Cargo.toml").exists() {
            // proc-macro2 keeps what it reads until its thread ends, and a server lives long.
            thread::scope(|scope| drop(scope.spawn(|| set.read_rust(root))));
        }
        set
    }

    fn add_file(&mut self, path: &Path, text: String, root: &Path) -> usize {
        let dialect = dialect_of(path).unwrap_or(Dialect::Spacebars);
        let number = self.add(text, dialect);
        let source = &mut self.all[number];
        source.path = Some(path.to_owned());
        source.names = names_of(path, root);
        source.is_text = dialect_of(path).is_none() || other_kind(path).is_some();
        self.by_path.insert(path.to_owned(), number);
        number
    }

    fn add(&mut self, text: String, dialect: Dialect) -> usize {
        self.all.push(Source {
            path: None,
            text,
            dialect,
            names: Vec::new(),
            is_text: false,
            is_stripped: false,
            is_unbalanced: false,
        });
        self.all.len() - 1
    }

    /// The number of the file at `path`, which is read if it is new.
    fn file(&mut self, path: &Path, root: &Path) -> Option<usize> {
        let real = path.canonicalize().ok()?;
        let number = match self.by_path.get(&real) {
            Some(number) => *number,
            None => self.add_file(&real, decode("", &Store::Disk.bytes(&real).ok()?).ok()?, root),
        };
        if real != path {
            self.all[number].names.extend(names_of(path, root));
        }
        Some(number)
    }

    /// Of the workspace's other packages, only components and helpers can be reached.
    fn read_rust(&mut self, root: &Path) {
        let is_rust = |path: &PathBuf| path.extension().is_some_and(|extension| extension == "rs");
        let mut redeclared = Vec::new();
        for path in files_under(workspace_of(root)).flatten().filter(is_rust) {
            let package = path.ancestors().find(|folder| folder.join("Cargo.toml").exists());
            let package = package.unwrap_or(root);
            let source = fs::read_to_string(&path).unwrap_or_default();
            if !(package == root && source.contains("template") || rust::may_have_block(&source)) {
                continue;
            }
            let facts = rust::read(&source);
            self.capturing.extend(facts.capturing);
            for declared in facts.declarations {
                if package == root || declared.is_component {
                    redeclared.extend(self.declare(declared, package));
                }
            }
        }
        self.pass_dialects_on(redeclared);
    }

    /// Gives the number of the file, if its dialect is not the one that it seemed to have.
    fn declare(&mut self, declared: Declaration, package: &Path) -> Option<usize> {
        self.dynamic.extend(declared.dynamic);
        let number = match (declared.path, declared.source) {
            (Some(path), _) => {
                let path = package.join("templates").join(path);
                // A folder stands for all its Meteor files.
                for inside in files_under(&path).flatten().filter(|_| path.is_dir()) {
                    let Some(number) = self.by_path.get(&inside) else { continue };
                    self.all[*number].is_stripped |= declared.is_stripped;
                    self.all[*number].is_unbalanced |= declared.is_unbalanced;
                }
                self.file(&path, package)?
            }
            (None, source) => self.add(source?, Dialect::Spacebars),
        };
        let source = &mut self.all[number];
        source.is_text |= declared.is_text;
        source.is_stripped |= declared.is_stripped;
        source.is_unbalanced |= declared.is_unbalanced;
        source.names.extend(declared.is_component.then(|| key(&declared.name)));
        source.dialect = declared.dialect.filter(|dialect| *dialect != source.dialect)?;
        Some(number)
    }

    /// A partial has the dialect of a file that includes it and has the same extension.
    fn pass_dialects_on(&mut self, mut unvisited: Vec<usize>) {
        let mut by_name: HashMap<String, Vec<usize>> = HashMap::new();
        for (number, source) in self.all.iter().enumerate() {
            source
                .names
                .iter()
                .for_each(|name| by_name.entry(name.clone()).or_default().push(number));
        }
        while let Some(number) = unvisited.pop() {
            let Source { text, dialect, path, .. } = &self.all[number];
            let dialect = *dialect;
            let extension = path.as_ref().map(|path| path.extension().map(ToOwned::to_owned));
            let tags = outline(text, dialect).unwrap_or_default();
            let calls =
                tags.iter().filter(|tag| matches!(tag.role, TagRole::Inclusion | TagRole::Block));
            let folder = path.as_deref().and_then(Path::parent).unwrap_or(Path::new(""));
            let names = calls.flat_map(|tag| [full_name(&folder.join(&tag.name)), key(&tag.name)]);
            let named: Vec<_> = names.filter_map(|name| by_name.remove(&name)).flatten().collect();
            for number in named {
                let partial = &mut self.all[number];
                let Some(path) = &partial.path else { continue };
                let is_alike =
                    extension.as_ref().is_none_or(|own| own.as_deref() == path.extension());
                if is_alike && partial.dialect != dialect {
                    partial.dialect = dialect;
                    unvisited.push(number);
                }
            }
        }
    }
}
