//! Tells an optional argument from a mistake: whether any inclusion passes a name that a partial reads.

use std::collections::HashMap;
use std::rc::Rc;

use spacebars_syntax::arguments::Mention;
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
    sources: Vec<Rc<Loaded>>,
    uses: HashMap<String, Uses>,
}

impl<'l> Callers<'l> {
    /// Reads nothing until it is asked.
    pub fn new(library: &'l Library) -> Self {
        let others = Library::of(library.store.clone(), library.templates(), library.root.clone());
        Self { library, others, sources: Vec::new(), uses: HashMap::new() }
    }

    /// Whether `name` may be left out of the named arguments that `recipient` is given.
    pub fn is_optional(&mut self, name: &Name, recipient: Recipient) -> bool {
        if !self.uses.contains_key(&name.text) {
            let uses = self.search(&name.text);
            self.uses.insert(name.text.clone(), uses);
        }
        let (uses, reader) = (&self.uses[&name.text], identity(self.library, name.span));
        uses.templates.contains(&reader)
            || match recipient {
                Recipient::Template(end) => uses.templates.contains(&identity(self.library, end)),
                // Only an included template can stand in another `#with` too.
                Recipient::With(tag) => {
                    uses.is_set_by_with && identity(self.library, tag) != reader
                }
                Recipient::Content => uses.is_passed_to_content,
            }
    }

    /// The files that spell `word`. A faulty one is left to the template that it belongs to.
    fn files_with(&mut self, word: &str) -> Vec<Rc<Loaded>> {
        let (library, others) = (self.library, &mut self.others);
        let mut paths = Vec::new();
        for Loaded { file, origin } in library.loaded() {
            let (name, text) = (library.sources.name(file.id()), library.sources.text(file.id()));
            match &origin.path {
                Some(path) => paths.push((path.clone(), origin.dialect)),
                None if self.uses.is_empty() => {
                    self.sources.extend(others.add(
                        name.to_owned(),
                        text.to_owned(),
                        origin.dialect,
                        None,
                    ));
                }
                None => {}
            }
        }
        let all = library.store.under(&library.templates()).into_iter();
        paths.extend(all.filter_map(|path| Some((path.clone(), disk::dialect_of(&path)?))));
        paths
            .retain(|(path, _)| library.store.read(path, "").is_ok_and(|text| text.contains(word)));
        let files = paths.iter().filter_map(|(path, dialect)| others.load(path, *dialect).ok());
        files.chain(self.sources.iter().cloned()).collect()
    }

    fn search(&mut self, name: &str) -> Uses {
        let mut uses = Uses::default();
        for mention in
            self.files_with(name).iter().flat_map(|loaded| loaded.file.mentions_of_argument(name))
        {
            match mention {
                Mention::With => uses.is_set_by_with = true,
                Mention::ToContent => uses.is_passed_to_content = true,
                Mention::Optional(tag) => uses.templates.push(identity(&self.others, tag)),
                Mention::Passed(template, tag) => {
                    let found = self.others.find(&template, tag).ok().flatten();
                    uses.templates.extend(found.map(|found| identity(&self.others, found.end())));
                }
            }
        }
        uses
    }
}
