//! One loaded template, ready to be rendered, and the check of them all.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::{Path, PathBuf};

use spacebars_core::buffer::SizeHint;
use spacebars_core::error::quoted;
use spacebars_core::{Error, ErrorKind};
use spacebars_files::{Library, Outermost};
use spacebars_syntax::{Diagnostic, Dialect, Loader, Sources, Span, Template, nearest};

use super::linker::{Callee, HelperLinker};
use super::needs::{self, Need};
use super::options::Options;
use super::state::{State, holds_messages, name_of};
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

/// What a render is of.
#[derive(Clone, Copy)]
pub(super) enum Subject<'a> {
    /// A template's name. After a `#` may follow that of a `<template>` or an inline partial in it.
    Named(&'a str),
    /// A text that has not been added.
    Given(&'a str),
}

impl<'a> Subject<'a> {
    /// The name that it is kept under, unless it is rendered only once.
    pub fn name(self) -> Option<&'a str> {
        if let Self::Named(name) = self { Some(name) } else { None }
    }
}

pub(super) struct Prepared {
    pub code: Code,
    pub targets: Vec<Callee>,
    /// The texts that the refusals among the targets quote.
    pub sources: Sources,
    /// The files on disk that it was read from. A registry has none.
    pub files: Vec<PathBuf>,
    /// Each `..` that is sure to give nothing. It renders, but a check reports it.
    dead_ends: Vec<Diagnostic>,
    pub needs: Vec<Need>,
    pub choices: Choices,
    pub is_strict: bool,
    /// Whether any of its helpers asks for the `@` variables.
    pub reads_variables: bool,
    pub size: SizeHint,
    #[cfg(feature = "fluent")]
    pub own_messages: Option<spacebars_core::fluent::LoadedMessages>,
    /// About how many bytes preparing it took.
    pub weight: usize,
}

impl Prepared {
    /// Fails unless it has a fragment for each of `names`.
    pub fn require_fragments(&self, names: &[String]) -> Result<(), Error> {
        let known = || self.code.regions.iter().map(|own| &**own).filter(|own| !own.is_empty());
        let Some(unknown) = names.iter().find(|name| known().all(|own| own != *name)) else {
            return Ok(());
        };
        let near = nearest(unknown, known()).map(|near| format!("; did you mean `{near}`?"));
        let message =
            format!("the template has no fragment {}{}", quoted(unknown), near.unwrap_or_default());
        Err(Error::new(ErrorKind::Template, message))
    }

    /// Whether data names any of its partials.
    pub fn has_chosen_partials(&self) -> bool {
        self.targets.iter().any(|target| matches!(target, Callee::NamesTemplate(..)))
    }
}

/// What a check learns of `..`. One that leads out of a file is a mistake only if nothing can
/// include that file.
#[derive(Default)]
struct DeadEnds {
    /// Each with the file that was checked.
    found: Vec<(PathBuf, Mistake)>,
    included: HashSet<PathBuf>,
    /// Whether data names a partial anywhere, which can thus be any file.
    data_chooses: bool,
}

struct WithChoices<'a>(&'a mut Library, &'a Choices);

impl Loader for WithChoices<'_> {
    fn find(&mut self, name: &str, from: Span) -> Result<Option<Template>, Diagnostic> {
        self.0.find(name, from)
    }

    fn not_found(&mut self, name: &str, from: Span) -> Diagnostic {
        self.0.not_found(name, from)
    }

    #[cfg(feature = "fluent")]
    fn messages(&mut self) -> Option<Result<spacebars_syntax::fluent::Messages, Diagnostic>> {
        self.0.read_messages()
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
        let as_part = || {
            let files = self.contents.files_with_template(name);
            files.first().map(|file| format!("{}#{name}", name_of(file)))
        };
        let near = with_extension.map(str::to_owned).or_else(as_part);
        match near.or_else(|| nearest(name, names()).map(str::to_owned)) {
            Some(near) => error.help(format!("did you mean `{near}`?")),
            None => error,
        }
    }

    /// The outermost text, and the name of the part of it that is meant.
    fn open(
        &self,
        subject: Subject<'_>,
        options: Options,
        library: &mut Library,
    ) -> Result<(Outermost, Option<String>), Diagnostic> {
        let (outermost, part) = match subject {
            Subject::Given(text) => (
                Outermost::of_text(
                    library,
                    ONE_OFF.to_owned(),
                    text.strip_prefix('\u{feff}').unwrap_or(text).to_owned(),
                    options.dialect(),
                )?,
                None,
            ),
            Subject::Named(name) => match self.split(name) {
                (file, part) if self.folder.is_some() || self.entries.contains_key(file) => {
                    (Outermost::at(library, file, options.dialect())?, part)
                }
                (file, _) => return Err(self.unknown_name(file)),
            },
        };
        if outermost.dialect == Dialect::Spacebars && !(options.escape && options.check_html) {
            let error = Diagnostic::unplaced(
                "`escape` and `check_html` can only be off for Handlebars, since Spacebars is \
                 always checked HTML",
            );
            return Err(
                error.help("end the template's name in `.hbs`, or set the option `handlebars`")
            );
        }
        Ok((outermost, part.map(str::to_owned)))
    }

    /// # Errors
    ///
    /// At least one mistake.
    pub(super) fn prepare(
        &self,
        subject: Subject<'_>,
        choices: Choices,
        library: &mut Library,
    ) -> Result<Prepared, Vec<Mistake>> {
        let options =
            subject.name().map_or(self.options, |name| self.options_of(self.split(name).0));
        with_room(|| {
            let opened = self.open(subject, options, library);
            let template = opened.and_then(|(outermost, part)| outermost.choose(part));
            self.link(template, options, choices, library)
        })
    }

    /// Lowers `template` and finds its helpers.
    fn link(
        &self,
        template: Result<Template, Diagnostic>,
        options: Options,
        choices: Choices,
        library: &mut Library,
    ) -> Result<Prepared, Vec<Mistake>> {
        let lowered = template.and_then(|template| {
            spacebars_syntax::lower(
                &template,
                &self.for_lowering(options),
                &mut WithChoices(library, &choices),
            )
        });
        let mut program = lowered.map_err(|error| vec![Mistake::of(&error, &library.sources)])?;
        if program.has_fragments() {
            program.guard();
        }
        let mut linker = HelperLinker {
            helpers: &self.helpers,
            advice: match self.folder {
                Some(_) => "this command has only the built-in helpers; put the value in the data",
                None => "a program adds one with `Registry::helper` or `Registry::closure`",
            },
            library,
            targets: Vec::new(),
            logical: Default::default(),
            mistakes: Vec::new(),
            dead_ends: Some(Vec::new()),
        };
        let code = prepare(&program, &mut linker);
        linker.refuse_components(&program.missing_partials);
        if !linker.mistakes.is_empty() {
            return Err(linker.mistakes);
        }
        #[cfg(feature = "fluent")]
        let own_messages = super::own_messages::of(linker.library);
        let quoted = linker.targets.iter().filter_map(|target| match target {
            Callee::Refusal(diagnostic) => Some(diagnostic.span()?.file),
            _ => None,
        });
        let on_disk = if self.folder.is_some() { linker.library.contents() } else { &[] };
        Ok(Prepared {
            files: on_disk.iter().map(|(path, _)| path.clone()).collect(),
            sources: linker.library.sources.only(quoted.collect()),
            // Where a template includes itself, the inner copies have more contexts.
            dead_ends: linker.dead_ends.filter(|_| code.functions.is_empty()).unwrap_or_default(),
            needs: needs::of(&code),
            #[cfg(feature = "fluent")]
            own_messages,
            code,
            reads_variables: linker.targets.iter().any(Callee::reads_variables),
            targets: linker.targets,
            choices,
            is_strict: options.strict,
            size: SizeHint::new(0),
            weight: program.weight,
        })
    }

    /// The mistakes in all parts of the template `name`.
    fn mistakes_in(&self, name: &str, library: &mut Library, ends: &mut DeadEnds) -> Vec<Mistake> {
        let mut options = self.options_of(name);
        options.check_balance &= self.is_page(name);
        library.start_page();
        let parts = match self.open(Subject::Named(name), options, library) {
            Ok((outermost, _)) => outermost.parts(),
            Err(error) => vec![Err(error)],
        };
        // The templates of one file may include each other.
        let is_alone = parts.len() == 1;
        let mut mistakes = Vec::new();
        for part in parts {
            match self.link(part, options, Choices::default(), library) {
                Ok(prepared) => {
                    let found = prepared.dead_ends.iter().filter(|_| is_alone);
                    let found = found.map(|end| Mistake::of(end, &library.sources));
                    ends.found.extend(found.map(|mistake| (name.into(), mistake)));
                    ends.data_chooses |= prepared.has_chosen_partials();
                }
                Err(found) => mistakes.extend(found),
            }
        }
        let files = library.contents().iter().map(|(path, _)| path);
        ends.included.extend(files.filter(|path| *path != Path::new(name)).cloned());
        mistakes
    }

    /// The mistakes in every template. A partial is judged within its pages, if they are sound.
    pub(super) fn check(&self) -> Vec<Mistake> {
        let (pages, partials): (Vec<_>, Vec<_>) = self
            .entries
            .keys()
            .filter(|name| !holds_messages(name))
            .partition(|name| self.is_page(name));
        let mut mistakes = Vec::new();
        let mut sound = HashSet::new();
        let mut ends = DeadEnds::default();
        with_room(|| {
            let library = &mut self.library();
            #[cfg(feature = "fluent")]
            mistakes.extend(
                library.errors_in_messages().iter().map(|own| Mistake::of(own, &library.sources)),
            );
            for name in pages.into_iter().chain(partials) {
                if self.is_page(name) || !sound.contains(Path::new(name)) {
                    let found = self.mistakes_in(name, library, &mut ends);
                    if found.is_empty() {
                        sound.extend(library.contents().iter().map(|(path, _)| path.clone()));
                    }
                    mistakes.extend(found);
                }
            }
        });
        ends.found.retain(|(page, _)| !ends.data_chooses && !ends.included.contains(page));
        mistakes.extend(ends.found.into_iter().map(|(_, mistake)| mistake));
        // A mistake in a partial is met once for each page that includes it.
        let mut seen = HashSet::new();
        mistakes.retain(|mistake| seen.insert(mistake.identity()));
        mistakes
    }
}
