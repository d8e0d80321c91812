//! One render of a loaded template.
//!
//! Inclusions are expanded before rendering, so that each is checked and escaped for its place. One
//! that data names is not known then. A render that meets a new name notes it, and starts again
//! with the template prepared for that name too.

use std::cell::{Cell, RefCell};
use std::collections::{HashMap, HashSet};
use std::io;
use std::sync::Arc;

use bumpalo::Bump;
use spacebars_core::buffer::Buffer;
use spacebars_core::error::ErrorInternals;
use spacebars_core::helper::variables::track_variables;
use spacebars_core::status::Status;
use spacebars_core::value::ValueInternals;
use spacebars_core::{Error, ErrorKind, Value, failed_text};
use spacebars_files::{Library, Origin};
use spacebars_syntax::ir::Media;

use super::arguments::Invocation;
use super::cache::Cache;
use super::data::Copier;
use super::linker::Target;
use super::prepared::{Choices, Prepared, Text};
use super::state::State;
use crate::host::{Copying, Host, Request};
use crate::limits::Limit;
use crate::mistake::Mistake;
use crate::run::Run;
use crate::run::arena::with_arena;
use crate::stack::with_room_for;

/// How many different partials one render may have to be prepared for.
const MOST_NAMES: usize = 256;
/// How many choices that may make, where each tag counts with each of its names. No more would fit in a page.
const MOST_CHOICES: usize = 1 << 17;
/// About how many passes take as long as preparing their template.
const PASSES_PER_PREPARATION: usize = 16;
/// How often one render may start again. Each time finds the names of one more level of inclusions.
const MOST_PASSES: usize = 32;

/// Copies the data of a render. Only this is generic, so that users compile the rest once.
pub(super) type Data<'d> = &'d dyn for<'a> Fn(&Copier<'a>) -> Result<Value<'a>, serde_json::Error>;

/// Answers the calls of one pass over a template.
struct Helpers<'a> {
    state: &'a State,
    prepared: &'a Prepared,
    dynamic: RefCell<Option<Box<Dynamic>>>,
}

/// What a pass has found out about the names that dynamic inclusions were given.
struct Dynamic {
    library: Library,
    /// By the position of the tag and the name, whether there is such a template.
    tried: HashMap<(String, String), bool>,
}

impl Helpers<'_> {
    fn names_template(
        &self,
        name: &str,
        inlines: &[String],
        origin: &Origin,
        position: &str,
    ) -> Result<bool, Error> {
        if self.prepared.choices.has(position, name) {
            return Ok(true);
        }
        let mut dynamic = self.dynamic.borrow_mut();
        let Dynamic { library, tried } = &mut **dynamic.get_or_insert_with(|| {
            Box::new(Dynamic { library: self.state.library(), tried: HashMap::new() })
        });

        if tried.len() >= MOST_CHOICES {
            return Err(too_many("pairs of a tag and a name", MOST_CHOICES));
        }
        let exists = || {
            inlines.binary_search_by(|inline| inline.as_str().cmp(name)).is_ok()
                || library.has(name, origin)
        };
        Ok(*tried.entry((position.to_owned(), name.to_owned())).or_insert_with(exists))
    }
}

fn too_many(what: &str, limit: usize) -> Error {
    let message = format!(
        "the inclusions that data chooses were given more {what} than the limit of {limit}"
    );
    Error::new(ErrorKind::Limit, message)
}

impl Host for Helpers<'_> {
    fn call(&self, call: usize, request: &Request<'_>, buffer: &mut Buffer<'_>) {
        let site = buffer.status.at(request.position);
        match &self.prepared.targets[call] {
            Target::Helper(helper, binding) => {
                (helper.run)(&Invocation { request, binding, site }, buffer)
            }
            Target::NamesTemplate(inlines, origin) => {
                if request.argument(0).as_str().is_none() {
                    // A list becomes the text of all its items.
                    (request.count_copy)(0, Copying::ToRead);
                }
                let ask = |name: &str| match name.len() {
                    1..=1024 => self.names_template(name, inlines, origin, request.position),
                    _ => Ok(false),
                };
                let exists = site.ok(request.argument(0).with_text(ask).flatten());
                request.truth(buffer, exists == Some(true));
            }
            Target::Refusal(diagnostic) => buffer
                .status
                .fail(Mistake::of(diagnostic, &self.prepared.sources).error(ErrorKind::Template)),
        }
    }
}

/// Stops writing at the limit on output.
struct Limited<'w> {
    writer: &'w mut dyn io::Write,
    /// Absent once that has been passed.
    left: Option<usize>,
}

impl io::Write for Limited<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.left = self.left.and_then(|left| left.checked_sub(bytes.len()));
        self.left.ok_or(io::ErrorKind::FileTooLarge)?;
        self.writer.write_all(bytes).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

/// One render.
pub(super) struct Render<'a> {
    pub state: &'a State,
    pub cache: &'a Cache,
    pub text: Text<'a>,
    pub data: Data<'a>,
    /// How deep the values nested, of which a status may hold copies.
    pub levels: Cell<usize>,
}

impl Render<'_> {
    /// The name that the template is kept under, unless it is rendered only once.
    fn name(&self) -> Option<&str> {
        if let Text::Named(name) = self.text { Some(name) } else { None }
    }

    fn prepared(&self) -> Result<Arc<Prepared>, Error> {
        if let Some(known) = self.name().and_then(|name| self.cache.main(name)) {
            return Ok(known);
        }
        let prepared = self.prepare(Choices::default())?;
        self.name().into_iter().for_each(|name| self.cache.begin(name, prepared.clone()));
        Ok(prepared)
    }

    #[cold]
    fn prepare(&self, choices: Choices) -> Result<Arc<Prepared>, Error> {
        let prepared = self.state.prepare(self.text, self.state.options_for(self.text), choices);
        prepared.map(Arc::new).map_err(|mistakes| mistakes[0].error(ErrorKind::Template))
    }

    /// Keeps a `version` that this render needed, and for which it was prepared if it `is_fresh`.
    fn remember(&self, version: &Arc<Prepared>, is_fresh: bool) {
        // Using an earlier one costs only the pass that found it.
        let cost = if is_fresh { version.weight } else { version.weight / PASSES_PER_PREPARATION };
        let Some(name) = self.name() else { return };
        if let Some(all) = self.cache.add(name, version, cost) {
            // The names that earlier renders needed may be too much, and are then forgotten.
            let merged =
                (!version.choices.includes(&all)).then(|| self.prepare(all).ok()).flatten();
            self.cache.set_main(name, merged.unwrap_or_else(|| version.clone()));
        }
    }

    /// Renders to `buffer`, and gives each new name that a dynamic inclusion needs, with its position.
    /// It takes from the `steps` that are left to all the passes of this render.
    fn pass(
        &self,
        prepared: &Prepared,
        steps: &mut usize,
        arena: &Bump,
        buffer: &mut Buffer<'_>,
    ) -> Vec<(String, String)> {
        let helpers = Helpers { state: self.state, prepared, dynamic: RefCell::new(None) };
        let copier =
            Copier::new(arena, &prepared.needs, prepared.is_strict, self.state.limits.depth);
        match (self.data)(&copier) {
            Ok(root) => {
                let _tracking = track_variables(prepared.reads_variables);
                let mut run =
                    Run::new(&prepared.code, root, arena, buffer.status, self.state.limits);
                run.is_strict = prepared.is_strict;
                run.steps_left.set(*steps);
                run.levels.set(copier.levels());
                failed_text::watching(buffer, |buffer| run.render(&helpers, buffer));
                *steps = run.steps_left.get();
                self.levels.set(self.levels.get().max(run.levels.get()));
            }
            Err(_) if copier.levels() > self.state.limits.depth => {
                buffer.status.fail(self.state.limits.passed(Limit::Nesting))
            }
            Err(cause) => {
                buffer.status.fail(Error::data("the data has no JSON form").because(cause))
            }
        }
        let Some(dynamic) = helpers.dynamic.into_inner() else { return Vec::new() };
        dynamic.tried.into_iter().filter_map(|(choice, exists)| exists.then_some(choice)).collect()
    }

    /// What became of a pass.
    fn end(&self, status: Status) -> Result<(), Error> {
        with_room_for(self.levels.get(), move || { status }.result())
    }

    pub fn to_string(&self) -> Result<(String, Media), Error> {
        let (mut prepared, mut steps) = (self.prepared()?, self.state.limits.steps);
        let (mut own, mut is_fresh) = (Choices::default(), false);
        for pass in 0..=MOST_PASSES {
            let (mut text, status) =
                (String::with_capacity(prepared.size.capacity()), Status::default());
            let new = with_arena(|arena| {
                self.pass(&prepared, &mut steps, arena, &mut Buffer::new(&mut text, &status))
            });
            let result = self.end(status);
            if new.is_empty() {
                if pass > 0 {
                    self.remember(&prepared, is_fresh);
                }
                result?;
                prepared.size.learn(&mut text);
                return Ok((text, prepared.code.media));
            }
            if pass == 0 {
                // What this pass found depends on earlier renders, and whether a limit is passed must not.
                steps = self.state.limits.steps;
            }
            own.extend(new);
            if own.iter().map(|(_, name)| name).collect::<HashSet<_>>().len() > MOST_NAMES {
                return Err(too_many("new names", MOST_NAMES));
            }

            let recent = self.name().and_then(|name| self.cache.recent(name, &own));
            is_fresh = recent.is_none();
            prepared = recent.map_or_else(|| self.prepare(own.clone()), Ok)?;
        }
        let message = format!(
            "the inclusions that data chooses nest deeper than the limit of {MOST_PASSES} new names"
        );
        Err(Error::new(ErrorKind::Limit, message))
    }

    pub fn to_writer(&self, writer: &mut dyn io::Write) -> Result<(), Error> {
        let prepared = self.prepared()?;
        if prepared.targets.iter().any(|target| matches!(target, Target::NamesTemplate(..))) {
            let written = writer.write_all(self.to_string()?.0.as_bytes());
            return written.map_err(|cause| {
                Error::new(ErrorKind::Io, "the page could not be written").caused_by(cause)
            });
        }
        let (mut text, status) = (String::new(), Status::default());
        let mut limited = Limited { writer, left: Some(self.state.limits.output) };
        let mut buffer = Buffer::streaming(&mut text, &status, &mut limited);
        with_arena(|arena| {
            self.pass(&prepared, &mut { self.state.limits.steps }, arena, &mut buffer)
        });
        buffer.flush(0);
        let result = self.end(status);
        limited.left.map_or_else(|| Err(self.state.limits.passed(Limit::Output)), |_| result)
    }
}
