//! Tells whether a name of an edited template is a helper's.
//!
//! rustc has answered that for the names of the compiled template. For any other, the crate's
//! source says whether it may be, and then only a new build can tell.

use std::cell::OnceCell;
use std::collections::HashSet;
use std::path::Path;

use spacebars_core::helper::resolve::{Facts, Home};
use spacebars_shared::builtins::Builtin;
use spacebars_syntax::accessors::{Mention, Reach};
use spacebars_syntax::snake_case;

/// A name, the template that it is written in, and what it can find.
pub(super) type Sought = (String, Option<String>, Reach);

pub(super) struct Helpers<'a> {
    /// What rustc found for each name that the compiled template has.
    found: Vec<(Sought, Option<Facts>)>,
    /// The crate's folder.
    folder: &'a Path,
    /// The names that its source may declare helpers with. They are read once one is needed.
    declared: OnceCell<Declared>,
    /// The names in the option `helpers(...)`.
    listed: &'a [&'a str],
}

/// What a name comes to: the helper, the template that this belongs to, and the context that it
/// reads.
pub(super) type Resolution<'a> = (&'a str, Option<&'a str>, Option<u64>);

impl<'a> Helpers<'a> {
    pub fn new(
        found: Vec<(Sought, Option<Facts>)>,
        folder: &'a Path,
        listed: &'a [&'a str],
    ) -> Self {
        Self { found, folder, declared: OnceCell::new(), listed }
    }

    /// What rustc found for the name of `mention`, in each template that has it.
    fn rows(&self, mention: &Mention) -> impl Iterator<Item = &(Sought, Option<Facts>)> + Clone {
        let reach = mention.reach.max(Reach::Bare);
        self.found.iter().filter(move |((name, _, own), _)| *name == mention.name && *own == reach)
    }

    /// Whether `mention` may be a helper's, though rustc was not asked about it.
    pub fn is_unsure(&self, mention: &Mention) -> bool {
        let mut rows = self.rows(mention);
        if rows.clone().any(|((_, template, _), _)| *template == mention.template) {
            return false;
        }
        let is_asked_elsewhere = rows.clone().next().is_some();
        if !is_asked_elsewhere
            && self.listed.iter().any(|listed| snake_case(listed) == mention.name)
        {
            return true;
        }
        // A helper that was found in another template is found here too.
        if rows.any(|(_, facts)| facts.is_some_and(|facts| facts.home != Home::Template)) {
            return false;
        }
        let declared = self.declared.get_or_init(|| {
            let mut declared = Declared::default();
            declared.gather(self.folder);
            declared
        });
        let has =
            |names: &HashSet<String>| names.contains(&mention.name) || names.contains(ANY_NAME);
        if is_asked_elsewhere {
            return has(&declared.for_one_template);
        }
        has(&declared.all) || mention.reach == Reach::Called && has(&declared.imported)
    }

    pub fn find(&self, mention: &Mention) -> Option<Facts> {
        let mut rows = self.rows(mention);
        let facts = match rows.clone().find(|((_, template, _), _)| *template == mention.template) {
            Some((_, facts)) => (*facts)?,
            None => {
                rows.find_map(|(_, facts)| facts.filter(|facts| facts.home != Home::Template))?
            }
        };
        let is_found = match mention.reach {
            Reach::Called => true,
            Reach::Bare => facts.is_bare,
            Reach::Own => facts.is_bare && facts.home != Home::Free,
        };
        is_found.then_some(facts)
    }

    pub fn resolve<'m>(&self, mentions: &'m [Mention]) -> Vec<Resolution<'m>> {
        let resolution = |mention: &'m Mention| {
            let is_call = mention.reach == Reach::Called;
            let Some(facts) = self.find(mention) else {
                // It is a method of the context, or the data after all.
                let may_be_method = is_call && Builtin::named(&mention.name).is_none();
                return may_be_method.then_some(("", None, Some(mention.context)));
            };
            let template = mention.template.as_deref().filter(|_| facts.home == Home::Template);
            Some((
                &*mention.name,
                template,
                (is_call && facts.reads_context).then_some(mention.context),
            ))
        };
        mentions.iter().filter_map(resolution).collect()
    }
}

/// Stands for the name of a function that a macro declares, which may be any.
const ANY_NAME: &str = "$";

/// The names that helpers may have. It errs on the side of too many.
#[derive(Default)]
struct Declared {
    all: HashSet<String>,
    /// Those that may be in a `#[helpers(template = "…")]`.
    for_one_template: HashSet<String>,
    /// What a `use` brings in, which may be a helper of another crate.
    imported: HashSet<String>,
}

impl Declared {
    /// Reads the Rust files under `folder`.
    fn gather(&mut self, folder: &Path) {
        for entry in folder.read_dir().into_iter().flatten().flatten() {
            let path = entry.path();
            let name = entry.file_name();
            let is_ours = !name.as_encoded_bytes().starts_with(b".")
                && name != "target"
                && name != "node_modules";
            if is_ours && entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                self.gather(&path);
            } else if path.extension().is_some_and(|extension| extension == "rs") {
                let code = std::fs::read_to_string(path).unwrap_or_default().replace("r#", "");
                self.read_imports(&code);
                if code.contains("helper") {
                    self.read_functions(&code);
                }
            }
        }
    }

    fn read_imports(&mut self, code: &str) {
        for import in code.split("use ").skip(1).filter_map(|rest| Some(rest.split_once(';')?.0)) {
            let origin = words(import).next().unwrap_or_default();
            if ["serde_json", "spacebars", "std"].contains(&origin) {
                continue;
            }
            // What the crate's own modules declare is known.
            if import.contains('*') && !["crate", "self", "super"].contains(&origin) {
                self.imported.insert(ANY_NAME.to_owned());
            }
            self.imported.extend(words(import).map(str::to_owned));
        }
    }

    fn read_functions(&mut self, code: &str) {
        // These stand before the name in `fn name` and in `#[helper(global = "name")]`.
        let declared = words(code)
            .zip(words(code).skip(1))
            .filter(|(before, _)| ["fn", "global"].contains(before));
        let names = declared.map(|(_, name)| match name.starts_with(ANY_NAME) {
            true => ANY_NAME.to_owned(),
            false => snake_case(name),
        });
        if code.contains("helpers(") {
            self.for_one_template.extend(names.clone());
        }
        self.all.extend(names);
    }
}

fn words(code: &str) -> impl Iterator<Item = &str> + Clone {
    code.split(|c: char| !c.is_alphanumeric() && !"_$-".contains(c)).filter(|word| !word.is_empty())
}
