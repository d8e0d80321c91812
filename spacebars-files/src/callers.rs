//! Tells an optional argument from a mistake: whether any inclusion passes a name that a partial
//! reads.

use spacebars_syntax::Dialect;
use std::collections::{BTreeMap, HashMap};
use std::path::PathBuf;
use std::sync::Arc;

use spacebars_syntax::arguments::ArgumentUse;
use spacebars_syntax::ir::{Name, Recipient};
use spacebars_syntax::{Loader, Span};

use crate::disk;
use crate::library::{Library, Loaded};

/// A template in any library: the name of its file, and its own.
type Identity = (String, Option<String>);

fn identity(library: &Library, span: Span) -> Identity {
    (library.sources.name(span.file).to_owned(), library.template_at(span).map(str::to_owned))
}

/// What the tags of all templates do with one argument.
#[derive(Default)]
struct Uses {
    /// The templates that are passed it, or that give it a default.
    templates: Vec<Identity>,
    is_set_by_with: bool,
    is_passed_to_content: bool,
}

/// Searches the files of one library, and all others under `templates/`.
pub struct Callers<'l> {
    library: &'l Library,
    /// Holds the files that are searched, so that the template does not come to depend on them all.
    others: Library,
    /// Its copies of the texts that have no file.
    sources: Vec<Arc<Loaded>>,
    /// The text of each file, once one is needed.
    texts: Option<Vec<(PathBuf, Dialect, String)>>,
    uses: HashMap<String, Uses>,
}

impl<'l> Callers<'l> {
    /// Reads nothing until it is asked.
    pub fn new(library: &'l Library) -> Self {
        let others = Library::of(library.store.clone(), library.templates(), library.root.clone());
        Self { library, others, sources: Vec::new(), texts: None, uses: HashMap::new() }
    }

    /// Whether `name` may be left out of the named arguments that `recipient` is given.
    pub fn is_optional(&mut self, name: &Name, recipient: Recipient) -> bool {
        if !self.uses.contains_key(&name.text) {
            let uses = self.search(&name.text);
            self.uses.insert(name.text.clone(), uses);
        }
        let uses = &self.uses[&name.text];
        let reader = identity(self.library, name.span);
        let is_passed_to_reader = uses.templates.contains(&reader);
        is_passed_to_reader && !matches!(recipient, Recipient::Tracked)
            || match recipient {
                Recipient::Tracked => false,
                Recipient::Template(end) => uses.templates.contains(&identity(self.library, end)),
                // Only an included template can stand in another `#with` too.
                Recipient::With(tag) => {
                    uses.is_set_by_with && identity(self.library, tag) != reader
                }
                Recipient::Content | Recipient::Slot => uses.is_passed_to_content,
            }
    }

    /// Whether the file of `span` spells the argument `name` anywhere but where it is passed.
    pub fn may_read(&self, span: Span, name: &str) -> bool {
        let text = self.library.sources.text(span.file);
        text.split(name).skip(1).any(|rest| !rest.trim_start().starts_with('='))
    }

    /// Reads every file, once. A faulty one is left to the template that it belongs to.
    fn read_all(&mut self) -> Vec<(PathBuf, Dialect, String)> {
        let library = self.library;
        let mut paths = BTreeMap::new();
        for Loaded { file, origin, .. } in library.loaded() {
            let name = library.sources.name(file.id());
            let text = library.sources.text(file.id());
            match &origin.path {
                Some(path) => paths.extend([(path.clone(), origin.dialect)]),
                None => self.sources.extend(self.others.add(
                    name.to_owned(),
                    text.to_owned(),
                    origin.dialect,
                    None,
                )),
            }
        }
        for path in library.store.under(&library.templates()) {
            if let Some(dialect) = disk::dialect_of(&path) {
                paths.entry(path).or_insert(dialect);
            }
        }
        let read = |(path, dialect): (PathBuf, Dialect)| {
            let text = library.store.read(&path, "").ok()?;
            Some((path, dialect, text))
        };
        paths.into_iter().filter_map(read).collect()
    }

    /// The files that may pass `word`, or give it a default. Only those are parsed.
    fn files_with(&mut self, word: &str) -> Vec<Arc<Loaded>> {
        let texts = self.texts.take().unwrap_or_else(|| self.read_all());
        let is_mention = |text: &str, at: usize| {
            let [before, after] = [text[..at].trim_end(), &text[at + word.len()..]];
            let before = before
                .trim_end_matches('[')
                .trim_end_matches("this.")
                .trim_end_matches("./")
                .trim_end();
            after.trim_start_matches(']').trim_start().starts_with('=')
                || before.ends_with("default")
                || before.ends_with("or")
        };
        let found = texts
            .iter()
            .filter(|(.., text)| text.match_indices(word).any(|(at, _)| is_mention(text, at)));
        let mut files: Vec<_> =
            found.filter_map(|(path, dialect, _)| self.others.load(path, *dialect).ok()).collect();
        files.extend(self.sources.iter().cloned());
        self.texts = Some(texts);
        files
    }

    fn search(&mut self, name: &str) -> Uses {
        let mut uses = Uses::default();
        for mention in
            self.files_with(name).iter().flat_map(|loaded| loaded.file.uses_of_argument(name))
        {
            match mention {
                ArgumentUse::With => uses.is_set_by_with = true,
                ArgumentUse::ToContent => uses.is_passed_to_content = true,
                ArgumentUse::Optional(tag) => uses.templates.push(identity(&self.others, tag)),
                ArgumentUse::Passed(template, tag) => {
                    let found = self.others.find(&template, tag).ok().flatten();
                    uses.templates.extend(found.map(|found| identity(&self.others, found.end())));
                }
            }
        }
        uses
    }
}
