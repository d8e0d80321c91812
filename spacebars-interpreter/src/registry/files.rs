//! Adds templates to a registry, unless they are broken.

use std::collections::BTreeSet;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use spacebars_core::{Error, ErrorKind};
use spacebars_files::{Library, Store, dialect_of};
use spacebars_syntax::{Diagnostic, Dialect};

use super::state::{Entry, Source, State, stem};
use crate::mistake::Mistake;
use crate::stack::with_room;

/// A template that is to be added.
pub(super) struct Addition {
    pub name: String,
    pub bytes: Arc<[u8]>,
    pub added: u64,
}

/// What a name had before an addition.
type Earlier = Option<(Arc<[u8]>, Entry)>;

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

impl Source {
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
        let named = |path: PathBuf| {
            if path.canonicalize().is_ok_and(|target| !target.starts_with(&real)) {
                let message = format!(
                    "{} is a link that leads out of its folder; add that file by itself",
                    path.display()
                );
                return Err(Error::new(ErrorKind::Io, message));
            }
            let parts = path
                .strip_prefix(folder)
                .unwrap_or(&path)
                .iter()
                .map(|part| part.to_string_lossy());
            Ok((parts.collect::<Vec<_>>().join("/"), path))
        };
        Store::Disk
            .under(folder)
            .into_iter()
            .filter(|path| dialect_of(path).is_some())
            .map(named)
            .collect()
    }
}

impl State {
    pub(super) fn tick(&mut self) -> u64 {
        self.clock += 1;
        self.clock
    }

    /// Adds what is new in `sources`, except where something that was added later has the name.
    pub(super) fn read(&mut self, sources: &[(Source, u64)]) -> Result<(), Error> {
        let (mut additions, mut errors) = (Vec::<Addition>::new(), Vec::new());
        for (source, added) in sources {
            for (name, path) in
                source.files().map_err(|error| errors.push(error)).unwrap_or_default()
            {
                if self.entries.get(&name).is_some_and(|entry| entry.added > *added) {
                    continue;
                }
                match (Store::Disk.bytes(&path), self.entries.get_mut(&name)) {
                    (Ok(bytes), Some(entry))
                        if self.contents.get(Path::new(&name)) == Some(&bytes) =>
                    {
                        entry.added = *added
                    }
                    (Ok(bytes), _) => {
                        additions.retain(|earlier| earlier.name != name);
                        additions.push(Addition { name, bytes, added: *added });
                    }
                    (Err(cause), _) => errors.push(unreadable(&path, cause)),
                }
            }
        }
        errors.extend(self.add(additions).err());
        all_of(errors)
    }

    /// Adds those of `additions` that are not broken.
    pub(super) fn add(&mut self, additions: Vec<Addition>) -> Result<(), Error> {
        let (mut mistakes, mut replaced) = (Vec::new(), Vec::new());
        with_room(|| {
            for addition in additions {
                let name = addition.name.clone();
                match self.add_one(addition) {
                    Ok(Some(earlier)) => replaced.push((name, Some(earlier))),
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
        if let Some((bytes, entry)) = new {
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
        let (mut library, dialect) = (self.library(), self.dialect_of(&name));
        // A Handlebars partial need not be HTML by itself, so that is judged within its pages.
        let includes = match dialect {
            Dialect::Handlebars => library.partials_of(Path::new(&name), dialect),
            Dialect::Spacebars => {
                self.first_mistake(&name, &mut library).map_or(Ok(Vec::new()), Err)
            }
        };
        let includes = includes.map_err(|error| Mistake::of(&error, &library.sources));
        drop(library);
        match (includes, self.entries.get_mut(&name)) {
            (Ok(names), Some(entry)) => {
                entry.includes = names.iter().map(|name| stem(name).to_owned()).collect()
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
        library.mistakes_in(Path::new(name), self.dialect_of(name), &options).into_iter().next()
    }

    /// The templates that nothing includes, and that may show one of `names`.
    fn pages_showing<'s>(&'s self, names: impl Iterator<Item = &'s str>) -> Vec<String> {
        let (mut ahead, mut seen, mut pages): (Vec<&str>, _, _) =
            (names.collect(), BTreeSet::new(), Vec::new());
        while let Some(name) = ahead.pop() {
            let before = ahead.len();
            if seen.insert(name) {
                ahead.extend(self.includers(name));
                pages.extend((ahead.len() == before).then(|| name.to_owned()));
            }
        }
        pages
    }

    /// Puts back those of the `replaced` Handlebars templates that break a page which was sound.
    fn take_back_what_breaks(&mut self, mut replaced: Vec<(String, Earlier)>) -> Vec<Mistake> {
        let mut mistakes = Vec::new();
        for page in self.pages_showing(replaced.iter().map(|(name, _)| &**name)) {
            let mut library = self.library();
            let Some(mistake) = self.first_mistake(&page, &mut library) else { continue };
            let is_shown = |(name, _): &mut (String, Earlier)| {
                library.contents().iter().any(|(path, _)| path == Path::new(name))
            };
            let shown: Vec<_> = replaced.extract_if(.., is_shown).collect();
            let new: Vec<_> = shown
                .into_iter()
                .map(|(name, earlier)| (self.swap(&name, earlier), name))
                .collect();
            if self.first_mistake(&page, &mut self.library()).is_none() {
                mistakes.push(Mistake::of(&mistake, &library.sources));
            } else {
                replaced.extend(
                    new.into_iter().map(|(new, name)| (name.clone(), self.swap(&name, new))),
                );
            }
        }
        mistakes
    }
}
