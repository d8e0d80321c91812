//! One render of a loaded template.
//!
//! Inclusions are expanded before rendering, so that each is checked and escaped for its place. One
//! that data names is not known then. A render that meets a new name notes it, and starts again
//! with the template prepared for that name too.

use std::cell::RefCell;
use std::collections::HashMap;
use std::io;
use std::sync::{Arc, PoisonError, RwLock};

use bumpalo::Bump;
use spacebars_core::buffer::Buffer;
use spacebars_core::helper::variables::track_variables;
use spacebars_core::status::Status;
use spacebars_core::{Error, ErrorKind, Value, failed_text};
use spacebars_files::{Library, Origin};
use spacebars_syntax::ir::Media;

use super::arguments::Invocation;
use super::data::Copier;
use super::linker::Target;
use super::prepared::{Choices, Prepared, Text};
use super::state::State;
use crate::host::{Host, Request};
use crate::limits::Limit;
use crate::mistake::Mistake;
use crate::run::Run;
use crate::run::arena::with_arena;

/// How many names the dynamic inclusions of one template may be given, and how many one render may try.
const MOST_CHOICES: usize = 256;
/// How often one render may start again. Each time finds the names of one more level of inclusions.
const MOST_PASSES: usize = 32;

/// The templates that have been prepared since the registry last changed, by name.
#[derive(Default)]
pub(super) struct Cache(RwLock<HashMap<String, Arc<Prepared>>>);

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
        let mut dynamic = self.dynamic.borrow_mut();
        let Dynamic { library, tried } = &mut **dynamic.get_or_insert_with(|| {
            Box::new(Dynamic { library: self.state.library(), tried: HashMap::new() })
        });
        if tried.len() >= MOST_CHOICES {
            return Err(too_many_choices());
        }
        let exists = || inlines.iter().any(|inline| inline == name) || library.has(name, origin);
        Ok(*tried.entry((position.to_owned(), name.to_owned())).or_insert_with(exists))
    }
}

fn too_many_choices() -> Error {
    let message = format!(
        "the inclusions that data chooses were given more different names than the limit of {MOST_CHOICES}"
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
}

impl Render<'_> {
    fn prepared(&self) -> Result<Arc<Prepared>, Error> {
        let known = match self.text {
            Text::Named(name) => {
                self.cache.0.read().unwrap_or_else(PoisonError::into_inner).get(name).cloned()
            }
            Text::Given(_) => None,
        };
        known.map_or_else(|| self.prepare(Choices::new()), Ok)
    }

    #[cold]
    fn prepare(&self, choices: Choices) -> Result<Arc<Prepared>, Error> {
        let prepared = self.state.prepare(self.text, self.state.options_for(self.text), choices);
        let prepared =
            Arc::new(prepared.map_err(|mistakes| mistakes[0].error(ErrorKind::Template))?);
        if let Text::Named(name) = self.text {
            self.cache
                .0
                .write()
                .unwrap_or_else(PoisonError::into_inner)
                .insert(name.to_owned(), prepared.clone());
        }
        Ok(prepared)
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
        match (self.data)(&Copier {
            arena,
            needs: &prepared.needs,
            keeps_names: prepared.is_strict,
        }) {
            Ok(root) => {
                let _tracking = track_variables(prepared.reads_variables);
                let mut run =
                    Run::new(&prepared.code, root, arena, buffer.status, self.state.limits);
                run.is_strict = prepared.is_strict;
                run.steps_left.set(*steps);
                failed_text::watching(buffer, |buffer| run.render(&helpers, buffer));
                *steps = run.steps_left.get();
            }
            Err(cause) => {
                buffer.status.fail(Error::data("the data has no JSON form").because(cause))
            }
        }
        let Some(dynamic) = helpers.dynamic.into_inner() else { return Vec::new() };
        dynamic.tried.into_iter().filter_map(|(choice, exists)| exists.then_some(choice)).collect()
    }

    /// The template with the `new` choices too.
    fn extended(
        &self,
        prepared: &Prepared,
        new: Vec<(String, String)>,
    ) -> Result<Arc<Prepared>, Error> {
        let mut choices = prepared.choices.clone();
        for (position, name) in new {
            choices.entry(position).or_default().insert(name);
        }
        let count: usize = choices.values().map(|names| names.len()).sum();
        if count <= MOST_CHOICES { self.prepare(choices) } else { Err(too_many_choices()) }
    }

    pub fn to_string(&self) -> Result<(String, Media), Error> {
        let (mut prepared, mut steps) = (self.prepared()?, self.state.limits.steps);
        let mut has_earlier_choices = !prepared.choices.is_empty();
        for _ in 0..MOST_PASSES {
            let (mut text, status) =
                (String::with_capacity(prepared.size.capacity()), Status::default());
            let new = with_arena(|arena| {
                self.pass(&prepared, &mut steps, arena, &mut Buffer::new(&mut text, &status))
            });
            if new.is_empty() {
                status.result()?;
                prepared.size.learn(&mut text);
                return Ok((text, prepared.code.media));
            }
            prepared = match self.extended(&prepared, new) {
                // The names that earlier renders needed may be what is too much.
                Err(_) if std::mem::take(&mut has_earlier_choices) => {
                    self.prepare(Choices::new())?
                }
                extended => extended?,
            };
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
        limited
            .left
            .map_or_else(|| Err(self.state.limits.passed(Limit::Output)), |_| status.result())
    }
}
