//! A template's files, as they were compiled and as they are now.

use std::path::Path;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use spacebars_core::buffer::Cursor;
use spacebars_core::helper::resolve::Facts;
use spacebars_core::template::Content;
use spacebars_core::{ErrorKind, Value, dev_tools};
use spacebars_files::{Library, Outermost, Store};
use spacebars_syntax::accessors::Plan;
use spacebars_syntax::ir::{Libraries, Media, Program};
use spacebars_syntax::{Balance, Diagnostic, Dialect, Options, Output, Root};

use super::accessors::{Accessors, Frame, Route};
use super::helpers::Helpers;
use super::linker::AccessorLinker;
use super::watch::{Watch, wait_for_saves};
use crate::code::Code;
use crate::limits::Limits;
use crate::mistake::Mistake;
use crate::prepare::prepare;
use crate::run::Run;
use crate::run::arena::with_arena;
use crate::stack::with_room;

/// A programmer's own template is not limited, but its mistakes must not take all the memory.
const LIMITS: Limits = Limits {
    steps: usize::MAX,
    depth: 20_000,
    output: usize::MAX,
    values: 1 << 30,
    are_fixed: true,
};

pub enum Location {
    Path(&'static str),
    Given(&'static str),
}

/// What the macro was given, and what it read.
pub struct Source {
    pub folder: &'static str,
    pub owner: &'static str,
    pub text: Location,
    pub name: Option<&'static str>,
    pub dialect: Option<Dialect>,
    pub output: Output,
    pub balance: Balance,
    pub root: Root,
    pub strip_whitespace: bool,
    pub is_component: bool,
    pub libraries: Libraries,
    pub helpers: &'static [&'static str],
    pub dynamic: &'static [&'static str],
    /// The fields of the template's data.
    pub fields: &'static [&'static str],
    /// Each path with the bytes that were compiled.
    pub files: &'static [(&'static str, &'static [u8])],
    /// The checksum of the plan of accessors that the macro made.
    pub checksum: u64,
    pub cache: Cache,
}

/// What is kept from one render to the next.
#[derive(Default)]
pub struct Cache {
    /// The accessors that were compiled, and the kind of document that they were compiled for.
    plan: OnceLock<Option<(Plan, Media)>>,
    latest: Mutex<Option<Arc<Version>>>,
    /// What the files of messages are read for, if `t` is built in.
    source_language: Option<&'static str>,
}

impl Cache {
    pub const fn new() -> Self {
        Self { plan: OnceLock::new(), latest: Mutex::new(None), source_language: None }
    }

    pub const fn with_source_language(tag: &'static str) -> Self {
        Self { plan: OnceLock::new(), latest: Mutex::new(None), source_language: Some(tag) }
    }
}

/// The files as they were at some time, ready to be rendered.
struct Version {
    prepared: Result<(Code, Vec<Route>), Mistake>,
    /// Absent if the files are the compiled ones, since there are none on disk to read.
    watch: Option<Watch>,
}

impl Source {
    /// `helpers` has what rustc found for each of the plan's helper names.
    pub fn render(
        &self,
        cursor: &mut Cursor<'_, '_>,
        content: Content<'_>,
        helpers: &[Option<Facts>],
        accessors: Accessors<'_>,
    ) {
        let version = self.latest(helpers);
        cursor.with(|buffer| match &version.prepared {
            Ok((code, routes)) => with_arena(|arena| {
                let mut run = Run::new(code, Value::default(), arena, buffer.status, LIMITS);
                run.content = content;
                run.render(&Frame { routes, accessors, outer: None }, buffer);
            }),
            Err(mistake) => buffer.status.fail(mistake.error(ErrorKind::Edit)),
        });
    }

    fn latest(&self, helpers: &[Option<Facts>]) -> Arc<Version> {
        let latest = || self.cache.latest.lock().unwrap_or_else(PoisonError::into_inner);
        let is_current = |version: &Arc<Version>| {
            version
                .watch
                .as_ref()
                .is_none_or(|watch| version.prepared.is_ok() && watch.is_current())
        };
        let known = latest().clone();
        known.filter(is_current).unwrap_or_else(|| {
            let version = Arc::new(with_room(|| self.read(helpers)));
            latest().insert(version).clone()
        })
    }

    fn compiled_files(&self) -> Library {
        let contents =
            self.files.iter().map(|&(path, bytes)| (path.into(), bytes.into())).collect();
        let folder = Path::new(self.folder);
        Library::of(Store::Memory(Arc::new(contents)), folder.join("templates"), folder.into())
    }

    fn read(&self, helpers: &[Option<Facts>]) -> Version {
        let paths: Vec<&Path> = self.files.iter().map(|(path, _)| Path::new(path)).collect();
        // The program may have been moved to a machine without its source.
        let is_on_disk = dev_tools::installed().is_some() && Path::new(self.folder).exists();
        let mut library = if is_on_disk {
            wait_for_saves(&paths);
            Library::new(self.folder.into())
        } else {
            self.compiled_files()
        };
        let prepared = self.lower(&mut library).and_then(|mut program| {
            program.guard();
            self.link(&program, &library, helpers)
        });
        Version {
            prepared: prepared.map_err(|mistake| Mistake::of(&mistake, &library.sources)),
            watch: is_on_disk.then(|| Watch::new(&library, &paths)),
        }
    }

    fn lower(&self, library: &mut Library) -> Result<Program, Diagnostic> {
        library.source_language = self.cache.source_language.map(str::to_owned);
        let outermost = match self.text {
            Location::Path(path) => Outermost::at(library, path, self.dialect),
            Location::Given(text) => Outermost::of_text(
                library,
                format!("<{}>", self.owner),
                text.to_owned(),
                self.dialect,
            ),
        };
        let owned = |names: &[&str]| names.iter().map(|name| (*name).to_owned()).collect();
        let &Self { output, balance, root, strip_whitespace, libraries, .. } = self;
        let helpers = owned(self.helpers);
        let dynamic = owned(self.dynamic);
        let options = Options {
            output,
            balance,
            root,
            strip_whitespace,
            libraries,
            is_strict: false,
            is_component: self.is_component,
            helpers,
            dynamic,
        };
        spacebars_syntax::lower(
            &outermost?.choose(self.name.map(str::to_owned))?,
            &options,
            library,
        )
    }

    fn plan(&self) -> Option<&(Plan, Media)> {
        let make = || {
            let mut library = self.compiled_files();
            let program = self.lower(&mut library).ok()?;
            let template_at = |span| library.template_at(span).map(str::to_owned);
            let plan = Plan::of(&program, self.root, self.fields, &template_at);
            (plan.checksum() == self.checksum).then_some((plan, program.media))
        };
        self.cache.plan.get_or_init(make).as_ref()
    }

    fn link(
        &self,
        program: &Program,
        library: &Library,
        helpers: &[Option<Facts>],
    ) -> Result<(Code, Vec<Route>), Diagnostic> {
        let Some((plan, _)) = self.plan().filter(|(_, media)| *media == program.media) else {
            super::dev::ask_for_build();
            let message =
                "this is now another kind of document than was compiled, which needs a new build";
            return Err(Diagnostic::new(program.end, message));
        };
        let template_at = |span| library.template_at(span).map(str::to_owned);
        let found = plan.helper_names().into_iter().zip(helpers.iter().copied()).collect();
        let helpers = Helpers::new(found, Path::new(self.folder), self.helpers);
        let mut linker =
            AccessorLinker::new(plan, helpers, self.fields, &library.sources, &template_at);
        Ok((prepare(program, &mut linker), linker.routes))
    }
}
