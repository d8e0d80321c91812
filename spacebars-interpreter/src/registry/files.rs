//! Adds templates to a registry, unless they are broken.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use spacebars_core::{Error, ErrorKind};
use spacebars_files::{Library, Store, dialect_of};
use spacebars_syntax::{Diagnostic, Dialect};

use super::state::{Entry, Place, State, holds_messages, name_of, stem};
use crate::mistake::Mistake;
use crate::stack::with_room;

/// A template that is to be added.
pub(super) struct Addition {
    pub name: String,
    pub bytes: Arc<[u8]>,
    pub added: u64,
}

/// Where the text of a template can be had.
enum Offer {
    Text(Arc<[u8]>),
    File(PathBuf),
}

/// An offer for each name, with when it was added.
type Offers = BTreeMap<String, (u64, Offer)>;

/// What a name had before an addition.
type Earlier = Option<(Arc<[u8]>, Entry)>;

/// What several names had before their additions.
type Replaced = BTreeMap<String, Earlier>;

fn unreadable(path: &Path, cause: std::io::Error) -> Error {
    Error::new(ErrorKind::Io, format!("{} cannot be read", path.display())).caused_by(cause)
}

/// One error for all of `errors`, if there are any.
fn all_of(mut errors: Vec<Error>) -> Result<(), Error> {
    if errors.len() < 2 {
        return errors.pop().map_or(Ok(()), Err);
    }
    let texts: Vec<String> = errors.iter().map(Error::to_string).collect();
    Err(Error::new(errors[0].kind(), texts.join("\n\n")))
}

impl Place {
    /// Each template's name with its file.
    fn files(&self) -> Result<Vec<(String, PathBuf)>, Error> {
        let folder = match self {
            Self::File(name, path) => return Ok(vec![(name.clone(), path.clone())]),
            Self::Folder(folder) => folder,
        };
        let real = folder
            .read_dir()
            .and(folder.canonicalize())
            .map_err(|cause| unreadable(folder, cause))?;
        let name = |path: &Path| name_of(path.strip_prefix(folder).unwrap_or(path));
        let named = |path: PathBuf| {
            if path.canonicalize().is_ok_and(|target| !target.starts_with(&real)) {
                let message = format!(
                    "{} is a link that leads out of its folder; add that file by itself",
                    path.display()
                );
                return Err(Error::new(ErrorKind::Io, message));
            }
            Ok((name(&path), path))
        };
        Store::Disk
            .under(folder)
            .into_iter()
            .filter(|path| dialect_of(path).is_some() || holds_messages(&name(path)))
            .map(named)
            .collect()
    }
}

impl State {
    pub(super) fn tick(&mut self) -> u64 {
        self.clock += 1;
        self.clock
    }

    /// Adds the files of `source`.
    pub(super) fn read(&mut self, source: &Place, added: u64) -> Result<(), Error> {
        let files = source.files()?.into_iter();
        all_of(self.take(files.map(|(name, path)| (name, (added, Offer::File(path)))).collect()))
    }

    /// Gives each name what was added last, of all that is still there.
    pub(super) fn reload(&mut self) -> Result<(), Error> {
        let texts = self
            .texts
            .iter()
            .map(|(name, (added, bytes))| (name.clone(), (*added, Offer::Text(bytes.clone()))));
        let mut offers: Offers = texts.collect();
        let mut errors = Vec::new();
        // When the last folder was added that is there but cannot be listed.
        let mut unsure_until = 0;
        for (source, &added) in &self.sources {
            let (Place::File(_, path) | Place::Folder(path)) = source;
            let is_gone = matches!(path.try_exists(), Ok(false));
            match source.files() {
                Ok(_) if is_gone => {}
                Ok(files) => {
                    for (name, path) in files {
                        if offers.get(&name).is_none_or(|(other, _)| *other < added) {
                            offers.insert(name, (added, Offer::File(path)));
                        }
                    }
                }
                Err(error) => {
                    unsure_until = unsure_until.max(if is_gone { 0 } else { added });
                    errors.push(error);
                }
            }
        }
        let mut gone = Vec::new();
        for (name, entry) in &self.entries {
            let offered = offers.get(name).map(|(added, _)| *added);
            if entry.added <= unsure_until && offered.is_none_or(|added| added < entry.added) {
                offers.remove(name);
            } else if offered.is_none() {
                gone.push(name.clone());
            }
        }
        // These go first, since a renamed file has the same `<template name>`s.
        for name in gone {
            self.swap(&name, None);
        }
        errors.extend(self.take(offers));
        all_of(errors)
    }

    /// Adds those of `offers` that differ from what their names have.
    fn take(&mut self, offers: Offers) -> Vec<Error> {
        let mut additions = Vec::new();
        let mut errors = Vec::new();
        for (name, (added, offer)) in offers {
            let bytes = match offer {
                Offer::Text(bytes) => Ok(bytes),
                Offer::File(path) => {
                    Store::Disk.bytes(&path).map_err(|cause| unreadable(&path, cause))
                }
            };
            match (bytes, self.entries.get_mut(&name)) {
                (Ok(bytes), Some(entry)) if self.contents.get(Path::new(&name)) == Some(&bytes) => {
                    entry.added = added
                }
                (Ok(bytes), _) => additions.push(Addition { name, bytes, added }),
                (Err(error), _) => errors.push(error),
            }
        }
        errors.extend(self.add(additions).err());
        errors
    }

    /// Stops reloading the template `name` from the files that were added as it.
    pub(super) fn forget_files_of(&mut self, name: &str) {
        let from_name = self.sources.range(Place::File(name.to_owned(), PathBuf::new())..);
        let own: Vec<Place> = (from_name.map(|(source, _)| source.clone()))
            .take_while(|source| matches!(source, Place::File(own, _) if own == name))
            .collect();
        for source in own {
            self.sources.remove(&source);
        }
    }

    /// Adds those of `additions` that are not broken.
    pub(super) fn add(&mut self, additions: Vec<Addition>) -> Result<(), Error> {
        let mut mistakes = Vec::new();
        let mut replaced = Replaced::new();
        with_room(|| {
            for addition in additions {
                let name = addition.name.clone();
                match self.add_one(addition) {
                    Ok(Some(earlier)) => drop(replaced.insert(name, Some(earlier))),
                    Ok(None) => {}
                    Err(mistake) => mistakes.push(mistake),
                }
            }
            mistakes.extend(self.take_back_what_breaks(replaced));
        });
        all_of(mistakes.iter().map(|mistake| mistake.error(ErrorKind::Template)).collect())
    }

    /// Gives `name` this text and entry, or none, and returns what it had.
    pub(super) fn swap(&mut self, name: &str, new: Earlier) -> Earlier {
        let contents = Arc::make_mut(&mut self.contents);
        let earlier = contents.remove(Path::new(name)).zip(self.entries.remove(name));
        if earlier.is_some() || holds_messages(name) {
            self.parsed = Default::default();
        }
        for inclusion in earlier.iter().flat_map(|(_, entry)| entry.inclusions(name)) {
            self.inclusions.remove(&inclusion);
        }
        if let Some((bytes, entry)) = new {
            self.inclusions.extend(entry.inclusions(name));
            contents.insert(name.into(), bytes);
            self.entries.insert(name.to_owned(), entry);
        }
        earlier
    }

    fn add_one(&mut self, Addition { name, bytes, added }: Addition) -> Result<Earlier, Mistake> {
        let parts = Path::new(&name).components();
        if name.split('/').any(|part| matches!(part, "" | "."))
            || !parts.clone().all(|part| matches!(part, Component::Normal(_)))
        {
            let error = Diagnostic::unplaced(format!("{name:?} cannot be a template's name"));
            let error = error
                .help("write a relative path without `.` or `..`, such as \"mail/welcome.hbs\"");
            return Err(Mistake::of(&error, &Default::default()));
        }
        let earlier = self.swap(&name, Some((bytes, Entry { added, includes: Vec::new() })));
        let dialect = self.dialect_of(&name);
        let includes = self.with_library(|library| {
            // A Handlebars partial need not be HTML by itself, so that is judged within its pages.
            let includes = match dialect {
                #[cfg(feature = "fluent")]
                _ if holds_messages(&name) => {
                    library.mistake_in_messages(Path::new(&name)).map_or(Ok(Vec::new()), Err)
                }
                Dialect::Handlebars => library.partials_of(Path::new(&name), dialect),
                Dialect::Spacebars => {
                    self.first_mistake(&name, library).map_or(Ok(Vec::new()), Err)
                }
            };
            includes.map_err(|error| Mistake::of(&error, &library.sources))
        });
        match (includes, self.entries.get_mut(&name)) {
            (Ok(names), Some(entry)) => {
                entry.includes = names.iter().map(|name| stem(name).to_owned()).collect();
                self.inclusions.extend(entry.inclusions(&name));
            }
            (Err(mistake), _) => {
                self.swap(&name, earlier);
                return Err(mistake);
            }
            _ => {}
        }
        Ok(earlier.filter(|_| dialect == Dialect::Handlebars))
    }

    /// The first mistake in the tags or the HTML of the page `name`. A missing partial is none.
    fn first_mistake(&self, name: &str, library: &mut Library) -> Option<Diagnostic> {
        let options = self.for_lowering(self.options_of(name));
        library.start_page();
        library.mistakes_in(Path::new(name), self.dialect_of(name), &options).into_iter().next()
    }

    /// The templates that nothing includes, and that may show one of `names`.
    fn pages_showing<'s>(&'s self, names: impl Iterator<Item = &'s str>) -> Vec<String> {
        let mut ahead: Vec<&str> = names.collect();
        let mut seen = BTreeSet::new();
        let mut stems = BTreeSet::new();
        let mut pages = Vec::new();
        while let Some(name) = ahead.pop() {
            if seen.insert(name) && self.is_page(name) {
                pages.push(name.to_owned());
            }
            if stems.insert(stem(name)) {
                ahead.extend(self.includers(name));
            }
        }
        pages
    }

    /// Swaps each of `templates` in, and returns what their names had.
    fn swap_all(&mut self, templates: Replaced) -> Replaced {
        templates.into_iter().map(|(name, new)| (name.clone(), self.swap(&name, new))).collect()
    }

    /// Puts back those of the `replaced` Handlebars templates that break a page which was sound.
    fn take_back_what_breaks(&mut self, mut replaced: Replaced) -> Vec<Mistake> {
        let mut mistakes = Vec::new();
        let mut library = self.library();
        for page in self.pages_showing(replaced.keys().map(String::as_str)) {
            let Some(mistake) = self.first_mistake(&page, &mut library) else { continue };
            let mistake = Mistake::of(&mistake, &library.sources);
            let names = library.contents().iter().map(|(path, _)| name_of(path));
            let shown = names.filter_map(|name| replaced.remove_entry(&name)).collect();
            // While a library shares the texts, a swap would copy them all.
            drop(library);
            let new = self.swap_all(shown);
            if self.first_mistake(&page, &mut self.library()).is_none() {
                mistakes.push(mistake);
            } else {
                replaced.extend(self.swap_all(new));
            }
            library = self.library();
        }
        mistakes
    }
}
