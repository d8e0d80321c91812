//! One render of a loaded template.
//!
//! Inclusions are expanded before rendering, so that each is checked and escaped for its place. One
//! that data names is not known then. A render that meets a new name notes it, and starts again
//! with the template prepared for that name too.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::collections::{HashMap, HashSet};
use std::io;
use std::sync::Arc;

use bumpalo::Bump;
use spacebars_core::buffer::Buffer;
use spacebars_core::error::ErrorInternals;
use spacebars_core::helper::variables::track_variables;
use spacebars_core::regions::fragment::write_fragments;
use spacebars_core::status::Status;
use spacebars_core::value::ValueInternals;
use spacebars_core::{Error, ErrorKind, Value, failed_text};
use spacebars_files::{Library, Origin};

use super::arguments::Invocation;
use super::cache::Cache;
use super::data::Copier;
use super::linker::Callee;
use super::needs;
use super::prepared::{Choices, Prepared, Subject};
use super::saved::SavedData;
use super::state::State;
use crate::host::{Host, Request};
use crate::limits::Limit;
use crate::mistake::Mistake;
use crate::run::Run;
use crate::run::arena::with_arena;
use crate::stack::with_room_for;

/// How many different partials one render may have to be prepared for.
const MOST_NAMES: usize = 256;
/// How many choices that may make, where each tag counts with each of its names. No more would fit
/// in a page.
const MOST_CHOICES: usize = 1 << 17;
/// How often one render may start again. Each time finds the names of one more level of inclusions.
const MOST_PASSES: usize = 32;

/// Copies the data of a render. Only this is generic, so that users compile the rest once.
pub(super) type Data<'d> = &'d dyn for<'a> Fn(&Copier<'a>) -> Result<Value<'a>, serde_json::Error>;

/// Answers the calls of one pass over a template.
struct HelperHost<'a> {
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

impl HelperHost<'_> {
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

impl Host for HelperHost<'_> {
    fn call(&self, call: usize, request: &Request<'_>, buffer: &mut Buffer<'_>) {
        let site = buffer.status.at(request.position);
        match &self.prepared.targets[call] {
            Callee::Helper(helper, binding) => {
                (helper.run)(&Invocation { request, binding, site }, buffer)
            }
            Callee::NamesTemplate(inlines, origin) => {
                let ask = |name: &str| match name.len() {
                    1..=1024 => self.names_template(name, inlines, origin, request.position),
                    _ => Ok(false),
                };
                let exists = site.ok(request.argument(0).with_text(ask).flatten());
                request.truth(buffer, exists == Some(true));
            }
            Callee::Refusal(diagnostic) => buffer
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
    pub subject: Subject<'a>,
    pub data: Data<'a>,
    /// The fragments that are wanted, unless the whole is.
    pub fragments: Option<&'a [String]>,
    /// How deep the values nested, of which a status may hold copies.
    pub levels: Cell<usize>,
}

impl Render<'_> {
    fn copy<'a>(&self, copier: &Copier<'a>) -> Result<Value<'a>, Error> {
        let limits = self.state.limits;
        (self.data)(copier).map_err(|cause| match copier.levels() > limits.depth {
            true => limits.passed(Limit::Nesting),
            false => Error::data("the data has no JSON form").because(cause),
        })
    }

    /// All of the data that a later render may read.
    pub fn saved_data(&self) -> Result<SavedData, Error> {
        let prepared = self.cache.main(self.state, self.subject)?.prepared;
        let everything = needs::everything();
        let needs = if prepared.has_chosen_partials() { &everything[..] } else { &prepared.needs };
        with_arena(|arena| {
            let copier = Copier::new(arena, needs, prepared.is_strict, self.state.limits.depth);
            self.copy(&copier).map(SavedData::of)
        })
    }

    /// Renders to `buffer`, and gives each new name that a dynamic inclusion needs, with its
    /// position. It takes from the `steps` that are left to all the passes of this render.
    fn pass(
        &self,
        prepared: &Prepared,
        steps: &mut usize,
        arena: &Bump,
        buffer: &mut Buffer<'_>,
    ) -> Vec<(String, String)> {
        let helpers = HelperHost { state: self.state, prepared, dynamic: RefCell::new(None) };
        let copier =
            Copier::new(arena, &prepared.needs, prepared.is_strict, self.state.limits.depth);
        let mut write = |buffer: &mut Buffer<'_>| match self.copy(&copier) {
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
            Err(error) => buffer.status.fail(error),
        };
        #[cfg(feature = "fluent")]
        let mut write = |buffer: &mut Buffer<'_>| match prepared.own_messages.clone() {
            Some(own) => {
                spacebars_core::ProvidedValues::current().with(own).during(|| write(buffer))
            }
            None => write(buffer),
        };
        match self.fragments.map(|names| (names, prepared.require_fragments(names))) {
            None => write(buffer),
            Some(([], _)) => {}
            Some((_, Err(error))) => buffer.status.fail(error),
            Some((names, Ok(()))) => {
                write_fragments(buffer, names.iter().cloned().map(Cow::Owned).collect(), write)
            }
        }
        let Some(dynamic) = helpers.dynamic.into_inner() else { return Vec::new() };
        dynamic.tried.into_iter().filter_map(|(choice, exists)| exists.then_some(choice)).collect()
    }

    /// What became of a pass.
    fn end(&self, status: Status) -> Result<(), Error> {
        with_room_for(self.levels.get(), move || { status }.result())
    }

    /// The page, and the version of the template that gave it.
    pub fn to_string(&self) -> Result<(String, Arc<Prepared>), Error> {
        let &Self { state, cache, subject, .. } = self;
        let mut version = cache.main(state, subject)?;
        let mut steps = state.limits.steps;
        let mut own = Choices::default();
        for pass in 0..=MOST_PASSES {
            let prepared = &version.prepared;
            let mut text = String::with_capacity(prepared.size.capacity());
            let status = Status::default();
            let new = with_arena(|arena| {
                self.pass(prepared, &mut steps, arena, &mut Buffer::new(&mut text, &status))
            });
            let result = self.end(status);
            if new.is_empty() {
                cache.keep(state, subject, &version);
                result?;
                if self.fragments.is_none() {
                    prepared.size.learn(&mut text);
                }
                return Ok((text, version.prepared));
            }
            if pass == 0 {
                // What this pass found depends on earlier renders. Passing a limit must not.
                steps = state.limits.steps;
            }
            own.extend(new);
            if own.iter().map(|(_, name)| name).collect::<HashSet<_>>().len() > MOST_NAMES {
                return Err(too_many("new names", MOST_NAMES));
            }
            version = cache.having(state, subject, &own)?;
        }
        let message = format!(
            "the inclusions that data chooses nest deeper than the limit of {MOST_PASSES} new names"
        );
        Err(Error::new(ErrorKind::Limit, message))
    }

    pub fn to_writer(&self, writer: &mut dyn io::Write) -> Result<(), Error> {
        let prepared = self.cache.main(self.state, self.subject)?.prepared;
        if prepared.has_chosen_partials() {
            let written = writer.write_all(self.to_string()?.0.as_bytes());
            return written.map_err(|cause| {
                Error::new(ErrorKind::Io, "the page could not be written").caused_by(cause)
            });
        }
        let mut text = String::new();
        let status = Status::default();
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
