//! Checks files without the Rust types that they are rendered from.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use spacebars_syntax::{self as syntax, Diagnostic, Dialect, Loader, Options, Output, Part};

use crate::disk;
use crate::library::Library;

/// What is wrong with some files.
#[derive(Default)]
pub struct Findings {
    /// How many files were looked at.
    pub files: usize,
    /// Mistakes in tags and in HTML.
    pub errors: Vec<Diagnostic>,
    /// What Blaze or handlebars.js take, and a derive will refuse.
    pub refusals: Vec<Diagnostic>,
    /// What is most likely a mistake, but renders.
    pub warnings: Vec<Diagnostic>,
}

/// Checks each file in `wanted`, and every template under each folder. Paths start at the root.
pub fn check(
    library: &mut Library,
    wanted: &[&Path],
    dialect: Option<Dialect>,
    options: &Options,
) -> Findings {
    let mut findings = Findings::default();
    let mut all = Vec::new();
    for written in wanted {
        match paths(library, written) {
            Ok(paths) => all.extend(paths),
            Err(error) => findings.errors.push(error),
        }
    }
    all.sort();
    all.dedup();
    findings.add_files(library, &all, dialect, options);
    for list in [&mut findings.errors, &mut findings.refusals, &mut findings.warnings] {
        // A mistake in a partial is met once for each page that includes it.
        let mut seen = HashSet::new();
        list.retain(|found| seen.insert((found.span(), found.message().to_owned())));
    }
    findings
}

fn paths(library: &mut Library, written: &Path) -> crate::Result<Vec<PathBuf>> {
    let path = library.store.normalised(&library.root.join(written));
    if !path.exists() {
        return Err(library.missing(&library.root, &written.to_string_lossy()));
    }
    let folder = if path.is_dir() { &path } else { path.parent().unwrap_or(&path) };
    if !path.starts_with(library.templates())
        && !library.fallbacks.iter().any(|known| known == folder)
    {
        library.fallbacks.push(folder.to_owned());
    }
    if !path.is_dir() {
        return Ok(vec![path]);
    }
    if let Err(cause) = path.read_dir() {
        return Err(Diagnostic::unplaced(format!(
            "{} cannot be read: {cause}",
            library.shown(&path)
        )));
    }
    let mut paths = disk::under(&path);
    paths.retain(|path| disk::dialect_of(path).is_some());
    if paths.is_empty() {
        let error =
            Diagnostic::unplaced(format!("there is no template under {}", library.shown(&path)));
        return Err(error.help("templates end in .html, .htm, .hbs or .handlebars"));
    }
    Ok(paths)
}

impl Library {
    /// The names that the file at `path` includes.
    ///
    /// # Errors
    ///
    /// It cannot be read, or has a mistake in its tags.
    pub fn partials_of(&mut self, path: &Path, dialect: Dialect) -> crate::Result<Vec<String>> {
        Ok(self.load(path, dialect)?.file.partials().into_iter().map(|(name, _)| name).collect())
    }

    /// The mistakes in the tags and the HTML of the page at `path`.
    pub fn mistakes_in(
        &mut self,
        path: &Path,
        dialect: Dialect,
        options: &Options,
    ) -> Vec<Diagnostic> {
        match self.load(path, dialect) {
            Ok(loaded) => syntax::check(&loaded.file, Part::Page, options, self).errors,
            Err(error) => vec![error],
        }
    }
}

impl Findings {
    /// A Handlebars partial need not balance, nor be HTML at all, so it is judged within its pages.
    fn add_files(
        &mut self,
        library: &mut Library,
        paths: &[PathBuf],
        dialect: Option<Dialect>,
        options: &Options,
    ) {
        self.files += paths.len();
        let dialect_of =
            |path: &Path| dialect.or(disk::dialect_of(path)).unwrap_or(Dialect::Spacebars);
        let files: Vec<_> = paths.iter().map(|path| library.load(path, dialect_of(path))).collect();
        let names = files.iter().flatten().flat_map(|loaded| loaded.file.partials());
        let included = names.filter_map(|(name, from)| {
            Some(library.find(&name, from).ok()??.file()).filter(|file| *file != from.file)
        });
        let partials: HashSet<_> = included.collect();
        let mut checked = HashSet::new();
        for part in [Part::Page, Part::Partial] {
            for file in &files {
                let loaded = match file {
                    Ok(loaded) => loaded,
                    Err(error) => {
                        self.errors.push(error.clone());
                        continue;
                    }
                };
                let id = loaded.file.id();
                let is_due = match part {
                    Part::Page => !partials.contains(&id),
                    Part::Partial => partials.contains(&id) && !checked.contains(&id),
                };
                if is_due {
                    let output = if loaded.origin.dialect == Dialect::Handlebars {
                        options.output
                    } else {
                        Output::Html
                    };
                    let found = syntax::check(
                        &loaded.file,
                        part,
                        &Options { output, ..options.clone() },
                        library,
                    );
                    checked.extend(found.included);
                    self.errors.extend(found.errors);
                    self.refusals.extend(found.refusals);
                    self.warnings.extend(found.warnings);
                }
            }
        }
    }
}
