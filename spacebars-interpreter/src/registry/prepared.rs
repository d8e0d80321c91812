//! One loaded template, ready to be rendered, and the check of them all.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::{Path, PathBuf};

use spacebars_core::buffer::SizeHint;
use spacebars_files::{Library, Outermost};
use spacebars_syntax::{Diagnostic, Dialect, Loader, Sources, Span, Template, nearest};

use super::linker::{HelperLinker, Target};
use super::needs::{self, Need};
use super::options::Options;
use super::state::State;
use crate::code::Code;
use crate::mistake::Mistake;
use crate::prepare::prepare;
use crate::stack::with_room;

/// What errors call a text that has no name.
pub(super) const ONE_OFF: &str = "<source>";

/// The names that dynamic inclusions have been given, by the position of each tag.
#[derive(Clone, Default)]
pub(super) struct Choices(BTreeMap<String, BTreeSet<String>>);

impl Choices {
    /// Each tag with each of its names.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().flat_map(|(tag, names)| names.iter().map(move |name| (&**tag, &**name)))
    }

    pub fn has(&self, tag: &str, name: &str) -> bool {
        self.0.get(tag).is_some_and(|names| names.contains(name))
    }

    pub fn includes(&self, other: &Self) -> bool {
        other.iter().all(|(tag, name)| self.has(tag, name))
    }

    pub fn extend(&mut self, new: impl IntoIterator<Item = (String, String)>) {
        for (tag, name) in new {
            self.0.entry(tag).or_default().insert(name);
        }
    }
}

/// The text that is rendered.
#[derive(Clone, Copy)]
pub(super) enum Text<'a> {
    /// A template's name. After a `#` may follow that of a `<template>` or an inline partial in it.
    Named(&'a str),
    Given(&'a str),
}

pub(super) struct Prepared {
    pub code: Code,
    pub targets: Vec<Target>,
    /// What the refusals among those quote.
    pub sources: Sources,
    pub needs: Vec<Need>,
    pub choices: Choices,
    pub is_strict: bool,
    /// Whether any of its helpers asks for the `@` variables.
    pub reads_variables: bool,
    pub size: SizeHint,
    /// About how many bytes preparing it took.
    pub weight: usize,
    /// The templates that it is made of.
    files: Vec<PathBuf>,
}

struct WithChoices<'a>(&'a mut Library, &'a Choices);

impl Loader for WithChoices<'_> {
    fn find(&mut self, name: &str, from: Span) -> Result<Option<Template>, Diagnostic> {
        self.0.find(name, from)
    }

    fn not_found(&mut self, name: &str, from: Span) -> Diagnostic {
        self.0.not_found(name, from)
    }

    fn choices(&mut self, tag: Span) -> Option<Vec<String>> {
        Some(self.1.0.get(&self.0.sources.position(tag)).into_iter().flatten().cloned().collect())
    }
}

impl State {
    /// The template in `name`, and the name of a part of it.
    fn split<'n>(&self, name: &'n str) -> (&'n str, Option<&'n str>) {
        let split = name.rsplit_once('#').filter(|_| !self.entries.contains_key(name));
        split.map_or((name, None), |(file, part)| (file, Some(part)))
    }

    fn unknown_name(&self, name: &str) -> Diagnostic {
        let names = || self.entries.keys().map(String::as_str);
        let with_extension = names()
            .find(|known| known.strip_prefix(name).is_some_and(|rest| rest.starts_with('.')));
        let error = Diagnostic::unplaced(format!("there is no template named `{name}`"));
        match with_extension.or_else(|| nearest(name, names())) {
            Some(near) => error.help(format!("did you mean `{near}`?")),
            None => error,
        }
    }

    fn template(
        &self,
        text: Text<'_>,
        options: Options,
        library: &mut Library,
    ) -> Result<Template, Diagnostic> {
        let (outermost, part) = match text {
            Text::Given(text) => (
                Outermost::of_text(
                    library,
                    ONE_OFF.to_owned(),
                    text.to_owned(),
                    options.dialect(),
                )?,
                None,
            ),
            Text::Named(name) => match self.split(name) {
                (file, part) if self.folder.is_some() || self.entries.contains_key(file) => {
                    (Outermost::at(library, file, options.dialect())?, part)
                }
                (file, _) => return Err(self.unknown_name(file)),
            },
        };
        if outermost.dialect == Dialect::Spacebars && !(options.escape && options.check_html) {
            let error = Diagnostic::unplaced(
                "`escape` and `check_html` can only be off for Handlebars, since Spacebars is always checked HTML",
            );
            return Err(
                error.help("end the template's name in `.hbs`, or set the option `handlebars`")
            );
        }
        outermost.choose(part.map(str::to_owned))
    }

    pub(super) fn options_for(&self, text: Text<'_>) -> Options {
        match text {
            Text::Named(name) => self.options_of(self.split(name).0),
            Text::Given(_) => self.options,
        }
    }

    /// # Errors
    ///
    /// At least one mistake.
    pub(super) fn prepare(
        &self,
        text: Text<'_>,
        options: Options,
        choices: Choices,
    ) -> Result<Prepared, Vec<Mistake>> {
        with_room(|| {
            let library = &mut self.library();
            let lowered = self.template(text, options, library).and_then(|template| {
                spacebars_syntax::lower(
                    &template,
                    &self.for_lowering(options),
                    &mut WithChoices(library, &choices),
                )
            });
            let program = lowered.map_err(|error| vec![Mistake::of(&error, &library.sources)])?;
            let files = library.contents().iter().map(|(path, _)| path.clone()).collect();
            let mut linker = HelperLinker {
                helpers: &self.helpers,
                library,
                targets: Vec::new(),
                logical: Default::default(),
                mistakes: Vec::new(),
            };
            let code = prepare(&program, &mut linker);
            if !linker.mistakes.is_empty() {
                return Err(linker.mistakes);
            }
            Ok(Prepared {
                needs: needs::of(&code),
                code,
                reads_variables: linker.targets.iter().any(Target::reads_variables),
                targets: linker.targets,
                sources: std::mem::take(&mut linker.library.sources),
                choices,
                is_strict: options.strict,
                size: SizeHint::new(0),
                weight: program.weight,
                files,
            })
        })
    }

    /// The names to render in order to reach all of the template `name`.
    fn parts_of(&self, name: &str) -> Vec<String> {
        let outermost = with_room(|| {
            let outermost =
                Outermost::at(&mut self.library(), name, self.options_of(name).dialect()).ok()?;
            let parts = outermost.fragment_names().map(|part| format!("{name}#{part}"));
            let parts: Vec<String> =
                parts.filter(|_| outermost.dialect == Dialect::Spacebars).collect();
            Some((parts, outermost.choose(None).is_ok()))
        });
        let (mut parts, has_whole) = outermost.unwrap_or_default();
        if has_whole || parts.is_empty() {
            parts.insert(0, name.to_owned());
        }
        parts
    }

    /// The mistakes in every template. A partial is judged within its pages, if they are sound.
    pub(super) fn check(&self) -> Vec<Mistake> {
        let (partials, pages): (Vec<_>, Vec<_>) =
            self.entries.keys().partition(|name| self.includers(name).next().is_some());
        let (mut mistakes, mut sound) = (Vec::new(), HashSet::new());
        for (name, is_page) in pages
            .into_iter()
            .map(|name| (name, true))
            .chain(partials.into_iter().map(|name| (name, false)))
        {
            let mut options = self.options_of(name);
            options.check_balance &= is_page;
            if !is_page && sound.contains(Path::new(name)) {
                continue;
            }
            for part in self.parts_of(name) {
                match self.prepare(Text::Named(&part), options, Choices::default()) {
                    Ok(prepared) => sound.extend(prepared.files),
                    Err(found) => mistakes.extend(found),
                }
            }
        }
        // A mistake in a partial is met once for each page that includes it.
        let mut seen = HashSet::new();
        mistakes.retain(|mistake| seen.insert(mistake.identity()));
        mistakes
    }
}
