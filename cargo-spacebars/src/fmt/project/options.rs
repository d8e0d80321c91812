//! Gives the sources the options that derives and calls of `template!` have for them.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use spacebars_files::dialect_of;
use spacebars_syntax::outline::{TagRole, outline};
use spacebars_syntax::{Balance, Dialect, File, Output};

use super::rust::{DeclaredTemplate, RustSource};
use super::sources::{Source, SourceSet};
use super::spelling::{full_name, key};
use super::walk::{Unreadable, files_under};

/// The file or folder that the option `path` names in `package`.
fn path_in(package: &Path, written: &str) -> PathBuf {
    // The folder `templates` need not exist for a path that leaves it.
    match Path::new(written).strip_prefix("..") {
        Ok(rest) => package.join(rest),
        Err(_) => package.join("templates").join(written),
    }
}

impl SourceSet {
    /// Applies what `rust` says of the project at `root`, which has these `files`.
    pub fn apply_options(
        &mut self,
        rust: &RustSource,
        root: &Path,
        files: &[PathBuf],
    ) -> Result<(), Unreadable> {
        let mut redeclared = Vec::new();
        for (package, declared) in rust.templates() {
            let is_component = declared.options.lowering.is_component;
            let is_reached = package == root || is_component && rust.usable.contains(package);
            for number in self.sources_of(declared, package, root, is_reached)? {
                redeclared.extend(self.declare(number, declared));
            }
        }
        // `mail.txt` can include any other file that ends in `.txt`.
        let extensions: HashSet<_> = self.by_path.keys().flat_map(|it| it.extension()).collect();
        let is_alike = |path: &&PathBuf| {
            dialect_of(path).is_none()
                && path.starts_with(root.join("templates"))
                && path.extension().is_some_and(|own| extensions.contains(own))
        };
        for path in files.iter().filter(is_alike).collect::<Vec<_>>() {
            self.file(path, root)?;
        }
        self.pass_dialects_on(redeclared);
        Ok(())
    }

    /// The numbers of the sources that `declared` stands for. Unless the project's templates can
    /// reach it, only files under `root` count.
    fn sources_of(
        &mut self,
        declared: &DeclaredTemplate,
        package: &Path,
        root: &Path,
        is_reached: bool,
    ) -> Result<Vec<usize>, Unreadable> {
        let options = &declared.options;
        let Some(written) = &options.path else {
            let Some(text) = options.source.clone().filter(|_| is_reached) else {
                return Ok(Vec::new());
            };
            let number = self.add(text, Dialect::Spacebars);
            self.all[number].is_foreign = package != root;
            return Ok(vec![number]);
        };
        let path = path_in(package, written);
        let Ok(real) = path.canonicalize() else {
            // An editor may have a file that was never saved.
            return Ok(Vec::from_iter(self.by_path.get(&path).copied()));
        };
        let is_foreign = package != root && !root_has(root, &real);
        if is_foreign && !is_reached {
            return Ok(Vec::new());
        }
        let is_template = |inside: &PathBuf| *inside == path || dialect_of(inside).is_some();
        let mut numbers = Vec::new();
        for inside in files_under(&path).flatten().filter(is_template) {
            let number = self.file(&inside, package)?;
            if is_foreign && !self.all[number].is_foreign {
                self.all[number].is_foreign = true;
                self.all[number].names.clear();
            }
            numbers.push(number);
        }
        // Of a folder, `name` chooses one template.
        let has_name = |number: &usize| {
            let names = File::names(&self.all[*number].text);
            options.name.as_ref().is_some_and(|name| names.contains(name))
        };
        let chosen: Vec<usize> = numbers.iter().copied().filter(has_name).collect();
        Ok(if chosen.is_empty() { numbers } else { chosen })
    }

    /// Gives `number` back, if the source's dialect is not the one that it seemed to have.
    fn declare(&mut self, number: usize, declared: &DeclaredTemplate) -> Option<usize> {
        let lowering = &declared.options.lowering;
        self.dynamic.extend(lowering.dynamic.iter().cloned());
        self.by_struct.entry(declared.name.clone()).or_default().push(number);
        let source = &mut self.all[number];
        source.is_text |= lowering.output != Output::Html;
        source.is_stripped |= lowering.strip_whitespace;
        source.is_unbalanced |= lowering.balance == Balance::Unchecked;
        source.names.extend(lowering.is_component.then(|| key(&declared.name)));
        source.dialect = declared.options.dialect.filter(|dialect| *dialect != source.dialect)?;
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

/// Whether `path` is under `root`, and in no package inside it.
fn root_has(root: &Path, path: &Path) -> bool {
    let mut between = path.ancestors().take_while(|folder| *folder != root);
    path.starts_with(root) && !between.any(|folder| folder.join("Cargo.toml").exists())
}
