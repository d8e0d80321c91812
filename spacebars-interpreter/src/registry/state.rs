//! Everything that a registry has been given.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use spacebars_files::{Contents, Library, Store, dialect_of};
use spacebars_syntax::Dialect;

use super::helpers::Registered;
use super::options::Options;
use super::parsed::ParsedFiles;
use crate::limits::Limits;

#[derive(Clone, Default)]
pub(super) struct State {
    /// The text of each template, by its name.
    pub contents: Arc<Contents>,
    pub parsed: ParsedFiles,
    pub entries: BTreeMap<String, Entry>,
    /// Each of the entries' `includes`, with the name of its entry.
    pub inclusions: BTreeSet<(String, String)>,
    /// The files and folders that were added, with when that was.
    pub sources: BTreeMap<Place, u64>,
    /// The last text that was added under each name, with when that was. A file may hide it.
    pub texts: BTreeMap<String, (u64, Arc<[u8]>)>,
    /// How many times anything has been added.
    pub clock: u64,
    /// By their names in snake case.
    pub helpers: BTreeMap<String, Registered>,
    pub options: Options,
    pub own_options: BTreeMap<String, Options>,
    pub limits: Limits,
    /// The language that messages are written in, if it is not the usual one.
    pub source_language: Option<String>,
    /// For `cargo spacebars render`: the folder on disk where templates are found, in place of
    /// `contents`.
    pub folder: Option<PathBuf>,
}

/// What is known of one template besides its text.
#[derive(Clone)]
pub(super) struct Entry {
    /// When it, or the file or folder that it comes from, was added.
    pub added: u64,
    /// The [`stem`] of each name that it includes, if it is Handlebars.
    pub includes: Vec<String>,
}

impl Entry {
    /// What the template `name` adds to [`State::inclusions`].
    pub fn inclusions(&self, name: &str) -> impl Iterator<Item = (String, String)> {
        self.includes.iter().map(move |included| (included.clone(), name.to_owned()))
    }
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Place {
    /// With the name of its template.
    File(String, PathBuf),
    Folder(PathBuf),
}

/// The name of the template at the relative `path`, which is alike on every system.
pub(super) fn name_of(path: &Path) -> String {
    path.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/")
}

/// Whether the file `name` holds messages, and so is no template.
#[cfg_attr(not(feature = "fluent"), allow(unused_variables))]
pub(super) fn holds_messages(name: &str) -> bool {
    #[cfg(feature = "fluent")]
    return spacebars_files::is_message_file(Path::new(name));
    #[cfg(not(feature = "fluent"))]
    false
}

/// `row` for `parts/row.html.hbs`. A name can only include a file that has the same.
pub(super) fn stem(name: &str) -> &str {
    name.rsplit('/').next().and_then(|file| file.split('.').next()).unwrap_or(name)
}

impl State {
    fn store(&self) -> Store {
        if self.folder.is_some() { Store::Disk } else { Store::Memory(self.contents.clone()) }
    }

    /// A library that has read none of the templates yet.
    pub fn library(&self) -> Library {
        let root = self.folder.as_ref().and_then(|_| std::env::current_dir().ok());
        let templates = self.folder.clone().unwrap_or_default();
        let mut library = Library::of(self.store(), templates, root.unwrap_or_default());
        let language = self.source_language.as_deref().unwrap_or(Library::USUAL_LANGUAGE);
        library.source_language = cfg!(feature = "fluent").then(|| language.to_owned());
        library
    }

    /// Runs `work` on a library that has what earlier pages have parsed.
    pub fn with_library<R>(&self, work: impl FnOnce(&mut Library) -> R) -> R {
        self.parsed.with(self.store(), || self.library(), work)
    }

    pub fn options_of(&self, name: &str) -> Options {
        *self.own_options.get(name).unwrap_or(&self.options)
    }

    pub fn dialect_of(&self, name: &str) -> Dialect {
        self.options_of(name)
            .dialect()
            .or(dialect_of(Path::new(name)))
            .unwrap_or(Dialect::Spacebars)
    }

    pub fn for_lowering(&self, options: Options) -> spacebars_syntax::Options {
        // These are found only if they are listed.
        let listed = self.helpers.keys().filter(|name| {
            name.starts_with('@')
                || cfg!(feature = "fluent") && *name == "t"
                || spacebars_syntax::BUILTIN_BLOCKS.contains(&name.as_str())
        });
        options.for_lowering(listed.cloned().collect())
    }

    /// The other templates that may include `name`.
    pub fn includers<'s>(&'s self, name: &'s str) -> impl Iterator<Item = &'s str> {
        let from_stem = self.inclusions.range((stem(name).to_owned(), String::new())..);
        let of_stem = from_stem.take_while(move |(included, _)| included == stem(name));
        of_stem.map(|(_, includer)| includer.as_str()).filter(move |other| *other != name)
    }

    /// Whether no other template may include `name`.
    pub fn is_page(&self, name: &str) -> bool {
        self.includers(name).next().is_none()
    }
}
